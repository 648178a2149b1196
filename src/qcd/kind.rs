//! The kinds of distribution that are evolved, and the properties by which the rest of the code
//! tells them apart.

use super::Order;
use super::word::{Word, words};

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
    /// The distributions h1 of transversely polarised quarks, which have no gluon.
    Transversity,
}

words! {
    Kind:
        Unpolarised => "unpolarised" | "unpolarized",
        Polarised => "polarised" | "polarized",
        Fragmentation => "fragmentation",
        Transversity => "transversity";
}

/// What follows from a [`Kind`], beside its splitting and matching functions.
pub(crate) struct Properties {
    /// In the plural, for messages.
    pub name: &'static str,
    /// What stands before a flavour's name in a figure.
    pub prefix: &'static str,
    /// Whether there is a gluon. Without one the flavours do not mix, and no heavy quark is made.
    pub has_gluon: bool,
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

/// The integrals that do not change with Q, or do so by a known factor.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Conserved {
    /// The momentum sum and the numbers of q - qbar, whose values the hadron fixes.
    MomentumAndValence,
    /// The first moments of the non-singlet sums of q + qbar.
    AxialCharges,
    /// The numbers of q - qbar alone.
    Valence,
    /// The first moments of q - qbar, which all run alike.
    TensorCharges,
}

impl Kind {
    pub(crate) fn properties(self) -> &'static Properties {
        match self {
            Self::Unpolarised => &Properties {
                name: "unpolarised parton distributions",
                prefix: "",
                has_gluon: true,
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
                has_gluon: true,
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
                has_gluon: true,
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
            Self::Transversity => &Properties {
                name: "transversity distributions",
                prefix: "δ",
                has_gluon: false,
                is_timelike: false,
                is_spin_dependent: true,
                conserved: Conserved::TensorCharges,
                highest_order: Order::Nlo,
                // The terms of order a all involve the gluon, or an intrinsic quark.
                matching_order: Order::Lo,
                intrinsic_order: Order::Lo,
                has_exact_kernels: false,
                has_qed: false,
                // As for helicities.
                usual_min_x: 1e-7,
            },
        }
    }

    /// Whether a parton turns into the hadron, as in fragmentation, and is not found in it.
    pub fn is_timelike(self) -> bool {
        self.properties().is_timelike
    }

    /// Whether it is a difference between spin states, and so has both signs.
    pub fn is_spin_dependent(self) -> bool {
        self.properties().is_spin_dependent
    }

    /// Whether these are densities in a hadron, which has its momentum and its valence quarks.
    pub(crate) fn is_density(self) -> bool {
        self.properties().conserved == Conserved::MomentumAndValence
    }
}
