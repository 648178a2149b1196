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
    pub surveys: Vec<Survey<'a>>,
    pub layout: Layout,
    pub progress: &'a (dyn Fn(Progress) + Sync),
}

impl<'a> Job<'a> {
    pub fn new(recipe: &'a Recipe<'a>, options: &'a ConvertOptions) -> Result<Self> {
        let progress = options.progress.unwrap_or(&|_| {});
        let domain = Domain::common(&centrals(&recipe.sources))?;
        // Dense enough in x to see each bump of a jagged table.
        let points = Points::spread(&domain, 200, 14);
        let mut surveys = Vec::new();
        for (source, method) in recipe.parts() {
            surveys.push(source.survey(method.chosen(), &domain, &points, progress)?);
        }
        let first = &recipe.sources[0].central.grid;
        let is_alike =
            |survey: &Survey| survey.has_one_mesh && survey.source.central.grid.is_like(first);
        let layout = if surveys.iter().all(is_alike) {
            Layout::new(domain, (first.mesh.clone(), first.mesh.qs()), None)
        } else {
            let tolerance = options.tolerance.unwrap_or(DEFAULT_TOLERANCE);
            Layout::search(&surveys, &domain, &points, tolerance, progress)?
        };
        Ok(Self { recipe, points, surveys, layout, progress })
    }
}
