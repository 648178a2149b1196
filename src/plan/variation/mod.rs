//! Members that differ from the central one in parameters or in the theory.

mod changes;
mod error_type;
mod theory;

use std::path::Path;
use std::sync::Arc;

use changes::{Origin, Variation};

use super::formulas::Parametrisation;
use super::members::{Draft, Recipe};
use super::note::Note;
use super::request::{Request, Variations};
use crate::base::error::{Error, Result};
use crate::base::path::resolve;
use crate::base::text::did_you_mean;
use crate::input::{Row, Sheet};
use crate::qcd::HEAVY_QUARKS;
use crate::sets::MAX_MEMBERS;

/// The names of columns that only count the rows, each with the numbers that it may start from
/// besides that of the first row's member.
const COUNTERS: [(&str, &[usize]); 4] =
    [("member", &[]), ("replica", &[1]), ("index", &[0, 1]), ("unnamed: 0", &[0, 1])];

#[derive(PartialEq)]
enum Column {
    Of(String),
    /// The place in `COUNTERS`.
    Counter(usize),
}

impl Draft {
    /// Appends the variations of `central`, a member that `parametrisation` has not yet been applied to.
    pub(super) fn vary(
        &mut self,
        central: &Recipe,
        parametrisation: Option<&Parametrisation>,
        request: &Request,
    ) -> Result<()> {
        let names =
            parametrisation.map_or(&[][..], |parametrisation| &parametrisation.parameters.names);
        let variations = match &request.input.variations {
            None => Vec::new(),
            Some(Variations::Listed(listed)) => {
                let at = |(place, changes)| Variation { changes, origin: Origin::Listed(place) };
                listed.iter().cloned().enumerate().map(at).collect()
            }
            Some(Variations::File(path)) => {
                self.read_rows(&resolve(request.base(), path), names)?
            }
        };
        if variations.is_empty() {
            return Ok(());
        }
        if self.recipes.len() + variations.len() > MAX_MEMBERS {
            let problem = format!("the limit is {MAX_MEMBERS} members in all");
            return Err(Error::setting("input.variations", problem));
        }
        self.label_variations(&variations, &request.labels);

        // The input keeps its flavour number, even if a mass moves past its scale.
        let start = central.input()?;
        let nf = start.nf_in(&central.theory.scheme);
        for variation in &variations {
            let (mut of_formulas, mut of_theory) = (Vec::new(), Vec::new());
            for change @ (name, value) in &variation.changes {
                if names.contains(name) {
                    of_formulas.push(change);
                } else if let Some((_, part)) = theory::parts().find(|(known, _)| known == name) {
                    of_theory.push((name.as_str(), part, *value));
                } else {
                    return Err(variation.fault(name, &unknown(name, names)));
                }
            }
            let (theory, start) = (variation.theory(&of_theory, &central.theory)?, start.clone());
            let mut recipe = Recipe::new(theory, move || Ok(start.clone().with_nf(nf)));
            if let Some(parametrisation) = parametrisation {
                let values = parametrisation.parameters.varied(&of_formulas).map_err(|name| {
                    variation.fault(name, "a sum rule fixes this parameter, so it cannot be varied")
                });
                parametrisation.apply(&mut recipe, values?);
            }
            self.recipes.push(recipe);
        }
        Ok(())
    }

    fn read_rows(&mut self, path: &Path, parameters: &[String]) -> Result<Vec<Variation>> {
        let known = variable_names(parameters);
        // Parameters may differ by their case alone, so another case counts only if it is clear.
        let meaning = |column: &str| {
            let alike: Vec<_> =
                known.iter().filter(|name| name.to_lowercase() == column.to_lowercase()).collect();
            let only = alike.first().filter(|_| alike.len() == 1);
            alike.iter().find(|name| **name == column).or(only).map(|name| (*name).clone())
        };
        let count = |cells: &[String]| cells.iter().filter_map(|cell| meaning(cell)).count();
        let example = parameters.first().map_or("alphas", String::as_str);
        let mut sheet = Sheet::open(path, count, &format!("what is varied, such as `{example}`"))?;

        let counter =
            |name: &str| COUNTERS.iter().position(|(known, _)| *known == name.to_lowercase());
        let columns = sheet.columns(|name| {
            let column = meaning(name).map(Column::Of).or(counter(name).map(Column::Counter));
            column.ok_or_else(|| unknown(name, parameters))
        })?;
        let rows = sheet.rows(MAX_MEMBERS - 1, |_| true)?;
        self.notes.extend(miscount(path, &columns, &rows, self.recipes.len()).map(Note::warning));

        let file: Arc<Path> = path.into();
        let variations = rows.into_iter().map(|row| {
            let change = |(column, value): (&Column, _)| match column {
                Column::Of(name) => Some((name.clone(), value)),
                Column::Counter(_) => None,
            };
            let changes = columns.iter().zip(row.values).filter_map(change).collect();
            Variation { changes, origin: Origin::Row(Arc::clone(&file), row.line) }
        });
        let variations: Vec<_> = variations.collect();
        let (first, last) = (self.recipes.len(), self.recipes.len() + variations.len() - 1);
        let message = format!("the rows of {} are members {first} to {last}", path.display());
        self.notes.push(Note::info(message));
        Ok(variations)
    }
}

/// A warning if a column numbers the `rows` otherwise than as the members from `first` on.
fn miscount(path: &Path, columns: &[Column], rows: &[Row], first: usize) -> Option<String> {
    columns.iter().enumerate().find_map(|(place, column)| {
        let &Column::Counter(counter) = column else { return None };
        let (name, starts) = COUNTERS[counter];
        let start = starts.iter().find(|&&start| start as f64 == rows[0].values[place]);
        let mut counted = rows.iter().zip(*start.unwrap_or(&first)..).zip(first..);
        let ((row, _), member) =
            counted.find(|((row, count), _)| row.values[place] != *count as f64)?;
        Some(format!(
            "{}:{}: column `{name}` says {}, but this row becomes member {member}; rows are taken \
             in their order, after the central member, so sort and renumber them or remove the \
             column",
            path.display(),
            row.line,
            row.values[place]
        ))
    })
}

/// The names of all that a variation may change.
fn variable_names(parameters: &[String]) -> Vec<String> {
    parameters.iter().cloned().chain(theory::parts().map(|(name, _)| name)).collect()
}

fn unknown(name: &str, parameters: &[String]) -> String {
    let known = variable_names(parameters);
    let hint = did_you_mean(name, known.iter().map(String::as_str));
    let hint = hint.filter(|_| !HEAVY_QUARKS.contains(&name)).unwrap_or_else(|| {
        "a variation may change a parameter of the formulas, `alphas`, `lambda`, `mur2_over_muf2`, \
         or `masses`, `thresholds` and `n3lo_variation` by name, as in {masses: {charm: 1.4}} or a \
         column `masses.charm`"
            .into()
    });
    format!("there is no such parameter; {hint}")
}
