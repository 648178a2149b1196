//! The figures of the HTML report: a set's physics with its bands, two sets as ratios, and what
//! the checks found.

mod bands;
mod checks;
mod flavour_sum;
mod luminosity;
mod observable;
mod physics;
mod ratios;
mod structure;
mod views;

pub(crate) use checks::{ErrorMaps, against_reference, origins, sum_rule_curves};
pub(crate) use physics::Physics;
pub(crate) use ratios::{Ratios, Selection};
