//! The functions that formulas define, with keys such as `shape(a, b)`.

use std::cell::Cell;

use super::expression::{Scope, Template, is_name};
use super::functions::FUNCTIONS;
use crate::base::error::{Error, Result, refuse_if};
use crate::qcd::Flavour;

const MAX_TEMPLATES: usize = 100;

/// From keys and their texts, which may use each other and the variables with these `names`.
pub(super) fn define<'a>(
    functions: &[&'a (String, String)],
    names: &[&str],
) -> Result<Vec<Template<'a>>> {
    let problem = format!("the limit is {MAX_TEMPLATES} functions");
    refuse_if(functions.len() > MAX_TEMPLATES, "input.formulas", &problem)?;
    let mut templates = Vec::<Template>::new();
    for (key, text) in functions {
        let (name, arguments) = signature(key).map_err(|problem| fault(key, problem))?;
        if Flavour::from_name(name).is_some() {
            return Err(fault(key, format!("a flavour takes no arguments; write `{name}:` alone")));
        }
        if FUNCTIONS.iter().any(|(known, _)| known.eq_ignore_ascii_case(name)) || name == "pi" {
            return Err(fault(key, format!("`{name}` is built in; choose another name")));
        }
        if names.contains(&name) || templates.iter().any(|other| other.name == name) {
            return Err(fault(key, format!("`{name}` is defined twice; keep one")));
        }
        templates.push(Template { name, arguments, text, is_used: Cell::new(false) });
    }
    // A fault also shows in each caller, so one that calls no faulty function is blamed.
    let scope = Scope { names, templates: &templates };
    let faults =
        templates.iter().filter_map(|template| Some((template, scope.check(template).err()?)));
    let faults: Vec<_> = faults.collect();
    let calls_faulty = |template: &Template| {
        let mut words = template.text.split(|c: char| !c.is_alphanumeric() && c != '_');
        words.any(|word| faults.iter().any(|(other, _)| other.name == word))
    };
    if let Some((template, problem)) = faults.iter().min_by_key(|found| calls_faulty(found.0)) {
        return Err(fault(template.name, problem));
    }
    templates.iter().for_each(|template| template.is_used.set(false));
    Ok(templates)
}

/// Refuses a function that no formula has called.
pub(super) fn check_used(templates: &[Template]) -> Result<()> {
    let unused = templates.iter().find(|template| !template.is_used.get());
    unused.map_or(Ok(()), |template| {
        Err(fault(template.name, "no formula calls this function; use it or remove it"))
    })
}

fn signature(key: &str) -> std::result::Result<(&str, Vec<&str>), String> {
    let usage = "write a function as `shape(a, b)`, in quotes if it stands within braces";
    let parts = key.trim_end().strip_suffix(')').and_then(|rest| rest.split_once('('));
    let (name, list) = parts.ok_or(usage)?;
    let (name, arguments) = (name.trim(), Vec::from_iter(list.split(',').map(str::trim)));
    if !is_name(name) || !arguments.iter().all(|argument| is_name(argument)) {
        return Err(usage.into());
    }
    match (1..arguments.len()).find(|&place| arguments[..place].contains(&arguments[place])) {
        Some(place) => Err(format!("two arguments are called `{}`", arguments[place])),
        None => Ok((name, arguments)),
    }
}

fn fault(key: &str, problem: impl Into<String>) -> Error {
    Error::setting(format!("input.formulas.{key}"), problem)
}
