//! A program that uses every public item of the release.

use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::io;
use std::ops::{Index, IndexMut};
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering};

use partongrid::{
    Alphas, Check, CompareOptions, Config, Error, Evolution, Flavour, GenerateOptions, Generated,
    Input, InstallOptions, Installed, Kernels, Member, Note, Order, Origin, Partons, PdfSet,
    Progress, Reader, Report, Result, Scheme, Status, Table, Theory, ValidateOptions, compare,
    generate, install, validate,
};
use serde::Serialize;

use crate::frozen;

/// Compiles only if each type has all the traits.
macro_rules! implement {
    ($($type:ty),+ => $($bounds:tt)+) => {
        const _: () = {
            const fn check<T: $($bounds)+>() {}
            $(check::<$type>();)+
        };
    };
}

implement!(
    Alphas, Check, CompareOptions, Config, Error, Evolution, Flavour, GenerateOptions, Generated,
    Input, InstallOptions, Installed, Kernels, Member, Note, Order, Origin, Partons, PdfSet,
    Progress, Reader, Report, Scheme, Status, Table, Theory, ValidateOptions
    => Send + Sync + Unpin
);
implement!(
    Alphas, Check, Flavour, Generated, InstallOptions, Installed, Kernels, Member, Note, Order,
    Origin, Partons, PdfSet, Progress, Reader, Report, Scheme, Status, Table, Theory
    => UnwindSafe + RefUnwindSafe
);
implement!(
    Alphas, Check, Config, Evolution, Flavour, Input, InstallOptions, Installed, Kernels, Member,
    Note, Order, Origin, Partons, PdfSet, Progress, Reader, Report, Scheme, Status, Table, Theory
    => Clone + Debug
);
implement!(CompareOptions, GenerateOptions, InstallOptions, Partons, Reader, ValidateOptions => Clone + Default);
implement!(Alphas, Flavour, Kernels, Order, Origin, Partons, Progress, Status => Copy);
implement!(Alphas, Kernels, Partons, Scheme, Table, Theory => PartialEq);
implement!(Note, Origin, Status => Eq);
implement!(Flavour, Order => Ord + Hash);
implement!(Check, Error, Flavour, Generated, Note, Order, Report, Status => Debug + Display);
implement!(Check, Report, Status => Serialize);
implement!(Error => std::error::Error);
implement!(Partons => IndexMut<Flavour, Output = f64> + From<[(Flavour, f64); 2]>);
implement!(Table => Index<(usize, usize), Output = Partons>);

const _: fn(f64, f64) -> Alphas = Alphas::new;
const _: fn(Alphas, u8) -> Alphas = Alphas::with_nf;
const _: fn(&Check) -> &str = Check::name;
const _: fn(&Check) -> Status = Check::status;
const _: fn(&Check) -> &str = Check::summary;
const _: fn(PathBuf) -> Result<Config> = Config::load;
const _: fn(&str, String) -> Result<Config> = Config::from_yaml;
const _: fn(&str, Vec<Evolution>) -> Result<Config> = Config::new;
const _: fn(Config, f64) -> Result<Config> = Config::with_tolerance;
const _: fn(&Config) -> &str = Config::name;
const _: fn(&Config) -> usize = Config::members;
const _: fn(&Config) -> &[Note] = Config::notes;
const _: fn(&Config, usize) -> Result<Evolution> = Config::evolution;
const _: fn(&Theory, Input) -> Result<Evolution> = Evolution::new;
const _: fn(&Evolution, Input) -> Result<Evolution> = Evolution::with_input;
const _: fn(&Evolution, f64, f64) -> Result<Partons> = Evolution::at;
const _: fn(&Evolution, &[f64], &[f64]) -> Result<Table> = Evolution::table;
const _: fn(&Evolution, f64) -> Result<f64> = Evolution::alphas;
const _: fn(&Evolution) -> &[Flavour] = Evolution::flavours;
const _: fn(&Evolution, Origin) -> Result<Evolution> = Evolution::part;
const _: fn(Flavour) -> i32 = Flavour::pdg;
const _: fn(i32) -> Option<Flavour> = Flavour::from_pdg;
const _: fn(Input, u8) -> Input = Input::with_nf;
const _: fn(u8, f64, f64) -> Result<Kernels> = Kernels::lo;
const _: fn(&Member, f64, f64) -> Result<Partons> = Member::at;
const _: fn(&Member, f64) -> Result<f64> = Member::alphas;
const _: fn(&Note) -> bool = Note::is_warning;
const _: fn(&Partons) -> f64 = Partons::singlet;
const _: fn(String) -> std::result::Result<PdfSet, Error> = PdfSet::open;
const _: fn(&PdfSet) -> &str = PdfSet::name;
const _: fn(&PdfSet) -> usize = PdfSet::members;
const _: fn(&PdfSet, usize) -> Result<Member> = PdfSet::member;
const _: fn() -> Reader = Reader::built_in;
#[cfg(feature = "lhapdf")]
const _: unsafe fn() -> Result<Reader> = Reader::lhapdf;
const _: fn(&Report) -> bool = Report::passed;
const _: fn(&Report) -> &[Check] = Report::checks;
const _: [fn(&Report) -> String; 3] = [Report::to_json, Report::to_junit, Report::to_html];
const _: fn(u8) -> Result<Scheme> = Scheme::fixed;
const _: fn(&[f64]) -> Result<Scheme> = Scheme::variable;
const _: fn(&Table, usize) -> &[Partons] = Table::row;
const _: fn(Order, Scheme, Alphas) -> Theory = Theory::new;
const _: fn(Theory, f64) -> Theory = Theory::with_mur2_over_muf2;
const _: fn(&PdfSet, &PdfSet, &CompareOptions) -> Result<Report> = compare;
const _: fn(&Config, PathBuf, &GenerateOptions) -> Result<Generated> = generate;
const _: fn(&PdfSet, &InstallOptions) -> Result<Installed> = install;
const _: fn(PathBuf, &ValidateOptions) -> Result<Report> = validate;

