//! The benchmark tables of Salam and Vogt (hep-ph/0204316, hep-ph/0511119), to one unit in the last digit.
//!
//! The tables are not part of the project. `PARTONGRID_LES_HOUCHES` names a directory with them.

use std::fs;
use std::path::{Path, PathBuf};

use partongrid::{Config, Flavour, Partons};

use crate::support::{csv, project, with};

/// Table, column, x, and the value that HOPPET gives in place of the printed one.
const MISPRINTS: [(&str, &str, f64, f64); 5] = [
    ("nnlo-vfns-mur2-double", "g", 1e-4, 87.750),
    ("nlo-ffns", "L_m", 0.9, 8.9228e-9),
    ("nlo-vfns", "u_v", 0.7, 2.0102e-2),
    ("polarised/lo-ffns", "L_m", 1e-2, -2.4502e-3),
    ("polarised/nlo-vfns-mur2-double", "L_p", 0.7, -9.8928e-7),
];

fn column(name: &str, f: &Partons) -> f64 {
    use Flavour::*;
    match name {
        "u_v" => f[Up] - f[AntiUp],
        "d_v" => f[Down] - f[AntiDown],
        "L_m" => f[AntiDown] - f[AntiUp],
        "L_p" => 2.0 * (f[AntiUp] + f[AntiDown]),
        "s_v" => f[Strange] - f[AntiStrange],
        "s_p" => f[Strange] + f[AntiStrange],
        "c_p" => f[Charm] + f[AntiCharm],
        "b_p" => f[Bottom] + f[AntiBottom],
        "g" => f[Gluon],
        _ => panic!("unknown column {name}"),
    }
}

/// Entries have five digits, but most below 1e-7 have four.
fn last_digit(printed: f64) -> f64 {
    let unit = 10f64.powi(printed.abs().log10().floor() as i32 - 4);
    let has_four = printed.abs() < 1e-7 && (printed / unit).round() % 10.0 == 0.0;
    if has_four { 10.0 * unit } else { unit }
}

/// The NNLO tables match with a fit to the heavy quark's two-loop A_Hg, `ekore` with its exact
/// form. HOPPET shows the same difference between its two options.
fn is_matching_difference(table: &str, column: &str, ratio: f64) -> bool {
    table.starts_with("nnlo-vfns")
        && ["c_p", "b_p"].contains(&column)
        && (ratio - 1.0).abs() < 4.5e-4
}

/// The polarised tables have the theories of the others, and one input.
fn config(table: &str) -> Config {
    let Some(table) = table.strip_prefix("polarised/") else {
        return Config::load(config_path(table)).unwrap();
    };
    let [theory, input] = [config_path(table), project("configs/polarised.yaml")]
        .map(|path| fs::read_to_string(path).unwrap());
    let theory =
        with(theory.split("\ninput:").next().unwrap(), "theory:", "theory:\n  kind: polarised");
    let input = input.split("\ninput:").nth(1).unwrap();
    Config::from_yaml(&format!("{theory}\ninput:{input}"), "polarised.yaml").unwrap()
}

fn config_path(table: &str) -> PathBuf {
    let config = match table.strip_suffix("-vfns") {
        Some(order) => format!("configs/les-houches-{order}.yaml"),
        None if table == "input" => "configs/les-houches-lo.yaml".into(),
        None => format!("configs/les-houches/{table}.yaml"),
    };
    project(&config)
}

fn misses(directory: &Path, table: &str) -> Vec<String> {
    let evolution = config(table).evolution(0).unwrap();
    let folder =
        if table.contains("mur2") && !table.contains('/') { "scale-variation" } else { "." };
    let text = fs::read_to_string(directory.join(folder).join(format!("{table}.csv"))).unwrap();
    let (header, rows) = csv(&text);
    assert_eq!(rows.len(), 11);

    let mut misses = Vec::new();
    for row in rows {
        let partons = evolution
            .at(row[0], if table.ends_with("input") { 2f64.sqrt() } else { 100.0 })
            .unwrap();
        for (&name, &printed) in header.iter().zip(&row).skip(1) {
            let misprint =
                MISPRINTS.iter().find(|known| (known.0, known.1, known.2) == (table, name, row[0]));
            let (found, expected) =
                (column(name, &partons), misprint.map_or(printed, |known| known.3));
            let units = if found == expected {
                0.0
            } else {
                (found - expected).abs() / last_digit(expected)
            };
            if units > 1.0 && !is_matching_difference(table, name, found / expected) {
                misses.push(format!(
                    "{table} {name} x = {}: {found:.6e} for {expected:e}, {units:.1} units",
                    row[0]
                ));
            }
        }
    }
    misses
}

/// The input, LO, and `higher` with their scale variations.
fn check_tables(folder: &str, higher: &[&str]) {
    let directory = std::env::var("PARTONGRID_LES_HOUCHES").unwrap();
    let mut tables = ["input", "lo-ffns", "lo-vfns"].map(String::from).to_vec();
    for table in higher {
        tables.extend(
            ["", "-mur2-double", "-mur2-half"].map(|variation| format!("{table}{variation}")),
        );
    }
    let of_table = |table: &String| misses(Path::new(&directory), &format!("{folder}{table}"));
    let misses: Vec<_> = tables.iter().flat_map(of_table).collect();
    assert!(misses.is_empty(), "{}", misses.join("\n"));
}

#[test]
#[ignore = "needs the tables; scripts/test runs it when PARTONGRID_LES_HOUCHES is set"]
fn every_unpolarised_table() {
    check_tables("", &["nlo-ffns", "nlo-vfns", "nnlo-ffns", "nnlo-vfns"]);
}

#[test]
#[ignore = "needs the tables; scripts/test runs it when PARTONGRID_LES_HOUCHES is set"]
fn every_polarised_table() {
    check_tables("polarised/", &["nlo-ffns", "nlo-vfns"]);
}
