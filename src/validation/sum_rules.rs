//! The momentum and valence sum rules of a set, at several scales.
//!
//! A set is held to the integrals of its input where those are known, a proton from elsewhere
//! to 1, 2, 1 and 0, and anything else to its own integrals at the lowest scale.

use super::{points, worst};
use crate::base::error::Result;
use crate::evolution::Evolution;
use crate::mesh::DEFAULT_TOLERANCE;
use crate::numerics::interpolation::between;
use crate::numerics::laplace::gauss_rule;
use crate::plan::SumRule;
use crate::qcd::PROTON;
use crate::report::Measurement;
use crate::sets::{Loaded, Metadata, keys};

/// Published fits meet the proton's sum rules to about this.
const FOREIGN_TOLERANCE: f64 = 1e-2;
const SCALES: usize = 8;
/// A grid that ends above this x misses too much of the integrals.
const MAX_LOWEST_X: f64 = 0.05;
/// An integral that is less certain than this could hardly fail, and is not counted.
const MAX_DOUBT: f64 = 0.1;

/// An integral over all x.
#[derive(Clone, Copy, Default)]
struct Integral {
    value: f64,
    /// What the part below the grid and the rounding of the values leave open.
    doubt: f64,
}

#[derive(Default)]
pub(super) struct SumRules {
    pub measurements: Vec<Measurement>,
    pub warnings: Vec<String>,
    /// For each rule, Q and the integral minus the expected value.
    pub curves: Vec<(SumRule, Vec<(f64, f64)>)>,
}

pub(super) fn check(
    index: usize,
    loaded: &Loaded,
    evolution: Option<&Evolution>,
    tolerance: Option<f64>,
) -> Result<SumRules> {
    if loaded.member.grid.x.min() > MAX_LOWEST_X {
        return Ok(SumRules::default());
    }
    let metadata = &loaded.member.metadata;
    let is_proton = metadata.integer("Particle")? == Some(PROTON.into());
    let is_foreign = evolution.is_none() && !metadata.is_generated();
    let tolerance = match tolerance.or(metadata.number(keys::TOLERANCE)?) {
        Some(tolerance) if !is_foreign => tolerance.max(1e-5),
        _ if is_foreign => FOREIGN_TOLERANCE,
        _ => DEFAULT_TOLERANCE,
    };
    let of_input = evolution.map(|evolution| SumRule::of_input(evolution.input()));
    let qs = scales(loaded, evolution, if index == 0 { 3 * SCALES } else { SCALES })?;
    let integrals: Vec<_> = qs.iter().map(|&q| integrate(loaded, q)).collect();

    let mut outcome = SumRules::default();
    for (place, rule) in SumRule::ALL.into_iter().enumerate() {
        let Some(lowest) = integrals.first().map(|at_q| at_q[place]) else { break };
        let known = match of_input {
            Some(values) => values[place],
            None if is_foreign => is_proton.then(|| rule.proton_value()),
            None => recorded(metadata, rule)?,
        };
        let expected = known.map_or(lowest, |value| Integral { value, doubt: 0.0 });
        // Any hadron has a momentum of 1, but a set that names none may be a pomeron's.
        let is_unnamed = rule == SumRule::Momentum && !metadata.has("Particle");
        if (is_proton || is_unnamed)
            && (expected.value - rule.proton_value()).abs() > FOREIGN_TOLERANCE + expected.doubt
        {
            let (name, usual) = (rule.name(), rule.proton_value());
            outcome.warnings.push(format!(
                "the input has {name} = {:.4}, where a proton has {usual}",
                expected.value
            ));
        }

        let scale = expected.value.abs().max(1.0);
        let found = || qs.iter().copied().zip(integrals.iter().map(|at_q| at_q[place]));
        outcome
            .curves
            .push((rule, found().map(|(q, found)| (q, found.value - expected.value)).collect()));
        let telling = found().filter(|(_, found)| found.doubt + expected.doubt < MAX_DOUBT * scale);
        outcome.measurements.extend(worst::merge(telling.map(|(q, found)| Measurement {
            quantity: rule.name().into(),
            error: (found.value - expected.value).abs() / scale,
            limit: Some(tolerance + (found.doubt + expected.doubt) / scale),
            member: index,
            q,
            found: found.value,
            expected: expected.value,
            ..Measurement::default()
        })));
    }
    Ok(outcome)
}

