//! The solution of the DGLAP equations: k(s) along a route in Q, applied to an input.
//!
//! | File | Step |
//! |---|---|
//! | `lo` | k(s) in closed form, as Block, Durand, Ha and McKay give it |
//! | `propagator` | k(s) for any theory, while the same fields are active |
//! | `route`, `span` | the way to a scale across thresholds, and the couplings at which k is needed |
//! | `transfer`, `walk` | the product of all steps on that way |
//! | `basis`, `wiring` | which entries of that product are kernels, and what they connect |
//! | `operator` | the kernels K(v) |
//! | `sources`, `scan` | an input, and its convolution with them |
//! | `sketch`, `patches` | the same more roughly, for judging a mesh |
//! | `solution` | all this behind [`Evolution`] |
//! | `scattered`, `matrix` | the same for many single points, and for any input at once |

mod basis;
mod batches;
mod clearance;
mod input;
mod kernels;
mod lo;
mod matrix;
mod operator;
mod patches;
mod propagator;
mod route;
mod scan;
mod scattered;
mod sketch;
mod solution;
mod sources;
mod span;
mod transfer;
mod walk;
mod wiring;

pub use input::Input;
pub use kernels::Kernels;
pub(crate) use scan::{Row, Scan, Values};
pub(crate) use sketch::Sketch;
pub(crate) use solution::check_x;
pub use solution::{Evolution, Origin};
