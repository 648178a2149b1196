//! The `mesh` section.

use super::raw;
use crate::base::error::{Error, Result};
use crate::mesh::Measure;
use crate::plan::{AxisWishes, MeshWishes};

pub(super) fn parse(raw: raw::Mesh) -> Result<MeshWishes> {
    let measure = raw.measure.map(|name| name.parse::<Measure>()).transpose();
    if let Some(word) = raw.knots.as_ref().filter(|word| !word.eq_ignore_ascii_case("input")) {
        let problem =
            format!("`{word}` is unknown; give `input`, or list knots under mesh.x and mesh.q");
        return Err(Error::setting("mesh.knots", problem));
    }
    Ok(MeshWishes {
        x: axis(raw.x.unwrap_or_default()),
        q: axis(raw.q.unwrap_or_default()),
        tolerance: raw.tolerance.map(|tolerance| tolerance.0),
        measure: measure.map_err(|error| error.for_key("mesh.measure"))?,
        inherits_knots: raw.knots.is_some(),
        max_mb: raw.max_mb.map(|size| size.0),
    })
}

fn axis(raw: raw::Axis) -> AxisWishes {
    AxisWishes {
        min: raw.min.map(|min| min.0),
        max: raw.max.map(|max| max.0),
        points: raw.points.map(|points| points.0.into()),
        knots: raw.knots.map(|knots| knots.iter().map(|knot| knot.0).collect()),
    }
}
