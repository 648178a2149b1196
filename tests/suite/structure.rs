//! Structure functions. Run with `--nocapture` to see the errors.

use std::f64::consts::PI;
use std::fs;

use partongrid::StructureFunction::{self, *};
use partongrid::{Config, Evolution, Flavour, Order, StructureFunctions, StructureOptions};

use crate::support::{
    INFO, MEMBER, Sandbox, TOY, assert_keeps, csv, evolution, project, refusal, toy_members, with,
};

fn all() -> Vec<StructureFunction> {
    (900..=942).filter_map(StructureFunction::from_code).collect()
}

/// The measure of error for structure functions, in which F3 counts as x F3.
fn error(functions: &[StructureFunction], x: f64, found: &[f64], truth: &[f64]) -> f64 {
    let weight = |i: usize| if functions[i].to_string().starts_with("F3") { x } else { 1.0 };
    let sizes: Vec<_> = (0..functions.len()).map(|i| weight(i) * truth[i].abs()).collect();
    let floor = 1e-3 * sizes.iter().copied().fold(0.0, f64::max);
    let error = |i: usize| weight(i) * (found[i] - truth[i]).abs() / sizes[i].max(floor);
    (0..functions.len()).map(error).max_by(f64::total_cmp).unwrap()
}

fn of_config(config: &Config) -> StructureFunctions {
    config.evolution(0).unwrap().structure_functions(config.structure_options().unwrap()).unwrap()
}

/// The toy at another order, with more keys of the theory and these options.
fn toy(order: &str, options: &str) -> Config {
    let yaml = with(TOY, "order: lo", &format!("order: {order}"));
    Config::from_yaml(&format!("{yaml}structure_functions: {options}\n"), "toy.yaml").unwrap()
}

#[test]
fn they_agree_with_hoppet() {
    for (promise, cases) in [
        (1e-6, &["lo", "nlo", "nlo_scales"][..]),
        (1e-5, &["nnlo", "nnlo_scales", "n3lo", "n3lo_scales"]),
    ] {
        for case in cases {
            let path = project(&format!("tests/data/structure/{case}.yaml"));
            let text = fs::read_to_string(path.with_extension("csv")).unwrap();
            let (functions, (_, rows)) = (of_config(&Config::load(path).unwrap()), csv(&text));
            let points: Vec<_> = rows.iter().map(|row| (row[0], row[1])).collect();
            let found = functions.scattered(&all(), &points).unwrap();
            let pairs = found.chunks(all().len()).zip(&rows);
            let errors = pairs.map(|(found, row)| error(&all(), row[0], found, &row[2..]));
            assert_keeps(promise, errors, case);
        }
    }
}

#[test]
fn the_sum_rules_of_adler_and_of_gross_and_llewellyn_smith_hold() {
    let config = toy("n3lo", "true");
    // The trapezoidal rule in the logarithm of ln(1/x), down to x = 1e-12.
    let (q, step) = (4.0, 0.1);
    let vs: Vec<_> = (0..100).map(|i| 27.6 * (-step * f64::from(i)).exp()).collect();
    let points: Vec<_> = vs.iter().map(|v| ((-v).exp(), q)).collect();
    let wanted = [F2WMinus, F2WPlus, F3WMinus, F3WPlus];
    let values = of_config(&config).scattered(&wanted, &points).unwrap();
    let (mut adler, mut gls) = (0.0, 0.0);
    for (v, own) in vs.iter().zip(values.chunks(4)) {
        adler += step * v * (own[0] - own[1]) / 2.0;
        gls += step * v * (-v).exp() * (own[2] + own[3]) / 2.0;
    }
    // The coefficients for four flavours.
    let a = config.evolution(0).unwrap().alphas(q).unwrap() / PI;
    let expected = 3.0 * (1.0 - a - 3.25 * a * a - 12.197 * a * a * a);
    assert_keeps(1e-5, [adler - 1.0], "Adler");
    assert_keeps(1e-5, [gls / expected - 1.0], "Gross and Llewellyn Smith");
}

