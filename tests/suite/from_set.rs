//! Existing sets as input.

use partongrid::{Flavour, PdfSet};

use crate::support::{INFO, MEMBER, Output, Sandbox, TOY, csv, error, toy_members, with};

/// Runs `command` on a config named New, whose `input` holds `input` and which ends with `rest`.
fn anew(sandbox: &Sandbox, command: &str, input: &str, rest: &str) -> Output {
    sandbox.write("configs/new.yaml", format!("name: New\ninput: {{{input}}}\n{rest}"));
    sandbox.run(&command.replacen("CONFIG", "configs/new.yaml", 1))
}

const GENERATE: &str = "generate CONFIG";
const COARSE: &str = "mesh: {q: {max: 100}, tolerance: 0.02}\n";
const TOY_SET: &str = "set: ../grids/Toy";

#[test]
fn a_generated_set_comes_back() {
    // The second starts on the charm threshold, where its values are already matched.
    for (theory, input_q) in [("lo", "1.3"), ("nnlo\n  mur2_over_muf2: 2", "1.5")] {
        let yaml = with(
            &with(TOY, "order: lo", &format!("order: {theory}")),
            "  q: 1.3\n",
            &format!("  q: {input_q}\n"),
        );
        let sandbox = Sandbox::generated(&with(&yaml, "max: 1000}", "max: 1000}, tolerance: 1e-4"));
        anew(&sandbox, "run CONFIG", TOY_SET, "mesh: {q: {max: 1000}, tolerance: 1e-4}\n")
            .expect(0)
            .says(&[
                "taken from Toy: order: ",
                "masses: {charm: 1.5, bottom: 4.5}",
                &format!("input.q: {input_q}"),
            ]);
        sandbox.run("compare grids/New grids/Toy --tolerance 2e-4").expect(0);
    }
}

#[test]
fn the_input_is_what_the_reader_returns_however_the_set_is_named() {
    let sandbox = Sandbox::generated(TOY);
    std::fs::create_dir(sandbox.path("data")).unwrap();
    sandbox.run("install grids/Toy").expect(0);
    let expected = PdfSet::open(sandbox.path("grids/Toy"))
        .unwrap()
        .member(0)
        .unwrap()
        .at(0.0123, 7.7)
        .unwrap();
    for set in [
        "Toy",
        "../grids/Toy",
        "../grids/Toy/",
        "../grids/Toy/Toy.info",
        "../grids/Toy/Toy_0000.dat",
    ] {
        let output =
            anew(&sandbox, "eval CONFIG --x 0.0123 --q 7.7", &format!("set: {set}, q: 7.7"), "")
                .expect(0);
        let row = &csv(&output.stdout).1[0];
        assert!(
            (row[8] / expected[Flavour::Gluon] - 1.0).abs() < 1e-13
                && (row[3] / expected[Flavour::AntiBottom] - 1.0).abs() < 1e-13
        );
    }
}

#[test]
fn evolving_down_from_a_table_recovers_the_input() {
    let sandbox = Sandbox::generated(&with(TOY, "max: 1000}", "max: 10}, tolerance: 1e-5"));
    sandbox.write("down.yaml", "name: Down\ninput: {set: grids/Toy, q: 6}\n");
    let down = partongrid::Config::load(sandbox.path("down.yaml")).unwrap().evolution(0).unwrap();
    for x in [1e-5, 0.01, 0.5] {
        assert!(
            error(&down.at(x, 1.3).unwrap(), &crate::support::evolution(TOY).at(x, 1.3).unwrap())
                < 1e-3
        );
    }
}

#[test]
fn what_a_lone_file_does_not_say_is_asked_for() {
    let sandbox = Sandbox::generated(TOY);
    sandbox.write("lone.dat", sandbox.read(MEMBER));
    anew(&sandbox, GENERATE, "set: ../lone.dat", "").expect(2).says(&[
        "theory.order",
        "theory.alphas",
        "theory.masses",
    ]);
    anew(&sandbox, GENERATE, "set: Missing", "").expect(2).says(&["input.set", "LHAPDF_DATA_PATH"]);
    anew(&sandbox, GENERATE, "set: ../grids/Toy, q: 1.1", "")
        .expect(2)
        .says(&["input.q", "1.3 to 1000"]);
}

