//! `convert`, `combine` and `eval --uncertainty` as commands. tests/python/package holds their
//! numbers against real LHAPDF.

use crate::support::{Output, Sandbox, csv, toy_members, with};

/// The toy with this `ErrorType`, in `grids/Toy`.
fn toy(error_type: &str, members: usize) -> Sandbox {
    Sandbox::generated(&format!("error_type: {error_type}\n{}", toy_members(members)))
}

/// Generates one more set from a config of the toy.
fn add(sandbox: &Sandbox, name: &str, yaml: &str) {
    sandbox.write("more.yaml", with(yaml, "name: Toy", &format!("name: {name}")));
    sandbox.run("generate more.yaml").expect(0);
}

fn gluon(sandbox: &Sandbox, set: &str, options: &str) -> Vec<f64> {
    let output = sandbox.run(&format!("eval grids/{set} --x 0.3 --q 20 {options}")).expect(0);
    let (header, rows) = csv(&output.stdout);
    let columns = header.iter().zip(&rows[0]).filter(|(name, _)| name.starts_with("21"));
    columns.map(|(_, value)| *value).collect()
}

#[test]
fn eval_gives_the_errors_of_a_pair_and_of_replicas() {
    let sandbox = toy("replicas", 3);
    let [central, a, b] = [0, 1, 2].map(|n| gluon(&sandbox, "Toy", &format!("--member {n}"))[0]);
    let assert_gives = |expected: [f64; 3]| {
        let found = gluon(&sandbox, "Toy", "--uncertainty");
        assert!((0..3).all(|i| (found[i] - expected[i]).abs() < 1e-12), "{found:?} {expected:?}");
    };
    assert_gives([0.5 * (a + b), (a - b) / 2f64.sqrt(), (a - b) / 2f64.sqrt()]);
    // Both members have a softer gluon than the central one.
    sandbox.replace("grids/Toy/Toy.info", "ErrorType: replicas", "ErrorType: hessian");
    assert_gives([central, 0.0, central - b]);
    sandbox.run("eval grids/Toy --x 0.3 --q 20 --uncertainty").says(&["x,q,alphas,-5,-5+,-5-,-4,"]);
    sandbox.run("eval toy.yaml --x 0.3 --q 20 --uncertainty").expect(2).says(&["needs a set"]);
    sandbox
        .run("eval grids/Toy/1 --x 0.3 --q 20 --uncertainty")
        .expect(2)
        .says(&["only one member"]);
}

#[test]
fn the_bytes_depend_on_the_seed_and_not_on_the_threads() {
    let sandbox = toy("symmhessian", 7);
    add(&sandbox, "Other", &with(&sandbox.read("toy.yaml"), "charm: 1.5", "charm: 1.4"));
    let made = |job: &str, options: &str| {
        sandbox.run(&format!("{job} --name New -o out --reader built-in {options}")).expect(0);
        sandbox.snapshot("out")
    };
    let drawn = "convert grids/Toy --replicas 20";
    for job in [
        drawn,
        "convert grids/Toy --hessian 2",
        "combine grids/Toy grids/Other --replicas 7 --tolerance 0.5",
    ] {
        assert!(made(job, "--threads 1") == made(job, "--threads 3"), "{job}");
    }
    let member = std::path::Path::new("New/New_0001.dat");
    assert!(made(drawn, "--seed 1")[member] != made(drawn, "--seed 2")[member]);
}

#[test]
fn a_converted_set_is_ours_and_draws_no_false_alarm() {
    // Its members differ by more than the errors of its mesh.
    let yaml = with(
        &format!("error_type: hessian\n{}", toy_members(3)),
        "tolerance: 0.02",
        "tolerance: 3e-3",
    );
    let yaml = with(&with(&yaml, "{n: 5.01}", "{n: 5.1}"), "{n: 5.02}", "{n: 4.9}");
    let sandbox = Sandbox::generated(&yaml);
    add(&sandbox, "Other", &with(&yaml, "3e-3", "2e-3"));
    let usual = |output: Output| {
        let mut warnings = output.expect(0).warnings();
        // The toy's members have gluons of their own, whose momentum nothing makes up for.
        warnings.retain(|warning| !warning.contains("momentum"));
        assert_eq!(warnings, [""; 0]);
    };
    for job in ["convert grids/Toy", "combine grids/Toy grids/Other"] {
        for _ in 0..2 {
            usual(sandbox.run(&format!(
                "{job} --name New --replicas 4 --tolerance 0.1 --set-index 91000000 --json"
            )));
        }
        usual(sandbox.run("validate grids/New --json"));
        let record = format!("{} --replicas 4 --seed 0", job.replace("grids/", ""));
        sandbox.run("inspect grids/New").expect(0).says(&["made by", &record]);
        sandbox.run("install grids/New --to data").expect(0).says(&["with ID 91000000"]);
        sandbox.write("x.yaml", "name: X\ninput: {set: grids/New}\nmesh: {tolerance: 0.01}\n");
        usual(sandbox.run("run x.yaml --json"));
    }
    sandbox.run("convert grids/New --name Again --members 1-3,8").expect(0);
    let record = "combine Toy Other --replicas 4 --seed 0; convert New --members 1-3,8";
    assert_eq!(sandbox.keys("grids/Again/Again.info")["PartongridConversion"], record);
}

#[test]
fn a_set_that_fails_leaves_the_earlier_one() {
    let sandbox = toy("replicas", 9);
    sandbox.run("convert grids/Toy --name New --members 1-8").expect(0);
    let before = sandbox.snapshot("grids");
    let output = sandbox.run("convert grids/Toy --name New --members 1-2 --strict").expect(1);
    output.says(&["the uncertainty of", "loses", "Kept the earlier grids/New"]);
    assert!(sandbox.snapshot("grids") == before);
}

