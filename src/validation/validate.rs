//! All checks on one set.

use std::path::Path;

use super::exact::Exact;
use super::figures::{self, Content, ErrorMaps, Physics};
use super::negative::Negatives;
use super::source::SourceCheck;
use super::structure::Structure;
use super::{coupling, evolution, mstw, reference, sum_rules, worst};
use crate::base::error::{Error, Result};
use crate::base::members::{self, Progress};
use crate::config::Config;
use crate::evolution::Evolution;
use crate::mesh::{DEFAULT_TOLERANCE, Measure};
use crate::plan::{Conformity, Note, Plan, Region, Topic, broken_sum_rules};
use crate::qcd::{Kind, MZ};
use crate::report::{Check, Measurement, Report, Section, Status, Strict, Subject};
use crate::sets::{Loaded, PdfSet, Reader, Source, keys};

/// Options for [`validate`].
#[derive(Clone, Default)]
#[non_exhaustive]
pub struct ValidateOptions<'a> {
    /// What evaluates the set.
    pub reader: Reader,
    /// The config whose exact solution the set should be.
    pub config: Option<&'a Config>,
    /// A set to compare with, in place of the config's.
    pub reference: Option<PdfSet>,
    /// Makes a warning fail the set.
    pub strict: Option<Strict>,
    /// Spares the work for the plots of [`Report::to_html`], which then has none.
    pub skip_plots: bool,
    /// Called from any thread as members finish.
    pub progress: Option<&'a (dyn Fn(Progress) + Sync)>,
}

/// Checks a set, named as for [`PdfSet::open`]. A damaged set gives a failed report; one that
/// cannot be found gives an error.
pub fn validate(set: impl AsRef<Path>, options: &ValidateOptions) -> Result<Report> {
    let located = PdfSet::find(&set)?;
    match (PdfSet::open(&set), located) {
        (Err(error @ Error::File { .. }), Some(path)) => {
            let check = Check::new("structure", Status::Fail, error.to_string());
            Ok(Report::new("validate", vec![Subject::at(&path, None)], vec![check]))
        }
        (set, _) => validate_set(&set?, options),
    }
}

pub(crate) fn validate_set(set: &PdfSet, options: &ValidateOptions) -> Result<Report> {
    let mut report = check_set(set, options)?;
    if let Some(config) = options.config {
        add_warnings(&mut report.checks, &config.plan.notes);
    }
    options.strict.iter().for_each(|strict| strict.apply(&mut report));
    Ok(report)
}

/// Puts each warning about the config under its check, or else under `input`.
fn add_warnings(checks: &mut Vec<Check>, notes: &[Note]) {
    let summary = "the config's input, coupling, masses and labels";
    checks.push(Check::new(Topic::Input.check(), Status::Pass, summary));
    for note in notes.iter().filter(|note| note.is_warning()) {
        let own = checks.iter().position(|check| check.name == note.topic.check());
        let place = own.unwrap_or(checks.len() - 1);
        checks[place].warn(note.message.clone());
    }
}

fn check_set(set: &PdfSet, options: &ValidateOptions) -> Result<Report> {
    let progress = options.progress.unwrap_or(&|_| {});
    let (mut structure, source) = Structure::open(set, &options.reader, progress)?;
    let plan = options.config.map(|config| structure.plan_of_its_time(&config.plan, set));
    let plan = plan.transpose()?;
    let plan = plan.as_deref();
    if let Some(plan) = plan {
        structure.hold_to(plan, set)?;
    }
    let mut report =
        Report::new("validate", vec![Subject::of(&source)], vec![structure.check(set.members())]);
    let config_text = plan.and_then(|plan| Some(plan.document.as_ref()?.text.clone()));
    report.config = config_text.or_else(|| set.info().text(keys::CONFIG));
    if structure.unreadable {
        report.checks.push(Check::new("values", Status::Skip, "the set cannot be read"));
        return Ok(report);
    }

    let central = source.load(0)?;
    let theories =
        central.member.theory().ok().flatten().or(plan.map(|plan| plan.theory(0).clone()));
    let (subject, conformity) = match plan.and_then(|plan| plan.original.as_ref()) {
        Some(own) => (format!("the input {}", own.set.name()), own.conformity.clone()),
        None => (
            "the set".into(),
            Conformity::of(&central.member, theories.as_slice()).advised(&central.member),
        ),
    };
    // What this program wrote keeps the sum rules of its input, whatever that is.
    let is_foreign = plan.is_none() && !central.member.metadata.is_generated();
    let unruled = conformity.nature.filter(|_| is_foreign).map(|nature| nature.name());
    let physics = (!options.skip_plots).then(|| Physics::new(&source, &central, conformity.nature));
    let is_polarised = central.member.metadata.kind().or(conformity.kind.filter(|_| is_foreign))
        == Some(Kind::Polarised);
    let examiner = Examiner {
        source: &source,
        unruled,
        is_polarised,
        draws: !options.skip_plots,
        plan,
        exact: Exact::new(&central.member.grid.mesh),
        against_source: plan.and_then(SourceCheck::new),
        alphas_at_mz: central.alphas(MZ),
    };
    let findings = members::fold(
        set.members(),
        "checking",
        progress,
        Findings::default,
        Findings::merge,
        |index| examiner.examine(index, physics.as_ref()),
    )?;
    let sections = findings.into_checks(&examiner, &mut report.checks);
    report.checks.push(evolution::check(&subject, &conformity));
    report.checks.extend(examiner.against_source.map(|check| check.finish(set)));
    let content = Content::of(&central.member, conformity.nature);
    let reference = add_reference(&mut report, &central, content, options)?;
    if let Some(physics) = physics {
        report.sections = physics.sections(progress);
        report.sections.extend(reference.into_iter().chain(sections));
    }
    Ok(report)
}

