//! Named formulas that may use each other and named parameters.

use std::iter::repeat_n;
use std::sync::Arc;

use super::expression::{Expression, Scope, is_name};
use super::templates;
use crate::base::error::{Error, Result, refuse_if};
use crate::base::text::did_you_mean;
use crate::evolution::Input;
use crate::qcd::{Flavour, Partons};

const MAX_DEFINITIONS: usize = 1_000;

/// Variables are x, then the parameters, then the flavours of a set or table, then the formulas.
#[derive(Clone, Debug)]
pub(crate) struct Formulas {
    /// Each variable with its formula, after all those that it uses.
    steps: Vec<(usize, Expression)>,
    flavours: Vec<(Flavour, usize)>,
    /// The flavour behind each variable that comes from a set or table.
    borrowed: Vec<Flavour>,
    variables: usize,
    with_photon: bool,
    /// What is allowed but may not be meant.
    pub warnings: Vec<String>,
}

impl Formulas {
    /// `photon` is a flavour only `with_photon`; else it is a name like any other. `source` is
    /// what the formulas call the set or table that they edit.
    pub fn new(
        formulas: &[(String, String)],
        parameters: &[String],
        source: Option<&str>,
        with_photon: bool,
    ) -> Result<Self> {
        let problem = format!("the limit is {MAX_DEFINITIONS} formulas and parameters");
        refuse_if(formulas.len() + parameters.len() > MAX_DEFINITIONS, "input.formulas", &problem)?;
        let (functions, formulas): (Vec<_>, Vec<_>) =
            formulas.iter().partition(|(key, _)| key.contains('('));
        let photon = Flavour::Photon;
        let flavour_named = |name: &str| {
            Flavour::from_name(name).or((with_photon && name == photon.name()).then_some(photon))
        };
        let is_defined = |name: &str| formulas.iter().any(|(defined, _)| defined == name);
        let left_out: Vec<_> = (Flavour::ALL.map(Flavour::name).into_iter())
            .filter(|name| !is_defined(name))
            .filter_map(flavour_named)
            .collect();
        // A flavour that is left out keeps the source's values, so its plain name stands for those.
        let borrowed = source.into_iter().flat_map(|source| {
            let dotted = Flavour::ALL.map(|flavour| (format!("{source}.{flavour}"), flavour));
            dotted.into_iter().chain(left_out.iter().map(|&flavour| (flavour.to_string(), flavour)))
        });
        let (borrowed_names, borrowed): (Vec<_>, Vec<_>) = borrowed.unzip();
        let first_formula = 1 + parameters.len() + borrowed.len();
        let mut names = vec!["x"];
        names.extend(parameters.iter().chain(&borrowed_names).map(String::as_str));
        names.extend(formulas.iter().map(|(name, _)| name.as_str()));
        let fault = |variable: usize, problem: String| {
            let section = if variable < first_formula { "parameters" } else { "formulas" };
            Error::setting(format!("input.{section}.{}", names[variable]), problem)
        };

        let given = || (1..=parameters.len()).chain(first_formula..names.len());
        for (variable, name) in given().map(|variable| (variable, &names[variable])) {
            if !is_name(name) {
                let rule = "a name has letters, digits and `_`, and does not start with a digit";
                return Err(fault(variable, rule.into()));
            }
            if names[1..variable].contains(name) {
                return Err(fault(variable, format!("`{name}` is defined twice; keep one")));
            }
            let taken =
                |owner| fault(variable, format!("`{name}` is {owner}; choose another name"));
            if *name == names[0] {
                return Err(taken("the momentum fraction"));
            }
            if variable < first_formula && flavour_named(name).is_some() {
                return Err(taken("a flavour"));
            }
        }
        let templates = templates::define(&functions, &names)?;
        let scope = Scope { names: &names, templates: &templates };
        let (mut pending, mut warnings) = (Vec::new(), Vec::new());
        for (variable, (_, text)) in (first_formula..).zip(formulas) {
            let expression = scope.parse(text).map_err(|why| fault(variable, why))?;
            warnings.extend(expression.ambiguous_name.map(|other| {
                format!(
                    "input.formulas.{}: `{1}(...)` is taken for the function; for a product with \
                     your `{1}` write `{1} * (...)`, or confirm the function by spelling it in \
                     another letter case",
                    names[variable], names[other]
                )
            }));
            pending.push((variable, expression));
        }

        templates::check_used(&templates)?;

        let flavour_of = |variable: usize| Some((flavour_named(names[variable])?, variable));
        let flavours: Vec<_> = (first_formula..names.len()).filter_map(flavour_of).collect();
        let mut used = vec![false; names.len()];
        let mentioned = pending.iter().flat_map(|(_, expression)| expression.variables());
        mentioned.chain(flavours.iter().map(|f| f.1)).for_each(|variable| used[variable] = true);
        if let Some(unused) = given().find(|&variable| !used[variable]) {
            let missing = left_out.iter().map(|flavour| flavour.name());
            let hint = if names[unused] == photon.name() {
                "to evolve it, add `theory.qed: true`".into()
            } else {
                let usual =
                    "use it or remove it (flavours are g, d, dbar, u, ubar, s, sbar, c, ...)";
                did_you_mean(names[unused], missing).unwrap_or(usual.into())
            };
            let problem = format!("this is not a flavour and no formula uses it; {hint}");
            return Err(fault(unused, problem));
        }
        refuse_if(pending.is_empty(), "input.formulas", "give at least one flavour, such as g")?;

        let steps = sort(pending, first_formula).map_err(|cycle| {
            let path: Vec<_> = cycle.iter().map(|&variable| names[variable]).collect();
            let problem =
                format!("the definition is circular ({}); break the loop", path.join(" -> "));
            fault(cycle[0], problem)
        })?;
        Ok(Self { steps, flavours, borrowed, variables: names.len(), with_photon, warnings })
    }

