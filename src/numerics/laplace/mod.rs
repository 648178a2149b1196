//! Convolutions F(v) = integral of K(u) F0(v - u) du, where K is known by its Laplace transform.
//!
//! The range of u is cut into *octaves* [2^level, 2^(level + 1)]. On each, K is a polynomial, so
//! F is a short sum of products: Legendre coefficients of K, which depend on neither v nor F0,
//! times Legendre moments of F0, which do not depend on K. K is singular at u = 0, so on the
//! *head*, the stretch below the lowest octave, the roles are swapped: F0 is the polynomial.
//!
//! | File | Gives |
//! |---|---|
//! | `contour` | K on each octave, from its transform |
//! | `piecewise` | F0 as polynomials on *panels* of v |
//! | `tree` | the Legendre moments of F0 over any range |
//! | `moments` | those moments for the octaves of one v, and their sum with K |

mod contour;
mod legendre;
mod moments;
mod piecewise;
mod tree;

pub(crate) use contour::{Contour, HEAD_TERMS, Octave, Octaves, Shift, Transforms};
pub(crate) use legendre::{
    AtNodes, Block, TERMS, gauss_nodes, gauss_rule, polynomials, series_at, series_through, to_unit,
};
pub(crate) use moments::{CHUNK, Moments, Precision, levels};
pub(crate) use piecewise::{Piecewise, Unresolved};
pub(crate) use tree::PanelTree;
