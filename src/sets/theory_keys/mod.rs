//! A theory as the keys of a set, in both directions. Where LHAPDF or another reader has a key for
//! a choice, that is used.

mod kind;
mod read;
mod read_coupling;
mod read_scheme;
mod write;

const HEAVY_THRESHOLD_KEYS: [&str; 3] = ["ThresholdCharm", "ThresholdBottom", "ThresholdTop"];

/// LHAPDF wants six masses. A quark that never becomes active gets this one, as in MSTW's sets.
const NEVER_ACTIVE: f64 = 1e10;

/// For a kind that no other reader has a key for.
const KIND: &str = "PartongridKind";
const SCALE_RATIO: &str = "PartongridMuR2OverMuF2";
const SOLUTION: &str = "PartongridSolution";
const KERNELS: &str = "PartongridKernels";
/// A list in the order of `N3loVariation::NAMES`.
const N3LO_VARIATION: &str = "PartongridN3LOVariation";
const TIMELIKE_KERNEL: &str = "PartongridTimelikeKernel";
const TIMELIKE_MATCHING: &str = "PartongridTimelikeMatching";
const MASS_SCHEME: &str = "PartongridMassScheme";
/// Lists of PDG codes.
const INTRINSIC: &str = "PartongridIntrinsic";
const OWN_INPUT: &str = "PartongridOwnInput";
const RUNNING: &str = "PartongridRunning";
const LAMBDA: &str = "PartongridLambda";
/// The flavours that Lambda or `AlphaS_Reference` is meant for.
const REFERENCE_NF: &str = "PartongridReferenceFlavors";
/// How leptons are treated, or `off`.
const QED: &str = "PartongridQED";
/// The value and its scale, or an empty list if alpha runs from Q = 0.
const ALPHA: &str = "PartongridAlpha";
