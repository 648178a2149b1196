//! The verdict on whether a set follows the equations that it is evolved with.

use super::drift::{self, Drift, DriftTest, Obstacle, SMALL_X, Target};
use super::infer::{self, MARGIN};
use super::nature::Nature;
use crate::base::error::{Error, Result};
use crate::base::text::short;
use crate::evolution::Evolution;
use crate::plan::{Note, Topic};
use crate::qcd::{Choices, Kind, Qed, Theory, Word};
use crate::sets::Member;

#[derive(Clone, Debug)]
pub(crate) struct Conformity {
    pub drift: std::result::Result<Drift, Obstacle>,
    /// For a set with a photon, the drift with QED if `drift` is without, and the other way round.
    pub other_drift: Option<Drift>,
    /// What the set says that it holds, or else the kind whose equations it follows.
    pub kind: Option<Kind>,
    /// The same or, if it follows none, what it seems to hold.
    pub nature: Option<Nature>,
    /// Whether the set's keys say what `kind` does.
    is_marked: bool,
    /// For an input, how far the result lies from it.
    pub departure: Option<Drift>,
    /// Choices that reproduce it better than its keys do.
    pub advice: Option<String>,
}

impl Conformity {
    /// Under the first of `theories` that the member follows closely, or else the best of them.
    /// Their kind is replaced by the one that the member states or follows.
    pub fn of(member: &Member, theories: &[Theory]) -> Self {
        let stated = Nature::stated(member);
        let judged = match stated.map(|nature| nature.kind().ok_or(nature)).transpose() {
            Ok(kind) => DriftTest::new(member).and_then(|test| judge(&test, theories, kind)),
            Err(nature) => Err(format!("it holds {}", nature.name())),
        };
        let followed = judged.as_ref().ok().filter(|own| !own.drift.is_foreign());
        let kind = member.metadata.kind().or(followed.map(|own| own.kind));
        Self {
            other_drift: judged.as_ref().ok().and_then(|own| own.other_drift),
            drift: judged.map(|own| own.drift),
            kind,
            nature: stated.or_else(|| kind.map_or_else(|| Nature::guessed(member), Nature::of)),
            is_marked: kind.is_none_or(|kind| Nature::of(kind) == stated),
            departure: None,
            advice: None,
        }
    }

    /// Looks for choices that reproduce the member better than its keys do.
    pub fn advised(self, member: &Member) -> Self {
        let kind = self.kind.filter(|_| self.drift.is_ok());
        Self { advice: kind.and_then(|kind| infer::advice(member, kind)), ..self }
    }

    /// What a reader should know of a drift that is larger than usual.
    pub fn concern(&self) -> Option<String> {
        let drift = self.drift.as_ref().ok()?;
        match self.nature {
            Some(nature) if self.kind.is_none() => {
                Some(format!("it seems to hold {}", nature.name()))
            }
            _ if !drift.is_usual() && drift.is_usual_but_for_valence() => Some(drift.on_valence()),
_ if !drift.is_usual() => Some(
                "its keys may give the wrong order, coupling, masses or number of flavours; a config can give the right ones under `theory`".into(),
            ),
            _ if drift.unusual_photon().is_some() => {
                Some("its photon may have another alpha or other leptons than `theory.qed` gives it".into())
            }
            _ => None,
        }
    }

    /// The kind, if only the set's dependence on Q shows it.
    pub fn finding(&self) -> Option<String> {
        let name = self.nature.filter(|_| !self.is_marked)?.name();
        Some(format!("by its dependence on Q it holds {name}, which its keys do not say"))
    }

