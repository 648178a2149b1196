//! Work on all members of a set, with only as many in memory as there are threads.

use std::sync::atomic::{AtomicUsize, Ordering};

use rayon::prelude::*;

use crate::base::error::{Error, Result};

/// How far a pass over the members has come.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Progress {
    /// What the pass does, for people to read.
    pub stage: &'static str,
    /// The members finished.
    pub done: usize,
    /// The members in all.
    pub total: usize,
}

/// Runs `work` on members 0 to `count` and merges the results, in no fixed order. Of several
/// errors it returns that of the lowest member.
pub(crate) fn fold<T: Send>(
    count: usize,
    stage: &'static str,
    progress: &(dyn Fn(Progress) + Sync),
    empty: impl Fn() -> T + Sync,
    merge: impl Fn(T, T) -> T + Sync,
    work: impl Fn(usize) -> Result<T> + Sync,
) -> Result<T> {
    let (next, done) = (AtomicUsize::new(1), AtomicUsize::new(0));
    let step = |index: usize| {
        let result = work(index)?;
        progress(Progress { stage, done: done.fetch_add(1, Ordering::Relaxed) + 1, total: count });
        Ok(result)
    };
    progress(Progress { stage, done: 0, total: count });
    // The first member goes alone, and leaves behind what the others share.
    let first = step(0)?;

    // One loop per thread: a parallel iterator would start new members while it waits.
    let worker = |_| -> std::result::Result<T, (usize, Error)> {
        let mut merged = empty();
        loop {
            let index = next.fetch_add(1, Ordering::Relaxed);
            if index >= count {
                return Ok(merged);
            }
            match step(index) {
                Ok(result) => merged = merge(merged, result),
                Err(error) => {
                    next.fetch_max(count, Ordering::Relaxed);
                    return Err((index, error));
                }
            }
        }
    };
    let workers = rayon::current_num_threads().min(count - 1);
    let mut results: Vec<_> = (0..workers).into_par_iter().with_max_len(1).map(worker).collect();
    results.sort_by_key(|result| result.as_ref().err().map(|(index, _)| *index));
    results
        .into_iter()
        .try_fold(first, |merged, result| Ok(merge(merged, result.map_err(|(_, error)| error)?)))
}

/// Runs `work` on members 0 to `count`, and hands each result to `consume` in the members' order.
/// Sums that it forms have the same bits whatever the number of threads.
pub(crate) fn in_order<T: Send>(
    count: usize,
    stage: &'static str,
    progress: &(dyn Fn(Progress) + Sync),
    work: impl Fn(usize) -> Result<T> + Sync,
    mut consume: impl FnMut(usize, T),
) -> Result<()> {
    let batch = 4 * rayon::current_num_threads();
    for first in (0..count).step_by(batch) {
        let results: Vec<_> =
            (first..count.min(first + batch)).into_par_iter().map(&work).collect();
        for (index, result) in (first..).zip(results) {
            consume(index, result?);
            progress(Progress { stage, done: index + 1, total: count });
        }
    }
    Ok(())
}

/// As [`fold`], keeping every result in the members' order.
pub(crate) fn map<T: Send>(
    count: usize,
    stage: &'static str,
    progress: &(dyn Fn(Progress) + Sync),
    work: impl Fn(usize) -> Result<T> + Sync,
) -> Result<Vec<T>> {
    let join = |mut all: Vec<_>, more| {
        all.extend(more);
        all
    };
    let mut results =
        fold(count, stage, progress, Vec::new, join, |index| Ok(vec![(index, work(index)?)]))?;
    results.sort_by_key(|(index, _)| *index);
    Ok(results.into_iter().map(|(_, result)| result).collect())
}
