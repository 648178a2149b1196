//! From keys and columns to the flavour scheme.

use super::read::fill;
use super::*;
use crate::base::error::{Error, Result};
use crate::qcd::{Choices, Flavour, Heavy, Scheme};
use crate::sets::{HEAVY_MASS_KEYS, Member, Metadata};

/// A column that stays below this share of the largest holds only the rounding of a rotation.
const EMPTY: f64 = 1e-10;

fn is_gluon(code: &i32) -> bool {
    Flavour::from_pdg(*code) == Some(Flavour::Gluon)
}

impl Member {
    /// As [`Metadata::scheme`], where the columns that are not empty stand in for `NumFlavors`.
    pub(crate) fn scheme(&self) -> Result<Option<Scheme>> {
        self.metadata.scheme_of(self.filled_flavours())
    }

    /// The number of the heaviest quark whose column is not empty, from 3 up, if that is fewer
    /// than the keys make active at the highest Q. Without a gluon, even an active quark is empty.
    pub(crate) fn filled_flavours(&self) -> Option<u8> {
        let filled = Some(self.filled_codes()).filter(|codes| codes.iter().any(is_gluon))?;
        let quarks = filled.iter().map(|code| code.unsigned_abs()).filter(|code| *code <= 6);
        let nf = quarks.fold(3, u32::max) as u8;
        // A quark whose threshold lies past the grid is empty in any case.
        let stated = self.metadata.scheme().ok().flatten();
        stated.is_none_or(|scheme| nf < scheme.below(self.grid.q.max()).nf).then_some(nf)
    }

    /// Whether the gluon has a column that is not empty.
    pub(crate) fn has_gluon(&self) -> bool {
        self.filled_codes().iter().any(is_gluon)
    }

    /// The codes of the columns that are not empty at the highest Q.
    fn filled_codes(&self) -> Vec<i32> {
        let (grid, top) = (&self.grid, self.grid.q.knots().len() - 1);
        let size = |column: usize| {
            (0..grid.x.knots().len()).map(|i| grid.row(i, top)[column].abs()).fold(0.0, f64::max)
        };
        let least = EMPTY * (0..grid.codes.len()).map(size).fold(0.0, f64::max);
        let filled = grid.codes.iter().enumerate().filter(|(column, _)| size(*column) > least);
        filled.map(|(_, &code)| code).collect()
    }
}

impl Metadata {
    /// None unless the flavour number and all its masses are given.
    pub fn scheme(&self) -> Result<Option<Scheme>> {
        self.scheme_of(None)
    }

    fn scheme_of(&self, filled: Option<u8>) -> Result<Option<Scheme>> {
        let mut choices = Choices::default();
        self.fill_scheme(&mut choices, filled)?;
        choices.scheme()
    }

    pub(super) fn is_fixed(&self, key: &str) -> Option<bool> {
        self.text(key).map(|name| name.eq_ignore_ascii_case("fixed"))
    }

    pub(super) fn flavour_number(&self, key: &str) -> Result<Option<u8>> {
        Ok(self.integer(key)?.map(|nf| nf.try_into().unwrap_or(0)))
    }

    /// Masses or a fixed number that are already chosen replace all of the set's, and its thresholds.
    pub(super) fn fill_scheme(&self, choices: &mut Choices, filled: Option<u8>) -> Result<()> {
        if !choices.has_scheme() {
            let listed = self.numbers("Flavors")?.and_then(|codes| {
                codes
                    .iter()
                    .map(|code| code.abs() as u8)
                    .filter(|code| (3..=6).contains(code))
                    .max()
            });
            let Some(nf) = self.flavour_number("NumFlavors")?.or(filled).or(listed) else {
                return Ok(());
            };
            let mut stated = Choices::default();
            if self.is_fixed("FlavorScheme") == Some(true) {
                stated.fixed_flavours = Some(nf);
            } else if !self.fill_masses(&mut stated, nf)? {
                return Ok(());
            }
            if let Err(error) = Scheme::fixed(nf).and(stated.scheme()) {
                let problem = format!("NumFlavors and the masses make no flavour scheme ({error})");
                return Err(Error::file(self.path(), problem));
            }
            (choices.masses, choices.fixed_flavours) = (stated.masses, stated.fixed_flavours);
            choices.thresholds =
                std::array::from_fn(|i| choices.thresholds[i].or(stated.thresholds[i]));
            // A coupling that is to cross more thresholds needs their masses.
            if let Some(limit) = choices.coupling_max_flavours {
                self.extend_masses(choices, nf, limit)?;
            }
        }
        let heavy = choices.masses.as_ref().map_or(0, Vec::len);
        if heavy > 0 {
            fill(&mut choices.mass_scheme, || self.word(MASS_SCHEME))?;
        }
        fill(&mut choices.heavy, || self.heavy(heavy))
    }

