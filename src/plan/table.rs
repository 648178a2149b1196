//! The member that a table gives, and the warnings about its columns.

use std::path::Path;

use super::members::{Draft, Recipe};
use super::note::Note;
use super::request::Request;
use super::theory::settle;
use crate::base::error::Result;
use crate::base::path::resolve;
use crate::base::text::short;
use crate::input::{Column, InputTable, Symbol, halved};
use crate::qcd::{Coupling, Flavour, Theory};

/// A table that ends below this leaves the valence quarks' fall to the continuation.
const LEAST_LAST_X: f64 = 0.8;
/// Programs that solve for the same coupling in different ways stay closer than this.
const SAME_ALPHAS: f64 = 1e-2;

pub(super) fn draft(path: &Path, request: &Request) -> Result<Draft> {
    let theory = settle(&request.theory, None)?;
    let path = resolve(request.base(), path);
    let (table, names) = InputTable::read(&path, request.input.q)?;
    let q = table.q.map_or_else(|| request.input.scale("table"), Ok)?;

    let mut warnings = Vec::from_iter(warnings_on_names(&names, &theory, request));
    warnings.extend(table.warnings(&theory, request));
    warnings.extend(table.warnings_on_lone_columns(request));
    warnings.extend(table.warning_on_alphas(&theory, q));
    let in_file = |text| Note::warning(format!("{}: {text}", path.display()));
    let mut notes: Vec<_> = warnings.into_iter().map(in_file).collect();
    if request.input.q.is_none() {
        notes.push(Note::info(format!("the table's lowest scale, {q} GeV, is input.q")));
    }
    let mut input = table.input(q, "input.table");
    notes.extend(Note::dropped_photon(&input.momenta(0.0), &theory));
    input.nf = request.input.nf;
    let input = input.extrapolated(request.input.extrapolation)?.without_noise(&theory.scheme);
    let recipes = vec![Recipe::new(theory, move || Ok(input.clone()))];
    Ok(Draft { recipes, notes, ..Draft::default() })
}

/// Where the `names` of the columns say that they hold something else than the theory needs.
fn warnings_on_names(names: &[String], theory: &Theory, request: &Request) -> Option<String> {
    let symbol = Symbol::of(names).0;
    if theory.kind.is_density() {
        // The sum rules tell f from x f here, whatever the names.
        return symbol.is_of_another_kind().then(|| {
            "the columns are named as polarised distributions or fragmentation functions are, but \
             are evolved as unpolarised distributions; set theory.kind"
                .into()
        });
    }
    let is_edited = |name: &str| match symbol.column(name) {
        Some(Column::Of(flavour)) => request.input.has_formula(flavour),
        Some(Column::Plus(number) | Column::Valence(number)) => {
            request.input.has_formula(Flavour::pair(number).0)
        }
        _ => false,
    };
    let names = names.iter().map(String::as_str);
    let bare: Vec<_> = names.filter(|name| symbol.lacks_x(name) && !is_edited(name)).collect();
    let (first, all) = (bare.first()?, bare.join("`, `"));
    Some(format!(
        "the columns `{all}` are named as f, but are read as x f; if they hold f, add formulas \
         such as {{g: x * table.g}}, and otherwise start their names with x, as in `x{first}`"
    ))
}

impl InputTable {
    fn warnings(&self, theory: &Theory, request: &Request) -> Vec<String> {
        let mut warnings = Vec::new();
        let has = |flavour: Flavour| self.columns.iter().any(|(column, _)| *column == flavour);
        let is_edited = |flavour| request.input.has_formula(flavour);

        let is_expected = |flavour: Flavour| match flavour {
            Flavour::Gluon => theory.kind.properties().has_gluon,
            Flavour::Photon => theory.qed.is_some(),
            _ => {
                flavour.heavy_name().is_none() || Flavour::from_pdg(-flavour.pdg()).is_some_and(has)
            }
        };
        let missing =
            Flavour::ALL.into_iter().filter(|&f| is_expected(f) && !has(f) && !is_edited(f));
        let missing: Vec<_> = missing.map(Flavour::name).collect();
        if !missing.is_empty() {
            warnings.push(format!(
                "flavours without a column are zero: {}; input.formulas can supply them, as in \
                 {{sbar: table.s}}",
                missing.join(", ")
            ));
        }
        let last = self.xs[self.xs.len() - 1];
        if last < LEAST_LAST_X {
            warnings.push(format!(
                "the table ends at x = {}; above, each column is continued to zero at x = 1",
                short(last)
            ));
        }
        warnings
    }

    fn warnings_on_lone_columns(&self, request: &Request) -> Vec<String> {
        let is_edited = |flavour| request.input.has_formula(flavour);
        let warning = |&column: &Column| {
            if let Column::Valence(number) = column {
                let (quark, antiquark) = Flavour::pair(number);
                let formula = format!("{{{quark}: table.{quark} + {antiquark}}}");
                return (is_edited(antiquark) && !is_edited(quark)).then(|| {
                    format!("{quark} holds its valence alone; add the formula {formula}")
                });
            }
            let quark = halved(column).filter(|&quark| !is_edited(quark))?;
            Some(format!(
                "{quark} and {quark}bar each get half of their sum; a column {quark}v would tell \
                 them apart"
            ))
        };
        self.lone.iter().filter_map(warning).collect()
    }

    fn warning_on_alphas(&self, theory: &Theory, q: f64) -> Option<String> {
        let (stated, solved) = (self.alphas?, Coupling::new(theory).ok()?.alphas(q).ok()?);
        ((stated / solved - 1.0).abs() > SAME_ALPHAS).then(|| {
            let [stated, q, solved] = [stated, q, solved].map(short);
            format!(
                "the table has alpha_s = {stated} at {q} GeV, but theory.alphas gives {solved}, \
                 which is used"
            )
        })
    }
}
