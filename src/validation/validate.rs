//! All checks on one set.

use std::path::Path;

use super::exact::{FullMeasure, TestPoints};
use super::members::{Examiner, Findings};
use super::source::SourceCheck;
use super::structure::Structure;
use super::{evolution, mstw, reference};
use crate::analysis::{Conformity, Content};
use crate::base::error::{Error, Result};
use crate::base::members::{self, Progress};
use crate::config::Config;
use crate::figures::{Physics, against_reference};
use crate::mesh::DEFAULT_TOLERANCE;
use crate::plan::{Note, Region, Topic};
use crate::qcd::{Kind, MZ};
use crate::report::{Check, Report, Section, Status, Strict, Subject};
use crate::sets::{Loaded, PdfSet, Reader, keys};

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
            let check = Check::fail("structure", error.to_string());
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
    let summary = "whether the input, coupling, masses and labels are plausible";
    checks.push(Check::pass(Topic::Input.check(), summary));
    for note in notes.iter().filter(|note| note.is_warning()) {
        let named = checks.iter().position(|check| check.name == note.topic.check());
        let place = named.unwrap_or(checks.len() - 1);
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
        report.checks.push(Check::skip("values", "the set cannot be read"));
        return Ok(report);
    }

    let central = source.load(0)?;
    let theories =
        central.member.theory().ok().flatten().or(plan.map(|plan| plan.theory(0).clone()));
    let input_set = plan.and_then(|plan| plan.input_set.as_ref());
    let conformity = match input_set {
        Some(input_set) => input_set.conformity.clone(),
        None => Conformity::of(&central.member, theories.as_slice()),
    };
    // What this program wrote keeps the sum rules of its input, whatever that is.
    let is_foreign = plan.is_none() && !central.member.metadata.is_generated();
    let stated = Content::stated(&central.member);
    let content = stated.filter(|stated| !stated.has_partons()).unwrap_or(conformity.content);
    let has_sum_rules =
        content.has_partons() && (!is_foreign || content.kind().is_some_and(Kind::is_density));
    let physics = (!options.skip_plots).then(|| Physics::new(&source, &central, content));
    let kind = central.member.metadata.kind().or(conformity.kind.filter(|_| is_foreign));
    let measure = plan.map(|plan| plan.measure_for(&central.member.metadata)).unwrap_or_default();
    let uncertainty = plan.map_or(Ok(None), |plan| plan.uncertainty_floor(measure, progress))?;
    let signed =
        kind.map(Kind::properties).filter(|kind| kind.is_spin_dependent).map(|kind| kind.name);
    let examiner = Examiner {
        source: &source,
        without_sum_rules: (!has_sum_rules).then(|| content.name()),
        signed: signed.or((!content.has_partons()).then_some("structure functions")),
        draws: !options.skip_plots,
        plan,
        points: TestPoints::new(&central.member.grid.mesh),
        measure: FullMeasure { measure, uncertainty: uncertainty.as_ref() },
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
    report.checks.push(evolution::check(input_set, &central.member, &conformity));
    report.checks.extend(examiner.against_source.map(|check| check.finish(set)));
    let reference = add_reference(&mut report, &central, content, options)?;
    if let Some(physics) = physics {
        report.sections = physics.sections(progress);
        report.sections.extend(reference.into_iter().chain(sections));
    }
    Ok(report)
}

/// Adds the check `reference` to the `report`, and returns the figures that go with it.
fn add_reference(
    report: &mut Report,
    central: &Loaded,
    content: Content,
    options: &ValidateOptions,
) -> Result<Option<Section>> {
    let configured = options.config.and_then(|config| config.plan.reference.as_ref());
    let Some(set) = options.reference.as_ref().or(configured.map(|reference| &reference.set))
    else {
        report.checks.push(Check::skip("reference", "none was named"));
        return Ok(None);
    };
    if !content.has_partons() {
        let problem = "this checks partons; use `compare` for structure functions";
        report.checks.push(Check::fail("reference", problem));
        return Ok(None);
    }
    let stated = configured.and_then(|reference| reference.regions.clone());
    let has_known_errors = stated.is_none() && set.is_published_mstw();
    let regions = match stated {
        Some(regions) => regions,
        None if has_known_errors => {
            let recorded = central.member.metadata.number(keys::TOLERANCE)?;
            let asked = options.config.and_then(|config| config.plan.mesh.tolerance);
            mstw::regions(asked.or(recorded).unwrap_or(DEFAULT_TOLERANCE))
        }
        None => vec![Region::everywhere(reference::DEFAULT_TOLERANCE)],
    };
    // The check takes the reference's values on its knots, where all readers agree.
    let theirs = Reader::built_in().open(set, false)?.load(0)?;
    let measure = options.config.map(|config| config.plan.mesh.measure).unwrap_or_default();
    let mut check = reference::check(central, &theirs, set.name(), &regions, measure);
    if has_known_errors {
        check.details.push("the limits are that grid's own errors, as HOPPET finds them".into());
        if check.status != Status::Fail {
            report.conclusion = mstw::conclusion(&check.measurements);
        }
    }
    report.checks.push(check);
    report.samples = reference::samples(central, &theirs);
    Ok((!options.skip_plots).then(|| against_reference(central, &theirs, set.name(), content)))
}
