//! A new user's first try with each published set: the default config, and then the first advice.
//!
//! The sets are not part of the project. `PARTONGRID_SETS` names a directory with some, and the
//! others are in `more-sets` beside it.

use std::collections::BTreeSet;
use std::fs;
use std::path::PathBuf;

use partongrid::{
    Config, ConfigBuilder, Flavour, GenerateOptions, Member, Note, Partons, PdfSet, generate,
};

use crate::published::directory;
use crate::support::{Sandbox, error, evolution};

enum Outcome {
    /// The default config gives the set back.
    Right,
    /// It stops, and its first advice, which is this, gives the set back.
    RightWith(&'static str),
    /// It says that the result is not the set, and `theory.infer` gives the set back.
    RightInferred,
    /// It stops, with this cause.
    Refused(&'static str),
}
use Outcome::{Refused, Right, RightInferred, RightWith};

macro_rules! sets {
    ($($test:ident: $file:literal, $outcome:expr;)*) => {
        const FILES: &[&str] = &[$($file),*];
        $(
            #[test]
            #[ignore = "needs the sets; scripts/test runs it when PARTONGRID_SETS is set"]
            fn $test() {
                first_try($file, &$outcome);
            }
        )*
    };
}

sets! {
    cj15: "CJ15nlo/CJ15nlo_0000.dat", Refused("does not say enough; add theory.order");
    ct18: "CT18NNLO.tar.gz", Right;
    cteq6l1: "cteq6l1", Right;
    epps21: "EPPS21nlo_CT18Anlo_Pb208", Right;
    jam16_kaon: "JAM16_FF_kaon_nlo", Refused("columns 901, 902, 903, 904, 905");
    jam17_pion: "JAM17_FF_pion_nlo", Right;
    jam17_polarised: "JAM17_PPDF_nlo", Right;
    jam20_kaon: "JAM20-SIDIS_FF_kaon_nlo", RightWith("input.q: 4.90286");
    jam21_structure_functions: "JAM21PDF-STF_proton", Refused("structure functions");
    jam22: "JAM22-PDF_proton_nlo", RightWith("input.drop: [charm, bottom]");
    jam22_pion: "JAM22-FF_pion_nlo", RightWith("input.q: 4.90286");
    jam22_transversity: "JAM22-transversity_proton_lo", Refused("transversity");
    luxqed17: "LUXqed17_plus_PDF4LHC15_nnlo_30", Right;
    mapff: "MySetForPim", Right;
    mmht2014: "MMHT2014nlo68cl.tar.gz", Right;
    msht20qed: "MSHT20qed_nnlo", Right;
    mstw2008nlo: "myMSTW2008nlo90cl", Right;
    ncteq15: "nCTEQ15WZSIH_FullNuc_208_82", Right;
    nnpdf23_qed: "NNPDF23_lo_as_0119_qed", Right;
    nnpdf30: "NNPDF30_nlo_as_0118.tar.gz", Right;
    nnpdf31: "NNPDF31_nnlo_as_0118", Right;
    nnpdf31_luxqed: "NNPDF31_nnlo_as_0118_luxqed/NNPDF31_nnlo_as_0118_luxqed_0000.dat",
        Refused("does not say enough; add theory.order");
    nnpdf31_mc: "NNPDF31_nnlo_as_0118_mc", Right;
    nnpdf40: "NNPDF40_nnlo_as_01180", Right;
    nnpdfpol11: "NNPDFpol11_100", RightInferred;
    pentaquark: "PQ5Q10_cs_P5c_nlo", Right;
    tetraquark: "TQ4Q11_cs_T4c-0pp_nlo", Right;
    xfitter_apfelxx: "xf_evolutionAPFELxx", Right;
    xfitter_ffns4: "xf_FFNS4-APFEL", Right;
    xfitter_fonll: "xf_FONLL", RightInferred;
    xfitter_n3lo: "xf_N3LO", RightInferred;
    xfitter_pion: "xf_Pion_FF", RightInferred;
}

/// What the choice of solution and the sets' own grids may cost. A lost or misread flavour costs
/// ten times as much.
const LIMIT: f64 = 0.05;
/// This set's negative values were replaced, input included, so its charm is no solution.
const CLIPPED: (&str, f64) = ("NNPDF31_nnlo_as_0118_mc", 0.07);
/// Where every set has knots or interpolates well, and no distribution is near its end.
const XS: [f64; 3] = [0.06, 0.1, 0.2];
const Q: f64 = 100.0;

fn directories() -> [PathBuf; 2] {
    [directory(), directory().with_file_name("more-sets")]
}

fn path(file: &str) -> PathBuf {
    directories().into_iter().map(|own| own.join(file)).find(|path| path.exists()).unwrap()
}

fn default_config(file: &str) -> ConfigBuilder {
    ConfigBuilder::new("X").set("input.set", path(file)).unwrap()
}

fn warnings(config: &Config) -> Vec<String> {
    config.notes().iter().filter(|note| note.is_warning()).map(Note::to_string).collect()
}

fn first_try(file: &str, outcome: &Outcome) {
    let mut config = default_config(file);
    match (outcome, config.build().map_err(|error| error.to_string())) {
        (Right, Ok(_)) => {}
        (RightInferred, Ok(built)) => {
            let is_told =
                built.notes().iter().any(|note| note.to_string().contains("theory.infer"))
                    || warnings(&built).concat().contains("the result drifts");
            assert!(is_told, "{:?}", built.notes());
            config = config.set("theory.infer", true).unwrap();
        }
        (RightWith(advice), Err(complaint)) => {
            let first = complaint.split('`').skip(1).step_by(2).find(|code| code.contains(": "));
            assert_eq!(first, Some(*advice), "{complaint}");
            let (key, value) = advice.split_once(": ").unwrap();
            let value: serde_yaml::Value = serde_yaml::from_str(value).unwrap();
            config = config.set(key, value).unwrap();
        }
        (Refused(cause), Err(complaint)) => {
            return assert!(complaint.contains(cause), "{complaint}");
        }
        (_, complaint) => panic!("{complaint:?}"),
    }
    gives_the_set_back(file, config);
}

/// Writes the first two members, coarsely and over the range that is compared.
fn gives_the_set_back(file: &str, config: ConfigBuilder) {
    let (source, sandbox) = (PdfSet::open(path(file)).unwrap(), Sandbox::new());
    let members: Vec<_> = (0..source.members().min(2)).collect();
    let mesh = serde_json::json!({"x": {"min": XS[0]}, "q": {"max": Q}, "tolerance": 5e-3});
    let config = config.set("input.members", &members).unwrap().set("mesh", mesh).unwrap();
    let made = generate(&config.build().unwrap(), sandbox.path(""), &GenerateOptions::default());
    let made = PdfSet::open(made.unwrap().path).unwrap();
    for member in members {
        let [ours, theirs] = [&made, &source].map(|set| set.member(member).unwrap());
        let worst =
            XS.map(|x| error(&even(&ours, x), &even(&theirs, x))).into_iter().fold(0.0, f64::max);
        println!("{file}, member {member}: {worst:.1e}");
        assert!(
            worst < if file == CLIPPED.0 { CLIPPED.1 } else { LIMIT },
            "member {member}: {worst:e}"
        );
    }
}

/// The gluon and each q + qbar, since one published set's q - qbar follows no equations.
fn even(member: &Member, x: f64) -> Partons {
    let partons = member.at(x, Q).unwrap();
    let conjugate = |own: Flavour| Flavour::from_pdg(-own.pdg()).unwrap_or(own);
    Partons::from_fn(|own| partons[own] + partons[conjugate(own)])
}

#[test]
#[ignore = "needs the sets; scripts/test runs it when PARTONGRID_SETS is set"]
fn every_set_is_tried() {
    let entries = directories().into_iter().flat_map(|own| fs::read_dir(own).unwrap());
    let paths = entries.map(|entry| entry.unwrap().path());
    let sets =
        paths.filter(|path| path.is_dir() || path.extension().is_some_and(|end| end == "gz"));
    let found: BTreeSet<_> = sets.map(|path| path.file_name().unwrap().to_owned()).collect();
    assert_eq!(found, FILES.iter().map(|file| file.split('/').next().unwrap().into()).collect());
}

#[test]
#[ignore = "needs the sets; scripts/test runs it when PARTONGRID_SETS is set"]
fn columns_in_place_of_quarks_are_refused_even_with_an_order() {
    let config = default_config("JAM16_FF_kaon_nlo").set("theory.order", "nlo").unwrap();
    assert!(config.build().unwrap_err().to_string().contains("in place of quarks"));
    let inspection = partongrid::inspect(path("JAM16_FF_kaon_nlo")).unwrap();
    assert!(inspection.to_string().contains("in place of quarks") && inspection.kind().is_none());
}

#[test]
#[ignore = "needs the sets; scripts/test runs it when PARTONGRID_SETS is set"]
fn inference_starts_above_thresholds_that_have_no_knot() {
    for file in ["JAM20-SIDIS_FF_kaon_nlo", "JAM22-FF_pion_nlo"] {
        let inspection = partongrid::inspect(path(file)).unwrap();
        assert_eq!(inspection.input_q(), Some(4.90286));
        let printed = evolution(&format!("name: X\n{}", inspection.config().unwrap()));
        let config = default_config(file).set("theory.infer", true).unwrap();
        assert_eq!(config.build().unwrap().evolution(0).unwrap().theory(), printed.theory());
        gives_the_set_back(file, config);
    }
}

#[test]
#[ignore = "needs the sets; scripts/test runs it when PARTONGRID_SETS is set"]
fn tiny_fragmentation_functions_draw_no_warning_about_their_quarks() {
    for file in ["PQ5Q10_cs_P5c_nlo", "TQ4Q11_cs_T4c-0pp_nlo"] {
        let warnings = warnings(&default_config(file).build().unwrap());
        assert!(!warnings.concat().contains("has none"), "{warnings:?}");
    }
}
