//! Couplings and masses that are far from nature's, as when Q is typed for Q^2 or MeV for GeV.

use std::ops::RangeInclusive;

use crate::base::error::Result;
use crate::base::text::short;
use crate::plan::job::Plan;
use crate::plan::note::Note;
use crate::qcd::{Coupling, HEAVY_QUARKS, MZ, Theory};

/// alpha_s(MZ) for five flavours. Published series reach down to 0.106, and LO fits up to 0.14.
const USUAL_ALPHAS: RangeInclusive<f64> = 0.1..=0.15;
/// About how much lower alpha_s(MZ) is for each flavour fewer, if it is the same near 1 GeV.
const ALPHAS_PER_FLAVOUR: f64 = 0.007;
/// In GeV, for charm, bottom and top: wider than any published series of masses, in any scheme.
const USUAL_MASSES: [RangeInclusive<f64>; 3] = [0.9..=2.5, 3.0..=6.5, 100.0..=250.0];

/// alpha_s(MZ) unless the config states it, and the warnings for the first member that has any.
pub(super) fn notes(plan: &Plan) -> Result<Vec<Note>> {
    let central = plan.members.central().coupling();
    let is_stated = central.theory().alphas.value().is_some_and(|(value, q)| {
        q == MZ && central.alphas(MZ).is_ok_and(|found| (found / value - 1.0).abs() < 1e-6)
    });
    let mut notes = Vec::from_iter(at_mz(central).filter(|_| !is_stated).map(Note::info));
    for (member, theory) in plan.members.theories() {
        let mut warnings = unusual_masses(theory, plan.mesh.q.max);
        warnings.extend(unusual_coupling(&Coupling::new(theory)?));
        if !warnings.is_empty() {
            notes.extend(warnings.into_iter().map(|text| Note::warning(text).in_member(member)));
            break;
        }
    }
    Ok(notes)
}

fn at_mz(coupling: &Coupling) -> Option<String> {
    let (value, nf) = (coupling.alphas(MZ).ok()?, coupling.scheme().above(MZ).nf);
    Some(format!("alpha_s(MZ) is {value:.4}, with {nf} flavours"))
}

fn unusual_coupling(coupling: &Coupling) -> Option<String> {
    let missing_flavours = 5.0 - f64::from(coupling.scheme().above(MZ).nf);
    let for_five = coupling.alphas(MZ).ok()? + ALPHAS_PER_FLAVOUR * missing_flavours;
    let finding = at_mz(coupling).filter(|_| !USUAL_ALPHAS.contains(&for_five))?;
    Some(format!(
        "{finding}, far from the measured 0.118; check the value in theory.alphas and its scale, \
         which is `q` in GeV or `q2` in GeV^2"
    ))
}

fn unusual_masses(theory: &Theory, max_q: f64) -> Vec<String> {
    let quarks = theory.scheme.masses().into_iter().zip(HEAVY_QUARKS).zip(USUAL_MASSES);
    let warning = |((mass, quark), usual): ((f64, &str), RangeInclusive<f64>)| {
        let is_in_mev = usual.contains(&(mass / 1e3));
        // A mass past the mesh is the customary way to leave a quark out.
        let is_unusual = is_in_mev || (mass < max_q && !usual.contains(&mass));
        is_unusual.then(|| {
            let hint = if is_in_mev { "; masses are in GeV, not MeV" } else { "" };
            let [mass, low, high] = [mass, *usual.start(), *usual.end()].map(short);
            format!("the {quark} mass is {mass} GeV, outside the usual {low} to {high} GeV{hint}")
        })
    };
    quarks.filter_map(warning).collect()
}
