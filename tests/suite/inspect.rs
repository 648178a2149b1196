//! `inspect` and `theory.infer` find how a set was made, from its values alone.

use fastrand::Rng;
use partongrid::{Config, Evolution, Inspection, Theory};

use crate::drift::{EVAL, anew};
use crate::support::{INFO, MEMBER, Sandbox, TOY, error, evolution, with};

const MESH: &str = "{x: {min: 1e-4}, q: {max: 300}, tolerance: 3e-4}";
const MASSES: &str = "masses: {charm: 1.5, bottom: 4.5}";
const TRUNCATED: &str = "order: nlo, solution: truncated, alphas: {value: 0.118, q: 91.2, running: expanded}, \
                         masses: {charm: 1.5, bottom: 4.5}";

/// The toy's input under another theory, with more `formulas`.
fn config(theory: &str, mesh: &str, formulas: &str) -> String {
    let input = &TOY[TOY.find("input:").unwrap()..];
    format!("name: Toy\ntheory: {{{theory}}}\nmesh: {mesh}\n{input}{formulas}")
}

/// The set without our own keys, and without those that start with one of `more`.
fn stripped(yaml: &str, more: &[&str]) -> Sandbox {
    let sandbox = Sandbox::generated(yaml);
    let stays = |line: &&str| {
        !["Partongrid", "Generator"].iter().chain(more).any(|key| line.starts_with(key))
    };
    for file in std::fs::read_dir(sandbox.path("grids/Toy")).unwrap() {
        let name = format!("grids/Toy/{}", file.unwrap().file_name().display());
        let lines: String = sandbox.read(&name).split_inclusive('\n').filter(stays).collect();
        sandbox.write(&name, lines);
    }
    sandbox
}

fn inspected(sandbox: &Sandbox) -> Inspection {
    partongrid::inspect(sandbox.path("grids/Toy")).unwrap()
}

/// All but the number that fixes the coupling, which may be given at another scale.
fn settings(theory: &Theory) -> String {
    let alphas = theory.alphas();
    let coupling = (alphas.running(), alphas.order(), alphas.max_flavours(), alphas.lambda());
    let equations = (theory.kind(), theory.order(), theory.solution(), theory.qed());
    format!("{equations:?} {coupling:?} {:?}", theory.scheme())
}

#[track_caller]
fn assert_agree(found: &Evolution, truth: &Evolution) {
    for (x, q) in [(1e-3, 100.0), (0.1, 3.0), (0.3, 250.0)] {
        let error = error(&found.at(x, q).unwrap(), &truth.at(x, q).unwrap());
        assert!(error < 1e-3, "{error:e} at x = {x}, Q = {q}");
        assert!((found.alphas(q).unwrap() / truth.alphas(q).unwrap() - 1.0).abs() < 1e-7);
    }
}

/// A theory with one `feature`, and its other choices at random; and the formulas that it needs.
fn draw(feature: &str, rng: &mut Rng) -> (String, &'static str) {
    let order = match feature {
        "n3lo" | "lo" => feature,
        "mixed orders" => "lo",
        "msbar" | "thresholds" => "nnlo",
        "fragmentation" | "qed" => "nlo",
        _ => ["nlo", "nnlo"][rng.usize(..2)],
    };
    let is_truncated = order != "lo" && feature != "qed" && rng.bool();
    let running = if order != "lo" && rng.bool() { "expanded" } else { "exact" };
    let value = format!("value: 0.{}, q: 91.2, running: {running}", rng.u32(1120..1200));
    let alphas = match feature {
        "lambda" => format!("lambda: 0.{}, nf: 5, running: expanded", rng.u32(180..240)),
        "mixed orders" => format!("{value}, order: nlo"),
        "limit" => format!("{value}, max_flavours: 4"),
        _ => value,
    };
    let rest = match feature {
        "fixed" => format!("fixed_flavours: {}", rng.u8(3..=5)),
        "four" => "masses: {charm: 1.4}".into(),
        "polarised" | "fragmentation" => format!("{MASSES}, kind: {feature}"),
        "msbar" => format!("{MASSES}, mass_scheme: msbar"),
        "thresholds" => format!("{MASSES}, thresholds: {{bottom: 7}}"),
        "intrinsic" => format!("{MASSES}, intrinsic: [charm]"),
        "qed" => format!("{MASSES}, qed: true"),
        _ => MASSES.into(),
    };
    let solution = if is_truncated { "truncated" } else { "exact" };
    let formulas = match feature {
        "intrinsic" => "    c: 0.5 * x^2 * (1-x)^3\n    cbar: c\n",
        "fragmentation" => "    c: 0.5 * (1-x)^3\n    cbar: c\n    b: 0.4 * (1-x)^4\n    bbar: b\n",
        _ => "",
    };
    (format!("order: {order}, solution: {solution}, alphas: {{{alphas}}}, {rest}"), formulas)
}

