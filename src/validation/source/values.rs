//! Whether the result has the source's values, inside the grid and just outside.

use std::collections::BTreeMap;

use super::listing::listed;
use super::samples::Samples;
use crate::base::text::short;
use crate::plan::{InputSet, Kept, Plan, in_a_sentence};
use crate::report::{Check, Measurement, Status};
use crate::sets::PdfSet;

/// Published sets that follow their keys come back to within 3e-2, and most to within 1e-2.
const PARTONS: f64 = 0.05;
/// The photon also depends on alpha and the leptons, which no key of a set states.
const PHOTON: f64 = 0.05;
/// LHAPDF extrapolates from the slope at the edge, which a coarse grid has only roughly.
const OUTSIDE: f64 = 0.3;

/// Above this, alpha_s is too near its pole to be tabulated.
const MAX_ALPHAS: f64 = 1.0;

pub(super) fn judge(
    check: &mut Check,
    plan: &Plan,
    input_set: &InputSet,
    seen: &BTreeMap<usize, Samples>,
) {
    let name = input_set.set.name();
    let is_kept = matches!(input_set.kept, Kept::ValuesUpTo(_));
    let limited = |limit: f64| {
        move |found: &Measurement| Measurement { limit: is_kept.then_some(limit), ..found.clone() }
    };
    let partons: Vec<_> =
        seen.values().flat_map(|samples| &samples.partons).map(limited(PARTONS)).collect();
    let photons: Vec<_> =
        seen.values().flat_map(|samples| &samples.photon).map(limited(PHOTON)).collect();

    let Some(worst_parton) = worst(&partons) else {
        check.status = Status::Skip;
        check.summary = format!("the result and {name} share no knots to compare on");
        return;
    };
    check.summary = match input_set.kept {
        Kept::ValuesUpTo(f64::INFINITY) => format!("against {name}: {worst_parton}"),
        Kept::ValuesUpTo(end) => {
            format!("against {name}, below {} GeV: {worst_parton}", short(end))
        }
        Kept::Input | Kept::Nothing => {
            format!("the config asks for another theory, which moves {name} by {worst_parton}")
        }
    };

    let advice = input_set.advice.as_ref().map(in_a_sentence);
    let cause = advice.as_deref().unwrap_or(
        "it may have been evolved in another way than its keys say, which `inspect` looks for",
    );
    // The plan has warned already if the first member is off near 100 GeV.
    let departure = input_set.departure;
    let is_usual = departure.is_none_or(|drift| drift.is_usual());
    let has_usual_photon = departure.is_none_or(|drift| drift.unusual_photon().is_none());
    let photon_cause = "its photon follows other equations than those of `theory.qed`, so only the \
                        partons are its own";
    let causes = [
        (&partons, is_usual.then_some(cause)),
        (&photons, has_usual_photon.then_some(photon_cause)),
    ];
    for (measurements, cause) in causes {
        let failed: Vec<_> =
            measurements.iter().filter(|found| !found.passed()).map(|found| found.member).collect();
        let Some(worst) = worst(measurements) else { continue };
        if let Some(cause) = cause.filter(|_| !failed.is_empty()) {
            let members = if plan.members() == 1 {
                String::new()
            } else {
                format!(" in {}", listed(&failed))
            };
            check.warn(format!(
                "the result differs from {name}{members}: {}; {cause}",
                values(worst)
            ));
        }
        let region = Some("median over x".into());
        check.measurements.push(Measurement { region, ..worst.clone() });
    }

    let is_close_inside = check.warnings.is_empty() && is_usual;
    for (edge, both) in seen.values().flat_map(|samples| &samples.edges) {
        let [on, outside] = both.each_ref().map(limited(OUTSIDE));
        if is_close_inside && !on.passed() {
            check.warn(format!(
                "at its {edge} the result differs from {name}: {}; the set may be frozen there, or \
                 the mesh too coarse",
                values(&on)
            ));
        } else if is_close_inside && !outside.passed() {
            check.warn(format!(
                "beyond its {edge}, where LHAPDF extrapolates, the result differs from {name}: {}; \
                 widen the mesh if values are needed there",
                values(&outside)
            ));
        }
        let region = Some(format!("beyond the {edge}"));
        check.measurements.push(Measurement { region, ..outside });
    }
}

/// Warns of an alpha_s table that ends before the source's, as those of earlier versions do.
pub(super) fn judge_alphas_table(check: &mut Check, input_set: &InputSet, result: &PdfSet) {
    let Ok(Some(table)) = result.info().alphas_table() else { return };
    let Ok(Some(source)) = input_set.set.info().alphas_table() else { return };
    let outside = source.axis().knots().iter().filter(|&&q| !table.axis().contains(q));
    let values = outside.map(|&q| (q, table.at(q), source.at(q)));
    let values = values.filter(|&(_, _, expected)| expected < MAX_ALPHAS);
    let error = |(_, found, expected): &(f64, f64, f64)| (found / expected - 1.0).abs();
    let worst =
        values.max_by(|a, b| error(a).total_cmp(&error(b))).filter(|worst| error(worst) > PARTONS);
    if let (Some((q, found, expected)), Kept::ValuesUpTo(f64::INFINITY)) = (worst, input_set.kept) {
        check.warn(format!(
            "alpha_s({} GeV) is {found:.4} and not {expected:.4}, since the table ends before that \
             of {}; generate the set again",
            short(q),
            input_set.set.name()
        ));
    }
}

/// Of equal ones, that of the lowest member.
fn worst(measurements: &[Measurement]) -> Option<&Measurement> {
    measurements.iter().rev().max_by(|a, b| a.error.total_cmp(&b.error))
}

fn values(point: &Measurement) -> String {
    let (found, expected, place) = (short(point.found), short(point.expected), point.place());
    format!("{} is {found} and not {expected} at {place}, a typical point", point.quantity)
}
