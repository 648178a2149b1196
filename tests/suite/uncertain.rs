//! The mesh of a set with errors is right to 1 % of their size, and so is lighter.

use std::fs;

use partongrid::{Config, GenerateOptions};

use crate::published::directory;
use crate::support::{INFO, MEMBER, Sandbox, TOY, TOY_MESH, refusal, with};
use crate::unseen;

/// The toy at NNLO. Its members have these `labels`, and the changes in `variations` to the height
/// `h` of a wave in the gluon and the size `k` of a rough strange quark.
fn toy(labels: &str, variations: &str) -> String {
    let yaml = with(TOY, "g: 1.7", "g: (1 + h * (1.5 + sin(3 * ln(x)))) * 1.7");
    let yaml = with(&yaml, "s: 0.2 *", "s: k * (1 + 0.5 * sin(6 * ln(x))) *");
    let members = format!("  parameters: {{h: 0, k: 0.2}}\n  variations: [{variations}]\n");
    format!("{labels}\n{}{members}", with(&yaml, "order: lo", "order: nnlo"))
}

const PAIRS: &str = "{k: 0.35}, {k: 0.05}, {h: 0.3}, {h: -0.3}";

fn with_mesh(yaml: &str, keys: &str) -> String {
    with(yaml, "q: {max: 1000}", &format!("q: {{max: 1000}}, {keys}"))
}

fn measure(sandbox: &Sandbox) -> String {
    sandbox.keys(INFO)["PartongridMeasure"].as_str().unwrap().into()
}

fn errors(sandbox: &Sandbox) -> unseen::SetErrors {
    unseen::set_errors(&sandbox.path("toy.yaml"), &sandbox.path("grids/Toy"), 1)
}

#[test]
fn each_error_type_gets_a_lighter_mesh_that_keeps_its_uncertainty() {
    let other_theories = format!("{PAIRS}, {{alphas: 0.33}}, {{masses.charm: 1.6}}");
    for (labels, variations) in [
        ("error_type: hessian", PAIRS),
        ("error_type: hessian\nerror_conf_level: 90", PAIRS),
        ("error_type: hessian+as", &other_theories),
        ("error_type: symmhessian\nforce_positive: 1", "{k: 0.35}, {h: 0.3}"),
        ("error_type: replicas", "{k: 0.35, h: 0.1}, {k: 0.1, h: 0.3}, {k: 0.15, h: -0.3}"),
    ] {
        let (sandbox, yaml) = (Sandbox::new(), toy(labels, variations));
        sandbox.write("toy.yaml", &yaml);
        sandbox.run("run toy.yaml").expect(0).says(&["% of the uncertainty"]);
        let strict = Sandbox::generated(&with_mesh(&yaml, "measure: standard"));
        let (found, [light, heavy]) =
            (errors(&sandbox), [&sandbox, &strict].map(|own| own.read(MEMBER).len()));
        println!("{labels}: {light} bytes against {heavy}, {found:?}");
        assert_eq!(measure(&sandbox), "uncertainty");
        assert!(found.by_uncertainty <= 1e-3 && found.standard > 1e-3, "{labels}: {found:?}");
        assert!(found.of_uncertainty <= 1e-2 && 10 * light < 9 * heavy, "{labels}: {found:?}");
    }
}

/// One eigenvector has no uncertainty wherever its shift changes sign.
#[test]
fn the_standard_measure_holds_where_the_uncertainty_vanishes() {
    let crossing =
        Sandbox::generated(&with(&toy("error_type: symmhessian", "{h: 0.9}"), "1.5 + ", ""));
    assert!(errors(&crossing).by_uncertainty <= 1e-3);

    let equal = Sandbox::generated(&toy("error_type: replicas", "{h: 0}, {h: 0}"));
    assert!(measure(&equal) == "uncertainty" && errors(&equal).standard <= 1e-3);
}

#[test]
fn members_on_meshes_of_their_own_share_the_uncertainty() {
    let replica = |i: i32| {
        let (k, charm) = (0.05 + 0.1 * f64::from(i % 4), 1.4 + 0.011 * f64::from(i));
        format!("{{k: {k}, masses.charm: {charm}}}")
    };
    let yaml = toy("error_type: replicas", &Vec::from_iter((0..17).map(replica)).join(", "));
    let sandbox = Sandbox::generated(&with(&yaml, "order: nnlo", "order: lo"));
    let found = unseen::set_errors(&sandbox.path("toy.yaml"), &sandbox.path("grids/Toy"), 6);
    assert!(found.by_uncertainty <= 1e-3 && found.standard > 1e-3, "{found:?}");
}

#[test]
fn a_stated_tolerance_or_measure_keeps_its_meaning_and_a_stored_set_its_measure() {
    let yaml = toy("error_type: hessian", PAIRS);
    let strict = Sandbox::generated(&with_mesh(&yaml, "tolerance: 1e-3"));
    assert_eq!(measure(&strict), "standard");
    let config = Config::from_yaml(&yaml, "toy.yaml").unwrap().with_tolerance(1e-3).unwrap();
    partongrid::generate(&config, strict.path("other"), &GenerateOptions::default()).unwrap();
    assert!(strict.read("other/Toy/Toy_0000.dat") == strict.read(MEMBER));

    let light = Sandbox::generated(&yaml);
    let validate = |status| {
        let output = light.run("validate grids/Toy --config toy.yaml --json").expect(status);
        output.failed()
    };
    assert!(validate(0).is_empty());
    light.write("toy.yaml", with_mesh(&yaml, "tolerance: 1e-3"));
    assert_eq!(validate(1), ["between_knots"]);
    light.write("toy.yaml", with_mesh(&yaml, "tolerance: 3e-4, measure: uncertainty"));
    assert_eq!(validate(1), ["between_knots"]);
    light.write("toy.yaml", &yaml);
    light.replace(INFO, "Measure: uncertainty", "Measure: standard");
    assert_eq!(validate(1), ["between_knots"]);
}

