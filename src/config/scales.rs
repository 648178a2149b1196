//! `q2`, which may stand for `q` wherever a scale is given.

use super::raw::{self, Number};
use crate::base::error::{Error, Result};
use crate::base::text::snapped;

/// Turns every `q2` into its `q`, so that the rest need know only that.
pub(super) fn take_roots(raw: &mut raw::Config) -> Result<()> {
    replace("input", &mut raw.input.q, raw.input.q2, |q2| vec![q2])?;
    if let Some(alphas) = raw.theory.as_mut().and_then(|theory| theory.alphas.as_mut()) {
        replace("theory.alphas", &mut alphas.q, alphas.q2, |q2| vec![q2])?;
    }
    if let Some(raw::Qed::On(qed)) = raw.theory.as_mut().and_then(|theory| theory.qed.as_mut())
        && let Some(alpha) = &mut qed.alpha
    {
        replace("theory.qed.alpha", &mut alpha.q, alpha.q2, |q2| vec![q2])?;
    }
    if let Some(mesh) = &mut raw.mesh {
        replace("mesh", &mut mesh.q, mesh.q2.take(), |axis| {
            axis.min
                .iter_mut()
                .chain(&mut axis.max)
                .chain(axis.knots.iter_mut().flatten())
                .collect()
        })?;
    }
    let regions = raw.validation.iter_mut().flat_map(|validation| &mut validation.tolerances);
    for (index, region) in regions.flatten().enumerate() {
        let key = format!("validation.tolerances[{index}]");
        replace(&key, &mut region.q, region.q2.take(), |range| {
            range.min.iter_mut().chain(&mut range.max).collect()
        })?;
    }
    Ok(())
}

/// Puts `q2` in the place of `q`, with the root taken of each of its `scales`.
fn replace<T>(
    section: &str,
    q: &mut Option<T>,
    q2: Option<T>,
    scales: fn(&mut T) -> Vec<&mut Number>,
) -> Result<()> {
    let Some(mut q2) = q2 else { return Ok(()) };
    let fault = |problem: &str| Err(Error::setting(format!("{section}.q2"), problem));
    if q.is_some() {
        return fault("give this or q, not both");
    }
    for Number(scale) in scales(&mut q2) {
        if *scale < 0.0 {
            return fault("Q^2 cannot be negative; give it in GeV^2");
        }
        *scale = snapped(scale.sqrt());
    }
    *q = Some(q2);
    Ok(())
}