#[test]
fn the_settings_of_generated_sets_are_recovered_and_the_printed_config_repeats_them() {
    let features = "lo,n3lo,mixed orders,lambda,limit,fixed,four,msbar,thresholds,intrinsic,qed,polarised,fragmentation";
    let hints = [
        "OrderQ",
        "AlphaS_Order",
        "AlphaS_Num",
        "AlphaS_Flavor",
        "AlphaS_Ref",
        "AlphaS_Mass",
        "Threshold",
        "SetType",
        "Polarized",
        "NumFlavors",
        "FlavorScheme",
    ];
    let mut rng = Rng::with_seed(11);
    for feature in features.split(',') {
        let (theory, formulas) = draw(feature, &mut rng);
        let mesh =
            if feature == "fragmentation" { MESH.replace("1e-4}", "1e-2}") } else { MESH.into() };
        let yaml = config(&theory, &mesh, formulas);
        // A fixed scheme has no masses to do without its keys.
        let sandbox =
            stripped(&yaml, &hints[..hints.len() - if feature == "fixed" { 2 } else { 0 }]);
        let (inspection, truth) = (inspected(&sandbox), evolution(&yaml));
        println!("{theory}\n{inspection}");
        assert_eq!(settings(inspection.theory().unwrap()), settings(truth.theory()));
        assert!(
            inspection.residual().unwrap() < 3e-4 && inspection.alphas_residual().unwrap() < 1e-7
        );

        let pasted = evolution(&format!("name: Again\n{}", inspection.config().unwrap()));
        assert_eq!(Some(pasted.theory()), inspection.theory());
        if feature != "fragmentation" {
            assert_agree(&pasted, &truth);
        }
    }
}

#[test]
fn a_coupling_that_is_given_for_more_flavours_than_the_set_has_is_kept() {
    let theory = "order: nlo, alphas: {value: 0.118, q: 91.2, nf: 5, running: expanded}, \
                  masses: {charm: 1.5, bottom: 4.75}, max_flavours: 4";
    let inspection = inspected(&Sandbox::generated(&config(theory, MESH, "")));
    assert!(inspection.alphas_residual().unwrap() < 1e-7, "{inspection}");
}

/// Inspects the set of `theory` after `change` to its keys, and expects that theory.
#[track_caller]
fn assert_recovered(theory: &str, mesh: &str, hints: &[&str], change: impl Fn(&Sandbox)) {
    let yaml = config(&format!("alphas: {{value: 0.118, q: 91.1876}}, {theory}"), mesh, "");
    let (sandbox, truth) = (stripped(&yaml, hints), evolution(&yaml));
    change(&sandbox);
    let inspection = inspected(&sandbox);
    println!("{theory}\n{inspection}");
    let all = |own: &Theory| (settings(own), own.mur2_over_muf2(), own.n3lo_variation());
    assert_eq!(all(inspection.theory().unwrap()), all(truth.theory()));
    assert_agree(&evolution(&format!("name: Again\n{}", inspection.config().unwrap())), &truth);
    assert_agree(&anew_inferred(&sandbox), &truth);
}

