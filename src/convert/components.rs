//! The few eigenvectors that lose least of a set's uncertainty.
//!
//! At each point the deviations of a flavour form a vector, whose length is its uncertainty. The
//! eigenvectors are principal components of these vectors, each divided by its length, as in
//! Carrazza et al., arXiv:1505.06736. That minimises the average loss. To lower the worst one, the
//! analysis is repeated with more weight on the points that lose most, as in Lawson's algorithm.

use rayon::prelude::*;

use super::points::{Domain, Floor, Moments, Points};
use super::source::Source;
use crate::base::error::{Error, Result};
use crate::base::members::{self, Progress};
use crate::numerics::eigen::leading_eigenvectors;
use crate::numerics::linear::{add_scaled, dot, orthonormalise};
use crate::sets::Uncertainties;

/// How much a loss counts outside the main region, and below the x that data constrain.
const OUTER_IMPORTANCE: f64 = 0.25;
const FAR_IMPORTANCE: f64 = 0.05;
const FAR_X: f64 = 1e-5;
/// More rounds would follow the points themselves, and gain nothing between them.
const ROUNDS: usize = 8;
/// What is left of a vector of length 1 after this is rounding.
const RESIDUE: f64 = 1e-7;

/// `count` orthonormal combinations of the deviations of `source`, the most important first.
pub(super) fn principal(
    source: &Source,
    count: usize,
    domain: &Domain,
    progress: &(dyn Fn(Progress) + Sync),
) -> Result<Vec<Vec<f64>>> {
    let (vectors, importance) = unit_vectors(source, &Points::spread(domain, 100, 7), progress)?;
    let report = || progress(Progress { stage: "diagonalising", done: 0, total: 1 });
    // Of a thousand replicas, the analysis needs only the directions that have a chance.
    let (basis, coordinates) =
        spanning(vectors, &importance, source.freedom().min(2 * count + 50), report);
    if basis.len() < count {
        let (name, most) = (source.set.name(), basis.len());
        let problem = format!(
            "the members of {name} span only {most} eigenvectors, so give at most that many"
        );
        return Err(Error::setting("hessian", problem));
    }

    let mut weights: Vec<_> = importance.iter().map(|share| share * share).collect();
    let mut best = (f64::INFINITY, Vec::new());
    for _ in 0..ROUNDS {
        report();
        let components = leading_eigenvectors(covariance(&coordinates, &weights), count);
        let losses = losses(&components, &coordinates, &importance);
        let worst = losses.iter().copied().fold(0.0, f64::max);
        if worst < best.0 {
            best = (worst, components);
        }
        if worst < RESIDUE {
            break;
        }
        for (weight, loss) in weights.iter_mut().zip(losses) {
            *weight *= (loss / worst).max(1e-2).sqrt();
        }
    }
    Ok(best.1.iter().map(|component| combination(component, &basis)).collect())
}

/// The deviations at each point that has any, scaled to length 1, and how much a loss there counts.
fn unit_vectors(
    source: &Source,
    points: &Points,
    progress: &(dyn Fn(Progress) + Sync),
) -> Result<(Vec<Vec<f64>>, Vec<f64>)> {
    let read = |index| Ok(points.values(&source.set.member(index)?));
    let values = members::map(1 + source.model.size, "sampling", progress, read)?;
    let mut sums = Uncertainties::empty(source.model.clone());
    values.iter().for_each(|member| sums.add(member));
    let moments = Moments::of(&sums);
    let scales = moments.scales(&points.codes, Floor::USUAL);
    let at = |i: usize| {
        let by_member: Vec<_> = values.iter().map(|member| member[i]).collect();
        let (deviations, sigma) = (source.model.deviations(&by_member), moments.sigma[i]);
        let vector = deviations.iter().map(|shift| shift / sigma).collect();
        let share = sigma / scales[i];
        let importance = match points.place(i) {
            _ if points.is_in_main_region(i) => (100.0 * share).min(1.0),
            (x, ..) if x < FAR_X => FAR_IMPORTANCE * share,
            _ => OUTER_IMPORTANCE * share,
        };
        (vector, importance)
    };
    Ok((0..points.count()).filter(|&i| moments.sigma[i] > 1e-4 * scales[i]).map(at).unzip())
}

/// At most `size` orthonormal vectors, each toward the one of `vectors` that those before it miss
/// most, and for each the coordinates of all `vectors`. This is a QR decomposition with pivoting.
fn spanning(
    mut vectors: Vec<Vec<f64>>,
    importance: &[f64],
    size: usize,
    report: impl Fn(),
) -> (Vec<Vec<f64>>, Vec<Vec<f64>>) {
    let (mut basis, mut coordinates, mut missed) = (Vec::new(), Vec::new(), importance.to_vec());
    while basis.len() < size {
        report();
        let worst = (0..missed.len()).max_by(|&a, &b| missed[a].total_cmp(&missed[b]));
        let Some(worst) = worst.filter(|&worst| missed[worst] > RESIDUE) else { break };
        let mut next = vectors[worst].clone();
        orthonormalise(&mut next, &basis);
        let take_out = |(vector, importance): (&mut Vec<f64>, &f64)| {
            let along = dot(vector, &next);
            add_scaled(vector, -along, &next);
            (along, importance * dot(vector, vector).sqrt())
        };
        let along: Vec<_>;
        (along, missed) = vectors.par_iter_mut().zip(importance).map(take_out).unzip();
        coordinates.push(along);
        basis.push(next);
    }
    (basis, coordinates)
}

/// The weighted products of all pairs of `rows`.
fn covariance(rows: &[Vec<f64>], weights: &[f64]) -> Vec<Vec<f64>> {
    let products = |i: usize| {
        let weighted: Vec<_> =
            rows[i].iter().zip(weights).map(|(value, weight)| value * weight).collect();
        rows[..=i].iter().map(|other| dot(&weighted, other)).collect()
    };
    let lower: Vec<Vec<_>> = (0..rows.len()).into_par_iter().map(products).collect();
    (0..rows.len()).map(|i| (0..rows.len()).map(|j| lower[i.max(j)][i.min(j)]).collect()).collect()
}

/// At each point, the share of the uncertainty that `components` lose, times its `importance`.
fn losses(components: &[Vec<f64>], coordinates: &[Vec<f64>], importance: &[f64]) -> Vec<f64> {
    let kept: Vec<_> =
        components.par_iter().map(|component| combination(component, coordinates)).collect();
    let length = |point: usize| kept.iter().map(|along| along[point].powi(2)).sum::<f64>().sqrt();
    (0..importance.len()).map(|point| importance[point] * (1.0 - length(point)).max(0.0)).collect()
}

fn combination(coefficients: &[f64], rows: &[Vec<f64>]) -> Vec<f64> {
    let mut sum = vec![0.0; rows[0].len()];
    coefficients.iter().zip(rows).for_each(|(&factor, row)| add_scaled(&mut sum, factor, row));
    sum
}
