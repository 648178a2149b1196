//! All members of a set in memory, for many values at once.

use std::sync::Arc;

use rayon::prelude::*;

use super::{Member, PdfSet};
use crate::base::error::{Error, Result};
use crate::base::members::{self, Progress};
use crate::base::text::rectangle;

/// The points in one task of a thread.
const POINTS_PER_TASK: usize = 4096;

/// The members of a [`PdfSet`], evaluated together as LHAPDF would, outside their grids too.
///
/// ```
/// let set = partongrid::PdfSet::open("mstw2008lo")?.load(&|_| {})?;
/// assert_eq!(set.xf(21, &[(1e-6, 1.0)])?, [132.41]);
/// # Ok::<(), partongrid::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct LoadedSet {
    members: Vec<Arc<Member>>,
}

impl PdfSet {
    /// Reads all members, on all threads. `progress` is called from any of them.
    pub fn load(&self, progress: &(dyn Fn(Progress) + Sync)) -> Result<LoadedSet> {
        let read = |index| self.member(index).map(Arc::new);
        Ok(LoadedSet { members: members::map(self.members(), "reading", progress, read)? })
    }
}

impl LoadedSet {
    /// In the order of the set.
    pub fn members(&self) -> impl ExactSizeIterator<Item = &Member> {
        self.members.iter().map(Arc::as_ref)
    }

    /// A set of one of the members, which shares its memory; none if there is no such member.
    pub fn only(&self, index: usize) -> Option<Self> {
        Some(Self { members: vec![Arc::clone(self.members.get(index)?)] })
    }

    /// The PDG codes of the first member's columns, in ascending order.
    pub fn codes(&self) -> Vec<i32> {
        let mut codes = self.members[0].grid.codes.clone();
        codes.sort_unstable();
        codes
    }

    /// LHAPDF's `xfxQ` at each pair of x and Q in GeV: all points of the first member, then those of
    /// the next. A `code` without a column gives zeros, and 0 stands for the gluon.
    ///
    /// Outside its grid a member is continued as its `Extrapolator` says. A point at which LHAPDF
    /// would throw is refused.
    pub fn xf(&self, code: i32, points: &[(f64, f64)]) -> Result<Vec<f64>> {
        points.iter().try_for_each(|&(x, q)| check_point(x, q))?;
        let (code, first) = (if code == 0 { 21 } else { code }, &self.members[0]);
        // Members nearly always share their knots, and then their weights too.
        let stencils_at =
            |&(x, q): &(f64, f64)| first.covers(x, q).then(|| first.grid.stencils(x, q));
        let stencils: Vec<_> =
            points.par_iter().with_min_len(POINTS_PER_TASK).map(stencils_at).collect();
        let fill = |(values, member): (&mut [f64], &Arc<Member>)| {
            let Some(column) = member.grid.column(code) else { return Vec::new() };
            let is_alike = member.grid.is_like(&first.grid);
            // Many points read most of the grid, and a column by itself stays in the cache.
            let alone =
                (4 * points.len() > member.grid.mesh.points()).then(|| member.grid.only(column));
            let (grid, place) = alone.as_ref().map_or((&member.grid, column), |grid| (grid, 0));
            let task = |(task, values): (usize, &mut [f64])| {
                for (i, value) in (task * POINTS_PER_TASK..).zip(values) {
                    let (x, q) = points[i];
                    *value = match stencils[i].as_ref().filter(|_| is_alike) {
                        Some(known) => grid.interpolate_column(place, known).max(member.least),
                        None => member
                            .column_anywhere(column, x, q)
                            .ok_or_else(|| outside(member, x, q))?,
                    };
                }
                Ok(())
            };
            values
                .par_chunks_mut(POINTS_PER_TASK)
                .enumerate()
                .map(task)
                .collect::<Vec<Result<()>>>()
        };
        let mut values = vec![0.0; self.members.len() * points.len()];
        let outcomes: Vec<_> =
            values.par_chunks_mut(points.len().max(1)).zip(&self.members).map(fill).collect();
        // In order, so that an error is that of the first point.
        outcomes.into_iter().flatten().collect::<Result<()>>().map(|()| values)
    }
}

fn check_point(x: f64, q: f64) -> Result<()> {
    if !(x > 0.0 && x <= 1.0) {
        return Err(Error::setting(
            "x",
            format!("{x:?} is out of range; give a number above 0, up to 1"),
        ));
    }
    if !(0.0..f64::INFINITY).contains(&q) {
        return Err(Error::setting("q", format!("{q:?} is out of range; give a scale in GeV")));
    }
    Ok(())
}

fn outside(member: &Member, x: f64, q: f64) -> Error {
    let grid = &member.grid;
    let range = rectangle([grid.x.min(), member.max_x()], [grid.q.min(), grid.q.max()]);
    let problem =
        format!("LHAPDF does not continue this set to x = {x:?}, Q = {q:?} GeV; it covers {range}");
    Error::setting(if member.x_range().contains(&x) { "q" } else { "x" }, problem)
}
