//! Which quarks are active at which scale.

use std::fmt::Display;
use std::ops::RangeInclusive;

use super::{Flavour, HEAVY_QUARKS};
use crate::base::error::{Error, Result, check_range, refuse_if};
use crate::base::setting::Setting;

/// The quarks that are lighter than charm.
const LIGHT: u8 = 3;
/// How far a matching scale may lie from its mass. Beyond, alpha_s times the logarithm is not small.
const MAX_THRESHOLD_RATIO: f64 = 10.0;

/// Refuses a scale in GeV that is not between far below Lambda and the Planck mass.
pub(crate) fn check_scale(key: impl Display, q: f64) -> Result<f64> {
    check_range(key, q, 0.01, 1e19)
}

/// Refuses a number of flavours outside 3 to 6.
pub(super) fn check_flavours(setting: Setting, nf: u8) -> Result<()> {
    let problem = format!("{nf} is out of range; give 3, 4, 5 or 6");
    refuse_if(!(3..=6).contains(&nf), setting, &problem)
}

/// Whether `q` lies off all `thresholds`. Sets round theirs, so a knot beside one may lie on
/// either side.
pub(crate) fn is_clear_of(thresholds: &[f64], q: f64) -> bool {
    thresholds.iter().all(|threshold| (q / threshold - 1.0).abs() > 1e-3)
}

/// A scale in GeV with its number of active flavours, which tells the two sides of a threshold apart.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Scale {
    pub q: f64,
    pub nf: u8,
}

/// What the masses of the heavy quarks are.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum MassScheme {
    /// Pole masses.
    #[default]
    Pole,
    /// MSbar masses at their own scale, m(m).
    MsBar,
}

/// Where a heavy quark's distribution comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Heavy {
    /// From the matching alone.
    Generated,
    /// From the input too. It does not evolve below its threshold.
    Intrinsic,
    /// It is zero below its threshold, and equals the input there.
    OwnInput,
}

/// Where one more quark becomes active.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Threshold {
    pub mass: f64,
    /// The matching scale in GeV.
    pub q: f64,
    pub mass_scheme: MassScheme,
    pub heavy: Heavy,
}

impl Threshold {
    /// L = ln(mu^2 / m^2).
    pub fn log(&self) -> f64 {
        2.0 * (self.q / self.mass).ln()
    }
}

/// A fixed or variable flavour number.
#[derive(Clone, Debug, PartialEq)]
pub struct Scheme {
    /// From charm up. Those outside `flavours` matter only to the coupling.
    thresholds: Vec<Threshold>,
    flavours: RangeInclusive<u8>,
}

impl Scheme {
    /// The same 3 to 6 flavours at every scale.
    pub fn fixed(nf: u8) -> Result<Self> {
        check_flavours(Setting::FixedFlavours, nf)?;
        Ok(Self { thresholds: Vec::new(), flavours: nf..=nf })
    }

    /// Three light flavours, and one more at each pole mass in GeV: charm, bottom, top.
    /// A quark left off the end never becomes active.
    pub fn variable(masses: &[f64]) -> Result<Self> {
        let is_too_long = masses.len() > HEAVY_QUARKS.len();
        refuse_if(is_too_long, Setting::Masses, "give at most charm, bottom and top")?;
        check_ascending(masses, "mass", Setting::Mass)?;
        let threshold = |&mass| Threshold {
            mass,
            q: mass,
            mass_scheme: MassScheme::Pole,
            heavy: Heavy::Generated,
        };
        let flavours = LIGHT..=LIGHT + masses.len() as u8;
        Ok(Self { thresholds: masses.iter().map(threshold).collect(), flavours })
    }

    /// Says what the masses are.
    pub fn with_mass_scheme(mut self, mass_scheme: MassScheme) -> Result<Self> {
        if self.thresholds.is_empty() && mass_scheme != MassScheme::Pole {
            let problem = format!("there are no masses; remove this, or give {}", Setting::Masses);
            return Err(Error::setting(Setting::MassScheme, problem));
        }
        self.thresholds.iter_mut().for_each(|threshold| threshold.mass_scheme = mass_scheme);
        Ok(self)
    }

    /// Matches at `q` GeV, and not at the mass of this heavy `quark`.
    pub fn with_threshold(mut self, quark: Flavour, q: f64) -> Result<Self> {
        let setting = Setting::Threshold(quark.heavy_name().unwrap_or(quark.name()));
        let threshold = self.threshold_of(quark, setting)?;
        let (low, high) =
            (threshold.mass / MAX_THRESHOLD_RATIO, threshold.mass * MAX_THRESHOLD_RATIO);
        threshold.q = check_range(setting, q, low, high)?;
        Ok(self)
    }

