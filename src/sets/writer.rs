//! Writing a member file in the `lhagrid1` format.

use std::io::{self, Write};

use rayon::prelude::*;

use super::Header;
use super::decimal::{MAX_LENGTH, write_lines};
use crate::mesh::Mesh;
use crate::text::exact;

/// Rows formatted as one task, and tasks between writes. Together they stay in the cache.
const ROWS_PER_TASK: usize = 512;
const TASKS: usize = 4;

/// `row(i, j)` gives the values for `codes` at x knot i and Q knot j, counted over all subgrids.
pub(crate) fn write_member<'a>(
    out: &mut dyn Write,
    header: &Header,
    mesh: &Mesh,
    codes: &[i32],
    row: impl Fn(usize, usize) -> &'a [f64] + Sync,
) -> io::Result<()> {
    let knot_line =
        |knots: &[f64]| knots.iter().map(|&knot| exact(knot)).collect::<Vec<_>>().join(" ");
    let code_line = codes.iter().map(i32::to_string).collect::<Vec<_>>().join(" ");
    let x_line = knot_line(&mesh.xs);
    let mut buffers = vec![(vec![0; ROWS_PER_TASK * codes.len() * MAX_LENGTH], 0); TASKS];

    out.write_all(format!("{header}---\n").as_bytes())?;
    let mut first_q = 0;
    for qs in &mesh.subgrids {
        out.write_all(format!("{x_line}\n{}\n{code_line}\n", knot_line(qs)).as_bytes())?;
        let rows = mesh.xs.len() * qs.len();
        for batch in (0..rows).step_by(TASKS * ROWS_PER_TASK) {
            buffers.par_iter_mut().enumerate().for_each(|(task, (buffer, length))| {
                let start = batch + task * ROWS_PER_TASK;
                let indices = start..rows.min(start + ROWS_PER_TASK);
                let lines = indices.map(|index| row(index / qs.len(), first_q + index % qs.len()));
                *length = write_lines(&lines.collect::<Vec<_>>(), buffer);
            });
            buffers.iter().try_for_each(|(buffer, length)| out.write_all(&buffer[..*length]))?;
        }
        out.write_all(b"---\n")?;
        first_q += qs.len();
    }
    Ok(())
}