fn recorded(metadata: &Metadata, rule: SumRule) -> Result<Option<f64>> {
    metadata.number(&format!("{}{}", keys::INPUT_SUM, rule.name()))
}

/// Scales at which every quark of the input is still active; below, momentum has left with one.
fn scales(loaded: &Loaded, evolution: Option<&Evolution>, count: usize) -> Result<Vec<f64>> {
    let (metadata, axis) = (&loaded.member.metadata, &loaded.member.grid.q);
    let input_nf = evolution
        .map(|evolution| evolution.start().nf.into())
        .or(metadata.integer(keys::INPUT_NF)?);
    let scheme = metadata.scheme().ok().flatten();
    let is_whole = |&q: &f64| {
        scheme.as_ref().zip(input_nf).is_none_or(|(scheme, nf)| i64::from(scheme.above(q).nf) >= nf)
    };
    Ok(points::spread(axis.min(), axis.max(), count).into_iter().filter(is_whole).collect())
}

/// In the order of `SumRule::ALL`. Photons and leptons count toward the momentum.
fn integrate(loaded: &Loaded, q: f64) -> [Integral; 4] {
    let (member, axis) = (&loaded.member, &loaded.member.grid.x);
    let mut columns = vec![0.0; member.grid.codes.len()];
    let mut densities = |x: f64| {
        loaded.columns(x, q, &mut columns);
        let partons = member.partons(&columns);
        let mut densities = SumRule::ALL.map(|rule| rule.density(x, &partons));
        densities[0].0 +=
            x * member.other_columns().map(|(column, _)| columns[column]).sum::<f64>();
        densities
    };

    let (rule, rounding) = (gauss_rule(3), member.grid.rounding());
    let mut integrals = [Integral::default(); 4];
    for pair in axis.knots().windows(2).filter(|pair| pair[0] < pair[1]) {
        let half_width = 0.5 * (pair[1] / pair[0]).ln();
        for (node, weight) in &rule {
            let x = between(pair[0], pair[1], 0.5 * (1.0 + node));
            for (integral, (density, terms)) in integrals.iter_mut().zip(densities(x)) {
                integral.value += half_width * weight * density;
                integral.doubt += half_width * weight * terms * rounding;
            }
        }
    }

    let e_folds = (0..8).map(|step| axis.min() * f64::from(step).exp());
    let e_folds = e_folds.take_while(|&x| x <= axis.max());
    let lowest: Vec<_> = e_folds.map(densities).collect();
    for (place, integral) in integrals.iter_mut().enumerate() {
        let samples: Vec<_> = lowest.iter().map(|at_x| at_x[place]).collect();
        let tail = below_grid(&samples, rounding);
        integral.value += tail.value;
        integral.doubt += tail.doubt;
    }
    integrals
}

/// Continues a density as a power of x, from `samples` of it and its terms that start on the
/// lowest knot and lie an e-fold apart. q - qbar can drown in rounding there, so the power
/// comes from the first pair that does not.
fn below_grid(samples: &[(f64, f64)], rounding: f64) -> Integral {
    const LEAST_POWER: f64 = 0.05;
    let is_clear = |&(density, terms): &(f64, f64)| density.abs() > 30.0 * terms * rounding;
    let continued = samples.windows(2).position(|pair| is_clear(&pair[0])).and_then(|step| {
        let (density, power) = (samples[step].0, (samples[step + 1].0 / samples[step].0).ln());
        (power > LEAST_POWER).then(|| density * (-power * step as f64).exp() / power)
    });
    match continued {
        Some(value) => Integral { value, doubt: value.abs() },
        None => Integral { value: 0.0, doubt: samples[0].0.abs() / LEAST_POWER },
    }
}
