//! Columns on the knots of a mesh, ready to be written as a member.

use std::io::{self, Write};

use super::header::Header;
use super::knots::Mesh;
use super::member::Member;
use super::writer::write_member;
use crate::base::error::Result;
use crate::qcd::{Columns, Row};

pub(crate) struct Tabulation<'a> {
    mesh: &'a Mesh,
    codes: Vec<i32>,
    rows: Vec<Row>,
    /// The lane of the first of `codes`. The others follow without a gap.
    first: usize,
}

impl<'a> Tabulation<'a> {
    /// Keeps those of the `columns` whose codes are `wanted`, in their own order.
    pub fn new(columns: &dyn Columns, mesh: &'a Mesh, wanted: &[i32]) -> Result<Self> {
        let all = columns.codes().into_iter().enumerate();
        let (lanes, codes): (Vec<usize>, _) = all.filter(|(_, code)| wanted.contains(code)).unzip();
        let first = lanes.first().copied().unwrap_or(0);
        let moves: Vec<_> = (first..).zip(lanes).filter(|(to, from)| to != from).collect();
        let close_gaps = |mut row: Row| {
            for &(to, from) in &moves {
                row.iter_mut().for_each(|values| values[to] = values[from]);
            }
            row
        };
        let scan = columns.scan(&mesh.xs, &mesh.scales(columns.scheme()))?;
        Ok(Self { mesh, codes, rows: scan.map_rows(&mesh.xs, close_gaps)?, first })
    }

    /// The member that the file would be read as, with these `keys`.
    pub fn to_member(&self, keys: &Header) -> Result<Member> {
        let value = |i: usize, j: usize, column: usize| self.rows[i][j][self.first + column];
        Member::of_values(self.mesh.clone(), self.codes.clone(), value, keys)
    }

    pub fn write(&self, out: &mut (impl Write + Send), header: &Header) -> io::Result<()> {
        let lanes = self.first..self.first + self.codes.len();
        write_member(out, header, self.mesh, &self.codes, |i, j| &self.rows[i][j][lanes.clone()])
    }
}
