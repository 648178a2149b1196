//! A result against the set that it was made from, in whatever its config leaves alone.

use partongrid::{Flavour, Member, PdfSet};

use crate::published::directory;
use crate::support::{Output, Sandbox, TOY, TOY_MESH, toy_members, with};

const MZ: f64 = 91.1876;

/// Runs a config named X with these keys, and checks that it passes.
#[track_caller]
fn run(sandbox: &Sandbox, keys: &str) -> Output {
    sandbox.write("x.yaml", format!("name: X\n{keys}\n"));
    sandbox.run("run x.yaml --json").expect(0)
}

fn result(sandbox: &Sandbox) -> Member {
    PdfSet::open(sandbox.path("grids/X")).unwrap().member(0).unwrap()
}

/// The `input` line for a set of `sets` or `more-sets`.
fn published(file: &str, more_keys: &str) -> String {
    let places = [directory(), directory().with_file_name("more-sets")];
    let path = places.iter().map(|place| place.join(file)).find(|path| path.exists()).unwrap();
    format!("input: {{set: {}, {more_keys}}}", serde_json::json!(path))
}

#[track_caller]
fn assert_near(found: f64, expected: f64, tolerance: f64) {
    assert!((found / expected - 1.0).abs() < tolerance, "{found} is not {expected}");
}

/// The toy as a set from elsewhere would be: its members have no keys of their own.
fn without_own_keys(yaml: &str) -> Sandbox {
    let sandbox = Sandbox::generated(yaml);
    for member in 1..PdfSet::open(sandbox.path("grids/Toy")).unwrap().members() {
        let file = format!("grids/Toy/Toy_{member:04}.dat");
        let values = sandbox.read(&file).split_once("---\n").unwrap().1.to_owned();
        sandbox.write(&file, format!("PdfType: error\nFormat: lhagrid1\n---\n{values}"));
    }
    sandbox
}

#[test]
fn a_set_that_is_reproduced_draws_no_warning() {
    let sandbox = Sandbox::generated(&format!("error_type: replicas\n{}", toy_members(4)));
    let output = run(&sandbox, "input: {set: grids/Toy}\nmesh: {tolerance: 0.01}");
    assert_eq!(output.warnings(), [""; 0]);
    let check = output.check("source");
    assert_eq!(check["status"], "pass");
    assert!(check["measurements"].to_string().contains("uncertainty of"), "{check}");
}

#[test]
fn members_that_lose_their_own_theory_are_named() {
    for change in ["alphas: 0.36", "mur2_over_muf2: 2", "masses: {bottom: 4.75}"] {
        let yaml = with(&toy_members(3), "}]\n", &format!("}}, {{{change}}}]\n"));
        let sandbox = without_own_keys(&format!(
            "error_type: symmhessian\n{}",
            with(&yaml, "order: lo", "order: nlo")
        ));
        let phrase = "the distance from member 0 is not that of Toy for member 3";
        run(&sandbox, "input: {set: grids/Toy}\nmesh: {tolerance: 0.02}").warns("source", phrase);
        sandbox.run("generate x.yaml").expect(0).says(&[phrase]);
        sandbox.run("run x.yaml --strict --allow negative").expect(1);
    }
}

#[test]
fn masses_in_the_config_undo_the_label_of_mass_variations() {
    let variations = "}, {masses: {bottom: 4.25}}, {masses: {bottom: 4.75}}]\n";
    let yaml = with(&toy_members(3), "}]\n", variations);
    let sandbox = Sandbox::generated(&format!("error_type: hessian+mb\n{yaml}"));
    let keys = "input: {set: grids/Toy}\nmesh: {tolerance: 0.02}";
    assert_eq!(run(&sandbox, keys).warnings(), [""; 0]);
    assert_eq!(sandbox.keys("grids/X/X.info")["ErrorType"], "hessian+mb");

    run(&sandbox, &format!("{keys}\ntheory: {{masses: {{charm: 1.5, bottom: 4.6}}}}"))
        .warns("input", "ErrorType `hessian+mb` does not describe the members");
    assert_eq!(sandbox.keys("grids/X/X.info")["ErrorType"], "unknown");
}