#[test]
fn at_lowest_order_they_are_sums_of_the_active_quarks() {
    let config = toy("nnlo\n  qed: true", "{order: lo}");
    let (partons, functions) = (config.evolution(0).unwrap(), of_config(&config));
    for (x, q) in [(1e-4, 1.3), (0.3, 2.0), (0.02, 50.0)] {
        let (f, found) = (partons.at(x, q).unwrap(), functions.at(x, q).unwrap());
        let sum = |codes: &[i32]| -> f64 {
            codes.iter().map(|&code| f[Flavour::from_pdg(code).unwrap()]).sum()
        };
        let photon = (4.0 * sum(&[2, -2, 4, -4]) + sum(&[1, -1, 3, -3, 5, -5])) / 9.0;
        // Strange needs charm to turn into.
        let (up, down) = (sum(&[2, 4]), sum(if q < 1.5 { &[-1] } else { &[-1, -3] }));
        let expected = [photon, 0.0, 2.0 * (up + down), 2.0 * (up - down) / x];
        let wanted = [F2Photon, FlPhoton, F2WMinus, F3WMinus];
        assert!(error(&wanted, x, &wanted.map(|own| found[own]), &expected) < 1e-10);
    }
    assert_eq!(functions.at(1.0, 2.0).unwrap()[F2Photon], 0.0);
}

/// No peer is needed for this: were a logarithm of muF wrong, it would leave a lower power.
#[test]
fn with_six_flavours_the_dependence_on_muf_is_of_the_next_order() {
    for (order, next_power) in [("nlo", 2.0), ("nnlo", 3.0), ("n3lo", 4.0)] {
        let changes = |alphas: f64| {
            let [central, varied] = [1, 4].map(|muf2| {
                let yaml = format!(
                    "name: Six\nstructure_functions: {{muf2_over_q2: {muf2}}}\n\
                     theory: {{order: {order}, alphas: {{value: {alphas}, q: 100}}, \
                     masses: {{charm: 1.5, bottom: 4.5, top: 10}}}}\n\
                     input: {{q: 1.3, formulas: {{g: 1.7*x^-0.1*(1-x)^5, \
                     u: 5.1*x^0.8*(1-x)^3, d: 3.06*x^0.8*(1-x)^4}}}}\n"
                );
                let functions = of_config(&Config::from_yaml(&yaml, "six.yaml").unwrap());
                functions.scattered(&all(), &[(0.01, 100.0)]).unwrap()
            });
            Vec::from_iter(varied.iter().zip(central).map(|(varied, central)| varied - central))
        };
        for ((function, large), small) in all().iter().zip(changes(0.02)).zip(changes(0.01)) {
            let power = (large / small).log2();
            assert!((power - next_power).abs() < 0.5, "{function} at {order}: {power}");
        }
    }
}

/// The second of each pair multiplies by the powers of the coupling only after the convolution.
#[test]
fn both_ways_to_sum_the_orders_agree_in_every_kind_of_theory() {
    let qed = "nnlo\n  qed: true";
    for (theory, mur2) in [(qed, 1.0), ("nlo\n  mur2_over_muf2: 2", 2.0), ("n3lo", 1.0)] {
        let [together, apart] = [mur2, mur2 + 1e-13]
            .map(|mur2| of_config(&toy(theory, &format!("{{mur2_over_q2: {mur2}}}"))));
        for point in [(1e-5, 1.3), (0.7, 1.6), (0.01, 30.0)] {
            let [a, b] = [&together, &apart].map(|own| own.scattered(&all(), &[point]).unwrap());
            assert_keeps(1e-8, [error(&all(), point.0, &a, &b)], theory);
        }
    }
}