/// What the checks found in some members.
#[derive(Default)]
struct Findings {
    knots: Vec<Measurement>,
    between: Vec<Measurement>,
    sum_rules: Vec<Measurement>,
    alphas: Vec<Measurement>,
    /// Those of the lowest member that has any.
    sum_rule_warnings: Option<(usize, Vec<String>)>,
    alphas_warnings: Option<(usize, Vec<String>)>,
    /// The lowest member whose knots the config cannot be evaluated on, and why.
    mismatch: Option<(usize, String)>,
    negatives: Negatives,
    sections: Vec<Section>,
}

impl Findings {
    fn merge(self, other: Self) -> Self {
        fn lowest<T: Ord>(a: Option<T>, b: Option<T>) -> Option<T> {
            a.into_iter().chain(b).min()
        }
        let worst = |a: Vec<_>, b| worst::merge(a.into_iter().chain(b));
        Self {
            knots: worst(self.knots, other.knots),
            between: worst(self.between, other.between),
            sum_rules: worst(self.sum_rules, other.sum_rules),
            alphas: worst(self.alphas, other.alphas),
            sum_rule_warnings: lowest(self.sum_rule_warnings, other.sum_rule_warnings),
            alphas_warnings: lowest(self.alphas_warnings, other.alphas_warnings),
            mismatch: lowest(self.mismatch, other.mismatch),
            negatives: self.negatives.merge(other.negatives),
            sections: self.sections.into_iter().chain(other.sections).collect(),
        }
    }

    /// Returns the figures that go with the checks.
    fn into_checks(self, examiner: &Examiner, checks: &mut Vec<Check>) -> Vec<Section> {
        let warnings = |warnings: Option<(usize, Vec<String>)>| warnings.unwrap_or_default().1;
        if let Some((_, mismatch)) = self.mismatch {
            checks.push(Check::new(
                "knots",
                Status::Fail,
                format!("the config does not cover the set: {mismatch}"),
            ));
        } else if examiner.plan.is_some() {
            let mut details = vec![format!(
                "{} random points in the central member",
                examiner.exact.central_points()
            )];
            details.extend(worst::large_x_remark(&self.between));
            let between = Check::measured("between_knots", self.between);
            if between.status == Status::Fail {
                details.push("if the knots pass, the mesh is too coarse for mesh.tolerance".into());
            }
            checks.extend([Check::measured("knots", self.knots), between.with_details(details)]);
        } else {
            checks.extend(
                ["knots", "between_knots"]
                    .map(|name| Check::new(name, Status::Skip, "needs the config")),
            );
        }
        let sums = match examiner.unruled {
            Some(nature) => {
                Check::new("sum_rules", Status::Skip, format!("they do not apply to {nature}"))
            }
            None => Check::measured("sum_rules", self.sum_rules),
        };
        let remark = match sums.status {
            Status::Skip if examiner.unruled.is_none() => {
                Some("they need a grid that reaches x = 0.05 and holds every quark of the input")
            }
            Status::Fail if examiner.plan.is_some() => Some(
                "if the other checks pass, too much lies above x = 0.9; give mesh.x more knots there",
            ),
            _ => None,
        };
        checks.push(
            sums.with_details(remark.map(Into::into))
                .with_warnings(warnings(self.sum_rule_warnings)),
        );
        checks.push(
            Check::measured("alphas", self.alphas)
                .with_details(
                    examiner.alphas_at_mz.map(|value| format!("alpha_s(MZ) is {value:.5}")),
                )
                .with_warnings(warnings(self.alphas_warnings)),
        );
        checks.push(match examiner.is_polarised {
            true => Check::new("negative", Status::Skip, "polarised distributions have both signs"),
            false => self.negatives.check(),
        });
        self.sections
    }
}