    /// Lets the input hold this heavy `quark` below its threshold, and keeps what is left of it
    /// when going down. It does not evolve there.
    pub fn with_intrinsic(self, quark: Flavour) -> Result<Self> {
        self.with_heavy(quark, Heavy::Intrinsic)
    }

    /// For fragmentation functions: this heavy `quark` is zero below its threshold, and starts
    /// there from what the input gives for it, in place of the matching.
    pub fn with_own_input(self, quark: Flavour) -> Result<Self> {
        self.with_heavy(quark, Heavy::OwnInput)
    }

    /// Keeps the distributions within these numbers of flavours. alpha_s follows them, unless
    /// [`Alphas::with_max_flavours`](crate::Alphas::with_max_flavours) says otherwise.
    pub fn with_flavours(self, flavours: RangeInclusive<u8>) -> Result<Self> {
        let (lowest, highest) = (*flavours.start(), *flavours.end());
        let setting = if lowest == highest { Setting::FixedFlavours } else { Setting::MaxFlavours };
        let known = self.known_flavours();
        if flavours.is_empty() || !known.contains(&lowest) || !known.contains(&highest) {
            let (least, most) = known.into_inner();
            let problem = format!("the masses allow {least} to {most} flavours; give one of those");
            return Err(Error::setting(setting, problem));
        }
        Ok(Self { flavours, ..self })
    }

    /// The same scheme with other masses. A threshold that lies on its mass moves along.
    pub(crate) fn with_masses(mut self, masses: &[f64]) -> Result<Self> {
        check_ascending(masses, "mass", Setting::Mass)?;
        for (threshold, &mass) in self.thresholds.iter_mut().zip(masses) {
            threshold.q = if threshold.q == threshold.mass { mass } else { threshold.q };
            threshold.mass = mass;
        }
        Ok(self)
    }

    pub(crate) fn with_heavy(mut self, quark: Flavour, heavy: Heavy) -> Result<Self> {
        self.threshold_of(quark, Setting::Intrinsic)?.heavy = heavy;
        Ok(self)
    }

    fn threshold_of(&mut self, quark: Flavour, setting: Setting) -> Result<&mut Threshold> {
        let Some(name) = quark.heavy_name() else {
            return Err(Error::setting(setting, format!("{quark} is not charm, bottom or top")));
        };
        let index = quark.pdg().unsigned_abs() as usize - usize::from(LIGHT) - 1;
        let problem = || format!("{name} has no mass; add {}", Setting::Mass(name));
        self.thresholds.get_mut(index).ok_or_else(|| Error::setting(setting, problem()))
    }

    /// Refuses what only shows once all is set.
    pub(super) fn check(&self) -> Result<()> {
        let scales: Vec<_> = self.thresholds.iter().map(|threshold| threshold.q).collect();
        check_ascending(&scales, "threshold", Setting::Threshold)?;
        let crossed = self.min_nf() + 1..=self.max_nf();
        for ((quark, name), threshold) in (LIGHT + 1..).zip(HEAVY_QUARKS).zip(&self.thresholds) {
            if threshold.heavy != Heavy::Generated && !crossed.contains(&quark) {
                let problem =
                    format!("the distributions never cross the {name} threshold; remove it");
                return Err(Error::setting(Setting::Intrinsic, problem));
            }
        }
        Ok(())
    }

    /// The masses in GeV, from charm up; none if the scheme was made [`fixed`](Self::fixed).
    pub fn masses(&self) -> Vec<f64> {
        self.thresholds.iter().map(|threshold| threshold.mass).collect()
    }

    /// What the masses are.
    pub fn mass_scheme(&self) -> MassScheme {
        self.thresholds.first().map_or(MassScheme::Pole, |threshold| threshold.mass_scheme)
    }

    /// The ascending scales in GeV at which the number of flavours changes.
    pub fn thresholds(&self) -> Vec<f64> {
        self.crossed().iter().map(|threshold| threshold.q).collect()
    }

    /// The numbers of flavours that the distributions take.
    pub fn flavours(&self) -> RangeInclusive<u8> {
        self.flavours.clone()
    }

    /// The threshold of every quark that has a mass, from charm up.
    pub(crate) fn all_thresholds(&self) -> &[Threshold] {
        &self.thresholds
    }

