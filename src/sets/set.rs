//! A set of any origin: a directory, a lone file, or the built-in reference.

use std::fs::{self, File};
use std::io::Read;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::{Member, Metadata, lhagrid, mstw, search_path};
use crate::base::error::{Error, Result};
use crate::base::text;

/// Member files are numbered with four digits.
pub(crate) const MAX_MEMBERS: usize = 10_000;
const MAX_MEMBER_BYTES: u64 = 1 << 30;
const MAX_HEADER_BYTES: u64 = 4 << 20;

const BUILT_IN_NAME: &str = "mstw2008lo";
const PUBLISHED_NAME: &str = "MSTW2008lo_published";
pub(super) const PUBLISHED_INFO: &[u8] =
    include_bytes!("../../grids/MSTW2008lo_published/MSTW2008lo_published.info");
pub(super) const PUBLISHED_GRID: &[u8] =
    include_bytes!("../../grids/MSTW2008lo_published/MSTW2008lo_published_0000.dat");

pub(crate) fn info_name(set: &str) -> String {
    format!("{set}.info")
}

pub(crate) fn member_name(set: &str, index: usize) -> String {
    format!("{set}_{index:04}.dat")
}

/// Refuses a name that is unsafe as a path or that LHAPDF would take apart.
pub(crate) fn check_name(key: &str, name: &str) -> Result<()> {
    let allowed = |c: char| c.is_ascii_alphanumeric() || "_-+".contains(c);
    if name.len() <= 100
        && name.starts_with(|c: char| c.is_ascii_alphanumeric())
        && name.chars().all(allowed)
    {
        return Ok(());
    }
    let problem = format!(
        "{name:?} cannot name a set; start with a letter or digit and use up to 100 of A-Z, a-z, \
         0-9, `_`, `-` and `+`"
    );
    Err(Error::setting(key, problem))
}

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Location {
    Directory(PathBuf),
    /// One member in LHAPDF's format.
    File(PathBuf),
    /// One member in MSTW's format.
    Native(PathBuf),
    BuiltIn,
}

/// A PDF set from this program or from elsewhere. Members are read when asked for.
///
/// ```
/// use partongrid::{Flavour, PdfSet};
///
/// let published = PdfSet::open("mstw2008lo")?.member(0)?;
/// assert_eq!(published.at(1e-6, 1.0)?[Flavour::Gluon], 132.41);
/// # Ok::<(), partongrid::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct PdfSet {
    name: String,
    pub(super) location: Location,
    info: Arc<Metadata>,
    members: usize,
}

impl PdfSet {
    /// Opens a set's directory or `.info`, a lone member `.dat`, a native MSTW or MRST grid, a
    /// name on LHAPDF's search path, or `mstw2008lo`, the built-in published MSTW LO grid.
    pub fn open(set: impl AsRef<Path>) -> Result<Self> {
        Self::open_from(Path::new(""), set.as_ref())
    }

    /// As [`open`](Self::open), with paths relative to `base`.
    pub(crate) fn open_from(base: &Path, set: &Path) -> Result<Self> {
        match Self::locate(base, set)? {
            Some(path) => Self::at(&path),
            None => {
                let info = Metadata::parse(PUBLISHED_INFO, Path::new(BUILT_IN_NAME), None)?;
                Ok(Self {
                    name: PUBLISHED_NAME.into(),
                    location: Location::BuiltIn,
                    info: info.into(),
                    members: 1,
                })
            }
        }
    }

    /// The path that `set` stands for; none for the built-in set.
    pub(crate) fn locate(base: &Path, set: &Path) -> Result<Option<PathBuf>> {
        if set.as_os_str() == BUILT_IN_NAME {
            return Ok(None);
        }
        let path = base.join(set);
        if path.is_file() && path.extension().is_some_and(|end| end == "yaml" || end == "yml") {
            return Err(Error::file(
                &path,
                "this is a config; name the set that `run` makes of it",
            ));
        }
        if path.exists() && !set.as_os_str().is_empty() {
            return Ok(Some(path));
        }
        let Some(name) = set.to_str().filter(|name| !name.contains('/')) else {
            return Err(Error::file(&path, "there is no such file or directory"));
        };
        let mut candidates =
            search_path::directories().into_iter().map(|directory| directory.join(name));
        candidates.find(|directory| directory.join(info_name(name)).exists()).map(Some).ok_or_else(|| {
            let problem = format!(
                "there is no such file, and no set of this name on LHAPDF's search path ({}); give \
                 a path, or add the directory that holds the set to LHAPDF_DATA_PATH",
                search_path::describe()
            );
            Error::file(&path, problem)
        })
    }

    fn at(path: &Path) -> Result<Self> {
        if path.is_dir() {
            return Self::with_info(&find_info(path)?);
        }
        if path.extension().is_some_and(|extension| extension == "info") {
            return Self::with_info(path);
        }
        let stem = stem(path);
        if mstw::is_native(&text::to_utf8(&read_start(path, 4096)?)) {
            let info = Member::native_metadata(path)?.into();
            return Ok(Self {
                name: stem.replace('.', "_"),
                location: Location::Native(path.into()),
                info,
                members: 1,
            });
        }
        // A member that is named by itself still has its set's keys, if they lie beside it.
        let numbered =
            stem.rsplit_once('_').filter(|(_, n)| n.len() == 4 && n.parse::<u16>().is_ok());
        let name = numbered.map_or(stem.as_str(), |(name, _)| name).to_owned();
        let info_path = path.with_file_name(info_name(&name));
        let info =
            if info_path.exists() { Metadata::read(&info_path)? } else { Metadata::empty(path) };
        Ok(Self { name, location: Location::File(path.into()), info: info.into(), members: 1 })
    }

