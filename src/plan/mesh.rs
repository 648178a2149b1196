//! What was said of the mesh, completed with the defaults that suit the members.

use std::collections::HashMap;

use super::input_set::InputSet;
use super::labels::Labels;
use super::members::PlannedMembers;
use super::note::Note;
use crate::base::error::{Error, Result, check_range, refuse_if};
use crate::base::text::rounded;
use crate::evolution::{Evolution, check_x};
use crate::mesh::{AxisRequest, Choice, DEFAULT_TOLERANCE, Knots, Measure, MeshRequest};
use crate::numerics::interpolation::{MIN_KNOTS, disorder};
use crate::qcd::check_scale;
use crate::sets::{Mesh, SLOPE_REACH};

/// The highest Q of most published sets, in GeV.
const DEFAULT_MAX_Q: f64 = 1e5;
/// The default mesh follows a set or table down to this x.
const LOWEST_DEFAULT_X: f64 = 1e-9;

/// Each threshold adds a subgrid to every member on its mesh, so N masses on one mesh would take
/// space as N^2. This many suit the published scans of a mass.
const MAX_SHARED_THRESHOLDS: usize = 16;

/// Members that share a mesh.
pub(crate) struct MeshGroup {
    pub request: MeshRequest,
    pub members: Vec<usize>,
}

impl MeshGroup {
    /// One group if the thresholds are few, and else one for each choice of thresholds.
    pub(super) fn all(request: &MeshRequest, members: &PlannedMembers) -> Vec<Self> {
        let recipes = members.recipes();
        if request.thresholds.len() <= MAX_SHARED_THRESHOLDS {
            return vec![Self { request: request.clone(), members: (0..recipes.len()).collect() }];
        }
        let common = MeshRequest { thresholds: Vec::new(), ..request.clone() };
        let (mut groups, mut places) = (Vec::new(), HashMap::new());
        for (member, recipe) in recipes.iter().enumerate() {
            let thresholds = recipe.theory.scheme.thresholds();
            let key: Vec<_> = thresholds.iter().map(|q| q.to_bits()).collect();
            let place = *places.entry(key).or_insert(groups.len());
            if place == groups.len() {
                let request = MeshRequest { thresholds, ..common.clone() };
                groups.push(Self { request, members: Vec::new() });
            }
            groups[place].members.push(member);
        }
        groups
    }
}

/// Nothing here has been checked, and what is left out takes its default.
#[derive(Clone, Default)]
pub(crate) struct MeshWishes {
    pub x: AxisWishes,
    pub q: AxisWishes,
    pub tolerance: Option<f64>,
    pub measure: Option<Measure>,
    /// Whether an axis without points or knots of its own takes those of the input set.
    pub inherits_knots: bool,
    pub max_mb: Option<f64>,
}

#[derive(Clone, Default)]
pub(crate) struct AxisWishes {
    pub min: Option<f64>,
    pub max: Option<f64>,
    pub points: Option<i64>,
    pub knots: Option<Vec<f64>>,
}

impl MeshWishes {
    pub(super) fn resolve(
        &self,
        members: &PlannedMembers,
        labels: &Labels,
        input_set: Option<&InputSet>,
        notes: &mut Vec<Note>,
    ) -> Result<MeshRequest> {
        let (x, q) = self.axes(members.central(), lowest_q(members), self.inherited(input_set)?)?;
        notes.extend(self.on_lowest_q(members, q.min));
        let max_mb = self.max_mb.map(|size| check_range("mesh.max_mb", size, 1e-3, 1e6));
        let (max_mb, tolerance) = (max_mb.transpose()?, self.tolerance.map(check_tolerance));
        let takes_what_it_gets = max_mb.is_some() || self.inherits_knots;
        let tolerance =
            tolerance.transpose()?.or((!takes_what_it_gets).then_some(DEFAULT_TOLERANCE));
        let (measure, thresholds) = (self.measure(labels, members)?, members.thresholds());
        let request = MeshRequest { x, q, tolerance, measure, max_mb, thresholds };
        let problem = "points or knots on both axes already fix the size; remove this or them";
        refuse_if(max_mb.is_some() && !request.is_searched(), "mesh.max_mb", problem)?;
        let q_key =
            if let Knots::Count(_) = request.q.knots { "mesh.q.points" } else { "mesh.q.knots" };
        for MeshGroup { request, members } in MeshGroup::all(&request, members) {
            request.check_subgrids().map_err(|error| error.for_key(q_key).in_member(members[0]))?;
            request.first_mesh().map_err(|error| error.for_key("mesh"))?;
        }
        if self.tolerance.is_some() && !request.is_searched() && !self.inherits_knots {
            let message =
                "mesh.tolerance chooses no knots here; only `run` and `validate` check it";
            notes.push(Note::info(message.into()));
        }
        Ok(request)
    }

