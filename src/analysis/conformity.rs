//! Which evolution equations a set follows, among those that its keys leave open.

use super::content::{Content, possible_kinds};
use super::drift::{Drift, DriftTest, MARGIN, Obstacle};
use crate::qcd::{Kind, Qed, Theory};
use crate::sets::Member;

#[derive(Clone, Debug)]
pub(crate) struct Conformity {
    pub drift: Result<Drift, Obstacle>,
    /// For a set with a photon, the drift with QED if `drift` is without, and the other way round.
    pub other_drift: Option<Drift>,
    /// What the set says that it holds, or else the kind whose equations it follows.
    pub kind: Option<Kind>,
    /// `kind` or, if the set follows no equations, what it seems to hold.
    pub content: Content,
    /// Whether the set's dependence on Q shows another kind than its keys imply.
    pub is_unmarked: bool,
}

impl Conformity {
    /// Under the first of `theories` that the member follows closely, or else the best of them.
    /// Their kind is replaced by the one that the member states or follows.
    pub fn of(member: &Member, theories: &[Theory]) -> Self {
        let stated = Content::stated(member);
        let judged = match stated.filter(|content| content.kind().is_none()) {
            Some(content) => Err(format!("it holds {}", content.name())),
            None => judge(member, theories),
        };
        let followed = judged.as_ref().ok().filter(|judged| !judged.drift.is_foreign());
        let kind = member.metadata.kind().or(followed.map(|judged| judged.kind));
        Self {
            other_drift: judged.as_ref().ok().and_then(|judged| judged.other_drift),
            drift: judged.map(|judged| judged.drift),
            kind,
            content: stated
                .or(kind.map(Content::Evolved))
                .or_else(|| Content::guessed(member))
                .unwrap_or_default(),
            is_unmarked: stated.is_none() && kind.is_some_and(|kind| kind != Kind::default()),
        }
    }
}

struct Judged {
    kind: Kind,
    drift: Drift,
    other_drift: Option<Drift>,
}

fn judge(member: &Member, theories: &[Theory]) -> Result<Judged, Obstacle> {
    let (test, kinds) = (DriftTest::new(member)?, possible_kinds(member));
    let mut best: Result<Judged, _> =
        Err("its keys give no order, coupling and masses that can be evolved with".into());
    let of_kind = |&kind| theories.iter().map(move |theory| theory.clone().with_kind(kind));
    for theory in kinds.iter().flat_map(of_kind) {
        // Where nothing fits, the least bad kind means nothing.
        let counts = |new: &Judged| new.kind == kinds[0] || !new.drift.is_foreign();
        best = match (best, under(&test, theory)) {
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
fn under(test: &DriftTest, theory: Theory) -> Result<Judged, Obstacle> {
    let (kind, drift) = (theory.kind, test.drift(&theory)?);
    let is_open = test.target.has_photon() && theory.qed.is_none();
    let with_qed = is_open.then(|| test.drift(&theory.with_qed(Qed::default())).ok()).flatten();
    let is_fair = |with_qed: &Drift| {
        with_qed.median.error <= MARGIN * drift.median.error
            && with_qed.photon.is_some_and(|photon| photon.error <= with_qed.usual_limit())
    };
    Ok(match with_qed.filter(is_fair) {
        Some(with_qed) => Judged { kind, drift: with_qed, other_drift: Some(drift) },
        None => Judged { kind, drift, other_drift: with_qed },
    })
}
