//! The solution of the DGLAP equations, by way of Laplace transforms in v = ln(1/x).
//!
//! There the evolution from the input scale to Q is a product of matrices k(s). Their inverse
//! transforms are the *kernels* K(v), and the solution is the convolution of the kernels with the
//! input. It is always k - 1 that is inverted, so a convolution gives the change of the input.
//! Throughout, a = alpha_s / (4 pi) at muR, and t = ln(muF^2 / GeV^2).
//!
//! K is kept as a Legendre series on each *octave*, an interval of v whose ends differ by a factor
//! of 2 and which is numbered by its *level*. The input is a polynomial on each of its *panels*. A
//! convolution sums K's coefficients times the input's Legendre *moments* on each octave, and treats
//! the *head* near v = 0, where K is singular, apart. `numerics/laplace` does all this.
//!
//! | File | Step |
//! |---|---|
//! | `lo`, `lo_kernels` | k(s) in closed form, as Block, Durand, Ha and McKay give it, and its K(v) |
//! | `propagator` | k(s) for any theory, while the same fields are active |
//! | `route`, `span` | the way to a scale across thresholds, and the couplings at which k is needed |
//! | `basis`, `mixing` | which kernels there are, and which combinations of flavours they connect |
//! | `transfer`, `walk` | the product of all steps on the route, and its inversion |
//! | `clearance` | where the contours of that inversion pass |
//! | `kernel_cache` | the kernels of one theory |
//! | `input`, `from_batches`, `sampled` | an input as a function, and as polynomials |
//! | `convolution` | the kernels applied to an input |
//! | `solution` | all this behind [`Evolution`] |
//! | `scattered`, `operator_matrix`, `operator_blocks` | an `Evolution` at many single points, and as a matrix |
//! | `columns`, `series` | an `Evolution` as the columns of a file, exactly or more quickly |
//! | `terms`, `structure` | coefficient functions as factors on k(s), and the structure functions |

mod basis;
mod clearance;
mod columns;
mod convolution;
mod from_batches;
mod input;
mod kernel_cache;
mod lo;
mod lo_kernels;
mod mixing;
mod operator_blocks;
mod operator_matrix;
mod propagator;
mod route;
mod sampled;
mod scattered;
mod series;
mod solution;
mod span;
mod structure;
mod terms;
mod transfer;
mod walk;

pub use input::Input;
pub(crate) use input::check_x;
pub use lo_kernels::Kernels;
pub use solution::{Evolution, Origin};
pub use structure::StructureFunctions;
