//! The couplings of a theory across all its thresholds. a is alpha_s / (4 pi).

mod curve;
mod decoupling;

use std::f64::consts::PI;

use super::qed::{Electromagnetic, TAU_MASS, active_leptons};
use curve::{Curve, beta};
use decoupling::decoupling;

use super::scheme::check_flavours;
use super::series::Series;
use super::{Alphas, Reference, Running, Scale, Scheme, Theory, check_scale};
use crate::base::error::{Error, Result, check_range};
use crate::base::setting::Setting;
use crate::numerics::polynomial::Coefficient;
use crate::numerics::roots::newton;

/// Past this the coupling is not perturbative, and LHAPDF's table cannot hold it.
const MAX_ALPHAS: f64 = 1.5;

/// The fields that are active on a stretch of Q, within which the equations are smooth.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Stage {
    /// The quarks of the distributions.
    pub nf: u8,
    /// The quarks that alpha_s runs with.
    pub coupling_nf: u8,
    /// Zero without QED.
    pub leptons: u8,
}

/// A checked theory with its couplings solved for every flavour number.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Coupling {
    theory: Theory,
    /// The thresholds of alpha_s, in muR.
    scheme: Scheme,
    /// By nf; none where the coupling has blown up on the way.
    curves: [Option<Curve>; 7],
    electromagnetic: Option<Electromagnetic>,
}

impl Coupling {
    pub fn new(theory: &Theory) -> Result<Self> {
        theory.check()?;
        let Theory { alphas, qed, .. } = *theory;
        if let Some(limit) = alphas.max_flavours {
            check_flavours(Setting::AlphasMaxFlavours, limit)?;
        }
        let mut coupling = Self {
            theory: theory.clone(),
            scheme: theory.scheme.for_coupling(theory.mur2_over_muf2.sqrt(), alphas.max_flavours),
            curves: Default::default(),
            electromagnetic: qed
                .map(|qed| Electromagnetic::new(qed, &theory.scheme))
                .transpose()?,
        };
        let (given, curve) = coupling.given_curve()?;
        coupling.curves[usize::from(given)] = Some(curve);
        // Always outward from the given value, which matters if the running is expanded.
        let up = (given..coupling.scheme.max_nf()).map(|nf| (nf, nf + 1));
        let down = (coupling.scheme.min_nf()..given).rev().map(|nf| (nf + 1, nf));
        for (from, to) in up.chain(down) {
            coupling.curves[usize::from(to)] = coupling.matched_curve(from, to);
        }
        Ok(coupling)
    }

    /// The flavour number for which the theory gives the coupling, and its curve there.
    fn given_curve(&self) -> Result<(u8, Curve)> {
        let Alphas { reference, nf, running, .. } = self.theory.alphas;
        let beta = |nf| beta(self.theory.coupling_order(), nf);
        match reference {
            Reference::Value { value, q } => {
                let value = check_range(Setting::AlphasValue, value, 1e-3, MAX_ALPHAS)?;
                // The flavours are those at muF = q, whatever the scale ratio.
                let unscaled = self.theory.reference_scheme();
                // A value for other flavours is matched to the theory's, if the masses lead there.
                let allowed = if nf.is_some() { unscaled.unlimited() } else { unscaled };
                let Scale { q, nf } = allowed.boundary(Setting::Alphas, q, nf)?;
                let point = (2.0 * q.ln(), value / (4.0 * PI));
                Ok((nf, Curve::through(beta(nf), running, false, point)))
            }
            Reference::Lambda(lambda) => {
                // Wide enough for any fit, and narrow enough to catch MeV.
                let lambda = check_range(Setting::AlphasLambda, lambda, 1e-3, 2.0)?;
                let nf =
                    self.scheme.unlimited().check_nf(Setting::Alphas, nf.unwrap_or_default())?;
                Ok((nf, Curve::from_lambda(beta(nf), running, 2.0 * lambda.ln())))
            }
        }
    }

    /// The curve for `to` flavours, from that for one more or one fewer.
    fn matched_curve(&self, from: u8, to: u8) -> Option<Curve> {
        let (alphas, order) = (self.theory.alphas, self.theory.coupling_order());
        let threshold = self.scheme.threshold_above(from.min(to));
        let known = self.run(Scale { q: threshold.q, nf: from })?;
        let up = decoupling(order, from.min(to), threshold);
        let matched = match alphas.running {
            _ if to > from => up.at(known),
            // The exact inverse, so that a round trip closes.
            Running::Exact => newton(known, known, |a| (up.at(a), up.slope(a))),
            Running::Expanded => up.inverse().at(known),
        };
        let point = (2.0 * threshold.q.ln(), matched);
        (matched > 0.0).then(|| {
            Curve::through(beta(order, to), alphas.running, alphas.lambda().is_some(), point)
        })
    }

    pub fn theory(&self) -> &Theory {
        &self.theory
    }

    /// Where alpha_s changes its flavour number.
    pub fn scheme(&self) -> &Scheme {
        &self.scheme
    }

    /// alpha_s at the renormalisation scale `q`; on a threshold, the value above it.
    pub fn alphas(&self, q: f64) -> Result<f64> {
        self.alphas_at(self.scheme.above(check_scale("q", q)?))
    }

