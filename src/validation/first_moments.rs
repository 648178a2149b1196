//! The sum rules of the kinds that do not keep their momentum.
//!
//! What stays constant in Q are the axial charges of helicities, and the numbers of q - qbar in
//! fragmentation functions. Transversity's tensor charges run by a known factor, which is divided out.

use super::conservation::SumRules;
use crate::analysis::{Integral, Integrals};
use crate::base::error::Result;
use crate::qcd::{Conserved, Coupling, Flavour, Kind, Partons, Theory};
use crate::sets::Loaded;

/// The name of a first moment, its weights for d, u and s, and the sign of their antiquarks.
type Rule = (&'static str, [f64; 3], f64);

const AXIAL: [Rule; 2] = [("a3", [-1.0, 1.0, 0.0], 1.0), ("a8", [1.0, 1.0, -2.0], 1.0)];
const VALENCE: [Rule; 3] = [
    ("u_valence", [0.0, 1.0, 0.0], -1.0),
    ("d_valence", [1.0, 0.0, 0.0], -1.0),
    ("s_valence", [0.0, 0.0, 1.0], -1.0),
];

const TENSOR: [Rule; 3] = [
    ("u_tensor_charge", [0.0, 1.0, 0.0], -1.0),
    ("d_tensor_charge", [1.0, 0.0, 0.0], -1.0),
    ("s_tensor_charge", [0.0, 0.0, 1.0], -1.0),
];

/// Holds each rule at the scales `qs` to its value at the first of them.
pub(super) fn check(
    index: usize,
    loaded: &Loaded,
    (kind, theory): (Kind, Option<&Theory>),
    qs: &[f64],
    tolerance: f64,
) -> Result<SumRules> {
    let mut outcome = SumRules::default();
    let (rules, running): (&[Rule], _) = match (kind.properties().conserved, theory) {
        (Conserved::AxialCharges, _) => (&AXIAL, None),
        (Conserved::Valence | Conserved::MomentumAndValence, _) => (&VALENCE, None),
        (Conserved::TensorCharges, Some(theory)) => (&TENSOR, Some(Coupling::new(theory)?)),
        (Conserved::TensorCharges, None) => return Ok(outcome),
    };
    let at_lowest = |q: f64, found: Integral| {
        let Some(coupling) = &running else { return Some(found) };
        let ratio = coupling.tensor_charge_ratio(qs[0], q).ok()?;
        let error_bound = found.error_bound + ratio.ambiguity * found.value.abs();
        Some(Integral { value: found.value / ratio.value, error_bound: error_bound / ratio.value })
    };
    for &(name, weights, sign) in rules {
        let density = |_, partons: &Partons| {
            let pairs = (1..).map(Flavour::pair).zip(weights);
            let terms = pairs.flat_map(|((q, qbar), weight)| {
                [weight * partons[q], weight * sign * partons[qbar]]
            });
            terms.fold((0.0, 0.0), |(sum, size), term| (sum + term, size + term.abs()))
        };
        let at = |&q: &f64| {
            let read = |x, columns: &mut [f64]| loaded.columns(x, q, columns);
            Some((q, at_lowest(q, Integrals::single(&loaded.member, read, density)?)?))
        };
        let found: Vec<(f64, Integral)> = qs.iter().filter_map(at).collect();
        if let Some(&(_, lowest)) = found.first() {
            outcome.judge(name, index, &found, lowest, tolerance);
        }
    }
    Ok(outcome)
}