#[test]
fn a_coupling_that_crosses_more_thresholds_than_its_keys_say_is_kept() {
    let masses = "masses: {charm: 1.5, bottom: 4.5, top: 173}\n  max_flavours: 5";
    let yaml = with(TOY, "masses: {charm: 1.5, bottom: 4.5}", masses);
    let yaml = with(&with(&yaml, "q: 1.3}", "q: 1.3, max_flavours: 6}"), "max: 1000", "max: 1e4");
    let sandbox = Sandbox::generated(&yaml);
    sandbox.replace("grids/Toy/Toy.info", "AlphaS_NumFlavors: 6", "AlphaS_NumFlavors: 5");
    sandbox.replace("grids/Toy/Toy.info", "Generator:", "Origin:");
    assert_eq!(run(&sandbox, "input: {set: grids/Toy}").warnings(), [""; 0]);

    // One loop: 1 / alpha_s grows by (11 - 2 nf / 3) / (2 pi) for each unit of ln Q.
    let ranges = [(3.0, 1.5 / 1.3), (4.0, 4.5 / 1.5), (5.0, 173.0 / 4.5), (6.0, 1e4 / 173.0)];
    let steps = ranges.map(|(nf, ratio): (f64, f64)| (11.0 - nf / 1.5) * ratio.ln());
    let expected = 1.0 / (1.0 / 0.35 + steps.iter().sum::<f64>() / std::f64::consts::TAU);
    assert_near(result(&sandbox).alphas(1e4).unwrap(), expected, 1e-6);
}

#[test]
fn the_extrapolator_carries_over() {
    let sandbox = Sandbox::generated(TOY);
    sandbox.write(
        "grids/Toy/Toy.info",
        sandbox.read("grids/Toy/Toy.info") + "Extrapolator: nearest\n",
    );
    assert_eq!(run(&sandbox, "input: {set: grids/Toy}").warnings(), [""; 0]);
    assert_eq!(sandbox.keys("grids/X/X.info")["Extrapolator"], "nearest");
}

#[test]
fn a_mesh_that_starts_just_below_a_jump_is_lowered_or_warned_of() {
    let yaml = with(&with(TOY, "order: lo", "order: nnlo"), "charm: 1.5", "charm: 1.303");
    let sandbox = Sandbox::generated(&yaml);
    assert_eq!(sandbox.keys("grids/Toy/Toy.info")["QMin"], 1.295);
    sandbox.write("toy.yaml", with(&yaml, TOY_MESH, "mesh: {x: {min: 1e-4}, q: {min: 1.3}}"));
    sandbox.run("run toy.yaml --json").expect(0).warns("input", "start mesh.q at 1.295 GeV");
}

/// The right values are HOPPET's, from the set's input and its alpha_s at 1.295 GeV.
#[test]
#[ignore = "needs the sets; scripts/test runs it when PARTONGRID_SETS is set"]
fn published_ct18_with_four_flavours_keeps_its_coupling() {
    let theories = [
        "max_flavours: 4",
        "masses: {charm: 1.3}",
        "max_flavours: 4, alphas: {value: 0.118, q: 91.1876, nf: 5}",
        "fixed_flavours: 4",
    ];
    for theory in theories {
        let sandbox = Sandbox::new();
        run(
            &sandbox,
            &format!("theory: {{{theory}}}\n{}", published("CT18NNLO.tar.gz", "members: [0]")),
        );
        let member = result(&sandbox);
        assert_near(member.alphas(MZ).unwrap(), 0.1127, 5e-4);
        // With four flavours from the start, there is no matching of charm to pass.
        let room = if theory.starts_with("fixed") { 100.0 } else { 1.0 };
        assert_near(member.alphas(1.295).unwrap(), 0.37871, 1e-4 * room);
        assert_near(member.at(1e-4, MZ).unwrap()[Flavour::Gluon], 81.4, 1e-3 * room);
    }
}

