use super::*;
use crate::base::test_data::rows;
use crate::numerics::polynomial;
use crate::numerics::special::ZETA3;
use crate::qcd::tensor_charge::anomalous_dimension;
use crate::qcd::{Alphas, Leptons, Qed, Scheme};

fn theory(order: Order, nf: u8) -> Theory {
    Theory::new(order, Scheme::fixed(nf).unwrap(), Alphas::new(0.2, 10.0))
}

/// How far each order is from conserving momentum and quark number, relative to its size.
fn residues(theory: &Theory, nf: u8) -> Vec<f64> {
    let [first, second] = [0.0, 1.0].map(|s| at_equal_scales(theory, nf, s.into()));
    let residue = |(first, second): (Splitting, Splitting)| {
        let (Entries { minus, valence, .. }, Entries { qq, qg, gq, gg, .. }) =
            (first.into(), second.into());
        // Each of the 2 nf quarks and the gluon fragments into hadrons with all its momentum.
        let quarks = 2.0 * f64::from(nf);
        let momentum = match theory.kind {
            Kind::Fragmentation => [qq + qg / quarks, gq * quarks + gg],
            _ => [qq + gq, qg + gg],
        };
        [minus, valence, momentum[0], momentum[1]]
            .map(|sum| sum.norm() / qq.norm())
            .into_iter()
            .fold(0.0, f64::max)
    };
    first.into_iter().zip(second).map(residue).collect()
}

#[test]
fn every_order_conserves_number_and_momentum_as_far_as_its_source_does() {
    for nf in 3..=6 {
        for (theory, limits) in [
            // `ekore` alone misses at NLO by 1e-6. Its three loops are a parametrisation.
            (theory(Order::N3lo, nf), &[1e-14, 1e-12, 1e-3, 1e-3][..]),
            (theory(Order::Nnlo, nf).with_exact_kernels(), &[1e-14, 1e-12, 1e-8]),
            (theory(Order::Nnlo, nf).with_kind(Kind::Fragmentation), &[1e-14, 1e-11, 1e-3]),
        ] {
            let residues = residues(&theory, nf);
            assert!(
                residues.iter().zip(limits).all(|(residue, limit)| residue < limit),
                "{residues:?}"
            );
        }
    }
}

/// The second moment of the three-loop non-singlet, which Larin, van Ritbergen and Vermaseren
/// found in closed form (Nucl. Phys. B 427, 1994, 41).
#[test]
fn the_exact_kernel_has_its_exact_moment() {
    let in_nf = [
        5_514_208.0 / 6561.0 + 1280.0 / 81.0 * ZETA3,
        -167_200.0 / 2187.0 - 1280.0 / 27.0 * ZETA3,
        -896.0 / 729.0,
    ];
    for nf in 3..=6 {
        let found =
            at_equal_scales(&theory(Order::Nnlo, nf).with_exact_kernels(), nf, Complex64::ONE)[2]
                .plus[0];
        assert!((found + polynomial::value(&in_nf, nf.into())).norm() < 1e-7, "{found} for {nf}");
    }
}

/// Published moments, and another program's values at large N.
#[test]
fn the_fits_have_the_known_moments() {
    for row in rows("kernels/moments.csv") {
        let fits = match row.text("file") {
            "n3lo" => &fitted::N3LO,
            "nnlo_exact" => &fitted::NNLO_EXACT,
            "polarised" => &fitted::POLARISED,
            "timelike" => &fitted::TIMELIKE,
            "matching_nnlo" => &fitted::MATCHING_NNLO,
            "matching_n3lo" => &fitted::MATCHING_N3LO,
            _ => &fitted::MATCHING_POLARISED,
        };
        let s = Complex64::new(row.number("n") - 1.0, row.number("n_imag"));
        let name = row.text("name").to_owned().leak();
        let found = fits.at(row.number("nf") as u8, s)(name, row.number("index") as usize);
        let expected = Complex64::new(row.number("value"), row.number("value_imag"));
        assert!((found - expected).norm() <= row.number("tolerance"), "{found} in {row:?}");
    }
}

#[test]
fn transversity_has_the_moments_of_tparton_and_the_running_of_the_tensor_charge() {
    let kernels = |nf, s| {
        let both = at_equal_scales(&theory(Order::Nlo, nf).with_kind(Kind::Transversity), nf, s);
        [both[0].minus[0], both[1].plus[0], both[1].minus[0]]
    };
    for row in rows("kernels/transversity.csv") {
        let value = |name| Complex64::new(row.number(name), row.number(&format!("{name}_imag")));
        let found = kernels(row.number("nf") as u8, value("n") - 1.0);
        for (found, name) in found.into_iter().zip(["lo", "plus", "minus"]) {
            let error = (found / value(name) - 1.0).norm();
            println!("{error:.1e}");
            assert!(error < 1e-9, "{name} is {found} in {row:?}");
        }
    }
    for nf in 3..=6 {
        let ([lo, _, nlo], known) = (kernels(nf, Complex64::ZERO), anomalous_dimension(nf));
        assert!((lo - known[0]).norm() < 1e-13 && (nlo - known[1]).norm() < 1e-9, "{nlo}");
    }
}

