//! Sets that are edited by formulas, variations of any input, and `eval` of a set.

use partongrid::{Config, Flavour, PdfSet};

use crate::support::{INFO, Sandbox, TOY, csv, error, evolution, refusal, toy_members, with};

/// With the set `grids/Toy`, of a central member and one Hessian pair.
fn with_toy_set() -> Sandbox {
    Sandbox::generated(&(toy_members(3) + "error_type: hessian\n"))
}

/// Writes `new.yaml`, which makes the set `New` of that one.
fn derived(sandbox: &Sandbox, input: &str, rest: &str) -> Config {
    let yaml = format!("name: New\nmesh: {{q: {{max: 100}}, tolerance: 0.02}}\n{rest}\n");
    sandbox.write("new.yaml", format!("{yaml}input:\n  set: grids/Toy\n  {input}\n"));
    Config::load(sandbox.path("new.yaml")).unwrap()
}

#[test]
fn formulas_edit_every_member_of_a_set() {
    let sandbox = with_toy_set();
    let neutron = derived(&sandbox, "nucleus: {z: 0, a: 1}", "");
    let swap = "formulas: {u: set.d, d: set.u, ubar: set.dbar, dbar: set.ubar}";
    let swapped = derived(&sandbox, swap, "particle: 2112");
    assert!(!sandbox.run("run new.yaml").expect(0).stderr.contains("the result drifts"));
    assert_eq!(sandbox.keys("grids/New/New.info")["Particle"], 2112);

    let lit = derived(&sandbox, "formulas: {photon: 0.01 * set.g}", "theory: {qed: true}");
    assert!(!lit.notes().iter().any(|note| note.to_string().contains("starts from zero")));
    let partons = lit.evolution(1).unwrap().at(0.2, 1.3).unwrap();
    assert!((partons[Flavour::Photon] / partons[Flavour::Gluon] - 0.01).abs() < 1e-12);

    let shadowed = derived(&sandbox, "formulas: {R: 1 + x, g: R * set.g}", "");
    let source = PdfSet::open(sandbox.path("grids/Toy")).unwrap();
    for member in 0..3 {
        let at = |config: &Config, q| config.evolution(member).unwrap().at(0.2, q).unwrap();
        assert!(error(&at(&swapped, 50.0), &at(&neutron, 50.0)) < 1e-12);
        let mut expected = source.member(member).unwrap().at(0.2, 1.3).unwrap();
        expected[Flavour::Gluon] *= 1.2;
        assert!(error(&at(&shadowed, 1.3), &expected) < 1e-12);
    }
}

#[test]
fn added_charm_takes_its_momentum_from_each_members_gluon() {
    let sandbox = with_toy_set();
    // Each of the two carries 0.3 B(4, 3) = 0.005.
    let input =
        "formulas: {c: 0.3 * x^3 * (1-x)^2, cbar: c, g: A * set.g}\n  sum_rules: {momentum: A}";
    let config = derived(&sandbox, input, "theory: {intrinsic: [charm]}");
    let momentum = |member: usize| {
        // The midpoint rule in t = x^(1/4), from x = 1e-6.
        let (first, step) = (1e-6f64.powf(0.25), (1.0 - 1e-6f64.powf(0.25)) / 2000.0);
        let ts: Vec<_> = (0..2000).map(|i| first + step * (f64::from(i) + 0.5)).collect();
        let xs: Vec<_> = ts.iter().map(|t| t.powi(4)).collect();
        let table = config.evolution(member).unwrap().table(&xs, &[1.3]).unwrap();
        let total = |i| table[(i, 0)].iter().map(|(_, value)| value).sum::<f64>();
        ts.iter().enumerate().map(|(i, t)| 4.0 * t.powi(3) * step * total(i)).sum::<f64>()
    };
    // The gluons of the members differ by 7e-4 in momentum, and 1.3e-5 lies below the grid.
    (0..3)
        .for_each(|member| assert!((momentum(member) - 1.0).abs() < 2e-5, "{}", momentum(member)));
    let charm = config.evolution(2).unwrap().at(0.5, 1.4).unwrap()[Flavour::AntiCharm];
    assert!((charm - 0.3 / 32.0).abs() < 1e-9);
    sandbox.run("run new.yaml").expect(0);

    sandbox.replace("new.yaml", "theory: {intrinsic: [charm]}", "");
    sandbox.run("run new.yaml").expect(2).says(&["`theory.intrinsic: [charm]`"]);
}

