//! Whether a set's dependence on Q is that of its theory. This warns at most.

use crate::analysis::{Advice, Conformity};
use crate::plan::{InputSet, concern, in_a_sentence, unmarked_kind};
use crate::report::{Check, Measurement};
use crate::sets::Member;

/// `conformity` is that of the `input_set` if there is one, and else that of `member`.
pub(super) fn check(
    input_set: Option<&InputSet>,
    member: &Member,
    conformity: &Conformity,
) -> Check {
    let subject =
        input_set.map_or("the set".into(), |input| format!("the input {}", input.set.name()));
    let drift = match &conformity.drift {
        Ok(drift) => drift,
        Err(why) => return Check::skip("evolution", format!("not made for {subject}: {why}")),
    };
    let measurement = Measurement {
        quantity: drift.median.flavour.to_string(),
        region: Some("median over x".into()),
        error: drift.median.error,
        limit: Some(drift.usual_limit()),
        x: Some(drift.median.x),
        q: drift.to,
        found: drift.median.tabulated,
        expected: drift.median.evolved,
        ..Measurement::default()
    };
    let summary = format!("{subject} drifts from its DGLAP evolution by {drift}");
    let advice = input_set
        .map_or_else(|| Advice::of(member, conformity.kind?), |input| input.advice.clone());
    let departure = input_set.and_then(|input| input.departure);
    let departure = departure.map(|drift| format!("the result drifts from it by {drift}"));
    let other = conformity.other_drift.map(|drift| match drift.photon {
        Some(_) => format!("it drifts by {drift}"),
        None => format!("without QED it drifts by {drift}"),
    });
    let details = [unmarked_kind(conformity), other, departure, advice.as_ref().map(in_a_sentence)];
    Check { measurements: vec![measurement], ..Check::pass("evolution", summary) }
        .with_warnings(concern(conformity))
        .with_details(details.into_iter().flatten())
}
