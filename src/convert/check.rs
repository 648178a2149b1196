//! The check `conversion`: the new set, read back between its knots, against its sources.
//!
//! It fails a set that is not what its recipe makes. What the recipe itself loses of the
//! uncertainty is measured and drawn, and is a warning where it is large.

use super::job::Job;
use super::points::{Domain, Floor, MAIN_Q, MAIN_X, Moments, Points};
use super::recipe::Method;
use super::source::Sample;
use crate::base::error::Result;
use crate::base::members;
use crate::base::text::{percent, short};
use crate::qcd::column_name;
use crate::report::{Chart, Check, Measurement, Section, Series};
use crate::sets::{Member, PdfSet};

/// The limit where nothing is interpolated. The nine digits of a file leave a tenth of it.
const EXACT: f64 = 1e-4;
/// A larger change of the uncertainty in the main region is a warning.
const NOTABLE_CHANGE: f64 = 0.05;

pub(super) fn against_sources(job: &Job, result: &PdfSet) -> Result<(Check, Option<Section>)> {
    let recipe = job.recipe;
    let (mut measurements, mut details) = (Vec::new(), recipe.notes.clone());
    let (mut warnings, mut section) = (recipe.warnings.clone(), None);
    let mut sigma = vec![0.0; job.points.count()];
    if !recipe.methods.is_empty() {
        let core = Sample::core(result, result.error_model()?);
        let found =
            core.moments("comparing", job.progress, |member| Ok(job.points.values(member)))?;
        let whole = Moments::pooled(job.surveys.iter().map(|survey| &survey.whole));
        measurements = of_core(job, result, &found)?;
        if !recipe.parts().all(|(source, method)| method.is_lossless(source)) {
            for (place, change) in changes(&job.points, &found, &whole).into_iter().enumerate() {
                let is_notable = place == 0 && change.error > NOTABLE_CHANGE;
                if is_notable { &mut warnings } else { &mut details }.push(describe(&change));
                measurements.push(change);
            }
        }
        section = Some(figures(&job.points, &found, &whole));
        sigma = whole.sigma;
    }
    measurements.extend(of_carried(job, result, &sigma)?);

    if let Some(tolerance) = job.layout.tolerance {
        details.push(format!(
            "the members lie on different meshes, so one was chosen for a tolerance of \
             {tolerance:e}"
        ));
    }
    let domain = job.layout.domain.describe();
    if recipe.sources.iter().any(|source| Domain::of(&source.central).describe() != domain) {
        details.push(format!("the set covers what all its sources do: {domain}"));
    }
    if job.surveys.iter().any(|survey| survey.is_clipped) {
        details.push(
            "ForcePositive was applied to the knots of the source, and computed members are not \
             clipped again"
                .into(),
        );
        // No table follows the kink that clipping leaves between two knots.
        for miss in measurements.iter_mut().filter(|measurement| !measurement.passed()) {
            warnings.push(format!(
                "beside values that ForcePositive clips, the set misses its source by {miss}"
            ));
            miss.limit = None;
        }
    }
    let check = Check::measured("conversion", measurements);
    Ok((check.with_details(details).with_warnings(warnings), section))
}

fn limit(job: &Job) -> f64 {
    job.layout.tolerance.unwrap_or(EXACT)
}

fn floor(job: &Job) -> Floor {
    job.layout.tolerance.map_or(Floor::USUAL, |_| Floor::MESH)
}

/// What LHAPDF should find. It divides the squares of n replicas by n - 1, and so weighs the
/// replicas that are copied, and the spread between the sources, a little differently.
fn expected(job: &Job) -> Moments {
    let (sources, each) = (job.surveys.len() as f64, job.recipe.methods[0].count() as f64);
    let share = |squares: f64| {
        if sources == 1.0 { 1.0 } else { sources * squares / (sources * each - 1.0) }
    };
    let within = |method: &Method| method.chosen().map_or(1.0, |_| share(each - 1.0));
    let within: Vec<_> = job.recipe.methods.iter().map(within).collect();
    let parts: Vec<_> = job.surveys.iter().map(|survey| &survey.of_sample).collect();
    Moments::weighted(&parts, &within, share(each))
}

