//! The names by which errors point at a choice. Physics says which choice is at fault, and only
//! this file knows how a config spells it.

use std::fmt;

/// A choice that defines an evolution. Quarks go by their names, such as "charm".
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Setting {
    Order,
    Solution,
    ExactKernels,
    N3loVariation,
    TimelikeKernel,
    TimelikeMatching,
    ScaleRatio,
    FixedFlavours,
    MaxFlavours,
    Masses,
    Mass(&'static str),
    MassScheme,
    Threshold(&'static str),
    Intrinsic,
    Qed,
    Alpha,
    Alphas,
    AlphasValue,
    AlphasLambda,
    AlphasMaxFlavours,
    Input,
    InputScale,
    InputFlavours,
    InputExtrapolation,
    InputDrop,
    StructureFunctions,
    /// By its name among the options of structure functions.
    StructureOption(&'static str),
}

impl fmt::Display for Setting {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(match self {
            Self::Order => "theory.order",
            Self::Solution => "theory.solution",
            Self::ExactKernels => "theory.kernels",
            Self::N3loVariation => "theory.n3lo_variation",
            Self::TimelikeKernel => "theory.timelike_kernel",
            Self::TimelikeMatching => "theory.timelike_matching",
            Self::ScaleRatio => "theory.mur2_over_muf2",
            Self::FixedFlavours => "theory.fixed_flavours",
            Self::MaxFlavours => "theory.max_flavours",
            Self::Masses => "theory.masses",
            Self::Mass(quark) => return write!(formatter, "theory.masses.{quark}"),
            Self::MassScheme => "theory.mass_scheme",
            Self::Threshold(quark) => return write!(formatter, "theory.thresholds.{quark}"),
            Self::Intrinsic => "theory.intrinsic",
            Self::Qed => "theory.qed",
            Self::Alpha => "theory.qed.alpha",
            Self::Alphas => "theory.alphas",
            Self::AlphasValue => "theory.alphas.value",
            Self::AlphasLambda => "theory.alphas.lambda",
            Self::AlphasMaxFlavours => "theory.alphas.max_flavours",
            Self::Input => "input",
            Self::InputScale => "input.q",
            Self::InputFlavours => "input.nf",
            Self::InputExtrapolation => "input.extrapolation",
            Self::InputDrop => "input.drop",
            Self::StructureFunctions => "structure_functions",
            Self::StructureOption(name) => return write!(formatter, "structure_functions.{name}"),
        })
    }
}
