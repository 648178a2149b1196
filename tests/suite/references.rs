//! The solution against values from high-precision arithmetic and from HOPPET.
//!
//! `scripts/reference` makes the files in `tests/data`. The promises and limits are those of
//! docs/accuracy.md. Run with `--nocapture` to see the errors.

use std::fs;

use partongrid::{Config, Evolution, Flavour, Input, Partons};

use crate::support::{csv, error, project};

fn evolution(case: &str) -> Evolution {
    let config = match case {
        "mpmath/mstw2008lo" => "configs/mstw2008lo.yaml".into(),
        _ => format!("tests/data/{case}.yaml"),
    };
    Config::load(project(&config)).unwrap().evolution(0).unwrap()
}

/// The worst error for x up to 0.9, and above, of an evolution whose input is scaled by `factor`.
fn errors(case: &str, evolution: &Evolution, factor: f64) -> [f64; 2] {
    let text = fs::read_to_string(project(&format!("tests/data/{case}.csv"))).unwrap();
    let (header, rows) = csv(&text);
    assert!(rows.len() >= 10);
    let mut worst = [0.0; 2];
    for row in rows {
        let (x, q, mut truth) = (row[0], row[1], Partons::default());
        for (code, &value) in header.iter().zip(&row).skip(3).filter(|(name, _)| **name != "alpha")
        {
            truth[Flavour::from_pdg(code.parse().unwrap()).unwrap()] = factor * value;
        }
        let worst = &mut worst[usize::from(x > 0.9)];
        *worst = error(&evolution.at(x, q).unwrap(), &truth).max(*worst);
        let alphas = evolution.alphas(q).unwrap();
        assert!((alphas / row[2] - 1.0).abs() < 1e-9, "{case}: alpha_s({q}) = {alphas}");
    }
    println!("{case}: {:.1e} up to x = 0.9, {:.1e} above", worst[0], worst[1]);
    worst
}

/// Going down magnifies rounding, so one lucky draw of it must not be what keeps the limit.
#[test]
fn lo_going_down_keeps_its_limit_however_the_input_is_rounded() {
    let case = "mpmath/backward";
    let plain = evolution(case);
    for factor in (1..=12).map(|step| 1.0 + 0.0371 * f64::from(step)) {
        let source = plain.clone();
        let scaled = Input::new(100.0, move |x| {
            let partons = source.at(x, 100.0).unwrap_or_default();
            Partons::from_fn(|flavour| factor * partons[flavour])
        });
        assert!(errors(case, &plain.with_input(scaled).unwrap(), factor)[0] <= 5e-10);
    }
}

/// One test for each line: the promise, the regression limits up to x = 0.9 and above, and the cases.
macro_rules! references {
    ($($test:ident: $promise:literal, $limit:literal, $above:literal, $folder:literal, $cases:expr;)*) => {$(
        #[test]
        fn $test() {
            const { assert!(2.0 * $limit <= $promise, "a promise needs a margin of two") };
            let errors = $cases.map(|case| format!("{}/{case}", $folder)).map(|case| (errors(&case, &evolution(&case), 1.0), case));
            assert!(errors.iter().all(|([up_to, above], _)| *up_to <= $limit && *above <= $above), "{errors:?}");
        }
    )*};
}

references! {
    lo: 1e-9, 5e-10, 1e-8, "mpmath", ["mstw2008lo", "valence_like", "pion", "steep", "backward"];
    lo_from_a_table: 1e-10, 5e-11, 1e-8, "mpmath", ["tabulated"];
    lo_beside_knots: 1e-8, 5e-9, 0.0, "mpmath", ["beside_knots"];
    lo_backward: 1e-6, 5e-8, 0.0, "hoppet", ["backward_lo"];
    nlo: 1e-6, 5e-8, 0.0, "hoppet", ["les_houches_nlo", "asymmetric_nlo"];
    nnlo: 3e-6, 1e-6, 0.0, "hoppet", ["les_houches_nnlo", "asymmetric_nnlo", "backward_nnlo"];
    scale_ratios: 3e-6, 1e-6, 0.0, "hoppet", ["nlo_mur2_double", "nlo_mur2_half", "nnlo_mur2_double", "nnlo_mur2_half"];
    benchmark_lo: 1e-9, 5e-10, 0.0, "laplace", ["benchmark_lo"];
    benchmark_nnlo: 3e-6, 1.1e-6, 0.0, "laplace", ["benchmark_nnlo"];
    msbar: 1e-6, 1e-7, 0.0, "hoppet", ["nnlo_msbar"];
    n3lo: 1e-6, 1e-7, 1e-7, "hoppet", ["n3lo", "n3lo_variation_1", "n3lo_variation_2", "n3lo_backward", "n3lo_large_x", "n3lo_mur2_double"];
    exact_kernels: 1e-6, 1e-7, 1e-7, "hoppet", ["nnlo_exact_kernels", "nnlo_exact_kernels_large_x"];
    truncated: 1e-8, 3e-10, 1e-9, "laplace", ["truncated_nlo", "truncated_nnlo", "truncated_nnlo_from_mz"];
    intrinsic: 1e-8, 5e-9, 1e-8, "laplace", ["intrinsic_nlo", "intrinsic_nnlo", "intrinsic_backward_nlo", "intrinsic_backward_nnlo"];
    thresholds: 1e-8, 2e-10, 1e-8, "laplace", ["thresholds_nlo", "thresholds_nnlo", "thresholds_nnlo_msbar"];
    qed: 1e-6, 2e-7, 0.0, "hoppet", ["qed_lo", "qed_nlo", "qed_nnlo", "qed_n3lo"];
    polarised: 1e-6, 5e-7, 0.0, "hoppet", ["polarised_lo", "polarised_nlo"];
    fragmentation: 1e-6, 2e-7, 0.0, "hoppet", ["fragmentation_lo", "fragmentation_nlo"];
}
