//! From keys and the alpha_s table to the coupling.

use super::*;
use crate::base::error::Result;
use crate::qcd::{Choices, Coupling, MZ, Reference, is_clear_of};
use crate::sets::Metadata;
use crate::sets::coupling::SetCoupling;

/// A coupling that is this close to a set's table needs no other flavours than its keys give.
const CLOSE: f64 = 1e-3;
/// Other flavours have to bring it closer by this factor.
const CLEAR_GAIN: f64 = 1.5;

impl Metadata {
    /// Adds the order and the flavours that the keys give to the coupling alone. LHAPDF goes by
    /// the table, and some programs write these keys without thought, so each counts only if it
    /// brings the coupling nearer to that.
    pub(super) fn with_own_running(
        &self,
        mut choices: Choices,
        keeps_scheme: bool,
    ) -> Result<Choices> {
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
            [self.order("AlphaS_OrderQCD"), self.pdf_order()].map(|order| order.ok().flatten());
        if choices.coupling_order.is_none()
            && of_coupling.zip(of_partons).is_some_and(|(a, b)| a != b)
        {
            let other = Choices { coupling_order: of_coupling, ..choices.clone() };
            consider(&mut choices, other);
        }
        if keeps_scheme || choices.coupling_max_flavours.is_some() {
            return Ok(choices);
        }
        let Ok(Some(scheme)) = choices.scheme() else { return Ok(choices) };
        let (nf, is_fixed) = (scheme.max_nf(), self.is_fixed("AlphaS_FlavorScheme"));
        let with_limit = |choices: &Choices, limit| -> Result<Choices> {
            let mut limited = Choices { coupling_max_flavours: Some(limit), ..choices.clone() };
            self.extend_masses(&mut limited, nf, limit)?;
            Ok(limited)
        };
        let stated = self.flavour_number("NumFlavors").ok().flatten().unwrap_or(nf);
        let limit = self.flavour_number("AlphaS_NumFlavors").ok().flatten().unwrap_or(stated);
        let differs =
            limit != stated || (choices.fixed_flavours.is_some() && is_fixed == Some(false));
        if differs && (3..=6).contains(&limit) && (is_fixed != Some(true) || limit == 3) {
            let other = with_limit(&choices, limit)?;
            consider(&mut choices, other);
        }

        // xFitter, for one, lets alpha_s cross the top threshold and has no key that says so.
        let is_open = choices.coupling_max_flavours.is_none() && choices.max_flavours.is_none();
        let by_keys = (is_open && !self.is_generated()).then(|| misfit(&choices)).flatten();
        if let Some(mut least) = by_keys.filter(|&misfit| misfit > CLOSE) {
            let plain = choices.clone();
            for limit in (3..=6).filter(|&limit| limit != nf) {
                let other = with_limit(&plain, limit)?;
                if let Some(better) = misfit(&other).filter(|misfit| CLEAR_GAIN * misfit < least) {
                    (choices, least) = (other, better);
                }
            }
        }
        Ok(choices)
    }

    /// The largest relative difference between `coupling` and the set's table, on its knots but
    /// not on its thresholds.
    pub fn misfit(&self, coupling: &Coupling) -> Option<f64> {
        let table = self.alphas_table().ok()??;
        let thresholds = coupling.scheme().thresholds();
        let qs = table.axis().knots().iter().filter(|&&q| is_clear_of(&thresholds, q));
        coupling.misfit(qs.map(|&q| (q, table.at(q))))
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
                self.flavour_number("AlphaS_NumFlavors")?.filter(|&nf| nf < scheme.max_nf());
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
            let value = self.number("AlphaS_MZ")?;
            return Ok(value.map(|value| (Reference::Value { value, q: mz }, None)));
        }
        if self.own("AlphaS_Vals").is_some()
            && let Some(table) = self.alphas_table()?
        {
            let q = mz.clamp(table.axis().min(), table.axis().max());
            return Ok(Some((Reference::Value { value: table.at(q), q }, None)));
        }
        let has_lambda = (3..=5).any(|nf| self.own(&format!("AlphaS_Lambda{nf}")).is_some());
        // At zero loops an `analytic` coupling is a constant, which no set was evolved with.
        if has_lambda
            && let Some(formula @ SetCoupling::Analytic(_)) = self.coupling()?
            && formula.at(mz) < formula.at(0.9 * mz)
        {
            return Ok(Some((Reference::Value { value: formula.at(mz), q: mz }, None)));
        }
        self.set.as_ref().map_or(Ok(None), |set| set.stated_reference())
    }
}