fn anew_inferred(sandbox: &Sandbox) -> Evolution {
    let yaml = "name: Again\ntheory: {infer: true}\ninput: {set: grids/Toy}\n";
    Config::from_yaml(yaml, sandbox.path("again.yaml")).unwrap().evolution(0).unwrap()
}

#[test]
fn masses_that_the_keys_have_wrong_or_lack_are_read_off_the_grid() {
    for order in ["lo", "nlo", "nnlo"] {
        assert_recovered(&format!("order: {order}, {MASSES}"), MESH, &["Threshold"], |sandbox| {
            sandbox.replace(INFO, "MBottom: 4.5", "MBottom: 4.18");
        });
    }
    assert_recovered(
        &format!("order: nlo, {MASSES}"),
        MESH,
        &["Threshold", "MCharm", "MB"],
        |_| {},
    );
}

#[test]
fn the_scale_ratio_is_found() {
    for theory in [
        "order: lo, mur2_over_muf2: 4",
        "order: nlo, mur2_over_muf2: 0.5",
        "order: nlo, mur2_over_muf2: 2, solution: truncated",
        "order: nnlo, mur2_over_muf2: 2",
    ] {
        assert_recovered(&format!("{theory}, {MASSES}"), MESH, &[], |_| {});
    }
}

#[test]
fn an_n3lo_variation_is_found() {
    let mesh = "{x: {min: 1e-7}, q: {max: 300}, tolerance: 1e-4}";
    assert_recovered(
        &format!("order: n3lo, n3lo_variation: {{gq: 2}}, {MASSES}"),
        mesh,
        &[],
        |_| {},
    );
}

#[test]
fn the_input_scale_of_a_truncated_solution_is_found_inside_the_grid() {
    let yaml = config(TRUNCATED, &MESH.replace("max: 300", "min: 1, max: 300"), "");
    let sandbox = stripped(&yaml, &[]);
    assert_eq!(inspected(&sandbox).input_q(), Some(1.3));
    anew(&sandbox, EVAL, "", "theory: {infer: true}").expect(0).says(&["from 1.3 GeV"]);
}

#[test]
fn the_printed_config_overrules_keys_that_are_wrong() {
    let yaml =
        config(&format!("order: nnlo, alphas: {{value: 0.118, q: 91.2}}, {MASSES}"), MESH, "");
    let sandbox = stripped(&yaml, &["OrderQCD"]);
    let wrong = "OrderQCD: 1\nPartongridSolution: truncated\nPartongridRunning: expanded\nPartongridMassScheme: msbar\n";
    sandbox.write(INFO, sandbox.read(INFO) + wrong);
    let pasted = evolution(&format!("name: Again\n{}", inspected(&sandbox).config().unwrap()));
    assert_eq!(settings(pasted.theory()), settings(evolution(&yaml).theory()));
}

#[test]
fn without_a_table_the_coupling_is_judged_by_the_dependence_on_q() {
    let theory =
        format!("order: nlo, alphas: {{lambda: 0.226, nf: 5, running: expanded}}, {MASSES}");
    let sandbox =
        stripped(&config(&theory, MESH, ""), &["AlphaS_Qs", "AlphaS_Vals", "AlphaS_Type"]);
    sandbox.write(INFO, sandbox.read(INFO) + "AlphaS_Lambda5: 0.226\n");
    let inspection = inspected(&sandbox);
    assert_eq!(inspection.theory().unwrap().alphas().lambda(), Some(0.226));
    assert_eq!(inspection.alphas_residual(), None);
}

#[test]
fn choices_that_leave_no_trace_are_called_undecided() {
    let theory =
        format!("order: nnlo, alphas: {{value: 0.118, q: 91.2}}, {MASSES}, mass_scheme: msbar");
    let sandbox =
        stripped(&config(&theory, &MESH.replace("max: 300", "min: 10, max: 300"), ""), &[]);
    assert!(inspected(&sandbox).undecided().contains(&"mass_scheme: msbar".into()));
    sandbox.run("inspect grids/Toy").expect(0).says(&["`mass_scheme: msbar` cannot be told apart"]);
}

