//! Parsing a member file in the `lhagrid1` format, as tolerantly as real files require.

use super::lines::Lines;
use super::quirk::Quirk;
use super::{Grid, Mesh};
use crate::base::error::Result;
use crate::numerics::interpolation::{MIN_KNOTS, disorder};

/// More than partons, photon, leptons and bosons together.
const MAX_COLUMNS: usize = 64;

/// The header, and the offset of what follows its `---`.
pub(super) fn split_header(text: &[u8]) -> Option<(&[u8], usize)> {
    let mut start = 0;
    for line in text.split_inclusive(|&byte| byte == b'\n') {
        if line.trim_ascii() == b"---" {
            return Some((&text[..start], start + line.len()));
        }
        start += line.len();
    }
    None
}

/// The first Q knot, if the `start` of a member reaches past it and is plainly written.
pub(super) fn first_q(start: &[u8]) -> Option<f64> {
    let (_, offset) = split_header(start)?;
    let mut lines = str::from_utf8(&start[offset..]).ok()?.lines().map(str::trim_start);
    lines.next().filter(|xs| xs.starts_with(|first: char| first.is_ascii_digit()))?;
    lines.next()?.split_once([' ', '\t'])?.0.parse().ok()
}

impl Lines<'_> {
    /// Notes what would hide a separator from LHAPDF.
    fn judge_separator(&mut self, line: &[u8]) {
        if line.contains(&b'\r') {
            self.quirks.insert(Quirk::CarriageReturn);
        } else if line.trim_ascii() != b"---" || line.iter().any(|byte| !b"- ".contains(byte)) {
            self.quirks.insert(Quirk::ImpureSeparator);
        }
    }

    /// Past an indented separator LHAPDF reads on as YAML. That does no harm if it lines up with
    /// the keys, as from Fortran, and only numbers follow.
    fn judge_end_of_header(&mut self) {
        let separator = self.line_before(self.position);
        self.judge_separator(separator);
        let (header, body) = self.text.split_at(self.position);
        let indent = |line: &[u8]| line.iter().take_while(|&&byte| byte == b' ').count();
        let mut lines = header.split(|&byte| byte == b'\n');
        let first_key =
            lines.find(|line| line.trim_ascii().first().is_some_and(|&byte| byte != b'#'));
        if indent(separator) > 0
            && (first_key.map(indent) != Some(indent(separator))
                || body.contains(&b'#')
                || body.contains(&b'\t'))
        {
            self.quirks.insert(Quirk::IndentedSeparator);
        }
    }

    fn list(&mut self, what: &str) -> Result<Vec<f64>> {
        if !self.has_more() || self.at_separator() {
            self.line += 1;
            let problem = format!("expected the line of {what}; the file may be truncated");
            return Err(self.fault(problem));
        }
        let mut list = Vec::new();
        self.numbers(&mut list)?;
        Ok(list)
    }

    /// A line of at least `least` knots, of which only the second may repeat the one before.
    fn knots(&mut self, axis: &str, least: usize) -> Result<Vec<f64>> {
        let knots = self.list(&format!("{axis} knots"))?;
        if knots.len() < least {
            let problem = format!("{} {axis} knots are too few; {least} are needed", knots.len());
            return Err(self.fault(problem));
        }
        if let Some(knot) = knots.iter().find(|knot| !(1e-100..=1e100).contains(*knot)) {
            return Err(self.fault(format!("the {axis} knot {knot:?} is out of range")));
        }
        if let Some((a, b)) = disorder(&knots, |knot| knot == 1) {
            return Err(self.fault(format!("{axis} knots must ascend, but {b:?} follows {a:?}")));
        }
        Ok(knots)
    }

    fn codes(&mut self) -> Result<Vec<i32>> {
        let mut codes = Vec::new();
        for number in self.list("PDG codes")? {
            let code = number as i32;
            if f64::from(code) != number || codes.contains(&code) || codes.len() == MAX_COLUMNS {
                return Err(self.fault(format!(
                    "expected up to {MAX_COLUMNS} different PDG codes, but found {number:?}"
                )));
            }
            codes.push(code);
        }
        if self.line_before(self.position).iter().any(|byte| b".eEdD".contains(byte)) {
            self.quirks.insert(Quirk::DecimalCodes);
        }
        Ok(codes)
    }

    /// All subgrids. If `only_qs` are given, the values on other Q knots are left unread, as zeros.
    pub fn grid(&mut self, only_qs: Option<&[f64]>) -> Result<Grid> {
        let mut mesh = Mesh { xs: Vec::new(), subgrids: Vec::new() };
        let (mut codes, mut values) = (Vec::new(), Vec::with_capacity(self.text.len() / 10));
        let mut last_q = None;
        self.judge_end_of_header();
        while mesh.subgrids.is_empty() || self.has_more() {
            let xs = self.knots("x", MIN_KNOTS)?;
            if xs[0] >= 1.0 {
                return Err(self.fault("no x knot lies below 1"));
            }
            if last_q.is_some() && xs != mesh.xs {
                return Err(self.fault("the x knots differ from those of the first subgrid"));
            }
            // HOPPET starts with a subgrid of one knot when its range starts on a threshold.
            let least = if last_q.is_some() { 2 } else { 1 };
            let mut qs = self.knots("Q", least)?;
            if let Some(end) = last_q.filter(|&end| end != qs[0])
                && (mesh.subgrids.is_empty() || disorder(&[end, qs[0]], |_| false).is_some())
            {
                return Err(self.fault(format!(
                    "the subgrid starts at Q = {}, but the one before ends at {end}",
                    qs[0]
                )));
            }
            let columns = self.codes()?;
            if last_q.is_some() && columns != codes {
                return Err(self.fault("the PDG codes differ from those of the first subgrid"));
            }
            let rows = xs.len().saturating_mul(qs.len());
            if let Some(wanted) = only_qs {
                for q in qs.iter().cycle().take(rows) {
                    match wanted.contains(q) {
                        true => self.rows(&mut values, 1, columns.len())?,
                        false => self.skip_row(&mut values, columns.len())?,
                    }
                }
            } else {
                self.rows(&mut values, rows, columns.len())?;
            }
            self.end_subgrid(rows)?;
            if qs.len() > 1 && qs[0] == qs[1] {
                if qs.len() == 2 {
                    return Err(self.fault("the subgrid that ends here has no extent in Q"));
                }
                // xFitter repeats a subgrid's first knot, and LHAPDF goes by the second.
                let subgrid = values.split_off(values.len() - rows * columns.len());
                let at_each_x = subgrid.chunks(qs.len() * columns.len());
                values.extend(at_each_x.flat_map(|rows| &rows[columns.len()..]));
                qs.remove(0);
            }
            if qs.len() == 1 && !self.has_more() {
                return Err(self.fault(format!(
                    "the grid has the one Q knot {}, but interpolation needs two, in LHAPDF too",
                    qs[0]
                )));
            }
            (mesh.xs, codes, last_q) = (xs, columns, qs.last().copied());
            // LHAPDF never returns that knot's values.
            if qs.len() == 1 { values.clear() } else { mesh.subgrids.push(qs) }
        }
        if !self.line_before(self.text.len()).trim_ascii().starts_with(b"---") {
            self.quirks.insert(Quirk::Unterminated);
        }
        // LHAPDF's slope there is 0/0.
        if mesh.xs[0] == mesh.xs[1] {
            self.quirks.insert(Quirk::RepeatedKnot);
        }
        self.settle_gluon(&mut codes, &mut values);
        Ok(Grid::new(mesh, codes, values))
    }

    /// Leaves the gluon with the code 21, and no column with 0.
    fn settle_gluon(&mut self, codes: &mut Vec<i32>, values: &mut Vec<f64>) {
        let Some(zero) = codes.iter().position(|&code| code == 0) else { return };
        if codes.contains(&21) {
            self.quirks.insert(Quirk::UnusedZero);
            let mut columns = (0..codes.len()).cycle();
            values.retain(|_| columns.next() != Some(zero));
            codes.remove(zero);
        } else {
            self.quirks.insert(Quirk::GluonZero);
            codes[zero] = 21;
        }
    }

    fn end_subgrid(&mut self, rows: usize) -> Result<()> {
        if !self.pass_blanks(Quirk::BlankBeforeSeparator) {
            return self.check_complete();
        }
        let separated = self.at_separator();
        let line = self.next_line();
        if separated {
            self.judge_separator(line);
            Ok(())
        } else {
            Err(self.fault(format!(
                "expected `---`: the subgrid has more than the {rows} rows its knots call for"
            )))
        }
    }
}
