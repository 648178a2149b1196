//! Each check of `validate` fails on a set that is damaged in its way.

use crate::support::{
    INFO, MEMBER, Output, Sandbox, TOY, TOY_MESH, has_lhapdf, project, toy_members, with,
};

fn damaged(damage: impl Fn(&Sandbox), options: &str) -> Output {
    let sandbox = Sandbox::generated(TOY);
    damage(&sandbox);
    sandbox.run(&format!("validate grids/Toy --json{options}"))
}

const WITH_CONFIG: &str = " --config toy.yaml";

#[test]
fn a_sound_set_passes_and_names_its_reader() {
    let default = damaged(|_| {}, WITH_CONFIG).expect(0);
    for name in
        ["structure", "knots", "between_knots", "sum_rules", "alphas", "negative", "evolution"]
    {
        assert_eq!(default.check(name)["status"], "pass", "{name}");
    }
    assert_eq!(
        default.json()["sets"][0]["reader"],
        if has_lhapdf() { "lhapdf" } else { "built-in" }
    );

    let sandbox = Sandbox::generated(TOY);
    sandbox
        .run("validate grids/Toy --reader built-in")
        .expect(0)
        .says(&["not LHAPDF", "needs the config"]);
    sandbox.run("validate grids/Toy --reader lhapdf").expect(if has_lhapdf() { 0 } else { 2 });
}

#[test]
fn sum_rules_count_a_valence_tail_that_rounding_hides() {
    // At x = 1e-9 the MSTW sea is 1e8 times its valence quarks, and 1e-3 of those lie below.
    let sandbox = Sandbox::new();
    sandbox.write("mstw.yaml", sandbox.run("init").stdout);
    let check = sandbox.run("run mstw.yaml --json").expect(0).check("sum_rules");
    for valence in &check["measurements"].as_array().unwrap()[1..=3] {
        assert!(valence["error"].as_f64().unwrap() < 2e-4, "{valence}");
    }
}

#[test]
fn structure() {
    for (file, old, new, phrase) in [
        (INFO, "NumMembers: 1", "NumMembers: 2", "Toy_0001.dat: this member is missing"),
        (INFO, "Flavors: [-5, ", "Flavors: [", "Flavors does not list"),
        (INFO, "AlphaS_Vals: [", "AlphaS_Vals: [0.4, ", "entries"),
        (INFO, "AlphaS_Type: ipol", "AlphaS_Type: [", "Toy.info:"),
        (MEMBER, "Format: lhagrid1\n", "", "lacks Format"),
        (MEMBER, " 21 ", " 0 ", "code 0"),
        (MEMBER, "\n", "\r\n", "CRLF"),
        (MEMBER, "\n1.5 ", "\n1.5001 ", "does not start where"),
        (MEMBER, "\n0 0 ", "\nnan 0 ", "Toy_0000.dat:12: `nan`"),
    ] {
        let output =
            damaged(|sandbox| sandbox.replace(file, old, new), "").expect(1).says(&[phrase]);
        assert_eq!(output.failed()[0], "structure", "{phrase}");
    }
}

#[test]
fn a_wrong_label_is_a_warning_unless_the_set_is_held_to_its_config() {
    let check = |damage: &dyn Fn(&Sandbox), phrase| {
        for (options, status) in [("", "warn"), (WITH_CONFIG, "fail")] {
            assert_eq!(
                damaged(damage, options).says(&[phrase]).check("structure")["status"],
                status
            );
        }
    };
    for (old, new, phrase) in [
        ("XMin: 1.0e-6", "XMin: 1.0e-7", "XMin is 1e-7"),
        ("MCharm: 1.5\n", "", "lacks MCharm"),
        ("]\nAlphaS_Vals: [", ", 1000]\nAlphaS_Vals: [0.35, ", "ends with 1000 twice"),
        ("MBottom: 4.5", "MBottom: 4.75", "threshold of 4.75"),
        ("ErrorType: replicas", "ErrorType: replicas+as", "needs 2 members"),
    ] {
        check(&|sandbox| sandbox.replace(INFO, old, new), phrase);
    }
    check(&|sandbox| sandbox.write("grids/Toy/Toy_0001.dat", ""), "more member files");
}

#[test]
fn a_file_that_lhapdf_would_misread_is_not_passed_off_as_read_by_it() {
    let output = damaged(|sandbox| sandbox.replace(MEMBER, "\n", "\r\n"), "").expect(1);
    assert_eq!(output.json()["sets"][0]["reader"], "built-in");
}

#[test]
fn knots() {
    let nudge = |x: f64, q: f64, code, value| {
        if (x, q, code) == (1e-6, 1000.0, 3) { value * 1.00001 } else { value }
    };
    let output = damaged(|sandbox| sandbox.change_values(MEMBER, nudge), WITH_CONFIG).expect(1);
    assert_eq!(output.failed(), ["knots"]);
    output.says(&["for s at x = 1e-6, Q = 1000"]);
}

#[test]
fn a_damaged_last_member_shows() {
    let sandbox = Sandbox::generated(&toy_members(4));
    sandbox.change_values("grids/Toy/Toy_0003.dat", |_, _, _, value| value * 1.0001);
    sandbox.run("validate grids/Toy --config toy.yaml").expect(1).says(&["member 3"]);
    sandbox.write("one.yaml", TOY);
    sandbox
        .run("validate grids/Toy --config one.yaml")
        .expect(1)
        .says(&["4 members but the config has 1"]);
}

#[test]
fn between_knots() {
    let sandbox = Sandbox::new();
    sandbox.write("toy.yaml", with(TOY, TOY_MESH, "mesh: {x: {points: 60}, q: {points: 30}}"));
    assert_eq!(sandbox.run("run toy.yaml --json").expect(1).failed(), ["between_knots"]);
}

