//! Which quarks are active at which scale.

use std::ops::RangeInclusive;

use crate::base::error::{Error, Result, check_range};

pub(crate) const HEAVY_QUARKS: [&str; 3] = ["charm", "bottom", "top"];

/// Refuses a scale in GeV that is not between far below Lambda and the Planck mass.
pub(crate) fn check_scale(key: &str, q: f64) -> Result<f64> {
    check_range(key, q, 0.01, 1e19)
}

/// A scale in GeV with its number of active flavours, which tells the two sides of a threshold apart.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Scale {
    pub q: f64,
    pub nf: u8,
}

/// A fixed or variable flavour number.
#[derive(Clone, Debug, PartialEq)]
pub struct Scheme {
    lowest_nf: u8,
    masses: Vec<f64>,
}

impl Scheme {
    /// The same 3 to 6 flavours at every scale.
    pub fn fixed(nf: u8) -> Result<Self> {
        if !(3..=6).contains(&nf) {
            let problem = format!("{nf} is out of range; give 3, 4, 5 or 6");
            return Err(Error::setting("theory.fixed_flavours", problem));
        }
        Ok(Self { lowest_nf: nf, masses: Vec::new() })
    }

    /// Three light flavours, and one more at each pole mass in GeV: charm, bottom, top.
    /// A quark left off the end never becomes active.
    pub fn variable(masses: &[f64]) -> Result<Self> {
        if masses.len() > HEAVY_QUARKS.len() {
            return Err(Error::setting("theory.masses", "give at most charm, bottom and top"));
        }
        for (i, &mass) in masses.iter().enumerate() {
            let key = format!("theory.masses.{}", HEAVY_QUARKS[i]);
            check_scale(&key, mass)?;
            if i > 0 && mass <= masses[i - 1] {
                let (lighter, lighter_mass) = (HEAVY_QUARKS[i - 1], masses[i - 1]);
                let problem = format!(
                    "{mass} GeV is not above the {lighter} mass of {lighter_mass} GeV; \
                     masses must ascend from charm to top"
                );
                return Err(Error::setting(key, problem));
            }
        }
        Ok(Self { lowest_nf: 3, masses: masses.to_vec() })
    }

    /// The thresholds, from charm up; none at fixed flavour number.
    pub(crate) fn masses(&self) -> &[f64] {
        &self.masses
    }

    pub(crate) fn nf_range(&self) -> RangeInclusive<u8> {
        self.lowest_nf..=self.max_nf()
    }

    pub(crate) fn max_nf(&self) -> u8 {
        self.lowest_nf + self.masses.len() as u8
    }

    /// The mass between `nf` and `nf + 1` flavours.
    pub(crate) fn threshold_above(&self, nf: u8) -> f64 {
        self.masses[usize::from(nf - self.lowest_nf)]
    }

    /// `q`, taken to lie above a threshold that it equals.
    pub(crate) fn above(&self, q: f64) -> Scale {
        Scale { q, nf: self.lowest_nf + self.masses.partition_point(|&mass| mass <= q) as u8 }
    }

    /// `q`, taken to lie below a threshold that it equals.
    pub(crate) fn below(&self, q: f64) -> Scale {
        Scale { q, nf: self.lowest_nf + self.masses.partition_point(|&mass| mass < q) as u8 }
    }

    /// The scale of a boundary condition, from the `q` and optional `nf` under `key`.
    pub(crate) fn boundary(&self, key: &str, q: f64, nf: Option<u8>) -> Result<Scale> {
        check_scale(&format!("{key}.q"), q)?;
        match nf {
            None => Ok(self.below(q)),
            Some(nf) if self.nf_range().contains(&nf) => Ok(Scale { q, nf }),
            Some(nf) => {
                let allowed: Vec<_> = self.nf_range().map(|nf| nf.to_string()).collect();
                let problem = format!(
                    "the theory never has {nf} flavours; give {} or leave it out",
                    allowed.join(", ")
                );
                Err(Error::setting(format!("{key}.nf"), problem))
            }
        }
    }

    /// The scheme with every threshold multiplied by `factor`.
    pub(crate) fn scaled(&self, factor: f64) -> Self {
        Self { masses: self.masses.iter().map(|mass| mass * factor).collect(), ..*self }
    }
}
