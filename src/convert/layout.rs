//! The knots and columns that the new members share, and a member's values on them.

use super::mesh;
use super::points::{Domain, Moments, Points, as_read, each_side};
use super::source::Survey;
use crate::base::error::Result;
use crate::base::members::Progress;
use crate::qcd::MZ;
use crate::sets::{Header, Member, Mesh, alphas_spacing, borders};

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
    /// What the mesh was chosen for; none if all members have it, and nothing is interpolated.
    pub tolerance: Option<f64>,
    /// The knots of an alpha_s table, for a member whose coupling is none of its sources'.
    pub coupling_qs: Vec<f64>,
    /// The knots, each on its own subgrid's side of a threshold.
    knots: Points,
}

impl Layout {
    /// A layout for members on several meshes, which meets `tolerance` at the `points`.
    pub fn search(
        surveys: &[Survey],
        domain: &Domain,
        points: &Points,
        tolerance: f64,
        progress: &(dyn Fn(Progress) + Sync),
    ) -> Result<Self> {
        let truth = Moments::pooled(surveys.iter().map(|survey| &survey.of_sample));
        let for_share = |share: f64| -> Result<_> {
            let found = mesh::search(surveys, domain, share * tolerance, progress)?;
            Ok(Self::new(domain.clone(), found, Some(tolerance)))
        };
        let [shares @ .., last] = SHARES;
        for share in shares {
            let layout = for_share(share)?;
            let read = |member: &Member| Ok(points.values(&layout.resampled(member)?));
            let moments =
                |survey: &Survey| survey.sample.moments("checking the mesh", progress, read);
            let parts = surveys.iter().map(moments).collect::<Result<Vec<_>>>()?;
            if Moments::pooled(&parts).distance(&truth, &domain.codes) < MARGIN * tolerance {
                return Ok(layout);
            }
        }
        // The check of the result will tell.
        for_share(last)
    }

    /// `qs` are where members are read for the Q knots.
    pub fn new(domain: Domain, (mesh, qs): (Mesh, Vec<f64>), tolerance: Option<f64>) -> Self {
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

    /// alpha_s of `member`, as it stands at the end of a [`Table`].
    pub fn coupling(&self, member: &Member) -> Result<Vec<f64>> {
        // To LHAPDF, 2 or more stands for a pole.
        each_side(&self.coupling_qs).chain([MZ]).map(|q| Ok(member.alphas(q)?.min(2.0))).collect()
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

    /// The values of a `member` that has this mesh, with nothing interpolated.
    fn copied(&self, member: &Member) -> Vec<f64> {
        let columns: Vec<_> =
            self.domain.codes.iter().map(|&code| member.grid.column(code)).collect();
        let mut values = Vec::with_capacity(self.length());
        for i in 0..self.knots.xs.len() {
            for j in 0..self.knots.qs.len() {
                values.extend(as_read(member, member.grid.row(i, j), &columns));
            }
        }
        values
    }
}

/// Knots for alpha_s that cover the mesh and MZ. Each border is there twice, since it may jump.
fn coupling_qs(mesh: &Mesh, [low, high]: [f64; 2]) -> Vec<f64> {
    let starts: Vec<_> = mesh.subgrids.iter().map(|qs| qs[0]).collect();
    let segment = |ends: &[f64]| alphas_spacing(ends[0], ends[1]).knots();
    borders(low.min(0.5 * MZ), high.max(2.0 * MZ), &starts).windows(2).flat_map(segment).collect()
}
