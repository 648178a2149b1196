//! The knots and columns that the new members share, and a member's values on them.

use super::mesh;
use super::points::{Domain, Moments, Points};
use super::source::{Source, Survey};
use crate::base::error::Result;
use crate::base::members::Progress;
use crate::numerics::spacing::Spacing;
use crate::qcd::MZ;
use crate::sets::{Header, Member, Mesh, borders};

/// The shares of the tolerance that each axis gets in turn, until a mesh passes at all points. The
/// search itself sees only a few lines.
const SHARES: [f64; 3] = [0.5, 0.3, 0.15];
/// The share of the tolerance that a mesh may use, which leaves room for rounding.
const MARGIN: f64 = 0.9;

/// A member as numbers that can be added and scaled: its values by x knot, Q knot and column, then
/// alpha_s at each of the [`Layout::coupling_qs`], and last alpha_s at MZ.
pub(super) type Table = Vec<f64>;

pub(super) struct Layout {
    pub domain: Domain,
    pub mesh: Mesh,
    /// None if all members have this mesh, so that nothing is interpolated.
    pub tolerance: Option<f64>,
    /// The knots of an alpha_s table, for a member whose coupling is none of its sources'.
    pub coupling_qs: Vec<f64>,
    /// The knots, each on its own subgrid's side of a threshold.
    knots: Points,
}

impl Layout {
    /// The mesh that all members share, or else one that meets `tolerance` at the `points`.
    pub fn choose(
        sources: &[Source],
        surveys: &[Survey],
        domain: Domain,
        (points, tolerance): (&Points, f64),
        progress: &(dyn Fn(Progress) + Sync),
    ) -> Result<Self> {
        let first = &sources[0].central.grid;
        if surveys.iter().all(|own| own.has_one_mesh)
            && sources.iter().all(|own| own.central.grid.is_like(first))
        {
            return Ok(Self::new(domain, (first.mesh.clone(), first.mesh.qs()), None));
        }
        let truth = Moments::pooled(surveys.iter().map(|own| &own.of_sample));
        let for_share = |share: f64| -> Result<_> {
            let found = mesh::search(sources, surveys, &domain, share * tolerance, progress)?;
            Ok(Self::new(domain.clone(), found, Some(tolerance)))
        };
        let [shares @ .., last] = SHARES;
        for share in shares {
            let layout = for_share(share)?;
            let read = |member: &Member| Ok(points.values(&layout.resampled(member)?));
            let moments = |(source, survey): (&Source, &Survey)| {
                survey.sample.moments(source.set, ("checking the mesh", progress), read)
            };
            let parts = sources.iter().zip(surveys).map(moments).collect::<Result<Vec<_>>>()?;
            if Moments::pooled(&parts).distance(&truth, &domain.codes) < MARGIN * tolerance {
                return Ok(layout);
            }
        }
        // The check of the result will tell.
        for_share(last)
    }

    /// `qs` are where members are read for the Q knots.
    fn new(domain: Domain, (mesh, qs): (Mesh, Vec<f64>), tolerance: Option<f64>) -> Self {
        let knots = Points { xs: mesh.xs.clone(), qs, codes: domain.codes.clone() };
        Self { coupling_qs: coupling_qs(&mesh, domain.q), domain, mesh, tolerance, knots }
    }

    /// `member` as LHAPDF would read it on this mesh.
    fn resampled(&self, member: &Member) -> Result<Member> {
        let (values, codes) = (self.knots.values(member), self.domain.codes.clone());
        let value = |i, j, column: usize| self.row(&values, i, j)[column];
        Member::of_values(self.mesh.clone(), codes, value, &Header::default())
    }

    /// The length of a [`Table`].
    pub fn length(&self) -> usize {
        self.knots.count() + self.coupling_qs.len() + 1
    }

    /// What LHAPDF reads of `member` on the knots.
    pub fn table(&self, member: &Member) -> Result<Table> {
        self.domain.check_covered(member)?;
        let mut table = if member.grid.mesh == self.mesh {
            self.copied(member)
        } else {
            self.knots.values(member)
        };
        table.extend(self.coupling(member)?);
        Ok(table)
    }

    /// The end of a [`Table`].
    pub fn coupling(&self, member: &Member) -> Result<Vec<f64>> {
        let qs = &self.coupling_qs;
        let side = |i: usize| if qs.get(i + 1) == Some(&qs[i]) { qs[i].next_down() } else { qs[i] };
        // To LHAPDF, 2 or more stands for a pole.
        (0..qs.len()).map(side).chain([MZ]).map(|q| Ok(member.alphas(q)?.min(2.0))).collect()
    }

    /// The values at the knots, and the [`coupling`](Self::coupling).
    pub fn split<'a>(&self, table: &'a Table) -> (&'a [f64], &'a [f64]) {
        table.split_at(self.knots.count())
    }

    /// The columns at x knot `i` and Q knot `j`.
    pub fn row<'a>(&self, table: &'a Table, i: usize, j: usize) -> &'a [f64] {
        let width = self.domain.codes.len();
        &table[(i * self.knots.qs.len() + j) * width..][..width]
    }

    fn copied(&self, member: &Member) -> Vec<f64> {
        let columns: Vec<_> =
            self.domain.codes.iter().map(|&code| member.grid.column(code)).collect();
        let mut values = Vec::with_capacity(self.length());
        for i in 0..self.knots.xs.len() {
            for row in (0..self.knots.qs.len()).map(|j| member.grid.row(i, j)) {
                values.extend(
                    columns.iter().map(|own| own.map_or(0.0, |at| row[at].max(member.least))),
                );
            }
        }
        values
    }
}

/// They cover the mesh and MZ, and give each border twice, since alpha_s may jump there.
fn coupling_qs(mesh: &Mesh, [low, high]: [f64; 2]) -> Vec<f64> {
    let starts: Vec<_> = mesh.subgrids.iter().map(|qs| qs[0]).collect();
    let step = |q: f64| 0.018 * (4.0 * q).ln().max(0.5);
    let segment = |ends: &[f64]| Spacing::from_fn(ends[0], ends[1], [0.15; 2], step).knots();
    borders(low.min(0.5 * MZ), high.max(2.0 * MZ), &starts).windows(2).flat_map(segment).collect()
}
