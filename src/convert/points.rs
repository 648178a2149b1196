//! The points at which uncertainties are measured, and what a difference there is relative to.

use crate::base::error::{Error, Result};
use crate::base::text::rectangle;
use crate::mesh::measure::MAX_CHECKED_X;
use crate::numerics::roots::bisect;
use crate::qcd::StructureFunction;
use crate::sets::{Member, Uncertainties};

/// The *main region*, where colliders need the uncertainty most: these x, from this Q in GeV on.
pub(super) const MAIN_X: [f64; 2] = [1e-4, 0.5];
pub(super) const MAIN_Q: f64 = 10.0;

/// The least that an uncertainty counts as, where a difference is relative to it.
#[derive(Clone, Copy)]
pub(super) struct Floor {
    /// A share of the value itself.
    of_value: f64,
    /// A share of the largest flavour, since a heavy quark starts from zero.
    of_largest: f64,
}

impl Floor {
    pub const USUAL: Self = Self { of_value: 1e-3, of_largest: 1e-4 };
    /// For what is reported of the main region: only the rounding noise of published sets.
    pub const NOISE: Self = Self { of_largest: 1e-6, ..Self::USUAL };
    /// For a common mesh. No fit is much better than 1 %, and one that claims so would take a huge
    /// mesh. So would the sea at large x, which in a table of five digits is mostly rounding.
    pub const MESH: Self = Self { of_value: 1e-2, of_largest: 2e-3 };
}

/// The x and Q that all sources cover, and the columns that any has.
#[derive(Clone)]
pub(super) struct Domain {
    pub x: [f64; 2],
    pub q: [f64; 2],
    pub codes: Vec<i32>,
}

impl Domain {
    pub fn of(member: &Member) -> Self {
        let grid = &member.grid;
        let (x, q) = ([grid.x.min(), member.max_x()], [grid.q.min(), grid.q.max()]);
        Self { x, q, codes: grid.codes.clone() }
    }

    /// What some members share. Each comes with the name of its set.
    pub fn common(members: &[(&str, &Member)]) -> Result<Self> {
        let mut common = Self::of(members[0].1);
        for (name, member) in &members[1..] {
            let next = Self::of(member);
            let overlap = |a: [f64; 2], b: [f64; 2]| [a[0].max(b[0]), a[1].min(b[1])];
            let (x, q) = (overlap(common.x, next.x), overlap(common.q, next.q));
            if [x, q].iter().any(|[low, high]| *high < 1.01 * low) {
                let (next, before) = (next.describe(), common.describe());
                let problem = format!("{name} covers {next}, which shares nothing with {before}");
                return Err(Error::setting("sets", problem));
            }
            let new = next.codes.iter().filter(|code| !common.codes.contains(code));
            common = Self { x, q, codes: common.codes.iter().chain(new).copied().collect() };
        }
        Ok(common)
    }

    pub fn describe(&self) -> String {
        rectangle(self.x, self.q)
    }

    /// Refuses a member that would have to be extrapolated, or has a column that would be lost.
    pub fn check_covered(&self, member: &Member) -> Result<()> {
        let held = Self::of(member);
        let covers = |held: [f64; 2], needed: [f64; 2]| {
            held[0] <= needed[0] * (1.0 + 1e-6) && needed[1] <= held[1] * (1.0 + 1e-6)
        };
        let problem = match held.codes.iter().find(|code| !self.codes.contains(code)) {
            Some(code) => format!("this member has a column {code}, which member 0 lacks"),
            None if covers(held.x, self.x) && covers(held.q, self.q) => return Ok(()),
            None => {
                format!("this member covers {}, but member 0 {}", held.describe(), self.describe())
            }
        };
        Err(Error::file(member.metadata.path(), problem))
    }
}

/// Every pair of some x and some Q, and the columns to read there.
pub(super) struct Points {
    pub xs: Vec<f64>,
    pub qs: Vec<f64>,
    pub codes: Vec<i32>,
}

impl Points {
    /// About so many x up to 0.9 and so many Q, with the ends of the main region among them.
    pub fn spread(domain: &Domain, in_x: usize, in_q: usize) -> Self {
        let [low, high] = domain.x;
        let x_range = [low, if low < MAX_CHECKED_X { high.min(MAX_CHECKED_X) } else { high }];
        let xs = evenly(x_range, in_x, |x| x.ln() + 12.0 * x, &MAIN_X);
        let q_variable = |q: f64| (q / domain.q[0]).ln().ln_1p();
        let qs = evenly(domain.q, in_q, q_variable, &[MAIN_Q, 10.0 * MAIN_Q]);
        Self { xs, qs, codes: domain.codes.clone() }
    }

    /// What LHAPDF reads: by x, then by Q, then by column. A missing column is zero.
    pub fn values(&self, member: &Member) -> Vec<f64> {
        let grid = &member.grid;
        let columns: Vec<_> = self.codes.iter().map(|&code| grid.column(code)).collect();
        let in_q: Vec<_> = self.qs.iter().map(|&q| grid.q.stencil(q)).collect();
        let (mut values, mut row) = (Vec::with_capacity(self.count()), vec![0.0; grid.codes.len()]);
        for &x in &self.xs {
            for in_q in &in_q {
                grid.interpolate(&grid.x_stencil(x, in_q), in_q, &mut row);
                values.extend(as_read(member, &row, &columns));
            }
        }
        values
    }

    /// The number of values.
    pub fn count(&self) -> usize {
        self.xs.len() * self.qs.len() * self.codes.len()
    }