#[test]
fn the_operator_gives_the_functions_of_an_input() {
    let config = toy("nnlo", "{order: n3lo, mur2_over_q2: 2}");
    let (partons, functions) = (config.evolution(0).unwrap(), of_config(&config));
    let x_in: Vec<_> = (1..=50).rev().map(|i| 1e-5f64.powf(f64::from(i * i) / 2500.0)).collect();
    let on_knots = partons.table(&x_in, &[1.3]).unwrap();
    let of = |&flavour: &Flavour| Vec::from_iter((0..50).map(|i| on_knots[(i, 0)][flavour]));
    let input: Vec<_> = partons.flavours().iter().flat_map(of).collect();

    let points = [1e-5, 3e-3, 0.1, 0.4, 0.8].map(|x| [100.0, 1.3, 3.0].map(|q| (x, q))).concat();
    let matrix = functions.operator(&all(), &x_in, &points).unwrap();
    let apply = |row: &[f64]| row.iter().zip(&input).map(|(a, b)| a * b).sum();
    let found: Vec<f64> = matrix.chunks(input.len()).map(apply).collect();
    let truth = functions.scattered(&all(), &points).unwrap();
    let rows = found.chunks(all().len()).zip(truth.chunks(all().len())).zip(&points);
    assert_keeps(6e-5, rows.map(|((a, b), point)| error(&all(), point.0, a, b)), "the operator");

    let refused = functions.operator(&all(), &x_in, &[(1e-6, 10.0)]).unwrap_err();
    assert!(refused.to_string().contains("below the lowest x_in"), "{refused}");
}

#[test]
fn a_nucleus_with_as_many_neutrons_as_protons_meets_both_ws_alike() {
    let nucleus = with(TOY, "order: lo", "order: nnlo") + "  nucleus: {z: 6, a: 12}\n";
    let f2 = |partons: Evolution| {
        let found = partons.structure_functions(&StructureOptions::default()).unwrap();
        found.at(0.3, 1.4).map(|values| values[F2WMinus] / values[F2WPlus]).unwrap()
    };
    assert!((f2(evolution(&nucleus)) - 1.0).abs() < 1e-10 && f2(evolution(TOY)) > 2.0);
}

#[test]
fn what_cannot_be_done_is_refused_by_name() {
    for (theory, options, phrase) in [
        ("lo\n  kind: polarised", "true", "these are polarised distributions"),
        ("lo\n  kind: fragmentation", "true", "these are fragmentation functions"),
        ("lo\n  kind: transversity", "true", "these are transversity"),
        ("lo", "{order: nnlo}", "more than one order above"),
        ("lo", "{mz: 91187.6}", "structure_functions.mz"),
        ("lo", "{muf2_over_q2: 0}", "structure_functions.muf2_over_q2"),
        ("lo", "{scheme: fonll}", "scheme"),
    ] {
        let yaml = with(TOY, "order: lo", &format!("order: {theory}"));
        let refusal = refusal(&format!("{yaml}structure_functions: {options}\n"));
        assert!(refusal.contains(phrase), "{refusal}");
    }
    let mut options = StructureOptions::default();
    (options.order, options.mur2_over_q2) = (Some(Order::Nlo), 1.0 / 16.0);
    let functions = evolution(&with(TOY, "0.35", "0.6")).structure_functions(&options).unwrap();
    assert!(functions.at(0.1, 1.3).unwrap_err().to_string().contains("Landau pole"));
    assert!(functions.at(0.1, 10.0).is_ok() && functions.at(1.5, 10.0).is_err());
    assert!(toy("lo", "false").structure_options().is_none());
}

