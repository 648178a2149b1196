//! Two sets against each other, as a regression check or side by side.

use super::differences::Differences;
use super::figures::{Content, Ratios};
use super::structure::Structure;
use super::{changes, comparable, figures, worst};
use crate::base::error::{Error, Result, check_range};
use crate::base::members::{self, Progress};
use crate::base::text::{rectangle, short};
use crate::mesh::measure::MAX_CHECKED_X;
use crate::mesh::{DEFAULT_TOLERANCE, Measure};
use crate::plan::Conformity;
use crate::qcd::Flavour;
use crate::report::{Check, Measurement, Report, Status, Subject};
use crate::sets::{Grid, Loaded, PdfSet, Reader};

/// Options for [`compare`].
#[derive(Clone)]
#[non_exhaustive]
pub struct CompareOptions<'a> {
    /// What evaluates the sets.
    pub reader: Reader,
    /// The largest difference allowed, in the distributions and in alpha_s; 1e-3 by default.
    pub tolerance: f64,
    /// What differences in the distributions are relative to.
    pub measure: Measure,
    /// The lowest x to compare; by default the lowest that both sets have.
    pub min_x: Option<f64>,
    /// The highest x to compare. The tolerance holds up to 0.9 at most.
    pub max_x: Option<f64>,
    /// The lowest Q to compare, in GeV; for alpha_s too.
    pub min_q: Option<f64>,
    /// The highest Q to compare, in GeV; for alpha_s too.
    pub max_q: Option<f64>,
    /// The PDG codes to compare, with 21 for the gluon; all if it is empty.
    pub flavours: Vec<i32>,
    /// For two different fits, whose members do not correspond: compares member 0 alone, uses the
    /// others for the bands, and judges nothing. Every check of the report counts as skipped.
    pub no_verdict: bool,
    /// Spares the work for the plots of [`Report::to_html`], which then has none.
    pub skip_plots: bool,
    /// Called from any thread as members finish.
    pub progress: Option<&'a (dyn Fn(Progress) + Sync)>,
}

impl Default for CompareOptions<'_> {
    fn default() -> Self {
        Self {
            reader: Reader::default(),
            tolerance: DEFAULT_TOLERANCE,
            measure: Measure::default(),
            min_x: None,
            max_x: None,
            min_q: None,
            max_q: None,
            flavours: Vec::new(),
            no_verdict: false,
            skip_plots: false,
            progress: None,
        }
    }
}

