//! Values that the released `eval` printed.

use std::fs;

use partongrid::{ConfigBuilder, Flavour, Partons};

use crate::{FIRST, Release, SECOND};

/// Rounding alone: 1e-13 of the largest flavour. The released binary moves its own antiquarks at
/// x = 0.9 by 2e-11 when the last digit of alpha_s changes. This allows five times that.
const LIMIT: f64 = 1e-10;

/// The configs whose released values were wrong, each with the key that brings those values back.
/// The three-loop time-like kernel lacked a term.
const CORRECTED: [(&str, &str, &str); 1] = [("pion", "theory.timelike_kernel", "2011")];

/// The largest pointwise error, in the distributions and in alpha_s.
fn worst_error(release: Release, config: &str) -> f64 {
    let mut builder = ConfigBuilder::load(release.path(&format!("configs/{config}.yaml"))).unwrap();
    for (_, key, value) in CORRECTED.into_iter().filter(|(name, ..)| *name == config) {
        builder = builder.set(key, value).unwrap();
    }
    let evolution = builder.build().unwrap().evolution(0).unwrap();
    let name = config.rsplit('/').next().unwrap();
    let text = fs::read_to_string(release.path(&format!("values/{name}.csv"))).unwrap();
    let mut lines = text.lines();
    let codes = lines.next().unwrap().split(',').skip(3);
    let flavours: Vec<_> =
        codes.map(|code| Flavour::from_pdg(code.parse().unwrap()).unwrap()).collect();
    assert_eq!(evolution.flavours(), flavours);

    let rows: Vec<Vec<f64>> =
        lines.map(|line| line.split(',').map(|cell| cell.parse().unwrap()).collect()).collect();
    let qs: Vec<_> = rows.iter().take_while(|row| row[0] == rows[0][0]).map(|row| row[1]).collect();
    let xs: Vec<_> = rows.iter().step_by(qs.len()).map(|row| row[0]).collect();
    let table = evolution.table(&xs, &qs).unwrap();

    let mut errors = Vec::new();
    for (index, row) in rows.iter().enumerate() {
        let (found, released): (&Partons, _) =
            (&table[(index / qs.len(), index % qs.len())], &row[3..]);
        let floor = 1e-3 * released.iter().fold(0.0, |largest, value| value.abs().max(largest));
        let pairs = flavours.iter().zip(released);
        errors.extend(pairs.map(|(&f, old)| (found[f] - old).abs() / old.abs().max(floor)));
        errors.push((evolution.alphas(row[1]).unwrap() / row[2] - 1.0).abs());
    }
    errors.into_iter().max_by(f64::total_cmp).unwrap()
}

fn assert_unchanged(release: Release, configs: &[&str]) {
    let errors: Vec<_> = configs.iter().map(|name| (name, worst_error(release, name))).collect();
    errors.iter().for_each(|(config, error)| println!("{config}: {error:.1e}"));
    assert!(errors.iter().all(|&(_, error)| error < LIMIT));
}

#[test]
fn first_values_are_unchanged() {
    let configs = [
        "les-houches-lo",
        "les-houches-nlo",
        "les-houches-nnlo",
        "les-houches/nlo-ffns-mur2-half",
        "les-houches/nnlo-vfns-mur2-double",
        "backward",
        "from-set",
        "from-small",
        "small",
    ];
    assert_unchanged(FIRST, &configs);
}

#[test]
fn second_values_are_unchanged() {
    let configs = [
        "n3lo",
        "qed",
        "polarised",
        "fragmentation",
        "errors",
        "from-errors",
        "table",
        "heavy",
        "four-loops",
        "pion",
        "from-pion",
    ];
    assert_unchanged(SECOND, &configs);
}
