//! A set's alpha_s table, read as LHAPDF's `ipol` does.

use super::Metadata;
use crate::base::error::{Error, Result};
use crate::numerics::interpolation::{Axis, disorder};

/// A segment's cubic reads three knots, whether or not they are there.
pub(super) const MIN_SEGMENT_KNOTS: usize = 3;

#[derive(Clone, Debug)]
pub(crate) struct AlphasTable {
    axis: Axis,
    values: Vec<f64>,
    /// The value above a threshold at the very end, which starts a segment with nothing in it.
    above_end: Option<f64>,
}

impl Metadata {
    /// The set's alpha_s table; none if its coupling is not one.
    pub fn alphas_table(&self) -> Result<Option<AlphasTable>> {
        if self.text("AlphaS_Type").is_some_and(|kind| !kind.eq_ignore_ascii_case("ipol")) {
            return Ok(None);
        }
        let (Some(qs), Some(values)) = (self.numbers("AlphaS_Qs")?, self.numbers("AlphaS_Vals")?)
        else {
            return Ok(None);
        };
        let fault = |problem: String| Err(Error::file(self.path(), problem));
        let (scales, entries) = (qs.len(), values.len());
        if scales != entries {
            return fault(format!("AlphaS_Qs has {scales} entries but AlphaS_Vals has {entries}"));
        }
        if let Some((a, b)) = disorder(&qs, |_| true) {
            return fault(format!("AlphaS_Qs must ascend, but {b} follows {a}"));
        }
        let is_positive = |number: f64| (1e-100..1e100).contains(&number);
        let are_positive = used(&qs).all(|i| is_positive(qs[i]) && is_positive(values[i]));
        if qs.first() == qs.last() || !are_positive {
            let problem = "the alpha_s table needs positive values at two or more positive Q";
            return fault(problem.into());
        }
        Ok(Some(AlphasTable::new(&qs, &values)))
    }
}

/// xFitter gives a threshold three times. LHAPDF never uses the value in the middle.
fn used(qs: &[f64]) -> impl Iterator<Item = usize> {
    (0..qs.len()).filter(|&i| i == 0 || qs.get(i + 1) != Some(&qs[i - 1]))
}

impl AlphasTable {
    /// `qs` ascend, and are not all equal. An infinite value stands for a pole.
    pub(super) fn new(qs: &[f64], values: &[f64]) -> Self {
        let (mut qs, mut values): (Vec<_>, Vec<_>) = used(qs).map(|i| (qs[i], values[i])).unzip();
        let mut above_end = None;
        if qs[qs.len() - 2] == qs[qs.len() - 1] {
            qs.pop();
            above_end = values.pop();
        }
        Self { axis: Axis::q(&qs), values, above_end }
    }

    pub fn axis(&self) -> &Axis {
        &self.axis
    }

    /// A repeated last knot, as APFEL writes. Exactly there LHAPDF reads outside its arrays.
    pub fn repeated_end(&self) -> Option<f64> {
        self.above_end.map(|_| self.axis.max())
    }

    /// The fewest knots between two thresholds. LHAPDF never uses a lone first one.
    pub fn shortest_segment(&self) -> usize {
        let knots = self.axis.knots();
        knots[usize::from(knots[0] == knots[1])..]
            .chunk_by(|a, b| a < b)
            .map(<[f64]>::len)
            .min()
            .unwrap_or(0)
    }

    /// A power law below the table, and constant above it. Within it, 2 or more stands for a pole.
    pub fn at(&self, q: f64) -> f64 {
        let (qs, values) = (self.axis.knots(), &self.values);
        if q < qs[0] {
            let next = qs.partition_point(|&knot| knot == qs[0]);
            let power = (values[next] / values[0]).ln() / (qs[next] / qs[0]).ln();
            return (values[0] * (q / qs[0]).powf(power)).min(f64::MAX);
        }
        if q > self.axis.max() || self.repeated_end() == Some(q) {
            return self.above_end.unwrap_or(values[values.len() - 1]).min(f64::MAX);
        }
        let value = self.axis.cubic(q).apply(|knot| values[knot]);
        if value.abs() < 2.0 { value } else { f64::MAX }
    }
}