#[test]
fn going_below_the_inputs_x_needs_a_choice() {
    let sandbox = Sandbox::generated(TOY);
    anew(&sandbox, GENERATE, TOY_SET, "mesh: {x: {min: 1e-8}}\n")
        .expect(2)
        .says(&["mesh.x.min", "input.extrapolation"]);
    anew(&sandbox, "eval CONFIG --x 1e-8 --q 2", TOY_SET, "")
        .expect(2)
        .says(&["input.extrapolation"]);
    for (choice, x) in [("continuation", 1e-8f64), ("freeze", 1e-6)] {
        let output = anew(
            &sandbox,
            "eval CONFIG --x 1e-8 --q 1.3",
            &format!("{TOY_SET}, extrapolation: {choice}"),
            "",
        )
        .expect(0);
        assert!(
            (csv(&output.stdout).1[0][8] / (1.7 * x.powf(-0.1)) - 1.0).abs() < 1e-4,
            "{choice}"
        );
    }
}

#[test]
fn a_photon_is_dropped_with_its_momentum() {
    let sandbox = Sandbox::generated(TOY);
    sandbox.replace(MEMBER, " 4 5\n", " 4 22\n");
    sandbox.change_values(
        MEMBER,
        |x, _, code, value| if code == 22 { 0.01 * (1.0 - x) } else { value },
    );
    // The photon has taken the place of b, so the set no longer follows its equations.
    anew(&sandbox, GENERATE, TOY_SET, &format!("{COARSE}theory: {{order: lo}}"))
        .expect(0)
        .says(&["warning: the photon is dropped", "is 0.005"]);
}

#[test]
fn a_heavy_quark_below_its_threshold_is_refused_unless_it_is_noise() {
    let sandbox = Sandbox::generated(TOY);
    let heavier = format!("theory: {{masses: {{charm: 2.5, bottom: 5}}}}\n{COARSE}");
    anew(&sandbox, GENERATE, "set: ../grids/Toy, q: 2", &heavier)
        .expect(2)
        .says(&["charm", "input.nf: 4"]);
    anew(&sandbox, GENERATE, "set: ../grids/Toy, q: 2, nf: 4", &heavier)
        .expect(0)
        .says(&["charm is left is dropped"]);
    anew(&sandbox, GENERATE, TOY_SET, &heavier.replace("2.5", "1.2"))
        .expect(0)
        .says(&["charm is active at input.q but the set has none"]);

    sandbox.change_values(MEMBER, |_, _, code, value| if code == 5 { value + 1e-9 } else { value });
    let output = anew(&sandbox, "eval CONFIG --x 0.1 --q 2", TOY_SET, "").expect(0);
    assert_eq!(csv(&output.stdout).1[0][13], 0.0);
}

/// Three replicas, then two members with their own alpha_s.
fn replicas_with_alphas() -> Sandbox {
    let yaml =
        with(&with(&toy_members(6), "{n: 5.04}", "{alphas: 0.33}"), "{n: 5.05}", "{alphas: 0.37}");
    Sandbox::generated(&format!(
        "{yaml}error_type: replicas+as\nerror_conf_level: 90\nparticle: 2112\n"
    ))
}

#[test]
fn all_members_keep_their_labels_and_their_own_coupling() {
    let sandbox = replicas_with_alphas();
    anew(&sandbox, "run CONFIG", TOY_SET, COARSE)
        .expect(0)
        .says(&["taken from member 5 of Toy: alphas"]);
    let info = sandbox.keys("grids/New/New.info");
    for key in ["NumMembers", "ErrorType", "ErrorConfLevel", "Particle"] {
        assert_eq!(info[key], sandbox.keys(INFO)[key], "{key}");
    }
    let [replica, varied] =
        [1, 5].map(|member| sandbox.keys(&format!("grids/New/New_000{member}.dat")));
    assert!(replica["PdfType"] == "replica" && varied["PdfType"] == "central");
    assert!(
        replica["AlphaS_Vals"].is_null()
            && (varied["AlphaS_Vals"][0].as_f64().unwrap() - 0.37).abs() < 1e-9
    );
    sandbox.run("compare grids/New grids/Toy --tolerance 0.04").expect(0);
}

