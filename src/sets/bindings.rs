//! Reading sets through the real LHAPDF library.
//!
//! LHAPDF finds sets only by name, along a path that it takes from the environment, and it
//! caches their keys by name. So a private directory goes first on that path, and each set is
//! linked into it under a name of its own.

use std::fs;
use std::os::unix::fs::symlink;
use std::path::{self, Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use lhapdf::Pdf;

use super::{Metadata, PdfSet, info_name, member_name, search_path};
use crate::base::error::{Error, Result};
use crate::base::scratch::Scratch;

pub(super) const VERSION: &str = env!("PARTONGRID_LHAPDF_VERSION");
const SETTINGS: &str = "lhapdf.conf";

#[derive(Debug)]
pub(super) struct Library {
    directory: Scratch,
    aliases: AtomicUsize,
}

impl Library {
    /// # Safety
    ///
    /// No other thread may use the environment during the call.
    #[expect(unsafe_code, reason = "the environment is LHAPDF's only way to take a search path")]
    pub unsafe fn start() -> Result<Self> {
        let directory = Scratch::new(&std::env::temp_dir(), search_path::PRIVATE_PREFIX)?;
        // LHAPDF aborts the process if it finds no lhapdf.conf, or cannot parse the first.
        let mut places = search_path::directories().into_iter();
        if let Some(place) = places.find(|place| place.join(SETTINGS).is_file()) {
            Metadata::read(&place.join(SETTINGS))?;
        } else {
            let installed = Path::new(env!("PARTONGRID_LHAPDF_DATA")).join(SETTINGS);
            fs::copy(&installed, directory.path().join(SETTINGS))
                .map_err(Error::io("read", &installed))?;
        }
        let rest = search_path::kept_value().map_or(String::new(), |value| format!(":{value}"));
        let path = format!("{}{rest}", directory.path().display());
        // SAFETY: passed on to the caller.
        unsafe { std::env::set_var(search_path::variable_name(), path) };
        lhapdf::set_verbosity(0);
        Ok(Self { directory, aliases: AtomicUsize::new(0) })
    }

    pub fn link(self: &Arc<Self>, set: &PdfSet) -> Result<Linked> {
        let alias = format!("partongrid{}", self.aliases.fetch_add(1, Ordering::Relaxed));
        let directory = self.directory.path().join(&alias);
        let link = |file: &Path, name: String| {
            symlink(path::absolute(set.on_disk(file))?, directory.join(name))
        };
        fs::create_dir(&directory)
            .and_then(|()| link(set.info().path(), info_name(&alias)))
            .and_then(|()| {
                (0..set.members())
                    .try_for_each(|i| link(&set.member_path(i), member_name(&alias, i)))
            })
            .map_err(Error::io("write into", &directory))?;
        Ok(Linked { library: Arc::clone(self), alias, info: set.info().path().into() })
    }
}

/// A set that LHAPDF can find.
pub(super) struct Linked {
    library: Arc<Library>,
    alias: String,
    info: PathBuf,
}

impl Linked {
    pub fn load(&self, member: usize) -> Result<Pdf> {
        Pdf::with_setname_and_member(&self.alias, member as i32).map_err(|error| {
            let links = self.library.directory.path().join(&self.alias).join(&self.alias);
            let stem = self.info.with_extension("");
            let why = error.to_string().replace(&*links.to_string_lossy(), &stem.to_string_lossy());
            Error::file(&self.info, format!("LHAPDF cannot load member {member}: {why}"))
        })
    }
}
