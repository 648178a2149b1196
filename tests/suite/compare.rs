//! `compare`, and the reports that all checking commands write.

use std::fs;

use partongrid::Config;
use quick_xml::events::Event;

use crate::support::{INFO, MEMBER, Sandbox, TOY, project, toy_members, with};

/// With the committed baseline, and `yaml` changed from its config, generated.
fn beside_baseline(change: impl Fn(&str) -> String) -> Sandbox {
    let sandbox = Sandbox::generated(&change(
        &fs::read_to_string(project("tests/data/baseline/baseline.yaml")).unwrap(),
    ));
    for file in ["Baseline/Baseline.info", "Baseline/Baseline_0000.dat"] {
        sandbox.write(file, fs::read(project("tests/data/baseline").join(file)).unwrap());
    }
    sandbox
}

#[test]
fn the_baseline_holds_and_a_permille_in_alphas_is_caught() {
    let compare = "compare grids/Baseline Baseline --tolerance 1e-6 --json";
    beside_baseline(str::to_owned).run(compare).expect(0);
    let changed = beside_baseline(|yaml| with(yaml, "0.118,", "0.118118,"));
    assert_eq!(changed.run(compare).expect(1).failed(), ["values", "alphas"]);
    changed.run("compare grids/Baseline Baseline").expect(1);
}

#[test]
fn two_of_our_sets_show_the_config_lines_and_knots_that_changed() {
    let sandbox = Sandbox::generated(&toy_members(2));
    sandbox.run("generate toy.yaml -o same").expect(0);
    sandbox.write("new.yaml", format!("# Heavier\n{}", with(&toy_members(2), "1.5,", "1.6,")));
    sandbox.run("generate new.yaml -o new").expect(0);
    let changes = [
        "- theory.masses: {charm: 1.5, bottom: 4.5}",
        "+ theory.masses: {charm: 1.6, bottom: 4.5}",
        "the knots moved in ",
    ];
    let compare = "compare new/Toy grids/Toy --report page.html --junit cases.xml --json all.json";
    let text = sandbox.run(compare).expect(1).stdout;
    assert_eq!(text.matches("theory.").count(), 2, "{text}");
    for text in
        [text, sandbox.read("page.html"), sandbox.read("cases.xml"), sandbox.read("all.json")]
    {
        assert!(changes.iter().all(|change| text.contains(change)), "{text}");
    }

    let same = sandbox.run("compare same/Toy grids/Toy").expect(0).stdout;
    assert!(!same.contains("config") && !same.contains("knots moved"), "{same}");
    sandbox.change_values(MEMBER, |_, _, _, value| 1.01 * value);
    sandbox.run("compare same/Toy grids/Toy").expect(1).says(&["the configs are the same"]);
}

#[test]
fn different_fits_get_their_bands_and_no_verdict() {
    let sandbox = Sandbox::generated(&(toy_members(3) + "error_type: hessian\n"));
    // The central members are equal, and the others are unrelated.
    let other = with(&with(&toy_members(5), "Toy", "Other"), "{n: 5.01}", "{n: 4}");
    sandbox.write("other.yaml", other + "error_type: replicas\n");
    sandbox.run("generate other.yaml").expect(0);
    sandbox.run("compare grids/Toy grids/Other").expect(1).says(&["--no-verdict"]);

    let compare = "compare grids/Toy grids/Other --no-verdict";
    let text = sandbox.run(&format!("{compare} --report page.html")).expect(0).stdout;
    let page = sandbox.read("page.html");
    for word in ["Verdict", "FAIL", "PASS", "(limit", "member 1"] {
        assert!(!text.contains(word) && !page.contains(word), "{word}");
    }
    assert!(page.contains("from 1 Hessian pair") && page.contains("of 4 replicas"));
    let values = sandbox.run(&format!("{compare} --json")).expect(0).check("values");
    assert_eq!(values["status"], "skip");
    let mut usual =
        values["measurements"].as_array().unwrap().iter().filter(|m| m["region"].is_null());
    assert!(
        usual.all(|m| m["member"] == 0 && m["limit"].is_null() && m["error"].as_f64() < Some(0.04))
    );
    sandbox.run(&format!("{compare} --q 2000:")).expect(2).says(&["no range of x and Q in common"]);
}