/// The errors of member 0, of LHAPDF's central value and of its uncertainty, as shares of that.
fn of_core(job: &Job, result: &PdfSet, found: &Moments) -> Result<Vec<Measurement>> {
    let (points, expected) = (&job.points, expected(job));
    let scales = Moments::pooled(job.surveys.iter().map(|survey| &survey.of_sample))
        .scales(&points.codes, floor(job));
    let judge = |name, found: &[f64], expected: &[f64]| {
        let worst = Comparison { points, found, expected, scales: &scales }.worst(name, |_| true);
        worst.map(|worst| Measurement { limit: Some(limit(job)), ..worst })
    };
    let sigma = match job.recipe.parts().next() {
        _ if job.recipe.parts().any(|(source, method)| method.scatters(source)) => None,
        // Fewer eigenvectors can only lose.
        Some((source, method @ Method::Components(_))) if !method.is_lossless(source) => {
            let gained: Vec<_> =
                found.sigma.iter().zip(&expected.sigma).map(|(a, b)| a.max(*b)).collect();
            judge("a gain in the uncertainty", &gained, &expected.sigma)
        }
        _ => judge("the uncertainty", &found.sigma, &expected.sigma),
    };
    let first = judge("member 0's value", &points.values(&result.member(0)?), &expected.mean);
    let central = judge("the central value", &found.mean, &expected.mean);
    Ok([first, central, sigma].into_iter().flatten().collect())
}

/// The worst value and the worst coupling among the members that are carried along.
fn of_carried(job: &Job, result: &PdfSet, sigma: &[f64]) -> Result<Vec<Measurement>> {
    let (recipe, points) = (job.recipe, &job.points);
    let read = |member: &Member| -> Result<_> {
        let coupling = points.qs.iter().map(|&q| Ok(member.alphas(q)?.min(2.0)));
        Ok((points.values(member), coupling.collect::<Result<Vec<_>>>()?))
    };
    let judge = |place: usize| {
        let (number, carried) = (recipe.first_carried() + place, &recipe.carried[place]);
        let (values, coupling) = read(&result.member(number)?)?;
        let originals = carried.iter().map(|(set, index)| read(&set.member(*index)?));
        let (all_values, all_couplings): (Vec<_>, Vec<_>) = originals.collect::<Result<_>>()?;
        let [mean, mean_coupling] = [all_values, all_couplings].map(|rows| {
            let at = |i: usize| rows.iter().map(|row| row[i]).sum::<f64>() / rows.len() as f64;
            (0..rows[0].len()).map(at).collect::<Vec<_>>()
        });
        let scales =
            Moments { mean: mean.clone(), sigma: sigma.to_vec() }.scales(&points.codes, floor(job));
        let of_values = Comparison { points, found: &values, expected: &mean, scales: &scales };
        let at_q = |((&q, found), expected): ((_, f64), f64)| Measurement {
            quantity: "the copy of alpha_s".into(),
            error: (found / expected - 1.0).abs(),
            q,
            found,
            expected,
            ..Measurement::default()
        };
        let of_coupling = largest(points.qs.iter().zip(coupling).zip(mean_coupling).map(at_q));
        let limited = |worst| Measurement { limit: Some(limit(job)), member: number, ..worst };
        Ok((of_values.worst("the copy", |_| true).map(limited), of_coupling.map(limited)))
    };
    if recipe.carried.is_empty() {
        return Ok(Vec::new());
    }
    let by_member = members::map(recipe.carried.len(), "comparing", job.progress, judge)?;
    let (values, couplings): (Vec<_>, Vec<_>) = by_member.into_iter().unzip();
    let worst = [values, couplings].map(|all| largest(all.into_iter().flatten()));
    Ok(worst.into_iter().flatten().collect())
}