    /// The x, the Q and the code of the value with this `index`.
    pub fn place(&self, index: usize) -> (f64, f64, i32) {
        let (point, column) = (index / self.codes.len(), index % self.codes.len());
        (self.xs[point / self.qs.len()], self.qs[point % self.qs.len()], self.codes[column])
    }

    pub fn is_in_main_region(&self, index: usize) -> bool {
        let (x, q, _) = self.place(index);
        (MAIN_X[0]..=MAIN_X[1]).contains(&x) && q >= MAIN_Q
    }
}

/// These `columns` of a member's `row`, after `ForcePositive`. A missing column is zero.
pub(super) fn as_read(
    member: &Member,
    row: &[f64],
    columns: &[Option<usize>],
) -> impl Iterator<Item = f64> {
    columns.iter().map(|column| column.map_or(0.0, |column| row[column].max(member.least)))
}

/// The Q at which each of the `knots` is read. A border is given twice, and the first lies below it.
pub(super) fn each_side(knots: &[f64]) -> impl Iterator<Item = f64> {
    let ends_subgrid = |j: usize| knots.get(j + 1) == Some(&knots[j]);
    (0..knots.len()).map(move |j| if ends_subgrid(j) { knots[j].next_down() } else { knots[j] })
}

/// `count` points that are even in `variable`, and those of `more` that lie in the range.
fn evenly(
    [low, high]: [f64; 2],
    count: usize,
    variable: impl Fn(f64) -> f64,
    more: &[f64],
) -> Vec<f64> {
    let step = (variable(high) - variable(low)) / (count - 1) as f64;
    let point = |i: usize| {
        let wanted = variable(low) + step * i as f64;
        bisect(low.ln(), high.ln(), |log| variable(log.exp()) < wanted).exp()
    };
    let more = more.iter().copied().filter(|point| (low..high).contains(point));
    let mut points: Vec<_> = (1..count - 1).map(point).chain([low, high]).chain(more).collect();
    points.sort_by(f64::total_cmp);
    points.dedup();
    points
}

/// LHAPDF's `central` and `errsymm_pdf` of some values.
#[derive(Clone)]
pub(super) struct Moments {
    pub mean: Vec<f64>,
    pub sigma: Vec<f64>,
}

impl Moments {
    pub fn of(uncertainties: &Uncertainties) -> Self {
        let (mean, sigma) =
            uncertainties.each().map(|value| (value.central, value.errsymm_pdf)).unzip();
        Self { mean, sigma }
    }

    /// The mean of the means, and the variance within the parts plus that between them.
    pub fn pooled<'a>(parts: impl IntoIterator<Item = &'a Self>) -> Self {
        let parts = Vec::from_iter(parts);
        Self::weighted(&parts, &vec![1.0; parts.len()], 1.0)
    }

    /// As [`pooled`](Self::pooled), with a factor on the variance `within` each part, and one on
    /// that `between` them.
    pub fn weighted(parts: &[&Self], within: &[f64], between: f64) -> Self {
        let count = parts.len() as f64;
        let at = |i: usize| {
            let mean = parts.iter().map(|part| part.mean[i]).sum::<f64>() / count;
            let term = |(part, within): (&&Self, &f64)| {
                within * part.sigma[i].powi(2) + between * (part.mean[i] - mean).powi(2)
            };
            (mean, (parts.iter().zip(within).map(term).sum::<f64>() / count).sqrt())
        };
        let (mean, sigma) = (0..parts[0].mean.len()).map(at).unzip();
        Self { mean, sigma }
    }

    /// The most that a mean or an uncertainty differs from the `truth`, as a share of its scale.
    pub fn distance(&self, truth: &Self, codes: &[i32]) -> f64 {
        let error = |(i, scale): (usize, f64)| {
            (self.mean[i] - truth.mean[i]).abs().max((self.sigma[i] - truth.sigma[i]).abs()) / scale
        };
        truth.scales(codes, Floor::MESH).into_iter().enumerate().map(error).fold(0.0, f64::max)
    }

    /// What each difference is relative to. Each point has columns with these `codes`.
    pub fn scales(&self, codes: &[i32], floor: Floor) -> Vec<f64> {
        // An F3 outgrows the others as 1 / x, so it raises only the floor of an F3.
        let is_f3 =
            |&code: &i32| StructureFunction::from_code(code).is_some_and(StructureFunction::is_f3);
        let are_f3: Vec<_> = codes.iter().map(is_f3).collect();
        let at_point = |(means, sigmas): (&[f64], &[f64])| {
            let mut least = [f64::MIN_POSITIVE; 2];
            for (mean, &is_f3) in means.iter().zip(&are_f3) {
                for least in &mut least[usize::from(is_f3)..] {
                    *least = least.max(floor.of_largest * mean.abs());
                }
            }
            let scale = |((mean, sigma), &is_f3): ((&f64, &f64), &bool)| {
                sigma.max(least[usize::from(is_f3)]).max(floor.of_value * mean.abs())
            };
            means.iter().zip(sigmas).zip(&are_f3).map(scale).collect::<Vec<_>>()
        };
        let by_point = self.mean.chunks(codes.len()).zip(self.sigma.chunks(codes.len()));
        by_point.flat_map(at_point).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_large_f3_does_not_raise_the_floor_of_f2() {
        let moments = Moments { mean: vec![1.0, 0.0, 1e8, 0.0], sigma: vec![0.0; 4] };
        assert_eq!(moments.scales(&[900, 901, 932, 910], Floor::USUAL), [1e-3, 1e-4, 1e5, 1e4]);
    }
}
