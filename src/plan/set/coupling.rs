//! Keeping an input set's alpha_s, and saying so where it is not kept.

use crate::base::error::{Result, in_member};
use crate::base::text::short;
use crate::base::yaml::Value;
use crate::plan::note::{Note, Topic};
use crate::qcd::{Choices, Coupling, MZ, Reference, Theory, is_clear_of};
use crate::sets::Metadata;

/// A change in alpha_s that moves the distributions by about the default tolerance.
const TOLERANCE: f64 = 1e-3;
/// Above this, alpha_s is no longer perturbative and programs differ in what they tabulate.
const MAX_COMPARED: f64 = 0.6;

/// In GeV: where a coupling without a table is compared.
const SCALES: [f64; 5] = [2.0, 3.0, 10.0, 1e3, 1e4];

/// Lets a set's value of alpha_s keep the number of flavours that it has in the set, when the
/// config changes the flavours. The coupling is then the set's wherever both have the same ones.
///
/// `original` is the theory of the `keys`, and `choices` are the config's, completed from them.
pub(super) fn keep_flavours(
    original: &Theory,
    keys: &Metadata,
    choices: &mut Choices,
) -> Result<()> {
    let Some((reference, None)) = choices.reference else { return Ok(()) };
    let Some((theory, nf)) = choices.theory()?.zip(original.reference_nf()) else { return Ok(()) };
    let misfit = |theory: &Theory| keys.misfit(&Coupling::new(theory).ok()?);
    // The config may be putting right a flavour number that the keys have wrong.
    let is_correction =
        || misfit(&theory).zip(misfit(original)).is_some_and(|(new, old)| new < old);
    if theory.reference_nf() != Some(nf) && !is_correction() {
        let mut kept = Choices { reference: Some((reference, Some(nf))), ..choices.clone() };
        if keys.add_masses_for_reference(&mut kept)? {
            *choices = kept;
        }
    }
    Ok(())
}

/// Warns that a config's value of alpha_s counts for other flavours than it would in the set.
pub(super) fn other_flavours(given: &Choices, theory: &Theory, original: &Theory) -> Option<Note> {
    let (Reference::Value { value, q }, None) = given.reference? else { return None };
    let in_set = original.reference_scheme().below(q).nf;
    let nf = theory.reference_nf().filter(|&nf| nf != in_set)?;
    let message = format!(
        "alpha_s({q} GeV) = {value} is taken for {nf} flavours, but the set has {in_set} there; \
         add `nf: {in_set}` to theory.alphas if it is meant for those, or `nf: {nf}` if not"
    );
    Some(Note::warning(message).about(Topic::Source))
}

/// One warning for the members, by index, whose coupling here is not the one that LHAPDF gives.
pub(super) fn warning(mismatches: &[(usize, String)]) -> Option<Note> {
    let ((index, mismatch), rest) = mismatches.split_first()?;
    let mut message = in_member(*index, mismatch);
    if !rest.is_empty() {
        message += &format!(", and likewise in {} more", rest.len());
    }
    let remedy =
        "`theory.infer: true` looks for the set's own running, and theory.alphas chooses the value";
    Some(Note::warning(format!("{message}; {remedy}")).about(Topic::Source))
}

/// Where the coupling of `theory` differs most from that of the member with these `keys`, if it
/// does. All scales are compared up to `shared_up_to` GeV, and else only the value at MZ.
pub(super) fn mismatch(
    keys: &Metadata,
    theory: &Theory,
    shared_up_to: Option<f64>,
) -> Option<String> {
    let (in_set, coupling) = (keys.coupling().ok()??, Coupling::new(theory).ok()?);
    let axis = in_set.table().map(|table| table.axis());
    let mz = keys.number("MZ").ok()?.unwrap_or(MZ);
    let has_other_flavours =
        theory.alphas.nf.is_some_and(|nf| nf != coupling.scheme().below(mz).nf);
    let stated = keys.own("AlphaS_MZ").and_then(Value::number);
    let at_mz =
        stated.into_iter().chain(axis.is_none_or(|axis| axis.contains(mz)).then(|| in_set.at(mz)));
    let at_mz = at_mz.filter(|_| !has_other_flavours).map(|value| (mz, value));

    let thresholds = coupling.scheme().thresholds();
    let is_compared = |q: &f64| {
        shared_up_to.is_some_and(|end| *q < end * (1.0 - 1e-3)) && is_clear_of(&thresholds, *q)
    };
    let knots = axis.map_or(&SCALES[..], |axis| axis.knots()).iter().copied().filter(is_compared);
    let tabulated = knots.map(|q| (q, in_set.at(q))).filter(|(_, value)| *value < MAX_COMPARED);
    let pairs =
        at_mz.chain(tabulated).filter_map(|(q, set)| Some((q, coupling.alphas(q).ok()?, set)));
    let difference = |&(_, ours, theirs): &(f64, f64, f64)| (ours / theirs - 1.0).abs();
    let worst = pairs.max_by(|a, b| difference(a).total_cmp(&difference(b)));
    let (q, ours, theirs) = worst.filter(|worst| difference(worst) > TOLERANCE)?;
    let q = if q == mz { q.to_string() } else { short(q) };
    let origin =
        axis.map_or(format!(", whose coupling is `{}`", keys.alphas_type()), |_| String::new());
    Some(format!(
        "alpha_s({q} GeV) is {ours:.5} in this evolution but {theirs:.5} in the set{origin}"
    ))
}
