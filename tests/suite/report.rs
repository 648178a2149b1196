//! The figures of the HTML report. `tests/lhapdf.rs` holds their bands to LHAPDF's.

use std::fs;

use partongrid::{Flavour, PdfSet, ValidateOptions, validate};

use crate::page::{curve, integral};
use crate::support::{INFO, MEMBER, Sandbox, TOY, TOY_MESH, project, toy_members, with};

const COARSE: &str = "mesh: {x: {min: 1.0e-4}, q: {max: 200}, tolerance: 0.02}";

/// The page of a command, whatever its verdict.
#[track_caller]
fn page(sandbox: &Sandbox, command: &str) -> String {
    let output = sandbox.run(&format!("{command} --report page.html"));
    assert!(matches!(output.status, Some(0 | 1)), "{output:?}");
    sandbox.read("page.html")
}

fn has_section(page: &str, title: &str) -> bool {
    page.contains(&format!("<h2>{title}</h2>"))
}

#[test]
fn luminosities_and_momentum_fractions_equal_plain_sums() {
    let sandbox = Sandbox::new();
    let page = page(&sandbox, "validate mstw2008lo");
    let member = PdfSet::open("mstw2008lo").unwrap().member(0).unwrap();
    let quarks = || (-5..=5).filter(|&code| code != 0);
    let channels: [(_, Vec<_>); 3] = [
        ("gg", vec![(21, 21)]),
        ("qqbar", quarks().map(|q| (q, -q)).collect()),
        ("qg", quarks().flat_map(|q| [(q, 21), (21, q)]).collect()),
    ];
    let s = 13_600f64.powi(2);
    for (label, pairs) in channels {
        let rows = curve(&page, ["Luminosities", "Luminosities", label]);
        // The grid ends at x = 1e-6.
        assert_eq!((rows[0][0], rows[rows.len() - 1][0]), (13.6, 6000.0));
        for row in &rows[1..] {
            let (mass, tau) = (row[0], row[0] * row[0] / s);
            let expected = integral(tau, 1000, |x| {
                let [a, b] = [x, tau / x].map(|x| member.at(x, mass).unwrap());
                let of = |code| Flavour::from_pdg(code).unwrap();
                pairs.iter().map(|&(i, j)| a[of(i)] / x * b[of(j)] / (tau / x) / s).sum()
            });
            assert!((row[1] / expected - 1.0).abs() < 1e-3, "{label}: {row:?}, {expected:e}");
        }
    }

    for (label, codes) in [("g", &[21][..]), ("u + ubar", &[2, -2]), ("c + cbar", &[4, -4])] {
        let rows = curve(&page, ["Dependence on Q", "Momentum fractions", label]);
        for row in &rows[..rows.len() - 1] {
            let expected = integral(1e-6, 2000, |x| {
                let partons = member.at(x, row[0]).unwrap();
                partons.iter().filter(|(f, _)| codes.contains(&f.pdg())).map(|it| x * it.1).sum()
            });
            assert!((row[1] - expected).abs() <= 1e-3 * expected, "{label}: {row:?}, {expected}");
        }
    }
    for row in curve(&page, ["Dependence on Q", "Strong coupling", "alpha_s"]) {
        assert!((row[1] / member.alphas(row[0]).unwrap() - 1.0).abs() < 1e-5);
    }
}

