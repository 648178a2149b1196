//! The size of a set, foreseen from a mesh before most of the work is done.

use std::path::Path;
use std::sync::atomic::{AtomicU64, Ordering};

use super::files::{codes, member_bytes};
use crate::base::disk;
use crate::base::error::Result;
use crate::plan::Plan;
use crate::sets::Mesh;

/// The most that one value takes in a file, as `-1.23456789e-100 ` does.
const MAX_VALUE_BYTES: usize = 17;
/// Rows at about this many x tell the size of all to a few percent.
const SAMPLED_X_KNOTS: usize = 40;

pub(super) struct Forecast<'a> {
    plan: &'a Plan,
    directory: &'a Path,
    notice: &'a (dyn Fn(&str) + Sync),
    /// The size from which the next notice is due.
    notable: AtomicU64,
}

impl<'a> Forecast<'a> {
    pub fn new(plan: &'a Plan, directory: &'a Path, notice: &'a (dyn Fn(&str) + Sync)) -> Self {
        Self { plan, directory, notice, notable: disk::LARGE_BYTES.into() }
    }

    /// Refuses a set that would not fit on the disk if all members had the central one's `mesh`.
    /// Gives notice of a large set, and again if the mesh grows by half.
    pub fn check(&self, mesh: &Mesh) -> Result<()> {
        let (members, notable) = (self.plan.members() as u64, self.notable.load(Ordering::Relaxed));
        let most = members * (mesh.points() * codes(self.plan).len() * MAX_VALUE_BYTES) as u64;
        if most < notable && disk::free_bytes(self.directory).is_none_or(|free| most < free) {
            return Ok(());
        }
        let bytes = members * self.member_bytes(mesh)?;
        let remedy = "write it elsewhere, or ask for fewer members or a coarser mesh";
        disk::check_room(self.directory, bytes, remedy)?;
        if bytes >= notable {
            self.notable.store(bytes + bytes / 2, Ordering::Relaxed);
            (self.notice)(&format!("{} will take about {}", self.plan.name, disk::size(bytes)));
        }
        Ok(())
    }

    fn member_bytes(&self, mesh: &Mesh) -> Result<u64> {
        let step = (mesh.xs.len() / SAMPLED_X_KNOTS).max(1);
        let xs = mesh.xs.iter().copied().step_by(step).collect();
        let sample = Mesh { xs, subgrids: mesh.subgrids.clone() };
        let bytes =
            member_bytes(self.plan, 0, &sample)? * mesh.xs.len() as u64 / sample.xs.len() as u64;
        Ok(self.plan.mesh.max_mb.map_or(bytes, |megabytes| bytes.min((1e6 * megabytes) as u64)))
    }
}