#[test]
#[ignore = "needs the sets; scripts/test runs it when PARTONGRID_SETS is set"]
fn published_luxqed_keeps_alphas_below_its_grid() {
    let sandbox = Sandbox::new();
    run(&sandbox, &published("LUXqed17_plus_PDF4LHC15_nnlo_30", ""));
    assert_near(result(&sandbox).alphas(2.0).unwrap(), 0.3002, 1e-3);
}

#[test]
#[ignore = "needs the sets; scripts/test runs it when PARTONGRID_SETS is set"]
fn published_photon_of_other_equations_is_warned_of() {
    let sandbox = Sandbox::new();
    let input = published("NNPDF23_lo_as_0119_qed", "members: [0]");
    run(&sandbox, &format!("theory: {{qed: true}}\nmesh: {{tolerance: 0.03}}\n{input}"))
        .warns("source", "the photon is");
    sandbox.run("eval x.yaml --x 1e-4 --q 100").expect(0).says(&["warning: the photon is"]);
}

#[test]
#[ignore = "needs the sets; scripts/test runs it when PARTONGRID_SETS is set"]
fn published_members_are_not_converted_by_a_label_or_a_choice() {
    let (sandbox, mesh) = (Sandbox::new(), "mesh: {tolerance: 0.1, x: {min: 1e-5}, q: {max: 200}}");
    run(
        &sandbox,
        &format!("error_type: replicas\n{mesh}\n{}", published("MMHT2014nlo68cl.tar.gz", "")),
    )
    .warns("input", "it does not convert them to `replicas`")
    .warns("source", "LHAPDF's uncertainty of");
    run(
        &sandbox,
        &format!("{mesh}\n{}", published("NNPDF30_nlo_as_0118.tar.gz", "members: [0, 1-10]")),
    )
    .warns("source", "member 0 is not the mean of the 10 replicas");
}

#[test]
#[ignore = "needs the sets; scripts/test runs it when PARTONGRID_SETS is set"]
fn published_labels_and_nuclei_that_do_not_hold_are_warned_of() {
    let warnings = |keys: String| {
        let config = partongrid::Config::from_yaml(&format!("name: X\n{keys}"), "x.yaml").unwrap();
        let warnings = config.notes().iter().filter(|note| note.is_warning());
        warnings.map(|note| format!("{note}\n")).collect::<String>()
    };
    let pion = published("JAM17_FF_pion_nlo", "");
    assert_eq!(warnings(format!("particle: 211\n{pion}")), "");
    for code in [-211, 321] {
        assert!(warnings(format!("particle: {code}\n{pion}")).contains("only changes the label"));
    }
    let helium = published("JAM17_PPDF_nlo", "nucleus: {z: 2, a: 3}");
    assert!(warnings(helium).contains("does not hold for spins"));
    let neutron = published("LUXqed17_plus_PDF4LHC15_nnlo_30", "nucleus: {z: 0, a: 1}");
    assert!(
        warnings(format!("theory: {{qed: true}}\n{neutron}"))
            .contains("does not hold for the photon")
    );
}

#[test]
#[ignore = "needs the sets; scripts/test runs it when PARTONGRID_SETS is set"]
fn published_fits_with_loose_sum_rules_only_warn() {
    let more = directory().with_file_name("more-sets");
    let files = [
        "NNPDF30_nlo_as_0118.tar.gz",
        "NNPDF31_nnlo_as_0118_mc",
        "CJ15nlo/CJ15nlo_0000.dat",
        "JAM16_FF_kaon_nlo",
    ];
    for file in files {
        let sandbox = Sandbox::new();
        let mut command = sandbox.command(crate::support::BINARY);
        let output = Output::of(command.current_dir(&more).args(["validate", file, "--json"]));
        let status = output.expect(0).check("sum_rules")["status"].clone();
        assert!(status == "warn" || (status == "skip" && file.contains("FF")), "{file}: {status}");
    }
}
