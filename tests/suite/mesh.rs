//! The mesh keeps its tolerance, in small files, or says that it does not.

use std::fs;

use crate::support::{INFO, MEMBER, Sandbox, TOY, TOY_MESH, project, toy_members, with};
use crate::unseen;

#[test]
fn tolerances_are_met_in_small_files() {
    for preset in ["mstw2008lo", "les-houches-lo", "les-houches-nlo", "les-houches-nnlo"] {
        for (tolerance, megabytes) in [(1e-3, 1.5), (1e-4, 6.0)] {
            let sandbox = Sandbox::new();
            let yaml = fs::read_to_string(project(&format!("configs/{preset}.yaml"))).unwrap();
            sandbox.write("set.yaml", format!("{yaml}mesh: {{tolerance: {tolerance}}}\n"));
            let between = sandbox.run("run set.yaml --json").expect(0).check("between_knots");

            let points: usize =
                between["details"][0].as_str().unwrap().split(' ').next().unwrap().parse().unwrap();
            let bytes: usize = sandbox.snapshot("grids").values().map(Vec::len).sum();
            println!("{preset}: {bytes} bytes, {points} points, {}", between["summary"]);
            assert!(points >= 100_000 && bytes as f64 <= megabytes * 1e6);
            assert_eq!(between["measurements"][0]["limit"], tolerance);
        }
    }
}

#[test]
fn all_members_share_one_mesh_that_suits_the_hardest() {
    let knots = |sandbox: &Sandbox, member: &str| {
        sandbox.read(member).split("---\n").nth(1).unwrap().lines().take(2).collect::<String>()
    };
    let easy = Sandbox::generated(&toy_members(5));
    let hard = Sandbox::generated(&with(&toy_members(5), "{n: 5.03}", "{n: 1.5}"));
    hard.run("validate grids/Toy --config toy.yaml").expect(0);
    assert_eq!(knots(&hard, MEMBER), knots(&hard, "grids/Toy/Toy_0003.dat"));
    assert_ne!(knots(&hard, MEMBER), knots(&easy, MEMBER));
}

/// Member 3 is not in the sample that is checked first, and no other member is like it.
#[test]
fn a_bump_in_one_member_of_many_meets_the_tolerance() {
    let bump = "(1-x)^5 * (1 + h * exp(-20 * ln(x / 0.003)^2))";
    let heights = (1..10).map(|member| format!("{{h: {}}}", if member == 3 { 0.3 } else { 0.0 }));
    let formulas = with(TOY, "(1-x)^5", bump)
        + &format!(
            "  parameters: {{h: 0}}\n  variations: [{}]\n",
            Vec::from_iter(heights).join(", ")
        );
    let sandbox = Sandbox::generated(&formulas);
    sandbox.write("table.yaml", "name: Table\ninput: {set: grids/Toy}\n");
    sandbox.run("generate table.yaml").expect(0);
    for (config, set) in [("toy.yaml", "grids/Toy"), ("table.yaml", "grids/Table")] {
        let errors = unseen::errors(&sandbox.path(config), &sandbox.path(set), 3);
        assert!(errors.standard <= 1e-3, "{config}: {errors:?}");
    }
}

#[test]
fn one_axis_may_be_given() {
    for mesh in ["{x: {min: 1e-6, points: 200}}", "{x: {min: 1e-6}, q: {points: 120}}"] {
        let sandbox = Sandbox::generated(&with(TOY, TOY_MESH, &format!("mesh: {mesh}")));
        sandbox.run("validate grids/Toy --config toy.yaml").expect(0);
    }
}

#[test]
fn ranges_may_start_or_end_on_or_beside_a_threshold() {
    for range in [
        "min: 1.5, max: 4.5",
        "min: 1.4999999999, max: 4.5000000001",
        "min: 1.4999999999999998, max: 20",
        "min: 200, max: 201",
        "min: 0.9, max: 1.2",
    ] {
        let sandbox = Sandbox::new();
        sandbox.write(
            "toy.yaml",
            with(&with(TOY, "max: 1000", range), "order: lo", "order: nnlo\n  mur2_over_muf2: 2"),
        );
        sandbox.run("run toy.yaml").expect(0);
    }
}

#[test]
fn a_tolerance_out_of_reach_is_never_claimed() {
    let sandbox = Sandbox::generated(TOY);
    sandbox.change_values(MEMBER, |x, _, code, value| {
        value * (1.0 + 0.1 * (1e4 * x.ln() + f64::from(code)).sin())
    });
    // With an order, it is evolved however far the noise makes it drift.
    sandbox.write(
        "noisy.yaml",
        "name: Noisy\ntheory: {order: lo}\ninput: {set: grids/Toy}\nmesh: {tolerance: 1e-5}\n",
    );
    sandbox.run("generate noisy.yaml").expect(1).says(&[
        "1e-5 was not reached",
        "on the best mesh found, of ",
        "near x = ",
    ]);
    assert!(
        sandbox.keys("grids/Noisy/Noisy.info")["PartongridErrorBound"].as_f64().unwrap() > 1e-5
    );
    sandbox.run("install grids/Noisy --to data").expect(0).says(&["missed its tolerance of 1e-5"]);
}

