//! Inputs that nobody can have meant, and the way of their warnings into every result.

use std::fs;

use partongrid::Config;

use crate::support::{Sandbox, TOY, project, toy_members, with};

fn warnings(yaml: &str) -> String {
    let config = Config::from_yaml(yaml, "test.yaml").unwrap();
    let warnings = config.notes().iter().filter(|note| note.is_warning());
    warnings.map(|note| format!("{note}\n")).collect()
}

#[track_caller]
fn assert_warns(yaml: &str, phrase: &str) {
    let found = warnings(yaml);
    assert!(found.contains(phrase), "`{phrase}` is not in\n{found}");
}

fn of_kind(kind: &str, formulas: &str) -> String {
    let theory = "order: nlo, alphas: {value: 0.118, q: 91.1876}, fixed_flavours: 3";
    format!(
        "name: Toy\ntheory: {{kind: {kind}, {theory}}}\ninput: {{q: 2, formulas: {{{formulas}}}}}\n"
    )
}

#[test]
fn no_config_of_the_project_draws_one() {
    assert_eq!(warnings(TOY), "");
    let directories = ["configs", "configs/les-houches"].map(project);
    let files = directories.iter().flat_map(|directory| fs::read_dir(directory).unwrap());
    for path in files.map(|file| file.unwrap().path()).filter(|path| path.is_file()) {
        let mut notes = Config::load(&path).unwrap().notes().to_vec();
        // Going down, one of them loses what is left of bottom at its threshold.
        notes.retain(|note| !note.to_string().contains("whatever bottom is left"));
        assert!(!notes.iter().any(|note| note.is_warning()), "{}: {notes:?}", path.display());
    }
}

#[test]
fn f_in_place_of_xf() {
    let as_f = TOY.replace("x^-0.1", "x^-1.1").replace("x^0.8", "x^-0.2");
    assert_warns(&as_f, "the input must be x f, not f");
    // Here the momentum converges, to the number of partons.
    assert_warns(&with(TOY, "g: 1.7 * x^-0.1", "g: 1.7 * x^-0.8"), "the input must be x f, not f");
    assert_warns(
        &of_kind("polarised", "u: 1.3 * x^-0.3 * (1-x)^3"),
        "the input must be x f, not f",
    );
    assert_warns(&of_kind("fragmentation", "u: 0.4 * x^-1.9 * (1-x)^1.2"), "must be z D, not D");
}

#[test]
fn a_doubled_gluon_in_every_command_and_member() {
    // The gluon's momentum is 1.7 B(0.9, 6) = 0.365.
    let phrase = "the input has momentum = 1.36";
    let sandbox = Sandbox::new();
    sandbox.write("toy.yaml", with(TOY, "g: 1.7", "g: 3.4"));
    for command in ["run", "generate", "eval --x 0.1 --q 10"] {
        sandbox.run(&format!("{command} toy.yaml")).expect(0).says(&[phrase]);
    }
    let varied = with(&with(&toy_members(3), "g: 1.7", "g: a"), "{n: 5}", "{n: 5, a: 1.7}");
    sandbox.write("toy.yaml", with(&varied, "}]\n", "}, {a: 3.4}]\n"));
    let phrase = format!("in member 3, {phrase}");
    sandbox.run("generate toy.yaml").expect(0).says(&[&phrase]);
    sandbox.run("run toy.yaml --json").expect(0).warns("sum_rules", &phrase);
}

