//! Distributions on a product of x values and scales.

use std::ops::Index;

use crate::qcd::Partons;

/// Values of x f at every pair from a list of x and a list of Q, indexed by `(x index, Q index)`.
#[derive(Clone, Debug, PartialEq)]
pub struct Table {
    scales: usize,
    values: Vec<Partons>,
}

impl Table {
    pub(crate) fn zeros(xs: usize, scales: usize) -> Self {
        Self { scales, values: vec![Partons::default(); xs * scales] }
    }

    /// From values with x as the outer loop.
    pub(crate) fn from_values(scales: usize, values: Vec<Partons>) -> Self {
        Self { scales, values }
    }

    /// The values at all Q for the x with this index.
    pub fn row(&self, x_index: usize) -> &[Partons] {
        &self.values[x_index * self.scales..][..self.scales]
    }

    pub(crate) fn values_mut(&mut self) -> &mut [Partons] {
        &mut self.values
    }
}

impl Index<(usize, usize)> for Table {
    type Output = Partons;

    fn index(&self, (x_index, q_index): (usize, usize)) -> &Partons {
        &self.row(x_index)[q_index]
    }
}
