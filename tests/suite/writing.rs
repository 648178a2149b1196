//! What a generated set holds, and how it reaches the disk.

use std::fs;
use std::time::Duration;

use crate::support::{BINARY, INFO, MEMBER, Output, Sandbox, TOY, TOY_MESH, toy_members, with};

fn numbers(value: &serde_yaml::Value) -> Vec<f64> {
    value.as_sequence().unwrap().iter().map(|item| item.as_f64().unwrap()).collect()
}

/// Each subgrid's lines, as words.
fn subgrids(text: &str) -> Vec<Vec<Vec<&str>>> {
    text.split_terminator("---\n")
        .skip(1)
        .map(|block| block.lines().map(|line| line.split(' ').collect()).collect())
        .collect()
}

#[test]
fn the_files_follow_the_format() {
    let yaml = with(&with(TOY, "order: lo", "order: nnlo"), "charm: 1.5", "charm: 1.502");
    let sandbox = Sandbox::generated(&yaml);
    let (info, text) = (sandbox.keys(INFO), sandbox.read(MEMBER));
    assert!(text.starts_with("PdfType: central\nFormat: lhagrid1\n") && text.ends_with("\n---\n"));
    assert_eq!(
        (&info["OrderQCD"], &info["AlphaS_OrderQCD"], &info["NumFlavors"]),
        (&2.into(), &2.into(), &5.into())
    );
    assert_eq!(
        (&info["XMin"], &info["QMax"], &info["MCharm"]),
        (&1e-6.into(), &1000.0.into(), &1.502.into())
    );
    assert_eq!(info["PartongridConfig"], yaml);
    assert_eq!(info["Generator"], format!("partongrid {}", env!("CARGO_PKG_VERSION")));

    let subgrids = subgrids(&text);
    let borders: Vec<_> =
        subgrids.iter().map(|lines| (lines[1][0], *lines[1].last().unwrap())).collect();
    assert_eq!(borders, [("1.3", "1.502"), ("1.502", "4.5"), ("4.5", "1000.0")]);
    for lines in &subgrids {
        assert_eq!(lines[0], subgrids[0][0]);
        assert_eq!(lines[2].join(" "), "-5 -4 -3 -2 -1 21 1 2 3 4 5");
        assert_eq!(lines.len(), 3 + lines[0].len() * lines[1].len());
    }
    // Bottom at the lowest x, on the two sides of its threshold.
    assert_eq!(subgrids[1][2 + subgrids[1][1].len()][0], "0");
    assert!(subgrids[2][3][0].parse::<f64>().unwrap() < -0.1);

    let (qs, values) = (numbers(&info["AlphaS_Qs"]), numbers(&info["AlphaS_Vals"]));
    let at = |q: f64| {
        qs.iter()
            .zip(&values)
            .filter(|(knot, _)| **knot == q)
            .map(|(_, value)| *value)
            .collect::<Vec<_>>()
    };
    assert_eq!(at(91.1876), [info["AlphaS_MZ"].as_f64().unwrap()]);
    let [below, above] = at(4.5)[..] else { panic!("the threshold is not repeated") };
    assert!(
        (above / below - 1.0 - 14.0 / 3.0 * (below / (4.0 * std::f64::consts::PI)).powi(2)).abs()
            < 1e-10
    );
}

#[test]
fn a_fixed_flavour_set_has_one_subgrid() {
    let sandbox =
        Sandbox::generated(&with(TOY, "masses: {charm: 1.5, bottom: 4.5}", "fixed_flavours: 4"));
    assert_eq!(subgrids(&sandbox.read(MEMBER)).len(), 1);
    assert_eq!(
        (&sandbox.keys(INFO)["FlavorScheme"], &sandbox.keys(INFO)["NumFlavors"]),
        (&"fixed".into(), &4.into())
    );
    sandbox.run("validate grids/Toy --config toy.yaml").expect(0);
}

#[test]
fn points_and_knots_override_the_mesh() {
    let mesh = "mesh: {x: {points: 37}, q: {knots: [1.3, 1.35, 1.4, 2, 3, 4.5, 10, 20, 50]}}";
    let text = Sandbox::generated(&with(TOY, TOY_MESH, mesh)).read(MEMBER);
    let qs: Vec<_> = subgrids(&text).iter().map(|lines| lines[1].join(" ")).collect();
    assert_eq!(qs, ["1.3 1.35 1.4 1.5", "1.5 2.0 3.0 4.5", "4.5 10.0 20.0 50.0"]);
    assert_eq!(subgrids(&text)[0][0].len(), 37);

    let text = Sandbox::generated(&with(TOY, TOY_MESH, "mesh: {x: {points: 4}, q: {points: 31}}"))
        .read(MEMBER);
    assert_eq!(subgrids(&text).iter().map(|lines| lines[1].len() - 1).sum::<usize>(), 30);
}

