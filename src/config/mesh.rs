//! The `mesh` section.

use super::raw;
use crate::base::error::{Error, Result, check_range};
use crate::evolution::{Evolution, check_x};
use crate::mesh::{AxisRequest, Choice, DEFAULT_TOLERANCE, Knots, Measure, MeshRequest};
use crate::numerics::interpolation::{MIN_KNOTS, disorder};
use crate::qcd::check_scale;

// The range of most published sets, which covers the LHC and cosmic rays.
const DEFAULT_MIN_X: f64 = 1e-9;
const DEFAULT_MAX_Q: f64 = 1e5;

/// `first` is member 0, and `thresholds` are those of all members.
pub(super) fn resolve(
    raw: raw::Mesh,
    first: &Evolution,
    thresholds: Vec<f64>,
) -> Result<MeshRequest> {
    let input = first.input();
    let q_range =
        (input.q, if input.q < DEFAULT_MAX_Q { DEFAULT_MAX_Q } else { (10.0 * input.q).min(1e19) });
    let check_q = |key: &str, q| check_scale(key, q);
    let q = axis("mesh.q", raw.q.unwrap_or_default(), q_range, MeshRequest::MAX_Q_KNOTS, check_q)?;
    let least_x = first.min_x(q.min).map_err(|error| error.for_key("mesh.q.min"))?;

    let x_range = (DEFAULT_MIN_X.max(least_x), 1.0);
    let x = axis("mesh.x", raw.x.unwrap_or_default(), x_range, MeshRequest::MAX_X_KNOTS, check_x)?;
    if x.max != 1.0 {
        return Err(Error::setting(
            "mesh.x",
            format!("the mesh ends at {}, but LHAPDF needs it to end at x = 1", x.max),
        ));
    }
    check_range("mesh.x.min", x.min, 0.0, 0.8)?;
    first.check_covers(x.min, q.min).map_err(|error| error.for_key("mesh.x.min"))?;

    let max_mb =
        raw.max_mb.map(|size| check_range("mesh.max_mb", size.0, 1e-3, 1e6)).transpose()?;
    let tolerance = raw.tolerance.map(|tolerance| check_tolerance(tolerance.0)).transpose()?;
    let tolerance = tolerance.or(max_mb.is_none().then_some(DEFAULT_TOLERANCE));
    let measure = raw.measure.map_or(Ok(Measure::default()), |name| name.parse());
    let measure = measure.map_err(|error| error.for_key("mesh.measure"))?;
    let request = MeshRequest { x, q, tolerance, measure, max_mb, thresholds };
    if max_mb.is_some() && !request.is_searched() {
        let problem = "points or knots on both axes already fix the size; remove this or them";
        return Err(Error::setting("mesh.max_mb", problem));
    }
    let q_key =
        if let Knots::Count(_) = request.q.knots { "mesh.q.points" } else { "mesh.q.knots" };
    request.check_subgrids().map_err(|error| error.for_key(q_key))?;
    request.first_mesh().map_err(|error| error.for_key("mesh"))?;
    Ok(request)
}

/// If the search did not reach the tolerance: what it did reach, and the keys that would help.
pub(crate) fn mesh_shortfall(choice: &Choice) -> Option<String> {
    let (reached, request) = (choice.shortfall()?, choice.request);
    let (obstacle, other_remedy) = match request.max_mb.filter(|_| choice.is_cramped) {
        Some(size) => (
            format!(" within mesh.max_mb of {size}"),
            ", or remove the tolerance to take what fits",
        ),
        None if request.is_all_free() => (String::new(), ""),
        None => (String::new(), ", or drop points and knots"),
    };
    Some(format!(
        "mesh.tolerance of {:e} was not reached{obstacle}: {reached}; raise the tolerance, or narrow \
         mesh.x or mesh.q to leave that point out{other_remedy}",
        request.tolerance?
    ))
}

pub(super) fn check_tolerance(tolerance: f64) -> Result<f64> {
    check_range("mesh.tolerance", tolerance, MeshRequest::MIN_TOLERANCE, 1.0)
}

fn axis(
    key: &str,
    raw: raw::Axis,
    (default_min, default_max): (f64, f64),
    limit: usize,
    check: fn(&str, f64) -> Result<f64>,
) -> Result<AxisRequest> {
    let fault = |part: &str, problem: String| Err(Error::setting(format!("{key}.{part}"), problem));
    let (given_min, given_max) = (raw.min.map(|min| min.0), raw.max.map(|max| max.0));
    let out_of_range = |count: i64| {
        format!("{count} is out of range; give at least {MIN_KNOTS}, and the limit is {limit}")
    };
    let allowed = MIN_KNOTS as i64..=limit as i64;

    if let Some(knots) = raw.knots {
        let knots: Vec<_> = knots.iter().map(|knot| knot.0).collect();
        if raw.points.is_some() {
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
        if given_min.is_some_and(|given| given != min)
            || given_max.is_some_and(|given| given != max)
        {
            return fault(
                "knots",
                "the knots set the range, and min or max disagrees; remove it".into(),
            );
        }
        return Ok(AxisRequest { min, max, knots: Knots::Given(knots) });
    }

    let min = check(&format!("{key}.min"), given_min.unwrap_or(default_min))?;
    let max = check(&format!("{key}.max"), given_max.unwrap_or(default_max))?;
    if max < min * (1.0 + 1e-6) {
        return fault("max", format!("{max:?} must lie above min, which is {min:?}"));
    }
    let knots = match raw.points.map(|points| i64::from(points.0)) {
        None => Knots::FromTolerance,
        Some(count) if allowed.contains(&count) => Knots::Count(count as usize),
        Some(count) => return fault("points", out_of_range(count)),
    };
    Ok(AxisRequest { min, max, knots })
}
