//! What worked at the released commit 5b03706 still works.
//!
//! `program.rs`, `commands.txt` and the data are frozen: if one fails, mend the product.

mod commands;
mod program;
mod values;

use std::path::{Path, PathBuf};

fn frozen(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/released").join(path)
}
