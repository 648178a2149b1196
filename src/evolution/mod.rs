//! The solution of the DGLAP equations: k(s) along a route in Q, applied to an input.

mod basis;
mod input;
mod kernels;
mod operator;
mod propagator;
mod route;
mod solution;
mod span;
mod transfer;

pub use input::Input;
pub use kernels::Kernels;
pub(crate) use solution::check_x;
pub use solution::{Evolution, Origin};
