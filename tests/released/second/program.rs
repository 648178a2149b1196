//! A program that uses every public item that commit 66ab94f added to the first release.

use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::ops::RangeInclusive;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::path::PathBuf;
use std::str::FromStr;

use partongrid::{
    Alphas, Check, CompareOptions, Config, ConfigBuilder, Error, Evolution, Flavour,
    GenerateOptions, Generated, Input, Inspection, Kind, Leptons, MassScheme, Measure, Measurement,
    Member, N3loVariation, Order, Origin, Partons, PdfSet, Qed, Remedy, Result, Running, Scheme,
    Solution, Table, Theory, ValidateOptions, Variation, arithmetic, compare, generate, inspect,
    validate,
};
use serde::Serialize;

use crate::SECOND;

/// Compiles only if each type has all the traits.
macro_rules! implement {
    ($($type:ty),+ => $($bounds:tt)+) => {
        const _: () = {
            const fn check<T: $($bounds)+>() {}
            $(check::<$type>();)+
        };
    };
}

implement!(ConfigBuilder, Inspection, Measurement => Clone + Send + Sync + Unpin);
implement!(Inspection, Measurement => Debug + Serialize + UnwindSafe + RefUnwindSafe);
implement!(
    Kind, Leptons, MassScheme, Measure, N3loVariation, Qed, Remedy, Running, Solution, Variation
    => Copy + Debug + PartialEq + Send + Sync + Unpin + UnwindSafe + RefUnwindSafe
);
implement!(Kind, Leptons, MassScheme, N3loVariation, Running, Solution, Variation => Default + Eq + Hash);
implement!(Measure, Measurement, Qed => Default);
implement!(Measure, Remedy => Eq);
implement!(Inspection, Measure, Measurement => Display);
implement!(Measure => FromStr<Err = Error>);

const _: fn(f64, u8) -> Alphas = Alphas::from_lambda;
const _: fn(Alphas, Running) -> Alphas = Alphas::with_running;
const _: fn(Alphas, Order) -> Alphas = Alphas::with_order;
const _: fn(Alphas, u8) -> Alphas = Alphas::with_max_flavours;
const _: fn(&Alphas) -> Option<(f64, f64)> = Alphas::value;
const _: fn(&Alphas) -> Option<f64> = Alphas::lambda;
const _: [fn(&Alphas) -> Option<u8>; 2] = [Alphas::nf, Alphas::max_flavours];
const _: fn(&Alphas) -> Running = Alphas::running;
const _: fn(&Alphas) -> Option<Order> = Alphas::order;
const _: fn(&Check) -> &[Measurement] = Check::measurements;
const _: fn(&str) -> ConfigBuilder = ConfigBuilder::new;
const _: fn(PathBuf) -> Result<ConfigBuilder> = ConfigBuilder::load;
const _: fn(ConfigBuilder, &str, Vec<f64>) -> Result<ConfigBuilder> = ConfigBuilder::set;
const _: fn(ConfigBuilder, Vec<Input>) -> ConfigBuilder = ConfigBuilder::inputs;
const _: fn(&ConfigBuilder) -> Result<Option<f64>> = ConfigBuilder::input_q;
const _: fn(&ConfigBuilder) -> Result<Config> = ConfigBuilder::build;
const _: fn(&Error) -> Option<Remedy> = Error::remedy;
const _: fn(&Evolution) -> &Theory = Evolution::theory;
const _: fn(&Evolution, &[Flavour], &[Point]) -> Result<Vec<f64>> = Evolution::scattered;
const _: fn(&Evolution, &[f64], &[f64], f64) -> Result<Matrix> = Evolution::operator;
const _: fn(&Inspection) -> Option<Kind> = Inspection::kind;
const _: fn(&Inspection) -> Option<&Theory> = Inspection::theory;
const _: [fn(&Inspection) -> Option<f64>; 3] =
    [Inspection::input_q, Inspection::residual, Inspection::alphas_residual];
