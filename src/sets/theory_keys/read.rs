//! From keys to a theory.

use super::*;
use crate::base::error::{Error, Result};
use crate::base::yaml::Value;
use crate::qcd::{
    Choices, Coupling, ExactKernels, Heavy, Kind, MZ, N3loVariation, Order, Qed, Reference, Scheme,
    Theory, Word,
};
use crate::sets::metadata::finite;
use crate::sets::{Member, Metadata};

/// A column that stays below this share of the largest holds only the rounding of a rotation.
const EMPTY: f64 = 1e-10;

impl Member {
    /// The theory of the distributions; none unless the keys give all of it.
    pub(crate) fn theory(&self) -> Result<Option<Theory>> {
        self.metadata.complete(&Choices::default(), self.filled_flavours())?.theory()
    }

    /// As [`Metadata::scheme`], where the columns that are not empty stand in for `NumFlavors`.
    pub(crate) fn scheme(&self) -> Result<Option<Scheme>> {
        self.metadata.scheme_of(self.filled_flavours())
    }

    /// The number of the heaviest quark whose column is not empty, from 3 up, if that is fewer
    /// than the keys make active at the highest Q.
    pub(crate) fn filled_flavours(&self) -> Option<u8> {
        let (grid, top) = (&self.grid, self.grid.q.knots().len() - 1);
        let size = |column: usize| {
            (0..grid.x.knots().len()).map(|i| grid.row(i, top)[column].abs()).fold(0.0, f64::max)
        };
        let least = EMPTY * (0..grid.codes.len()).map(size).fold(0.0, f64::max);
        let filled = grid.codes.iter().enumerate().filter(|(column, _)| size(*column) > least);
        let quarks = filled.map(|(_, code)| code.unsigned_abs()).filter(|code| *code <= 6);
        let nf = quarks.fold(3, u32::max) as u8;
        // A quark whose threshold lies past the grid is empty in any case.
        let stated = self.metadata.scheme().ok().flatten();
        stated.is_none_or(|scheme| nf < scheme.below(grid.q.max()).nf).then_some(nf)
    }

    /// The PDG code under `Particle`, if that is one.
    pub(crate) fn particle(&self) -> Option<i32> {
        self.metadata.integer("Particle").ok()??.try_into().ok()
    }
}

/// Reads a key only if the choice is still open, so that a config can get past a bad one.
fn fill<T>(choice: &mut Option<T>, key: impl FnOnce() -> Result<Option<T>>) -> Result<()> {
    if choice.is_none() {
        *choice = key()?;
    }
    Ok(())
}

impl Metadata {
    /// `given`, with what it leaves open taken from the keys. Without `NumFlavors` the flavour
    /// number is `filled`, or else that of `Flavors`.
    pub fn complete(&self, given: &Choices, filled: Option<u8>) -> Result<Choices> {
        let mut choices = given.clone();
        self.fill_equations(&mut choices)?;
        self.fill_scheme(&mut choices, filled)?;
        fill(&mut choices.running, || self.word(RUNNING))?;
        fill(&mut choices.reference, || self.reference())?;
        self.with_own_running(choices, given.has_scheme())
    }

    /// The order under `key`.
    pub fn order(&self, key: &str) -> Result<Option<Order>> {
        self.typed(key, "0 to 3 (LO to N3LO), unless the config gives theory.order", |value| {
            Order::ALL.into_iter().find(|order| finite(value) == Some(f64::from(*order as u8)))
        })
    }

    /// The order of the distributions. nCTEQ's sets spell the key their own way, and where it is
    /// missing the coupling's order is the best guess.
    pub fn pdf_order(&self) -> Result<Option<Order>> {
        let key = ["OrderQCD", "OrderQcd", "AlphaS_OrderQCD"].into_iter().find(|key| self.has(key));
        key.map_or(Ok(None), |key| self.order(key))
    }

    /// What the set says that it holds, unless that is the usual.
    pub fn kind(&self) -> Option<Kind> {
        let says = |key: &str, words: [&str; 2]| {
            self.text(key).is_some_and(|text| words.contains(&text.to_lowercase().as_str()))
        };
        if says("SetType", ["fragfn", "timelike"]) {
            return Some(Kind::Fragmentation);
        }
        ["Polarized", "Polarised"]
            .iter()
            .any(|key| says(key, ["true", "1"]))
            .then_some(Kind::Polarised)
    }

    /// None unless the flavour number and all its masses are given.
    pub fn scheme(&self) -> Result<Option<Scheme>> {
        self.scheme_of(None)
    }

    fn scheme_of(&self, filled: Option<u8>) -> Result<Option<Scheme>> {
        let mut choices = Choices::default();
        self.fill_scheme(&mut choices, filled)?;
        choices.scheme()
    }

