//! The error of a grid, and the choice of its knots: given, counted, or found from a tolerance.
//!
//! It works on any [`Columns`](crate::qcd::Columns). A *probe* is a point between knots at which
//! LHAPDF's interpolation is compared with the true value. A *table* is an input that is itself
//! interpolated, from a set or a file, and so has kinks at its own knots.
//!
//! | File | Step |
//! |---|---|
//! | `measure` | what an error is relative to |
//! | `uncertainty` | the measure's term for a set with errors |
//! | `request` | what the config asks for, and a first mesh |
//! | `cell` | the error of one cell, from the probes on its edges |
//! | `estimate` | the errors of all cells, attributed to the intervals of each axis |
//! | `probes` | the values at the knots and probes of one member |
//! | `members` | an estimate for all members |
//! | `search` | the correction of a mesh from its estimate, round by round |
//! | `choice` | the search under a limit on the size of a file, and what is reported of it |

mod cell;
mod choice;
mod estimate;
pub(crate) mod measure;
mod members;
mod probes;
mod request;
mod search;
mod uncertainty;

pub(crate) use choice::{Choice, choose};
pub use measure::Measure;
pub(crate) use members::Members;
pub(crate) use request::{AxisRequest, DEFAULT_TOLERANCE, Knots, MeshRequest};
pub(crate) use uncertainty::{ErrorMembers, UncertaintyFloor};
