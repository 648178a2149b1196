//! The `theory` section.

use super::input::heavy_quarks;
use super::raw::{self, Number, Whole, Word};
use crate::base::error::{Error, Result, refuse_if};
use crate::base::yaml::Entries;
use crate::qcd::{Choices, HEAVY_QUARKS, Heavy, N3loVariation, Qed, Reference, Variation};

const NO_SCALE: &str = "add the value's scale, as q in GeV or q2 in GeV^2";

pub(super) fn parse(raw: raw::Theory) -> Result<Choices> {
    let intrinsic =
        raw.intrinsic.map(|names| heavy_quarks("theory.intrinsic", &names)).transpose()?;
    let heavy = |quarks: Vec<u8>| {
        [4, 5, 6]
            .map(|quark| if quarks.contains(&quark) { Heavy::Intrinsic } else { Heavy::Generated })
    };
    let alphas = raw.alphas.as_ref();
    Ok(Choices {
        kind: chosen(raw.kind),
        order: chosen(raw.order),
        solution: chosen(raw.solution),
        exact_kernels: chosen(raw.kernels).map(|kernels| kernels.0),
        n3lo_variation: raw.n3lo_variation.as_ref().map(n3lo_variation).transpose()?,
        timelike_kernel: chosen(raw.timelike_kernel),
        timelike_matching: chosen(raw.timelike_matching),
        mur2_over_muf2: raw.mur2_over_muf2.map(|ratio| ratio.0),
        qed: raw.qed.map(|switch| switch.0.map(qed).transpose()).transpose()?,
        masses: raw.masses.as_ref().map(masses).transpose()?,
        fixed_flavours: raw.fixed_flavours.map(Whole::nf),
        max_flavours: raw.max_flavours.map(Whole::nf),
        mass_scheme: chosen(raw.mass_scheme),
        thresholds: raw.thresholds.as_ref().map_or([None; 3], by_quark),
        heavy: intrinsic.map(heavy),
        reference: alphas.map_or(Ok(None), reference)?,
        running: alphas.and_then(|alphas| chosen(alphas.running)),
        coupling_order: alphas.and_then(|alphas| chosen(alphas.order)),
        coupling_max_flavours: alphas.and_then(|alphas| alphas.max_flavours).map(Whole::nf),
    })
}

fn chosen<T>(word: Option<Word<T>>) -> Option<T> {
    word.map(|word| word.0)
}

/// None if only the running is chosen, for the value of an input set.
fn reference(raw: &raw::Alphas) -> Result<Option<(Reference, Option<u8>)>> {
    let fault = |problem: &str| Err(Error::setting("theory.alphas", problem));
    let reference = match (raw.value, raw.q, raw.lambda, raw.nf) {
        (None, None, None, None) => return Ok(None),
        (Some(Number(value)), Some(Number(q)), None, _) => Reference::Value { value, q },
        (None, None, Some(Number(lambda)), Some(_)) => Reference::Lambda(lambda),
        (None, None, Some(_), None) => {
            return fault("add nf, the number of flavours that lambda is meant for");
        }
        (_, _, Some(_), _) => return fault("give lambda or a value with its scale, not both"),
        (Some(_), None, ..) => return fault(NO_SCALE),
        (None, ..) => return fault("add the value, as in {value: 0.118, q: 91.1876}"),
    };
    Ok(Some((reference, raw.nf.map(Whole::nf))))
}

fn qed(raw: raw::Qed) -> Result<Qed> {
    let qed = Qed::default().with_leptons(chosen(raw.leptons).unwrap_or_default());
    let Some(alpha) = raw.alpha else { return Ok(qed) };
    let Number(q) = alpha.q.ok_or_else(|| Error::setting("theory.qed.alpha", NO_SCALE))?;
    Ok(qed.with_alpha(alpha.value.0, q))
}

fn n3lo_variation(raw: &Entries<Word<Variation>>) -> Result<N3loVariation> {
    let mut variation = N3loVariation::default();
    for (place, (name, Word(choice))) in raw.0.iter().enumerate() {
        let key = format!("theory.n3lo_variation.{name}");
        let Some(index) = N3loVariation::NAMES.iter().position(|known| known == name) else {
            let names = N3loVariation::NAMES.join(", ");
            return Err(Error::setting(key, format!("there is no such kernel; use {names}")));
        };
        let is_repeated = raw.0[..place].iter().any(|(earlier, _)| earlier == name);
        refuse_if(is_repeated, key, "this is given twice; keep one")?;
        *variation.each_mut()[index] = *choice;
    }
    Ok(variation)
}

fn by_quark(raw: &raw::Masses) -> [Option<f64>; 3] {
    [raw.charm, raw.bottom, raw.top].map(|scale| scale.map(|scale| scale.0))
}

fn masses(raw: &raw::Masses) -> Result<Vec<f64>> {
    let all = by_quark(raw);
    let given: Vec<_> = all.into_iter().map_while(|mass| mass).collect();
    if all[given.len()..].iter().any(Option::is_some) {
        let missing = HEAVY_QUARKS[given.len()];
        let problem = format!("a heavier quark cannot become active without it; add {missing}");
        return Err(Error::setting(format!("theory.masses.{missing}"), problem));
    }
    Ok(given)
}
