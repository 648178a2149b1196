//! The momentum and valence sum rules of unpolarised distributions, at several scales.
//!
//! A set is held to the integrals of its input where those are known, a known hadron from
//! elsewhere to that hadron's, and anything else to its own integrals at the lowest scale.

use std::f64::consts::PI;

use super::conservation::SumRules;
use super::first_moments;
use crate::analysis::{Integral, Integrals, photon_momentum, spread};
use crate::base::error::Result;
use crate::base::text::short;
use crate::evolution::Evolution;
use crate::input::{Hadron, SumRule};
use crate::mesh::DEFAULT_TOLERANCE;
use crate::qcd::{Leptons, Theory};
use crate::sets::{Core, Loaded, Member, Metadata, keys};

/// Published fits meet their sum rules to about this.
const FOREIGN_TOLERANCE: f64 = 1e-2;
/// Fits of other hadrons impose them loosely: the momentum in lead is off by up to 2.2e-2.
const LOOSE_TOLERANCE: f64 = 5e-2;
/// Single replicas are jagged, and those of NNPDF3.0 miss a valence number by up to 9e-2.
const REPLICA_TOLERANCE: f64 = 0.2;
const SCALES: usize = 8;

pub(super) fn check(
    index: usize,
    loaded: &Loaded,
    evolution: Option<&Evolution>,
    tolerance: Option<f64>,
) -> Result<SumRules> {
    let (member, metadata) = (&loaded.member, &loaded.member.metadata);
    let is_foreign = evolution.is_none() && !metadata.is_generated();
    let tolerance = match tolerance.or(metadata.number(keys::TOLERANCE)?) {
        Some(tolerance) if !is_foreign => tolerance.max(1e-5),
        _ if is_foreign => FOREIGN_TOLERANCE,
        _ => DEFAULT_TOLERANCE,
    };
    let qs = scales(loaded, evolution, if index == 0 { 3 * SCALES } else { SCALES })?;
    let theory = evolution.map(Evolution::theory).cloned().or_else(|| member.theory().ok()?);
    let kind = theory.as_ref().map(Theory::kind).or(metadata.kind()).unwrap_or_default();
    if !kind.is_density() {
        return first_moments::check(index, loaded, (kind, theory.as_ref()), &qs, tolerance);
    }
    let of_input = evolution.map(|evolution| SumRule::of_input(evolution.input()));
    let to_leptons = lost_to_leptons(member, theory.as_ref(), &qs);
    let integrate = |&q: &f64| match member.least.is_finite() {
        // The rules hold for the values as they were before `ForcePositive`.
        true => Integrals::of(member, q),
        false => Integrals::as_read(member, |x, columns| loaded.columns(x, q, columns)),
    };
    let integrals: Vec<_> = qs.iter().filter_map(integrate).collect();
    let mut outcome = SumRules::default();
    let Some(lowest) = integrals.first() else { return Ok(outcome) };
    let hadron = hadron(member, lowest, is_foreign, &mut outcome.warnings);

    for (place, rule) in SumRule::ALL.into_iter().enumerate() {
        let usual = hadron.as_ref().and_then(|hadron| hadron.value(rule));
        let known = match of_input {
            Some(values) => values[place],
            None if is_foreign => {
                usual.filter(|&usual| is_binding(member, hadron.as_ref(), lowest.0[place], usual))
            }
            None => recorded(metadata, rule)?,
        };
        let expected = known.map_or(lowest.0[place], |value| Integral { value, error_bound: 0.0 });
        // Any hadron has a momentum of 1, but a set that names none may be a pomeron's.
        let is_unnamed = rule == SumRule::Momentum && member.particle().is_none();
        if let Some(usual) = usual.or(is_unnamed.then_some(1.0))
            && (expected.value - usual).abs() > FOREIGN_TOLERANCE + expected.error_bound
        {
            let owner = hadron.as_ref().map_or("a hadron", |hadron| &hadron.name);
            outcome.warnings.push(format!(
                "the input has {} = {:.4}, where {owner} has {}",
                rule.name(),
                expected.value,
                short(usual)
            ));
        }

        let loss = |j: usize| if rule == SumRule::Momentum { to_leptons[j] } else { 0.0 };
        let found = qs.iter().zip(&integrals).enumerate().map(|(j, (&q, Integrals(at_q)))| {
            (q, Integral { error_bound: at_q[place].error_bound + loss(j), ..at_q[place] })
        });
        outcome.judge(rule.name(), index, &found.collect::<Vec<_>>(), expected, tolerance);
    }
    if is_foreign {
        let core = metadata.text("ErrorType").as_deref().and_then(Core::of);
        outcome.allow_for_the_fit(index > 0 && core == Some(Core::Replicas));
    }
    Ok(outcome)
}

