//! Structure functions, as convolutions of the input with kernels of their own.
//!
//! In Laplace space a coefficient function C only multiplies k(s). So C k is inverted in place of
//! k, and nothing is tabulated on the way.

mod columns;
mod convolution;
mod functions;
mod operator;

pub use functions::StructureFunctions;