    fn crossed(&self) -> &[Threshold] {
        let index = |nf: u8| usize::from(nf - LIGHT);
        self.thresholds.get(index(self.min_nf())..index(self.max_nf())).unwrap_or_default()
    }

    /// The flavour numbers that the masses reach.
    fn known_flavours(&self) -> RangeInclusive<u8> {
        match self.thresholds.len() as u8 {
            0 => self.flavours(),
            heavy => LIGHT..=LIGHT + heavy,
        }
    }

    pub(crate) fn min_nf(&self) -> u8 {
        *self.flavours.start()
    }

    pub(crate) fn max_nf(&self) -> u8 {
        *self.flavours.end()
    }

    /// Whether the distributions have one number of flavours at every scale.
    pub(crate) fn is_fixed(&self) -> bool {
        self.min_nf() == self.max_nf()
    }

    /// Where quark `number`, from 1 (down) to 6 (top), comes from.
    pub(crate) fn heavy(&self, number: u8) -> Heavy {
        self.threshold_for(number).map_or(Heavy::Generated, |threshold| threshold.heavy)
    }

    /// The threshold of quark `number`, from 1 (down) to 6 (top), if it has a mass.
    pub(crate) fn threshold_for(&self, number: u8) -> Option<&Threshold> {
        self.thresholds.get(usize::from(number.checked_sub(LIGHT + 1)?))
    }

    /// The threshold between `nf` and `nf + 1` flavours.
    pub(crate) fn threshold_above(&self, nf: u8) -> &Threshold {
        &self.thresholds[usize::from(nf - LIGHT)]
    }

    /// `q`, taken to lie above a threshold that it equals.
    pub(crate) fn above(&self, q: f64) -> Scale {
        let passed = self.crossed().partition_point(|threshold| threshold.q <= q);
        Scale { q, nf: self.min_nf() + passed as u8 }
    }

    /// `q`, taken to lie below a threshold that it equals.
    pub(crate) fn below(&self, q: f64) -> Scale {
        let passed = self.crossed().partition_point(|threshold| threshold.q < q);
        Scale { q, nf: self.min_nf() + passed as u8 }
    }

    /// The scale of a boundary condition, from the `q` and optional `nf` of a `setting`.
    pub(crate) fn boundary(&self, setting: impl Display, q: f64, nf: Option<u8>) -> Result<Scale> {
        check_scale(format_args!("{setting}.q"), q)?;
        nf.map_or(Ok(self.below(q)), |nf| Ok(Scale { q, nf: self.check_nf(setting, nf)? }))
    }

    pub(super) fn check_nf(&self, setting: impl Display, nf: u8) -> Result<u8> {
        if self.flavours.contains(&nf) {
            return Ok(nf);
        }
        let allowed = Vec::from_iter(self.flavours().map(|nf| nf.to_string())).join(", ");
        let problem = format!("the theory never has {nf} flavours; give {allowed} or leave it out");
        Err(Error::setting(format!("{setting}.nf"), problem))
    }

    /// The scheme in which every quark that has a mass becomes active.
    pub(super) fn unlimited(&self) -> Self {
        Self { flavours: self.known_flavours(), ..self.clone() }
    }

    /// The scheme of a coupling that is matched at `factor` times each threshold. With a `limit`,
    /// it crosses every threshold up to that many flavours.
    pub(crate) fn for_coupling(&self, factor: f64, limit: Option<u8>) -> Self {
        let scaled = |old: &Threshold| Threshold { q: old.q * factor, ..*old };
        let (lowest, highest) = self.known_flavours().into_inner();
        Self {
            thresholds: self.thresholds.iter().map(scaled).collect(),
            flavours: limit.map_or(self.flavours(), |limit| lowest.min(limit)..=highest.min(limit)),
        }
    }
}

/// `scales` are each a `what` of a quark, from charm up.
fn check_ascending(scales: &[f64], what: &str, setting: fn(&'static str) -> Setting) -> Result<()> {
    for (i, &scale) in scales.iter().enumerate() {
        check_scale(setting(HEAVY_QUARKS[i]), scale)?;
        if i > 0 && scale <= scales[i - 1] {
            let problem = format!(
                "{scale} GeV is not above the {} {what} of {} GeV; they must ascend from charm to \
                 top",
                HEAVY_QUARKS[i - 1],
                scales[i - 1]
            );
            return Err(Error::setting(setting(HEAVY_QUARKS[i]), problem));
        }
    }
    Ok(())
}