    /// A tolerance that comes without a measure is one of the standard measure.
    fn measure(&self, labels: &Labels, members: &PlannedMembers) -> Result<Measure> {
        match (self.measure, labels.error_model(members.recipes().len())) {
            (Some(Measure::Uncertainty), Err(why)) => {
                let problem = format!(
                    "the members give no uncertainty: {why}; remove this, or give members with an \
                     error_type"
                );
                Err(Error::setting("mesh.measure", problem))
            }
            (None, Ok(_)) if self.tolerance.is_none() => Ok(Measure::Uncertainty),
            (stated, _) => Ok(stated.unwrap_or_default()),
        }
    }

    /// The input set's mesh, if its knots were asked for.
    fn inherited<'a>(&self, input_set: Option<&'a InputSet>) -> Result<Option<&'a Mesh>> {
        let fault = |problem: &str| Err(Error::setting("mesh.knots", problem));
        match input_set {
            _ if !self.inherits_knots => Ok(None),
            None => fault("only a set has knots to take; give input.set, or remove this"),
            _ if !self.x.is_open() && !self.q.is_open() => {
                fault("both axes have points or knots of their own; remove this or them")
            }
            Some(input_set) => Ok(Some(&input_set.mesh)),
        }
    }

    /// Says why the mesh starts below the input, or warns that it should.
    fn on_lowest_q(&self, members: &PlannedMembers, min_q: f64) -> Option<Note> {
        let is_chosen = self.q.has_min();
        let start = if is_chosen { min_q } else { members.central().input().q };
        let threshold = jump_within_slope(members, start)?;
        let why = format!(
            "below the mesh LHAPDF continues the slope up to 1.01 Qmin^2, which must not cross the \
             jump at {threshold} GeV"
        );
        let clear = clear_of(threshold);
        Some(match is_chosen {
            true => Note::warning(format!("{why}; start mesh.q at {clear} GeV or below")),
            false => Note::info(format!("the mesh starts at {min_q} GeV: {why}")),
        })
    }

    fn axes(
        &self,
        central: &Evolution,
        lowest_q: f64,
        inherited: Option<&Mesh>,
    ) -> Result<(AxisRequest, AxisRequest)> {
        let set_xs = inherited.filter(|_| self.x.is_open()).map(|mesh| mesh.xs.clone());
        let set_qs = inherited.filter(|_| self.q.is_open()).map(Mesh::qs);
        let start = central.input().q;
        let end = if start < DEFAULT_MAX_Q { DEFAULT_MAX_Q } else { (10.0 * start).min(1e19) };
        let end = set_qs.as_ref().map_or(end, |qs| qs[qs.len() - 1]);
        let check_q = |key: &str, q| check_scale(key, q);
        let q = axis("mesh.q", &self.q, (lowest_q, end), MeshRequest::MAX_Q_KNOTS, check_q)?;
        let least_x = central.min_x(q.min).map_err(|error| error.for_key("mesh.q.min"))?;

        // A set or table that reaches further than is usual for its kind keeps its range.
        let usual = central.theory().kind.properties().usual_min_x;
        let lowest_knot = central.input().knots.first();
        let min_x = lowest_knot.map_or(usual, |x| x.clamp(LOWEST_DEFAULT_X, usual));
        let min_x = set_xs.as_ref().map_or(min_x, |xs| xs[0]).max(least_x);
        let x = axis("mesh.x", &self.x, (min_x, 1.0), MeshRequest::MAX_X_KNOTS, check_x)?;
        if x.max != 1.0 {
            let problem =
                format!("the mesh ends at {}, but LHAPDF needs it to end at x = 1", x.max);
            return Err(Error::setting("mesh.x", problem));
        }
        check_range("mesh.x.min", x.min, 0.0, 0.8)?;
        central.check_covers(x.min, q.min).map_err(|error| error.for_key("mesh.x.min"))?;
        Ok((self.x.inheriting("mesh.x", x, set_xs)?, self.q.inheriting("mesh.q", q, set_qs)?))
    }
}

impl AxisWishes {
    pub(super) fn has_min(&self) -> bool {
        self.min.is_some() || self.knots.is_some()
    }

    pub(super) fn has_max(&self) -> bool {
        self.max.is_some() || self.knots.is_some()
    }
    fn is_open(&self) -> bool {
        self.points.is_none() && self.knots.is_none()
    }