#[test]
fn the_measure_needs_members_that_give_an_uncertainty() {
    let unlabelled = toy("", PAIRS);
    assert_eq!(measure(&Sandbox::generated(&unlabelled)), "standard");
    for (yaml, why) in [(&*unlabelled, "has no ErrorType"), (TOY, "only one member")] {
        let message = refusal(&with_mesh(yaml, "measure: uncertainty"));
        assert!(message.contains("mesh.measure") && message.contains(why), "{message}");
    }
    let compare = "compare mstw2008lo mstw2008lo --measure uncertainty";
    Sandbox::new().run(compare).expect(2).says(&["only for the mesh of a set"]);
}

#[test]
fn the_knots_of_the_input_set_come_with_their_error() {
    let coarse = "mesh: {x: {min: 1.0e-6, points: 90}, q: {max: 1000, points: 24}}";
    let sandbox = Sandbox::generated(&with(&toy("error_type: hessian", PAIRS), TOY_MESH, coarse));
    fs::rename(sandbox.path("grids"), sandbox.path("input")).unwrap();
    let config = |keys: &str| {
        sandbox.write("toy.yaml", format!("name: Toy\ninput: {{set: input/Toy}}\n{keys}\n"));
    };
    let knots = |file: &str| {
        let text = sandbox.read(file);
        let lines = text.split("---\n").skip(1).flat_map(|subgrid| subgrid.lines().take(2));
        Vec::from_iter(lines.map(String::from))
    };

    config("mesh: {knots: input}");
    let output = sandbox.run("run toy.yaml").expect(0);
    assert_eq!(knots(MEMBER), knots("input/Toy/Toy_0000.dat"));
    let bound = sandbox.keys(INFO)["PartongridErrorBound"].as_f64().unwrap();
    output.says(&[&format!("error {bound:.1e}"), &format!("(limit {bound:.1e})")]);
    let found = errors(&sandbox).by_uncertainty;
    assert!(1e-3 < found && found <= bound && bound < 10.0 * found, "{found:e}, {bound:e}");

    // A new threshold leaves a subgrid with too few of the knots.
    config("theory: {masses: {charm: 1.301, bottom: 4.5}}\nmesh: {knots: input, q: {max: 50}}");
    sandbox.run("run toy.yaml").expect(0);
    config("mesh: {knots: input, tolerance: 1e-3}");
    sandbox.run("generate toy.yaml").expect(1).says(&["not reached on the input set's knots"]);
    for (keys, phrase) in [
        ("knots: own", "mesh.knots: `own` is unknown"),
        ("knots: input, q: {max: 2000}", "mesh.q.max: the input set's knots run from 1.3 to 1000"),
        ("knots: input, x: {points: 50}, q: {points: 30}", "both axes have points or knots"),
    ] {
        config(&format!("mesh: {{{keys}}}"));
        sandbox.run("generate toy.yaml").expect(2).says(&[phrase]);
    }
    assert!(refusal(&with_mesh(TOY, "knots: input")).contains("only a set has knots"));
}

/// The manual's limits for published sets with default settings: the MB of the largest member, and
/// the error of the uncertainty. Of two sets there are only three members. Their one shift crosses
/// zero, so they have no such limit.
const LIMITS: &[(&str, f64, f64)] = &[
    ("CT18NNLO.tar.gz", 1.2, 1e-2),
    ("MMHT2014nlo68cl", 1.6, 1e-2),
    ("NNPDF30_nlo_as_0118", 5.0, 1e-2),
    ("MSHT20qed_nnlo", 1.8, f64::INFINITY),
    ("NNPDF40_nnlo_as_01180", 1.2, f64::INFINITY),
];

/// Of the set X that `x.yaml` made from the published `input`.
pub fn is_small_and_accurate(input: &str, sandbox: &Sandbox) {
    let &(_, most_mb, most_error) = LIMITS.iter().find(|own| own.0 == input).unwrap();
    let set = sandbox.path("grids/X");
    let sizes = fs::read_dir(&set).unwrap().map(|file| file.unwrap().metadata().unwrap().len());
    let megabytes = sizes.max().unwrap() as f64 / 1e6;
    let found = unseen::set_errors(&sandbox.path("x.yaml"), &set, 7);
    println!("{input}: {megabytes:.2} MB, {found:.5?}");
    assert!(megabytes <= most_mb && found.by_uncertainty <= 1e-3);
    assert!(found.of_uncertainty <= most_error);
}

#[test]
#[ignore = "needs the sets; scripts/test runs it when PARTONGRID_SETS is set"]
fn rough_published_sets_stay_light() {
    for name in ["MMHT2014nlo68cl", "NNPDF30_nlo_as_0118"] {
        let files = fs::read_dir(directory().with_file_name("more-sets")).unwrap();
        let mut paths = files.map(|file| file.unwrap().path());
        let path = paths.find(|path| path.to_str().unwrap().contains(name)).unwrap();
        let sandbox = Sandbox::new();
        sandbox
            .write("x.yaml", serde_json::json!({"name": "X", "input": {"set": path}}).to_string());
        sandbox.run("generate x.yaml").expect(0);
        is_small_and_accurate(name, &sandbox);
    }
}