    /// Sets the masses and thresholds of `nf` flavours; false if one is missing.
    fn fill_masses(&self, choices: &mut Choices, nf: u8) -> Result<bool> {
        let mut masses = Vec::new();
        for (i, key) in HEAVY_MASS_KEYS.into_iter().enumerate().take(nf.saturating_sub(3).into()) {
            let threshold = self.number(HEAVY_THRESHOLD_KEYS[i])?;
            let Some(mass) = self.number(key)?.or(threshold) else { return Ok(false) };
            // A threshold out of all reach only says that the quark never becomes active.
            let mass = threshold.filter(|&q| q >= 0.1 * NEVER_ACTIVE).unwrap_or(mass);
            choices.thresholds[i] = choices.thresholds[i].or(threshold.filter(|&q| q != mass));
            masses.push(mass);
        }
        choices.masses = Some(masses);
        Ok(true)
    }

    /// Adds what masses there are for a coupling with `limit` flavours, beside distributions with `nf`.
    pub(super) fn extend_masses(&self, choices: &mut Choices, nf: u8, limit: u8) -> Result<()> {
        let is_fixed = choices.fixed_flavours.is_some();
        let is_filled = (is_fixed || limit > nf) && self.fill_masses(choices, limit.max(nf))?;
        if is_filled && !is_fixed {
            choices.max_flavours.get_or_insert(nf);
        }
        Ok(())
    }

    /// Adds the set's masses that alpha_s needs on its way from the flavours that its value is
    /// meant for to those of the distributions. False if the set lacks one.
    pub fn add_masses_for_reference(&self, choices: &mut Choices) -> Result<bool> {
        let Some((_, Some(nf @ 3..=6))) = choices.reference else { return Ok(true) };
        let known = choices.masses.as_ref().map_or(0, Vec::len);
        let needed = nf.max(choices.fixed_flavours.unwrap_or(nf)).min(6);
        if !choices.has_scheme() || choices.fixed_flavours == Some(nf) || known + 3 >= needed.into()
        {
            return Ok(true);
        }
        let mut stated = Choices::default();
        let masses = self.fill_masses(&mut stated, needed)?.then_some(stated.masses).flatten();
        let is_real =
            |masses: &Vec<f64>| masses.iter().all(|mass| (0.1..0.1 * NEVER_ACTIVE).contains(mass));
        let Some(masses) = masses.filter(is_real) else { return Ok(false) };
        if choices.fixed_flavours.is_none() {
            choices.max_flavours.get_or_insert(3 + known as u8);
        }
        choices.masses.get_or_insert_default().extend(&masses[known..]);
        for heavy in known..masses.len() {
            choices.thresholds[heavy] = choices.thresholds[heavy].or(stated.thresholds[heavy]);
        }
        Ok(true)
    }

    /// For the lightest `count` heavy quarks.
    fn heavy(&self, count: usize) -> Result<Option<[Heavy; 3]>> {
        let mut all = [Heavy::Generated; 3];
        for (key, heavy) in [(INTRINSIC, Heavy::Intrinsic), (OWN_INPUT, Heavy::OwnInput)] {
            let codes = self.numbers(key)?.unwrap_or_default();
            let quarks = (4..).map(f64::from).zip(&mut all).take(count);
            quarks.filter(|(code, _)| codes.contains(code)).for_each(|(_, origin)| *origin = heavy);
        }
        Ok(Some(all).filter(|all| *all != [Heavy::Generated; 3]))
    }
}