    /// What the formulas make of `source`.
    pub fn input(self: &Arc<Self>, parameters: &[f64], source: &Input) -> Input {
        let (formulas, parameters) = (Arc::clone(self), parameters.to_vec());
        let mut input = source.edit(move |xs, partons| formulas.evaluate(xs, &parameters, partons));
        input.key = "input.formulas";
        input
    }

    /// `partons` are the source's at each of `xs`, or zero.
    fn evaluate(&self, xs: &[f64], parameters: &[f64], partons: &mut [Partons]) {
        let points = xs.len();
        let mut variables = Vec::with_capacity(self.variables * points);
        variables.extend(xs);
        parameters.iter().for_each(|&value| variables.extend(repeat_n(value, points)));
        for &flavour in &self.borrowed {
            variables.extend(partons.iter().map(|at_x| at_x[flavour]));
        }
        variables.resize(self.variables * points, 0.0);
        let mut stack = Vec::with_capacity(8 * points);
        for (variable, expression) in &self.steps {
            expression.evaluate(&variables, points, &mut stack);
            variables[variable * points..][..points].copy_from_slice(&stack);
        }
        for (point, partons) in partons.iter_mut().enumerate() {
            if !self.with_photon {
                // It will not be evolved, so the momentum sum must not count it.
                partons[Flavour::Photon] = 0.0;
            }
            for &(flavour, variable) in &self.flavours {
                partons[flavour] = variables[variable * points + point];
            }
        }
    }
}

/// Puts each formula after those it uses, or returns a cycle of variables.
fn sort(
    mut pending: Vec<(usize, Expression)>,
    first_formula: usize,
) -> std::result::Result<Vec<(usize, Expression)>, Vec<usize>> {
    let mut known = vec![true; first_formula];
    known.resize(first_formula + pending.len(), false);
    let mut sorted = Vec::new();
    while !pending.is_empty() {
        // Follow what is still unknown until a formula needs nothing, or one comes up again.
        let mut trail = vec![pending[0].0];
        loop {
            let place = pending.partition_point(|(variable, _)| Some(variable) < trail.last());
            let Some(needed) = pending[place].1.variables().find(|&used| !known[used]) else {
                known[pending[place].0] = true;
                sorted.push(pending.remove(place));
                break;
            };
            let repeated = trail.iter().position(|&variable| variable == needed);
            trail.push(needed);
            if let Some(start) = repeated {
                return Err(trail.split_off(start));
            }
        }
    }
    Ok(sorted)
}
