//! The functions of x and Q that a member's file holds, one to a column.
//!
//! This is all that the search for a mesh, the writer and the check of the interpolation know of
//! them, so those serve partons and anything else alike.

use rayon::prelude::*;

use super::{Flavour, Partons, Scale, Scheme, StructureFunction};
use crate::base::error::Result;
use crate::numerics::lanes::Lanes;

/// The most columns: the partons, rounded up to whole vector registers.
pub(crate) const WIDTH: usize = Flavour::COUNT.next_multiple_of(8);
/// The x in one task of a thread.
const XS_PER_TASK: usize = 16;

/// The value of each column at one x and Q, followed by zeros.
pub(crate) type Values = Lanes<WIDTH>;
/// The values at one x, by scale.
pub(crate) type Row = Vec<Values>;

/// Up to [`WIDTH`] functions of x and Q, which may jump where the number of flavours changes.
pub(crate) trait Columns: Send + Sync {
    /// The code by which LHAPDF knows each column, in the order of [`Values`].
    fn codes(&self) -> Vec<i32>;

    /// Says where the number of flavours changes.
    fn scheme(&self) -> &Scheme;

    /// Prepares the rows of `xs` on `scales`, and refuses those at which the functions do not hold.
    fn scan(&self, xs: &[f64], scales: &[Scale]) -> Result<Box<dyn Scan + '_>>;

    /// Lets later scans be off by `accuracy` times the largest column, if that makes them quicker
    /// for about these `xs` and `scales`.
    fn approximate(&mut self, _accuracy: f64, _xs: &[f64], _scales: &[Scale]) -> Result<()> {
        Ok(())
    }

    /// None if the functions are smooth in x at every scale.
    fn kinks(&self) -> Option<Kinks> {
        None
    }
}

/// The scale at which columns come from a table, and so have kinks in x. Evolution smooths them.
pub(crate) struct Kinks {
    pub q: f64,
    pub values: Box<AtEachX>,
}

/// Gives the values at each of some x, at little cost.
type AtEachX = dyn Fn(&[f64]) -> Vec<Values> + Sync;

/// Columns on one list of scales, ready for one x after another.
pub(crate) trait Scan: Sync {
    /// The rows of some of the x that were prepared, computed on this thread as they are asked for.
    fn rows<'a>(&'a self, xs: &'a [f64]) -> Box<dyn Iterator<Item = Result<Row>> + 'a>;
}

impl dyn Scan + '_ {
    /// Computes the rows on all threads, and keeps what `keep` makes of each.
    pub fn map_rows<T: Send>(&self, xs: &[f64], keep: impl Fn(Row) -> T + Sync) -> Result<Vec<T>> {
        let task = |xs| Vec::from_iter(self.rows(xs).map(|row| row.map(&keep)));
        // In order, so that an error is that of the first x.
        Vec::from_par_iter(xs.par_chunks(XS_PER_TASK).map(task)).into_iter().flatten().collect()
    }
}

/// What messages call the column with this code.
pub(crate) fn column_name(code: i32) -> String {
    match (Flavour::from_pdg(code), StructureFunction::from_code(code)) {
        (Some(flavour), _) => flavour.to_string(),
        (_, Some(function)) => function.to_string(),
        _ => format!("pdg {code}"),
    }
}

/// The factor that makes a column comparable in size with the others: x for an F3, and else 1.
pub(crate) fn column_weight(code: i32, x: f64) -> f64 {
    if StructureFunction::from_code(code).is_some_and(StructureFunction::is_f3) { x } else { 1.0 }
}

/// The [`column_weight`] of each of the columns with these `codes`.
pub(crate) fn column_weights(codes: &[i32], x: f64) -> Values {
    Values::from_fn(|lane| codes.get(lane).map_or(1.0, |&code| column_weight(code, x)))
}

/// The columns of partons are x f, in the order of [`Flavour::ALL`].
impl From<&Partons> for Values {
    #[inline(always)]
    fn from(partons: &Partons) -> Self {
        Self::from_fn(|flavour| partons.0.get(flavour).copied().unwrap_or(0.0))
    }
}

impl Values {
    #[inline]
    pub fn to_partons(self) -> Partons {
        Partons(std::array::from_fn(|flavour| self[flavour]))
    }
}
