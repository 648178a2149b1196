//! From quarks to structure functions, by their couplings to the photon, the Z and the W.
//!
//! The formulas are those of the Particle Data Group's review "Structure Functions".

use super::coefficients::Part;
use super::function::StructureValues;
use super::options::StructureOptions;

/// x (q + qbar) and then x (q - qbar), each summed over the quarks of a [group](group_of).
pub(crate) type QuarkSums<T = f64> = [[T; 3]; 2];

/// 0 for an up-type quark, 1 for a down-type quark whose partner is among the `nf` active ones,
/// and 2 for one that is alone. A W cannot turn that one into anything.
pub(crate) fn group_of(quark: u8, nf: u8) -> usize {
    if quark.is_multiple_of(2) { 0 } else { 1 + usize::from(quark == nf) }
}

/// The charge and the vector and axial couplings of a fermion with this charge and isospin.
fn couplings(charge: f64, isospin: f64, sin2: f64) -> [f64; 3] {
    [charge, isospin - 2.0 * charge * sin2, isospin]
}

/// The structure functions, from the quarks as each [`Part`] of the coefficient functions gives them.
pub(crate) fn add_up(
    parts: &[QuarkSums; Part::ALL.len()],
    options: &StructureOptions,
    (x, q): (f64, f64),
) -> StructureValues {
    let ([f2, fl, f3, f2_fl11, fl_fl11], sin2) = (parts, options.sin2_theta_w);
    let (up, down) = (couplings(2.0 / 3.0, 0.5, sin2), couplings(-1.0 / 3.0, -0.5, sin2));
    // The weights for the photon, for its interference with the Z, and for the Z.
    let even = |[e, v, a]: [f64; 3]| [e * e, 2.0 * e * v, v * v + a * a];
    let odd = |[e, v, a]: [f64; 3]| [0.0, 2.0 * e * a / x, 2.0 * v * a / x];
    let weighted = |[for_up, for_down]: [[f64; 3]; 2], sums: [f64; 3]| -> [f64; 3] {
        std::array::from_fn(|i| for_up[i] * sums[0] + for_down[i] * (sums[1] + sums[2]))
    };
    let neutral = |main: &QuarkSums, fl11: &QuarkSums| {
        weighted([up, down].map(even), std::array::from_fn(|i| main[0][i] + fl11[0][i]))
    };
    let (two, long) = (neutral(f2, f2_fl11), neutral(fl, fl_fl11));
    let three = weighted([up, down].map(odd), f3[1]);

    let [_, v, a] = couplings(-1.0, -0.5, sin2);
    let k = q * q / (q * q + options.mz * options.mz) / (4.0 * sin2 * (1.0 - sin2));
    let whole = |f: [f64; 3]| f[0] - v * k * f[1] + (v * v + a * a) * k * k * f[2];
    let whole_three = -a * k * three[1] + 2.0 * v * a * k * k * three[2];

    // A W meets the quarks of one group and the antiquarks of the other.
    let charged = |group: usize, other: usize| {
        let quarks = |[plus, minus]: &QuarkSums| plus[group] + minus[group];
        let antiquarks = |[plus, minus]: &QuarkSums| plus[other] - minus[other];
        [
            quarks(f2) + antiquarks(f2),
            quarks(fl) + antiquarks(fl),
            (quarks(f3) - antiquarks(f3)) / x,
        ]
    };
    let by_current = [
        [two[1], long[1], three[1]],
        [two[2], long[2], three[2]],
        [whole(two), whole(long), whole_three],
        charged(0, 1),
        charged(1, 0),
    ];
    let mut values = StructureValues::default();
    values.0[..2].copy_from_slice(&[two[0], long[0]]);
    values.0[2..].copy_from_slice(by_current.as_flattened());
    values
}
