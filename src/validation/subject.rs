//! How a report names a set.

use std::path::Path;

use crate::report::Subject;
use crate::sets::Source;

impl Subject {
    pub(super) fn of(source: &Source) -> Self {
        let set = source.set;
        let path = set.directory().map_or_else(|| set.member_path(0), Path::to_path_buf);
        Self {
            name: set.name().into(),
            members: set.members(),
            ..Self::at(&path, source.lhapdf_version())
        }
    }
}
