//! A config's text, from a file as people save it.

use std::path::Path;

use crate::base::error::{Error, Result};
use crate::base::text;
use crate::plan::Document;

const MAX_BYTES: u64 = 4 << 20;

pub(super) fn load(path: &Path) -> Result<Document> {
    if path.is_dir() {
        let problem = "this is a directory; name a YAML file, which may have a set as `input.set`";
        return Err(Error::file(path, problem));
    }
    let bytes = text::read(path, MAX_BYTES)?;
    let bytes = text::to_utf8(&bytes);
    let text = std::str::from_utf8(&bytes).map_err(|error| {
        let line = bytes[..error.valid_up_to()].split(|&byte| byte == b'\n').count();
        Error::at_line(path, line, "this line is not UTF-8; save the file as UTF-8")
    })?;
    Ok(of(text, path))
}

pub(super) fn of(text: &str, path: &Path) -> Document {
    let text = text.trim_start_matches('\u{feff}').replace("\r\n", "\n").replace('\r', "\n");
    Document { path: path.into(), text }
}
