//! A set must follow the equations that it is evolved with.

use crate::support::{INFO, MEMBER, Output, Sandbox, TOY, TOY_MESH, csv, with};

/// The toy on `mesh`, as if another program had written it.
pub fn foreign(yaml: &str, mesh: &str) -> Sandbox {
    let sandbox = Sandbox::generated(&with(yaml, TOY_MESH, &format!("mesh: {mesh}")));
    sandbox.replace(INFO, "Generator:", "Other:");
    sandbox
}

pub const MESH: &str = "{x: {min: 1e-6}, q: {max: 200}, tolerance: 3e-3}";

/// Runs `command` on a config whose input is the toy set, with more keys in `input` and in `rest`.
pub fn anew(sandbox: &Sandbox, command: &str, input: &str, rest: &str) -> Output {
    let mesh = "mesh: {q: {max: 20}, tolerance: 0.02}";
    sandbox.write(
        "new.yaml",
        format!("name: New\n{mesh}\ninput: {{set: grids/Toy, {input}}}\n{rest}"),
    );
    sandbox.run(&command.replacen("CONFIG", "new.yaml", 1))
}

pub const EVAL: &str = "eval CONFIG --x 0.1 --q 10";

fn drift(output: &Output) -> f64 {
    output.check("evolution")["measurements"][0]["error"].as_f64().unwrap()
}

#[test]
fn a_sound_set_has_a_small_drift_which_is_printed_and_reported() {
    let sandbox = foreign(&with(TOY, "order: lo", "order: nnlo"), MESH);
    let output = sandbox.run("validate grids/Toy --json").expect(0);
    assert!(output.check("evolution")["status"] == "pass" && drift(&output) < 3e-3);

    let output = anew(&sandbox, "run CONFIG --json", "", "").expect(0);
    assert!(output.check("evolution")["summary"].as_str().unwrap().starts_with("the input Toy"));
    assert!(drift(&output) < 3e-3 && !output.stderr.contains("warning"));
    output.says(&["note: Toy drifts", "note: the result drifts from Toy"]);
}

#[test]
fn a_theory_that_is_changed_on_purpose_is_not_held_against_the_set() {
    let other = "theory: {alphas: {value: 0.105, q: 91}, masses: {charm: 2, bottom: 6}}";
    let output = anew(&foreign(TOY, MESH), EVAL, "", other).expect(0);
    assert!(!output.stderr.contains("warning") && !output.stderr.contains("the result drifts"));
}

#[test]
fn distributions_that_follow_no_equations_stop_the_command_by_name_but_pass_validation() {
    type Change = fn(f64, f64, i32, f64) -> f64;
    let kinds: [(&str, Change); 3] = [
        ("polarised", |x, _, code, value| if code.abs() == 1 { -x * value } else { x * value }),
        ("fragmentation", |x, q, _, _| (1.0 - x).powf(2.0 + 0.1 * q.ln())),
        ("transversity", |x, _, code, value| if (1..=2).contains(&code) { x * value } else { 0.0 }),
    ];
    for (kind, change) in kinds {
        let sandbox = foreign(TOY, MESH);
        sandbox.change_values(MEMBER, change);
        let output = sandbox.run("validate grids/Toy --json").expect(0).says(&[kind]);
        // Without a gluon, the drift is that under transversity's equations, which change less.
        let least = if kind == "transversity" { 0.1 } else { 0.3 };
        assert!(output.check("evolution")["status"] == "warn" && drift(&output) > least, "{kind}");
        assert_eq!(output.check("sum_rules")["status"], "skip");

        for command in ["run CONFIG", "generate CONFIG", EVAL] {
            anew(&sandbox, command, "q: 10", "").expect(2).says(&[
                "input.set",
                "drifts by",
                kind,
                "theory.order",
            ]);
        }
        assert!(!sandbox.path("grids/New").exists());
        anew(&sandbox, EVAL, "q: 10", "theory: {order: lo}")
            .expect(0)
            .says(&["warning: Toy does not follow", kind]);
    }
}

