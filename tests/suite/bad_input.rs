//! Bad configs end with status 2, a message that names the cause, and nothing written.
//! Configs as people really save them read as meant.

use crate::support::{Sandbox, TOY, TOY_MESH, with};

#[track_caller]
fn refused(yaml: impl AsRef<[u8]>, phrases: &[&str]) {
    let sandbox = Sandbox::new();
    sandbox.write("toy.yaml", yaml);
    sandbox.run("run toy.yaml").expect(2).says(&["error: toy.yaml"]).says(phrases);
    assert_eq!(sandbox.snapshot("").len(), 2, "something was written");
}

#[track_caller]
fn change_refused(old: &str, new: &str, phrases: &[&str]) {
    refused(with(TOY, old, new), phrases);
}

#[test]
fn malformed_yaml() {
    refused("", &["add the set's name"]);
    refused("name: A", &["input", "give formulas, a table or a set"]);
    refused("- a\n- b\n", &["expected a config"]);
    refused(format!("{TOY}name: Again\n"), &["repeated key `name`"]);
    refused("[".repeat(100_000), &["limit"]);
    refused([TOY.as_bytes(), b"# Schr\xf6der\n"].concat(), &["toy.yaml:17", "UTF-8"]);
    change_refused("  order", "\torder", &["toy.yaml:3", "tabs"]);
    change_refused("name: Toy", "name: Toy\ndescription: a: b", &["toy.yaml:2", "quotes"]);
}

#[test]
fn unknown_keys_get_a_suggestion() {
    change_refused("alphas:", "alpha_s:", &["toy.yaml:4", "did you mean `alphas`?"]);
    change_refused("charm", "chram", &["theory.masses", "did you mean `charm`?"]);
    change_refused("mesh:", "meshes:", &["did you mean `mesh`?"]);
    change_refused(
        "masses: {charm: 1.5, bottom: 4.5}",
        "fixed_flavors: 4",
        &["did you mean `fixed_flavours`?"],
    );
}

#[test]
fn bad_theories() {
    for value in [".nan", "nan", ".inf", "1e999", "0,35", "-0.1", "0", "118"] {
        change_refused("value: 0.35", &format!("value: \"{value}\""), &["theory.alphas.value"]);
    }
    change_refused("order: lo", "order: n4lo", &["theory.order", "lo, nlo, nnlo or n3lo"]);
    change_refused("  order: lo\n", "", &["add theory.order"]);
    change_refused("bottom: 4.5", "bottom: 1.2", &["theory.masses.bottom", "ascend"]);
    change_refused("charm: 1.5, ", "", &["theory.masses.charm"]);
    change_refused("q: 1.3}", "q: 1.3, nf: 6}", &["theory.alphas.nf", "3, 4, 5"]);
    change_refused("  masses", "  fixed_flavours: 4\n  masses", &["not both"]);
    change_refused("masses: {charm: 1.5, bottom: 4.5}", "fixed_flavours: 7", &["3, 4, 5 or 6"]);
    change_refused("  masses", "  mur2_over_muf2: 0\n  masses", &["theory.mur2_over_muf2"]);
}

#[test]
fn scales_that_cannot_be_reached() {
    change_refused("  q: 1.3\n", "  q: 0.1\n", &["input.q", "Landau pole"]);
    change_refused("q: {max", "q: {min: 0.15, max", &["mesh.q.min", "Landau pole"]);
    refused(
        with(&with(TOY, "  q: 1.3\n", "  q: 1e12\n"), "q: {max", "q: {min: 0.5, max"),
        &["mesh.q.min", "too far"],
    );
    refused(format!("{TOY}  variations: [{{alphas: 7}}]\n"), &["member 1", "out of range"]);
}

#[test]
fn bad_formulas() {
    let gluon = |formula: &str, phrases: &[&str]| {
        change_refused("1.7 * x^-0.1 * (1-x)^5", formula, phrases)
    };
    gluon("1.7 x", &["input.formulas.g", "character 5"]);
    gluon("2 * ubr", &["unknown name `ubr`", "did you mean `ubar`?"]);
    gluon("2 * g", &["circular (g -> g)"]);
    gluon("a\n    a: b\n    b: a + s", &["circular (a -> b -> a)"]);
    for formula in ["sqrt(0.5 - x)", "1/(1-x)", "(1-x)^-0.01", "ln(x - x)", "x^-40", "max(0/0, x)"]
    {
        gluon(formula, &["input.formulas", "g is not finite"]);
    }
    for formula in ["1/(x - 0.31)", "1/(x - 0.5)^2", "sin(1/x^3)"] {
        gluon(formula, &["input.formulas", "near x = "]);
    }
    gluon(&format!("{}x{}", "(".repeat(200), ")".repeat(200)), &["limit of 100"]);
    gluon(&"x + ".repeat(3000), &["limit of 10000"]);
    change_refused("sbar:", "sbr:", &["input.formulas.sbr", "did you mean `sbar`?"]);
    change_refused("sbar:", "g:", &["`g` is defined twice"]);
    refused(format!("{TOY}    c: s\n"), &["charm", "input.nf: 4"]);
}

