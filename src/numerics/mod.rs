//! Mathematics that knows no physics.

pub(crate) mod interpolation;
pub(crate) mod laplace;
pub(crate) mod linear;
pub(crate) mod spacing;
