//! Mathematics that knows no physics.

pub(crate) mod batch;
pub(crate) mod eigen;
pub(crate) mod interpolation;
pub(crate) mod lanes;
pub(crate) mod laplace;
pub(crate) mod linear;
pub(crate) mod matrix;
pub(crate) mod polynomial;
pub(crate) mod quadrature;
pub(crate) mod roots;
pub(crate) mod spacing;
pub(crate) mod special;
pub(crate) mod taylor;
