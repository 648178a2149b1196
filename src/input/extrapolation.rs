//! A tabulated input below its lowest x.

use crate::base::error::{Error, Result};
use crate::evolution::Input;
use crate::qcd::{Partons, Word, words};
use crate::sets::continued;

/// How a table continues below its lowest x.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Extrapolation {
    /// As LHAPDF: a power law through the two lowest knots if both values exceed 1e-3, else
    /// linear in ln x.
    Continuation,
    /// x f stays at its value on the lowest knot.
    Freeze,
}

words! { Extrapolation: Continuation => "continuation", Freeze => "freeze"; }

impl Input {
    /// The input with these `knots`, from a function that sets the values at a list of x. Below the
    /// first knot it must give those on that knot, and the input refuses to be evolved there.
    pub(super) fn tabulated(
        q: f64,
        knots: Vec<f64>,
        interpolate: impl Fn(&[f64], &mut [Partons]) + Send + Sync + 'static,
    ) -> Self {
        let lowest = knots[0];
        let mut input = Self::filled_by(q, interpolate);
        (input.knots, input.min_x) = (knots, lowest.max(Self::MIN_X));
        input
    }

    /// Continued from its two lowest knots, if an `extrapolation` is asked for.
    pub(crate) fn extrapolated(self, extrapolation: Option<Extrapolation>) -> Result<Self> {
        let Some(extrapolation) = extrapolation else { return Ok(self) };
        let Some(xs) = self.knots.first_chunk::<2>() else {
            let problem = "this continues the two lowest rows of a table, which a function or a \
                           member of another library lacks; remove it, or give arrays or input.set";
            return Err(Error::setting("input.extrapolation", problem));
        };
        let lowest = xs.map(|x| (x, self.at(x)));
        let mut whole = self.edit(move |xs, values| {
            for (values, &x) in values.iter_mut().zip(xs).filter(|(_, x)| **x < lowest[0].0) {
                *values = match extrapolation {
                    Extrapolation::Continuation => continued(x, lowest),
                    Extrapolation::Freeze => lowest[0].1,
                };
            }
        });
        whole.min_x = Self::MIN_X;
        Ok(whole)
    }
}