const _: fn(&Inspection) -> &[String] = Inspection::undecided;
const _: fn(&Inspection) -> Option<&str> = Inspection::config;
const _: fn(&Inspection) -> String = Inspection::to_json;
const _: fn(&Inspection) -> Result<String> = Inspection::to_html;
const _: fn(&Measurement) -> bool = Measurement::passed;
const _: fn(&Member) -> Vec<Flavour> = Member::flavours;
const _: [fn(&Member) -> RangeInclusive<f64>; 2] = [Member::x_range, Member::q_range];
const _: fn(Qed, f64, f64) -> Qed = Qed::with_alpha;
const _: fn(Qed, Leptons) -> Qed = Qed::with_leptons;
const _: fn(&Qed) -> Option<(f64, f64)> = Qed::alpha;
const _: fn(&Qed) -> Leptons = Qed::leptons;
const _: fn(Scheme, MassScheme) -> Result<Scheme> = Scheme::with_mass_scheme;
const _: fn(Scheme, Flavour, f64) -> Result<Scheme> = Scheme::with_threshold;
const _: [fn(Scheme, Flavour) -> Result<Scheme>; 2] =
    [Scheme::with_intrinsic, Scheme::with_own_input];
const _: fn(Scheme, RangeInclusive<u8>) -> Result<Scheme> = Scheme::with_flavours;
const _: [fn(&Scheme) -> Vec<f64>; 2] = [Scheme::masses, Scheme::thresholds];
const _: fn(&Scheme) -> MassScheme = Scheme::mass_scheme;
const _: fn(&Scheme) -> RangeInclusive<u8> = Scheme::flavours;
const _: fn(&Table) -> (usize, usize) = Table::shape;
const _: fn(Theory, Kind) -> Theory = Theory::with_kind;
const _: fn(Theory, Solution) -> Theory = Theory::with_solution;
const _: fn(Theory) -> Theory = Theory::with_exact_kernels;
const _: fn(Theory, N3loVariation) -> Theory = Theory::with_n3lo_variation;
const _: fn(Theory, Qed) -> Theory = Theory::with_qed;
const _: fn(&Theory) -> Order = Theory::order;
const _: fn(&Theory) -> &Scheme = Theory::scheme;
const _: fn(&Theory) -> Alphas = Theory::alphas;
const _: fn(&Theory) -> f64 = Theory::mur2_over_muf2;
const _: fn(&Theory) -> Kind = Theory::kind;
const _: fn(&Theory) -> Solution = Theory::solution;
const _: fn(&Theory) -> bool = Theory::has_exact_kernels;
const _: fn(&Theory) -> N3loVariation = Theory::n3lo_variation;
const _: fn(&Theory) -> Option<Qed> = Theory::qed;
const _: fn(&str) -> Result<f64> = arithmetic;
const _: fn(PathBuf) -> Result<Inspection> = inspect;

type Point = (f64, f64);
type Matrix = Vec<f64>;

fn gluon(x: f64) -> Partons {
    Partons::from([(Flavour::Gluon, 6.0 * (1.0 - x).powi(5))])
}

#[test]
fn enums_keep_their_numbers_defaults_and_names() -> Result<()> {
    let kinds = [Kind::Unpolarised, Kind::Polarised, Kind::Fragmentation];
    let leptons = [Leptons::Partons, Leptons::Loops, Leptons::Absent];
    let variations = [Variation::Central, Variation::First, Variation::Second];
    let numbers = [kinds.map(|k| k as u8), leptons.map(|l| l as u8), variations.map(|v| v as u8)];
    assert_eq!(numbers, [[0, 1, 2]; 3]);
    assert_eq!((kinds[0], leptons[0], variations[0]), Default::default());
    assert_eq!(
        (MassScheme::Pole, Measure::Standard, Running::Exact, Solution::Exact),
        Default::default()
    );
    assert_eq!((Order::N3lo as u8, Order::N3lo.to_string()), (3, "N3LO".into()));
    assert_eq!((Flavour::Photon as u8, Flavour::Photon.to_string()), (13, "photon".into()));
    assert_eq!((Flavour::Photon.pdg(), Flavour::from_pdg(22)), (22, Some(Flavour::Photon)));
    assert_eq!("pointwise".parse::<Measure>()?.to_string(), "pointwise");
    assert_ne!(Remedy::Force, Remedy::Destination);
    assert_eq!(arithmetic("2*sqrt(4)")?, 4.0);
    Ok(())
}

