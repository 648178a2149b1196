//! The `mesh` section.

use super::raw;
use crate::base::error::Result;
use crate::mesh::Measure;
use crate::plan::{AxisWishes, MeshWishes};

pub(super) fn parse(raw: raw::Mesh) -> Result<MeshWishes> {
    let measure = raw.measure.map_or(Ok(Measure::default()), |name| name.parse());
    Ok(MeshWishes {
        x: axis(raw.x.unwrap_or_default()),
        q: axis(raw.q.unwrap_or_default()),
        tolerance: raw.tolerance.map(|tolerance| tolerance.0),
        measure: measure.map_err(|error| error.for_key("mesh.measure"))?,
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
