//! Which files of an archive are the set, and which are copies that editors and people left there.

use std::collections::HashSet;
use std::path::{Component, Path, PathBuf};

pub(super) struct Entry {
    pub path: PathBuf,
    /// And not a link or a directory.
    pub is_file: bool,
}

impl Entry {
    /// Whether its name is that of a set's file. macOS adds a hidden twin of each file.
    pub fn may_belong(&self) -> bool {
        let name = self.name().to_str().unwrap_or_default();
        !name.starts_with('.') && (name.ends_with(".info") || name.ends_with(".dat"))
    }

    pub fn name(&self) -> &Path {
        self.path.file_name().unwrap_or_default().as_ref()
    }

    fn folder(&self) -> &Path {
        let folder = self.path.parent().unwrap_or(Path::new(""));
        folder.strip_prefix(".").unwrap_or(folder)
    }

    fn is_info(&self) -> bool {
        self.path.extension().is_some_and(|end| end == "info")
    }

    fn hidden_folders(&self) -> usize {
        let is_hidden = |part: &Component| match part {
            Component::Normal(name) => name.as_encoded_bytes().starts_with(b"."),
            _ => false,
        };
        self.folder().components().filter(is_hidden).count()
    }
}

/// The set's `.info`. It is the least hidden, not below another's folder, and among those of one
/// folder the one with the folder's name.
pub(super) fn info(entries: &[Entry]) -> Result<&Entry, String> {
    let mut infos: Vec<_> = entries.iter().filter(|entry| entry.is_info()).collect();
    let least = infos.iter().map(|info| info.hidden_folders()).min();
    infos.retain(|info| Some(info.hidden_folders()) == least);
    let folders: HashSet<_> = infos.iter().map(|info| info.folder()).collect();
    infos.retain(|info| !info.folder().ancestors().skip(1).any(|above| folders.contains(above)));

    let is_named = |info: &&&Entry| info.path.file_stem() == info.folder().file_name();
    let share_folder = infos.iter().all(|info| info.folder() == infos[0].folder());
    match (&infos[..], infos.iter().find(is_named).filter(|_| share_folder)) {
        ([info], _) | (_, Some(info)) => Ok(info),
        ([first, second], _) if first.name() == second.name() => {
            Err(format!("{} is in it twice", first.name().display()))
        }
        _ => Err(format!("it holds {} .info files, but a set's archive has one", infos.len())),
    }
}

/// Tells the files that go with `info`: the members beside it, or all if none lies there.
pub(super) fn files_of<'a>(
    info: &'a Entry,
    entries: &[Entry],
) -> impl Fn(&Entry) -> bool + use<'a> {
    let is_beside = |entry: &Entry| entry.folder() == info.folder();
    let has_members = entries.iter().any(|entry| is_beside(entry) && !entry.is_info());
    move |entry| {
        if entry.is_info() {
            return is_beside(entry) && entry.name() == info.name();
        }
        let is_hidden_copy = entry.folder().starts_with(info.folder())
            && entry.hidden_folders() > info.hidden_folders();
        is_beside(entry) || !(has_members || is_hidden_copy)
    }
}
