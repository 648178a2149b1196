//! Inputs as functions of x: from formulas, a table or a set. Also their integrals, and hadrons.

mod extrapolation;
mod formulas;
mod hadron;
mod momenta;
mod set;
mod sum_rules;
mod table;

pub(crate) use extrapolation::Extrapolation;
pub use formulas::arithmetic;
pub(crate) use formulas::{Constraint, Formulas};
pub(crate) use hadron::{Hadron, NEUTRON, Nucleus, PHOTON};
pub(crate) use set::{Cut, Slice, at_threshold, readable_from};
pub(crate) use sum_rules::{SumRule, integrals};
pub(crate) use table::{Column, InputTable, Row, Sheet, Symbol, halved};