#[test]
fn what_cannot_be_meant_is_refused_by_its_cause() {
    let sandbox = toy("replicas", 5);
    let pairs = format!("error_type: hessian\n{}", toy_members(5));
    add(&sandbox, "Pairs", &pairs);
    add(&sandbox, "Unknown", &toy_members(3));
    add(&sandbox, "Polarised", &with(&pairs, "order: lo", "order: lo\n  kind: polarised"));
    let pion =
        with(&with(&pairs, "5.1072", "2.5536"), "d: 3.06432 * x^0.8 * (1-x)^4 + dbar", "d: ubar");
    let pion = with(
        &with(&pion, "dbar: 0.1939875 * x^-0.1 * (1-x)^6", "dbar: u"),
        "(1-x) * dbar",
        "0.2 * x^-0.1 * (1-x)^6",
    );
    add(&sandbox, "Pion", &format!("particle: 211\n{pion}"));
    // Its label is wrong, as that of some published sets is.
    add(&sandbox, "Unlabelled", &pion);
    let before = sandbox.snapshot("grids");
    for (job, message) in [
        (
            "convert grids/Toy --hessian 4",
            "the 4 replicas of Toy span 3 eigenvectors, so give from 1 to 3",
        ),
        ("convert grids/Pairs --hessian 3", "Pairs has 2 eigenvectors"),
        ("convert grids/Toy --replicas 10", "Toy has replicas already"),
        ("convert grids/Pairs --replicas 1", "give from 2 to 9999"),
        ("convert grids/Pairs --members 1-2", "count only all together"),
        ("convert grids/Toy --members 0-2", "leave out 0"),
        ("convert grids/Toy --members 3-5", "the replicas of Toy are 1 to 4"),
        ("convert grids/Toy --members 1-3,2", "2 is given twice"),
        ("convert grids/Toy --members 2", "two or more"),
        ("convert grids/Toy --members 3-1", "a range such as 1-10"),
        ("convert grids/Toy --members 1-2 --hessian 1", "cannot be used with"),
        ("convert grids/Toy --hessian 1 --seed 3", "--seed goes with --replicas"),
        ("convert grids/Toy --hessian 1 --tolerance 0", "tolerance: 0.0 is out of range"),
        (
            "convert grids/Unknown --hessian 1",
            "`unknown` is none of replicas, hessian and symmhessian",
        ),
        ("combine grids/Toy --replicas 4", "two or more sets"),
        ("combine grids/Toy grids/Pairs --replicas 5000", "10001 members"),
        (
            "combine grids/Toy grids/Pion --replicas 4",
            "Toy describes a proton, but Pion describes a pi+",
        ),
        ("combine grids/Toy grids/Unlabelled --replicas 4", "Unlabelled describes a pi+"),
        (
            "combine grids/Toy grids/Polarised --replicas 4",
            "Polarised holds polarised distributions",
        ),
        ("combine grids/Toy --append as grids/Pairs grids/Pairs", "give a set with a lower one"),
        ("combine grids/Toy --append mc grids/Pairs grids/Pion", "Pion describes a pi+"),
        ("combine grids/Toy --append a+b grids/Pairs grids/Pairs", "cannot name a variation"),
        ("combine grids/Toy grids/Pairs --append mc grids/Pairs grids/Pairs", "to one set"),
    ] {
        sandbox.run(&format!("{job} --name New")).expect(2).says(&[message]);
    }
    sandbox
        .run("convert grids/Toy --name Toy --hessian 1 --force")
        .expect(2)
        .says(&["is made from"]);
    sandbox
        .run("convert grids/Toy --name ../New --hessian 1")
        .expect(2)
        .says(&["cannot name a set"]);
    assert!(sandbox.snapshot("grids") == before);
}

#[test]
fn replicas_of_few_eigenvectors_give_no_more_than_those() {
    let sandbox = toy("symmhessian", 3);
    sandbox.run("convert grids/Toy --name Many --replicas 30").expect(0);
    sandbox.run("convert grids/Many --name Back --hessian 2").expect(0);
    let [found, expected] = ["Back", "Toy"].map(|set| gluon(&sandbox, set, "--uncertainty")[1]);
    assert!((found / expected - 1.0).abs() < 1e-5);
}

#[test]
fn the_advice_to_convert_can_be_followed() {
    for (error_type, keys, choice) in [
        ("hessian", "error_type: replicas\n", ""),
        ("hessian", "error_type: symmhessian\n", ""),
        ("replicas", "error_type: symmhessian\n", ""),
        ("replicas", "", ", members: [0, 2-4]"),
    ] {
        let sandbox = toy(error_type, 7);
        let run = |keys: &str, input: &str| {
            sandbox.write(
                "x.yaml",
                format!("name: X\nmesh: {{tolerance: 0.1}}\n{keys}input: {{set: {input}}}\n"),
            );
            let mut warnings =
                sandbox.run("run x.yaml --json --reader built-in").expect(0).warnings();
            warnings.retain(|warning| warning.contains("convert"));
            warnings
        };
        let advice = run(keys, &format!("grids/Toy{choice}")).remove(0);
        let command = advice.split("`partongrid ").nth(1).unwrap().split('`').next().unwrap();
        sandbox.run(&format!("{command} --reader built-in")).expect(0);
        let name = command.split(' ').skip_while(|word| *word != "--name").nth(1).unwrap();
        assert_eq!(run("", &format!("grids/{name}")), [""; 0]);
    }
}