#[test]
fn the_kind_of_an_unmarked_set_is_found_and_used_unless_the_config_states_another() {
    for kind in ["polarised", "fragmentation"] {
        let yaml = with(TOY, "order: lo", &format!("order: nlo\n  kind: {kind}"));
        let sandbox = foreign(&yaml, "{x: {min: 1e-3}, q: {max: 200}}");
        let marked = anew(&sandbox, EVAL, "", "").expect(0);
        assert!(!marked.stderr.contains("its keys do not say"));
        sandbox.replace(INFO, "SetType:", "A:");
        sandbox.replace(INFO, "Polarized:", "B:");

        let output = sandbox.run("validate grids/Toy --json").expect(0).says(&[kind]);
        assert!(output.check("evolution")["status"] == "pass" && drift(&output) < 1e-3, "{kind}");
        assert_eq!(output.check("sum_rules")["status"], "skip");
        for theory in ["", "theory: {order: nlo}"] {
            let output = anew(&sandbox, EVAL, "", theory).expect(0);
            assert_eq!(
                output.says(&[&format!("is evolved with `kind: {kind}`")]).stdout,
                marked.stdout
            );
        }
        let stated = anew(&sandbox, EVAL, "", "theory: {kind: unpolarised}").expect(0);
        assert_ne!(
            stated.says(&["warning: Toy holds", "theory.kind says so"]).stdout,
            marked.stdout
        );
    }
}

#[test]
fn a_set_with_a_photon_is_judged_with_and_without_qed() {
    let sandbox = foreign(
        &with(TOY, "order: lo", "order: lo\n  qed: true"),
        "{x: {min: 1e-4}, q: {max: 200}}",
    );
    sandbox.replace(INFO, "PartongridQED:", "A:");
    let summary =
        |output: &Output| output.check("evolution")["summary"].as_str().unwrap().to_owned();
    let output =
        sandbox.run("validate grids/Toy --json").expect(0).says(&["without QED it drifts"]);
    assert!(summary(&output).contains("with QED, and its photon") && drift(&output) < 3e-4);

    // A photon that was added afterwards is not held against the quarks and the gluon.
    sandbox.change_values(
        MEMBER,
        |x, _, code, value| if code == 22 { 0.01 * (1.0 - x) } else { value },
    );
    let output = sandbox.run("validate grids/Toy --json").says(&["with QED, and its photon"]);
    assert!(!summary(&output).contains("QED") && output.check("evolution")["status"] == "pass");
}

#[test]
fn a_valence_that_alone_drifts_is_named() {
    let sandbox = foreign(TOY, MESH);
    let member = partongrid::PdfSet::open(sandbox.path("grids/Toy")).unwrap().member(0).unwrap();
    sandbox.change_values(MEMBER, |x, q, code, value| {
        let moved = 0.1 * q.ln() * member.at(x, q).unwrap()[partongrid::Flavour::AntiUp];
        if code.abs() == 2 { value + f64::from(code.signum()) * moved } else { value }
    });
    anew(&sandbox, EVAL, "", "").expect(0).says(&["warning: Toy drifts", "its q - qbar does not"]);
}

#[test]
fn intrinsic_charm_is_not_taken_for_fragmentation() {
    let charmed = format!("{TOY}    c: 3 * x^3 * (1-x)^2\n    cbar: c\n  nf: 4\n");
    let sandbox = foreign(&charmed, "{x: {min: 1e-4}, q: {min: 10, max: 11}}");
    assert!(!anew(&sandbox, EVAL, "", "").expect(0).stderr.contains("fragmentation"));
}

#[test]
fn what_a_set_says_it_is_is_believed() {
    let sandbox = foreign(TOY, MESH);
    let (info, member) = (sandbox.read(INFO), sandbox.read(MEMBER));
    for (key, name) in [("SetType: fragfn", "fragmentation"), ("Polarized: true", "polarised")] {
        sandbox.write(INFO, format!("{info}{key}\n"));
        let kind = format!("kind: {name}");
        anew(&sandbox, EVAL, "", "").expect(2).says(&["does not follow"]);
        anew(&sandbox, EVAL, "", "theory: {order: lo}").expect(0).says(&[&kind, "does not follow"]);
    }
    sandbox.write(INFO, with(&info, "\nOrderQCD: 0", "\nOrderQCD: 4"));
    anew(&sandbox, EVAL, "", "").expect(2).says(&["LO to N3LO", "theory.order"]);
    anew(&sandbox, EVAL, "", "theory: {order: lo}").expect(0);

    let codes: Vec<_> = (900..911).map(|code| code.to_string()).collect();
    sandbox.write(MEMBER, with(&member, "-5 -4 -3 -2 -1 21 1 2 3 4 5", &codes.join(" ")));
    anew(&sandbox, EVAL, "", "").expect(2).says(&["structure functions"]);
}

