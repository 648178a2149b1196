//! Writing a member file in the `lhagrid1` format.

use std::collections::BTreeMap;
use std::io::{self, Write};
use std::ops::Range;
use std::sync::{Mutex, PoisonError};

use rayon::prelude::*;

use super::decimal::{MAX_LENGTH, write_lines};
use super::{Header, Mesh};
use crate::base::text::exact;

/// Rows that are formatted and written in one go: about 170 kB, which stay in a core's cache.
/// Much smaller writes are slower.
const ROWS: usize = 1024;

/// A stretch of the file.
enum Piece {
    Text(String),
    /// Some rows of the subgrid that has these Q knots.
    Rows(Range<usize>, Range<usize>),
}

/// `row(i, j)` gives the values for `codes` at x knot i and Q knot j, counted over all subgrids.
pub(crate) fn write_member<'a>(
    out: &mut (impl Write + Send),
    header: &Header,
    mesh: &Mesh,
    codes: &[i32],
    row: impl Fn(usize, usize) -> &'a [f64] + Sync,
) -> io::Result<()> {
    let text = |piece| match piece {
        Piece::Text(text) => text.into_bytes(),
        Piece::Rows(rows, qs) => {
            let lines: Vec<_> = rows.map(|n| row(n / qs.len(), qs.start + n % qs.len())).collect();
            let mut text = vec![0; lines.len() * codes.len() * MAX_LENGTH];
            let length = write_lines(&lines, &mut text);
            text.truncate(length);
            text
        }
    };
    let file = Mutex::new(InOrder { out, written: 0, early: BTreeMap::new() });
    // A bridge hands the pieces out in order, so few have to wait.
    pieces(header, mesh, codes).into_iter().enumerate().par_bridge().try_for_each(
        |(number, piece)| {
            let text = text(piece);
            file.lock().unwrap_or_else(PoisonError::into_inner).put(number, text)
        },
    )
}

/// Writes numbered texts in the order of their numbers.
struct InOrder<W> {
    out: W,
    written: usize,
    early: BTreeMap<usize, Vec<u8>>,
}

impl<W: Write> InOrder<W> {
    fn put(&mut self, number: usize, text: Vec<u8>) -> io::Result<()> {
        self.early.insert(number, text);
        while let Some(text) = self.early.remove(&self.written) {
            self.out.write_all(&text)?;
            self.written += 1;
        }
        Ok(())
    }
}

fn pieces(header: &Header, mesh: &Mesh, codes: &[i32]) -> Vec<Piece> {
    let knot_line =
        |knots: &[f64]| knots.iter().map(|&knot| exact(knot)).collect::<Vec<_>>().join(" ");
    let code_line = codes.iter().map(i32::to_string).collect::<Vec<_>>().join(" ");
    let x_line = knot_line(&mesh.xs);

    let mut pieces = vec![Piece::Text(format!("{header}---\n"))];
    let mut first_q = 0;
    for qs in &mesh.subgrids {
        pieces.push(Piece::Text(format!("{x_line}\n{}\n{code_line}\n", knot_line(qs))));
        let (rows, knots) = (mesh.xs.len() * qs.len(), first_q..first_q + qs.len());
        let rows_from = |row| Piece::Rows(row..rows.min(row + ROWS), knots.clone());
        pieces.extend((0..rows).step_by(ROWS).map(rows_from));
        pieces.push(Piece::Text("---\n".into()));
        first_q = knots.end;
    }
    pieces
}
