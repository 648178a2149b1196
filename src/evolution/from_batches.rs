//! An input whose function is quick only for many x at once, or cannot be called from any thread.

use super::input::{Input, NEAR_ONE, check_x};
use crate::base::error::{Error, refuse_if};
use crate::numerics::lanes::Lanes;
use crate::numerics::laplace::{AtNodes, Piecewise};
use crate::qcd::{Partons, Values, WIDTH};

impl Input {
    /// The input at `q` GeV, from `min_x` to 1, is what `function` gives for each x of a list.
    ///
    /// It is called only here and on this thread, some fifty times if it is smooth. Polynomials
    /// then stand for it, to about 1e-12 of its largest flavour, or 1e-7 if it has kinks or noise.
    /// Its first error is passed on.
    pub fn from_batches<E: From<Error>>(
        q: f64,
        min_x: f64,
        mut function: impl FnMut(&[f64]) -> Result<Vec<Partons>, E>,
    ) -> Result<Self, E> {
        refuse_if(check_x("min_x", min_x)? == 1.0, "min_x", "this must be below 1")?;
        let mut call = |xs: &[f64]| -> Result<_, E> {
            let values = function(xs)?;
            if values.len() == xs.len() {
                return Ok(values);
            }
            let problem = format!("the function gave {} values for {} x", values.len(), xs.len());
            Err(Error::setting("input", problem).into())
        };
        let mut blank = Self::new(q, |_| Partons::default());
        blank.min_x = min_x;
        let ends = call(&NEAR_ONE)?;
        blank.check_falls([ends[0], ends[1], ends[2]])?;

        // A value that is not a number ends the sampling, and `latest` tells why.
        let mut latest = Ok(Vec::new());
        let at_nodes = |vs: &AtNodes| {
            latest = call(&vs.map(|v| (-v).exp()));
            std::array::from_fn(|node| match &latest {
                Ok(values) => Values::from(&values[node]),
                Err(_) => Lanes([f64::NAN; WIDTH]),
            })
        };
        let polynomials = Piecewise::sample(at_nodes, &[], -min_x.ln());
        let size = |partons: &Partons| partons.0.iter().map(|value| value.abs()).sum::<f64>();
        let worst = latest?.into_iter().max_by(|a, b| size(a).abs().total_cmp(&size(b).abs()));
        let polynomials =
            polynomials.map_err(|why| blank.unresolved(why, |_| worst.unwrap_or_default()))?;
        let end = ends[2];
        let mut input = Self::new(q, move |x| {
            // Past their end the polynomials are nonsense, which must not pass for a value.
            let lanes = if x < min_x { Lanes([f64::NAN; WIDTH]) } else { polynomials.at(-x.ln()) };
            if x < 1.0 { lanes.to_partons() } else { end }
        });
        input.min_x = min_x;
        Ok(input)
    }
}
