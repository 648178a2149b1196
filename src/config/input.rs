//! The `input` section.

use std::ops::RangeInclusive;

use super::raw;
use crate::base::error::{Error, Result, refuse_if};
use crate::base::yaml::{Entries, Value};
use crate::evolution::Input;
use crate::input::{Nucleus, SumRule};
use crate::plan::{Changes, FormulaRequest, InputRequest, InputSource, RuleRequest, Variations};
use crate::qcd::HEAVY_QUARKS;

/// In a variation, this name changes `theory.alphas.value`.
const ALPHAS: &str = "alphas";
/// More than any name in a variation has within it. Each takes a copy of the outer name.
const MAX_PARTS: usize = 20;

/// `given` are inputs from a program, which replace the formulas.
pub(super) fn parse(mut raw: raw::Input, given: Option<Vec<Input>>) -> Result<InputRequest> {
    if given.is_some() && raw.formulas.is_some() {
        (raw.formulas, raw.parameters, raw.sum_rules) = (None, None, None);
    }
    check_keys(&raw, given.is_some())?;
    let members = raw.members.as_ref().map_or(Ok(None), listed_members)?;
    let source = match (raw.set, raw.table) {
        (Some(set), _) => InputSource::Set(set.into(), members),
        (_, Some(path)) => InputSource::Table(path.into()),
        _ => given.map_or(InputSource::Blank, InputSource::Inputs),
    };
    let variations = raw.variations.map(variations).transpose()?;
    let formulas = raw.formulas.map(|texts| formulas(texts.0, raw.parameters, raw.sum_rules));
    let drop = raw.drop.map(|names| heavy_quarks("input.drop", &names));
    Ok(InputRequest {
        source,
        extrapolation: raw.extrapolation.map(|word| word.0),
        formulas: formulas.transpose()?,
        variations,
        q: raw.q.map(|q| q.0),
        nf: raw.nf.map(raw::Whole::nf),
        drop: drop.transpose()?.unwrap_or_default(),
        nucleus: raw.nucleus.map(|raw| Nucleus::new(raw.z.0, raw.a.0)).transpose()?,
    })
}

/// What a program's functions get: nothing if the parameters belong to formulas.
pub(super) fn parameters_of_functions(raw: raw::Input) -> Result<FormulaRequest> {
    let raw = if raw.formulas.is_some() { raw::Input::default() } else { raw };
    formulas(Vec::new(), raw.parameters, raw.sum_rules)
}

/// Refuses keys that would contradict an input from the program, which may come `with_members`.
pub(super) fn check_is_open(raw: &raw::Input, with_members: bool) -> Result<()> {
    let problem = "the input is given by the program too; remove one of them";
    refuse_if(raw.set.is_some(), "input.set", problem)?;
    refuse_if(raw.table.is_some(), "input.table", problem)?;
    refuse_if(raw.members.is_some() && with_members, "input.members", problem)
}

/// The numbers of the quarks that are named.
pub(super) fn heavy_quarks(key: &str, names: &Value) -> Result<Vec<u8>> {
    let number = |name: &str| {
        let found = (4..).zip(HEAVY_QUARKS).find(|(_, quark)| quark.eq_ignore_ascii_case(name));
        let problem = || format!("found `{name}`, expected charm, bottom or top");
        found.map(|(number, _)| number).ok_or_else(|| Error::setting(key, problem()))
    };
    names
        .to_string()
        .split(',')
        .map(str::trim)
        .filter(|name| !name.is_empty())
        .map(number)
        .collect()
}

/// Refuses keys that would have no effect on this kind of input.
fn check_keys(raw: &raw::Input, is_given: bool) -> Result<()> {
    let (formulas, set, table) = (raw.formulas.is_some(), raw.set.is_some(), raw.table.is_some());
    refuse_if(set && table, "input.table", "give this or set, not both")?;
    if is_given {
        check_is_open(raw, false)?;
    }
    let has_source = set || table || is_given;
    refuse_if(!(formulas || has_source), "input", "give formulas, a table or a set")?;

    let problem = "this goes with input.set; remove it, or add members with input.variations";
    refuse_if(raw.members.is_some() && !set, "input.members", problem)?;
    let problem = "this goes with input.set or input.table; remove it";
    refuse_if(raw.extrapolation.is_some() && !has_source, "input.extrapolation", problem)?;
    let problem = match is_given {
        true => {
            "this goes with input.formulas, or with functions that take its parameters; remove it"
        }
        false => "this goes with input.formulas; remove it",
    };
    refuse_if(raw.parameters.is_some() && !formulas, "input.parameters", problem)?;
    refuse_if(raw.sum_rules.is_some() && !formulas, "input.sum_rules", problem)
}