/// How the uncertainty differs from that of the `whole` sources: in the main region, if that is
/// covered, and anywhere. The first is the one that matters most.
fn changes(points: &Points, found: &Moments, whole: &Moments) -> Vec<Measurement> {
    let within = |region: String, floor: Floor, is_inside: &dyn Fn(usize) -> bool| {
        let scales = whole.scales(&points.codes, floor);
        let comparison =
            Comparison { points, found: &found.sigma, expected: &whole.sigma, scales: &scales };
        let above_floor =
            (0..points.count()).filter(|&i| is_inside(i) && whole.sigma[i] == scales[i]);
        let mut errors: Vec<_> = above_floor.map(|i| comparison.error(i)).collect();
        errors.sort_by(f64::total_cmp);
        let (region, typical) = (Some(region), errors.get(errors.len() / 2).copied());
        Some(Measurement { region, typical, ..comparison.worst("the uncertainty", is_inside)? })
    };
    let main = format!("for x from {} to {} and Q from {MAIN_Q} GeV", short(MAIN_X[0]), MAIN_X[1]);
    let whole = format!("on the whole grid up to x = {}", short(points.xs[points.xs.len() - 1]));
    let both = [
        within(main, Floor::NOISE, &|i| points.is_in_main_region(i)),
        within(whole, Floor::USUAL, &|_| true),
    ];
    both.into_iter().flatten().collect()
}

fn describe(change: &Measurement) -> String {
    let verb = if change.found < change.expected { "loses" } else { "gains" };
    let typical =
        change.typical.map(|median| format!("; the median change is {} %", percent(median)));
    format!(
        "{}, at worst {} {verb} {} % at {}{}",
        change.region.as_deref().unwrap_or_default(),
        change.quantity,
        percent(change.error),
        change.place(),
        typical.unwrap_or_default()
    )
}

/// Two lists of values at the points, and what each difference is relative to.
struct Comparison<'a> {
    points: &'a Points,
    found: &'a [f64],
    expected: &'a [f64],
    scales: &'a [f64],
}

impl Comparison<'_> {
    fn error(&self, index: usize) -> f64 {
        let error = (self.found[index] - self.expected[index]).abs() / self.scales[index];
        if error.is_nan() { f64::INFINITY } else { error }
    }

    fn worst(&self, name: &str, is_inside: impl Fn(usize) -> bool) -> Option<Measurement> {
        let inside = (0..self.found.len()).filter(|&i| is_inside(i));
        let index = inside.max_by(|&a, &b| self.error(a).total_cmp(&self.error(b)))?;
        let (x, q, code) = self.points.place(index);
        Some(Measurement {
            quantity: format!("{name} of {}", column_name(code)),
            error: self.error(index),
            x: Some(x),
            q,
            found: self.found[index],
            expected: self.expected[index],
            ..Measurement::default()
        })
    }
}

fn largest(measurements: impl Iterator<Item = Measurement>) -> Option<Measurement> {
    measurements.max_by(|a, b| a.error.total_cmp(&b.error))
}

/// The change of each flavour's uncertainty against x, at three scales.
fn figures(points: &Points, found: &Moments, whole: &Moments) -> Section {
    let (scales, columns) = (whole.scales(&points.codes, Floor::NOISE), points.codes.len());
    let nearest = |wanted: f64| points.qs.partition_point(|&q| q < wanted).min(points.qs.len() - 1);
    let mut chosen = [0.0, MAIN_Q, 10.0 * MAIN_Q].map(nearest).to_vec();
    chosen.dedup();
    let chart = |j: usize| {
        let series = |(column, &code): (usize, &i32)| {
            let point = |(place, &x): (usize, &f64)| {
                let i = (place * points.qs.len() + j) * columns + column;
                let change = 100.0 * (found.sigma[i] / whole.sigma[i] - 1.0);
                (x, if whole.sigma[i] == scales[i] { change } else { f64::NAN })
            };
            Series::line(column_name(code), points.xs.iter().enumerate().map(point))
        };
        let all = points.codes.iter().enumerate().map(series);
        let drawn = all.filter(|series| series.values().any(f64::is_finite)).collect();
        Chart::new(format!("Q = {} GeV", short(points.qs[j])), "x", "change in %", drawn)
    };
    let caption = "How LHAPDF's symmetric error at 68 % differs from that of the source. For \
                   several sources, that is the root of the mean variance within them plus the \
                   variance between them.";
    let charts = chosen.into_iter().map(chart).filter(|chart| !chart.series.is_empty());
    Section::of_charts("Uncertainty against the source", caption.into(), charts)
}
