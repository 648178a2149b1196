//! Published sets through `validate`, and through `run` with nothing but their name in the config.
//!
//! The sets are not part of the project. `PARTONGRID_SETS` names a directory with them.

use std::collections::BTreeSet;
use std::path::PathBuf;
use std::{env, fs};

use partongrid::{Flavour, PdfSet};

use crate::support::{BINARY, Output, Sandbox, evolution, project};
use crate::{uncertain, unseen};

/// What `run` makes of a set.
enum Run {
    /// A set that passes, with this `Particle`, and these phrases among the notes.
    Writes { particle: i32, says: &'static [&'static str] },
    /// Exit status 2, with this phrase.
    Refuses(&'static str),
}
use Run::{Refuses, Writes};

const fn proton(says: &'static [&'static str]) -> Run {
    Writes { particle: 2212, says }
}

const fn pion(says: &'static [&'static str]) -> Run {
    Writes { particle: 211, says }
}

/// One test for each line: the set's file, the status of its `evolution` check, and its `Run`.
macro_rules! sets {
    ($($test:ident: $file:literal, $evolution:literal, $run:expr;)*) => {
        const FILES: &[&str] = &[$($file),*];
        $(
            #[test]
            #[ignore = "needs the sets; scripts/test runs it when PARTONGRID_SETS is set"]
            fn $test() {
                validates($file, $evolution);
                is_inspected($file);
                runs($file, $evolution, &$run);
            }
        )*
    };
}

sets! {
    ct18: "CT18NNLO.tar.gz", "pass", proton(&["taken for particle 2212"]);
    cteq6l1: "cteq6l1", "pass", proton(&["order: lo"]);
    epps21: "EPPS21nlo_CT18Anlo_Pb208", "pass", Writes { particle: 1000822080, says: &[] };
    jam17_fragmentation: "JAM17_FF_pion_nlo", "pass", pion(&["`kind: fragmentation`", "solution: truncated"]);
    jam17_polarised: "JAM17_PPDF_nlo", "pass", proton(&["`kind: polarised`"]);
    jam21_structure_functions: "JAM21PDF-STF_proton", "skip", Refuses("structure functions");
    jam22: "JAM22-PDF_proton_nlo", "pass", Refuses("`input.drop: [charm, bottom]`");
    jam22_transversity: "JAM22-transversity_proton_lo", "warn", Refuses("seems to hold transversity");
    luxqed17: "LUXqed17_plus_PDF4LHC15_nnlo_30", "pass", proton(&["the photon is dropped"]);
    mapff: "MySetForPim", "pass", pion(&["kind: fragmentation", "its own input"]);
    msht20qed: "MSHT20qed_nnlo", "pass", proton(&["the photon is dropped"]);
    mstw2008nlo: "myMSTW2008nlo90cl", "pass", proton(&[]);
    ncteq15: "nCTEQ15WZSIH_FullNuc_208_82", "pass", proton(&["order: nlo", "Z/A = 0.39"]);
    nnpdf31: "NNPDF31_nnlo_as_0118", "pass", proton(&[]);
    nnpdf40: "NNPDF40_nnlo_as_01180", "pass", proton(&["solution: truncated", "running: expanded"]);
    nnpdfpol11: "NNPDFpol11_100", "warn", proton(&["`kind: polarised`", "its q - qbar does not"]);
    xfitter_apfelxx: "xf_evolutionAPFELxx", "pass", proton(&["top: 173"]);
    xfitter_ffns4: "xf_FFNS4-APFEL", "pass", proton(&["fixed_flavours: 4"]);
    xfitter_fonll: "xf_FONLL", "pass", proton(&["bottom: 4.5}", "thresholds: {charm: 2.86, bottom: 6.75}"]);
    xfitter_n3lo: "xf_N3LO", "pass", proton(&["order: n3lo"]);
}

/// The most that a set drifts by under the right equations, as the manual says.
const MAX_DRIFT: f64 = 8e-3;
/// Polarised distributions cross zero, and this set's solution is truncated and its x knots are few.
const MAX_DRIFT_JAM17: f64 = 1.1e-2;