#[test]
fn variations_of_the_central_member_follow_a_sets_own() {
    let sandbox = with_toy_set();
    // A set gives alpha_s at MZ.
    let input = "variations: [{alphas: 0.115}, {alphas: 0.12}, {masses: {charm: 1.6}}]";
    let config = derived(&sandbox, input, "");
    sandbox.run("run new.yaml").expect(0);
    let info = sandbox.keys("grids/New/New.info");
    assert_eq!(info["ErrorType"], "hessian+as+#mc");
    assert_eq!(info["NumMembers"], 6);
    assert_eq!(sandbox.keys("grids/New/New_0005.dat")["MCharm"], 1.6);
    assert_eq!(sandbox.keys(INFO)["ErrorType"], "hessian");

    let [central, varied] = [0, 4].map(|member| config.evolution(member).unwrap());
    assert_eq!(varied.at(0.1, 1.3).unwrap(), central.at(0.1, 1.3).unwrap());
    assert_eq!(varied.theory().alphas().value().unwrap().0, 0.12);
}

#[test]
fn a_variation_equals_the_config_with_that_change() {
    let n3lo = with(TOY, "order: lo", "order: n3lo\n  n3lo_variation: {qq: 2}");
    let (nlo, lambda) = (with(TOY, "order: lo", "order: nlo"), "lambda: 0.2, nf: 3");
    let lambda = with(TOY, "value: 0.35, q: 1.3", lambda);
    for (central, variation, old, new) in [
        (&lambda, "lambda: 0.25", "lambda: 0.2", "lambda: 0.25"),
        (&lambda, "alphas: {lambda: 0.25}", "lambda: 0.2", "lambda: 0.25"),
        (&nlo, "mur2_over_muf2: 1/2", "  order", "  mur2_over_muf2: 0.5\n  order"),
        (&nlo, "thresholds: {bottom: 9}", "  order", "  thresholds: {bottom: 9}\n  order"),
        (&n3lo, "n3lo_variation: {gg: 1}", "qq: 2", "qq: 2, gg: 1"),
    ] {
        let yaml = format!("{central}  variations: [{{{variation}}}]\n");
        let config = Config::from_yaml(&yaml, "test.yaml").unwrap();
        let [first, second] =
            [0, 1].map(|member| config.evolution(member).unwrap().at(1e-3, 20.0).unwrap());
        let expected = evolution(&with(central, old, new)).at(1e-3, 20.0).unwrap();
        assert!(
            error(&second, &expected) < 1e-12 && error(&first, &expected) > 1e-6,
            "{variation}"
        );
    }
    for (variation, phrase) in [
        ("lambda: 0.2", "vary `alphas`"),
        ("thresholds: {top: 200}", "variations[0].thresholds.top: the central member has no top"),
        ("thresholds: {charm: 100}", "variations[0].thresholds.charm: 100.0 is out of range"),
        ("masses: {chram: 1.4}", "did you mean `masses.charm`?"),
        ("n3lo_variation: {gg: 3}", "give 0, 1 or 2"),
        ("n3lo_variation: {gg: 1}", "only N3LO"),
        ("mur2_over_muf2: 100", "member 1"),
    ] {
        let message = refusal(&format!("{TOY}  variations: [{{{variation}}}]\n"));
        assert!(message.contains(phrase), "{message}");
    }
}

