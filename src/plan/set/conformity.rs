//! The verdict on whether a set follows the equations that it is evolved with.

use super::drift::{Drift, Obstacle, Probe};
use super::nature::Nature;
use crate::base::error::{Error, Result};
use crate::evolution::Evolution;
use crate::plan::{Note, Request};
use crate::qcd::Theory;
use crate::sets::Member;

/// About the lowest x that the LHC reaches.
const SMALL_X: f64 = 1e-7;

#[derive(Clone, Debug)]
pub(crate) struct Conformity {
    pub drift: std::result::Result<Drift, Obstacle>,
    /// What the set says that it holds or, unless it follows the equations, seems to hold.
    pub nature: Option<Nature>,
    /// For an input, how far the result lies from it.
    pub departure: Option<Drift>,
}

impl Conformity {
    /// Under the first of `theories` that the member follows closely, or else the best of them.
    pub fn of(member: &Member, theories: &[Theory]) -> Self {
        let stated = Nature::stated(member);
        let drift = match stated {
            Some(nature) => Err(format!("it holds {}", nature.name())),
            None => Probe::new(member).and_then(|probe| least_drift(&probe, theories)),
        };
        let follows = drift.as_ref().is_ok_and(|drift| !drift.is_foreign());
        let nature = stated.or_else(|| if follows { None } else { Nature::guessed(member) });
        Self { drift, nature, departure: None }
    }

    /// What a reader should know of a drift that is larger than usual.
    pub fn concern(&self) -> Option<String> {
        let drift = self.drift.as_ref().ok()?;
        match self.nature {
            Some(nature) => Some(format!("it seems to hold {}", nature.name())),
            None if drift.median.error > drift.usual_limit() => Some(
                "its keys may give the wrong order, coupling, masses or number of flavours".into(),
            ),
            None => None,
        }
    }

    /// Judges the central member of the input set named `set`, which is to be evolved with `used`.
    pub(super) fn of_input(
        set: &str,
        member: &Member,
        used: &Theory,
        request: &Request,
        notes: &mut Vec<Note>,
    ) -> Result<Self> {
        // A config may change the theory on purpose, or put right what the keys have wrong.
        let own = member.theory().ok().flatten().filter(|own| own != used);
        let found = Self::of(member, &own.into_iter().chain([used.clone()]).collect::<Vec<_>>());
        let (is_foreign, finding) = match &found.drift {
            Ok(drift) if drift.is_foreign() => (
                true,
                format!(
                    "{set} does not follow the equations that it would be evolved with: it drifts by {drift}"
                ),
            ),
            Ok(drift) => (false, format!("{set} drifts from its evolution equations by {drift}")),
            Err(obstacle) => (
                found.nature.is_some(),
                format!("cannot check that {set} follows its evolution equations: {obstacle}"),
            ),
        };
        let cause = match (found.nature, found.concern()) {
            (Some(nature), _) => format!("; it seems to hold {}", nature.refusal()),
            (None, Some(concern)) => format!("; {concern}; give the right ones under `theory`"),
            (None, None) => String::new(),
        };
        if is_foreign && request.theory.order.is_none() {
            let problem =
                format!("{finding}{cause}, or state theory.order to evolve it regardless");
            return Err(Error::setting("input.set", problem));
        }
        let is_sound = found.drift.is_ok() && cause.is_empty();
        notes.push(if is_sound { Note::info(finding) } else { Note::warning(finding + &cause) });
        Ok(found)
    }

    /// Measures how far `result` lies from the member that it starts from. This shows what the
    /// drift cannot: the matching, and the low Q and small x where solutions differ most.
    pub(super) fn depart(
        &mut self,
        set: &str,
        member: &Member,
        result: &Evolution,
    ) -> Option<Note> {
        let departure =
            Probe::down_to(member, SMALL_X).and_then(|probe| probe.drift_of(result)).ok();
        self.departure = departure.filter(|drift| drift.from != drift.to);
        let departure = self.departure?;
        let message = format!("the result departs from {set} by {departure}");
        let is_usual = departure.median.error <= departure.usual_limit();
        Some(if is_usual { Note::info(message) } else { Note::warning(message) })
    }
}

fn least_drift(probe: &Probe, theories: &[Theory]) -> std::result::Result<Drift, Obstacle> {
    let mut best =
        Err("its keys give no order, coupling and masses that can be evolved with".into());
    for theory in theories {
        best = match (best, probe.drift(theory)) {
            (_, Ok(new)) if new.median.error <= new.usual_limit() => return Ok(new),
            (Ok(old), Ok(new)) => Ok(std::cmp::min_by(old, new, |a: &Drift, b: &Drift| {
                a.median.error.total_cmp(&b.median.error)
            })),
            (Ok(old), Err(_)) => Ok(old),
            (Err(_), new) => new,
        };
    }
    best
}
