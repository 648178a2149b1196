//! Whether a set's dependence on Q is that of its theory. This warns at most.

use crate::plan::Conformity;
use crate::report::{Check, Measurement, Status};

/// `subject` names the set that was judged.
pub(super) fn check(subject: &str, conformity: &Conformity) -> Check {
    let drift = match &conformity.drift {
        Ok(drift) => drift,
        Err(obstacle) => {
            return Check::new(
                "evolution",
                Status::Skip,
                format!("not made for {subject}: {obstacle}"),
            );
        }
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
    let summary = format!("{subject} drifts by {drift}");
    let departure =
        conformity.departure.map(|drift| format!("the result departs from it by {drift}"));
    let other = conformity.other_drift.map(|drift| match drift.photon {
        Some(_) => format!("it drifts by {drift}"),
        None => format!("without QED it drifts by {drift}"),
    });
    let details = [conformity.finding(), other, departure, conformity.advice.clone()];
    Check { measurements: vec![measurement], ..Check::new("evolution", Status::Pass, summary) }
        .with_warnings(conformity.concern().into_iter().collect())
        .with_details(details.into_iter().flatten())
}