#[test]
fn a_sharp_edge_draws_knots_to_it() {
    let sandbox =
        Sandbox::generated(&with(TOY, "1.7 *", "1.7 * (1 + 0.3 * tanh(1e4 * (x - 0.1))) *"));
    sandbox.run("validate grids/Toy --config toy.yaml").expect(0);
}

#[test]
fn an_input_without_gluon_that_vanishes_at_small_x_gets_a_small_mesh() {
    let sandbox = Sandbox::new();
    let theory = &TOY[..TOY.find("mesh:").unwrap()];
    let pion = "particle: 211\ninput: {q: 1.3, formulas: {u: 30 * x^2 * (1-x)^2, dbar: u}}\n";
    sandbox.write("toy.yaml", format!("{theory}{pion}"));
    sandbox.run("run toy.yaml").expect(0);
    assert!(sandbox.read(MEMBER).len() < 4_000_000);
}

/// The toy at NNLO, with a gluon that crosses zero at small x.
fn crossing(mesh: &str) -> Sandbox {
    let yaml = with(TOY, "g: 1.7", "g: -0.3 * x^-0.3 * (1-x)^30 + 1.7");
    let yaml = with(&yaml, "q: {max: 1000}", &format!("q: {{max: 1000}}{mesh}"));
    let sandbox = Sandbox::new();
    sandbox.write("toy.yaml", with(&yaml, "order: lo", "order: nnlo"));
    sandbox
}

fn unseen_errors(sandbox: &Sandbox) -> unseen::Errors {
    unseen::errors(&sandbox.path("toy.yaml"), &sandbox.path("grids/Toy"), 0)
}

#[test]
fn a_gluon_that_turns_negative_needs_no_large_mesh() {
    let sandbox = crossing("");
    let output = sandbox.run("run toy.yaml --json").expect(0).says(&["g falls to"]);
    assert!(sandbox.read(MEMBER).len() < 1_500_000);
    assert_eq!(sandbox.keys(INFO)["PartongridMeasure"], "standard");

    let errors = unseen_errors(&sandbox);
    assert!(errors.standard < 1e-3 && errors.pointwise > 2e-3, "{errors:?}");
    // The check sees what the independent measure sees, and no less.
    let checked = output.check("between_knots")["measurements"].as_array().unwrap().clone();
    let checked = checked.iter().filter(|worst| worst["region"].is_null());
    let checked = checked.map(|worst| worst["error"].as_f64().unwrap()).fold(0.0, f64::max);
    assert!((0.8..1.25).contains(&(checked / errors.standard)), "{checked:e}, {errors:?}");

    sandbox.replace("toy.yaml", "max: 1000}", "max: 1000}, measure: pointwise");
    let strict = sandbox.run("validate grids/Toy --config toy.yaml --json").expect(1);
    assert_eq!(strict.failed(), ["between_knots"]);
}

#[test]
fn the_pointwise_measure_holds_at_crossings_too() {
    let sandbox = crossing(", measure: pointwise, tolerance: 5e-3");
    sandbox.run("run toy.yaml").expect(0);
    assert_eq!(sandbox.keys(INFO)["PartongridMeasure"], "pointwise");
    let errors = unseen_errors(&sandbox);
    assert!(errors.pointwise < 5e-3, "{errors:?}");
}

#[test]
fn many_sign_changes_and_clipped_tables_stay_within_the_bound() {
    let wavy = with(TOY, "sbar: s", "sbar: s * sin(2 * log(x))");
    let sandbox = Sandbox::generated(&with(&wavy, "g: 1.7", "g: cos(9 * x) * 1.7"));
    let is_within_bound = || {
        let bound = sandbox.keys(INFO)["PartongridErrorBound"].as_f64().unwrap();
        unseen_errors(&sandbox).standard <= bound && sandbox.read(MEMBER).len() < 4_000_000
    };
    assert!(is_within_bound());

    fs::rename(sandbox.path("grids"), sandbox.path("input")).unwrap();
    sandbox.replace("input/Toy/Toy.info", "ForcePositive: 0", "ForcePositive: 1");
    let theory = "theory: {order: lo}\nmesh: {q: {max: 10}, tolerance: 1e-2}";
    sandbox.write("toy.yaml", format!("name: Toy\ninput: {{set: input/Toy}}\n{theory}\n"));
    sandbox.run("generate toy.yaml").expect(0);
    assert!(is_within_bound());
}

