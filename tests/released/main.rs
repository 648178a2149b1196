//! What worked at a released commit still works.
//!
//! This directory holds the first release, 5b03706, and `second/` what 66ab94f added. The programs,
//! `commands.txt` and the data of each are frozen: if one fails, mend the product.

mod commands;
mod program;
#[expect(clippy::type_complexity, reason = "it spells out every signature")]
#[path = "second/program.rs"]
mod second_program;
mod values;

use std::path::{Path, PathBuf};

/// The directory of a release's frozen files.
#[derive(Clone, Copy)]
struct Release(&'static str);

const FIRST: Release = Release("tests/released");
const SECOND: Release = Release("tests/released/second");

impl Release {
    fn path(self, path: &str) -> PathBuf {
        Path::new(env!("CARGO_MANIFEST_DIR")).join(self.0).join(path)
    }
}

fn frozen(path: &str) -> PathBuf {
    FIRST.path(path)
}
