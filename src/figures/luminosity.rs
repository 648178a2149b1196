//! Parton luminosities of two like beams,
//!
//! L(M) = 1/s ∫ dx/x f_a(x, M) f_b(τ/x, M), from x = τ = M²/s to 1,
//!
//! summed over the ordered pairs (a, b) of a channel.

use crate::numerics::quadrature::nodes_above;
use crate::qcd::{Flavour, Partons};
use crate::sets::Member;

/// The LHC's energy in its third run, in GeV.
pub(super) const SQRT_S: f64 = 13_600.0;
/// From the lightest pairs that the LHC's experiments record to where their events run out.
const MASSES: (f64, f64) = (10.0, 6000.0);

#[derive(Clone, Copy)]
pub(super) enum Channel {
    GluonGluon,
    QuarkAntiquark,
    QuarkGluon,
    PhotonPhoton,
}

impl Channel {
    pub const ALL: [Self; 4] =
        [Self::GluonGluon, Self::QuarkAntiquark, Self::QuarkGluon, Self::PhotonPhoton];

    /// Its name, and the flavour whose colour it takes.
    pub fn legend(self) -> (&'static str, Flavour) {
        match self {
            Self::GluonGluon => ("gg", Flavour::Gluon),
            Self::QuarkAntiquark => ("qqbar", Flavour::Up),
            Self::QuarkGluon => ("qg", Flavour::Down),
            Self::PhotonPhoton => ("γγ", Flavour::Photon),
        }
    }

    fn product(self, a: &Partons, b: &Partons) -> f64 {
        let gluon = Flavour::Gluon;
        match self {
            Self::GluonGluon => a[gluon] * b[gluon],
            Self::QuarkAntiquark => {
                (1..=6).map(Flavour::pair).map(|(q, anti)| a[q] * b[anti] + a[anti] * b[q]).sum()
            }
            Self::QuarkGluon => a.singlet() * b[gluon] + a[gluon] * b.singlet(),
            Self::PhotonPhoton => a[Flavour::Photon] * b[Flavour::Photon],
        }
    }
}

/// The range of masses, in GeV, whose whole integral lies inside the member's grid.
pub(super) fn covered_masses(member: &Member) -> Option<(f64, f64)> {
    let grid = &member.grid;
    // The margin keeps the rounding of τ from stepping over the edge.
    let lowest = MASSES.0.max(grid.q.min()).max(SQRT_S * grid.x.min().sqrt() * (1.0 + 1e-9));
    let highest = MASSES.1.min(grid.q.max());
    (reaches_one(member) && lowest < highest).then_some((lowest, highest))
}

/// The luminosities of `Channel::ALL` in GeV⁻², from x f `at` each x and the scale `mass`.
pub(super) fn luminosities(mass: f64, mut at: impl FnMut(f64) -> Partons) -> [f64; 4] {
    let tau = (mass / SQRT_S).powi(2);
    let mut sums = [0.0; 4];
    // The half with x below sqrt(τ) mirrors the other, and f f / s = (x f)(x f) / M².
    for (x, weight) in nodes_above(tau.sqrt()) {
        let (a, b) = (at(x), at(tau / x));
        for (sum, channel) in sums.iter_mut().zip(Channel::ALL) {
            *sum += 2.0 * weight * channel.product(&a, &b) / (mass * mass);
        }
    }
    sums
}

pub(super) fn luminosity_caption() -> String {
    format!(
        "L = (1/s) ∫ dx/x f(x, M) f(M²/sx, M) for two like beams at √s = {} TeV, per nucleon for a \
         nucleus. qqbar and qg sum over all quarks and antiquarks, from either beam. Only masses \
         that the grid covers are shown, and bands come from the luminosity of each member.",
        SQRT_S / 1e3
    )
}

/// Whether the grid ends so near to x = 1 that nothing can lie beyond it.
pub(super) fn reaches_one(member: &Member) -> bool {
    member.max_x() >= 0.999
}
