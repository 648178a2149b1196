//! The checks that are made on every member.

use super::conservation::SumRules;
use super::exact::{FullMeasure, TestPoints};
use super::negative::Negatives;
use super::source::SourceCheck;
use super::worst::{large_x_remark, worst_of};
use super::{coupling, sum_rules};
use crate::base::error::Result;
use crate::evolution::Evolution;
use crate::figures::{ErrorMaps, Physics, origins, sum_rule_curves};
use crate::mesh::measure::SIGMAS;
use crate::plan::{Plan, broken_sum_rules};
use crate::report::{Check, Measurement, Section, Status};
use crate::sets::{Loaded, OpenSet};

/// What the checks found in some members.
#[derive(Default)]
pub(super) struct Findings {
    knots: Vec<Measurement>,
    between: Vec<Measurement>,
    sum_rules: Vec<Measurement>,
    alphas: Vec<Measurement>,
    /// The lowest member that has warnings of each of these checks, and those warnings.
    sum_rule_warnings: Option<(usize, Vec<String>)>,
    alphas_warnings: Option<(usize, Vec<String>)>,
    /// The lowest member whose knots the config cannot be evaluated on, and why.
    mismatch: Option<(usize, String)>,
    negatives: Negatives,
    sections: Vec<Section>,
}

impl Findings {
    pub fn merge(self, other: Self) -> Self {
        fn lowest<T: Ord>(a: Option<T>, b: Option<T>) -> Option<T> {
            a.into_iter().chain(b).min()
        }
        let worst = |a: Vec<_>, b| worst_of(a.into_iter().chain(b));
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

    /// Appends the verdicts to `checks`, and returns the figures that go with them.
    pub fn into_checks(self, examiner: &Examiner, checks: &mut Vec<Check>) -> Vec<Section> {
        let warnings = |warnings: Option<(usize, Vec<String>)>| warnings.unwrap_or_default().1;
        if let Some((_, mismatch)) = self.mismatch {
            let problem = format!("the config does not cover the set: {mismatch}");
            checks.push(Check::fail("knots", problem));
        } else if examiner.plan.is_some() {
            let points = examiner.points.central_points();
            let mut details = vec![format!("{points} random points in the central member")];
            details.extend(large_x_remark(&self.between));
            details.extend(examiner.measure.uncertainty.map(|_| {
                format!(
                    "errors are relative to {SIGMAS} times the set's uncertainty where that is \
                     more than the value"
                )
            }));
            let between = Check::measured("between_knots", self.between);
            if between.status == Status::Fail {
                details.push("if the knots pass, the mesh is too coarse for mesh.tolerance".into());
            }
            checks.extend([Check::measured("knots", self.knots), between.with_details(details)]);
        } else {
            let skipped = |name| Check::skip(name, "needs the config");
            checks.extend(["knots", "between_knots"].map(skipped));
        }
        let sums = match examiner.without_sum_rules {
            Some(name) => Check::skip("sum_rules", format!("they do not apply to {name}")),
            None => Check::measured("sum_rules", self.sum_rules),
        };
        let remark = match sums.status {
            Status::Skip if examiner.without_sum_rules.is_none() => {
                Some("they need a grid that reaches x = 0.05 and holds every quark of the input")
            }
            Status::Fail if examiner.plan.is_some() => Some(
                "if the other checks pass, too much lies above x = 0.9; give mesh.x more knots \
                 there",
            ),
            _ => None,
        };
        let sums = sums.with_details(remark.map(Into::into));
        checks.push(sums.with_warnings(warnings(self.sum_rule_warnings)));
        let at_mz = examiner.alphas_at_mz.map(|value| format!("alpha_s(MZ) is {value:.5}"));
        let alphas = Check::measured("alphas", self.alphas).with_details(at_mz);
        checks.push(alphas.with_warnings(warnings(self.alphas_warnings)));
        checks.push(match examiner.signed {
            Some(name) => Check::skip("negative", format!("{name} have both signs")),
            None => self.negatives.check(),
        });
        self.sections
    }
}

/// What the checks of each member need to know of the whole set.
pub(super) struct Examiner<'a> {
    pub source: &'a OpenSet<'a>,
    pub plan: Option<&'a Plan>,
    /// What the set holds, if that has no momentum and valence sum rules.
    pub without_sum_rules: Option<&'static str>,
    /// What the set holds, if that has both signs.
    pub signed: Option<&'static str>,
    /// Whether figures are wanted.
    pub draws: bool,
    /// The points for the central member's mesh, which the others nearly always share.
    pub points: TestPoints,
    pub measure: FullMeasure<'a>,
    pub against_source: Option<SourceCheck<'a>>,
    /// alpha_s(MZ) of the central member.
    pub alphas_at_mz: Option<f64>,
}

impl Examiner<'_> {
    pub fn examine(&self, index: usize, physics: Option<&Physics>) -> Result<Findings> {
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
        if let (Some(evolution), Some(tolerance)) = (&evolution, tolerance)
            && let Err(error) =
                self.against_solution(index, &loaded, evolution, tolerance, &mut findings)
        {
            findings.mismatch = Some((index, error.to_string()));
        }
        let sums = match self.without_sum_rules {
            Some(_) => SumRules::default(),
            None => sum_rules::check(index, &loaded, evolution.as_ref(), tolerance)?,
        };
        let warnings = match (plan, &evolution) {
            (Some(plan), Some(evolution)) => {
                broken_sum_rules(plan, number, evolution.input(), [None; 4])
            }
            _ => sums.warnings,
        };
        (findings.sum_rules, findings.sum_rule_warnings) = (sums.measurements, of_member(warnings));
        let (alphas, warnings) = coupling::check(index, &loaded, evolution.as_ref())?;
        (findings.alphas, findings.alphas_warnings) = (alphas, of_member(warnings));
        if index == 0 && self.draws {
            findings.sections.push(sum_rule_curves(sums.curves));
        }
        Ok(findings)
    }

    fn against_solution(
        &self,
        index: usize,
        loaded: &Loaded,
        evolution: &Evolution,
        tolerance: f64,
        findings: &mut Findings,
    ) -> Result<()> {
        let grid = &loaded.member.grid;
        let on_other_mesh = (grid.mesh != self.points.mesh).then(|| TestPoints::new(&grid.mesh));
        let points = on_other_mesh.as_ref().unwrap_or(&self.points);
        let mut maps = (index == 0 && self.draws)
            .then(|| ErrorMaps::new(grid.x.min(), (grid.q.min(), grid.q.max()), tolerance));
        let columns =
            &*self.plan.map_or_else(|| Ok(evolution.partons()), |plan| plan.columns(evolution))?;
        findings.knots = points.on_knots(index, loaded, columns)?;
        let limit = (tolerance, self.measure);
        findings.between = points.between_knots(index, loaded, columns, limit, maps.as_mut())?;
        if let Some(maps) = maps {
            findings.sections = vec![maps.section("Interpolation error", "the exact solution")];
            if self.plan.and_then(Plan::structure).is_none() {
                findings.sections.push(origins(evolution, grid)?);
            }
        }
        Ok(())
    }
}
