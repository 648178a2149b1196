//! The error of a grid, and the choice of knots: given, counted, or found from a tolerance.

mod cell;
mod choice;
mod estimate;
pub(crate) mod measure;
mod probes;
mod request;
mod sample;
mod search;

pub(crate) use choice::{Choice, Members, choose};
pub use measure::Measure;
pub(crate) use request::{AxisRequest, DEFAULT_TOLERANCE, Knots, MeshRequest};