struct Examiner<'a> {
    source: &'a Source<'a>,
    plan: Option<&'a Plan>,
    /// What the set holds, if that has no momentum and valence sum rules.
    unruled: Option<&'static str>,
    is_polarised: bool,
    /// Whether figures are wanted.
    draws: bool,
    /// For the central member's mesh, which the others nearly always share.
    exact: Exact,
    against_source: Option<SourceCheck<'a>>,
    /// That of the central member.
    alphas_at_mz: Option<f64>,
}

impl Examiner<'_> {
    fn examine(&self, index: usize, physics: Option<&Physics>) -> Result<Findings> {
        let loaded = self.source.load(index)?;
        physics.inspect(|physics| physics.see(index, &loaded));
        let number = self.source.set.number(index);
        self.against_source.as_ref().map(|check| check.see(number, &loaded.member)).transpose()?;
        let plan = self.plan.filter(|plan| number < plan.members());
        let evolution = plan.map(|plan| plan.evolution(number)).transpose()?;
        let mut findings =
            Findings { negatives: Negatives::of(&loaded.member), ..Findings::default() };
        let of_member = |warnings: Vec<String>| (!warnings.is_empty()).then_some((index, warnings));

        let tolerance = plan.map(|plan| plan.mesh.tolerance_for(&loaded.member.metadata));
        let tolerance = tolerance.transpose()?;
        if let (Some(plan), Some(evolution), Some(tolerance)) = (plan, &evolution, tolerance)
            && let Err(error) = self.against_solution(
                index,
                &loaded,
                evolution,
                (tolerance, plan.mesh.measure),
                &mut findings,
            )
        {
            findings.mismatch = Some((index, error.to_string()));
        }
        let sums = match self.unruled {
            Some(_) => sum_rules::SumRules::default(),
            None => sum_rules::check(index, &loaded, evolution.as_ref(), tolerance)?,
        };
        let warnings = match (plan, &evolution) {
            (Some(plan), Some(evolution)) => broken_sum_rules(plan, number, evolution.input()),
            _ => sums.warnings,
        };
        (findings.sum_rules, findings.sum_rule_warnings) = (sums.measurements, of_member(warnings));
        let (alphas, warnings) = coupling::check(index, &loaded, evolution.as_ref())?;
        (findings.alphas, findings.alphas_warnings) = (alphas, of_member(warnings));
        if index == 0 && self.draws {
            findings.sections.push(figures::sum_rules(sums.curves));
        }
        Ok(findings)
    }

    fn against_solution(
        &self,
        index: usize,
        loaded: &Loaded,
        evolution: &Evolution,
        (tolerance, measure): (f64, Measure),
        findings: &mut Findings,
    ) -> Result<()> {
        let grid = &loaded.member.grid;
        let own = (grid.mesh != self.exact.mesh).then(|| Exact::new(&grid.mesh));
        let exact = own.as_ref().unwrap_or(&self.exact);
        let mut maps = (index == 0 && self.draws)
            .then(|| ErrorMaps::new(grid.x.min(), (grid.q.min(), grid.q.max()), tolerance));
        let columns = &*evolution.partons();
        findings.knots = exact.on_knots(index, loaded, columns)?;
        findings.between =
            exact.between_knots(index, loaded, columns, (tolerance, measure), maps.as_mut())?;
        if let Some(maps) = maps {
            findings.sections = vec![
                maps.section("Interpolation error", "the exact solution"),
                figures::origins(evolution, grid)?,
            ];
        }
        Ok(())
    }
}

/// Returns the figures that go with the check.
fn add_reference(
    report: &mut Report,
    central: &Loaded,
    content: Content,
    options: &ValidateOptions,
) -> Result<Option<Section>> {
    let configured = options.config.and_then(|config| config.plan.reference.as_ref());
    let Some(set) = options.reference.as_ref().or(configured.map(|reference| &reference.set))
    else {
        report.checks.push(Check::new("reference", Status::Skip, "none was named"));
        return Ok(None);
    };
    let regions = match configured.and_then(|reference| reference.regions.clone()) {
        Some(regions) => regions,
        None if set.is_published_mstw() => {
            let recorded = central.member.metadata.number(keys::TOLERANCE)?;
            mstw::regions(
                options
                    .config
                    .and_then(|config| config.plan.mesh.tolerance)
                    .or(recorded)
                    .unwrap_or(DEFAULT_TOLERANCE),
            )
        }
        None => vec![Region::everywhere(reference::DEFAULT_TOLERANCE)],
    };
    // The check takes the reference's values on its knots, where all readers agree.
    let theirs = Reader::built_in().open(set, false)?.load(0)?;
    let measure = options.config.map(|config| config.plan.mesh.measure).unwrap_or_default();
    report.checks.push(reference::check(central, &theirs, set.name(), &regions, measure));
    report.samples = reference::samples(central, &theirs);
    Ok((!options.skip_plots)
        .then(|| figures::against_reference(central, &theirs, set.name(), content)))
}