#[test]
fn a_band_says_what_it_is_or_why_it_is_missing() {
    let sandbox = Sandbox::generated(&(toy_members(4) + "error_type: replicas\n"));
    let info = sandbox.read(INFO);
    for (keys, words, has_band) in [
        ("ErrorType: replicas", "standard deviation of 3 replicas", true),
        (
            "ErrorType: symmHessian+as\nErrorConfLevel: 90",
            "1 Hessian eigenvector, with `+as` added in quadrature, rescaled from the set&apos;s 90 %",
            true,
        ),
        ("ErrorType: hessian", "needs error members in pairs", false),
        ("ErrorType: replicas+as", "needs more than 1 error member", false),
        ("ErrorType: hessian+as+mc", "needs 4 members after the central one", false),
        ("ErrorType: <b>", "`&lt;b&gt;` is none of", false),
        ("ErrorType: symmhessian\nErrorConfLevel: 100", "not between 0 and 100", false),
        ("ErrorType: symmhessian\nErrorConfLevel: high", "ErrorConfLevel is no number", false),
        ("Note: none", "has no ErrorType", false),
    ] {
        let kept = info.lines().filter(|line| !line.starts_with("Error"));
        sandbox.write(INFO, kept.chain([keys, ""]).collect::<Vec<_>>().join("\n"));
        let page = page(&sandbox, "validate grids/Toy");
        assert!(page.contains(words), "{keys}");
        assert_eq!(page.contains("<polygon"), has_band, "{keys}");
    }
}

#[test]
fn each_kind_of_set_gets_its_own_figures() {
    let of =
        |yaml: &str, name: &str| page(&Sandbox::generated(yaml), &format!("validate grids/{name}"));
    let yaml = fs::read_to_string(project("configs/polarised.yaml")).unwrap();
    let polarised = of(&format!("{yaml}{COARSE}\n"), "PolarisedToy");
    assert!(!has_section(&polarised, "Luminosities") && !polarised.contains("Momentum fractions"));
    let down = curve(&polarised, ["Distributions", "Q = 100 GeV", "Δd + Δdbar"]);
    assert!(down.iter().any(|row| row[1] < -0.05));
    // 1.5 B(1/2, 6), less the 1.5 * 2 sqrt(1e-4) below the grid.
    let gluon = curve(&polarised, ["Dependence on Q", "First moments", "Δg"]);
    assert!((gluon[0][1] - (1.5 * 512.0 / 693.0 - 0.03)).abs() < 5e-3, "{:?}", gluon[0]);

    let yaml = fs::read_to_string(project("configs/transversity.yaml")).unwrap();
    let transversity = of(&format!("{yaml}{COARSE}\n"), "TransversityToy");
    assert!(transversity.contains("x δf(x)") && !transversity.contains(['Δ']));
    // 2.2 B(1, 4) + 0.06 B(0.7, 8)
    let charge = curve(&transversity, ["Dependence on Q", "First moments", "δu − δubar"]);
    assert!((charge[0][1] - 0.568).abs() < 5e-3, "{:?}", charge[0]);

    let toy = with(TOY, TOY_MESH, COARSE);
    let fragments = of(&with(&toy, "order: lo", "kind: fragmentation\n  order: lo"), "Toy");
    assert!(fragments.contains("z D(z)") && has_section(&fragments, "Large z"));
    assert!(!has_section(&fragments, "Luminosities") && !fragments.contains("x f(x)"));

    let swapped = with(&toy, "d: 3.06432 * x^0.8 * (1-x)^4 + dbar", "d: ubar");
    let pion = with(&swapped, "dbar: 0.1939875 * x^-0.1 * (1-x)^6", "dbar: u");
    let pion = with(&pion, "(1-x) * dbar", "0.2 * (1-x)^6");
    let pion = of(&(with(&pion, "(ubar + dbar)", "ubar") + "particle: 211\n"), "Toy");
    assert!(curve(&pion, ["Large x", "Q = 1.3 GeV", "dbar − d"])[0][1] > 0.1);
    assert!(!has_section(&pion, "Luminosities") && pion.contains("Momentum fractions"));

    let qed = with(&toy, "order: lo", "order: lo\n  qed: true") + "    photon: 0.01 * (1-x)^4\n";
    let qed = of(&qed, "Toy");
    let photon = curve(&qed, ["Distributions", "Q = 1.3 GeV", "photon × 10"]);
    assert!((photon[0][1] - 0.1).abs() < 1e-3);
    assert!(curve(&qed, ["Luminosities", "Luminosities", "γγ"])[0][1] > 0.0);
}