    fn with_info(path: &Path) -> Result<Self> {
        let (info, name) = (Metadata::read(path)?, stem(path));
        let directory =
            path.parent().filter(|parent| *parent != Path::new("")).unwrap_or(Path::new("."));
        let present = |index: usize| directory.join(member_name(&name, index)).is_file();
        let members = match info.integer("NumMembers")? {
            Some(count) if (1..=MAX_MEMBERS as i64).contains(&count) => count as usize,
            Some(count) => {
                return Err(Error::file(
                    path,
                    format!("NumMembers is {count}, not from 1 to {MAX_MEMBERS}"),
                ));
            }
            None => (1..MAX_MEMBERS).find(|&index| !present(index)).unwrap_or(MAX_MEMBERS),
        };
        Ok(Self {
            location: Location::Directory(directory.into()),
            name,
            info: info.into(),
            members,
        })
    }

    /// The set's name, as its files spell it.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The number of members, the central one included.
    pub fn members(&self) -> usize {
        self.members
    }

    /// Reads one member. A damaged file is refused with its name and line.
    pub fn member(&self, index: usize) -> Result<Member> {
        let path = self.existing_member_path(index)?;
        match self.location {
            Location::BuiltIn => Member::parse(PUBLISHED_GRID, &path, &self.info),
            Location::Native(_) => Member::native(&path, &self.info),
            _ => Member::parse(&read_member(&path)?, &path, &self.info),
        }
    }

    /// A member's keys, without reading its values.
    pub(crate) fn member_metadata(&self, index: usize) -> Result<Metadata> {
        let path = self.existing_member_path(index)?;
        if matches!(self.location, Location::Directory(_)) {
            for limit in [4096, MAX_HEADER_BYTES] {
                if let Some((header, _)) =
                    lhagrid::split_header(&text::to_utf8(&read_start(&path, limit)?))
                {
                    return Metadata::parse(header, &path, Some(Arc::clone(&self.info)));
                }
            }
        }
        Ok(self.member(index)?.metadata)
    }

    pub(crate) fn info(&self) -> &Metadata {
        &self.info
    }

    /// The directory, if the set is laid out as LHAPDF expects.
    pub(crate) fn directory(&self) -> Option<&Path> {
        match &self.location {
            Location::Directory(path) => Some(path),
            _ => None,
        }
    }

    /// Whether this is the published MSTW LO grid, built in or on disk.
    pub(crate) fn is_published_mstw(&self) -> bool {
        self.name == PUBLISHED_NAME
    }

    pub(crate) fn member_path(&self, index: usize) -> PathBuf {
        match &self.location {
            Location::Directory(directory) => directory.join(member_name(&self.name, index)),
            Location::File(path) | Location::Native(path) => path.clone(),
            Location::BuiltIn => BUILT_IN_NAME.into(),
        }
    }

    fn existing_member_path(&self, index: usize) -> Result<PathBuf> {
        if index >= self.members {
            let problem = format!(
                "{} has members 0 to {}, so there is no {index}",
                self.name,
                self.members - 1
            );
            return Err(Error::setting("member", problem));
        }
        let path = self.member_path(index);
        if self.directory().is_some() && !path.exists() {
            let problem = format!(
                "this member is missing, although NumMembers is {}; restore it",
                self.members
            );
            return Err(Error::file(&path, problem));
        }
        Ok(path)
    }
}

impl Metadata {
    /// Reads an `.info` file.
    pub fn read(path: &Path) -> Result<Self> {
        Self::parse(&text::to_utf8(&text::read(path, MAX_HEADER_BYTES)?), path, None)
    }
}

pub(super) fn read_member(path: &Path) -> Result<Vec<u8>> {
    text::read(path, MAX_MEMBER_BYTES)
}

fn read_start(path: &Path, limit: u64) -> Result<Vec<u8>> {
    let mut start = Vec::new();
    File::open(path)
        .and_then(|file| file.take(limit).read_to_end(&mut start))
        .map_err(Error::io("read", path))?;
    Ok(start)
}

fn stem(path: &Path) -> String {
    path.file_stem().unwrap_or_default().to_string_lossy().into_owned()
}

/// The `.info` named after the directory, or else its only one.
fn find_info(directory: &Path) -> Result<PathBuf> {
    let entries = fs::read_dir(directory).map_err(Error::io("read", directory))?.flatten();
    let infos = entries
        .map(|entry| entry.path())
        .filter(|path| path.extension().is_some_and(|e| e == "info"));
    let infos: Vec<_> = infos.collect();
    let named = infos.iter().find(|info| info.file_stem() == directory.file_name());
    named.or(infos.first().filter(|_| infos.len() == 1)).cloned().ok_or_else(|| {
        Error::file(
            directory,
            "this is not a set, which has NAME/NAME.info; to read one member, name its .dat file",
        )
    })
}