impl SumRules {
    /// Turns a violation that a fit may have of its own into a warning. Only a larger one is damage.
    fn allow_for_the_fit(&mut self, is_replica: bool) {
        let allowed = if is_replica { REPLICA_TOLERANCE } else { LOOSE_TOLERANCE };
        for miss in self.measurements.iter_mut().filter(|measurement| !measurement.passed()) {
            let warning = format!("the fit meets a sum rule only to {miss}");
            miss.limit = miss.limit.map(|limit| limit + allowed - FOREIGN_TOLERANCE);
            if miss.passed() {
                self.warnings.push(warning);
            }
        }
    }
}

/// For each of `qs`, the most momentum that photons can have passed to leptons, which no set holds.
fn lost_to_leptons(member: &Member, theory: Option<&Theory>, qs: &[f64]) -> Vec<f64> {
    // Three leptons take 4 alpha / (4 pi) of the photons' for each unit of ln Q^2, and alpha < 0.01.
    const RATE: f64 = 0.01 / PI;
    if theory.and_then(Theory::qed).is_none_or(|qed| qed.leptons() == Leptons::Absent) {
        return vec![0.0; qs.len()];
    }
    let most =
        qs.iter().filter_map(|&q| photon_momentum(member, q)).map(f64::abs).fold(0.0, f64::max);
    // The input lies somewhere among the scales.
    let distance = |q: f64| 2.0 * (q / qs[0]).max(qs[qs.len() - 1] / q).ln();
    qs.iter().map(|&q| RATE * most * distance(q)).collect()
}

/// The hadron that the set describes. LHAPDF reads a set rightly whatever its `Particle`, so one
/// from elsewhere that plainly holds another hadron is taken for that, with a warning.
fn hadron(
    member: &Member,
    integrals: &Integrals,
    is_foreign: bool,
    warnings: &mut Vec<String>,
) -> Option<Hadron> {
    let Some(code) = member.particle() else { return integrals.recognise(None) };
    let labelled = Hadron::from_code(code)?;
    match integrals.recognise(Some(&labelled)).filter(|found| is_foreign && *found != labelled) {
        Some(found) => {
            let problem = format!("the valence numbers are those of {}", found.name);
            warnings.push(format!("Particle is {code}, but {problem}"));
            Some(found)
        }
        None => Some(labelled),
    }
}

/// Whether a set from elsewhere is held to the `usual` value, rather than to its own. One that
/// names no particle has promised nothing.
fn is_binding(member: &Member, hadron: Option<&Hadron>, found: Integral, usual: f64) -> bool {
    let is_far = (found.value - usual).abs() > LOOSE_TOLERANCE + found.error_bound;
    member.particle().is_some() && (is_far || hadron.is_some_and(Hadron::is_nucleon))
}

fn recorded(metadata: &Metadata, rule: SumRule) -> Result<Option<f64>> {
    metadata.number(&format!("{}{}", keys::INPUT_SUM, rule.name()))
}

/// Scales at which every quark of the input is still active; below, momentum has left with one.
fn scales(loaded: &Loaded, evolution: Option<&Evolution>, count: usize) -> Result<Vec<f64>> {
    let (metadata, axis) = (&loaded.member.metadata, &loaded.member.grid.q);
    let stated_nf = metadata.integer(keys::INPUT_NF)?;
    let input_nf = evolution.map(|evolution| evolution.start().nf.into()).or(stated_nf);
    let scheme = loaded.member.scheme().ok().flatten();
    let is_whole = |&q: &f64| {
        scheme.as_ref().zip(input_nf).is_none_or(|(scheme, nf)| i64::from(scheme.above(q).nf) >= nf)
    };
    Ok(spread(axis.min(), axis.max(), count).into_iter().filter(is_whole).collect())
}
