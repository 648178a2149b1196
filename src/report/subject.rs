//! How a report names a set.

use std::path::Path;

use serde::Serialize;

use crate::sets::OpenSet;

/// A set that was checked, and what read it.
#[derive(Clone, Debug, Serialize)]
pub(crate) struct Subject {
    pub name: String,
    pub path: String,
    pub members: usize,
    /// `lhapdf` or `built-in`.
    pub reader: &'static str,
    pub lhapdf_version: Option<&'static str>,
}

impl Subject {
    pub fn of(source: &OpenSet) -> Self {
        let set = source.set;
        let path = set.directory().map_or_else(|| set.member_path(0), Path::to_path_buf);
        Self {
            name: set.name().into(),
            members: set.members(),
            ..Self::at(&path, source.lhapdf_version())
        }
    }

    /// A set of which only the path is known.
    pub fn at(path: &Path, lhapdf_version: Option<&'static str>) -> Self {
        Self {
            name: path.file_name().unwrap_or_default().to_string_lossy().into(),
            path: path.display().to_string(),
            members: 0,
            reader: if lhapdf_version.is_some() { "lhapdf" } else { "built-in" },
            lhapdf_version,
        }
    }

    pub(super) fn reader_name(&self) -> String {
        self.lhapdf_version.map_or("built-in interpolation, not LHAPDF".into(), |version| {
            format!("LHAPDF {version}")
        })
    }
}
