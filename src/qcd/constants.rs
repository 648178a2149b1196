//! Constants of nature and of convention.

/// The PDG code of the hadron, unless a set says otherwise.
pub(crate) const PROTON: i32 = 2212;
/// The Z mass in GeV that sets quote alpha_s at.
pub(crate) const MZ: f64 = 91.1876;
/// The colour factors of SU(3).
pub(crate) const CF: f64 = 4.0 / 3.0;
pub(crate) const CA: f64 = 3.0;
pub(crate) const TR: f64 = 0.5;
