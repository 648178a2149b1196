//! The sum rules of polarised distributions and of fragmentation functions.
//!
//! Neither keeps its momentum: the second moment of helicities is not conserved, and one hadron
//! takes a changing share of a parton's. What stays constant in Q are the axial charges of the
//! first, and the numbers of q - qbar in the second.

use super::conservation::{SumRules, judge};
use crate::analysis::{Integral, Integrals};
use crate::qcd::{Conserved, Flavour, Kind, Partons};
use crate::sets::Loaded;

/// The name of a first moment, its weights for d, u and s, and the sign of their antiquarks.
type Rule = (&'static str, [f64; 3], f64);

const AXIAL: [Rule; 2] = [("a3", [-1.0, 1.0, 0.0], 1.0), ("a8", [1.0, 1.0, -2.0], 1.0)];
const VALENCE: [Rule; 3] = [
    ("u_valence", [0.0, 1.0, 0.0], -1.0),
    ("d_valence", [1.0, 0.0, 0.0], -1.0),
    ("s_valence", [0.0, 0.0, 1.0], -1.0),
];

/// Holds each rule at the scales `qs` to its value at the first of them.
pub(super) fn check(
    index: usize,
    loaded: &Loaded,
    kind: Kind,
    qs: &[f64],
    tolerance: f64,
) -> SumRules {
    let mut outcome = SumRules::default();
    let rules: &[Rule] = match kind.properties().conserved {
        Conserved::AxialCharges => &AXIAL,
        Conserved::Valence | Conserved::MomentumAndValence => &VALENCE,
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
            Some((
                q,
                Integrals::single(
                    &loaded.member,
                    |x, columns| loaded.columns(x, q, columns),
                    density,
                )?,
            ))
        };
        let found: Vec<(f64, Integral)> = qs.iter().filter_map(at).collect();
        if let Some(&(_, lowest)) = found.first() {
            judge(&mut outcome, (name, index), &found, lowest, tolerance);
        }
    }
    outcome
}
