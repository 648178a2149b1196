//! The members and the `.info` of the new set.
//!
//! Sources are read one member at a time. Only the eigenvectors of one source stay in memory, and
//! all sums run in the order of the members, whatever the number of threads.

use std::sync::atomic::{AtomicBool, AtomicU64, AtomicUsize, Ordering};

use fastrand::Rng;
use rayon::prelude::*;

use super::job::Job;
use super::keys::{self, ComputedKeys, SetKeys};
use super::layout::{Layout, Table};
use super::options::ConvertOptions;
use super::recipe::{Carried, Method};
use super::source::Source;
use super::{components, sampling};
use crate::base::disk;
use crate::base::error::{Error, Result};
use crate::base::members::{self, Progress};
use crate::numerics::linear::{add_scaled, dot};
use crate::sets::{Core, Header, Member, Staging, write_member};

/// The most memory that the eigenvectors of one source may take.
const MAX_BASIS_BYTES: u64 = 4_000_000_000;

/// Writes all members and the `.info`, and returns their size.
pub(super) fn write_set(job: &Job, staging: &Staging, options: &ConvertOptions) -> Result<u64> {
    let (recipe, layout) = (job.recipe, &job.layout);
    let centres = recipe.parts().map(|(source, method)| centre(job, source, method));
    let centres = centres.collect::<Result<Vec<_>>>()?;
    let first = &recipe.sources[0].central;
    let central = match centres[..] {
        [] => NewMember::copy(first.clone()),
        _ => NewMember::computed(mean(&centres), &ComputedKeys::new(first, layout)?, layout),
    };
    let writer = Writer {
        job,
        staging,
        set_keys: SetKeys::new(recipe, &central.keys),
        bytes: AtomicU64::new(0),
        done: AtomicUsize::new(0),
        has_new_coupling: AtomicBool::new(false),
    };
    writer.write(0, central)?;
    writer.check_size(options)?;

    let (mut number, mut random) = (1, Rng::with_seed(recipe.seed));
    for ((source, method), centre) in recipe.parts().zip(&centres) {
        writer.write_part(number, (source, method), centre, &mut random)?;
        number += method.count();
    }
    let rest = &recipe.carried[number - recipe.first_carried()..];
    writer.write_each(number, rest.len(), |place| carried(&rest[place], layout))?;

    let is_evolved = recipe.sources.len() == 1
        && layout.tolerance.is_none()
        && !writer.has_new_coupling.load(Ordering::Relaxed)
        && recipe.sets().all(|set| set.info().is_generated());
    let info_bytes = staging.write_info(&writer.set_keys.info(options.set_index, is_evolved)?)?;
    Ok(writer.bytes.into_inner() + info_bytes)
}

/// A member that is about to be written.
struct NewMember {
    values: Values,
    /// All its keys, those of the set included.
    keys: Header,
    has_new_coupling: bool,
}

enum Values {
    /// A member of a source, on its own knots.
    Copied(Box<Member>),
    Computed(Table),
}

impl NewMember {
    fn copy(member: Member) -> Self {
        let keys = keys::of_copy(&member);
        Self { values: Values::Copied(member.into()), keys, has_new_coupling: false }
    }

    fn computed(table: Table, keys: &ComputedKeys, layout: &Layout) -> Self {
        let coupling = layout.split(&table).1;
        Self {
            keys: keys.with(coupling),
            has_new_coupling: !keys.has(coupling),
            values: Values::Computed(table),
        }
    }

    /// The mean of some members on the layout, with the keys of the first.
    fn mean(members: &[Member], layout: &Layout) -> Result<Self> {
        let tables =
            members.iter().map(|member| layout.table(member)).collect::<Result<Vec<_>>>()?;
        Ok(Self::computed(mean(&tables), &ComputedKeys::new(&members[0], layout)?, layout))
    }
}

fn carried(carried: &Carried, layout: &Layout) -> Result<NewMember> {
    if let [(set, index)] = carried[..] {
        return set.member(index).map(NewMember::copy);
    }
    let members = carried.iter().map(|(set, index)| set.member(*index));
    NewMember::mean(&members.collect::<Result<Vec<_>>>()?, layout)
}

fn mean(tables: &[Table]) -> Table {
    let mut mean = vec![0.0; tables[0].len()];
    tables.iter().for_each(|table| add_scaled(&mut mean, (tables.len() as f64).recip(), table));
    mean
}

/// What the error members from `source` lie around. Its own member 0 need not be the mean of its replicas.
fn centre(job: &Job, source: &Source, method: &Method) -> Result<Table> {
    let numbers = match method {
        Method::Chosen(numbers) => numbers.clone(),
        _ if source.model.core == Core::Replicas => (1..=source.model.size).collect(),
        _ => return job.layout.table(&source.central),
    };
    let (mut mean, share) = (vec![0.0; job.layout.length()], (numbers.len() as f64).recip());
    let read = |place: usize| job.layout.table(&source.set.member(numbers[place])?);
    let add = |_, table: Table| add_scaled(&mut mean, share, &table);
    members::in_order(numbers.len(), "averaging", job.progress, read, add)?;
    Ok(mean)
}