    /// Refuses the input set named `set`, or says how it does. `given` is what the config states.
    pub(super) fn pass_on(&self, set: &str, given: &Choices, notes: &mut Vec<Note>) -> Result<()> {
        match (given.kind, self.kind) {
            (Some(stated), Some(own)) if stated != own => notes.push(Note::warning(format!(
                "{set} holds {}, but is evolved as {} because theory.kind says so",
                Nature::name_of(own),
                Nature::name_of(stated)
            ))),
            (None, Some(own)) => notes.extend(self.finding().map(|finding| {
                Note::info(format!("{set} is evolved with `kind: {}`: {finding}", own.word()))
            })),
            _ => {}
        }
        // A guess counts for nothing beside a config that says the same.
        let guessed = self.nature.filter(|nature| {
            self.kind.is_none() && nature.kind().is_none_or(|kind| given.kind != Some(kind))
        });
        let (is_foreign, finding) = match &self.drift {
            Ok(drift) if drift.is_foreign() => (
                true,
                format!(
                    "{set} does not follow the equations that it would be evolved with: it drifts by {drift}"
                ),
            ),
            Ok(drift) => (false, format!("{set} drifts from its evolution equations by {drift}")),
            Err(obstacle) => (
                guessed.is_some(),
                format!("cannot check that {set} follows its evolution equations: {obstacle}"),
            ),
        };
        let cause = match (guessed, self.concern()) {
            (Some(nature), _) => format!("; it seems to hold {}", nature.with_remedy()),
            (None, Some(concern)) => format!("; {concern}"),
            (None, None) => String::new(),
        };
        if is_foreign && given.order.is_none() {
            let problem =
                format!("{finding}{cause}, or state theory.order to evolve it regardless");
            return Err(Error::setting("input.set", problem));
        }
        let is_sound = self.drift.is_ok() && cause.is_empty();
        let note = if is_sound { Note::info(finding) } else { Note::warning(finding + &cause) };
        notes.push(note.about(Topic::Evolution));
        Ok(())
    }

    /// Measures how far `result` lies from the member that it starts from. This shows what the
    /// drift cannot: the matching, and the low Q and small x where solutions differ most.
    pub(super) fn depart(
        &mut self,
        set: &str,
        member: &Member,
        result: &Evolution,
        may_advise: bool,
    ) -> Vec<Note> {
        let departure = drift::scales(member)
            .and_then(|(_, to)| Target::new(member, to, SMALL_X)?.drift_of(result));
        self.departure = departure.ok().filter(|drift| drift.from != drift.to);
        let Some(departure) = self.departure else { return Vec::new() };
        if may_advise && departure.median.error > infer::CLOSE {
            self.advice = infer::advice(member, result.theory().kind);
        }
        let note = if departure.is_usual() { Note::info } else { Note::warning };
        let messages =
            [Some(format!("the result departs from {set} by {departure}")), self.advice.clone()];
        let photon = departure.unusual_photon().map(|own| {
Note::warning(format!(
"the photon is {} at x = {}, Q = {} GeV, where {set} has {}; the set's follows other equations than those of `theory.qed`",
short(own.evolved), short(own.x), short(departure.to), short(own.tabulated)
))
});
        let notes = messages.into_iter().flatten().map(note).chain(photon);
        notes.map(|note| note.about(Topic::Source)).collect()
    }
}

struct Judged {
    kind: Kind,
    drift: Drift,
    other_drift: Option<Drift>,
}

fn judge(
    test: &DriftTest,
    theories: &[Theory],
    stated: Option<Kind>,
) -> std::result::Result<Judged, Obstacle> {
    let all = [Kind::Unpolarised, Kind::Polarised, Kind::Fragmentation];
    let kinds = all.into_iter().filter(|&kind| stated.is_none_or(|own| own == kind));
    let mut best: std::result::Result<Judged, _> =
        Err("its keys give no order, coupling and masses that can be evolved with".into());
    for theory in kinds.flat_map(|kind| theories.iter().map(move |own| own.clone().with_kind(kind)))
    {
        // Where nothing fits, the least bad kind means nothing.
        let counts = |new: &Judged| {
            stated.is_some() || new.kind == Kind::Unpolarised || !new.drift.is_foreign()
        };
        best = match (best, under(test, theory)) {
            (_, Ok(new)) if new.drift.is_usual() => return Ok(new),
            (Ok(old), Ok(new))
                if counts(&new) && new.drift.median.error < old.drift.median.error =>
            {
                Ok(new)
            }
            (Ok(old), _) => Ok(old),
            (Err(obstacle), Ok(new)) if !counts(&new) => Err(obstacle),
            (Err(_), new) => new,
        };
    }
    best
}

/// No key of LHAPDF's says whether a set's photon took part in its evolution, so both are tried.
fn under(test: &DriftTest, theory: Theory) -> std::result::Result<Judged, Obstacle> {
    let (kind, drift) = (theory.kind, test.drift(&theory)?);
    let is_open = test.target.has_photon() && theory.qed.is_none();
    let with_qed = is_open.then(|| test.drift(&theory.with_qed(Qed::default())).ok()).flatten();
    let is_fair = |own: &Drift| {
        own.median.error <= MARGIN * drift.median.error
            && own.photon.is_some_and(|photon| photon.error <= own.usual_limit())
    };
    Ok(match with_qed.filter(is_fair) {
        Some(with_qed) => Judged { kind, drift: with_qed, other_drift: Some(drift) },
        None => Judged { kind, drift, other_drift: with_qed },
    })
}
