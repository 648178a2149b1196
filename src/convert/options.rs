//! What a caller asks for.

use crate::base::members::Progress;
use crate::report::Strict;
use crate::sets::{PdfSet, Reader};

/// What [`convert`](crate::convert) makes of a set.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Conversion {
    /// This many replicas of a Hessian set, and their mean.
    Replicas(usize),
    /// This many symmetric eigenvectors, of replicas or of a larger Hessian set.
    Hessian(usize),
    /// The replicas with these numbers, and their own mean.
    Members(Vec<usize>),
}

/// What [`combine`](crate::combine) makes of some sets.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Combination {
    /// This many replicas of each set, and the mean of all.
    Replicas(usize),
    /// The one set, followed by the central members of two others.
    Append {
        /// What they vary, as the `ErrorType` is to say: `as` for alpha_s.
        variation: String,
        /// The sets with the lower and the higher value.
        sets: Box<[PdfSet; 2]>,
    },
}

/// Options for [`convert`](crate::convert) and [`combine`](crate::combine).
#[derive(Clone, Default)]
#[non_exhaustive]
pub struct ConvertOptions<'a> {
    /// Fixes the random numbers of new replicas.
    pub seed: u64,
    /// Where members lie on different meshes: the share of the uncertainty by which a common mesh
    /// may move the mean or the uncertainty. By default 5e-3.
    pub tolerance: Option<f64>,
    /// LHAPDF's ID for the new set, which otherwise has none.
    pub set_index: Option<u32>,
    /// Whether to replace a directory that partongrid did not write.
    pub force: bool,
    /// What evaluates the set while it is validated.
    pub reader: Reader,
    /// Makes a warning fail the set.
    pub strict: Option<Strict>,
    /// Spares the work for the plots of [`Report::to_html`](crate::Report::to_html), which then has none.
    pub skip_plots: bool,
    /// Called from any thread as members finish.
    pub progress: Option<&'a (dyn Fn(Progress) + Sync)>,
    /// Called with a sentence on the size of a set of 1 GB or more, before most of it is written.
    pub notice: Option<&'a (dyn Fn(&str) + Sync)>,
}