/// The manual's figures for each input without errors: the MB of the largest member, and the
/// largest pointwise error away from zero crossings.
const FIGURES: &[(&str, f64, f64)] = &[
    ("cteq6l1", 1.2, 5.9e-4),
    ("EPPS21nlo_CT18Anlo_Pb208", 0.61, 1.8e-2),
    ("JAM17_FF_pion_nlo", 1.6, 2.5e-3),
    ("JAM17_PPDF_nlo", 1.1, 6.5e-4),
    ("MySetForPim", 5.4, 6.5e-4),
    ("NNPDFpol11_100", 1.6, 1.2e-3),
    ("xf_N3LO", 1.4, 7.6e-4),
    ("LUXqed17_plus_PDF4LHC15_nnlo_30", 0.75, 6.3e-4),
    ("myMSTW2008nlo90cl", 2.1, 2.0e-3),
    ("nCTEQ15WZSIH_FullNuc_208_82", 1.0, 6.3e-3),
    ("NNPDF31_nnlo_as_0118", 4.7, 2.3e-2),
    ("xf_evolutionAPFELxx", 1.2, 1.0e-3),
    ("xf_FFNS4-APFEL", 1.2, 7.1e-4),
    ("xf_FONLL", 1.4, 6.5e-4),
    ("hera-like.yaml", 2.0, 7.9e-4),
    ("msht-like.yaml", 1.6, 1.8e-3),
];
/// The factors by which they may grow, since knots move with the last digits of the solution.
const SIZE_ROOM: f64 = 1.15;
const ERROR_ROOM: f64 = 2.0;

pub fn directory() -> PathBuf {
    let named = env::var_os("PARTONGRID_SETS").expect("PARTONGRID_SETS names the sets' directory");
    fs::canonicalize(named).unwrap()
}

/// No published set fails.
fn validates(file: &str, evolution: &str) {
    let sandbox = Sandbox::new();
    let mut command = sandbox.command(BINARY);
    let output = Output::of(command.current_dir(directory()).args(["validate", file, "--json"]));
    let check = output.expect(0).check("evolution");
    assert_eq!(check["status"], evolution);
    if evolution == "pass" {
        let limit = if file == "JAM17_PPDF_nlo" { MAX_DRIFT_JAM17 } else { MAX_DRIFT };
        assert!(check["measurements"][0]["error"].as_f64().unwrap() < limit, "{check}");
    }
}

/// The manual's table gives what `inspect` measures, and `infer` and the printed config evolve so.
fn is_inspected(file: &str) {
    let inspection = partongrid::inspect(directory().join(file)).unwrap();
    let manual = fs::read_to_string(project("docs/inspect.md")).unwrap();
    let name = format!("| {} |", file.trim_end_matches(".tar.gz"));
    let row: Vec<_> =
        manual.lines().find(|line| line.starts_with(&name)).unwrap().split('|').collect();
    let Some(config) = inspection.config() else { return assert_eq!(row[2..6], [" "; 4]) };

    let json: serde_json::Value = serde_json::from_str(&inspection.to_json()).unwrap();
    let places = ["by_keys/median", "by_keys/worst", "residual", "worst"];
    for (stated, place) in row[2..6].iter().zip(places) {
        let found = json.pointer(&format!("/evolution/{place}")).unwrap().as_f64().unwrap();
        let ratio = found / stated.trim().parse::<f64>().unwrap();
        assert!((0.8..1.2).contains(&ratio), "{file}, {place}: {found:e}");
    }
    let input = serde_json::json!({"set": directory().join(file)});
    for yaml in
        [format!("name: X\n{config}"), format!("name: X\ntheory: {{infer: true}}\ninput: {input}")]
    {
        assert_eq!(Some(evolution(&yaml).theory()), inspection.theory(), "{yaml}");
    }
}

fn runs(file: &str, evolution: &str, expected: &Run) {
    let sandbox = Sandbox::new();
    let config = serde_json::json!({"name": "X", "input": {"set": directory().join(file)}});
    sandbox.write("x.yaml", config.to_string());
    let output = sandbox.run("run x.yaml --json");
    match expected {
        Writes { particle, says } => {
            assert_eq!(output.expect(0).says(says).check("evolution")["status"], evolution);
            let keys = sandbox.keys("grids/X/X.info");
            assert_eq!(keys["Particle"], *particle);
            if keys["PartongridMeasure"] == "uncertainty" {
                uncertain::is_small_and_accurate(file, &sandbox);
            } else {
                is_small_and_accurate(file, &sandbox, "X");
            }
        }
        Refuses(phrase) => {
            output.expect(2).says(&[phrase]);
            assert!(!sandbox.path("grids").exists());
        }
    }
}