#[test]
fn sets_on_different_meshes_agree_to_their_tolerances() {
    let sandbox = Sandbox::generated(TOY);
    sandbox.write("fine.yaml", with(TOY, "q: {max: 1000}", "q: {max: 1e4}, tolerance: 1e-4"));
    sandbox.run("generate fine.yaml -o fine").expect(0);
    sandbox
        .run("compare grids/Toy fine/Toy --tolerance 1.1e-3 --quiet")
        .expect(0)
        .says(&["only the overlap"]);
    sandbox.run("compare grids/Toy fine/Toy --tolerance 1e-4").expect(1);
}

#[test]
fn the_worst_point_of_each_flavour_is_named_in_any_member() {
    let sandbox = Sandbox::generated(&toy_members(3));
    sandbox.run("generate toy.yaml -o copy").expect(0);
    // The lower side of a threshold, which a reader hides exactly on it.
    let nudge =
        |x, q, code, value| if (x, q, code) == (1e-6, 4.5, -3) { value * 1.01 } else { value };
    sandbox.change_values("grids/Toy/Toy_0002.dat", nudge);
    let values = sandbox.run("compare grids/Toy copy/Toy --json").expect(1).check("values");
    let checked: Vec<_> = values["measurements"]
        .as_array()
        .unwrap()
        .iter()
        .filter(|m| m["region"].is_null())
        .collect();
    assert_eq!(checked.len(), 11);
    for worst in checked {
        let expected = if worst["quantity"] == "sbar" { 0.01 } else { 0.0 };
        assert!((worst["error"].as_f64().unwrap() - expected).abs() < 1e-6, "{worst}");
    }
    sandbox.run("compare grids/Toy copy/Toy").says(&["x = 1e-6, Q = 4.5 GeV, member 2"]);
}

/// With `copy/Toy` as it was generated, and `grids/Toy` changed.
fn changed(change: impl Fn(f64, f64, i32, f64) -> f64) -> Sandbox {
    let sandbox = Sandbox::generated(&toy_members(2));
    sandbox.run("generate toy.yaml -o copy").expect(0);
    sandbox.change_values("grids/Toy/Toy_0001.dat", change);
    sandbox
}

#[test]
fn a_window_leaves_out_what_lies_beyond_it() {
    let is_spoilt =
        |x, q, code| (1e-3..1e-2).contains(&x) && (10.0..100.0).contains(&q) && code == -2;
    let sandbox =
        changed(|x, q, code, value| if is_spoilt(x, q, code) { 1.1 * value } else { value });
    let compare = |window: &str| sandbox.run(&format!("compare grids/Toy copy/Toy {window}"));
    for window in ["--x 0.1:", "--x :1e-5", "--q :4", "--q 2:3 --x 1e-3:0.5", "--flavours g,u,-1,0"]
    {
        compare(window).expect(0).says(&["compared for"]);
    }
    for window in
        ["--x 1e-3:", "--x 3e-3:3e-3 --q 30:30", "--q :", "--flavours -2", "--flavors g,ubar"]
    {
        compare(window).expect(1).says(&["for ubar"]);
    }
    compare("--q 2000:").expect(1).says(&["in common within the window"]);
    compare("--q :4 --flavours b").expect(1).says(&["both sets are zero"]);
    for (window, phrase) in [
        ("--x 0.5:0.1", "swap its ends"),
        ("--x 0.1", "MIN:MAX"),
        ("--x 0.95:", "start the window lower"),
        ("--x :2", "x: "),
        ("--q nan:", "q: "),
        ("--flavours gluino", "PDG code"),
        ("--flavours photon", "neither set has a column 22"),
        ("--measure exact", "standard or pointwise"),
    ] {
        compare(window).expect(2).says(&[phrase]);
    }
}

#[test]
fn the_typical_difference_tells_a_bad_edge_from_a_bad_member() {
    let gluon = |sandbox: &Sandbox| {
        let output =
            sandbox.run("compare grids/Toy copy/Toy --flavours g --measure pointwise --json");
        let worst = output.expect(1).check("values")["measurements"][0].clone();
        ["typical", "error"].map(|key| worst[key].as_f64().unwrap())
    };
    let [typical, worst] =
        gluon(&changed(|x, _, _, value| value * if x < 1e-5 { 2.0 } else { 1.001 }));
    assert!((typical - 1e-3).abs() < 1e-8 && worst >= 1.0, "{typical} {worst}");

    let bad = changed(|_, _, _, value| 1.25 * value);
    assert!(gluon(&bad).iter().all(|error| (error - 0.25).abs() < 1e-8));
    let summary = "typical (median) difference is at most 2.5e-1";
    bad.run("compare grids/Toy copy/Toy --report page.html").says(&[summary, "2.50e-1  !2.50e-1"]);
    assert!(bad.read("page.html").contains("<th>typical</th>"));
}

