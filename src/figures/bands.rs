//! Curves with their bands, gathered from members that other work has loaded.

use std::collections::BTreeMap;
use std::sync::Mutex;

use super::observable::Observable;
use crate::base::members::{self, Progress};
use crate::report::Series;
use crate::sets::{ErrorModel, Loaded, OpenSet, Uncertainties};

const UNPOISONED: &str = "a panic in another member ends the pass";

pub(super) struct BandBuilder<'a> {
    source: &'a OpenSet<'a>,
    observables: Vec<Observable>,
    central: Vec<f64>,
    /// The sums for the bands, or why there are none.
    tally: Result<Mutex<Tally>, String>,
}

/// Members are added in their order, so that no digit depends on the threads. Only those that
/// overtook another have to wait.
struct Tally {
    uncertainties: Uncertainties,
    waiting: BTreeMap<usize, Vec<f64>>,
}

pub(super) struct Curves {
    /// Each observable with those of its curves that are not zero throughout.
    pub curves: Vec<(Observable, Vec<Series>)>,
    /// What the bands are, or why there are none.
    pub bands: Result<String, String>,
}

impl<'a> BandBuilder<'a> {
    pub fn new(source: &'a OpenSet<'a>, central: &Loaded, observables: Vec<Observable>) -> Self {
        let central = measure(&observables, central);
        let tally = ErrorModel::of(source.set).map(|model| {
            let mut uncertainties = Uncertainties::empty(model);
            uncertainties.add(&central);
            Mutex::new(Tally { uncertainties, waiting: BTreeMap::new() })
        });
        Self { source, observables, central, tally }
    }

    /// Takes each member once, from any thread.
    pub fn see(&self, index: usize, member: &Loaded) {
        let (1.., Ok(tally)) = (index, &self.tally) else { return };
        let values = measure(&self.observables, member);
        let Tally { uncertainties, waiting } = &mut *tally.lock().expect(UNPOISONED);
        waiting.insert(index, values);
        while let Some(values) = waiting.remove(&uncertainties.next_member()) {
            uncertainties.add(&values);
        }
    }

    /// Reads the members that were not seen.
    fn complete(&self, progress: &(dyn Fn(Progress) + Sync)) -> Result<(), String> {
        let Ok(tally) = &self.tally else { return Ok(()) };
        let next = tally.lock().expect(UNPOISONED).uncertainties.next_member();
        let read =
            |index| self.source.load(next + index).map(|member| self.see(next + index, &member));
        match self.source.set.members() - next {
            0 => Ok(()),
            count => members::map(count, "plotting", progress, read)
                .map(drop)
                .map_err(|error| format!("a member cannot be read: {error}")),
        }
    }

    pub fn finish(self, progress: &(dyn Fn(Progress) + Sync)) -> Curves {
        let tally = self.complete(progress).and(self.tally);
        let found = tally.map(|tally| tally.into_inner().expect(UNPOISONED).uncertainties);
        let ends: Vec<_> = found.iter().flat_map(Uncertainties::bands).collect();
        let mut place = 0;
        let curves = self.observables.into_iter().map(|observable| {
            let named =
                |(label, colour)| Series { label, colour: Some(colour), ..Series::default() };
            let mut all: Vec<_> = observable.legend().into_iter().map(named).collect();
            for &point in &observable.points {
                for series in &mut all {
                    series.line.push((point, self.central[place]));
                    series.band.extend(ends.get(place));
                    place += 1;
                }
            }
            let largest = Series::largest_of(&all);
            all.retain(|series| series.largest() > observable.noise() * largest);
            (observable, all)
        });
        Curves { curves: curves.collect(), bands: found.map(|found| found.model.description) }
    }
}

fn measure(observables: &[Observable], member: &Loaded) -> Vec<f64> {
    let mut values = Vec::new();
    observables.iter().for_each(|observable| observable.measure(member, &mut values));
    values
}
