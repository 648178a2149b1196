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
use tempfile::TempDir;

use super::{PdfSet, info_name, member_name, search_path};
use crate::base::error::{Error, Result};

pub(super) const VERSION: &str = env!("PARTONGRID_LHAPDF_VERSION");

#[derive(Debug)]
pub(super) struct Library {
    directory: TempDir,
    aliases: AtomicUsize,
}

impl Library {
    /// # Safety
    ///
    /// No other thread may use the environment during the call.
    #[expect(unsafe_code, reason = "the environment is LHAPDF's only way to take a search path")]
    pub unsafe fn start() -> Result<Self> {
        let directory = TempDir::with_prefix(search_path::PRIVATE_PREFIX)
            .map_err(Error::io("write into", &std::env::temp_dir()))?;
        // LHAPDF aborts the process if it finds no lhapdf.conf.
        if !search_path::directories().iter().any(|place| place.join("lhapdf.conf").is_file()) {
            let installed = Path::new(env!("PARTONGRID_LHAPDF_DATA")).join("lhapdf.conf");
            fs::copy(&installed, directory.path().join("lhapdf.conf"))
                .map_err(Error::io("read", &installed))?;
        }
        let path = format!("{}:{}", directory.path().display(), search_path::variable());
        // SAFETY: passed on to the caller.
        unsafe { std::env::set_var("LHAPDF_DATA_PATH", path) };
        lhapdf::set_verbosity(0);
        Ok(Self { directory, aliases: AtomicUsize::new(0) })
    }

    pub fn link(self: &Arc<Self>, set: &PdfSet) -> Result<Linked> {
        let alias = format!("partongrid{}", self.aliases.fetch_add(1, Ordering::Relaxed));
        let directory = self.directory.path().join(&alias);
        let link = |file: &Path, name: String| symlink(path::absolute(file)?, directory.join(name));
        fs::create_dir(&directory)
            .and_then(|()| link(set.info().path(), info_name(&alias)))
            .and_then(|()| {
                (0..set.members())
                    .try_for_each(|i| link(&set.member_path(i), member_name(&alias, i)))
            })
            .map_err(Error::io("write into", &directory))?;
        Ok(Linked { _library: Arc::clone(self), alias, info: set.info().path().into() })
    }
}

/// A set that LHAPDF can find.
pub(super) struct Linked {
    _library: Arc<Library>,
    alias: String,
    info: PathBuf,
}

impl Linked {
    pub fn load(&self, member: usize) -> Result<Pdf> {
        Pdf::with_setname_and_member(&self.alias, member as i32).map_err(|error| {
            Error::file(&self.info, format!("LHAPDF cannot load member {member}: {error}"))
        })
    }
}