    /// `axis` with the input set's `knots`, if there are any. They must cover the stated range.
    fn inheriting(
        &self,
        key: &str,
        axis: AxisRequest,
        knots: Option<Vec<f64>>,
    ) -> Result<AxisRequest> {
        let Some(knots) = knots else { return Ok(axis) };
        let (first, last) = (knots[0], knots[knots.len() - 1]);
        let problem = format!(
            "the input set's knots run from {first:?} to {last:?}; stay within them, or remove \
             mesh.knots"
        );
        refuse_if(self.min.is_some_and(|min| min < first), format!("{key}.min"), &problem)?;
        refuse_if(self.max.is_some_and(|max| max > last), format!("{key}.max"), &problem)?;
        Ok(AxisRequest { knots: Knots::Inherited(knots), ..axis })
    }
}

/// The input scale, or a little less if LHAPDF would otherwise extrapolate along a jump.
fn lowest_q(members: &PlannedMembers) -> f64 {
    let start = members.central().input().q;
    jump_within_slope(members, start).map_or(start, clear_of)
}

/// The lowest threshold at which a member jumps, within the slope that LHAPDF takes above `min_q`.
fn jump_within_slope(members: &PlannedMembers, min_q: f64) -> Option<f64> {
    let jumps = members.theories().into_iter().flat_map(|(_, theory)| {
        let below = theory
            .scheme
            .flavours()
            .filter(move |&nf| nf < theory.scheme.max_nf() && theory.jumps_above(nf));
        below.map(|nf| theory.scheme.threshold_above(nf).q)
    });
    jumps.filter(|&q| min_q < q && q <= min_q * SLOPE_REACH.sqrt()).reduce(f64::min)
}

/// A round scale from which that slope ends below `threshold`.
fn clear_of(threshold: f64) -> f64 {
    rounded(threshold / (SLOPE_REACH.sqrt() * 1.001), 4)
}

/// If the search did not reach the tolerance: what it did reach, and the keys that would help.
pub(crate) fn mesh_shortfall(choice: &Choice) -> Option<String> {
    let (reached, request) = (choice.shortfall()?, choice.request);
    let (obstacle, other_remedy) = match request.max_mb.filter(|_| choice.is_cramped) {
        Some(size) => (
            format!(" within mesh.max_mb of {size}"),
            ", or remove the tolerance to take what fits",
        ),
        None if request.inherits_knots() => {
            (" on the input set's knots".into(), ", or drop mesh.knots")
        }
        None if request.is_all_free() => (String::new(), ""),
        None => (String::new(), ", or drop points and knots"),
    };
    Some(format!(
        "mesh.tolerance of {:e} was not reached{obstacle}: {reached}; raise the tolerance, or \
         narrow mesh.x or mesh.q to leave that point out{other_remedy}",
        request.tolerance?
    ))
}

pub(super) fn check_tolerance(tolerance: f64) -> Result<f64> {
    check_range("mesh.tolerance", tolerance, MeshRequest::MIN_TOLERANCE, 1.0)
}

fn axis(
    key: &str,
    wishes: &AxisWishes,
    (default_min, default_max): (f64, f64),
    limit: usize,
    check: fn(&str, f64) -> Result<f64>,
) -> Result<AxisRequest> {
    let fault = |part: &str, problem: String| Err(Error::setting(format!("{key}.{part}"), problem));
    let out_of_range = |count: i64| {
        format!("{count} is out of range; give at least {MIN_KNOTS}, and the limit is {limit}")
    };
    let allowed = MIN_KNOTS as i64..=limit as i64;

    if let Some(knots) = wishes.knots.clone() {
        if wishes.points.is_some() {
            return fault("points", "give this or knots, not both".into());
        }
        if !allowed.contains(&(knots.len() as i64)) {
            return fault("knots", format!("a length of {}", out_of_range(knots.len() as i64)));
        }
        knots.iter().try_for_each(|&knot| check(&format!("{key}.knots"), knot).map(drop))?;
        if let Some((a, b)) = disorder(&knots, |_| false) {
            return fault("knots", format!("knots must ascend, but {b:?} follows {a:?}"));
        }
        let (min, max) = (knots[0], knots[knots.len() - 1]);
        if wishes.min.unwrap_or(min) != min || wishes.max.unwrap_or(max) != max {
            let problem = "the knots set the range, and min or max disagrees; remove it";
            return fault("knots", problem.into());
        }
        return Ok(AxisRequest { min, max, knots: Knots::Given(knots) });
    }

    let min = check(&format!("{key}.min"), wishes.min.unwrap_or(default_min))?;
    let max = check(&format!("{key}.max"), wishes.max.unwrap_or(default_max))?;
    if max < min * (1.0 + 1e-6) {
        return fault("max", format!("{max:?} must lie above min, which is {min:?}"));
    }
    let knots = match wishes.points {
        None => Knots::FromTolerance,
        Some(count) if allowed.contains(&count) => Knots::Count(count as usize),
        Some(count) => return fault("points", out_of_range(count)),
    };
    Ok(AxisRequest { min, max, knots })
}
