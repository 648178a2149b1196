//! What an input set's own values add to a request: its kind and, if asked for, how it was evolved.

use super::coupling::keep_flavours;
use super::equations::check_content;
use crate::analysis::{Conformity, Content, Inference};
use crate::base::error::{Error, Result};
use crate::plan::input_set::Kept;
use crate::plan::note::Note;
use crate::plan::request::Request;
use crate::qcd::{Choices, Theory};
use crate::sets::{Member, Metadata};

pub(super) struct Evidence {
    /// With the kind and, from an inference, the input scale and the quarks to drop.
    pub request: Request,
    pub conformity: Conformity,
    inference: Option<Inference>,
}

impl Evidence {
    /// `first` is the first chosen member of the set named `set`.
    pub fn of(set: &str, first: &Member, request: &Request, notes: &mut Vec<Note>) -> Result<Self> {
        check_content(set, first)?;
        let (given, mut request) = (&request.theory, request.clone());
        let inference = request.infer.then(|| infer(set, first, given, notes)).transpose()?;
        let by_keys = |choices: &Choices| first.complete(choices).ok()?.theory().ok()?;
        // A config may change the theory on purpose, or put right what the keys have wrong.
        let mut theories = match &inference {
            Some(inference) => vec![inference.best.theory.clone()],
            None => [&Choices::default(), given].into_iter().filter_map(by_keys).collect(),
        };
        theories.dedup();
        let conformity = Conformity::of(first, &theories);
        request.theory.kind =
            given.kind.or(conformity.kind.filter(|_| first.metadata.kind().is_none()));
        if let Some(Inference { best, .. }) = &inference {
            let input = &mut request.input;
            input.q = input.q.or(Some(best.q).filter(|&q| q != first.grid.q.min()));
            if input.drop.is_empty() && input.nf.is_none() && given.heavy.is_none() {
                let active = best.theory.scheme.above(input.q.unwrap_or(best.q)).nf;
                input.drop = best.drop.iter().copied().filter(|&quark| quark > active).collect();
            }
        }
        Ok(Self { request, conformity, inference })
    }

    /// The request's choices, completed for the member with these `keys`.
    pub fn choices(&self, first: &Member, keys: &Metadata) -> Result<Choices> {
        let given = &self.request.theory;
        let mut choices = self.completed(given, first, keys)?;
        let changes_flavours = given.has_scheme()
            || given.max_flavours.is_some()
            || given.coupling_max_flavours.is_some();
        if changes_flavours
            && given.reference.is_none()
            && let Some(original) = self.original_theory(first, keys)
        {
            keep_flavours(&original, keys, &mut choices)?;
        }
        Ok(choices)
    }

    /// The theory that the member with these `keys` was evolved with, whatever the request says.
    pub fn original_theory(&self, first: &Member, keys: &Metadata) -> Option<Theory> {
        let given = Choices { kind: self.conformity.kind, ..Choices::default() };
        self.completed(&given, first, keys).ok()?.theory().ok()?
    }

    fn completed(&self, given: &Choices, first: &Member, keys: &Metadata) -> Result<Choices> {
        let Some(inference) = &self.inference else {
            return keys.complete(given, first.filled_flavours());
        };
        let mut choices = inference.complete(given, first, keys);
        keys.add_masses_for_reference(&mut choices)?;
        Ok(choices)
    }

    /// What the result keeps of the set under `theory`, whether or not the `original` theory is known.
    pub fn kept(&self, theory: &Theory, original: Option<&Theory>) -> Kept {
        match original {
            _ if self.conformity.content != Content::Evolved(theory.kind) => Kept::Nothing,
            Some(original) => Kept::under(theory, original),
            None => Kept::ValuesUpTo(f64::INFINITY),
        }
    }
}

/// What the config states may differ from the set on purpose, so it is consulted only if the
/// set's keys lead nowhere.
fn infer(set: &str, first: &Member, given: &Choices, notes: &mut Vec<Note>) -> Result<Inference> {
    let from = |start| Inference::of(first, start).and_then(Inference::require_fit);
    let nothing = Choices::default();
    let found =
        from(&nothing).or_else(|why| if *given == nothing { Err(why) } else { from(given) });
    let fault = |why: String| {
        let problem = format!(
            "cannot work out how {set} was evolved: {why}; give what is missing under `theory`, or \
             remove this"
        );
        Error::setting("theory.infer", problem)
    };
    let found = found.map_err(fault)?;
    let rivals: Vec<_> = found.rivals().iter().map(|words| format!("`{words}`")).collect();
    if !rivals.is_empty() {
        notes.push(Note::info(format!(
            "`infer` cannot tell from {set} whether it was evolved with {}, and does not assume so",
            rivals.join(" or ")
        )));
    }
    if found.best.q != first.grid.q.min() {
        notes.push(Note::info(format!(
            "{set} is reproduced from {} GeV and not from its lowest Q, so that is the default of \
             input.q",
            found.best.q
        )));
    }
    Ok(found)
}
