//! Unpacking a set's archive: a `.tar.gz` as LHAPDF distributes them, a `.tar` or a `.zip`.
//!
//! Only `.info` and `.dat` files are taken, each by its last name into one private directory, so
//! no path or link in an archive can lead anywhere else.

mod gzip;
mod selection;

use std::cell::Cell;
use std::fs::{self, File};
use std::io::{self, BufRead, BufReader, Read};
use std::path::{Path, PathBuf};

use selection::Entry;

use super::MAX_MEMBERS;
use crate::base::error::{Error, Result};
use crate::base::scratch::Scratch;

/// Twice the largest published sets, which have a thousand replicas.
const MAX_UNPACKED_BYTES: u64 = 4 << 30;
/// Leaves room for a copy of each file.
const MAX_FILES: usize = 2 * (MAX_MEMBERS + 1);
/// The most between two files. `tar` holds a long name in memory, however long it is.
const MAX_GAP_BYTES: u64 = 1 << 20;
const BLOCK_BYTES: u64 = 512;

/// Told by a file's first bytes, since browsers decompress files and keep their names.
#[derive(Clone, Copy)]
enum Format {
    Tar,
    Gzip,
    Zip,
    /// The name of a compression that is not supported.
    Other(&'static str),
}

impl Format {
    fn of(start: &[u8]) -> Option<Self> {
        match start {
            _ if start.starts_with(gzip::MARK) => Some(Self::Gzip),
            [b'P', b'K', 3, 4, ..] => Some(Self::Zip),
            [b'B', b'Z', b'h', b'1'..=b'9', ..] => Some(Self::Other("bzip2")),
            [0xfd, b'7', b'z', b'X', b'Z', ..] => Some(Self::Other("xz")),
            [0x28, 0xb5, 0x2f, 0xfd, ..] => Some(Self::Other("zstd")),
            _ => matches!(start.get(257..263), Some(b"ustar\0" | b"ustar ")).then_some(Self::Tar),
        }
    }
}

/// Whether a file is an archive, by its name or by the `start` of its content.
pub(super) fn is_archive(path: &Path, start: &[u8]) -> bool {
    let name = path.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
    let is_named = [".tar.gz", ".tgz", ".tar", ".zip"].iter().any(|end| name.ends_with(end));
    is_named || Format::of(start).is_some()
}

/// A directory with the archive's files, and the name of its one `.info`.
pub(super) fn unpack(archive: &Path) -> Result<(Scratch, PathBuf)> {
    let directory = Scratch::new(&std::env::temp_dir(), "partongrid-")?;
    let file = File::open(archive).map_err(Error::io("read", archive))?;
    let mut unpacked = Unpacked { directory: directory.path(), entries: Vec::new(), bytes: 0 };
    let info = unpacked.read(file).and_then(|()| unpacked.keep_set()).map_err(|error| {
        if error.raw_os_error().is_some() {
            return Error::io("unpack", archive)(error);
        }
        Error::file(archive, format!("this cannot be unpacked as a set: {error}"))
    })?;
    Ok((directory, info))
}

/// The files that may be part of the set. Until that is known, each is named by its place here.
struct Unpacked<'a> {
    directory: &'a Path,
    entries: Vec<Entry>,
    bytes: u64,
}

impl Unpacked<'_> {
    fn read(&mut self, file: File) -> io::Result<()> {
        let mut file = BufReader::new(file);
        match Format::of(file.fill_buf()?) {
            Some(Format::Zip) => self.read_zip(file),
            Some(Format::Gzip) => self.read_tar(gzip::decompressed(file)?),
            Some(Format::Other(compression)) => Err(io::Error::other(format!(
                "it is compressed with {compression}; unpack it with tar"
            ))),
            None if file.buffer().trim_ascii_start().starts_with(b"<") => {
                Err(io::Error::other("it is a web page; download the set again"))
            }
            // The oldest form of tar has no mark.
            Some(Format::Tar) | None => self.read_tar(file),
        }
    }

    fn read_tar(&mut self, source: impl Read) -> io::Result<()> {
        let allowance = Cell::new(MAX_GAP_BYTES);
        let mut archive = tar::Archive::new(Rationed { source, allowance: &allowance });
        for entry in archive.entries()? {
            let mut entry = entry?;
            self.bytes += MAX_GAP_BYTES - allowance.get();
            let (path, size) = (entry.path()?.into_owned(), entry.size());
            let is_file = entry.header().entry_type().is_file();
            allowance.set(size.saturating_add(BLOCK_BYTES));
            self.add(Entry { path, is_file }, size, &mut entry)?;
            allowance.set(MAX_GAP_BYTES);
        }
        // Padding may follow, and gzip's checksum comes last.
        allowance.set(MAX_UNPACKED_BYTES - self.bytes);
        io::copy(&mut archive.into_inner(), &mut io::sink()).map(drop)
    }

    fn read_zip(&mut self, file: BufReader<File>) -> io::Result<()> {
        let mut archive = zip::ZipArchive::new(file)?;
        (0..archive.len()).try_for_each(|index| {
            let file = archive.by_index(index)?;
            // Windows PowerShell writes backslashes.
            let path = String::from_utf8_lossy(file.name_raw()).replace('\\', "/").into();
            self.add(Entry { path, is_file: file.is_file() }, file.size(), file)
        })
    }

    fn add(&mut self, entry: Entry, size: u64, content: impl Read) -> io::Result<()> {
        self.bytes = self.bytes.saturating_add(size);
        if self.bytes > MAX_UNPACKED_BYTES || self.entries.len() >= MAX_FILES {
            return Err(io::Error::other(format!(
                "it is past the limit of {} GiB and {MAX_MEMBERS} members; unpack it yourself",
                MAX_UNPACKED_BYTES >> 30
            )));
        }
        // Reading past the stated size reaches a checksum, or shows that the size is wrong.
        let mut content = content.take(size + 1);
        let copied = if entry.may_belong() {
            let mut file = File::create_new(self.stored(self.entries.len()))?;
            self.entries.push(entry);
            io::copy(&mut content, &mut file)?
        } else {
            io::copy(&mut content, &mut io::sink())?
        };
        if copied == size { Ok(()) } else { Err(io::Error::other("it is truncated or damaged")) }
    }

    fn stored(&self, place: usize) -> PathBuf {
        self.directory.join(place.to_string())
    }

    /// Gives the set's files their names and removes the others. Returns the name of the `.info`.
    fn keep_set(&self) -> io::Result<PathBuf> {
        let info = selection::info(&self.entries).map_err(io::Error::other)?;
        let belongs = selection::files_of(info, &self.entries);
        for (place, entry) in self.entries.iter().enumerate() {
            let (name, stored) = (entry.name(), self.stored(place));
            let refuse = |why| Err(io::Error::other(format!("{} {why}", name.display())));
            match self.directory.join(name) {
                _ if !belongs(entry) => fs::remove_file(stored)?,
                _ if !entry.is_file => {
                    return refuse("is a link or a directory; pack the file itself");
                }
                named if named.exists() => return refuse("is in it twice"),
                named => fs::rename(stored, named)?,
            }
        }
        Ok(info.name().into())
    }
}

/// Fails once it has given as many bytes as were allowed.
struct Rationed<'a, R> {
    source: R,
    allowance: &'a Cell<u64>,
}

impl<R: Read> Read for Rationed<'_, R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.source.read(buffer)?;
        let left = self.allowance.get().checked_sub(count as u64);
        self.allowance
            .set(left.ok_or_else(|| io::Error::other("it holds data that is part of no file"))?);
        Ok(count)
    }
}
