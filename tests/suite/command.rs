//! The command line as such.

use std::process::Stdio;

use crate::support::{BINARY, MEMBER, Output, Sandbox, TOY, csv, evolution, with};

#[test]
fn every_preset_runs_in_an_empty_directory() {
    let sandbox = Sandbox::new();
    for preset in [
        "",
        " les-houches-lo",
        " les-houches-nlo",
        " les-houches-nnlo",
        " variations",
        " from-set",
        " backward",
    ] {
        sandbox.write("my.yaml", sandbox.run(&format!("init{preset}")).expect(0).stdout);
        let output = sandbox.run("run my.yaml").expect(0).says(&["Verdict: PASS"]);
        // Going down leaves some bottom at its threshold.
        let warnings = output.stderr.lines().filter(|line| !line.starts_with("note: ")).count();
        assert_eq!(warnings, usize::from(preset == " backward"), "{}", output.stderr);
    }
}

#[test]
fn eval_prints_the_chosen_flavours_in_their_order() {
    let sandbox = Sandbox::generated(TOY);
    for source in ["toy.yaml", "grids/Toy"] {
        sandbox.write("toy.yaml", TOY);
        let eval = |option| sandbox.run(&format!("eval {source} --x 0.1 --q 10{option}"));
        let (all, chosen) = (eval("").expect(0), eval(" --flavours u,-1,g").expect(0));
        let ((_, all), (header, chosen)) = (csv(&all.stdout), csv(&chosen.stdout));
        assert_eq!(header.join(","), "x,q,alphas,2,-1,21");
        assert_eq!(chosen[0][3..], [all[0][10], all[0][7], all[0][8]]);
        eval(" --flavours photon").expect(2).says(&["there is no column 22"]);
    }
}

#[test]
fn eval_prints_round_trip_digits_with_x_outer() {
    let sandbox = Sandbox::new();
    sandbox.write("toy.yaml", TOY);
    let stdout = sandbox.run("eval toy.yaml --x 0.5,1e-5 --q 100,2").expect(0).stdout;
    let (header, rows) = csv(&stdout);
    assert_eq!(header.join(","), "x,q,alphas,-5,-4,-3,-2,-1,21,1,2,3,4,5");
    assert_eq!(
        rows.iter().map(|row| (row[0], row[1])).collect::<Vec<_>>(),
        [(0.5, 100.0), (0.5, 2.0), (1e-5, 100.0), (1e-5, 2.0)]
    );
    assert_eq!(rows[2][8], evolution(TOY).at(1e-5, 100.0).unwrap()[partongrid::Flavour::Gluon]);

    let gluon_from = |part: &str| {
        csv(&sandbox.run(&format!("eval toy.yaml --x 0.5 --q 100 --from {part}")).expect(0).stdout)
            .1[0][8]
    };
    let parts = ["gluon", "quarks"].map(gluon_from);
    assert!(
        parts[0] > 0.0
            && parts[1] > 0.0
            && ((parts[0] + parts[1]) / rows[0][8] - 1.0).abs() < 1e-10
    );
}

#[test]
fn a_report_never_replaces_an_input() {
    let sandbox = Sandbox::generated(TOY);
    let member = sandbox.read(MEMBER);
    sandbox.write("plain", TOY);
    for arguments in [
        "run --json toy.yaml plain".into(),
        "run plain --junit ./plain".into(),
        "run toy.yaml --report ./toy.yaml".into(),
        "validate grids/Toy --config toy.yaml --json toy.yaml".into(),
        format!("compare grids/Toy grids/Toy --junit {MEMBER}"),
    ] {
        sandbox.run(&arguments).expect(2).says(&["a file of its own"]);
    }
    assert_eq!((sandbox.read("toy.yaml"), sandbox.read(MEMBER)), (TOY.into(), member));
}

#[test]
fn quiet_prints_only_failures() {
    let sandbox = Sandbox::new();
    sandbox.write("toy.yaml", TOY);
    let output = sandbox.run("run toy.yaml --quiet").expect(0);
    assert_eq!((output.stdout.as_str(), output.stderr.as_str()), ("", ""));
    sandbox.run("--quiet validate grids/Toy --reference mstw2008lo").expect(1).says(&["FAIL"]);
}

#[test]
fn a_closed_pipe_is_no_error_and_hides_no_failure() {
    let sandbox = Sandbox::generated(TOY);
    for (arguments, status) in [
        ("init", 0),
        ("completions zsh", 0),
        ("eval toy.yaml --x 0.1 --q 10", 0),
        ("run toy.yaml", 0),
        ("validate grids/Toy --reference mstw2008lo", 1),
    ] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let output = Output::of(
            sandbox.command(BINARY).args(arguments.split(' ')).stdout(Stdio::from(writer)),
        );
        let stderr = output.expect(status).stderr;
        assert!(stderr.lines().all(|line| line.starts_with("note: ")), "{stderr}");
    }
}

#[test]
fn help_has_examples_and_completions_know_the_commands() {
    let sandbox = Sandbox::new();
    let commands =
        ["run", "generate", "validate", "eval", "compare", "install", "init", "completions"];
    for command in commands {
        sandbox
            .run(&format!("{command} --help"))
            .expect(0)
            .says(&["Example", &format!("  partongrid {command} ")]);
    }
    for shell in ["bash", "zsh", "fish"] {
        sandbox.run(&format!("completions {shell}")).expect(0).says(&commands);
    }
}

#[test]
fn inputs_that_may_not_be_what_was_meant_get_a_warning() {
    let charmed =
        with(TOY, "charm: 1.5", "charm: 1.3") + "    c: 0.3 * x * (1-x)^2\n    cbar: c\n  nf: 4\n";
    let heavy_sea = with(&with(TOY, "g: 1.7", "g: A"), "0.1939875", "2");
    for (yaml, phrase) in [
        (format!("{TOY}  nf: 4\n"), "the masses make 3 active at 1.3 GeV"),
        (format!("{heavy_sea}  sum_rules: {{momentum: A}}\n"), "gives A = -"),
        // The integral of 2 * 0.3 x (1-x)^2.
        (with(&charmed, "max: 1000", "min: 1.2"), "its momentum fraction is 0.05"),
    ] {
        let sandbox = Sandbox::new();
        sandbox.write("toy.yaml", yaml);
        sandbox.run("eval toy.yaml --x 0.1 --q 10 --quiet").expect(0).says(&["warning: ", phrase]);
    }
}

#[test]
fn a_config_and_a_set_are_not_mistaken_for_each_other() {
    let sandbox = Sandbox::generated(TOY);
    sandbox.run("validate toy.yaml").expect(2).says(&["this is a config"]);
    sandbox.run("run grids/Toy").expect(2).says(&["input.set"]);
}
