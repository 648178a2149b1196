//! The reference values in `tests/data`, for unit tests.

use std::collections::HashMap;
use std::path::Path;

/// Cells by the names of their columns.
#[derive(Debug)]
pub(crate) struct Row(HashMap<String, String>);

impl Row {
    pub fn text(&self, column: &str) -> &str {
        &self.0[column]
    }

    pub fn number(&self, column: &str) -> f64 {
        self.text(column).parse().unwrap()
    }
}

/// The rows of a CSV file, of which there must be some.
pub(crate) fn rows(file: &str) -> Vec<Row> {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/data").join(file);
    let text = std::fs::read_to_string(path).unwrap();
    let mut lines = text.lines().filter(|line| !line.starts_with('#'));
    let cells = |line: &str| line.split(',').map(String::from).collect::<Vec<_>>();
    let header = cells(lines.next().unwrap());
    let rows: Vec<_> =
        lines.map(|line| Row(header.iter().cloned().zip(cells(line)).collect())).collect();
    assert!(rows.len() >= 10);
    rows
}
