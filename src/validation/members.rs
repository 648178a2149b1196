//! The checks that are made on every member.

use super::conservation::SumRules;
use super::exact::{Exact, Yardstick};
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
    /// Those of the lowest member that has any.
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

    /// Returns the figures that go with the checks.
    pub fn into_checks(self, examiner: &Examiner, checks: &mut Vec<Check>) -> Vec<Section> {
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
            details.extend(large_x_remark(&self.between));
            details.extend(examiner.yardstick.uncertainty.map(|_| {
                format!("errors are relative to {SIGMAS} times the set's uncertainty where that is more than the value")
            }));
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
        let sums = match examiner.without_sum_rules {
            Some(name) => {
                Check::new("sum_rules", Status::Skip, format!("they do not apply to {name}"))
            }
            None => Check::measured("sum_rules", self.sum_rules),
        };
        let remark = match sums.status {
            Status::Skip if examiner.without_sum_rules.is_none() => {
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
        checks.push(match examiner.signed {
            Some(name) => Check::new("negative", Status::Skip, format!("{name} have both signs")),
            None => self.negatives.check(),
        });
        self.sections
    }
}

pub(super) struct Examiner<'a> {
    pub source: &'a OpenSet<'a>,
    pub plan: Option<&'a Plan>,
    /// What the set holds, if that has no momentum and valence sum rules.
    pub without_sum_rules: Option<&'static str>,
    /// What the set holds, if that has both signs.
    pub signed: Option<&'static str>,
    /// Whether figures are wanted.
    pub draws: bool,
    /// For the central member's mesh, which the others nearly always share.
    pub exact: Exact,
    pub yardstick: Yardstick<'a>,
    pub against_source: Option<SourceCheck<'a>>,
    /// That of the central member.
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
        let own = (grid.mesh != self.exact.mesh).then(|| Exact::new(&grid.mesh));
        let exact = own.as_ref().unwrap_or(&self.exact);
        let mut maps = (index == 0 && self.draws)
            .then(|| ErrorMaps::new(grid.x.min(), (grid.q.min(), grid.q.max()), tolerance));
        let columns =
            &*self.plan.map_or_else(|| Ok(evolution.partons()), |plan| plan.columns(evolution))?;
        findings.knots = exact.on_knots(index, loaded, columns)?;
        findings.between = exact.between_knots(
            index,
            loaded,
            columns,
            (tolerance, self.yardstick),
            maps.as_mut(),
        )?;
        if let Some(maps) = maps {
            findings.sections = vec![maps.section("Interpolation error", "the exact solution")];
            if self.plan.and_then(Plan::structure).is_none() {
                findings.sections.push(origins(evolution, grid)?);
            }
        }
        Ok(())
    }
}