    fn word<T: Word>(&self, key: &str) -> Result<Option<T>> {
        self.typed(key, T::EXPECTED, |value| T::from_word(&value.to_string()))
    }

    fn is_fixed(&self, key: &str) -> Option<bool> {
        self.text(key).map(|name| name.eq_ignore_ascii_case("fixed"))
    }

    fn flavour_number(&self, key: &str) -> Result<Option<u8>> {
        Ok(self.integer(key)?.map(|nf| nf.try_into().unwrap_or(0)))
    }

    /// A choice that another order or kind has no use for is left behind.
    fn fill_equations(&self, choices: &mut Choices) -> Result<()> {
        choices.kind = choices.kind.or_else(|| self.kind());
        fill(&mut choices.order, || self.pdf_order())?;
        fill(&mut choices.solution, || self.word(SOLUTION))?;
        fill(&mut choices.mur2_over_muf2, || self.number(SCALE_RATIO))?;
        fill(&mut choices.qed, || self.qed())?;
        if choices.order >= Some(Order::Nnlo)
            && choices.kind.unwrap_or_default() == Kind::Unpolarised
        {
            fill(&mut choices.exact_kernels, || {
                Ok(self.word(KERNELS)?.map(|ExactKernels(own)| own))
            })?;
        }
        if choices.order == Some(Order::N3lo) {
            fill(&mut choices.n3lo_variation, || self.n3lo_variation())?;
        }
        Ok(())
    }

    fn n3lo_variation(&self) -> Result<Option<N3loVariation>> {
        self.typed(N3LO_VARIATION, "a list of seven of 0, 1 and 2", |value| {
            let Value::List(items) = value else { return None };
            let mut variation = N3loVariation::default();
            for (own, item) in
                variation.each_mut().into_iter().zip(<&[_; 7]>::try_from(&items[..]).ok()?)
            {
                *own = Word::from_word(&item.to_string())?;
            }
            Some(variation)
        })
    }

    fn qed(&self) -> Result<Option<Option<Qed>>> {
        if self.text(QED).is_none_or(|text| text == "off") {
            return Ok(None);
        }
        let qed = Qed::default().with_leptons(self.word(QED)?.unwrap_or_default());
        match self.numbers(ALPHA)?.unwrap_or_default()[..] {
            [] => Ok(Some(Some(qed))),
            [value, q] => Ok(Some(Some(qed.with_alpha(value, q)))),
            _ => Err(Error::file(self.path(), format!("{ALPHA} must be a value and its scale"))),
        }
    }

