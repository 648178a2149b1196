//! The knots of a set.

use crate::qcd::{Scale, Scheme};

/// The knots of a set.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Mesh {
    pub xs: Vec<f64>,
    /// The Q knots of each subgrid. Neighbours share their border.
    pub subgrids: Vec<Vec<f64>>,
}

impl Mesh {
    /// All Q knots, with each border twice.
    pub fn qs(&self) -> Vec<f64> {
        self.subgrids.concat()
    }

    pub fn points(&self) -> usize {
        self.xs.len() * self.subgrids.iter().map(Vec::len).sum::<usize>()
    }

    /// As [`qs`](Self::qs), each on its own subgrid's side of a threshold.
    pub fn scales(&self, scheme: &Scheme) -> Vec<Scale> {
        self.subgrids.iter().flat_map(|qs| scales_within(scheme, qs[0], qs)).collect()
    }
}

/// `qs` with the flavour number of the subgrid that starts at `border`.
pub(crate) fn scales_within<'a>(
    scheme: &Scheme,
    border: f64,
    qs: &'a [f64],
) -> impl Iterator<Item = Scale> + use<'a> {
    let nf = scheme.above(border).nf;
    qs.iter().map(move |&q| Scale { q, nf })
}

/// `low`, the thresholds between, and `high`. An end that misses a threshold by no more than
/// rounding moves onto it, since no subgrid fits into the gap.
pub(crate) fn borders(low: f64, high: f64, thresholds: &[f64]) -> Vec<f64> {
    let mut borders = vec![low];
    borders.extend(thresholds.iter().filter(|&&mass| low < mass && mass < high));
    borders.push(high);
    borders.sort_by(f64::total_cmp);
    borders.dedup();
    let touch = |pair: &[f64]| pair[1] < pair[0] * (1.0 + 1e-12);
    if borders.len() > 2 && touch(&borders[..2]) {
        borders.remove(0);
    }
    if borders.len() > 2 && touch(&borders[borders.len() - 2..]) {
        borders.pop();
    }
    borders
}