/// Of the set `name` that `x.yaml` made from `input`, the first and the last member.
fn is_small_and_accurate(input: &str, sandbox: &Sandbox, name: &str) {
    let &(_, stated_mb, stated_away) = FIGURES.iter().find(|figures| figures.0 == input).unwrap();
    let set = sandbox.path("grids").join(name);
    let sizes = fs::read_dir(&set).unwrap().map(|file| file.unwrap().metadata().unwrap().len());
    let sizes: Vec<_> = sizes.collect();
    let megabytes = *sizes.iter().max().unwrap() as f64 / 1e6;
    for member in BTreeSet::from([0, sizes.len() - 2]) {
        let errors = unseen::errors(&sandbox.path("x.yaml"), &set, member);
        println!("{input}, member {member}: {megabytes:.2} MB, {errors:.5?}");
        assert!(megabytes <= SIZE_ROOM * stated_mb && errors.standard <= 1e-3);
        assert!(errors.away_from_crossings <= ERROR_ROOM * stated_away);
    }
}

/// The figures and the evidence of the manual.
#[test]
#[ignore = "needs the sets; scripts/test runs it when PARTONGRID_SETS is set"]
fn jam22_transversity_is_evolved_anew_although_it_solves_no_equations() {
    let path = directory().join("JAM22-transversity_proton_lo");
    let input = serde_json::json!({"set": path});
    let yaml = format!("name: X\ntheory: {{kind: transversity, order: lo}}\ninput: {input}");
    let sandbox = Sandbox::new();
    sandbox.write("x.yaml", &yaml);
    sandbox.run("run x.yaml").expect(0).says(&["does not follow the equations"]);

    let (set, ours) = (PdfSet::open(&path).unwrap().member(0).unwrap(), evolution(&yaml));
    for (flavour, q, stated) in [
        (Flavour::Up, 2.0, 1.04),
        (Flavour::Down, 2.0, 1.16),
        (Flavour::Up, 100.0, 1.05),
        (Flavour::Down, 100.0, 3.09),
    ] {
        let ratio = ours.at(0.2, q).unwrap()[flavour] / set.at(0.2, q).unwrap()[flavour];
        assert!((ratio - stated).abs() < 0.01, "{flavour} at {q} GeV: {ratio}");
    }
    let down = |q: f64| set.at(1e-6, q).unwrap()[Flavour::Down];
    let slope = |q: f64| (down(q) - down(2.0)) / ((q / 0.2).ln() / 10f64.ln()).ln();
    assert!([1.2, 5.0, 30.0].iter().all(|&q| (slope(q) / slope(300.0) - 1.0).abs() < 1e-3));
}

/// Formulas shaped like two modern fits, from the directory `cases` beside that of the sets.
#[test]
#[ignore = "needs the sets; scripts/test runs it when PARTONGRID_SETS is set"]
fn fits_with_a_negative_gluon() {
    for (file, name) in [("hera-like.yaml", "HeraLike"), ("msht-like.yaml", "MshtLike")] {
        let sandbox = Sandbox::new();
        sandbox.write("x.yaml", fs::read(directory().with_file_name("cases").join(file)).unwrap());
        sandbox.run("run x.yaml").expect(0);
        is_small_and_accurate(file, &sandbox, name);
    }
}

#[test]
#[ignore = "needs the sets; scripts/test runs it when PARTONGRID_SETS is set"]
fn every_set_is_in_the_table() {
    let paths = fs::read_dir(directory()).unwrap().map(|entry| entry.unwrap().path());
    let sets =
        paths.filter(|path| path.is_dir() || path.extension().is_some_and(|end| end == "gz"));
    let found: BTreeSet<_> = sets.map(|path| path.file_name().unwrap().to_owned()).collect();
    assert_eq!(found, FILES.iter().map(Into::into).collect());
}