/// Sums of the deviations of `source`, with the factors in each of `directions`. Without
/// `directions`, the deviations themselves.
fn shifts(job: &Job, source: &Source, directions: Option<&[Vec<f64>]>) -> Result<Vec<Table>> {
    let (count, length) = (directions.map_or(source.deviations(), <[_]>::len), job.layout.length());
    let bytes = (count * length * size_of::<f64>()) as u64;
    if bytes > MAX_BASIS_BYTES {
        let [bytes, limit] = [bytes, MAX_BASIS_BYTES].map(disk::size);
        let name = source.set.name();
        let problem = format!(
            "{count} eigenvectors of {name} would take {bytes} of memory, past the limit of {limit}"
        );
        return Err(Error::setting("set", problem));
    }
    let (mut shifts, members) = (vec![vec![0.0; length]; count], 1 + source.model.size);
    let read = |index| job.layout.table(&source.set.member(index)?);
    members::in_order(members, "adding", job.progress, read, |index, table| {
        // The deviations are linear in the members, so this is the part that one has in each.
        let alone: Vec<_> = (0..members).map(|member| f64::from(member == index)).collect();
        let parts = source.model.deviations(&alone);
        shifts.par_iter_mut().enumerate().for_each(|(k, shift)| {
            let weight = directions.map_or_else(|| parts[k], |all| dot(&all[k], &parts));
            if weight != 0.0 {
                add_scaled(shift, weight, &table);
            }
        });
    })?;
    Ok(shifts)
}

struct Writer<'a> {
    job: &'a Job<'a>,
    staging: &'a Staging,
    set_keys: SetKeys<'a>,
    bytes: AtomicU64,
    done: AtomicUsize,
    has_new_coupling: AtomicBool,
}

impl Writer<'_> {
    /// Writes the error members from one source, starting with member `first`.
    fn write_part(
        &self,
        first: usize,
        (source, method): (&Source, &Method),
        centre: &Table,
        random: &mut Rng,
    ) -> Result<()> {
        let Job { recipe, layout, progress, .. } = self.job;
        let keys = ComputedKeys::new(&source.central, layout)?;
        let shifted = |factors: &[f64], shifts: &[Table]| {
            let mut table = centre.clone();
            for (&factor, shift) in factors.iter().zip(shifts) {
                add_scaled(&mut table, factor, shift);
            }
            Ok(NewMember::computed(table, &keys, layout))
        };
        match *method {
            Method::Chosen(ref numbers) => self.write_each(first, numbers.len(), |place| {
                let member = source.set.member(numbers[place])?;
                if recipe.sources.len() == 1 {
                    Ok(NewMember::copy(member))
                } else {
                    NewMember::mean(&[member], layout)
                }
            }),
            Method::Drawn(count) => {
                // LHAPDF divides the squares of all n replicas by n - 1. Each source gets its share.
                let squares = count as f64 - (recipe.sources.len() as f64).recip();
                let shifts = shifts(self.job, source, None)?;
                let rows = sampling::coefficients(count, shifts.len(), squares, random);
                self.write_each(first, count, |place| shifted(&rows[place], &shifts))
            }
            Method::Components(count) => {
                let directions = (count < source.deviations())
                    .then(|| components::principal(source, count, &layout.domain, progress))
                    .transpose()?;
                let shifts = shifts(self.job, source, directions.as_deref())?;
                self.write_each(first, count, |place| shifted(&[1.0], &shifts[place..=place]))
            }
        }
    }

    /// Writes `count` members, starting with member `first`.
    fn write_each(
        &self,
        first: usize,
        count: usize,
        make: impl Fn(usize) -> Result<NewMember> + Sync,
    ) -> Result<()> {
        if count == 0 {
            return Ok(());
        }
        let write = |place| self.write(first + place, make(place)?);
        members::map(count, "writing", &|_| {}, write).map(drop)
    }

    fn write(&self, number: usize, new: NewMember) -> Result<()> {
        let (layout, header) = (&self.job.layout, self.set_keys.member_header(number, new.keys));
        let bytes = match &new.values {
            Values::Copied(member) => self.staging.write_grid(number, &header, &member.grid),
            Values::Computed(table) => self.staging.write_member(number, |out| {
                let row = |i, j| layout.row(table, i, j);
                write_member(out, &header, &layout.mesh, &layout.domain.codes, row)
            }),
        }?;
        self.bytes.fetch_add(bytes, Ordering::Relaxed);
        self.has_new_coupling.fetch_or(new.has_new_coupling, Ordering::Relaxed);
        let done = self.done.fetch_add(1, Ordering::Relaxed) + 1;
        (self.job.progress)(Progress { stage: "writing", done, total: self.job.recipe.members() });
        Ok(())
    }

    /// Foresees the size of the set from that of member 0.
    fn check_size(&self, options: &ConvertOptions) -> Result<()> {
        let bytes = self.bytes.load(Ordering::Relaxed) * self.job.recipe.members() as u64;
        let directory = self.staging.target().with_file_name("");
        disk::check_room(&directory, bytes, "write it elsewhere, or ask for fewer members")?;
        if let Some(notice) = options.notice.filter(|_| bytes >= disk::LARGE_BYTES) {
            notice(&format!("{} will take about {}", self.staging.name(), disk::size(bytes)));
        }
        Ok(())
    }
}