impl CompareOptions<'_> {
    fn check(&self) -> Result<()> {
        check_range("tolerance", self.tolerance, 0.0, 1e3)?;
        let windows = [("x", self.min_x, self.max_x, 1.0), ("q", self.min_q, self.max_q, 1e19)];
        for (key, min, max, limit) in windows {
            let (min, max) = (min.unwrap_or(0.0), max.unwrap_or(limit));
            if check_range(key, min, 0.0, limit)? > check_range(key, max, 0.0, limit)? {
                let problem = format!("the window runs from {min:?} to {max:?}; swap its ends");
                return Err(Error::setting(key, problem));
            }
        }
        if self.min_x.is_some_and(|x| x > MAX_CHECKED_X) {
            let problem =
                format!("no tolerance holds above {MAX_CHECKED_X}; start the window lower");
            return Err(Error::setting("x", problem));
        }
        Ok(())
    }

    /// Refuses a flavour that neither set has, which would pass unseen.
    fn check_flavours(&self, central: [&Loaded; 2]) -> Result<()> {
        let is_held = |code| central.iter().any(|set| set.member.grid.codes.contains(code));
        self.flavours.iter().find(|&code| !is_held(code)).map_or(Ok(()), |&code| {
            let name = Flavour::from_pdg(code).map_or(String::new(), |f| format!(" ({f})"));
            let problem = format!("neither set has a column {code}{name}; leave it out");
            Err(Error::setting("flavours", problem))
        })
    }

    fn has_window(&self) -> bool {
        [self.min_x, self.max_x, self.min_q, self.max_q].iter().any(Option::is_some)
    }

    /// What was left out or measured in another way than usual, for the report's reader.
    fn remark(&self) -> Option<String> {
        let ends = [
            ("x >=", self.min_x, ""),
            ("x <=", self.max_x, ""),
            ("Q >=", self.min_q, " GeV"),
            ("Q <=", self.max_q, " GeV"),
        ];
        let end =
            |(name, end, unit): (_, Option<f64>, _)| Some(format!("{name} {}{unit}", short(end?)));
        let mut parts: Vec<_> = ends.into_iter().filter_map(end).collect();
        if !self.flavours.is_empty() {
            let name = |&code: &i32| {
                Flavour::from_pdg(code).map_or(format!("pdg {code}"), |f| f.to_string())
            };
            parts.push(self.flavours.iter().map(name).collect::<Vec<_>>().join(" "));
        }
        if self.measure != Measure::default() {
            parts.push(format!("the {} measure", self.measure));
        }
        (!parts.is_empty()).then(|| format!("compared for {}", parts.join(", ")))
    }
}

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
    let ratios = content.map(|content| Ratios::new(&sources, [&first, &second], content, options));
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

    let remarks =
        [typical_remark(&found.values), options.remark(), worst::large_x_remark(&found.values)];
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
    report.checks.extend(comparable::check([&ours, &theirs]));
    if options.no_verdict {
        report.drop_verdict();
    }
    if let Some((ratios, content)) = ratios.zip(content) {
        report.sections = ratios.sections(progress);
        report.sections.push(figures::against_reference(&first, &second, baseline.name(), content));
        report.sections.extend(found.map.filter(|_| !options.no_verdict));
    }
    Ok(report)
}

/// Names the largest difference where a limit would hold, and sets none.
fn unjudged(name: &'static str, mut measurements: Vec<Measurement>) -> Check {
    measurements.iter_mut().for_each(|worst| worst.limit = None);
    let usual = measurements.iter().filter(|worst| worst.region.is_none());
    let summary = match usual.max_by(|a, b| a.error.total_cmp(&b.error)) {
        Some(worst) => format!("the largest difference is {worst}"),
        None => "there is nothing to compare".into(),
    };
    Check { measurements, ..Check::new(name, Status::Skip, summary) }
}

fn content(Loaded { member, .. }: &Loaded) -> Content {
    Content::of(member, Conformity::of(member, member.theory().ok().flatten().as_slice()).nature)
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
        Check::new("coverage", Status::Skip, summary)
    } else if ours != theirs && !options.no_verdict {
        Check::new("coverage", Status::Fail, format!("the sets have {ours} and {theirs} members"))
    } else if !found.overlap {
        let within = if options.has_window() { " within the window" } else { "" };
        let problem = format!("the sets have no range of x and Q in common{within}");
        Check::new("coverage", Status::Fail, problem)
    } else if found.values.iter().all(|worst| worst.limit.is_none()) {
        Check::new("coverage", Status::Fail, "both sets are zero wherever they are compared")
    } else if has_alphas == [false, true] && sets[0].directory().is_some() {
        Check::new("coverage", Status::Fail, "the set has no alpha_s, but the baseline has")
    } else {
        Check::new(
            "coverage",
            Status::Pass,
            format!("{ours} member{} in each", if ours == 1 { "" } else { "s" }),
        )
    };
    let range = |grid: &Grid| rectangle([grid.x.min(), grid.x.max()], [grid.q.min(), grid.q.max()]);
    let ranges = central.map(|loaded| range(&loaded.member.grid));
    let mut warnings = Vec::new();
    if ranges[0] != ranges[1] {
        warnings.push(format!(
            "only the overlap is compared: the sets cover {} and {}",
            ranges[0], ranges[1]
        ));
    }
    if has_alphas.contains(&false) {
        warnings.push("a set has no alpha_s, so the couplings are not compared".into());
    }
    check.with_warnings(warnings)
}
