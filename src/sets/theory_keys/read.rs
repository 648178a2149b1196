//! From keys to a theory.

use super::*;
use crate::base::error::{Error, Result};
use crate::base::yaml::Value;
use crate::qcd::{
    Choices, ExactKernels, Kind, N3loVariation, Order, Qed, Theory, TimelikeKernel, Word,
};
use crate::sets::spelling::finite;
use crate::sets::{Member, Metadata};

impl Member {
    /// The theory of the distributions; none unless the keys give all of it.
    pub(crate) fn theory(&self) -> Result<Option<Theory>> {
        self.complete(&Choices::default())?.theory()
    }

    /// `given`, with what it leaves open taken from the keys and the columns.
    pub(crate) fn complete(&self, given: &Choices) -> Result<Choices> {
        self.metadata.complete(given, self.filled_flavours())
    }

    /// The PDG code under `Particle`, if that is one.
    pub(crate) fn particle(&self) -> Option<i32> {
        self.metadata.integer("Particle").ok()??.try_into().ok()
    }
}

/// Reads a key only if the choice is still open, so that a config can get past a bad one.
pub(super) fn fill<T>(
    choice: &mut Option<T>,
    key: impl FnOnce() -> Result<Option<T>>,
) -> Result<()> {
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
        self.fill_timelike(&mut choices)?;
        fill(&mut choices.running, || self.word(RUNNING))?;
        fill(&mut choices.reference, || self.reference())?;
        self.add_masses_for_reference(&mut choices)?;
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

    pub(super) fn word<T: Word>(&self, key: &str) -> Result<Option<T>> {
        self.typed(key, &T::expected(), |value| T::from_word(&value.to_string()))
    }

    /// A choice that another order or kind has no use for is left behind.
    fn fill_equations(&self, choices: &mut Choices) -> Result<()> {
        choices.kind = choices.kind.or_else(|| self.kind());
        fill(&mut choices.order, || self.pdf_order())?;
        fill(&mut choices.solution, || self.word(SOLUTION))?;
        fill(&mut choices.mur2_over_muf2, || self.number(SCALE_RATIO))?;
        fill(&mut choices.qed, || self.qed())?;
        if choices.uses_exact_kernels() {
            fill(&mut choices.exact_kernels, || {
                Ok(self.word(KERNELS)?.map(|ExactKernels(is_exact)| is_exact))
            })?;
        }
        if choices.order == Some(Order::N3lo) {
            fill(&mut choices.n3lo_variation, || self.n3lo_variation())?;
        }
        Ok(())
    }

    /// Whether this program wrote the set before it recorded the time-like kernel and matching.
    pub fn predates_timelike_choices(&self) -> bool {
        self.is_generated()
            && self.kind().is_some_and(Kind::is_timelike)
            && !self.has(TIMELIKE_MATCHING)
    }

    fn fill_timelike(&self, choices: &mut Choices) -> Result<()> {
        if choices.uses_timelike_kernel() {
            // Only a set with three-loop kernels has that key.
            let is_of_2011 = self.predates_timelike_choices() && self.has(KERNELS);
            fill(&mut choices.timelike_kernel, || {
                Ok(self.word(TIMELIKE_KERNEL)?.or(is_of_2011.then_some(TimelikeKernel::Of2011)))
            })?;
        }
        if choices.uses_timelike_matching() {
            fill(&mut choices.timelike_matching, || self.word(TIMELIKE_MATCHING))?;
        }
        Ok(())
    }

    fn n3lo_variation(&self) -> Result<Option<N3loVariation>> {
        self.typed(N3LO_VARIATION, "a list of seven of 0, 1 and 2", |value| {
            let Value::List(items) = value else { return None };
            let mut variation = N3loVariation::default();
            let items: &[_; 7] = items[..].try_into().ok()?;
            for (kernel, item) in variation.each_mut().into_iter().zip(items) {
                *kernel = Word::from_word(&item.to_string())?;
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
}
