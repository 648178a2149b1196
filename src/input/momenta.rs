//! A first look at an input: its values, its flavours, and their momenta to about three digits.

use crate::evolution::Input;
use crate::numerics::quadrature::nodes_above;
use crate::qcd::{Heavy, Partons, Scheme};

/// A heavy quark with less than this share of all partons' momentum is the numerical noise that
/// real sets have below their thresholds.
const NOISE: f64 = 1e-6;

impl Input {
    /// The values at `x`, or at the input's lowest x if that is higher.
    pub(crate) fn near(&self, x: f64) -> Partons {
        self.at(x.max(self.min_x))
    }

    /// The number of active flavours: the one that was stated, or else that of the `scheme`.
    pub(crate) fn nf_in(&self, scheme: &Scheme) -> u8 {
        self.nf.unwrap_or(scheme.below(self.q).nf)
    }

    /// ∫ |x f| dx of each flavour, from x = `lowest` or where the input starts.
    pub(crate) fn momenta(&self, lowest: f64) -> Partons {
        let add = |sums: Partons, (x, weight): (f64, f64)| {
            let partons = self.at(x);
            Partons::from_all(|flavour| sums[flavour] + weight * x * partons[flavour].abs())
        };
        nodes_above(lowest.max(self.min_x)).into_iter().fold(Partons::default(), add)
    }

    /// Without the heavy quarks that are not active and hold only noise, as for a set, since an
    /// input may well come from one.
    pub(crate) fn without_noise(self, scheme: &Scheme) -> Self {
        let momenta = self.momenta(0.0);
        let inactive = self.nf_in(scheme).saturating_add(1).max(4)..=6;
        let noise = inactive
            .filter(|&quark| is_noise(&momenta, quark) && scheme.heavy(quark) == Heavy::Generated);
        noise.fold(self, |input, quark| input.map(move |partons| partons.without(quark)))
    }
}

/// Whether a quark is only noise among these `momenta`. Rare hadrons have tiny fragmentation
/// functions, so that is judged against the other partons.
pub(super) fn is_noise(momenta: &Partons, quark: u8) -> bool {
    momenta.plus(quark) <= NOISE * momenta.0.iter().sum::<f64>()
}
