//! A good set is edited in many ways. The built-in `validate`, `compare` and `install` may accept
//! the result only if real LHAPDF returns the same numbers, and must accept a harmless edit.

#![cfg(feature = "lhapdf")]

mod edits;
mod readers;

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use partongrid::{CompareOptions, InstallOptions, PdfSet, Status, ValidateOptions};
use rayon::prelude::*;

use edits::Files;

/// What became of an edited set.
struct Outcome {
    /// By `validate`, `compare` and `install`.
    accepted: [bool; 3],
    /// How LHAPDF departs from the built-in reader, if that can read the set.
    difference: Option<String>,
    crash: Option<String>,
}

fn write(files: &Files, parent: &Path) -> PathBuf {
    let directory = parent.join("Set");
    fs::create_dir(&directory).unwrap();
    fs::write(directory.join("Set.info"), &files.info).unwrap();
    fs::write(directory.join("Set_0000.dat"), &files.member).unwrap();
    directory
}

fn try_out(files: &Files) -> Outcome {
    let scratch = tempfile::tempdir().unwrap();
    let directory = write(files, scratch.path());

    // The values are made up, so other checks may fail.
    let is_valid = partongrid::validate(&directory, &ValidateOptions::default())
        .is_ok_and(|report| report.checks()[0].status() != Status::Fail);
    let set = PdfSet::open(&directory).ok();
    let is_comparable = set.as_ref().is_some_and(|set| {
        partongrid::compare(set, set, &CompareOptions::default())
            .is_ok_and(|report| report.passed())
    });
    let mut options = InstallOptions::default();
    options.to = Some(scratch.path().join("installed"));
    let is_installed = set.as_ref().is_some_and(|set| partongrid::install(set, &options).is_ok());

    let member = set.and_then(|set| set.member(0).ok());
    let difference = member.map_or(Some("the built-in reader refuses it".into()), |member| {
        readers::difference(&member, &directory, &readers::points([2e-3, 1.0], [1.0, 100.0]))
    });
    let mut linked = Command::new(env!("CARGO_BIN_EXE_partongrid"));
    let output = linked.args(["validate", "--threads", "1"]).arg(&directory).output().unwrap();
    let crash = (!matches!(output.status.code(), Some(0..=2)))
        .then(|| String::from_utf8_lossy(&output.stderr).into());
    Outcome { accepted: [is_valid, is_comparable, is_installed], difference, crash }
}

/// Fails with every edit that crashes the linked command, or whose outcome is not `expected`.
fn judge(edits: Vec<(String, Files)>, expected: fn(&Outcome) -> bool) -> Vec<Outcome> {
    let outcomes: Vec<_> = edits.par_iter().map(|(_, files)| try_out(files)).collect();
    let wrong = edits.iter().zip(&outcomes).filter(|(_, it)| it.crash.is_some() || !expected(it));
    let wrong: Vec<_> = wrong
        .map(|((name, _), it)| {
            format!("{name}: {:?}, {:?}, {:?}", it.accepted, it.difference, it.crash)
        })
        .collect();
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
    outcomes
}

#[test]
fn harmless_edits_are_accepted() {
    if !readers::serve_as_child() {
        judge(edits::harmless(), |it| it.accepted == [true; 3] && it.difference.is_none());
    }
}

#[test]
fn edits_that_lhapdf_refuses_or_misreads_are_refused() {
    judge(edits::harmful(), |it| it.accepted == [false; 3] && it.difference.is_some());
}

#[test]
fn analytic_and_ode_couplings_are_lhapdfs_from_the_pole_to_past_the_last_scale() {
    let mut qs: Vec<_> = (0..240).map(|step| 0.051 * 1.05f64.powi(step)).collect();
    qs.extend([1.0, 1.4, 1.5, 2.1, 4.5, 4.75, 7.3, 91.1876, 172.0, 173.0, 250.0]);
    edits::couplings().par_iter().for_each(|(name, files)| {
        let scratch = tempfile::tempdir().unwrap();
        let directory = write(files, scratch.path());
        let member = PdfSet::open(&directory).unwrap().member(0).unwrap();
        for (&q, theirs) in qs.iter().zip(readers::alphas(&directory, &qs)) {
            // Past the pole LHAPDF gives the largest number in some places, and infinity in others.
            let (ours, theirs) = (member.alphas(q).unwrap(), theirs.clamp(f64::MIN, f64::MAX));
            assert!((ours / theirs - 1.0).abs() < 1e-10, "{name}{ours:e} for {theirs:e} at {q}");
        }
    });
}

#[test]
fn random_edits_are_accepted_only_if_the_readers_agree() {
    let count = std::env::var("PARTONGRID_EDITS").map_or(500, |count| count.parse().unwrap());
    let outcomes =
        judge(edits::random(count), |it| it.accepted == [false; 3] || it.difference.is_none());
    let accepted = outcomes.iter().filter(|it| it.accepted[0]).count();
    let alike = outcomes.iter().filter(|it| it.difference.is_none()).count();
    println!("of {count} edits, {alike} read alike, and validate accepts {accepted}");
    assert!((count / 5..count * 4 / 5).contains(&accepted));
}

#[test]
#[ignore = "needs published sets in PARTONGRID_SETS"]
fn published_sets_read_alike_and_are_accepted() {
    let sets = std::env::var_os("PARTONGRID_SETS").expect("PARTONGRID_SETS");
    let sets = fs::read_dir(Path::new(&sets)).unwrap().map(|entry| entry.unwrap().path());
    let mut count = 0;
    for directory in sets.filter(|path| path.is_dir()) {
        let member = PdfSet::open(&directory).unwrap().member(0).unwrap();
        let points = readers::points([1e-5, 1.0], [1.43, 173.0]);
        assert_eq!(readers::difference(&member, &directory, &points), None, "{directory:?}");
        let report = partongrid::validate(&directory, &ValidateOptions::default()).unwrap();
        assert_ne!(report.checks()[0].status(), Status::Fail, "{report}");
        count += 1;
    }
    assert!(count > 0);
}
