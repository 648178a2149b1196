//! Whether the result's members lie around the central one as the source's do.

use super::listing::listed;
use super::samples::{Points, Samples};
use super::shift::{LEAST_UNDER_OTHER_THEORY, SUMS};
use crate::base::text::{percent, ranges, rough};
use crate::plan::{InputSet, Kept, converting};
use crate::report::{Check, Measurement};
use crate::sets::{ErrorModel, PdfSet, Uncertainties, split_error_type};

/// The share of the uncertainty that may be lost or gained.
const UNCERTAINTY: f64 = 0.15;

pub(super) fn judge(
    check: &mut Check,
    input_set: &InputSet,
    points: &Points,
    members: &[Samples],
    result: &PdfSet,
) {
    let name = input_set.set.name();
    let count = points.xs.len() * points.qs.len();
    if count == 0 || members.iter().any(|member| member.gluon_and_singlet[0].len() != count) {
        return;
    }
    let follows_source = input_set.departure.is_none_or(|drift| drift.is_usual());
    let is_same_theory = input_set.kept != Kept::Input && follows_source;
    let worst_miss = |member: usize| {
        let missed = members[member].shifts.iter().filter(|shift| shift.is_missed(is_same_theory));
        Some((member, missed.max_by(|a, b| a.miss.total_cmp(&b.miss))?))
    };
    let missed: Vec<_> = (1..members.len()).filter_map(worst_miss).collect();
    if let Some((member, shift)) = missed.iter().max_by(|a, b| a.1.miss.total_cmp(&b.1.miss)) {
        let cause = if is_same_theory {
            "they may have been evolved with another alpha_s, mass or scale, which their headers \
             do not state; add such members with input.variations"
        } else {
            "the config's theory may override what they vary, or their headers may not state it"
        };
        check.warn(format!(
            "the distance from member 0 is not that of {name} for {}: in member {member}, {} lies \
             {} % away, and in the source {} %; {cause}",
            listed(&missed.iter().map(|(member, _)| *member).collect::<Vec<_>>()),
            SUMS[shift.sum],
            percent(shift.result),
            percent(shift.source)
        ));
    }

    let is_whole = input_set.chosen.iter().copied().eq(0..input_set.set.members());
    if is_whole && result.members() == members.len() {
        let least = if is_same_theory { 1.0 - UNCERTAINTY } else { LEAST_UNDER_OTHER_THEORY };
        if let Some(mut found) = uncertainty(input_set, points, members, result) {
            found.limit = Some(1.0 - least);
            if !found.passed() {
                let cause = if missed.is_empty() {
                    "check error_type and error_conf_level, which only label the members"
                } else {
                    "its members differ"
                };
                check.warn(format!(
                    "LHAPDF's {} is {} and not {}, as in {name}, at {}, a typical point; {cause}",
                    found.quantity,
                    rough(found.found),
                    rough(found.expected),
                    found.place()
                ));
            }
            check.measurements.push(found);
        }
    } else if !is_whole {
        stale_mean(input_set, members, result).into_iter().for_each(|warning| check.warn(warning));
    }
}

/// The bands of the gluon and the singlet at every point, for the result or the source.
fn bands(set: &PdfSet, members: &[Samples], side: usize) -> Option<Vec<[f64; 2]>> {
    let mut uncertainties = Uncertainties::empty(ErrorModel::of(set).ok()?);
    for member in members {
        let values = member.gluon_and_singlet[side].iter().flat_map(|sums| sums.map(f64::from));
        uncertainties.add(&Vec::from_iter(values));
    }
    Some(uncertainties.bands().collect())
}

/// The point with the median change of the uncertainty, as a share of the larger of the two.
fn uncertainty(
    input_set: &InputSet,
    points: &Points,
    members: &[Samples],
    result: &PdfSet,
) -> Option<Measurement> {
    let (found, expected) = (bands(result, members, 0)?, bands(&input_set.set, members, 1)?);
    let measured = found.iter().zip(&expected).enumerate().map(|(place, (found, expected))| {
        let [found, expected] = [found, expected].map(|[low, high]| 0.5 * (high - low));
        let point = place / 2;
        Measurement {
            quantity: format!("uncertainty of {}", SUMS[place % 2]),
            error: (found - expected).abs() / found.max(expected),
            x: Some(points.xs[point % points.xs.len()]),
            q: points.qs[point / points.xs.len()],
            found,
            expected,
            ..Measurement::default()
        }
    });
    let mut measured: Vec<_> = measured.filter(|point| point.error.is_finite()).collect();
    measured.sort_by(|a, b| a.error.total_cmp(&b.error));
    measured.get(measured.len() / 2).cloned()
}

/// Warns that member 0 of a sample of replicas is the mean of others than were chosen.
fn stale_mean(input_set: &InputSet, members: &[Samples], result: &PdfSet) -> Option<String> {
    let error_type = result.info().text("ErrorType")?;
    let (core, trailing) = split_error_type(&error_type);
    let replicas = members.get(1..result.members().checked_sub(trailing)?)?;
    let source_type = input_set.set.info().text("ErrorType")?;
    let (source_core, source_trailing) = split_error_type(&source_type);
    let all = input_set.set.members().saturating_sub(1 + source_trailing);
    let are_replicas = [core, source_core].iter().all(|word| word.eq_ignore_ascii_case("replicas"));
    if !are_replicas || replicas.is_empty() || replicas.len() >= all {
        return None;
    }
    let offset = |(point, central): (usize, &[f32; 2])| {
        let mean = replicas
            .iter()
            .map(|replica| f64::from(replica.gluon_and_singlet[0][point][0]))
            .sum::<f64>()
            / replicas.len() as f64;
        (mean / f64::from(central[0]) - 1.0).abs()
    };
    let mut offsets: Vec<_> =
        members[0].gluon_and_singlet[0].iter().enumerate().map(offset).collect();
    offsets.sort_by(f64::total_cmp);
    let mut chosen = input_set.chosen.clone();
    chosen.retain(|number| (1..=all).contains(number));
    let advice = match chosen.len() {
        0 | 1 => "one replica has no uncertainty".into(),
        count => {
            let option = format!("--members {}", ranges(&chosen));
            format!("remove it, and {}", converting(&input_set.set, &count.to_string(), &option))
        }
    };
    Some(format!(
        "member 0 is not the mean of the {} replicas that were chosen out of {all}: its gluon is \
         typically {} % off; input.members only selects and does not convert them; {advice}",
        replicas.len(),
        percent(offsets[offsets.len() / 2])
    ))
}
