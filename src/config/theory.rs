//! The `theory` section.

use super::input::heavy_quarks;
use super::raw::{self, Number, Whole, Word};
use crate::base::error::{Error, Result};
use crate::base::yaml::Entries;
use crate::qcd::{Choices, HEAVY_QUARKS, Heavy, N3loVariation, Qed, Reference, Variation};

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
        n3lo_variation: raw
            .n3lo_variation
            .map(|raw| n3lo_variation("theory.n3lo_variation", &raw))
            .transpose()?,
        timelike_kernel: chosen(raw.timelike_kernel),
        timelike_matching: chosen(raw.timelike_matching),
        mur2_over_muf2: raw.mur2_over_muf2.map(|ratio| ratio.0),
        qed: raw.qed.map(qed).transpose()?,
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
        (Some(_), None, ..) => return fault("add the value's scale, as q in GeV or q2 in GeV^2"),
        (None, ..) => return fault("add the value, as in {value: 0.118, q: 91.1876}"),
    };
    Ok(Some((reference, raw.nf.map(Whole::nf))))
}

fn qed(raw: raw::Qed) -> Result<Option<Qed>> {
    let options = match raw {
        raw::Qed::Switch(flag) => return Ok(flag.0.then(Qed::default)),
        raw::Qed::On(options) => options,
    };
    let qed = Qed::default().with_leptons(chosen(options.leptons).unwrap_or_default());
    let Some(alpha) = options.alpha else { return Ok(Some(qed)) };
    let no_scale =
        || Error::setting("theory.qed.alpha", "add the value's scale, as q in GeV or q2 in GeV^2");
    Ok(Some(qed.with_alpha(alpha.value.0, alpha.q.ok_or_else(no_scale)?.0)))
}

pub(super) fn n3lo_variation(key: &str, raw: &Entries<Word<Variation>>) -> Result<N3loVariation> {
    let mut variation = N3loVariation::default();
    for (place, (name, Word(choice))) in raw.0.iter().enumerate() {
        let fault = |problem: String| Err(Error::setting(format!("{key}.{name}"), problem));
        let Some(index) = N3loVariation::NAMES.iter().position(|known| known == name) else {
            return fault(format!(
                "there is no such kernel; use {}",
                N3loVariation::NAMES.join(", ")
            ));
        };
        if raw.0[..place].iter().any(|(earlier, _)| earlier == name) {
            return fault("this is given twice; keep one".into());
        }
        *variation.each_mut()[index] = *choice;
    }
    Ok(variation)
}

pub(super) fn by_quark(raw: &raw::Masses) -> [Option<f64>; 3] {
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
