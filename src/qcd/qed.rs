//! The electromagnetic coupling at one loop, and the choices of a QED evolution.

use std::f64::consts::PI;

use super::{CA, Charge, Scheme, check_scale};
use crate::base::error::{Error, Result, check_range};
use crate::base::setting::Setting;

/// 1/alpha at Q = 0, and the masses in GeV of the electron, muon and tau (PDG 2024).
const THOMSON: f64 = 137.035_999_178;
const LEPTON_MASSES: [f64; 3] = [0.510_998_95e-3, 0.105_658_375_5, TAU_MASS];
pub(super) const TAU_MASS: f64 = 1.776_93;
/// The mass that HOPPET gives to u, d and s, so that one loop mimics their vacuum polarisation.
const LIGHT_QUARK_MASS: f64 = 0.1055;
/// Above this, the Landau pole of alpha comes within reach of the highest scales.
const MAX_ALPHA: f64 = 0.0085;

/// What leptons do to the photon. They always make alpha run.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Leptons {
    /// They are partons that start from zero, as in HOPPET. They radiate photons, but are not
    /// part of the result.
    #[default]
    Partons,
    /// Photons split into them, and are lost.
    Loops,
    /// Nothing, as in EKO, so that quarks, gluon and photon keep all the momentum.
    Absent,
}

/// The choices of a QED evolution. The default has HOPPET's conventions.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Qed {
    alpha: Option<(f64, f64)>,
    leptons: Leptons,
}

impl Qed {
    /// alpha is `value` at `q` GeV. Without this it runs up from 1/137.036.
    #[must_use]
    pub fn with_alpha(self, value: f64, q: f64) -> Self {
        Self { alpha: Some((value, q)), ..self }
    }

    /// Treats leptons in this way.
    #[must_use]
    pub fn with_leptons(self, leptons: Leptons) -> Self {
        Self { leptons, ..self }
    }

    /// The value of alpha and its scale in GeV, if they were given.
    pub fn alpha(&self) -> Option<(f64, f64)> {
        self.alpha
    }

    /// How leptons are treated.
    pub fn leptons(&self) -> Leptons {
        self.leptons
    }
}

/// 1/alpha = constant - 1/(3 pi) times the sum over active fermions of N e^2 ln(mu^2 / m^2).
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Electromagnetic {
    constant: f64,
    /// ln(m^2) of quarks 1 to 6.
    quarks: [f64; 6],
}

impl Electromagnetic {
    pub fn new(qed: Qed, scheme: &Scheme) -> Result<Self> {
        // The mass of a quark that is always active only changes the constant.
        let masses = scheme.masses();
        let mass = |quark: usize| quark.checked_sub(3).and_then(|heavy| masses.get(heavy));
        let quarks =
            std::array::from_fn(|quark| 2.0 * mass(quark).unwrap_or(&LIGHT_QUARK_MASS).ln());
        let from_zero = Self { constant: THOMSON, quarks };
        let Some((value, q)) = qed.alpha else {
            if usize::from(scheme.max_nf()) <= 3 + masses.len() {
                return Ok(from_zero);
            }
            let problem = "without the masses of the heavy quarks, alpha cannot run up from Q = 0; \
                           give it here, as in {value: 0.00782, q: 91.1876}";
            return Err(Error::setting(Setting::Alpha, problem));
        };
        let value = check_range(format_args!("{}.value", Setting::Alpha), value, 1e-9, MAX_ALPHA)?;
        let q = check_scale(format_args!("{}.q", Setting::Alpha), q)?;
        let reached = from_zero.inverse(scheme.above(q).nf, active_leptons(q), 2.0 * q.ln());
        Ok(Self { constant: THOMSON + 1.0 / value - reached, quarks })
    }

    /// 1/alpha at t = ln(mu^2 / GeV^2).
    pub fn inverse(&self, nf: u8, leptons: u8, t: f64) -> f64 {
        let quarks = (1..=nf).zip(self.quarks);
        let quarks = quarks.map(|(quark, log)| CA * Charge::of(quark).squared() * (t - log));
        let leptons = LEPTON_MASSES[..usize::from(leptons)].iter().map(|mass| t - 2.0 * mass.ln());
        self.constant - quarks.chain(leptons).sum::<f64>() / (3.0 * PI)
    }
}

/// The electron and the muon are lighter than any scale at which QCD is perturbative.
pub(super) fn active_leptons(q: f64) -> u8 {
    2 + u8::from(q >= TAU_MASS)
}