#[test]
fn bad_parameters() {
    let scaled = with(TOY, "1.7 *", "A *");
    refused(
        format!("{scaled}  parameters: {{A: 1, B: 2}}\n"),
        &["input.parameters.B", "no formula uses it"],
    );
    refused(format!("{scaled}  sum_rules: {{u_valence: A}}\n"), &["input.sum_rules", "no values"]);
    refused(
        with(&scaled, "A * x^-0.1", "A * x^-1.1") + "  sum_rules: {momentum: A}\n",
        &["input.sum_rules.momentum", "not finite"],
    );
    refused(
        format!("{scaled}  sum_rules: {{momentum: A}}\n  variations: [{{A: 2}}]\n"),
        &["cannot be varied"],
    );
    refused(
        format!("{scaled}  parameters: {{A: 1}}\n  variations: [{{a: 2}}]\n"),
        &["did you mean `A`?"],
    );
    refused(
        format!("{TOY}  variations: [{{alphas: 0.3}}]\nerror_type: hessian\n"),
        &["error_type", "pairs"],
    );
    refused(format!("{TOY}  members: all\n"), &["input.members", "input.set"]);
}

#[test]
fn bad_meshes() {
    let mesh =
        |text: &str, phrases: &[&str]| change_refused(TOY_MESH, &format!("mesh: {text}"), phrases);
    mesh("{x: {points: 1e9}}", &["mesh.x.points", "limit is 10000"]);
    mesh("{x: {points: 9000}, q: {points: 1000}}", &["limit of 2000000"]);
    mesh("{q: {points: 5}}", &["mesh.q.points", "at least 10"]);
    mesh("{x: {min: 0}}", &["mesh.x.min"]);
    mesh("{x: {knots: [0.1, 0.3, 0.2, 1]}}", &["must ascend"]);
    mesh("{x: {knots: [0.1, 0.2, 0.3, 0.9]}}", &["end at x = 1"]);
    mesh("{q: {knots: [1.3, 2, 3, 10, 100]}}", &["mesh.q.knots", "from 1.3 to 1.5"]);
    mesh("{q: {min: 10, max: 5}}", &["mesh.q.max"]);
    mesh("{tolerance: -1}", &["mesh.tolerance"]);
}

#[test]
fn unsafe_names() {
    for name in ["../up", "a/b", "/tmp", "a.b", "'a b'", "''", "-rf", "é", &"n".repeat(300)] {
        change_refused("name: Toy", &format!("name: {name}"), &["cannot name a set"]);
    }
}

#[test]
fn bad_arguments() {
    let sandbox = Sandbox::new();
    sandbox.write("toy.yaml", TOY);
    for (arguments, phrase) in [
        ("eval toy.yaml --x 1.5 --q 10", "x: 1.5 is out of range"),
        ("eval toy.yaml --x -0.1 --q 10", "out of range"),
        ("eval toy.yaml --x nan --q 10", "out of range"),
        ("eval toy.yaml --x 0.1 --q 0.1", "Landau pole"),
        ("eval toy.yaml --x 0.1 --q 10 --member 1", "no 1"),
        ("run missing.yaml", "cannot read missing.yaml"),
        ("run toy.yaml -o toy.yaml", "toy.yaml"),
        ("run toy.yaml --json --junit", "a file of its own"),
        ("validate Nowhere", "LHAPDF_DATA_PATH"),
        ("compare mstw2008lo mstw2008lo --tolerance nan", "tolerance"),
    ] {
        let output = sandbox.run(arguments).expect(2).says(&[phrase]);
        assert_eq!(output.stdout, "");
    }
}

#[test]
fn configs_as_people_save_them_give_the_same_numbers() {
    let eval = |yaml: &[u8]| {
        let sandbox = Sandbox::new();
        sandbox.write("toy.yaml", yaml);
        sandbox.run("eval toy.yaml --x 1e-3,5.0d-1 --q 50").expect(0).stdout
    };
    let utf16 = |text: &str, bytes: fn(u16) -> [u8; 2]| {
        text.encode_utf16().flat_map(bytes).collect::<Vec<_>>()
    };
    let (marked, windows) = (format!("\u{feff}{TOY}"), TOY.replace('\n', "\r\n"));
    let respelled = [
        ("lo", "LO"),
        ("1.0e-6", "1e-6"),
        ("0.35", "3.5D-1"),
        ("1.7 *", "17.0d-1 *"),
        ("^", "**"),
        ("4.5", "'4.5'"),
    ]
    .iter()
    .fold(TOY.to_owned(), |text, (old, new)| with(&text, old, new));
    let expected = eval(TOY.as_bytes());
    for variant in [
        marked.clone().into_bytes(),
        windows.clone().into_bytes(),
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(&windows, u16::to_le_bytes),
        format!("---\n{TOY}...\n").into_bytes(),
        TOY.replace(' ', "\u{a0}").into_bytes(),
        respelled.into_bytes(),
    ] {
        assert_eq!(eval(&variant), expected);
    }
}