#[test]
fn text_stays_text() {
    let description = "It's \"mine\": a # test\n---\nNumMembers: 7\n\\ é";
    let sandbox = Sandbox::new();
    sandbox.write(
        "toy.yaml",
        format!("{TOY}description: {}\nauthors: 1.10\n", serde_json::json!(description)),
    );
    sandbox.run("run toy.yaml").expect(0);
    assert!(!sandbox.read(INFO).contains("---"));
    let info = sandbox.keys(INFO);
    assert_eq!(
        (&info["SetDesc"], &info["Authors"], &info["NumMembers"]),
        (&description.into(), &"1.10".into(), &1.into())
    );
}

#[test]
fn the_bytes_do_not_depend_on_the_threads() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "toy.yaml",
        with(
            &with(&toy_members(9), "order: lo", "order: nnlo"),
            "{n: 5.03}",
            "{n: 9, alphas: 0.4}",
        ),
    );
    let runs = [1, 2, 7].map(|threads| {
        let report =
            sandbox.run(&format!("run toy.yaml --threads {threads} --json")).expect(0).stdout;
        (report, sandbox.snapshot("grids"))
    });
    assert!(runs[0] == runs[1] && runs[0] == runs[2]);
}

#[test]
fn only_a_generated_set_is_replaced_without_force() {
    let sandbox = Sandbox::generated(&toy_members(3));
    sandbox.write("toy.yaml", TOY);
    sandbox.run("generate toy.yaml").expect(0);
    assert_eq!(
        sandbox.snapshot("grids").len(),
        4,
        "the old members are gone, and nothing is left over"
    );

    sandbox.write("grids/Toy/notes.txt", "mine");
    sandbox.run("generate toy.yaml").expect(2).says(&["notes.txt", "--force"]);
    sandbox.replace(INFO, "Generator:", "Other:");
    fs::remove_file(sandbox.path("grids/Toy/notes.txt")).unwrap();
    let before = sandbox.snapshot("grids");
    sandbox.run("generate toy.yaml").expect(2).says(&["not written by partongrid", "--force"]);
    assert!(sandbox.snapshot("grids") == before);
    sandbox.run("generate toy.yaml --force").expect(0);
    assert!(sandbox.read(INFO).contains("\nGenerator:"));
}

#[test]
fn force_does_not_replace_the_inputs() {
    let sandbox = Sandbox::generated(TOY);
    sandbox.write("again.yaml", "name: Toy\ninput: {set: grids/Toy}\n");
    sandbox.run("generate again.yaml --force").expect(2).says(&["made from"]);
    sandbox.write("Toy/toy.yaml", TOY);
    sandbox.run("generate Toy/toy.yaml -o . --force").expect(2).says(&["made from"]);
}

#[test]
fn a_failed_run_leaves_the_earlier_set() {
    let sandbox = Sandbox::generated(TOY);
    let before = sandbox.snapshot("grids");

    // The last member is not finite.
    sandbox.write(
        "toy.yaml",
        with(&with(&toy_members(4), "5.03", "-2"), "tolerance: 0.02", "x: {points: 9}")
            .replace("{x: {min: 1.0e-6}, q: {max: 1000}", "{q: {points: 12}"),
    );
    sandbox.run("generate toy.yaml").expect(2).says(&["member 3"]);
    sandbox.write("toy.yaml", format!("{TOY}validation: {{reference: mstw2008lo}}\n"));
    sandbox.run("run toy.yaml").expect(1).says(&["Kept the earlier"]);

    // To the program, a limit on file size looks like a full disk.
    let script = format!("trap '' XFSZ; ulimit -f 100; exec '{BINARY}' generate toy.yaml");
    Output::of(sandbox.command("sh").args(["-c", &script]))
        .expect(2)
        .says(&["cannot write", "Toy_0000.dat"]);
    assert!(sandbox.snapshot("grids") == before);
}

#[test]
fn a_kill_leaves_the_earlier_set() {
    let sandbox = Sandbox::generated(TOY);
    let before = sandbox.snapshot("grids");
    sandbox.write(
        "many.yaml",
        toy_members(5000)
            .replace("{min: 1.0e-6}", "{points: 60}")
            .replace("{max: 1000}", "{points: 20}"),
    );
    let mut job =
        sandbox.command(BINARY).args(["generate", "many.yaml", "--threads", "1"]).spawn().unwrap();
    let has_written = || {
        let entries = fs::read_dir(sandbox.path("grids")).unwrap();
        entries.flatten().any(|entry| entry.path().join("Toy/Toy_0002.dat").exists())
    };
    while !has_written() {
        assert!(job.try_wait().unwrap().is_none(), "the job ended before it could be killed");
        std::thread::sleep(Duration::from_millis(1));
    }
    job.kill().unwrap();
    job.wait().unwrap();
    sandbox.run("validate grids/Toy --config toy.yaml").expect(0);

    sandbox.run("generate toy.yaml").expect(0);
    assert!(sandbox.snapshot("grids") == before, "the next run clears what the killed one left");
}