#[test]
fn a_thousand_members_come_from_the_rows_of_a_file() {
    let sandbox = Sandbox::new();
    let model = with(TOY, "1.7 * x^-0.1 * (1-x)^5", "A * x^-0.1 * (1-x)^eta")
        + "  sum_rules: {momentum: A}\n";
    sandbox.write("toy.yaml", format!("{model}  parameters: {{eta: 5}}\n  variations: rows.csv\n"));
    let rows: String =
        (1..=1000).map(|row| format!("{row};5,{row:04};0,3{row:04};1,6\n")).collect();
    sandbox.write("rows.csv", format!("Replicas\nreplica;ETA;alphas;masses.charm\n{rows}"));
    let config = Config::load(sandbox.path("toy.yaml")).unwrap();
    assert_eq!(config.members(), 1001);
    let last = with(&with(&model, "0.35", "0.31"), "1.5", "1.6") + "  parameters: {eta: 5.1}\n";
    let found = config.evolution(1000).unwrap().at(0.1, 10.0).unwrap();
    assert!(error(&found, &evolution(&last).at(0.1, 10.0).unwrap()) < 1e-8);

    for (rows, phrase) in [
        (
            "eta,alpha\n5,0.3\n",
            "rows.csv:1: column `alpha`: there is no such parameter; did you mean",
        ),
        ("eta,A\n5,2\n", "rows.csv:2: A: a sum rule fixes"),
        ("eta,alphas\n5,0.3\n,0.3\n", "rows.csv:3: column `eta`: the value is missing"),
        ("5,0.3\n", "there is no header"),
        (&format!("eta\n{}", "5\n".repeat(10_000)), "limit of 9999 rows"),
    ] {
        sandbox.write("rows.csv", rows);
        sandbox.run("run toy.yaml").expect(2).says(&[phrase]);
    }
}

#[test]
fn a_column_that_numbers_the_members_otherwise_gets_a_warning() {
    let sandbox = Sandbox::new();
    let model = with(TOY, "(1-x)^5", "(1-x)^eta") + "  parameters: {eta: 5}\n";
    sandbox.write("toy.yaml", model + "  variations: rows.csv\n");
    for (name, [a, b, c], expected) in [
        ("member", [1, 2, 3], None),
        ("index", [0, 1, 2], None),
        (
            "member",
            [0, 2, 1],
            Some("rows.csv:2: column `member` says 0, but this row becomes member 1"),
        ),
        ("Replica", [0, 1, 2], Some("says 0, but this row becomes member 1")),
        ("replica", [1, 2, 4], Some("says 4, but this row becomes member 3")),
        ("index", [0, 3, 1], Some("says 3, but this row becomes member 2")),
    ] {
        sandbox.write("rows.csv", format!("{name},eta\n{a},5.01\n{b},5.02\n{c},5.03\n"));
        let config = Config::load(sandbox.path("toy.yaml")).unwrap();
        let warning = config.notes().iter().find(|note| note.is_warning()).map(ToString::to_string);
        assert_eq!(warning.is_some(), expected.is_some(), "{warning:?}");
        assert!(warning.unwrap_or_default().contains(expected.unwrap_or_default()));
    }
}

#[test]
fn eval_takes_a_set() {
    let sandbox = Sandbox::generated(&with(&toy_members(2), "  order", "  qed: true\n  order"));
    let eval = |source: &str| {
        sandbox.run(&format!("eval {source} --x 1e-3,0.3 --q 2,50")).expect(0).stdout
    };
    let (of_set, of_config) = (eval("grids/Toy --member 1"), eval("toy.yaml --member 1"));
    let ((names, found), (expected_names, expected)) = (csv(&of_set), csv(&of_config));
    assert!(names == expected_names && names.last() == Some(&"22"));
    for (found, expected) in found.concat().into_iter().zip(expected.concat()) {
        assert!((found - expected).abs() <= 0.02 * expected.abs().max(1e-3));
    }
    assert_ne!(eval("grids/Toy"), of_set);
    for source in ["grids/Toy/1", "grids/Toy/Toy_0001.dat", "grids/Toy/Toy.info --member 1"] {
        assert_eq!(eval(source), of_set);
    }
    // The first value of the published grid's gluon.
    sandbox.run("eval mstw2008lo --x 1e-6 --q 1").expect(0).says(&[",132.41,"]);

    for (arguments, phrase) in [
        ("--x 0.1,1e-7 --q 10", "x: 1e-7 is out of range"),
        ("--x 0.1 --q 10,2000", "q: 2000.0 is out of range"),
        ("--x 0.1 --q 10 --member 2", "there is no 2"),
        ("--x 0.1 --q 10 --from gluon", "needs a config"),
    ] {
        let output = sandbox.run(&format!("eval grids/Toy {arguments}")).expect(2).says(&[phrase]);
        assert_eq!(output.stdout, "");
    }
}