#[test]
fn a_set_that_nothing_fits_gets_no_theory() {
    let sandbox = stripped(&config(TRUNCATED, MESH, ""), &[]);
    sandbox.change_values(MEMBER, |_, q, _, value| value * q.powf(0.05));
    let output = sandbox.run("inspect grids/Toy").expect(0).says(&["no theory fits", "2212"]);
    assert!(!output.stdout.contains("theory:"));
    assert!(sandbox.run("inspect grids/Toy --json").json()["evolution"].is_null());
    anew(&sandbox, EVAL, "", "theory: {infer: true}")
        .expect(2)
        .says(&["theory.infer", "no theory fits"]);

    sandbox.write("lone.dat", sandbox.read(MEMBER));
    sandbox.run("inspect lone.dat").expect(0).says(&["do not give both alpha_s and the masses"]);
    sandbox.run("inspect nowhere").expect(2);
}

#[test]
fn the_command_writes_text_json_and_a_page() {
    let sandbox = stripped(&config(TRUNCATED, MESH, ""), &[]);
    let text = sandbox.run("inspect grids/Toy --json a.json --report a.html").expect(0);
    let json = sandbox.run("inspect grids/Toy --json --threads 1").expect(0);
    assert_eq!(json.stdout, sandbox.read("a.json"));
    let json = json.json();
    assert!(
        json["version"] == 1
            && json["set"]["kind"] == "unpolarised"
            && json["set"]["q"]["max"] == 300.0
    );
    text.says(&["a proton", "solution: truncated", json["evolution"]["config"].as_str().unwrap()]);
    let page = sandbox.read("a.html");
    assert!(
        page.contains("<svg") && page.contains("solution: truncated") && !page.contains("Verdict")
    );
    sandbox.run(&format!("inspect grids/Toy --json {INFO}")).expect(2).says(&["this job uses"]);
}

#[test]
fn the_default_stays_exact_and_names_the_better_choice() {
    let sandbox = stripped(&config(TRUNCATED, MESH, ""), &[]);
    let advice = [
        "`solution: truncated, alphas: {value: 0.118, q: 91.2, running: expanded}`",
        "theory.infer",
    ];
    for output in
        [anew(&sandbox, "run CONFIG --json", "", ""), sandbox.run("validate grids/Toy --json")]
    {
        let details = output.expect(0).check("evolution")["details"].to_string();
        assert!(advice.iter().all(|phrase| details.contains(phrase)), "{details}");
    }
    assert_eq!(sandbox.keys("grids/New/New.info")["PartongridSolution"], "exact");
}

#[test]
fn infer_fills_only_what_is_left_out_and_members_keep_their_couplings() {
    let yaml = config(TRUNCATED, MESH, "  variations: [{alphas: 0.116}]\n");
    let (sandbox, truth) =
        (stripped(&yaml, &["AlphaS_Ref"]), Config::from_yaml(&yaml, "toy.yaml").unwrap());
    let inferred = |more: &str| {
        let yaml = format!("name: New\ntheory: {{infer: true, {more}}}\ninput: {{set: grids/Toy}}");
        Config::from_yaml(&yaml, sandbox.path("new.yaml")).unwrap()
    };
    let all = inferred("");
    for member in 0..2 {
        assert_agree(&all.evolution(member).unwrap(), &truth.evolution(member).unwrap());
    }
    let changed =
        inferred("alphas: {value: 0.11, q: 91.2}, masses: {charm: 1.4}").evolution(0).unwrap();
    let expected = with(&with(TRUNCATED, "0.118", "0.11"), "1.5, bottom: 4.5", "1.4");
    assert_eq!(changed.theory(), evolution(&config(&expected, MESH, "")).theory());

    let refused =
        Config::from_yaml(&with(TOY, "order: lo", "order: lo\n  infer: true"), "toy.yaml");
    let message = refused.unwrap_err().to_string();
    assert!(message.contains("theory.infer") && message.contains("input.set"), "{message}");
}
