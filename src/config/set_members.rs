//! Members from `input.set`.

use std::collections::HashSet;
use std::sync::Arc;

use super::theory::Given;
use super::{Labels, Members, Note, Plan, raw, split_error_type};
use crate::base::error::{Error, Result};
use crate::base::text::short;
use crate::base::yaml::Value;
use crate::evolution::Input;
use crate::plan::{Extrapolation, Slice};
use crate::qcd::{Coupling, HEAVY_QUARKS, Theory};
use crate::sets::{Member, PdfSet};

/// A heavy quark with less momentum than this is the numerical noise that real sets have below
/// their thresholds.
const NOISE: f64 = 1e-6;

pub(super) fn resolve(
    raw: raw::Input,
    set: PdfSet,
    given: &Given,
    error_type: Option<&str>,
    notes: &mut Vec<Note>,
) -> Result<Members> {
    let chosen = choose(raw.members.as_ref(), &set)?;
    let headers = chosen.iter().map(|&index| {
        let metadata = set.member_metadata(index)?;
        Ok((
            given.complete(Some(&metadata))?,
            metadata.own("PdfType").map(Value::to_string),
            metadata.alphas().ok().flatten(),
        ))
    });
    let headers = headers.collect::<Result<Vec<_>>>()?;
    let theories: Vec<_> = headers.iter().map(|(theory, ..)| theory.clone()).collect();
    report_taken(&set, given, &chosen, &theories, notes);

    notes.extend(quark_left_out(&set, &theories[0]));

    let overrides_variation =
        given.alphas.is_some() && headers.iter().any(|header| header.2 != headers[0].2);
    let mut labels = inherited_labels(&set)?;
    if error_type.is_none() {
        labels.error_type = labels
            .error_type
            .and_then(|old| remaining_error_type(&old, &set, &chosen, overrides_variation, notes));
    }
    if labels.error_type.is_none()
        || error_type.is_some_and(|new| Some(new) != labels.error_type.as_deref())
    {
        labels.error_conf_level = None;
    }
    let error_type = error_type.or(labels.error_type.as_deref());
    let plans = headers.into_iter().enumerate().map(|(index, (theory, kind, _))| {
        Plan::new((index, chosen.len()), theory, error_type, kind.as_deref())
    });
    let plans: Vec<_> = plans.collect();

    let first = set.member(chosen[0])?;
    let cut = Cut {
        q: raw.q.map_or(first.grid.q.min(), |q| q.0),
        nf: raw.nf.map(raw::Whole::nf),
        extrapolation: raw.extrapolation.map(|word| word.0),
    };
    if raw.q.is_none() {
        notes.push(Note::info(format!("taken from {}: input.q: {}", set.name(), cut.q)));
    }
    let first_input = cut.input(&first, &theories[0], notes)?;
    if given.alphas.is_none() {
        notes.extend(coupling_mismatch(&first, &theories[0], cut.q));
    }

    let input = move |member: usize| match member {
        0 => Ok(first_input.clone()),
        _ => cut.input(&set.member(chosen[member])?, &theories[member], &mut Vec::new()),
    };
    Ok(Members { plans, input: Arc::new(input), labels })
}

/// Where and how the input is cut out of each member.
struct Cut {
    q: f64,
    nf: Option<u8>,
    extrapolation: Option<Extrapolation>,
}

impl Cut {
    fn input(&self, member: &Member, theory: &Theory, notes: &mut Vec<Note>) -> Result<Input> {
        let mut slice = Slice::new(member, self.q)?;
        let is_present = |slice: &Slice, quark: u8| {
            slice.momentum(quark.into()) + slice.momentum(-i32::from(quark)) > NOISE
        };

        // On a threshold LHAPDF returns the values above it, which at NNLO are already matched.
        let above = theory.scheme.above(self.q).nf;
        let nf = self.nf.or(is_present(&slice, above).then_some(above));
        let start = theory.scheme.boundary("input", self.q, nf)?;

        let mut warn = |message: String| notes.push(Note::warning(message));
        for (quark, name) in (4..).zip(HEAVY_QUARKS) {
            match (is_present(&slice, quark), quark <= start.nf) {
                (false, false) => slice.clear(quark),
                (false, true) => warn(format!(
                    "{name} is active at input.q but the set has none there, so it starts from zero"
                )),
                // The evolution refuses a quark that is present but not active.
                (true, _) => {}
            }
        }
        for (_, code) in member.other_columns() {
            let name = if code == 22 {
                "the photon".into()
            } else {
                format!("the column with PDG code {code}")
            };
            warn(format!(
                "{name} is dropped; its momentum fraction at input.q is {}",
                short(slice.momentum(code))
            ));
        }
        if member.grid.x.max() < 1.0 {
            warn(format!(
                "the set ends at x = {}, and is taken to be zero above",
                member.grid.x.max()
            ));
        }
        Ok(slice.into_input(self.extrapolation).with_nf(start.nf))
    }
}

