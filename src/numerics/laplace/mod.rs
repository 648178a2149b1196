//! Convolutions F(v) = integral of K(u) F0(v - u) du, where K is known by its Laplace transform.
//!
//! The range of u is cut into octaves [2^level, 2^(level + 1)]. On each, K is a polynomial, so
//! F is a short sum of products: Legendre coefficients of K, which know nothing of v or F0,
//! times Legendre moments of F0, which know nothing of K. K is singular at u = 0, so on the
//! stretch below the lowest octave, the head, the roles are swapped: F0 is the polynomial.

mod contour;
mod legendre;
mod panels;
mod pieces;
mod window;

pub(crate) use contour::{Contour, Octave, Octaves, Shift, Transforms};
pub(crate) use legendre::{AtNodes, Block, TERMS, evaluate, gauss_nodes, gauss_rule, series_at};
pub(crate) use panels::Panels;
pub(crate) use pieces::{Pieces, Unresolved, analyse};
pub(crate) use window::{Detail, GROUP, Window, Windows};

/// Legendre coefficients of F0 on the head. Each one more raises the order of the pole at s = 0
/// that its contour has to invert.
pub(crate) const HEAD_TERMS: usize = 8;