    /// Masses or a fixed number that are already chosen replace all of the set's, and its thresholds.
    fn fill_scheme(&self, choices: &mut Choices, filled: Option<u8>) -> Result<()> {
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
            let mut own = Choices::default();
            if self.is_fixed("FlavorScheme") == Some(true) {
                own.fixed_flavours = Some(nf);
            } else if !self.fill_masses(&mut own, nf)? {
                return Ok(());
            }
            if let Err(error) = Scheme::fixed(nf).and(own.scheme()) {
                let problem = format!("NumFlavors and the masses make no flavour scheme ({error})");
                return Err(Error::file(self.path(), problem));
            }
            (choices.masses, choices.fixed_flavours) = (own.masses, own.fixed_flavours);
            choices.thresholds =
                std::array::from_fn(|i| choices.thresholds[i].or(own.thresholds[i]));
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
    fn extend_masses(&self, choices: &mut Choices, nf: u8, limit: u8) -> Result<()> {
        let is_fixed = choices.fixed_flavours.is_some();
        let is_filled = (is_fixed || limit > nf) && self.fill_masses(choices, limit.max(nf))?;
        if is_filled && !is_fixed {
            choices.max_flavours.get_or_insert(nf);
        }
        Ok(())
    }

    /// For the lightest `count` heavy quarks.
    fn heavy(&self, count: usize) -> Result<Option<[Heavy; 3]>> {
        let mut all = [Heavy::Generated; 3];
        for (key, heavy) in [(INTRINSIC, Heavy::Intrinsic), (OWN_INPUT, Heavy::OwnInput)] {
            let codes = self.numbers(key)?.unwrap_or_default();
            let quarks = (4..).map(f64::from).zip(&mut all).take(count);
            quarks.filter(|(code, _)| codes.contains(code)).for_each(|(_, own)| *own = heavy);
        }
        Ok(Some(all).filter(|all| *all != [Heavy::Generated; 3]))
    }

    /// Adds the order and the flavours that the keys give to the coupling alone. LHAPDF goes by
    /// the table, and some programs write these keys without thought, so each counts only if it
    /// brings the coupling nearer to that.
    fn with_own_running(&self, mut choices: Choices, keeps_scheme: bool) -> Result<Choices> {
        let misfit = |choices: &Choices| {
            let plain = Choices {
                order: self.pdf_order().ok()?,
                reference: self.reference().ok()?,
                ..choices.clone()
            };
            self.misfit(&Coupling::new(&plain.theory().ok()??).ok()?)
        };
        let consider = |choices: &mut Choices, other: Choices| {
            let is_worse =
                || misfit(&other).zip(misfit(choices)).is_some_and(|(new, old)| new > old);
            if other.scheme().is_ok() && (self.is_generated() || !is_worse()) {
                *choices = other;
            }
        };
        let [of_coupling, of_partons] =
            [self.order("AlphaS_OrderQCD"), self.pdf_order()].map(|own| own.ok().flatten());
        if choices.coupling_order.is_none()
            && of_coupling.zip(of_partons).is_some_and(|(a, b)| a != b)
        {
            let other = Choices { coupling_order: of_coupling, ..choices.clone() };
            consider(&mut choices, other);
        }
        if let (false, None, Ok(Some(scheme))) =
            (keeps_scheme, choices.coupling_max_flavours, choices.scheme())
        {
            let (nf, is_fixed) = (scheme.max_nf(), self.is_fixed("AlphaS_FlavorScheme"));
            let stated = self.flavour_number("NumFlavors").ok().flatten().unwrap_or(nf);
            let limit = self.flavour_number("AlphaS_NumFlavors").ok().flatten().unwrap_or(stated);
            let differs =
                limit != stated || (choices.fixed_flavours.is_some() && is_fixed == Some(false));
            if differs && (3..=6).contains(&limit) && (is_fixed != Some(true) || limit == 3) {
                let mut other = Choices { coupling_max_flavours: Some(limit), ..choices.clone() };
                self.extend_masses(&mut other, nf, limit)?;
                consider(&mut choices, other);
            }
        }
        Ok(choices)
    }

    /// The largest relative difference between `coupling` and the set's table, on its knots but
    /// not on its thresholds.
    pub fn misfit(&self, coupling: &Coupling) -> Option<f64> {
        let table = self.alphas_table().ok()??;
        let thresholds = coupling.scheme().thresholds();
        let is_clear =
            |q: &&f64| thresholds.iter().all(|threshold| (*q / threshold - 1.0).abs() > 1e-3);
        let difference = |&q: &f64| {
            coupling.alphas(q).map_or(f64::INFINITY, |own| (own / table.at(q) - 1.0).abs())
        };
        table.axis().knots().iter().filter(is_clear).map(difference).reduce(f64::max)
    }

    /// What fixes the coupling, and the flavours that it is meant for.
    pub fn reference(&self) -> Result<Option<(Reference, Option<u8>)>> {
        let Some((reference, mut nf)) = self.stated_reference()? else { return Ok(None) };
        // A generated set states its table's value, whose thresholds move with the scale ratio.
        if let (None, true, Reference::Value { q, .. }) = (nf, self.is_generated(), reference)
            && let Ok(Some(scheme)) = self.scheme()
        {
            let ratio = self.number(SCALE_RATIO)?.unwrap_or(1.0);
            let limit =
                self.flavour_number("AlphaS_NumFlavors")?.filter(|&own| own < scheme.max_nf());
            let [scaled, usual] =
                [ratio.sqrt(), 1.0].map(|factor| scheme.for_coupling(factor, limit));
            nf = Some(scaled.above(q).nf).filter(|&nf| nf != usual.below(q).nf);
        }
        Ok(Some((reference, nf)))
    }

    /// A member's own keys come before any of its set's.
    fn stated_reference(&self) -> Result<Option<(Reference, Option<u8>)>> {
        let mz = self.number("MZ")?.unwrap_or(MZ);
        if self.own(LAMBDA).is_some() {
            let nf = self.flavour_number(REFERENCE_NF)?;
            return Ok(self.number(LAMBDA)?.map(|lambda| (Reference::Lambda(lambda), nf)));
        }
        if self.own("AlphaS_Reference").is_some()
            && let (Some(value), Some(q)) =
                (self.number("AlphaS_Reference")?, self.number("AlphaS_MassReference")?)
        {
            return Ok(Some((Reference::Value { value, q }, self.flavour_number(REFERENCE_NF)?)));
        }
        if self.own("AlphaS_MZ").is_some() {
            return Ok(self
                .number("AlphaS_MZ")?
                .map(|value| (Reference::Value { value, q: mz }, None)));
        }
        if self.own("AlphaS_Vals").is_some()
            && let Some(table) = self.alphas_table()?
        {
            let q = mz.clamp(table.axis().min(), table.axis().max());
            return Ok(Some((Reference::Value { value: table.at(q), q }, None)));
        }
        self.set.as_ref().map_or(Ok(None), |set| set.stated_reference())
    }
}
