//! The directories in which LHAPDF looks for sets.

use std::env;
use std::path::PathBuf;

/// Starts the name of the directory that the bindings put on the path for their own use.
pub(super) const PRIVATE_PREFIX: &str = ".partongrid-links-";

/// The variable that LHAPDF goes by. Advice to set the other would hide it, or do nothing.
pub(super) fn variable_name() -> &'static str {
    let is_set = |name| env::var_os(name).is_some();
    if is_set("LHAPATH") && !is_set("LHAPDF_DATA_PATH") { "LHAPATH" } else { "LHAPDF_DATA_PATH" }
}

fn variable() -> String {
    env::var_os(variable_name()).unwrap_or_default().to_string_lossy().into_owned()
}

/// The value to keep behind a directory that goes in front. Joining a lone `:` on would make
/// the `::` that hides LHAPDF's own directory.
pub(super) fn kept_value() -> Option<String> {
    Some(variable()).filter(|value| !matches!(value.as_str(), "" | ":"))
}

/// The directories in the variable, then LHAPDF's own unless the variable ends in `::`.
pub(super) fn directories() -> Vec<PathBuf> {
    let variable = variable();
    let is_users = |part: &&str| !part.is_empty() && !part.contains(PRIVATE_PREFIX);
    let mut directories: Vec<_> = variable.split(':').filter(is_users).map(PathBuf::from).collect();
    if !variable.ends_with("::") {
        directories.extend(installation());
    }
    directories
}

/// The data directory of the LHAPDF that is linked in, or else of the one on `PATH`.
fn installation() -> Option<PathBuf> {
    option_env!("PARTONGRID_LHAPDF_DATA").map(PathBuf::from).or_else(|| {
        let path = env::var_os("PATH")?;
        let config = env::split_paths(&path)
            .find_map(|bin| bin.join("lhapdf-config").canonicalize().ok())?;
        Some(config.parent()?.parent()?.join("share/LHAPDF")).filter(|data| data.is_dir())
    })
}

/// The directories, for a message.
pub(super) fn describe() -> String {
    let names: Vec<_> = directories().iter().map(|path| path.display().to_string()).collect();
    if names.is_empty() { "which is empty".into() } else { names.join(":") }
}