/// `all`, or a list of numbers and ranges such as `1-10`.
fn choose(members: Option<&Value>, set: &PdfSet) -> Result<Vec<usize>> {
    let fault = |problem: String| Error::setting("input.members", problem);
    let text = members.map_or("all".into(), Value::to_string);
    if text.eq_ignore_ascii_case("all") {
        return Ok((0..set.members()).collect());
    }
    let (mut chosen, mut seen) = (Vec::new(), HashSet::new());
    for item in text.split(',').map(str::trim) {
        let (first, last) = item.split_once('-').unwrap_or((item, item));
        let range = first
            .trim()
            .parse()
            .ok()
            .zip(last.trim().parse::<usize>().ok())
            .filter(|(first, last)| first <= last);
        let (first, last) = range.ok_or_else(|| {
            fault(format!("found `{item}`, expected `all` or a list such as [0, 3, 5-10]"))
        })?;
        if last >= set.members() {
            return Err(fault(format!(
                "{} has members 0 to {}, so there is no {last}",
                set.name(),
                set.members() - 1
            )));
        }
        if let Some(index) = (first..=last).find(|&index| !seen.insert(index)) {
            return Err(fault(format!("member {index} is listed twice; keep one")));
        }
        chosen.extend(first..=last);
    }
    Ok(chosen)
}

fn report_taken(
    set: &PdfSet,
    given: &Given,
    chosen: &[usize],
    theories: &[Theory],
    notes: &mut Vec<Note>,
) {
    let usual = given.taken(&theories[0]);
    if !usual.is_empty() {
        notes.push(Note::info(format!("taken from {}: {}", set.name(), usual.join(", "))));
    }
    for (index, theory) in chosen.iter().zip(theories).filter(|(_, theory)| **theory != theories[0])
    {
        let own: Vec<_> =
            given.taken(theory).into_iter().filter(|part| !usual.contains(part)).collect();
        notes.push(Note::info(format!(
            "taken from member {index} of {}: {}",
            set.name(),
            own.join(", ")
        )));
    }
}

/// Warns that `theory.masses` replaces all of a set's masses, where it seems to change just one.
fn quark_left_out(set: &PdfSet, theory: &Theory) -> Option<Note> {
    let (own, given) = (set.info().scheme().ok()??.masses().len(), theory.scheme.masses().len());
    (1..own).contains(&given).then(|| {
        Note::warning(format!(
            "{} has a {} quark, but theory.masses leaves it out, so it never becomes active",
            set.name(),
            HEAVY_QUARKS[given]
        ))
    })
}

fn inherited_labels(set: &PdfSet) -> Result<Labels> {
    let info = set.info();
    Ok(Labels {
        description: Some(format!("{}, evolved anew by partongrid", set.name())),
        particle: info.integer("Particle")?.and_then(|code| code.try_into().ok()),
        // A lone member has its set's keys, but not the members that they describe.
        error_type: set.directory().and(info.text("ErrorType")),
        error_conf_level: info.number("ErrorConfLevel")?,
        ..Labels::default()
    })
}

/// What is still true of the set's `ErrorType` for the chosen members.
fn remaining_error_type(
    old: &str,
    set: &PdfSet,
    chosen: &[usize],
    overrides_variation: bool,
    notes: &mut Vec<Note>,
) -> Option<String> {
    let (core, trailing) = split_error_type(old);
    let core_end = set.members().saturating_sub(trailing);
    let (from_core, from_end) =
        chosen.split_at(chosen.iter().take_while(|&&index| index < core_end).count());

    // Any replicas make a sample, but eigenvectors count only all together.
    let is_sample = core.eq_ignore_ascii_case("replicas")
        && from_core.first() == Some(&0)
        && from_core.len() > 1;
    let core_holds = is_sample || from_core.iter().copied().eq(0..core_end);
    let end_holds = from_end.iter().copied().eq(core_end..set.members()) && !overrides_variation;
    let new = match (core_holds, end_holds, from_end.is_empty()) {
        (true, true, _) => Some(old),
        (true, _, true) => Some(core),
        _ => None,
    };
    if new.is_none() && chosen.len() > 1 && !old.eq_ignore_ascii_case("unknown") {
        let why = if overrides_variation {
            "now that theory.alphas gives them all one coupling"
        } else {
            "as chosen"
        };
        notes.push(Note::warning(format!(
            "ErrorType `{old}` does not describe the members {why}, so it is written as `unknown`; set error_type to say otherwise"
        )));
    }
    new.map(Into::into)
}

/// Warns if the coupling as solved here is not the one in the set's own table.
fn coupling_mismatch(member: &Member, theory: &Theory, q: f64) -> Option<Note> {
    let (table, coupling) = (member.alphas.as_ref()?, Coupling::new(theory).ok()?);
    let mz = member.metadata.number("MZ").ok()?.unwrap_or(crate::qcd::MZ);
    let stated = member.metadata.own("AlphaS_MZ").and_then(Value::number).map(|value| (mz, value));
    let tabulated =
        [q, mz].into_iter().filter(|&q| table.axis().contains(q)).map(|q| (q, table.at(q)));
    stated.into_iter().chain(tabulated).find_map(|(q, theirs)| {
        let ours = coupling.alphas(q).ok()?;
        ((ours / theirs - 1.0).abs() > 1e-3).then(|| {
            Note::warning(format!(
                "alpha_s({q} GeV) is {ours:.5} in this evolution but {theirs:.5} in the set; give theory.alphas to choose the value"
            ))
        })
    })
}
