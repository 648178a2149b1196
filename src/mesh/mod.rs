//! The error of a grid, and the choice of knots: given, counted, or found from a tolerance.

mod estimate;
pub(crate) mod measure;
mod request;
mod search;

pub(crate) use estimate::Peak;
pub(crate) use request::{AxisRequest, DEFAULT_TOLERANCE, Knots, MeshRequest};
pub(crate) use search::{SEARCH_LIMIT, choose};