#[test]
fn enums_keep_their_order_numbers_and_names() {
    use Flavour::*;
    let partons = [
        AntiTop,
        AntiBottom,
        AntiCharm,
        AntiStrange,
        AntiUp,
        AntiDown,
        Gluon,
        Down,
        Up,
        Strange,
        Charm,
        Bottom,
        Top,
    ];
    let mut visited = Vec::new();
    let codes = Partons::from_fn(|flavour| {
        visited.push(flavour);
        flavour.pdg().into()
    });
    assert_eq!(visited, partons);
    assert!(partons.is_sorted());
    assert_eq!(partons.map(|flavour| flavour as usize), std::array::from_fn(|index| index));
    assert_eq!(partons.map(|f| codes[f] as i32), [-6, -5, -4, -3, -2, -1, 21, 1, 2, 3, 4, 5, 6]);
    assert_eq!(
        partons.map(|flavour| flavour.to_string()).join(" "),
        "tbar bbar cbar sbar ubar dbar g d u s c b t"
    );
    assert_eq!([0, 21, 7].map(Flavour::from_pdg), [Some(Gluon), Some(Gluon), None]);

    let orders = [Order::Lo, Order::Nlo, Order::Nnlo];
    assert_eq!(orders.map(|order| order as u8), [0, 1, 2]);
    assert_eq!(orders.map(|order| order.to_string()), ["LO", "NLO", "NNLO"]);
    let statuses = [Status::Pass, Status::Warn, Status::Fail, Status::Skip];
    assert_eq!(serde_json::to_string(&statuses).unwrap(), r#"["pass","warn","fail","skip"]"#);
}

#[test]
fn an_evolution_from_a_closure() -> Result<()> {
    let q0 = 2f64.sqrt();
    let alphas = Alphas::new(0.35, q0).with_nf(4);
    let theory = Theory::new(Order::Lo, Scheme::fixed(4)?, alphas).with_mur2_over_muf2(1.0);
    let input = Input::new(q0, |x| {
        let mut partons = Partons::from([(Flavour::Up, 5.1072 * x.powf(0.8) * (1.0 - x).powi(3))]);
        partons[Flavour::Gluon] = 1.7 * x.powf(-0.1) * (1.0 - x).powi(5);
        partons
    });
    let evolution = Evolution::new(&theory, input.clone())?.with_input(input.with_nf(4))?;
    let table = evolution.table(&[0.1], &[10.0, 100.0])?;
    let partons = table.row(0)[1];
    // The Les Houches benchmark values.
    assert!((partons[Flavour::Up] - partons[Flavour::AntiUp] - 0.57267).abs() < 1e-5);
    assert!((evolution.alphas(100.0)? - 0.117574).abs() < 1e-6);
    let part = |origin| Ok::<_, Error>(evolution.part(origin)?.at(0.1, 100.0)?.singlet());
    assert!((part(Origin::Gluon)? + part(Origin::Quarks)? - table[(0, 1)].singlet()).abs() < 1e-9);

    let Kernels { ff, fg, gf, gg, ns, .. } = Kernels::lo(4, 1.0, 0.01)?;
    assert!([ff, fg, gf, gg, ns].into_iter().all(|k: f64| k > 0.0));
    let config = Config::new("Closure", vec![evolution])?.with_tolerance(0.1)?;
    assert_eq!((config.name(), config.members()), ("Closure", 1));
    Ok(())
}

#[test]
fn a_set_is_written_checked_compared_and_installed() -> Result<()> {
    let scratch = tempfile::tempdir().unwrap();
    let calls = AtomicUsize::new(0);
    let progress = |Progress { stage, done, total, .. }| {
        let _: (&'static str, usize) = (stage, done);
        assert!(done <= total);
        calls.fetch_add(1, Ordering::Relaxed);
    };
    let progress: &(dyn Fn(Progress) + Sync) = &progress;
    let config = Config::load(frozen("configs/small.yaml"))?;
    let released = PdfSet::open(frozen("sets/Small"))?;
    assert_eq!((released.name(), released.members()), ("Small", 3));
    assert!((released.member(2)?.alphas(91.1876)? - 0.119).abs() < 1e-9);
    let values = [released.member(1)?.at(0.1, 10.0)?, config.evolution(1)?.at(0.1, 10.0)?];
    assert!((values[0][Flavour::Gluon] / values[1][Flavour::Gluon] - 1.0).abs() < 1e-8);

    let mut options = GenerateOptions::default();
    (options.force, options.validate, options.progress) =
        (true, Some(Reader::built_in()), Some(progress));
    let Generated { path, written, shortfall, report, .. } = generate(&config, &scratch, &options)?;
    assert!(written && Option::<String>::is_none(&shortfall) && report.unwrap().passed());

    let mut options = ValidateOptions::default();
    (options.reader, options.progress) = (Reader::default(), Some(progress));
    (options.config, options.reference) = (Some(&config), Some(PdfSet::open(&path)?));
    let report = validate(frozen("sets/Small"), &options)?;
    assert!(report.passed(), "{report}");
    assert!(
        report
            .checks()
            .iter()
            .any(|check| check.name() == "knots" && check.status() == Status::Pass)
    );

    let mut options = CompareOptions::default();
    assert_eq!(options.tolerance, 1e-3);
    (options.reader, options.tolerance, options.progress) =
        (Reader::built_in(), 1e-6, Some(progress));
    assert!(compare(&PdfSet::open(&path)?, &released, &options)?.passed());
    assert!(calls.load(Ordering::Relaxed) > 0);

    let mut options = InstallOptions::default();
    (options.to, options.name, options.force) =
        (Some(scratch.path().join("data")), Some(String::from("Copy")), false);
    let Installed { path, id, warnings, .. } = install(&released, &options)?;
    let _: (&PathBuf, &Vec<String>) = (&path, &warnings);
    assert_eq!((path, id), (scratch.path().join("data/Copy"), Some(91_000_000i64)));
    Ok(())
}

#[test]
fn errors_keep_their_kinds_and_fields() {
    let text = std::fs::read_to_string(frozen("configs/small.yaml")).unwrap();
    let refusal = |old, new| Config::from_yaml(&text.replace(old, new), "my.yaml").unwrap_err();

    let Error::Setting { file, key, problem, .. } = refusal("tolerance: 1\n", "tolerance: 7\n")
    else {
        panic!("not a setting")
    };
    assert_eq!((file, key), (Some(PathBuf::from("my.yaml")), String::from("mesh.tolerance")));
    assert!(String::as_str(&problem).contains('7'));

    let Error::File { path, line, problem, .. } = refusal("name:", "nme:") else {
        panic!("not a file")
    };
    assert_eq!((path, line), (PathBuf::from("my.yaml"), Some(2usize)));
    assert!(String::as_str(&problem).contains("nme"));

    let Err(Error::Io { action, path, cause, .. }) = Config::load("missing.yaml") else {
        panic!("not I/O")
    };
    let _: (&'static str, &io::Error) = (action, &cause);
    assert_eq!((&*path, cause.kind()), (Path::new("missing.yaml"), io::ErrorKind::NotFound));
}
