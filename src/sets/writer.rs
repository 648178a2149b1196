//! Writing a member file in the `lhagrid1` format.

use std::io::{self, Write};
use std::ops::Range;

use super::decimal::{MAX_LENGTH, write_lines};
use super::{Header, Mesh};
use crate::base::text::exact;

/// Rows that are formatted in one go.
const ROWS: usize = 64;
/// Writes are whole multiples of this, which the page cache takes faster.
const BLOCK: usize = 128 << 10;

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
    let append = |text: &mut Vec<u8>, piece| match piece {
        Piece::Text(piece) => text.extend(piece.into_bytes()),
        Piece::Rows(rows, qs) => {
            let lines: Vec<_> = rows.map(|n| row(n / qs.len(), qs.start + n % qs.len())).collect();
            let start = text.len();
            text.resize(start + lines.len() * codes.len() * MAX_LENGTH, 0);
            let length = write_lines(&lines, &mut text[start..]);
            text.truncate(start + length);
        }
    };

    // One block is written while the next is formatted.
    let mut pieces = pieces(header, mesh, codes).into_iter();
    let [mut ready, mut next] = [(); 2].map(|()| Vec::with_capacity(2 * BLOCK));
    while pieces.len() > 0 {
        let (blocks, rest) = ready.split_at(ready.len() / BLOCK * BLOCK);
        let format = || {
            next.clear();
            next.extend_from_slice(rest);
            while next.len() < BLOCK
                && let Some(piece) = pieces.next()
            {
                append(&mut next, piece);
            }
        };
        rayon::join(format, || out.write_all(blocks)).1?;
        std::mem::swap(&mut ready, &mut next);
    }
    out.write_all(&ready)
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
