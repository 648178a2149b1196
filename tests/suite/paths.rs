//! LHAPDF's search path, and the files that reports go to.

use partongrid::{InstallOptions, PdfSet, Remedy};

use crate::support::{BINARY, Output, Sandbox, TOY};

/// With only `variable` saying where sets are.
fn run_with(sandbox: &Sandbox, variable: &str, value: &str, arguments: &str) -> Output {
    let mut command = sandbox.command(BINARY);
    command.env_remove("LHAPDF_DATA_PATH").env_remove("LHAPATH").env(variable, value);
    Output::of(command.args(arguments.split(' ')))
}

#[test]
fn a_path_in_a_config_may_start_at_home() {
    let sandbox = Sandbox::generated(TOY);
    sandbox.write("work/again.yaml", "name: Again\ninput: {set: ~/grids/Toy/0}\n");
    let (home, eval) = (sandbox.path(""), "eval work/again.yaml --x 0.1 --q 10");
    run_with(&sandbox, "HOME", home.to_str().unwrap(), eval).expect(0);
    run_with(&sandbox, "HOME", "/nowhere", eval).expect(2).says(&["/nowhere/grids/Toy"]);
}

#[test]
fn a_new_index_starts_from_the_one_that_it_hides() {
    let sandbox = Sandbox::generated(&format!("{TOY}set_index: 5000\n"));
    sandbox.write("system/pdfsets.index", "10000 cteq6 4\n14000 CT18NNLO 1\n");
    sandbox.write("last/pdfsets.index", "1 Hidden 1\n");
    run_with(
        &sandbox,
        "LHAPDF_DATA_PATH",
        "mine:none:system:last::",
        "install grids/Toy --to mine",
    )
    .expect(0);
    assert_eq!(sandbox.read("mine/pdfsets.index"), "10000 cteq6 4\n14000 CT18NNLO 1\n5000 Toy 1\n");
    sandbox.run("install grids/Toy --to data").expect(0).says(&["without the standard IDs"]);
}

#[test]
fn advice_names_the_variable_that_is_in_use() {
    let sandbox = Sandbox::new();
    for (arguments, status, phrase) in [
        ("install mstw2008lo", 2, "export LHAPATH=~/lhapdf:$LHAPATH"),
        ("install mstw2008lo --to new", 0, "add it to LHAPATH"),
        ("validate Absent", 2, "to LHAPATH"),
    ] {
        let output =
            run_with(&sandbox, "LHAPATH", "none::", arguments).expect(status).says(&[phrase]);
        assert!(!output.stderr.contains("LHAPDF_DATA_PATH"));
    }
}

#[test]
fn no_search_path_aborts_lhapdf() {
    let sandbox = Sandbox::generated(TOY);
    for (variable, value) in [
        ("LHAPDF_DATA_PATH", ":"),
        ("LHAPDF_DATA_PATH", "::"),
        ("LHAPDF_DATA_PATH", ""),
        ("LHAPATH", ":"),
    ] {
        run_with(&sandbox, variable, value, "validate grids/Toy").expect(0);
    }
    sandbox.write("data/lhapdf.conf", "Verbosity: [");
    sandbox.run("validate grids/Toy").expect(if cfg!(feature = "lhapdf") { 2 } else { 0 });
}

#[test]
fn no_earlier_verdict_outlives_an_error() {
    let sandbox = Sandbox::generated(TOY);
    let reports = "--json r.json --junit r.xml --report r.html";
    for failing in ["validate Absent", "compare grids/Toy Absent", "run absent.yaml"] {
        sandbox.run(&format!("validate grids/Toy {reports}")).expect(0);
        sandbox.run(&format!("{failing} {reports}")).expect(2);
        assert!(["r.json", "r.xml", "r.html"].iter().all(|name| !sandbox.path(name).exists()));
    }
}

#[test]
fn an_unwritable_report_is_found_before_the_work() {
    let sandbox = Sandbox::new();
    sandbox.write("toy.yaml", TOY);
    sandbox.run("compare mstw2008lo mstw2008lo --junit r.xml").expect(0);
    sandbox
        .run("run toy.yaml --json toy.yaml/r.json --junit r.xml")
        .expect(2)
        .says(&["cannot write toy.yaml/r.json"]);
    assert!(!sandbox.path("grids").exists() && !sandbox.path("r.xml").exists());
}

#[test]
fn the_library_names_a_remedy_and_no_flag() {
    let sandbox = Sandbox::new();
    sandbox.write("data/Mine/thesis.tex", "years of work");
    let mut options = InstallOptions::default();
    (options.to, options.name) = (Some(sandbox.path("data")), Some("Mine".into()));
    let error = partongrid::install(&PdfSet::open("mstw2008lo").unwrap(), &options).unwrap_err();
    assert_eq!(error.remedy(), Some(Remedy::Force));
    assert!(error.to_string().ends_with("move it away"));
}
