//! The keys that LHAPDF's `analytic` and `ode` couplings share: loops, masses and flavours.

use crate::base::error::Result;
use crate::numerics::polynomial;
use crate::sets::Metadata;
use crate::sets::header::QUARKS;

/// The masses in `lhapdf.conf`, in GeV.
const DEFAULT_MASSES: [f64; 6] = [0.005, 0.002, 0.10, 1.29, 4.19, 172.9];
pub(super) const MAX_LOOPS: usize = 5;

/// b_i as a polynomial in nf, where d alpha_s / d ln Q^2 = -sum b_i alpha_s^(i+2). They are
/// rounded as in LHAPDF, whose values would otherwise be missed by 1e-8.
const BETA: [&[f64]; MAX_LOOPS] = [
    &[0.875352187, -0.053051647],
    &[0.6459225457, -0.0802126037],
    &[0.719864327, -0.140904490, 0.00303291339],
    &[1.172686, -0.2785458, 0.01624467, 0.0000601247],
    &[1.714138, -0.5940794, 0.05607482, -0.0007380571, -0.00000587968],
];

#[derive(Clone, Debug)]
pub(super) struct Running {
    /// `AlphaS_OrderQCD`. In these two couplings LHAPDF takes it for the number of loops, so that
    /// 0 is a constant and not LO.
    pub loops: usize,
    /// From down to top, in GeV.
    pub masses: [f64; 6],
    pub thresholds: [f64; 6],
    pub flavours: Flavours,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Flavours {
    Fixed(usize),
    UpTo(usize),
}

impl Running {
    pub fn new(keys: &Metadata) -> Result<Self> {
        let loops = keys.count("AlphaS_OrderQCD")?.map_or(MAX_LOOPS, |loops| loops.min(MAX_LOOPS));
        let masses = match keys.of_all_quarks("AlphaS_M")? {
            Some(masses) => masses,
            None => keys.of_quarks("M")?,
        };
        let thresholds = match keys.of_all_quarks("AlphaS_Threshold")? {
            Some(thresholds) => thresholds,
            None => keys.of_all_quarks("Threshold")?.unwrap_or(masses),
        };
        Ok(Self { loops, masses, thresholds, flavours: keys.coupling_flavours()? })
    }

    /// The active flavours at `q2`, if only quarks `least` to `most` can raise their number.
    /// On a threshold it is the lower one.
    pub fn nf(&self, q2: f64, (least, most): (usize, usize)) -> usize {
        let is_active = |nf: &usize| self.thresholds[nf - 1].powi(2) < q2;
        match self.flavours {
            Flavours::Fixed(nf) => nf,
            Flavours::UpTo(limit) => {
                (least + 1..=most).rfind(is_active).unwrap_or(least).min(limit)
            }
        }
    }
}

pub(super) fn beta(nf: usize) -> [f64; MAX_LOOPS] {
    BETA.map(|coefficients| polynomial::value(coefficients, nf as f64))
}

impl Metadata {
    /// To LHAPDF a key without a value is there, and hides the next choice.
    fn is_given(&self, key: &str) -> bool {
        self.has(key) || self.is_left_empty(key)
    }

    pub(super) fn coupling_number(&self, key: &str) -> Result<Option<f64>> {
        self.check_not_empty(key)?;
        self.number(key)
    }

    fn count(&self, key: &str) -> Result<Option<usize>> {
        self.check_not_empty(key)?;
        let count = |found: i64| {
            usize::try_from(found).or_else(|_| self.refuse(key, format!("{key} is negative")))
        };
        self.integer(key)?.map(count).transpose()
    }

    fn of_quarks(&self, prefix: &str) -> Result<[f64; 6]> {
        let mut scales = DEFAULT_MASSES;
        for (scale, quark) in scales.iter_mut().zip(QUARKS) {
            *scale = self.coupling_number(&format!("{prefix}{quark}"))?.map_or(*scale, f64::abs);
        }
        Ok(scales)
    }

    /// LHAPDF passes over a family of keys unless all six quarks have one.
    fn of_all_quarks(&self, prefix: &str) -> Result<Option<[f64; 6]>> {
        let is_whole = QUARKS.iter().all(|quark| self.is_given(&format!("{prefix}{quark}")));
        is_whole.then(|| self.of_quarks(prefix)).transpose()
    }

    /// The coupling's own `key` if it is there, and else that of the distributions.
    fn coupling_key(&self, key: &str) -> String {
        let prefixed = format!("AlphaS_{key}");
        if self.is_given(&prefixed) { prefixed } else { key.into() }
    }

    /// The coupling's `FlavorScheme` in lower case, or LHAPDF's default.
    fn coupling_scheme(&self) -> String {
        match self.coupling_key("FlavorScheme") {
            key if self.is_left_empty(&key) => String::new(),
            key => self.text(&key).map_or("variable".into(), |scheme| scheme.to_lowercase()),
        }
    }

    /// LHAPDF throws on this for any kind of coupling, a table too.
    pub(in crate::sets) fn check_fixed_flavours(&self) -> Result<()> {
        let key = self.coupling_key("NumFlavors");
        if self.coupling_scheme() == "fixed" && matches!(self.integer(&key), Ok(Some(-1))) {
            return self.refuse(&key, "a fixed scheme needs a number of flavours");
        }
        Ok(())
    }

    fn coupling_flavours(&self) -> Result<Flavours> {
        let key = self.coupling_key("NumFlavors");
        let nf = || self.count(&key).map(|nf| nf.unwrap_or(5));
        Ok(match self.coupling_scheme().as_str() {
            "fixed" => Flavours::Fixed(nf()?),
            "variable" if matches!(self.integer(&key), Ok(Some(-1))) => Flavours::UpTo(6),
            "variable" => Flavours::UpTo(nf()?),
            _ => Flavours::UpTo(5),
        })
    }
}
