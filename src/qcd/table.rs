//! Distributions on a product of x values and scales.

use std::ops::Index;

use super::Partons;

/// Values of x f at every pair from a list of x and a list of Q, indexed by `(x index, Q index)`.
#[derive(Clone, Debug, PartialEq)]
pub struct Table {
    rows: Vec<Vec<Partons>>,
}

impl Table {
    pub(crate) fn from_rows(rows: Vec<Vec<Partons>>) -> Self {
        Self { rows }
    }

    /// The numbers of x and of Q. Without any x, both are zero.
    pub fn shape(&self) -> (usize, usize) {
        (self.rows.len(), self.rows.first().map_or(0, Vec::len))
    }

    /// The values at all Q for the x with this index.
    pub fn row(&self, x_index: usize) -> &[Partons] {
        &self.rows[x_index]
    }
}

impl Index<(usize, usize)> for Table {
    type Output = Partons;

    fn index(&self, (x_index, q_index): (usize, usize)) -> &Partons {
        &self.row(x_index)[q_index]
    }
}