#[test]
fn the_error_type_stays_only_where_it_is_true() {
    let sandbox = replicas_with_alphas();
    let labels = |members: &str, rest: &str| {
        anew(
            &sandbox,
            GENERATE,
            &format!("{TOY_SET}, members: {members}"),
            &format!("{COARSE}{rest}"),
        )
        .expect(0);
        let info = sandbox.keys("grids/New/New.info");
        assert_eq!(
            sandbox.snapshot("grids/New").len() as u64,
            2 + info["NumMembers"].as_u64().unwrap()
        );
        (
            info["NumMembers"].as_u64().unwrap(),
            info["ErrorType"].as_str().unwrap().to_owned(),
            info["ErrorConfLevel"].is_number(),
        )
    };
    assert_eq!(labels("[0, 2, 4-5]", ""), (4, "replicas+as".into(), true));
    assert_eq!(labels("0-2", ""), (3, "replicas".into(), true));
    assert_eq!(labels("[0, 1, 5]", ""), (3, "unknown".into(), false));
    assert_eq!(
        labels("all", "theory: {alphas: {value: 0.3, q: 2}}\n"),
        (6, "unknown".into(), false)
    );
    assert_eq!(labels("3", ""), (1, "replicas".into(), false));
    sandbox.replace(INFO, "replicas+as", "symmhessian");
    assert_eq!(labels("0-2", ""), (3, "unknown".into(), false));

    for (members, phrase) in [
        ("[0, 6]", "no 6"),
        ("[1, 1]", "twice"),
        ("some", "expected `all`"),
        ("[]", "expected `all`"),
    ] {
        anew(&sandbox, GENERATE, &format!("{TOY_SET}, members: {members}"), "")
            .expect(2)
            .says(&["input.members", phrase]);
    }
    std::fs::remove_file(sandbox.path("grids/Toy/Toy_0004.dat")).unwrap();
    anew(&sandbox, GENERATE, TOY_SET, "").expect(2).says(&["Toy_0004.dat: this member is missing"]);
}

#[test]
fn a_member_may_have_its_own_table_or_masses() {
    let sandbox = Sandbox::generated(&toy_members(2));
    let own =
        "MBottom: 5.0\nAlphaS_Qs: [50, 91.1876, 200]\nAlphaS_Vals: [0.13, 0.12, 0.11]\nPdfType";
    sandbox.replace("grids/Toy/Toy_0001.dat", "PdfType", own);
    anew(&sandbox, "run CONFIG", TOY_SET, COARSE).expect(0);
    let set = PdfSet::open(sandbox.path("grids/New")).unwrap();
    let [central, other] = [0, 1].map(|index| set.member(index).unwrap());
    assert_eq!(other.alphas(91.1876).unwrap(), 0.12);
    assert!(
        central.at(0.01, 4.8).unwrap()[Flavour::Bottom] > 0.0
            && other.at(0.01, 4.8).unwrap()[Flavour::Bottom] == 0.0
    );
}

#[test]
fn a_lone_member_leaves_its_sets_error_type_behind() {
    let sandbox = replicas_with_alphas();
    anew(&sandbox, "run CONFIG", &format!("set: ../{MEMBER}"), COARSE).expect(0);
    let info = sandbox.keys("grids/New/New.info");
    assert!(info["ErrorType"] == "replicas" && info["ErrorConfLevel"].is_null());
}

#[test]
fn masses_that_leave_out_a_quark_of_the_set_get_a_warning() {
    let sandbox = Sandbox::generated(TOY);
    anew(&sandbox, "eval CONFIG --x 0.1 --q 10 --quiet", TOY_SET, "theory: {masses: {charm: 1.4}}")
        .expect(0)
        .says(&["warning: Toy has a bottom quark"]);
}

#[test]
fn alphas_mz_is_read_with_the_flavours_it_was_written_with() {
    // The coupling's top threshold lies below MZ.
    let yaml = with(TOY, "bottom: 4.5}", "bottom: 4.5, top: 173}\n  mur2_over_muf2: 0.25");
    let sandbox = Sandbox::generated(&with(&yaml, "order: lo", "order: nlo"));
    sandbox.run("validate grids/Toy").expect(0);
    let alphas = |output: Output| csv(&output.expect(0).stdout).1[0][2];
    let again = alphas(anew(&sandbox, "eval CONFIG --x 0.1 --q 10", TOY_SET, ""));
    assert!((again / alphas(sandbox.run("eval toy.yaml --x 0.1 --q 10")) - 1.0).abs() < 1e-10);
}

#[test]
fn member_types_follow_a_new_error_type() {
    let sandbox = replicas_with_alphas();
    anew(&sandbox, GENERATE, TOY_SET, &format!("{COARSE}error_type: symmhessian")).expect(0);
    for member in [1, 5] {
        assert_eq!(sandbox.keys(&format!("grids/New/New_000{member}.dat"))["PdfType"], "error");
    }
}

#[test]
fn a_member_that_is_cut_at_a_threshold_is_refused() {
    let sandbox = Sandbox::generated(TOY);
    sandbox
        .write(MEMBER, sandbox.read(MEMBER).split_inclusive("---\n").take(3).collect::<String>());
    anew(&sandbox, GENERATE, TOY_SET, "").expect(2).says(&["Toy_0000.dat:", "truncated"]);
    sandbox.run("compare grids/Toy grids/Toy").expect(2);
    sandbox.run("install grids/Toy --to data").expect(2);
}