#[test]
fn wrong_keys_are_caught_and_can_be_put_right() {
    let sandbox = foreign(TOY, MESH);
    sandbox.replace(INFO, "\nNumFlavors: 5", "\nNumFlavors: 4");
    anew(&sandbox, EVAL, "", "").expect(2).says(&["number of flavours", "under `theory`"]);
    let output = anew(&sandbox, EVAL, "", "theory: {masses: {charm: 1.5, bottom: 4.5}}").expect(0);
    assert!(!output.stderr.contains("warning"));

    sandbox.replace(INFO, "\nNumFlavors: 4", "\nNumFlavors: 5");
    sandbox.replace(INFO, "\nOrderQCD: 0", "\nOrderQCD: 1");
    assert_eq!(
        sandbox.run("validate grids/Toy --json").expect(0).check("evolution")["status"],
        "warn"
    );
}

#[test]
fn narrow_sets_are_judged_on_what_they_have() {
    for mesh in ["{x: {min: 1e-3}, q: {max: 4}}", "{x: {min: 0.4}, q: {min: 500, max: 2000}}"] {
        let sandbox = foreign(TOY, mesh);
        let status =
            || sandbox.run("validate grids/Toy --json").check("evolution")["status"].clone();
        assert_eq!(status(), "pass", "{mesh}");
        sandbox.change_values(MEMBER, |_, q, _, value| value * q.powf(0.3));
        assert_eq!(status(), "warn", "{mesh}");
    }
    let sandbox = foreign(TOY, "{x: {min: 1e-3}, q: {min: 10, max: 11}}");
    let output = sandbox.run("validate grids/Toy --json").expect(0).says(&["too little evolution"]);
    assert_eq!(output.check("evolution")["status"], "skip");
    anew(&sandbox, EVAL, "", "").expect(0).says(&["warning: cannot check"]);
}

#[test]
fn empty_columns_give_the_flavour_number() {
    let fixed = with(TOY, "masses: {charm: 1.5, bottom: 4.5}", "fixed_flavours: 4");
    let four = with(TOY, ", bottom: 4.5", "");
    for (yaml, taken) in [(fixed, "fixed_flavours: 4"), (four, "masses: {charm: 1.5}\n")] {
        let sandbox = foreign(&yaml, MESH);
        let padded = |line: &str| match line.split(' ').count() {
            9 if line.starts_with("-4 ") => format!("{line} 5 -5\n"),
            9 if line.starts_with("1.3 ") || line.starts_with("1.5 ") => format!("{line}\n"),
            9 => format!("{line} 1e-17 0\n"),
            _ => format!("{line}\n"),
        };
        sandbox.write(MEMBER, sandbox.read(MEMBER).lines().map(padded).collect::<String>());
        sandbox.replace(INFO, "3, 4]", "3, 4, 5, -5]");
        sandbox.replace(INFO, "MBottom: 10000000000.0", "MBottom: 4.5");
        sandbox.replace(INFO, "\nNumFlavors: 4", "");
        let output = anew(&sandbox, EVAL, "", "").expect(0).says(&[taken]);
        assert_eq!(csv(&output.stdout).0.last(), Some(&"4"));
    }
}

#[test]
fn the_order_may_be_spelled_otherwise_or_left_to_the_coupling() {
    let sandbox = foreign(&with(TOY, "order: lo", "order: nlo"), MESH);
    let info = sandbox.read(INFO);
    let respelled = with(&with(&info, "\nOrderQCD:", "\nOrderQcd:"), "AlphaS_OrderQCD: 1\n", "");
    for info in [respelled, with(&info, "\nOrderQCD: 1", "")] {
        sandbox.write(INFO, info);
        anew(&sandbox, EVAL, "", "").expect(0).says(&["order: nlo"]);
    }
}

#[test]
fn frozen_quarks_are_refused_by_name_and_can_be_dropped() {
    let sandbox = foreign(TOY, MESH);
    let clean = anew(&sandbox, EVAL, "", "").expect(0).stdout;
    let frozen = |x: f64, q, code: i32, value| {
        if q < 1.4 && (4..=5).contains(&code.abs()) { 0.01 * (1.0 - x) } else { value }
    };
    sandbox.change_values(MEMBER, frozen);
    anew(&sandbox, EVAL, "", "").expect(2).says(&[
        "below threshold",
        "happen: `input.drop: [charm, bottom]` removes that, as the set",
    ]);
    anew(&sandbox, EVAL, "drop: [charm]", "").expect(2).says(&["`input.drop: [bottom]`"]);
    anew(&sandbox, EVAL, "drop: [up]", "").expect(2).says(&["input.drop", "charm, bottom or top"]);
    let dropped = anew(&sandbox, EVAL, "drop: [charm, bottom]", "").expect(0);
    assert_eq!(
        dropped.says(&["charm is dropped; its momentum fraction at input.q is 0.01"]).stdout,
        clean
    );
}
