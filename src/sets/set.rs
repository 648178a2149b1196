//! A set of any origin: a directory, an archive, a lone file, or the built-in reference.

use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::locate::{BUILT_IN_NAME, find_info, locate};
use super::member::read_member;
use super::{MAX_MEMBERS, Member, Metadata, archive, info_name, lhagrid, member_name, mstw};
use crate::base::error::{Error, Result};
use crate::base::scratch::Scratch;
use crate::base::text;

pub(crate) const MAX_HEADER_BYTES: u64 = 4 << 20;

const PUBLISHED_NAME: &str = "MSTW2008lo_published";
pub(super) const PUBLISHED_INFO: &[u8] =
    include_bytes!("../../grids/MSTW2008lo_published/MSTW2008lo_published.info");
pub(super) const PUBLISHED_GRID: &[u8] =
    include_bytes!("../../grids/MSTW2008lo_published/MSTW2008lo_published_0000.dat");

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Location {
    /// A set's directory or archive.
    Directory(PathBuf),
    /// One member of such a set, by its number there.
    Chosen(PathBuf, usize),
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
    /// Where an archive's files really are. All other paths are those that the user knows.
    unpacked: Option<Arc<Scratch>>,
    info: Arc<Metadata>,
    members: usize,
}

impl PdfSet {
    /// Opens a set's directory, `.info` or archive, a lone member `.dat`, a native MSTW or MRST
    /// grid, a name on LHAPDF's search path, or `mstw2008lo`, the built-in published MSTW LO grid.
    ///
    /// With `/MEMBER` appended, as in `CT18NNLO/3`, the result has that member alone, as member 0.
    pub fn open(set: impl AsRef<Path>) -> Result<Self> {
        Self::open_from(Path::new(""), set.as_ref())
    }

    /// As [`open`](Self::open), with paths relative to `base`.
    pub(crate) fn open_from(base: &Path, set: &Path) -> Result<Self> {
        let (path, member) = locate(base, set)?;
        let mut set = path.map_or_else(Self::built_in, |path| Self::at(&path))?;
        if let Some(index) = member {
            set.check_index(index)?;
            if let Location::Directory(directory) = set.location {
                (set.location, set.members) = (Location::Chosen(directory, index), 1);
            }
        }
        Ok(set)
    }

    /// The file or directory that [`open`](Self::open) would read; none for the built-in set.
    pub fn find(set: impl AsRef<Path>) -> Result<Option<PathBuf>> {
        Self::locate(Path::new(""), set.as_ref())
    }

    /// As [`find`](Self::find), with paths relative to `base`.
    pub(crate) fn locate(base: &Path, set: &Path) -> Result<Option<PathBuf>> {
        Ok(locate(base, set)?.0)
    }

    fn single(name: String, location: Location, info: Metadata) -> Self {
        Self { name, location, unpacked: None, info: info.into(), members: 1 }
    }

    fn built_in() -> Result<Self> {
        let info = Metadata::parse(PUBLISHED_INFO, Path::new(BUILT_IN_NAME), None)?;
        Ok(Self::single(PUBLISHED_NAME.into(), Location::BuiltIn, info))
    }

    fn at(path: &Path) -> Result<Self> {
        if path.is_dir() {
            return Self::with_info(&find_info(path)?, None);
        }
        if path.extension().is_some_and(|extension| extension == "info") {
            return Self::with_info(path, None);
        }
        let start = read_start(path, 4096)?;
        if archive::is_archive(path, &start) {
            let (unpacked, info) = archive::unpack(path)?;
            return Self::with_info(&path.join(info), Some(unpacked.into()));
        }
        let stem = stem(path);
        if mstw::is_native(&text::to_utf8(&start)) {
            let info = Member::native_metadata(path)?;
            return Ok(Self::single(stem.replace('.', "_"), Location::Native(path.into()), info));
        }
        // A member that is named by itself still has its set's keys, if they lie beside it.
        let numbered =
            stem.rsplit_once('_').filter(|(_, n)| n.len() == 4 && n.parse::<u16>().is_ok());
        let name = numbered.map_or(stem.as_str(), |(name, _)| name).to_owned();
        let info_path = path.with_file_name(info_name(&name));
        let info =
            if info_path.exists() { Metadata::read(&info_path)? } else { Metadata::empty(path) };
        Ok(Self::single(name, Location::File(path.into()), info))
    }

