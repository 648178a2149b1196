//! The way from the input scale, across thresholds, to scales that share a flavour number.

use num_complex::Complex64;

use super::propagator::propagate;
use super::transfer::{Step, Wiring};
use crate::error::Result;
use crate::qcd::{Coupling, Matching, Scale, Theory};

/// Evolution to a threshold, and the matching there.
struct Crossing {
    nf: u8,
    upward: bool,
    from: f64,
    to: f64,
    /// The coupling of the side with more flavours.
    matched_at: f64,
}

/// All couplings are a = alpha_s / (4 pi) at the renormalisation scale.
pub(super) struct Route {
    pub nf: u8,
    pub wiring: Wiring,
    crossings: Vec<Crossing>,
    from: f64,
    targets: Vec<f64>,
}

impl Route {
    pub fn new(coupling: &Coupling, start: Scale, nf: u8, qs: &[f64]) -> Result<Self> {
        let theory = coupling.theory();
        let mut crossings = Vec::new();
        let mut here = start;
        while here.nf != nf {
            let upward = here.nf < nf;
            let next_nf = if upward { here.nf + 1 } else { here.nf - 1 };
            let q = theory.scheme.threshold_above(here.nf.min(next_nf));
            crossings.push(Crossing {
                nf: here.nf,
                upward,
                from: coupling.driving(here)?,
                to: coupling.driving(Scale { q, nf: here.nf })?,
                matched_at: coupling.driving(Scale { q, nf: here.nf.max(next_nf) })?,
            });
            here = Scale { q, nf: next_nf };
        }
        Ok(Self {
            nf,
            wiring: Wiring::new(theory.order, start.nf, nf),
            crossings,
            from: coupling.driving(here)?,
            targets: qs
                .iter()
                .map(|&q| coupling.driving(Scale { q, nf }))
                .collect::<Result<_>>()?,
        })
    }

    /// Calls `store(target, kernel, k(s))` for every scale and kernel.
    pub fn transforms(
        &self,
        theory: &Theory,
        s: Complex64,
        mut store: impl FnMut(usize, usize, Complex64),
    ) {
        let mut crossed = self.wiring.units.clone();
        for &Crossing { nf, upward, from, to, matched_at } in &self.crossings {
            let lower_nf = if upward { nf } else { nf - 1 };
            let jump = Matching::new(theory.order, lower_nf, matched_at, s);
            for step in [
                Step::evolution(nf, &propagate(theory, nf, s, from, &[to])[0]),
                Step::threshold(lower_nf, &if upward { jump } else { jump.inverse() }),
            ] {
                crossed.iter_mut().for_each(|response| response.advance(&step));
            }
        }

        let mut arrived = crossed.clone();
        for (target, k) in
            propagate(theory, self.nf, s, self.from, &self.targets).iter().enumerate()
        {
            let step = Step::evolution(self.nf, k);
            arrived.copy_from_slice(&crossed);
            arrived.iter_mut().for_each(|response| response.advance(&step));
            for (kernel, value) in self.wiring.read(&arrived).enumerate() {
                store(target, kernel, value);
            }
        }
    }
}
