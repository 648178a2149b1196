//! The variants of time-like evolution that published sets were made with.

/// The three-loop time-like splitting function that feeds the gluon from the quarks.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum TimelikeKernel {
    /// The complete one, of Chen, Yang, Zhu and Zhu (arXiv:2006.10534).
    #[default]
    Of2020,
    /// The kernel of Almasy, Moch and Vogt (arXiv:1107.2263), which lacks one term. APFEL++ and
    /// EKO have it.
    Of2011,
}

/// How much of a heavy quark's fragmentation function the gluon gives at the threshold.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum TimelikeMatching {
    /// The term of Cacciari, Nason and Oleari (hep-ph/0504192), for each of quark and antiquark.
    #[default]
    Full,
    /// Half of the full term: that much for quark and antiquark together, as in APFEL++ and EKO.
    Half,
}
