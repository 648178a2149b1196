//! The five LO kernels as functions of v.

use super::lo::{Coefficients, Propagator};
use super::route::MIN_TAU;
use crate::base::error::{Error, Result, check_range};
use crate::numerics::laplace::Contour;

/// The kernels K(v, tau) of the decoupled LO solution.
///
/// With v = ln(1/x), `*` the convolution over [0, v], Fs the singlet and G the gluon:
///
/// ```text
/// Fs = ff * Fs0 + fg * G0      G = gg * G0 + gf * Fs0      Fns = ns * Fns0
/// ```
///
/// ```
/// let kernels = partongrid::Kernels::lo(4, 2.0, 0.1)?;
/// assert!(kernels.gg > kernels.ff && kernels.ff > kernels.ns);
/// # Ok::<(), partongrid::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Kernels {
    /// Singlet from singlet.
    pub ff: f64,
    /// Singlet from gluon.
    pub fg: f64,
    /// Gluon from singlet.
    pub gf: f64,
    /// Gluon from gluon.
    pub gg: f64,
    /// Non-singlet.
    pub ns: f64,
}

impl Kernels {
    /// The kernels for `nf` flavours at 1e-12 <= `v` <= 32, where -0.3 <= `tau` <= 0.6 is the
    /// integral of alpha_s / (4 pi) over ln Q^2. They are singular at v = 0. Each is good to about
    /// 1e-11 of the largest of the five.
    pub fn lo(nf: u8, v: f64, tau: f64) -> Result<Self> {
        if !(3..=6).contains(&nf) {
            return Err(Error::setting("nf", format!("{nf} is out of range; give 3, 4, 5 or 6")));
        }
        check_range("v", v, 1e-12, Contour::MAX_ARGUMENT)?;
        check_range("tau", tau, MIN_TAU, 0.6)?;

        let contour = Contour::around(v);
        // k and k - 1 have the same inverse at v > 0, and the smaller one has less rounding. k falls as
        // a power of s that is proportional to tau, and the contour lies at |s| of about 1 / v.
        let has_decayed = tau * -v.ln() > 0.1;
        let at_node = |&s| {
            let coefficients = Coefficients::new(nf, s);
            if has_decayed { coefficients.propagator(tau) } else { coefficients.change(tau) }
        };
        let transforms: Vec<_> = contour.nodes().iter().map(at_node).collect();
        let invert =
            |entry: fn(&Propagator) -> _| contour.invert_at(v, transforms.iter().map(entry));
        Ok(Self {
            ff: invert(|k| k.k_ff),
            fg: invert(|k| k.k_fg),
            gf: invert(|k| k.k_gf),
            gg: invert(|k| k.k_gg),
            ns: invert(|k| k.k_ns),
        })
    }
}
