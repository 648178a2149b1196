//! Measurements of an existing set: what it holds, whether it follows its evolution equations, and
//! how it was evolved. What follows from them is for `plan`, `validation` and `inspect` to say.
//!
//! A set's *keys* are those of its `.info` and of its members' headers.

mod conformity;
mod content;
mod drift;
mod heavy;
mod infer;
mod integrals;
mod points;
mod words;

pub(crate) use conformity::Conformity;
pub(crate) use content::Content;
pub(crate) use drift::{Drift, departure_from};
pub(crate) use heavy::{heavy_quarks_held, settle_heavy_quarks};
pub(crate) use infer::{Advice, Inference};
pub(crate) use integrals::{Integral, Integrals, column_momentum, photon_momentum};
pub(crate) use points::{
    BULK, above_borders, between_knots, knots_in_bulk, nearest_each, on_knots, sample_scales,
    shared_knots, spread,
};
pub(crate) use words::in_words;
