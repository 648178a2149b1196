//! The mesh keeps its tolerance, in small files, or says that it does not.

use std::fs;

use crate::support::{MEMBER, Sandbox, TOY, TOY_MESH, project, toy_members, with};

#[test]
fn tolerances_are_met_in_small_files() {
    for preset in ["mstw2008lo", "les-houches-lo", "les-houches-nlo", "les-houches-nnlo"] {
        for (tolerance, megabytes) in [(1e-3, 3), (1e-4, 15)] {
            let sandbox = Sandbox::new();
            let yaml = fs::read_to_string(project(&format!("configs/{preset}.yaml"))).unwrap();
            sandbox.write("set.yaml", format!("{yaml}mesh: {{tolerance: {tolerance}}}\n"));
            let between = sandbox.run("run set.yaml --json").expect(0).check("between_knots");

            let points: usize =
                between["details"][0].as_str().unwrap().split(' ').next().unwrap().parse().unwrap();
            let bytes: usize = sandbox.snapshot("grids").values().map(Vec::len).sum();
            println!("{preset}: {bytes} bytes, {points} points, {}", between["summary"]);
            assert!(points >= 100_000 && bytes <= megabytes * 1_000_000);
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
    sandbox.write("noisy.yaml", "name: Noisy\ninput: {set: grids/Toy}\nmesh: {tolerance: 1e-5}\n");
    sandbox.run("generate noisy.yaml").expect(1).says(&[
        "1e-5 was not reached",
        "300000 points",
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

#[test]
fn a_gluon_that_turns_negative_at_small_x_is_within_reach() {
    let sandbox = Sandbox::new();
    let yaml = with(TOY, "g: 1.7", "g: -0.3 * x^-0.3 * (1-x)^30 + 1.7");
    sandbox.write("toy.yaml", with(&yaml, "order: lo", "order: nlo"));
    sandbox.run("run toy.yaml").expect(0).says(&["g falls to"]);
    assert!(sandbox.read(MEMBER).len() < 15_000_000);
}