#[test]
fn a_theory_in_code_is_that_of_a_config() -> Result<()> {
    let of = |name: &str| -> Result<Theory> {
        let config = Config::load(SECOND.path(&format!("configs/{name}.yaml")))?;
        Ok(config.evolution(0)?.theory().clone())
    };
    let alphas = Alphas::new(0.118, 91.1876);

    let scheme = Scheme::variable(&[1.3, 4.2])?
        .with_mass_scheme(MassScheme::MsBar)?
        .with_threshold(Flavour::Charm, 1.8)?
        .with_threshold(Flavour::Bottom, 9.0)?
        .with_intrinsic(Flavour::Charm)?;
    assert_eq!((scheme.masses(), scheme.thresholds()), (vec![1.3, 4.2], vec![1.8, 9.0]));
    assert_eq!(Theory::new(Order::Nnlo, scheme, alphas).with_exact_kernels(), of("heavy")?);

    let mut variation = N3loVariation::default();
    let N3loVariation { gg, gq, qg, qq, plus, minus, valence, .. } = &mut variation;
    (*gg, *qq, *minus) = (Variation::First, Variation::First, Variation::First);
    (*gq, *plus, *valence) = (Variation::Second, Variation::Second, Variation::Second);
    *qg = Variation::Central;
    let qed = Qed::default().with_alpha(0.00782, 91.1876).with_leptons(Leptons::Loops);
    let theory = Theory::new(Order::N3lo, Scheme::fixed(4)?, alphas);
    assert_eq!(theory.with_n3lo_variation(variation).with_qed(qed), of("four-loops")?);

    let lambda = Alphas::from_lambda(0.226, 5).with_running(Running::Expanded);
    let lambda = lambda.with_order(Order::Nlo).with_max_flavours(5);
    let scheme = Scheme::variable(&[1.5, 4.5, 173.0])?.with_flavours(3..=4)?;
    assert_eq!(Theory::new(Order::Lo, scheme, lambda), of("table")?);

    let scheme = Scheme::variable(&[1.5, 4.5])?.with_own_input(Flavour::Bottom)?;
    let theory = Theory::new(Order::Nnlo, scheme, alphas).with_kind(Kind::Fragmentation);
    assert_eq!(theory, of("pion")?);
    assert_eq!(of("errors")?.solution(), Solution::Truncated);
    Ok(())
}

#[test]
fn batches_scattered_points_and_the_operator() -> Result<()> {
    let batch = |xs: &[f64]| Ok::<_, Error>(xs.iter().copied().map(gluon).collect());
    let theory = Theory::new(Order::Lo, Scheme::fixed(3)?, Alphas::new(0.35, 2.0));
    let evolution = Evolution::new(&theory, Input::from_batches(2.0, 1e-4, batch)?)?;
    let table = evolution.table(&[0.1], &[10.0, 100.0])?;
    assert_eq!(table.shape(), (1, 2));
    let expected = table[(0, 1)][Flavour::Gluon];
    let scattered = evolution.scattered(&[Flavour::Gluon], &[(0.1, 100.0)])?;
    assert!((scattered[0] / expected - 1.0).abs() < 1e-9);

    let xs: Vec<_> = (0..40).map(|i| 1e-2f64.powf((1.0 - f64::from(i) / 39.0).powi(2))).collect();
    let matrix = evolution.operator(&xs, &[0.1], 100.0)?;
    let gluon_to_gluon = matrix.chunks(xs.len()).nth(3 * 7 + 3).unwrap();
    let found: f64 =
        gluon_to_gluon.iter().zip(&xs).map(|(w, &x)| w * gluon(x)[Flavour::Gluon]).sum();
    assert!((found / expected - 1.0).abs() < 1e-5);

    let qed = Config::load(SECOND.path("configs/qed.yaml"))?.evolution(0)?;
    let from_photon = qed.part(Origin::Photon)?.at(0.1, 10.0)?;
    assert!(from_photon[Flavour::Photon] > 0.0);
    assert_eq!(from_photon.iter().last(), Some((Flavour::Photon, from_photon[Flavour::Photon])));
    Ok(())
}