    /// The largest relative difference from `tabulated` pairs of Q and alpha_s; none without any.
    pub fn misfit(&self, tabulated: impl IntoIterator<Item = (f64, f64)>) -> Option<f64> {
        let difference = |(q, value): (f64, f64)| {
            self.alphas(q).map_or(f64::INFINITY, |solved| (solved / value - 1.0).abs())
        };
        tabulated.into_iter().map(difference).reduce(f64::max)
    }

    pub fn alphas_at(&self, mur: Scale) -> Result<f64> {
        Ok(4.0 * PI * self.a(mur)?)
    }

    /// alpha_s / (4 pi) at the muR that goes with a factorisation scale.
    pub fn a_at_mur(&self, muf: Scale) -> Result<f64> {
        self.a_at_mur_in(self.stage(muf), muf.q)
    }

    /// [`a_at_mur`](Self::a_at_mur) in a stage, which may be continued past its ends.
    pub fn a_at_mur_in(&self, stage: Stage, muf: f64) -> Result<f64> {
        self.a(Scale { q: muf * self.theory.mur2_over_muf2.sqrt(), nf: stage.coupling_nf })
    }

    /// [`a_at_mur_in`](Self::a_at_mur_in) at t = ln(muF^2 / GeV^2), and nearer to the Landau pole.
    pub fn a_at_mur_unchecked(&self, stage: Stage, t: f64) -> Option<f64> {
        self.curve(stage.coupling_nf)?.at(t + self.theory.mur2_over_muf2.ln())
    }

    /// alpha / (4 pi) at t = ln(mu^2 / GeV^2); zero without QED.
    pub fn electromagnetic(&self, stage: Stage, t: f64) -> f64 {
        let inverse =
            |alpha: &Electromagnetic| 4.0 * PI * alpha.inverse(stage.nf, stage.leptons, t);
        self.electromagnetic.as_ref().map_or(0.0, |alpha| inverse(alpha).recip())
    }

    /// The coefficients in da / dln(mu^2) = -a^2 (beta_0 + beta_1 a + ...).
    pub fn beta(&self, stage: Stage) -> Vec<f64> {
        beta(self.theory.coupling_order(), stage.coupling_nf)
    }

    /// Whether a obeys its renormalisation group equation to all orders.
    pub fn runs_exactly(&self) -> bool {
        self.curves.iter().flatten().all(Curve::is_exact)
    }

    /// Turns the coefficients of a, a^2, ... at muF into those of a at muR.
    pub(super) fn at_mur<T: Coefficient>(&self, stage: Stage, coefficients: Vec<T>) -> Vec<T> {
        match -self.theory.mur2_over_muf2.ln() {
            distance if distance == 0.0 || coefficients.len() < 2 => coefficients,
            distance => Series::running(&self.beta(stage), distance, coefficients.len())
                .substitute(&coefficients),
        }
    }

    /// The stage of a factorisation scale; on one of the [`kinks`](Self::kinks), that above it.
    pub fn stage(&self, muf: Scale) -> Stage {
        let passed =
            self.lone_thresholds(muf.nf).filter(|&(_, q)| q <= muf.q).map(|(nf, _)| nf + 1);
        let lowest =
            if muf.nf == self.theory.scheme.min_nf() { self.scheme.min_nf() } else { muf.nf };
        Stage {
            nf: muf.nf,
            coupling_nf: passed.max().unwrap_or(lowest).min(self.scheme.max_nf()),
            leptons: self.theory.qed.map_or(0, |_| active_leptons(muf.q)),
        }
    }

    /// The ascending muF at which the stage changes while the distributions keep `nf` flavours.
    pub fn kinks(&self, nf: u8) -> Vec<f64> {
        let mut kinks: Vec<_> = self.lone_thresholds(nf).map(|(_, q)| q).collect();
        kinks.extend(self.theory.qed.map(|_| TAU_MASS));
        kinks.sort_by(f64::total_cmp);
        kinks
    }

    /// The thresholds that alpha_s crosses without the distributions, which keep `nf` flavours:
    /// the flavours below each, and its muF.
    fn lone_thresholds(&self, nf: u8) -> impl Iterator<Item = (u8, f64)> {
        let scheme = &self.theory.scheme;
        (self.scheme.min_nf()..self.scheme.max_nf())
            .filter(move |&below| nf == if below < nf { scheme.min_nf() } else { scheme.max_nf() })
            .map(|below| (below, scheme.threshold_above(below).q))
    }

    fn curve(&self, nf: u8) -> Option<&Curve> {
        self.curves[usize::from(nf)].as_ref()
    }

    /// alpha_s / (4 pi) at a renormalisation scale.
    pub fn a(&self, mur: Scale) -> Result<f64> {
        self.run(mur).ok_or_else(|| {
            let problem = format!(
                "alpha_s is needed at {} GeV, which is under the Landau pole or so near it that \
                 alpha_s exceeds {MAX_ALPHAS}; raise the scale or lower {}",
                mur.q,
                Setting::Alphas
            );
            Error::setting("q", problem)
        })
    }

    fn run(&self, mur: Scale) -> Option<f64> {
        self.curve(mur.nf)?.at(2.0 * mur.q.ln()).filter(|&a| a <= MAX_ALPHAS / (4.0 * PI))
    }
}

#[cfg(test)]
mod tests;
