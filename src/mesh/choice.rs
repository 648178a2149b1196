//! The mesh that answers a request, and what a set and its maker are told of it.

use std::fmt;

use super::estimate::WorstCell;
use super::measure::{Measure, SIGMAS};
use super::members::Members;
use super::probes::Probes;
use super::request::MeshRequest;
use super::search::{MAX_SEARCHED_POINTS, search};
use crate::base::error::{Error, Result};
use crate::base::members;
use crate::base::text::{rounded, short};
use crate::qcd::column_name;
use crate::sets::{Header, Mesh, keys};

/// The points of the mesh on which the bytes per point are first counted: enough that the header
/// weighs under a percent.
const TRIAL_POINTS: usize = 4_000;
/// The share of the size limit to aim at, since the bytes per point change a little with the mesh.
const FILL: f64 = 0.99;

/// A mesh and its estimated error. `Display` gives the number of knots.
pub(crate) struct Choice<'a> {
    pub mesh: Mesh,
    pub request: &'a MeshRequest,
    /// None if all knots were counted or given.
    worst: Option<WorstCell>,
    /// Whether the mesh had to give way to the limit on a file's size.
    pub is_cramped: bool,
}

pub(crate) fn choose<'a>(request: &'a MeshRequest, members: &Members) -> Result<Choice<'a>> {
    if !request.is_searched() {
        let mesh = request.first_mesh()?;
        let estimate = || {
            let probes = Probes::new(&mesh, request, members.uncertainty);
            members.estimate_over("checking the mesh", &[probes], &Vec::from_iter(0..members.count))
        };
        let worst = request.inherits_knots().then(estimate).transpose()?.map(|found| found.worst);
        return Ok(Choice { mesh, request, worst, is_cramped: false });
    }
    let within = |points: usize| -> Result<_> {
        let (mesh, worst) = search(request, members, points.min(MAX_SEARCHED_POINTS))?;
        Ok(Choice { mesh, request, worst: Some(worst), is_cramped: points < MAX_SEARCHED_POINTS })
    };
    let Some(max_bytes) = request.max_mb.map(|megabytes| 1e6 * megabytes) else {
        return within(MAX_SEARCHED_POINTS);
    };
    // The points that fit into the limit, if `mesh` takes `bytes`.
    let room =
        |mesh: &Mesh, bytes: u64| (FILL * max_bytes / bytes as f64 * mesh.points() as f64) as usize;
    // With a tolerance, the first search ignores the size, so that a limit with room to spare does
    // not change the mesh.
    let mut points = MAX_SEARCHED_POINTS;
    if request.tolerance.is_none() {
        let trial = request.mesh_within(TRIAL_POINTS)?;
        points = room(&trial, (members.bytes)(0, &trial)?);
    }
    // The length of a value depends on its sign and exponent, so only counting tells the size.
    loop {
        let choice = within(points)?;
        let weigh = |index| (members.bytes)(index, &choice.mesh);
        let bytes =
            members::fold(members.count, "sizing", members.progress, || 0, u64::max, weigh)?;
        if bytes as f64 <= max_bytes {
            return Ok(choice);
        }
        if choice.mesh.points() > points {
            let problem = format!(
                "the smallest mesh, of {choice}, takes {} MB a member; allow that much",
                rounded_up(bytes as f64 / 1e6)
            );
            return Err(Error::setting("mesh.max_mb", problem));
        }
        points = room(&choice.mesh, bytes);
    }
}

impl Choice<'_> {
    /// Calls the members that it was chosen for by these `numbers`, which they have in their set.
    pub fn among(self, numbers: &[usize]) -> Self {
        Self {
            worst: self.worst.map(|worst| WorstCell { member: numbers[worst.member], ..worst }),
            ..self
        }
    }

    /// The estimated error, to two digits.
    pub fn bound(&self) -> Option<f64> {
        let error = self.worst?.error;
        // Rounding must not turn a tolerance that was met into a miss.
        let met = self.request.tolerance.filter(|&tolerance| error <= tolerance);
        Some(rounded_up(error).min(met.unwrap_or(f64::INFINITY)))
    }

    /// Adds the measure, the tolerance and the bound to a set's keys. Where no tolerance was asked
    /// for, the bound is the one that the set is held to from now on.
    pub fn record(&self, info: &mut Header) {
        info.plain(keys::MEASURE, self.request.measure);
        if let Some(tolerance) = self.request.tolerance.or(self.bound()) {
            info.number(keys::TOLERANCE, tolerance);
        }
        if let Some(bound) = self.bound() {
            info.number(keys::ERROR_BOUND, bound);
        }
    }

    /// What was reached and where, if that is not the tolerance.
    pub fn shortfall(&self) -> Option<String> {
        let worst =
            self.worst.filter(|worst| self.request.tolerance.is_some_and(|t| worst.error > t))?;
        Some(format!(
            "on the best mesh found, of {self}, the error may be up to {:.1e}, for {} in member {} \
             near x = {}, Q = {} GeV",
            rounded_up(worst.error),
            column_name(worst.code),
            worst.member,
            short(worst.x),
            short(worst.q)
        ))
    }

    /// One line on the mesh, for a set of this many bytes.
    pub fn summary(&self, bytes: u64) -> String {
        let bound = self.bound().map(|bound| {
            let mut text = format!(", estimated interpolation error {bound:.1e}");
            if self.request.measure == Measure::Uncertainty {
                text += &format!(" or {} % of the uncertainty", rounded(100.0 * SIGMAS * bound, 2));
            }
            text
        });
        format!("{self}, {} MB{}", rounded(bytes as f64 / 1e6, 3), bound.unwrap_or_default())
    }
}

impl fmt::Display for Choice<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{} x by {} Q knots", self.mesh.xs.len(), self.mesh.qs().len())
    }
}

/// To two digits, so that a bound stays a bound.
fn rounded_up(value: f64) -> f64 {
    let unit = 10f64.powf(value.max(1e-99).log10().floor() - 1.0);
    rounded((value / unit).ceil() * unit, 2)
}