#[test]
fn a_set_of_them_is_written_checked_drawn_and_read() {
    let sandbox = Sandbox::new();
    let yaml = with(TOY, "order: lo", "order: nnlo") + "structure_functions: {mw: 80.4}\n";
    sandbox.write("toy.yaml", &yaml);
    let output = sandbox.run("run toy.yaml --json --report page.html").expect(0);
    let statuses =
        ["knots", "between_knots", "sum_rules"].map(|name| output.check(name)["status"].clone());
    assert_eq!(statuses, ["pass", "pass", "skip"]);
    assert!(output.warnings().is_empty() && sandbox.keys(INFO)["MW"] == 80.4);
    let page = sandbox.read("page.html");
    assert!(page.contains("x F3(W+)") && page.contains("FL at Q = 100 GeV"));
    sandbox
        .run("inspect grids/Toy")
        .expect(0)
        .says(&["structure functions", "F2(photon) FL(photon)"]);

    let [exact, read] = ["toy.yaml", "grids/Toy"].map(|source| {
        sandbox.run(&format!("eval {source} --x 2e-6,0.013,0.31 --q 1.7,7,333")).expect(0).stdout
    });
    let ((header, exact), (same_header, read)) = (csv(&exact), csv(&read));
    assert_eq!(header.join(","), "x,q,alphas,900,901,908,909,910,930,931,932,940,941,942");
    assert_eq!((header, exact.len()), (same_header, 9));
    for (exact, read) in exact.iter().zip(&read) {
        assert!(error(StructureFunction::IN_SETS, exact[0], &read[3..], &exact[3..]) < 1e-3);
    }

    // At small x, F3 is a million times F2, and must not hide a fault in it.
    sandbox.run("generate toy.yaml -o good").expect(0);
    sandbox.run("compare grids/Toy good/Toy --report same.html").expect(0);
    assert!(sandbox.read("same.html").contains("pdg 908"));
    sandbox.change_values(
        MEMBER,
        |x, _, code, value| {
            if code == 900 && x < 1e-5 { 1.01 * value } else { value }
        },
    );
    sandbox.run("compare grids/Toy good/Toy --json").expect(1).says(&[r#""quantity": "pdg 900""#]);
    let failed = sandbox.run("validate grids/Toy --config toy.yaml --json").expect(1).failed();
    assert_eq!(failed, ["knots", "between_knots"]);
}

#[test]
fn every_member_of_a_set_gives_them_without_its_clipping() {
    let sandbox =
        Sandbox::generated(&(toy_members(3) + "force_positive: 1\nerror_type: hessian\n"));
    let rest =
        "structure_functions: {order: nlo, muf2_over_q2: 4}\nmesh: {tolerance: 0.01, q: {max: 50}}";
    sandbox.write("new.yaml", format!("name: New\ninput: {{set: grids/Toy}}\n{rest}\n"));
    sandbox.run("run new.yaml").expect(0).says(&["3 members"]);
    let keys = sandbox.keys("grids/New/New.info");
    assert!(keys["ForcePositive"] == 0 && keys["ErrorType"] == "hessian");
    sandbox.run("eval grids/New --x 0.1 --q 10 --uncertainty").expect(0).says(&["900,900+,900-"]);
    sandbox.run("convert grids/New --name Replicas --replicas 5").expect(0);

    for key in ["force_positive: 1", "validation: {reference: mstw2008lo}"] {
        let refusal = refusal(&format!("{TOY}structure_functions: true\n{key}\n"));
        assert!(refusal.contains(key.split(':').next().unwrap()), "{refusal}");
    }
}

#[test]
#[ignore = "needs the published sets in PARTONGRID_SETS"]
fn the_published_set_of_jam_is_read() {
    let sets = std::path::PathBuf::from(std::env::var("PARTONGRID_SETS").unwrap());
    let set = sets.join("JAM21PDF-STF_proton").display().to_string();
    let sandbox = Sandbox::new();
    let values = sandbox.run(&format!("eval {set} --x 0.1 --q 10")).expect(0).stdout;
    let (header, rows) = csv(&values);
    assert!(header[3] == "908" && (0.35..0.5).contains(&rows[0][3]), "{values}");
    sandbox.run(&format!("validate {set} --report page.html")).expect(0);
    assert!(sandbox.read("page.html").contains("x F3(W-)"));
    sandbox.run(&format!("compare {set} {set}")).expect(0);
    sandbox.run(&format!("inspect {set}")).expect(0).says(&["F2(NC)"]);
}