#[test]
fn a_built_config_is_written_and_not_over_a_stranger() -> Result<()> {
    let scratch = tempfile::tempdir().unwrap();
    let builder = ConfigBuilder::new("Toy")
        .set("theory.order", "lo")?
        .set("theory.fixed_flavours", 3)?
        .set("theory.alphas", serde_json::json!({"value": 0.3, "q": 2}))?
        .set("input.q", 2)?
        .set("mesh.x.min", 1e-3)?
        .set("mesh.q.max", 10)?;
    assert_eq!(builder.input_q()?, Some(2.0));
    let config = builder.inputs(vec![Input::new(2.0, gluon)]).build()?;

    std::fs::create_dir(scratch.path().join("Toy")).unwrap();
    std::fs::write(scratch.path().join("Toy/notes.txt"), "mine").unwrap();
    let mut options = GenerateOptions::default();
    options.skip_plots = true;
    let error = generate(&config, &scratch, &options).unwrap_err();
    assert_eq!(error.remedy(), Some(Remedy::Force));
    assert!(matches!(
        error,
        Error::File { remedy: Some(_), .. } | Error::Setting { remedy: Some(_), .. }
    ));

    let Generated { knots, error_bound, bytes, .. } =
        generate(&config, scratch.path().join("free"), &options)?;
    let _: ((usize, usize), u64) = (knots, bytes);
    assert!(error_bound.unwrap() < 1e-3 && knots.0 > 4 && knots.1 >= 4 && bytes > 1000);
    Ok(())
}

#[test]
fn a_stored_set_is_read_checked_compared_and_inspected() -> Result<()> {
    let path = SECOND.path("sets/Errors");
    let set = PdfSet::open(&path)?;
    let member = set.member(4)?;
    assert_eq!((member.x_range(), member.q_range()), (1e-5..=1.0, 2.0..=100.0));
    assert_eq!((set.members(), member.flavours().len()), (5, 7));

    let config = ConfigBuilder::load(SECOND.path("configs/errors.yaml"))?.build()?;
    let mut options = ValidateOptions::default();
    (options.config, options.skip_plots) = (Some(&config), true);
    let report = validate(&path, &options)?;
    let knots = report.checks().iter().find(|check| check.name() == "knots").unwrap();
    let measurement = knots.measurements()[0].clone();
    assert!(report.passed() && measurement.passed());
    let Measurement {
        quantity, region, error, typical, limit, member, x, q, found, expected, ..
    } = measurement;
    let _: (String, Option<String>, usize) = (quantity, region, member);
    let _: ([f64; 4], [Option<f64>; 3]) = ([error, q, found, expected], [typical, limit, x]);

    let mut options = CompareOptions::default();
    (options.measure, options.flavours, options.skip_plots) = (Measure::Pointwise, vec![21], true);
    (options.min_x, options.max_x) = (Some(1e-3), Some(0.5));
    (options.min_q, options.max_q) = (Some(10.0), None);
    let [first, second] = [1, 2].map(|member| PdfSet::open(path.join(member.to_string())).unwrap());
    assert!(compare(&first, &first, &options)?.passed());
    assert!(!compare(&first, &second, &options)?.passed());

    let inspection = inspect(&path)?;
    assert_eq!((inspection.kind(), inspection.input_q()), (Some(Kind::Unpolarised), Some(2.0)));
    assert_eq!(inspection.theory().unwrap().solution(), Solution::Truncated);
    assert!(inspection.residual().unwrap() < 1e-2 && inspection.alphas_residual().unwrap() < 1e-6);
    Config::from_yaml(&format!("name: Again\n{}", inspection.config().unwrap()), "again.yaml")?;
    Ok(())
}
