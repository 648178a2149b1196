//! The momentum and valence integrals of a set's member, and the hadron that they point to.

use crate::input::{Hadron, SumRule};
use crate::numerics::quadrature::{LEAST_POWER, convergent_power, nodes_between};
use crate::qcd::{Flavour, Partons};
use crate::sets::Member;

/// A grid that ends above this x misses too much of the integrals.
const MAX_LOWEST_X: f64 = 0.05;
/// Valence numbers this near to a hadron's are taken for its. Fits meet them ten times better,
/// and a proton's differ from any nucleus's by at least a third.
const LIKENESS: f64 = 0.1;
/// With a valence number less certain than this, a proton could pass for a nucleus.
const MAX_VALENCE_ERROR_BOUND: f64 = 0.2;

/// An integral over all x.
#[derive(Clone, Copy, Default)]
pub(crate) struct Integral {
    pub value: f64,
    /// What the part below the grid and the rounding of the values leave open.
    pub error_bound: f64,
}

/// In the order of `SumRule::ALL`.
#[derive(Clone, Copy)]
pub(crate) struct Integrals(pub [Integral; 4]);

impl Integrals {
    /// At `q` GeV, before `ForcePositive` adds to them. None if the grid misses too much.
    pub fn of(member: &Member, q: f64) -> Option<Self> {
        let (grid, in_q) = (&member.grid, member.grid.q.stencil(q));
        Self::as_read(member, |x, columns| {
            grid.interpolate(&grid.x_stencil(x, &in_q), &in_q, columns)
        })
    }

    /// Of the columns that `read` gives at each x.
    pub fn as_read(member: &Member, read: impl Fn(f64, &mut [f64])) -> Option<Self> {
        integrate(member, read, |x, partons, columns| {
            let mut densities = SumRule::ALL.map(|rule| rule.density(x, partons));
            // Leptons count toward the momentum.
            densities[0].0 +=
                x * member.other_columns().map(|(column, _)| columns[column]).sum::<f64>();
            densities
        })
        .map(Self)
    }

    /// The integral of any one `density`, which is given as by [`SumRule::density`].
    pub fn single(
        member: &Member,
        read: impl Fn(f64, &mut [f64]),
        density: impl Fn(f64, &Partons) -> (f64, f64),
    ) -> Option<Integral> {
        integrate(member, read, |x, partons, _| [density(x, partons)]).map(|[integral]| integral)
    }

    /// Whether the valence numbers are certain enough to tell hadrons apart.
    pub fn can_identify_hadron(&self) -> bool {
        self.0[1..].iter().all(|valence| valence.error_bound < MAX_VALENCE_ERROR_BOUND)
    }

    /// Whether the valence numbers may be those of `hadron`.
    pub fn fit(&self, hadron: &Hadron) -> bool {
        SumRule::ALL.into_iter().zip(self.0).skip(1).all(|(rule, found)| {
            hadron
                .value(rule)
                .is_none_or(|value| (found.value - value).abs() <= LIKENESS + found.error_bound)
        })
    }

    /// The hadron with these valence numbers; the `labelled` one if that fits.
    pub fn recognise(&self, labelled: Option<&Hadron>) -> Option<Hadron> {
        let others = Hadron::candidates(self.0[1].value, self.0[2].value)
            .filter(|_| self.can_identify_hadron());
        labelled.cloned().into_iter().chain(others).find(|hadron| self.fit(hadron))
    }
}

/// The photon's share of the momentum at `q` GeV.
pub(crate) fn photon_momentum(member: &Member, q: f64) -> Option<f64> {
    let read = |x, columns: &mut [f64]| member.columns(x, q, columns);
    Some(Integrals::single(member, read, |x, partons| (x * partons[Flavour::Photon], 0.0))?.value)
}

/// `of_values` makes densities of x, the partons and all columns.
fn integrate<const N: usize>(
    member: &Member,
    read: impl Fn(f64, &mut [f64]),
    of_values: impl Fn(f64, &Partons, &[f64]) -> [(f64, f64); N],
) -> Option<[Integral; N]> {
    let axis = Some(&member.grid.x).filter(|axis| axis.min() <= MAX_LOWEST_X)?;
    let mut columns = vec![0.0; member.grid.codes.len()];
    let mut densities = |x: f64| {
        read(x, &mut columns);
        of_values(x, &member.partons(&columns), &columns)
    };

    let rounding = member.grid.rounding();
    let mut integrals = [Integral::default(); N];
    for (x, weight) in nodes_between(axis.knots()) {
        for (integral, (density, size_of_terms)) in integrals.iter_mut().zip(densities(x)) {
            integral.value += weight * density;
            integral.error_bound += weight * size_of_terms * rounding;
        }
    }

    let e_folds = (0..8).map(|step| axis.min() * f64::from(step).exp());
    let e_folds = e_folds.take_while(|&x| x <= member.max_x());
    let lowest: Vec<_> = e_folds.map(densities).collect();
    for (place, integral) in integrals.iter_mut().enumerate() {
        let samples: Vec<_> = lowest.iter().map(|at_x| at_x[place]).collect();
        let tail = below_grid(&samples, rounding);
        integral.value += tail.value;
        integral.error_bound += tail.error_bound;
    }
    Some(integrals)
}

/// Continues a density as a power of x, from `samples` of it and its terms that start on the
/// lowest knot and lie an e-fold apart. q - qbar can drown in rounding there, so the power
/// comes from the first pair that does not.
fn below_grid(samples: &[(f64, f64)], rounding: f64) -> Integral {
    let is_clear =
        |&(density, size_of_terms): &(f64, f64)| density.abs() > 30.0 * size_of_terms * rounding;
    let continued = samples.windows(2).position(|pair| is_clear(&pair[0])).and_then(|step| {
        let power = convergent_power(samples[step].0, samples[step + 1].0, 1.0)?;
        Some(samples[step].0 * (-power * step as f64).exp() / power)
    });
    match continued {
        Some(value) => Integral { value, error_bound: value.abs() },
        None => Integral { value: 0.0, error_bound: samples[0].0.abs() / LEAST_POWER },
    }
}

/// The momentum of any column at `q` GeV, within the grid.
pub(crate) fn column_momentum(member: &Member, column: usize, q: f64) -> f64 {
    let mut columns = vec![0.0; member.grid.codes.len()];
    let term = |(x, weight): (f64, f64)| {
        member.columns(x, q, &mut columns);
        weight * x * columns[column].abs()
    };
    nodes_between(member.grid.x.knots()).into_iter().map(term).sum()
}
