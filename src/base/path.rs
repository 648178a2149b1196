//! Paths as people write them in a config.

use std::path::{Path, PathBuf};

/// `path` relative to `base`. A leading `~` is the home directory, unless `base` has such an entry.
pub(crate) fn resolve(base: &Path, path: &Path) -> PathBuf {
    match (path.strip_prefix("~"), std::env::home_dir()) {
        (Ok(rest), Some(home)) if !base.join("~").exists() => home.join(rest),
        _ => base.join(path),
    }
}
