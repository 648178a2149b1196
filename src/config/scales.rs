//! `q2`, which may stand for `q` wherever a scale is given.

use super::raw::{self, Number};
use crate::base::error::{Result, refuse_if};
use crate::base::text::snapped;

/// Turns every `q2` into its `q`, so that the rest need know only that.
pub(super) fn take_roots(raw: &mut raw::Config) -> Result<()> {
    replace("input", &mut raw.input.q, raw.input.q2, |q2| vec![q2])?;
    if let Some(alphas) = raw.theory.as_mut().and_then(|theory| theory.alphas.as_mut()) {
        replace("theory.alphas", &mut alphas.q, alphas.q2, |q2| vec![q2])?;
    }
    let qed = raw.theory.as_mut().and_then(|theory| theory.qed.as_mut()?.0.as_mut());
    if let Some(alpha) = qed.and_then(|qed| qed.alpha.as_mut()) {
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
    let key = &format!("{section}.q2");
    refuse_if(q.is_some(), key, "give this or q, not both")?;
    for Number(scale) in scales(&mut q2) {
        refuse_if(*scale < 0.0, key, "Q^2 cannot be negative; give it in GeV^2")?;
        *scale = snapped(scale.sqrt());
    }
    *q = Some(q2);
    Ok(())
}