#[test]
fn couplings_and_masses_in_the_wrong_units() {
    let nlo = with(TOY, "order: lo", "order: nlo");
    let with_alphas = |new: &str| with(&nlo, "{value: 0.35, q: 1.3}", new);
    assert_warns(&with_alphas("{value: 0.118, q2: 91.1876}"), "alpha_s(MZ) is 0.088");
    assert_warns(&with_alphas("{value: 0.118, q: 1.3}"), "alpha_s(MZ) is 0.07");
    let in_mev = with(TOY, "charm: 1.5, bottom: 4.5", "charm: 1270, bottom: 4180");
    assert_warns(&in_mev, "the charm mass is 1270 GeV");
    // A mass past the mesh is how a quark is left out.
    assert_eq!(warnings(&with(TOY, "bottom: 4.5", "bottom: 4.5, top: 1e10")), "");
    let sandbox = Sandbox::generated(TOY);
    sandbox.run("generate toy.yaml").says(&["note: alpha_s(MZ) is 0.1"]);
    sandbox.run("validate grids/Toy").says(&["alpha_s(MZ) is 0.1"]);
}

#[test]
fn a_helper_that_was_meant_as_a_flavour() {
    let yaml = with(TOY, "    s: 0.2 * (ubar + dbar)\n    sbar: s\n", "    xs: 0.01 * (1-x)^7\n");
    let yaml = with(&yaml, "(1-x)^6", "(1-x)^6 - xs");
    assert_warns(&yaml, "`xs` is only a helper, and s is zero");
    let partons = crate::support::evolution(&yaml).at(0.1, 1.3).unwrap();
    assert_eq!(partons[partongrid::Flavour::Strange], 0.0);
}

#[test]
fn labels_that_spoil_the_uncertainty() {
    let labelled = |keys: &str| format!("{keys}\n{}", toy_members(3));
    assert_warns(&labelled("error_type: hessian\nerror_conf_level: 1"), "it is in percent");
    assert_warns(
        &labelled("error_type: hessian\nerror_conf_level: 100"),
        "computes no uncertainty",
    );
    assert_warns(&labelled("error_type: hessian+as"), "with no `hessian` members");
    assert_eq!(warnings(&labelled("error_type: hessian\nerror_conf_level: 90")), "");
}

#[test]
fn a_polarised_neutron_is_no_proton() {
    let proton = of_kind("polarised", "u: 1.3 * x^0.7 * (1-x)^3, d: -0.5 * x^0.7 * (1-x)^4");
    let nucleus = "nucleus: {z: 0, a: 1}";
    let sandbox = Sandbox::generated(&with(&proton, "q: 2,", &format!("q: 2, {nucleus},")));
    sandbox.write("again.yaml", format!("name: X\ninput: {{set: grids/Toy, {nucleus}}}"));
    sandbox
        .run("generate again.yaml")
        .expect(2)
        .says(&["this needs a proton, but Toy describes a neutron"]);
}

#[test]
fn a_warning_is_in_every_result_and_fails_a_strict_check() {
    let phrase = "the bottom mass is 9 GeV";
    let sandbox = Sandbox::generated(TOY);
    let earlier = sandbox.snapshot("grids");
    sandbox.run("run toy.yaml --strict").expect(0);

    sandbox.write("toy.yaml", with(TOY, "bottom: 4.5", "bottom: 9"));
    let output = sandbox.run("run toy.yaml --strict --json").expect(1).warns("input", phrase);
    assert_eq!(output.failed(), ["input"]);
    assert_eq!(sandbox.snapshot("grids"), earlier);

    let output = sandbox.run("run toy.yaml --json r.json --junit r.xml --report r.html").expect(0);
    assert!(output.stdout.contains(phrase));
    assert!(output.stdout.trim_end().ends_with("with warnings in: input"), "{}", output.stdout);
    for file in ["r.json", "r.xml", "r.html"] {
        assert!(sandbox.read(file).contains(phrase), "{file}");
    }
    let validate = "validate grids/Toy --config toy.yaml --strict";
    sandbox.run(validate).expect(1).says(&[phrase]);
    sandbox.run(&format!("{validate} --allow negative,input")).expect(0).says(&[phrase]);
    sandbox
        .run(&format!("{validate} --allow inptu"))
        .expect(2)
        .says(&["there is no check `inptu`"]);
}
