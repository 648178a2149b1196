//! Families of curves that are computed from each member.

use super::flavour_sum::{FlavourSum, colour};
use super::luminosity::{Channel, luminosities, reaches_one};
use super::structure;
use crate::base::text::rounded;
use crate::numerics::quadrature::nodes_above;
use crate::qcd::{Partons, StructureFunction, column_weight};
use crate::sets::{Loaded, Member};

/// The lowest x that a set of ours can have, and so that is drawn.
const LOWEST_X: f64 = 1e-12;

pub(super) enum Family {
    /// x f against x.
    Distributions { q: f64, of: Vec<FlavourSum> },
    /// ∫ dx x^(n-1) f from `lowest_x` to 1, against Q.
    Moments { n: i32, lowest_x: f64, of: Vec<FlavourSum> },
    /// F2, FL or x F3 against x.
    Structure { q: f64, of: Vec<StructureFunction> },
    /// Against the mass.
    Luminosities,
    /// alpha_s against Q.
    Coupling,
}

pub(super) struct Observable {
    pub family: Family,
    /// Along the horizontal axis.
    pub points: Vec<f64>,
}

impl Observable {
    /// Even in ln x below 0.1 and in x above, so that the curves are smooth on either axis.
    pub fn over_x(family: Family, (low, high): (f64, f64)) -> Self {
        let large = (10..=100).map(|percent| f64::from(percent) / 100.0);
        let points = decades(12).filter(|&x| x < 0.1).chain(large);
        Self { family, points: with_ends(points, (low.max(LOWEST_X), high)) }
    }

    /// Against Q or a mass.
    pub fn over_scales(family: Family, range: (f64, f64)) -> Self {
        let decades_shown = (range.1 / range.0).log10();
        let steps = (36.0 / decades_shown).clamp(2.0, 50.0) as i32;
        Self { family, points: with_ends(decades(steps), range) }
    }

    /// The label and colour of each curve.
    pub fn legend(&self) -> Vec<(String, usize)> {
        match &self.family {
            Family::Distributions { of, .. } | Family::Moments { of, .. } => {
                of.iter().map(|sum| (sum.label.clone(), sum.colour)).collect()
            }
            Family::Structure { of, .. } => of.iter().copied().map(structure::legend).collect(),
            Family::Luminosities => {
                Channel::ALL.map(Channel::legend).map(|(name, f)| (name.into(), colour(f))).into()
            }
            Family::Coupling => vec![("alpha_s".into(), 0)],
        }
    }

    /// The share of the largest curve below which another is absent. Published grids hold about
    /// 1e-9 for a quark below its threshold.
    pub fn noise(&self) -> f64 {
        if matches!(self.family, Family::Luminosities) { 0.0 } else { 1e-8 }
    }

    /// Appends the values of all curves at one point after another; NaN outside the member's grid.
    pub fn measure(&self, loaded: &Loaded, values: &mut Vec<f64>) {
        let mut at = evaluator(&loaded.member);
        for &point in &self.points {
            match &self.family {
                Family::Distributions { q, of } => {
                    let partons = at(point, *q);
                    values.extend(of.iter().map(|sum| sum.of(&partons)));
                }
                Family::Moments { n, lowest_x, of } => {
                    let mut moments = Partons::default();
                    for (x, weight) in nodes_above(*lowest_x) {
                        let (partons, weight) = (at(x, point), weight * x.powi(n - 1));
                        moments = Partons::from_all(|f| moments[f] + weight * partons[f]);
                    }
                    values.extend(of.iter().map(|sum| sum.of(&moments)));
                }
                Family::Structure { q, of } => values.extend(of.iter().map(|function| {
                    let value = loaded.member.column(function.code(), point, *q);
                    column_weight(function.code(), point) * value.unwrap_or(f64::NAN)
                })),
                Family::Luminosities => values.extend(luminosities(point, |x| at(x, point))),
                Family::Coupling => {
                    // LHAPDF gives the largest number for a pole.
                    let alphas = loaded.alphas(point).filter(|&alphas| alphas < f64::MAX);
                    values.push(alphas.unwrap_or(f64::NAN));
                }
            }
        }
    }
}

/// The built-in interpolation, which gives LHAPDF's numbers for all flavours at the cost of one.
fn evaluator(member: &Member) -> impl FnMut(f64, f64) -> Partons {
    let grid = &member.grid;
    let mut columns = vec![0.0; grid.codes.len()];
    move |x, q| {
        if grid.x.contains(x) && grid.q.contains(q) {
            member.columns(x, q, &mut columns);
            member.partons(&columns)
        } else if x > grid.x.max() && reaches_one(member) {
            Partons::default()
        } else {
            Partons::from_all(|_| f64::NAN)
        }
    }
}

/// Round numbers, `steps` to a decade, over all that x and Q can be.
fn decades(steps: i32) -> impl Iterator<Item = f64> {
    let number = move |step| rounded(10f64.powf(f64::from(step) / f64::from(steps)), 3);
    (-12 * steps..=19 * steps).map(number)
}

fn with_ends(points: impl Iterator<Item = f64>, (low, high): (f64, f64)) -> Vec<f64> {
    let inside = points.filter(|&point| low < point && point < high);
    [low].into_iter().chain(inside).chain([high]).collect()
}
