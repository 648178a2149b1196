//! A set that is converted, and what one pass over its members shows.

use super::points::{Domain, Moments, Points, Tally};
use crate::base::error::Result;
use crate::base::members::{self, Progress};
use crate::sets::{Core, ErrorModel, Member, PdfSet};

pub(super) struct Source<'a> {
    pub set: &'a PdfSet,
    pub model: ErrorModel,
    pub central: Member,
}

/// The central member of each, with the name of its set.
pub(super) fn centrals<'a>(sources: &'a [Source]) -> Vec<(&'a str, &'a Member)> {
    sources.iter().map(|own| (own.set.name(), &own.central)).collect()
}

/// Of the central member and those of the core.
pub(super) struct Survey {
    pub whole: Moments,
    /// The members whose mean and uncertainty the new ones are to have.
    pub sample: Sample,
    pub of_sample: Moments,
    /// Whether all have the central member's knots and interpolator.
    pub has_one_mesh: bool,
    /// The scales at which a subgrid of any starts.
    pub borders: Vec<f64>,
    /// Whether `ForcePositive` acts on any.
    pub is_clipped: bool,
}

/// Some members of a set, the central one first, and how they give an uncertainty.
pub(super) struct Sample {
    pub numbers: Vec<usize>,
    pub model: ErrorModel,
}

impl Sample {
    /// The central member and the whole core.
    pub fn core(model: &ErrorModel) -> Self {
        Self { numbers: (0..=model.size).collect(), model: model.clone() }
    }

    /// Of the numbers that `read` gives for each member.
    pub fn moments(
        &self,
        set: &PdfSet,
        (stage, progress): (&'static str, &(dyn Fn(Progress) + Sync)),
        read: impl Fn(&Member) -> Result<Vec<f64>> + Sync,
    ) -> Result<Moments> {
        let (mut tally, read) =
            (Tally::new(&self.model), |place: usize| read(&set.member(self.numbers[place])?));
        members::in_order(self.numbers.len(), stage, progress, read, |_, values| {
            tally.add(&values)
        })?;
        Ok(tally.moments())
    }
}

impl<'a> Source<'a> {
    pub fn open(set: &'a PdfSet) -> Result<Self> {
        Ok(Self { set, model: set.error_model()?, central: set.member(0)? })
    }

    /// The number of [`ErrorModel::deviations`].
    pub fn deviations(&self) -> usize {
        if self.model.core == Core::Hessian { self.model.size / 2 } else { self.model.size }
    }

    /// How many of the deviations are independent. Those of replicas add up to zero.
    pub fn freedom(&self) -> usize {
        self.deviations() - usize::from(self.model.core == Core::Replicas)
    }

    /// `chosen` are the replicas that are kept, unless all count.
    pub fn survey(
        &self,
        chosen: Option<&[usize]>,
        domain: &Domain,
        points: &Points,
        progress: &(dyn Fn(Progress) + Sync),
    ) -> Result<Survey> {
        let mut tally = Tally::new(&self.model);
        let (mut has_one_mesh, mut borders, mut is_clipped) = (true, Vec::new(), false);
        let read = |index| {
            let member = self.set.member(index)?;
            domain.check_covered(&member)?;
            Ok((points.values(&member), member))
        };
        members::in_order(
            1 + self.model.size,
            "measuring",
            progress,
            read,
            |_, (values, member)| {
                tally.add(&values);
                has_one_mesh &= member.grid.is_like(&self.central.grid);
                borders.extend(member.grid.mesh.subgrids.iter().map(|qs| qs[0]));
                is_clipped |= member.least.is_finite();
            },
        )?;
        let whole = tally.moments();
        let (sample, of_sample) = match chosen.filter(|own| own.len() < self.model.size) {
            Some(chosen) => {
                let model = ErrorModel::of_core(Core::Replicas, chosen.len());
                let sample = Sample { numbers: [&[0], chosen].concat(), model };
                let moments = sample
                    .moments(self.set, ("measuring", progress), |own| Ok(points.values(own)))?;
                (sample, moments)
            }
            None => (Sample::core(&self.model), whole.clone()),
        };
        Ok(Survey { whole, sample, of_sample, has_one_mesh, borders, is_clipped })
    }
}
