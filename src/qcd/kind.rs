//! The kinds of distribution that are evolved, and the properties by which the rest of the code
//! tells them apart.

use super::{Order, Word};

/// What is evolved, which decides the splitting and matching functions.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Kind {
    /// Parton distributions summed over spins.
    #[default]
    Unpolarised,
    /// Helicity distributions.
    Polarised,
    /// Fragmentation functions, which evolve with the time-like kernels.
    Fragmentation,
}

/// What follows from a [`Kind`], beside its splitting and matching functions.
pub(crate) struct Properties {
    /// In the plural, for messages.
    pub name: &'static str,
    /// What stands before a flavour's name in a figure.
    pub prefix: &'static str,
    /// Whether a parton turns into the hadron, and is not found in it. Heavy quarks then have inputs
    /// of their own, and there is no target.
    pub is_timelike: bool,
    /// Whether it is a difference between spin states, and so has both signs.
    pub is_spin_dependent: bool,
    pub conserved: Conserved,
    /// The highest order of the splitting functions.
    pub highest_order: Order,
    /// The highest order at which the matching has a term of its own.
    pub matching_order: Order,
    /// The highest order at which a quark may be intrinsic.
    pub intrinsic_order: Order,
    pub has_exact_kernels: bool,
    pub has_qed: bool,
    /// The lowest x of the default mesh.
    pub usual_min_x: f64,
}

/// The integrals that do not change with Q.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Conserved {
    /// The momentum sum and the numbers of q - qbar, whose values the hadron fixes.
    MomentumAndValence,
    /// The first moments of the non-singlet sums of q + qbar.
    AxialCharges,
    /// The numbers of q - qbar alone.
    Valence,
}

impl Kind {
    pub(crate) const ALL: [Self; 3] = [Self::Unpolarised, Self::Polarised, Self::Fragmentation];

    pub(crate) fn properties(self) -> &'static Properties {
        match self {
            Self::Unpolarised => &Properties {
                name: "unpolarised parton distributions",
                prefix: "",
                is_timelike: false,
                is_spin_dependent: false,
                conserved: Conserved::MomentumAndValence,
                highest_order: Order::N3lo,
                matching_order: Order::N3lo,
                intrinsic_order: Order::N3lo,
                has_exact_kernels: true,
                has_qed: true,
                // That of most published sets, which covers the LHC and cosmic rays.
                usual_min_x: 1e-9,
            },
            Self::Polarised => &Properties {
                name: "polarised distributions",
                prefix: "Δ",
                is_timelike: false,
                is_spin_dependent: true,
                conserved: Conserved::AxialCharges,
                highest_order: Order::Nnlo,
                matching_order: Order::Nnlo,
                intrinsic_order: Order::Lo,
                has_exact_kernels: false,
                has_qed: false,
                // Two decades below what an electron-ion collider reaches.
                usual_min_x: 1e-7,
            },
            Self::Fragmentation => &Properties {
                name: "fragmentation functions",
                prefix: "",
                is_timelike: true,
                is_spin_dependent: false,
                conserved: Conserved::Valence,
                highest_order: Order::Nnlo,
                matching_order: Order::Nlo,
                intrinsic_order: Order::Nnlo,
                has_exact_kernels: false,
                has_qed: false,
                // Below it, double logarithms of x spoil time-like kernels of any fixed order.
                usual_min_x: 1e-3,
            },
        }
    }

    /// Whether these are densities in a hadron, which has its momentum and its valence quarks.
    pub(crate) fn is_density(self) -> bool {
        self.properties().conserved == Conserved::MomentumAndValence
    }
}

impl Word for Kind {
    const NAMES: &[(Self, &str)] = &[
        (Self::Unpolarised, "unpolarised"),
        (Self::Unpolarised, "unpolarized"),
        (Self::Polarised, "polarised"),
        (Self::Polarised, "polarized"),
        (Self::Fragmentation, "fragmentation"),
    ];
    const EXPECTED: &str = "unpolarised, polarised or fragmentation";
}