#[test]
fn a_size_alone_gives_the_best_mesh_that_fits_and_passes() {
    let mut earlier = f64::INFINITY;
    for megabytes in [0.1, 0.5, 2.0] {
        let sandbox = crossing(&format!(", max_mb: {megabytes}"));
        let output = sandbox.run("run toy.yaml").expect(0);
        let filled = sandbox.read(MEMBER).len() as f64 / (megabytes * 1e6);
        assert!((0.85..=1.0).contains(&filled), "{filled} of {megabytes} MB");

        let bound = sandbox.keys(INFO)["PartongridErrorBound"].as_f64().unwrap();
        output.says(&[&format!("error {bound:.1e}"), &format!("(limit {bound:.1e})")]);
        assert!(unseen_errors(&sandbox).standard <= bound && bound < 0.3 * earlier, "{bound}");
        sandbox.run("validate grids/Toy --config toy.yaml").expect(0);
        sandbox.run("validate grids/Toy").expect(0);
        earlier = bound;
    }
}

#[test]
fn a_size_holds_for_the_longest_member() {
    // The last member has a minus sign on most values of two columns.
    let yaml = with(&toy_members(3), "tolerance: 0.02", "max_mb: 0.3");
    let yaml = with(&with(&yaml, "s: 0.2 *", "s: k *"), "{n: 5}", "{n: 5, k: 0.2}");
    let sandbox = Sandbox::new();
    sandbox.write("toy.yaml", with(&yaml, "{n: 5.02}", "{k: -50}"));
    sandbox.run("run toy.yaml").expect(0);
    let longest = sandbox.snapshot("grids").values().map(Vec::len).max().unwrap();
    assert!((250_000..=300_000).contains(&longest), "{longest}");
}

#[test]
fn a_size_beside_a_tolerance_is_a_limit() {
    let (free, roomy) = (crossing(""), crossing(", tolerance: 1e-3, max_mb: 5"));
    for sandbox in [&free, &roomy] {
        sandbox.run("generate toy.yaml").expect(0);
    }
    assert!(free.read(MEMBER) == roomy.read(MEMBER));

    let tight = crossing(", tolerance: 1e-3, max_mb: 0.3");
    tight.run("generate toy.yaml").expect(1).says(&["not reached within mesh.max_mb of 0.3"]);
    assert!(tight.read(MEMBER).len() <= 300_000);
}

#[test]
fn sizes_and_measures_that_cannot_be_are_refused() {
    for (mesh, phrase) in [
        ("max_mb: 0.002", "mesh.max_mb: the smallest mesh, of 4 x by 12 Q knots"),
        ("max_mb: -1", "mesh.max_mb"),
        ("max_mb: 1, x: {points: 50}, q: {points: 30}", "already fix the size"),
        ("measure: relative", "mesh.measure: `relative` is unknown; give standard or pointwise"),
    ] {
        let sandbox = Sandbox::new();
        sandbox.write("toy.yaml", with(TOY, TOY_MESH, &format!("mesh: {{{mesh}}}")));
        sandbox.run("generate toy.yaml").expect(2).says(&[phrase]);
    }
}

#[test]
fn slight_dips_and_large_x_do_not_alarm() {
    let sandbox = Sandbox::new();
    sandbox.write("toy.yaml", with(TOY, "sbar: s", "sbar: s - 1e-4 * x^3 * (1-x)^3"));
    let output = sandbox.run("run toy.yaml --json").expect(0);
    let negative = output.check("negative");
    assert_eq!(negative["status"], "pass");
    assert!(negative["summary"].as_str().unwrap().starts_with("slight dips, no lower than -"));

    let remark = output.check("between_knots")["details"][1].as_str().unwrap().to_owned();
    let difference = remark.split("at most ").nth(1).unwrap().split(' ').next().unwrap();
    assert!((1e-9..1e-5).contains(&difference.parse::<f64>().unwrap()), "{remark}");
}

#[test]
fn an_unusual_member_does_not_cost_a_second_pass_over_all() {
    let powers = (1..20).map(|member| format!("{{power: {}}}", if member == 3 { 12 } else { 5 }));
    let powers = Vec::from_iter(powers).join(", ");
    let input = format!("input:\n  parameters: {{power: 5}}\n  variations: [{powers}]\n");
    let sandbox = Sandbox::new();
    sandbox.write("toy.yaml", with(&with(TOY, "(1-x)^5", "(1-x)^power"), "input:\n", &input));

    let passes = std::sync::Mutex::new(Vec::new());
    let progress = |partongrid::Progress { stage, done, .. }| {
        passes.lock().unwrap().extend((done == 0).then_some(stage));
    };
    let mut options = partongrid::GenerateOptions::default();
    options.progress = Some(&progress);
    let config = partongrid::Config::load(sandbox.path("toy.yaml")).unwrap();
    partongrid::generate(&config, sandbox.path("grids"), &options).unwrap();

    let count = |name| passes.lock().unwrap().iter().filter(|&&stage| stage == name).count();
    assert!(count("sampling the members") > 1, "the member must call for a finer mesh");
    assert_eq!(count("checking the mesh"), 1);
}