#[test]
fn slopes_count_at_a_crossing_but_not_across_a_jump() {
    // With L = ln(Q / 2) and y = ln(x / (1 - x)): u is 3 L below 4 GeV and 100 above, and d is 5 y.
    let file = |shift: f64| {
        let xs: Vec<_> = (40..=60).map(|i| f64::from(i) / 100.0).collect();
        let list = |knots: &[f64]| knots.iter().map(f64::to_string).collect::<Vec<_>>().join(" ");
        let subgrid = |qs: [f64; 4]| {
            let row = |x: f64, q: f64| {
                let up = if qs[0] < 4.0 { 3.0 * (q / 2.0).ln() } else { 100.0 };
                format!("{} {}\n", 5.0 * (x / (1.0 - x)).ln() + shift, up + shift)
            };
            let rows: String = xs.iter().flat_map(|&x| qs.map(|q| row(x, q))).collect();
            format!("{}\n{}\n1 2\n{rows}---\n", list(&xs), list(&qs))
        };
        let (low, high) = (subgrid([1.0, 2.0, 3.0, 4.0]), subgrid([4.0, 5.0, 6.0, 7.0]));
        format!("Format: lhagrid1\n---\n{low}{high}")
    };
    let sandbox = Sandbox::new();
    sandbox.write("a.dat", file(0.01));
    sandbox.write("b.dat", file(0.0));
    for (options, scale) in [
        ("--flavours u --q :3", 0.3),
        ("--flavours d --q 3:3", 0.5),
        ("--flavours u --q 3.999:3.999", 3.0 * 1.9995f64.ln()),
        ("--flavours u --q 4:", 100.0),
        ("--flavours d --q 5: --measure pointwise", 0.1),
    ] {
        let values = sandbox.run(&format!("compare a.dat b.dat {options} --json")).check("values");
        let error = values["measurements"][0]["error"].as_f64().unwrap();
        assert!((error * scale / 0.01 - 1.0).abs() < 2e-3, "{options}: {error}");
    }
}

#[test]
fn sets_that_do_not_match_up_fail_and_unreadable_ones_are_errors() {
    let sandbox = Sandbox::generated(&toy_members(2));
    sandbox.run(&format!("compare grids/Toy {MEMBER}")).expect(1).says(&["2 and 1 members"]);
    sandbox.write("high.yaml", with(&toy_members(2), "max: 1000", "min: 2000"));
    sandbox.run("generate high.yaml -o high").expect(0);
    sandbox.run("compare grids/Toy high/Toy --report page.html").expect(1).says(&["no range"]);
    sandbox.replace(MEMBER, "\n0 0 ", "\n0 ");
    sandbox.run("compare grids/Toy high/Toy").expect(2).says(&["Toy_0000.dat:12"]);
}

#[test]
fn other_columns_are_compared_too() {
    let sandbox = Sandbox::generated(TOY);
    sandbox.replace(MEMBER, " 4 5\n", " 4 22\n");
    sandbox.replace(INFO, " 4, 5]", " 4, 22]");
    sandbox.write("copy.dat", sandbox.read(MEMBER));
    sandbox.change_values(
        "copy.dat",
        |_, _, code, value| if code == 22 { 2.0 * value } else { value },
    );
    sandbox.run("compare copy.dat grids/Toy").expect(1).says(&["for pdg 22"]);
}