/// A list of numbers and ranges such as `1-10`; none for `all`.
fn listed_members(members: &Value) -> Result<Option<Vec<RangeInclusive<usize>>>> {
    let text = members.to_string();
    if text.eq_ignore_ascii_case("all") {
        return Ok(None);
    }
    let range = |item: &str| {
        let (first, last) = item.split_once('-').unwrap_or((item, item));
        let [first, last] = [first, last].map(|end| end.trim().parse::<usize>().ok());
        let range = first.zip(last).map(|(first, last)| first..=last);
        range.filter(|range| !range.is_empty()).ok_or_else(|| {
            let problem = format!("found `{item}`, expected `all` or a list such as [0, 3, 5-10]");
            Error::setting("input.members", problem)
        })
    };
    text.split(',').map(str::trim).map(range).collect::<Result<_>>().map(Some)
}

fn formulas(
    formulas: Vec<(String, String)>,
    parameters: Option<Entries<raw::Number>>,
    rules: Option<raw::SumRules>,
) -> Result<FormulaRequest> {
    let Entries(parameters) = parameters.unwrap_or_default();
    let is_taken = parameters.iter().any(|(name, _)| name == ALPHAS);
    let problem = "this name stands for the coupling; choose another";
    refuse_if(is_taken, "input.parameters.alphas", problem)?;
    let parameters = parameters.into_iter().map(|(name, value)| (name, value.0)).collect();
    Ok(FormulaRequest { formulas, parameters, sum_rules: sum_rules(rules.unwrap_or_default())? })
}

fn sum_rules(raw: raw::SumRules) -> Result<Vec<RuleRequest>> {
    let values = raw.values.unwrap_or_default();
    let given = [
        (raw.momentum, values.momentum),
        (raw.u_valence, values.u_valence),
        (raw.d_valence, values.d_valence),
        (raw.s_valence, values.s_valence),
    ];
    let request = |(rule, given): (SumRule, (_, Option<raw::Number>))| match given {
        (Some(parameter), value) => {
            Some(Ok(RuleRequest { rule, parameter, value: value.map(|value| value.0) }))
        }
        (None, Some(_)) => Some(Err(Error::setting(
            format!("input.sum_rules.{}", rule.name()),
            "the rule has a value but fixes nothing; name a parameter here",
        ))),
        (None, None) => None,
    };
    SumRule::ALL.into_iter().zip(given).filter_map(request).collect()
}

fn variations(raw: raw::Variations) -> Result<Variations> {
    match raw {
        raw::Variations::File(path) => Ok(Variations::File(path.into())),
        raw::Variations::Listed(listed) => listed
            .into_iter()
            .enumerate()
            .map(changes)
            .collect::<Result<_>>()
            .map(Variations::Listed),
    }
}

/// Names within a name are joined by a dot, as in `masses.charm`.
fn changes((place, raw): (usize, Entries<raw::Change>)) -> Result<Changes> {
    let mut changes = Changes::new();
    for (name, change) in raw.0 {
        match change {
            raw::Change::Number(value) => changes.push((name, value.0)),
            raw::Change::Named(parts) if parts.0.len() > MAX_PARTS => {
                let problem = format!("a name may have {MAX_PARTS} names within it, at the most");
                return Err(Error::setting(format!("input.variations[{place}]"), problem));
            }
            raw::Change::Named(Entries(parts)) => {
                for (part, value) in parts {
                    changes.extend(value.map(|value| (format!("{name}.{part}"), value.0)));
                }
            }
        }
    }
    let mut seen = std::collections::HashSet::new();
    if let Some((name, _)) = changes.iter().find(|(name, _)| !seen.insert(name)) {
        let key = format!("input.variations[{place}].{name}");
        return Err(Error::setting(key, "this is given twice; keep one"));
    }
    Ok(changes)
}
