//! A set that is converted, and what one pass over its members shows.

use super::points::{Domain, Moments, Points};
use crate::base::error::Result;
use crate::base::members::{self, Progress};
use crate::sets::{Core, ErrorModel, Member, PdfSet, Uncertainties};

pub(super) struct Source<'a> {
    pub set: &'a PdfSet,
    pub model: ErrorModel,
    pub central: Member,
}

/// The central member of each, with the name of its set.
pub(super) fn centrals<'a>(sources: &'a [Source]) -> Vec<(&'a str, &'a Member)> {
    sources.iter().map(|source| (source.set.name(), &source.central)).collect()
}

/// What a pass over the central member and the core of a source shows.
pub(super) struct Survey<'a> {
    pub source: &'a Source<'a>,
    /// The mean and uncertainty of the whole source.
    pub whole: Moments,
    /// The members whose mean and uncertainty the new ones are to have.
    pub sample: Sample<'a>,
    pub of_sample: Moments,
    /// Whether all have the central member's knots and interpolator.
    pub has_one_mesh: bool,
    /// The scales at which a subgrid of any starts.
    pub borders: Vec<f64>,
    /// Whether `ForcePositive` acts on any.
    pub is_clipped: bool,
}

/// Some members of a set, the central one first, and how they give an uncertainty.
pub(super) struct Sample<'a> {
    pub set: &'a PdfSet,
    pub numbers: Vec<usize>,
    pub model: ErrorModel,
}

impl<'a> Sample<'a> {
    /// The central member and the whole core.
    pub fn core(set: &'a PdfSet, model: ErrorModel) -> Self {
        Self { set, numbers: (0..=model.size).collect(), model }
    }

    /// The mean and uncertainty of the numbers that `read` gives for each member.
    pub fn moments(
        &self,
        stage: &'static str,
        progress: &(dyn Fn(Progress) + Sync),
        read: impl Fn(&Member) -> Result<Vec<f64>> + Sync,
    ) -> Result<Moments> {
        let mut sums = Uncertainties::empty(self.model.clone());
        let read = |place: usize| read(&self.set.member(self.numbers[place])?);
        members::in_order(self.numbers.len(), stage, progress, read, |_, values| {
            sums.add(&values)
        })?;
        Ok(Moments::of(&sums))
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
    ) -> Result<Survey<'_>> {
        let mut sums = Uncertainties::empty(self.model.clone());
        let (mut has_one_mesh, mut borders, mut is_clipped) = (true, Vec::new(), false);
        let read = |index| {
            let member = self.set.member(index)?;
            domain.check_covered(&member)?;
            Ok((points.values(&member), member))
        };
        let add = |_, (values, member): (Vec<f64>, Member)| {
            sums.add(&values);
            has_one_mesh &= member.grid.is_like(&self.central.grid);
            borders.extend(member.grid.mesh.subgrids.iter().map(|qs| qs[0]));
            is_clipped |= member.least.is_finite();
        };
        members::in_order(1 + self.model.size, "measuring", progress, read, add)?;
        let whole = Moments::of(&sums);
        let (sample, of_sample) = match chosen.filter(|chosen| chosen.len() < self.model.size) {
            Some(chosen) => {
                let model = ErrorModel::of_core(Core::Replicas, chosen.len());
                let sample = Sample { set: self.set, numbers: [&[0], chosen].concat(), model };
                let moments =
                    sample.moments("measuring", progress, |member| Ok(points.values(member)))?;
                (sample, moments)
            }
            None => (Sample::core(self.set, self.model.clone()), whole.clone()),
        };
        Ok(Survey { source: self, whole, sample, of_sample, has_one_mesh, borders, is_clipped })
    }
}
