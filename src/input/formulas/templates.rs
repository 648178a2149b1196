//! The functions that formulas define, with keys such as `shape(a, b)`.

use std::cell::Cell;

use super::expression::{Scope, Template, is_name};
use super::functions::FUNCTIONS;
use crate::base::error::{Error, Result};
use crate::qcd::Flavour;

const MAX_TEMPLATES: usize = 100;

/// From keys and their texts, which may use each other and the variables with these `names`.
pub(super) fn define<'a>(
    functions: &[&'a (String, String)],
    names: &[&str],
) -> Result<Vec<Template<'a>>> {
    if functions.len() > MAX_TEMPLATES {
        return Err(Error::setting(
            "input.formulas",
            format!("the limit is {MAX_TEMPLATES} functions"),
        ));
    }
    let mut templates = Vec::new();
    for (key, text) in functions {
        let (name, arguments) = signature(key).map_err(|problem| fault(key, problem))?;
        if Flavour::from_name(name).is_some() {
            return Err(fault(key, format!("a flavour takes no arguments; write `{name}:` alone")));
        }
        if FUNCTIONS.iter().any(|(known, _)| known.eq_ignore_ascii_case(name)) || name == "pi" {
            return Err(fault(key, format!("`{name}` is built in; choose another name")));
        }
        if names.contains(&name) || templates.iter().any(|own: &Template| own.name == name) {
            return Err(fault(key, format!("`{name}` is defined twice; keep one")));
        }
        templates.push(Template { name, arguments, text, is_used: Cell::new(false) });
    }
    // A fault also shows in each caller, so one that calls no faulty function is blamed.
    let scope = Scope { names, templates: &templates };
    let faults = templates.iter().filter_map(|own| Some((own, scope.check(own).err()?)));
    let faults: Vec<_> = faults.collect();
    let calls_faulty = |own: &Template| {
        let mut words = own.text.split(|c: char| !c.is_alphanumeric() && c != '_');
        words.any(|word| faults.iter().any(|(other, _)| other.name == word))
    };
    if let Some((template, problem)) = faults.iter().min_by_key(|(own, _)| calls_faulty(own)) {
        return Err(fault(template.name, problem));
    }
    templates.iter().for_each(|own| own.is_used.set(false));
    Ok(templates)
}

/// Refuses a function that no formula has called.
pub(super) fn check_used(templates: &[Template]) -> Result<()> {
    let unused = templates.iter().find(|own| !own.is_used.get());
    unused.map_or(Ok(()), |own| {
        Err(fault(own.name, "no formula calls this function; use it or remove it"))
    })
}

fn signature(key: &str) -> std::result::Result<(&str, Vec<&str>), String> {
    let parts = key.trim_end().strip_suffix(')').and_then(|rest| rest.split_once('('));
    let parts =
        parts.map(|(name, list)| (name.trim(), Vec::from_iter(list.split(',').map(str::trim))));
    let (name, arguments) = parts
        .filter(|(name, arguments)| is_name(name) && arguments.iter().all(|own| is_name(own)))
        .ok_or("write a function as `shape(a, b)`, in quotes if it stands within braces")?;
    match (1..arguments.len()).find(|&place| arguments[..place].contains(&arguments[place])) {
        Some(place) => Err(format!("two arguments are called `{}`", arguments[place])),
        None => Ok((name, arguments)),
    }
}

fn fault(key: &str, problem: impl Into<String>) -> Error {
    Error::setting(format!("input.formulas.{key}"), problem)
}
