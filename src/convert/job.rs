//! What is measured and chosen before the first member is written.

use super::layout::Layout;
use super::options::ConvertOptions;
use super::points::{Domain, Points};
use super::recipe::Recipe;
use super::source::{Survey, centrals};
use crate::base::error::Result;
use crate::base::members::Progress;

/// Keeps the variance of a combination to 1 %.
const DEFAULT_TOLERANCE: f64 = 5e-3;

/// A recipe, with all that is known before anything is written.
pub(super) struct Job<'a> {
    pub recipe: &'a Recipe<'a>,
    /// Where the result is checked.
    pub points: Points,
    /// One for each part of the recipe.
    pub surveys: Vec<Survey>,
    pub layout: Layout,
    pub progress: &'a (dyn Fn(Progress) + Sync),
}

impl<'a> Job<'a> {
    pub fn new(recipe: &'a Recipe<'a>, options: &'a ConvertOptions) -> Result<Self> {
        let progress = options.progress.unwrap_or(&|_| {});
        let domain = Domain::common(&centrals(&recipe.sources))?;
        let points = Points::for_checking(&domain);
        let surveys = recipe
            .parts()
            .map(|(source, making)| source.survey(making.chosen(), &domain, &points, progress));
        let surveys = surveys.collect::<Result<Vec<_>>>()?;
        let tolerance = options.tolerance.unwrap_or(DEFAULT_TOLERANCE);
        let layout =
            Layout::choose(&recipe.sources, &surveys, domain, (&points, tolerance), progress)?;
        Ok(Self { recipe, points, surveys, layout, progress })
    }
}