    fn with_info(path: &Path, unpacked: Option<Arc<Scratch>>) -> Result<Self> {
        let directory =
            path.parent().filter(|parent| *parent != Path::new("")).unwrap_or(Path::new("."));
        let location = Location::Directory(directory.into());
        let mut set =
            Self { unpacked, ..Self::single(stem(path), location, Metadata::empty(path)) };
        let bytes = set.read(path, |file| text::read(file, MAX_HEADER_BYTES))?;
        set.info = Metadata::parse(&bytes, path, None)?.into();
        set.members = match set.info.integer("NumMembers")? {
            Some(count) if (1..=MAX_MEMBERS as i64).contains(&count) => count as usize,
            Some(count) => {
                let problem = format!("NumMembers is {count}, not from 1 to {MAX_MEMBERS}");
                return Err(Error::file(path, problem));
            }
            None => (1..MAX_MEMBERS).find(|&index| !set.has_file(index)).unwrap_or(MAX_MEMBERS),
        };
        Ok(set)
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
            _ => Member::parse(&self.read(&path, read_member)?, &path, &self.info),
        }
    }

    /// A member that need hold values only at `qs`. That is several times quicker if they are knots,
    /// but overlooks damage elsewhere, so it is for a member that has been read before.
    pub(crate) fn member_at(&self, index: usize, qs: &[f64]) -> Result<Member> {
        if self.has_lhapdf_layout() {
            let path = self.existing_member_path(index)?;
            let bytes = self.read(&path, read_member)?;
            let part = Member::parse_part(&bytes, &path, &self.info, Some(qs))?;
            if qs.iter().all(|q| part.grid.q.knots().contains(q)) {
                return Ok(part);
            }
        }
        self.member(index)
    }

    /// A member's keys, without reading its values.
    pub(crate) fn member_metadata(&self, index: usize) -> Result<Metadata> {
        let path = self.existing_member_path(index)?;
        if self.has_lhapdf_layout() {
            for limit in [4096, MAX_HEADER_BYTES] {
                let start = self.read(&path, |file| read_start(file, limit))?;
                if let Some((header, _)) = lhagrid::split_header(&text::to_utf8(&start)) {
                    return Metadata::parse(header, &path, Some(Arc::clone(&self.info)));
                }
            }
        }
        Ok(self.member(index)?.metadata)
    }

    /// A member's lowest Q, if possible without reading its values.
    pub(crate) fn member_min_q(&self, index: usize) -> Result<f64> {
        let path = self.existing_member_path(index)?;
        if self.has_lhapdf_layout()
            && let Some(q) = lhagrid::first_q(&self.read(&path, |file| read_start(file, 1 << 15))?)
        {
            return Ok(q);
        }
        Ok(self.member(index)?.grid.q.min())
    }

    pub(crate) fn info(&self) -> &Metadata {
        &self.info
    }

    /// Whether this is a set as LHAPDF loads them, or one member of such a set.
    pub(crate) fn has_lhapdf_layout(&self) -> bool {
        matches!(self.location, Location::Directory(_) | Location::Chosen(..))
    }

    /// Whether this is `SET/MEMBER`.
    pub(crate) fn is_chosen_member(&self) -> bool {
        matches!(self.location, Location::Chosen(..))
    }

    pub(crate) fn is_archive(&self) -> bool {
        self.unpacked.is_some()
    }

    /// Whether there are member files past those that `NumMembers` counts.
    pub(crate) fn has_uncounted_members(&self) -> bool {
        self.directory().is_some() && self.has_file(self.members)
    }

    /// The number that a member has in its whole set.
    pub(crate) fn number(&self, index: usize) -> usize {
        if let Location::Chosen(_, number) = self.location { number } else { index }
    }

    /// The directory or archive of a whole set. Its files are found with [`Self::on_disk`].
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

    /// The path by which messages name a member.
    pub(crate) fn member_path(&self, index: usize) -> PathBuf {
        match &self.location {
            Location::Directory(directory) | Location::Chosen(directory, _) => {
                directory.join(member_name(&self.name, self.number(index)))
            }
            Location::File(path) | Location::Native(path) => path.clone(),
            Location::BuiltIn => BUILT_IN_NAME.into(),
        }
    }

    /// Where the `.info` or member with this path can be opened.
    pub(super) fn on_disk(&self, path: &Path) -> PathBuf {
        let unpacked = self.unpacked.as_ref().zip(path.file_name());
        unpacked.map_or_else(|| path.into(), |(directory, name)| directory.path().join(name))
    }

    /// Calls `read` on the file, and keeps `path` in its errors.
    fn read<T>(&self, path: &Path, read: impl Fn(&Path) -> Result<T>) -> Result<T> {
        read(&self.on_disk(path)).map_err(|mut error| {
            if let Error::File { path: named, .. } | Error::Io { path: named, .. } = &mut error {
                *named = path.into();
            }
            error
        })
    }

    fn has_file(&self, index: usize) -> bool {
        self.on_disk(&self.member_path(index)).exists()
    }

    fn check_index(&self, index: usize) -> Result<()> {
        if index >= self.members {
            let (name, last) = (&self.name, self.members - 1);
            let problem = format!("{name} has members 0 to {last}, so there is no {index}");
            return Err(Error::setting("member", problem));
        }
        Ok(())
    }

    fn existing_member_path(&self, index: usize) -> Result<PathBuf> {
        self.check_index(index)?;
        let path = self.member_path(index);
        if self.has_lhapdf_layout() && !self.has_file(index) {
            let problem = "this member is missing, although NumMembers counts it; restore it";
            return Err(Error::file(&path, problem));
        }
        Ok(path)
    }
}

impl Metadata {
    /// Reads an `.info` file.
    pub fn read(path: &Path) -> Result<Self> {
        Self::parse(&text::read(path, MAX_HEADER_BYTES)?, path, None)
    }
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
