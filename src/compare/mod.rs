//! Two sets against each other, as a regression check or side by side.

mod changes;
mod differences;
mod options;

use differences::Differences;
pub use options::CompareOptions;

use crate::analysis::{Conformity, Content};
use crate::base::error::{Error, Result};
use crate::base::members;
use crate::base::text::{counted, rectangle};
use crate::figures::{Ratios, against_reference};
use crate::report::{Check, Measurement, Report, Subject};
use crate::sets::{Grid, Loaded, PdfSet};
use crate::validation::{Structure, large_x_remark};

/// Compares all members and alpha_s of `set` with those of `baseline`, on the knots of both and
/// halfway between, wherever both are defined within the options' window. Differences are relative to `baseline`.
pub fn compare(set: &PdfSet, baseline: &PdfSet, options: &CompareOptions) -> Result<Report> {
    options.check()?;
    let progress = options.progress.unwrap_or(&|_| {});
    let open = |set| Structure::open(set, &options.reader, progress);
    let ((ours, our_source), (theirs, their_source)) = (open(set)?, open(baseline)?);
    let sources = [our_source, their_source];
    let (first, second) = (sources[0].load(0)?, sources[1].load(0)?);
    options.check_flavours([&first, &second])?;
    let content = (!options.skip_plots).then(|| content(&second));
    let ratios = content
        .map(|content| Ratios::new(&sources, [&first, &second], content, &options.selection()));
    let count = if options.no_verdict { 1 } else { set.members().min(baseline.members()) };
    let found = members::fold(
        count,
        "comparing",
        progress,
        Differences::default,
        Differences::merge,
        |index| match index {
            0 => Ok(Differences::of(0, [&first, &second], options)),
            _ => {
                let members = [sources[0].load(index)?, sources[1].load(index)?];
                ratios.iter().for_each(|ratios| ratios.see(index, members.each_ref()));
                Ok(Differences::of(index, members.each_ref(), options))
            }
        },
    )?;

    let remarks = [typical_remark(&found.values), options.remark(), large_x_remark(&found.values)];
    let coverage = coverage([set, baseline], [&first, &second], &found, options);
    if options.no_verdict && !found.overlap {
        return Err(Error::setting("baseline", coverage.summary));
    }
    let do_values_agree = found.values.iter().all(Measurement::passed);
    let changes = changes::between([&first.member, &second.member], do_values_agree);
    let measured = if options.no_verdict { unjudged } else { Check::measured };
    let checks = vec![
        coverage,
        measured("values", found.values).with_details(remarks.into_iter().flatten().chain(changes)),
        measured("alphas", found.alphas),
    ];
    let mut report = Report::new("compare", sources.iter().map(Subject::of).collect(), checks);
    report.checks.extend(unfit_for_lhapdf([&ours, &theirs]));
    if options.no_verdict {
        report.drop_verdict();
    }
    if let Some((ratios, content)) = ratios.zip(content) {
        report.sections = ratios.sections(progress);
        if content.has_partons() {
            report.sections.push(against_reference(&first, &second, baseline.name(), content));
        }
        report.sections.extend(found.map.filter(|_| !options.no_verdict));
    }
    Ok(report)
}

/// A failed check if LHAPDF would not return the numbers that were compared.
fn unfit_for_lhapdf(structures: [&Structure; 2]) -> Option<Check> {
    let obstacles = structures.into_iter().filter_map(Structure::obstacle);
    let mut faults: Vec<_> =
        obstacles.map(|why| format!("LHAPDF cannot read a set: {why}")).collect();
    faults.dedup();
    Check::of_faults("structure", &faults)
}

/// Names the largest difference where a limit would hold, and sets none.
fn unjudged(name: &'static str, mut measurements: Vec<Measurement>) -> Check {
    measurements.iter_mut().for_each(|worst| worst.limit = None);
    let usual = measurements.iter().filter(|worst| worst.region.is_none());
    let summary = match usual.max_by(|a, b| a.error.total_cmp(&b.error)) {
        Some(worst) => format!("the largest difference is {worst}"),
        None => "there is nothing to compare".into(),
    };
    Check { measurements, ..Check::skip(name, summary) }
}

fn content(Loaded { member, .. }: &Loaded) -> Content {
    Conformity::of(member, member.theory().ok().flatten().as_slice()).content
}

/// The edges of a grid decide the worst difference; the median says how the bulk agrees.
fn typical_remark(values: &[Measurement]) -> Option<String> {
    let medians = values.iter().filter_map(|worst| Some((worst.typical?, &worst.quantity)));
    let (typical, quantity) = medians.max_by(|a, b| a.0.total_cmp(&b.0))?;
    Some(format!("the typical (median) difference is at most {typical:.1e}, for {quantity}"))
}

/// Whether the sets have the same members and ranges.
fn coverage(
    sets: [&PdfSet; 2],
    central: [&Loaded; 2],
    found: &Differences,
    options: &CompareOptions,
) -> Check {
    let [ours, theirs] = sets.map(PdfSet::members);
    let has_alphas = central.map(|loaded| loaded.member.coupling.is_some());
    let check = if options.no_verdict && found.overlap {
        let summary = format!("member 0 of each is compared; the sets have {ours} and {theirs}");
        Check::skip("coverage", summary)
    } else if ours != theirs && !options.no_verdict {
        Check::fail("coverage", format!("the sets have {ours} and {theirs} members"))
    } else if !found.overlap {
        let within = if options.has_window() { " within the window" } else { "" };
        let problem = format!("the sets have no range of x and Q in common{within}");
        Check::fail("coverage", problem)
    } else if found.values.iter().all(|worst| worst.limit.is_none()) {
        Check::fail("coverage", "both sets are zero wherever they are compared")
    } else if has_alphas == [false, true] && sets[0].directory().is_some() {
        Check::fail("coverage", "the set has no alpha_s, but the baseline has")
    } else {
        Check::pass("coverage", counted(ours, "member") + " in each")
    };
    let range = |grid: &Grid| rectangle([grid.x.min(), grid.x.max()], [grid.q.min(), grid.q.max()]);
    let [ours, theirs] = central.map(|loaded| range(&loaded.member.grid));
    let mut warnings = Vec::new();
    if ours != theirs {
        warnings.push(format!("only the overlap is compared: the sets cover {ours} and {theirs}"));
    }
    if has_alphas.contains(&false) {
        warnings.push("a set has no alpha_s, so the couplings are not compared".into());
    }
    check.with_warnings(warnings)
}