#[test]
fn sum_rules() {
    for (scaled, rule) in [(21, "momentum"), (2, "u_valence"), (-1, "d_valence"), (3, "s_valence")]
    {
        let scale =
            |x: f64, _, code, value| if code == scaled && x > 1e-3 { value * 1.02 } else { value };
        let output = damaged(|sandbox| sandbox.change_values(MEMBER, scale), "").expect(1);
        assert_eq!(output.failed(), ["sum_rules"]);
        assert!(output.check("sum_rules")["summary"].as_str().unwrap().contains(rule));
    }
}

#[test]
fn an_input_that_is_no_proton_gets_a_warning() {
    let sandbox = Sandbox::generated(&with(TOY, "1.7 *", "2.7 *"));
    sandbox.run("validate grids/Toy").expect(0).says(&["the input has momentum = 1.21"]);
    sandbox.replace(INFO, "Generator:", "Other:");
    assert_eq!(sandbox.run("validate grids/Toy --json").expect(1).failed(), ["sum_rules"]);
}

#[test]
fn alphas() {
    let output = damaged(
        |sandbox| sandbox.replace(INFO, "AlphaS_Vals: [0.35,", "AlphaS_Vals: [0.3501,"),
        "",
    );
    assert_eq!(output.expect(1).failed(), ["alphas"]);

    // From elsewhere, the key is a label that LHAPDF does not read, but the table can be damaged.
    let sandbox = Sandbox::generated(TOY);
    sandbox.replace(INFO, "Generator:", "Other:");
    sandbox.replace(INFO, "AlphaS_MZ: ", "AlphaS_MZ: 0.118 # ");
    let output = sandbox.run("validate grids/Toy --json").expect(0).says(&["AlphaS_MZ is 0.118"]);
    assert_eq!(output.check("alphas")["status"], "warn");
    sandbox.replace(INFO, "AlphaS_Vals: [0.35,", "AlphaS_Vals: [0.035,");
    assert_eq!(sandbox.run("validate grids/Toy --json").expect(1).failed(), ["alphas"]);
}

#[test]
fn negative_values_only_warn() {
    let sandbox = Sandbox::new();
    sandbox.write("toy.yaml", with(TOY, "sbar: s", "sbar: s * (1 - 2*x)"));
    let output = sandbox.run("run toy.yaml --json").expect(0).says(&["sbar falls to"]);
    assert_eq!(output.check("negative")["status"], "warn");
}

#[test]
fn the_published_mstw_grid() {
    let sandbox = Sandbox::new();
    let yaml = std::fs::read_to_string(project("configs/mstw2008lo.yaml")).unwrap();
    sandbox.write("mstw.yaml", &yaml);
    let output = sandbox.run("run mstw.yaml --json").expect(0);
    assert_eq!(output.check("reference")["measurements"].as_array().unwrap().len(), 72);

    // From HOPPET: how far the exact solution lies below the published one at x = 1e-5.
    let samples = output.json()["samples"].as_array().unwrap().clone();
    for (quantity, q, percent) in [
        ("g", 10.0, 1.08),
        ("g", 91.1876, 1.02),
        ("singlet", 10.0, 1.61),
        ("singlet", 91.1876, 1.26),
    ] {
        let sample = samples
            .iter()
            .find(|s| s["quantity"] == quantity && s["x"] == 1e-5 && s["q"] == q)
            .unwrap();
        let ratio = sample["found"].as_f64().unwrap() / sample["expected"].as_f64().unwrap();
        assert!((100.0 * (1.0 - ratio) - percent).abs() < 0.03, "{sample}");
    }

    sandbox.write("mstw.yaml", with(&yaml, "0.68183", "0.69"));
    assert_eq!(sandbox.run("run mstw.yaml -o other --json").expect(1).failed(), ["reference"]);
}

#[test]
fn any_set_is_a_reference_with_tolerances_by_region() {
    let sandbox = Sandbox::generated(TOY);
    let other = with(&with(TOY, "name: Toy", "name: Other"), "0.2 *", "0.202 *");
    let run = |tolerances: &str| {
        sandbox.write(
            "other.yaml",
            format!("{other}validation: {{reference: grids/Toy, tolerances: [{tolerances}]}}\n"),
        );
        sandbox.run("run other.yaml")
    };
    run("{flavours: [u, uv, g], tolerance: 3e-3}, {flavours: [s], tolerance: 0.02}").expect(0);
    run("{flavours: [s], tolerance: 5e-3}").expect(1).says(&["for s at"]);
    run("{flavours: [s], x: {max: 1e-4}, q: {min: 100}, tolerance: 5e-3}").expect(0);
    run("{q: {min: 1e6}, tolerance: 1}").expect(1).says(&["no point in common"]);
}

#[test]
fn labels_are_held_to_the_config() {
    for (old, new) in [
        ("\nOrderQCD: 0", "\nOrderQCD: 1"),
        ("Particle: 2212", "Particle: 211"),
        ("\nNumFlavors: 5", "\nNumFlavors: 4"),
    ] {
        let output = damaged(|sandbox| sandbox.replace(INFO, old, new), WITH_CONFIG).expect(1);
        assert_eq!(output.says(&["in the config"]).failed(), ["structure"]);
    }
}

#[test]
fn sum_rules_are_skipped_on_a_grid_that_misses_most_of_them() {
    let sandbox = Sandbox::generated(&with(TOY, "1.0e-6", "0.5"));
    assert_eq!(
        sandbox.run("validate grids/Toy --json").expect(0).check("sum_rules")["status"],
        "skip"
    );
}