#[test]
fn reports_are_well_formed_and_keep_text_as_text() {
    let sandbox = Sandbox::new();
    let yaml = format!(
        "{TOY}description: </pre><script>alert(1)</script>\nvalidation: {{reference: mstw2008lo}}\n"
    );
    sandbox.write("toy.yaml", yaml);
    sandbox
        .run("run toy.yaml -o <a&\"b> --json out/r.json --junit out/r.xml --report out/r.html")
        .expect(1)
        .says(&["Verdict: FAIL"]);

    let json: serde_json::Value = serde_json::from_str(&sandbox.read("out/r.json")).unwrap();
    assert_eq!(
        (&json["version"], &json["command"], &json["passed"]),
        (&1.into(), &"run".into(), &false.into())
    );
    assert_eq!(json["sets"][0]["path"], "<a&\"b>/Toy");

    let xml = sandbox.read("out/r.xml");
    let (mut reader, mut elements) = (quick_xml::Reader::from_str(&xml), Vec::new());
    loop {
        match reader.read_event().unwrap() {
            Event::Start(tag) | Event::Empty(tag) => elements.push(tag.into_owned()),
            Event::Eof => break,
            _ => {}
        }
    }
    assert!(elements.iter().all(|tag| tag.attributes().all(|attribute| attribute.is_ok())));
    assert_eq!((xml.matches("<testcase ").count(), xml.matches("<failure ").count()), (9, 1));
    assert!(xml.contains(r#"tests="9" failures="1""#) && xml.contains("&lt;a&amp;&quot;b&gt;"));

    let html = sandbox.read("out/r.html");
    assert!(html.contains("&lt;script&gt;") && !html.contains("<script") && !html.contains("<a&"));
    assert!(!html.contains("http") && !html.contains(" src="), "the page needs nothing else");
    for heading in [
        "Distributions",
        "Against the reference",
        "Interpolation error",
        "Where each flavour comes from",
        "Sum rules",
        "Config",
    ] {
        assert!(html.contains(&format!("<h2>{heading}</h2>")), "{heading}");
    }
}

#[test]
fn couplings_without_a_table_are_compared_and_a_lost_one_fails() {
    let sandbox = Sandbox::generated(TOY);
    let info = sandbox.read(INFO);
    let lines = info.lines().filter(|line| !line.starts_with("AlphaS_"));
    let bare = lines.collect::<Vec<_>>().join("\n") + "\nAlphaS_MZ: 0.118\nAlphaS_OrderQCD: 1\n";
    let analytic = |lambda| format!("{bare}AlphaS_Type: analytic\nAlphaS_Lambda5: {lambda}\n");
    let ode =
        format!("{bare}AlphaS_Type: ode\nAlphaS_MassReference: 91\nAlphaS_Reference: 0.118\n");
    for (directory, info) in
        [("a", analytic(0.1)), ("b", analytic(0.3)), ("ode", ode), ("bare", bare.clone())]
    {
        sandbox.write(&format!("{directory}/Toy/Toy.info"), info);
        sandbox.write(&format!("{directory}/Toy/Toy_0000.dat"), sandbox.read(MEMBER));
    }
    sandbox.run("compare bare/Toy grids/Toy").expect(1).says(&["has no alpha_s, but"]);
    // As an input, the set keeps its coupling at MZ, though no key states it.
    sandbox.write("c/Toy/Toy.info", with(&analytic(0.111), "AlphaS_MZ: 0.118\n", ""));
    sandbox.write("c/Toy/Toy_0000.dat", sandbox.read(MEMBER));
    let config = Config::from_yaml("name: New\ninput: {set: c/Toy}", sandbox.path("new.yaml"));
    let one_loop = 12.0 * std::f64::consts::PI / (23.0 * (91.1876f64 / 0.111).powi(2).ln());
    let found = config.unwrap().evolution(0).unwrap().alphas(91.1876).unwrap();
    assert!((found / one_loop - 1.0).abs() < 1e-7, "{found}");
    // LHAPDF would not finish solving up to this set's top mass.
    sandbox.run("compare ode/Toy ode/Toy").expect(1).says(&["LHAPDF cannot read", "MTop"]);

    sandbox.run("compare a/Toy a/Toy --reader built-in").expect(0);
    // The set is one of ours, whose coupling has to be the one that it was evolved with.
    assert_eq!(
        sandbox.run("validate a/Toy --reader built-in --json").expect(1).failed(),
        ["alphas"]
    );
    for sets in
        ["a/Toy b/Toy", "a/Toy b/Toy --reader built-in", "grids/Toy a/Toy --reader built-in"]
    {
        assert_eq!(sandbox.run(&format!("compare {sets} --json")).expect(1).failed(), ["alphas"]);
    }
}