#[test]
fn a_narrow_grid_has_no_luminosities_and_negative_stretches_are_drawn() {
    let narrow = "mesh: {x: {min: 0.01}, q: {max: 100}, tolerance: 0.02}";
    let sandbox = Sandbox::generated(&with(TOY, TOY_MESH, narrow));
    let lines = |page: &str| page.matches("<polyline").count();
    let positive = page(&sandbox, "validate grids/Toy");
    assert!(positive.contains("the grid covers no mass") && !positive.contains("L / GeV"));
    assert!(positive.contains("from x = 0.01 to 1"));

    sandbox.change_values(MEMBER, |x, _, code, f| if code == 21 && x < 0.05 { -f } else { f });
    let negative = page(&sandbox, "validate grids/Toy");
    assert!(curve(&negative, ["Distributions", "Q = 1.3 GeV", "g / 10"])[0][1] < -0.2);
    assert!(lines(&negative) > lines(&positive) + 20, "each dash is a line");
}

#[test]
fn compare_draws_both_bands_over_the_baseline() {
    let toy = |members| with(&toy_members(members), "tolerance: 0.02", "tolerance: 2.0e-4");
    let sandbox = Sandbox::generated(&(toy(3) + "error_type: hessian\n"));
    let other = with(&with(&toy(5), "name: Toy", "name: Other"), "g: 1.7", "g: 1.87");
    sandbox.write("other.yaml", other + "error_type: replicas\n");
    sandbox.run("generate other.yaml").expect(0);
    let page = page(&sandbox, "compare grids/Other grids/Toy --q :1.3 --flavours g");
    assert!(page.contains("4 replicas") && page.contains("1 Hessian pair"));
    assert!(!page.contains("<figcaption>u<") && !has_section(&page, "Ratios of luminosities"));

    let at_half =
        |label| curve(&page, ["Ratios", "g", label]).into_iter().find(|row| row[0] == 0.5);
    // Member k is the central one times (1-x)^(k/100).
    let member = |k: i32| 0.5f64.powf(0.01 * f64::from(k));
    let mean = (1..=4).map(member).sum::<f64>() / 4.0;
    let sigma = ((1..=4).map(|k| (member(k) - mean).powi(2)).sum::<f64>() / 3.0).sqrt();
    let other = [1.0, mean - sigma, mean + sigma].map(|value| 1.1 * value);
    for (label, expected) in [("Toy", [1.0, member(2), 1.0]), ("Other", other)] {
        let found = at_half(label).unwrap();
        assert!(
            (0..3).all(|i| (found[i + 1] - expected[i]).abs() < 5e-4),
            "{found:?}, {expected:?}"
        );
    }
}

#[test]
fn a_thousand_members_make_a_small_page_whatever_the_threads() {
    let rough = "x: {min: 1.0e-6, points: 12}, q: {max: 1000, points: 12}";
    let yaml = with(&toy_members(1000), "x: {min: 1.0e-6}, q: {max: 1000}, tolerance: 0.02", rough);
    let sandbox = Sandbox::generated(&(yaml + "error_type: replicas\n"));
    let [one, three] = [1, 3]
        .map(|n| page(&sandbox, &format!("validate grids/Toy --reader built-in --threads {n}")));
    assert!(one.contains("999 replicas") && one.len() < 1_500_000, "{} bytes", one.len());
    assert!(one == three);
}

#[test]
fn the_library_draws_plots_unless_told_not_to() {
    let mut options = ValidateOptions::default();
    let drawn = validate("mstw2008lo", &options).unwrap();
    options.skip_plots = true;
    let plain = validate("mstw2008lo", &options).unwrap();
    assert!(has_section(&drawn.to_html(), "Luminosities") && !plain.to_html().contains("<svg"));
    assert_eq!(drawn.to_json(), plain.to_json());
}