#[test]
fn qed_conserves_momentum_unless_leptons_take_it() {
    for (leptons, lost) in [(Leptons::Partons, 0.0), (Leptons::Absent, 0.0), (Leptons::Loops, 4.0)]
    {
        for nf in 3..=6 {
            let qed = Qed::default().with_alpha(0.0075, 10.0).with_leptons(leptons);
            let coupling = Coupling::new(&theory(Order::Nlo, nf).with_qed(qed)).unwrap();
            let stage = coupling.stage(coupling.scheme().above(10.0));
            let (strong, [first, mixed]) = charged(&coupling, stage, Complex64::ONE);
            for (kernel, lost) in [(strong[0], 0.0), (strong[1], 0.0), (first, lost), (mixed, 0.0)]
            {
                let column = |source| {
                    (0..5).map(|target| kernel.singlet[(target, source)]).sum::<Complex64>()
                };
                for (source, lost) in [0.0, 0.0, 0.0, lost, 0.0].into_iter().enumerate() {
                    assert!((column(source) + lost).norm() < 1e-8, "{leptons:?}, {nf}, {source}");
                }
            }
        }
    }
}

/// The coefficients of a, a^2 and a^3 in the larger or smaller eigenvalue of the singlet kernel.
fn eigenvalue(theory: &Theory, nf: u8, s: f64, sign: f64) -> [f64; 3] {
    let kernels: Vec<Entries> =
        at_equal_scales(theory, nf, s.into()).into_iter().map(Into::into).collect();
    let trace = [0, 1, 2].map(|k| (kernels[k].qq + kernels[k].gg).re);
    let determinant = [0, 1, 2].map(|k| {
        let pairs = kernels[..=k].iter().zip(kernels[..=k].iter().rev());
        pairs.map(|(a, b)| (a.qq * b.gg - a.qg * b.gq).re).sum::<f64>()
    });
    // lambda^2 - trace lambda + determinant = 0, order by order.
    let gap = sign * (trace[0].powi(2) - 4.0 * determinant[0]).sqrt();
    let first = 0.5 * (trace[0] + gap);
    let second = (trace[1] * first - determinant[1]) / gap;
    [first, second, (trace[2] * first + (trace[1] - second) * second - determinant[2]) / gap]
}

/// How far the two and three loops of `kernel` are from lambda_T(N) = lambda_S(N + 2 lambda_T(N))
/// (Basso and Korchemsky; Dokshitzer and Marchesini), which needs only the space-like kernels.
fn distance_from_reciprocity(kernel: TimelikeKernel, nf: u8, s: f64, sign: f64) -> [f64; 2] {
    const STEP: f64 = 5e-4;
    let space_like = theory(Order::Nnlo, nf).with_exact_kernels();
    let [below, at, above] = [s - STEP, s, s + STEP].map(|s| eigenvalue(&space_like, nf, s, sign));
    let slope = |k: usize| (above[k] - below[k]) / (2.0 * STEP);
    let curvature = (above[0] - 2.0 * at[0] + below[0]) / STEP.powi(2);
    let second = at[1] + 2.0 * slope(0) * at[0];
    let third = at[2] + 2.0 * (slope(0) * second + slope(1) * at[0] + curvature * at[0].powi(2));

    let time_like = theory(Order::Nnlo, nf).with_kind(Kind::Fragmentation);
    let found = eigenvalue(&time_like.with_timelike_kernel(kernel), nf, s, sign);
    [(found[1] - second).abs(), (found[2] - third).abs()]
}

/// The three-loop eigenvalues are several hundred, and the time-like kernels are parametrised.
#[test]
fn the_time_like_kernels_obey_reciprocity_only_with_the_term_of_2020() {
    for nf in 3..=6 {
        for (s, sign) in [2.0, 3.0, 5.0].into_iter().flat_map(|s| [(s, 1.0), (s, -1.0)]) {
            let [complete, old] = [TimelikeKernel::Of2020, TimelikeKernel::Of2011]
                .map(|kernel| distance_from_reciprocity(kernel, nf, s, sign));
            println!("nf = {nf}, N = {}: {complete:.4?}, {old:.4?}", s + 1.0);
            assert!(complete[0] < 1e-3 && complete[1] < 0.05 && old[1] > 7.0);
        }
    }
}
