//! Polarised and time-like evolution at NNLO, and transversity, against tables from APFEL++.
//!
//! The tables are not part of the project. `PARTONGRID_APFELXX` names a directory with them.

use std::path::Path;
use std::{env, fs};

use partongrid::{Flavour, Partons};

use crate::support::{assert_keeps, csv, error, evolution};

const FIXED: &str = "fixed_flavours: 4";
const VARIABLE: &str = "masses: {charm: 1.5, bottom: 4.9}";
const LIMIT: f64 = 2e-5;

/// Ours and theirs at each point of a table, whose header gives the input and whose name the order.
fn values(table: &str, theory: &str) -> Vec<[Partons; 2]> {
    let directory = env::var_os("PARTONGRID_APFELXX").expect("PARTONGRID_APFELXX names the tables");
    let text = fs::read_to_string(Path::new(&directory).join(format!("{table}.csv"))).unwrap();
    let formulas: Vec<_> = text.lines().filter_map(|line| line.strip_prefix("#   ")).collect();
    let order = table.split('_').nth(1).unwrap();
    let ours = evolution(&format!(
        "name: X\ntheory: {{order: {order}, alphas: {{value: 0.35, q: 1.3}}, {theory}}}\n\
         input:\n  q: 1.3\n  formulas:\n    {}\n",
        formulas.join("\n    ")
    ));
    let (header, rows) = csv(&text);
    let qs: Vec<_> = rows.iter().take_while(|row| row[0] == rows[0][0]).map(|row| row[1]).collect();
    let xs: Vec<_> = rows.iter().step_by(qs.len()).map(|row| row[0]).collect();
    assert!(xs.len() > 5 && qs.len() > 2);
    let found = ours.table(&xs, &qs).unwrap();
    let pair = |(index, row): (usize, &Vec<f64>)| {
        let column = |own: Flavour| header.iter().position(|name| name.parse() == Ok(own.pdg()));
        let theirs = Partons::from_fn(|own| column(own).map_or(0.0, |column| row[column]));
        [found[(index / qs.len(), index % qs.len())], theirs]
    };
    rows.iter().enumerate().map(pair).collect()
}

fn worst(values: &[[Partons; 2]]) -> f64 {
    values.iter().map(|[ours, theirs]| error(ours, theirs)).max_by(f64::total_cmp).unwrap()
}

#[test]
#[ignore = "needs the tables; scripts/test runs it when PARTONGRID_APFELXX is set"]
fn fragmentation_agrees_with_each_kernel_and_not_with_the_other() {
    for (table, scheme) in [("timelike_nnlo_ffn4", FIXED), ("timelike_nnlo_vfn", VARIABLE)] {
        let [default, old] = ["", ", timelike_kernel: 2011"]
            .map(|key| format!("kind: fragmentation, {scheme}{key}"));
        let errors = [(table, &default), (&format!("{table}_2011"), &old), (table, &old)]
            .map(|(table, theory)| worst(&values(table, theory)));
        println!("{table}: {:.1e}, 2011 {:.1e}, crossed {:.1e}", errors[0], errors[1], errors[2]);
        assert!(errors[0] < LIMIT && errors[1] < LIMIT && errors[2] > 0.05);
    }
}

#[test]
#[ignore = "needs the tables; scripts/test runs it when PARTONGRID_APFELXX is set"]
fn transversity_agrees() {
    for order in ["lo", "nlo"] {
        for (name, scheme) in [("ffn4", FIXED), ("vfn", VARIABLE)] {
            let table = format!("transversity_{order}_{name}");
            let found = worst(&values(&table, &format!("kind: transversity, {scheme}")));
            assert_keeps(1e-6, [found], table);
        }
    }
}

/// APFEL++ parametrises one kernel of q - qbar, and its tables claim 2e-4 for that.
#[test]
#[ignore = "needs the tables; scripts/test runs it when PARTONGRID_APFELXX is set"]
fn polarised_distributions_agree() {
    let even = |partons: Partons| {
        let conjugate = |own: Flavour| Flavour::from_pdg(-own.pdg()).unwrap_or(own);
        Partons::from_fn(|own| 0.5 * (partons[own] + partons[conjugate(own)]))
    };
    for (table, scheme) in [("polarised_nnlo_ffn4", FIXED), ("polarised_nnlo_vfn", VARIABLE)] {
        let apart = values(table, &format!("kind: polarised, {scheme}"));
        let together: Vec<_> = apart.iter().map(|pair| pair.map(even)).collect();
        let (apart, together) = (worst(&apart), worst(&together));
        println!("{table}: {together:.1e} for g and q + qbar, {apart:.1e} for each flavour");
        assert!(together < LIMIT && apart < 2e-4);
    }
}
