//! The set that a job starts from, and what of it the result is meant to keep.

use std::sync::Arc;

use crate::analysis::{Advice, Conformity, Drift};
use crate::qcd::{Alphas, Theory};
use crate::sets::{Mesh, PdfSet};

#[derive(Clone)]
pub(crate) struct InputSet {
    pub set: Arc<PdfSet>,
    /// The members that are taken, in the order of the result's.
    pub chosen: Vec<usize>,
    /// The knots of the first chosen member.
    pub mesh: Mesh,
    /// The lowest and highest Q of the first chosen member's alpha_s table.
    pub alphas_range: Option<(f64, f64)>,
    /// Whether the set follows its evolution equations.
    pub conformity: Conformity,
    /// How far the result's first member lies from the set, if the config changes nothing.
    pub departure: Option<Drift>,
    pub advice: Option<Advice>,
    pub kept: Kept,
    /// Whether the config chooses the lowest Q, the lowest x and the highest Q of the mesh.
    pub chosen_edges: [bool; 3],
}

/// What the config leaves as it is in the set.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Kept {
    /// The values up to this Q in GeV, which is infinite unless a threshold was added or removed.
    ValuesUpTo(f64),
    /// The input, and so roughly how the members differ from each other. The theory is another.
    Input,
    /// The input is edited.
    Nothing,
}

impl Kept {
    /// What an unedited input keeps if it is evolved with `theory` in place of the `original`. QED
    /// and intrinsic quarks are no changes: no key of LHAPDF's states them, so a config has to.
    pub fn under(theory: &Theory, original: &Theory) -> Self {
        let Alphas { nf, max_flavours, .. } = original.alphas;
        let alphas = Alphas { nf, max_flavours, ..theory.alphas };
        let (scheme, qed) = (original.scheme.clone(), original.qed);
        let rest = Theory { scheme, alphas, qed, ..theory.clone() };
        let (new, old) = (&theory.scheme, &original.scheme);
        let mut common = new.all_thresholds().iter().zip(old.all_thresholds());
        let is_same = rest == *original
            && new.min_nf() == old.min_nf()
            && common.all(|(a, b)| (a.mass, a.q, a.mass_scheme) == (b.mass, b.q, b.mass_scheme));
        if !is_same {
            return Self::Input;
        }
        let (new, old) = (new.thresholds(), old.thresholds());
        let first_unshared = new.get(old.len()).or(old.get(new.len()));
        Self::ValuesUpTo(first_unshared.copied().unwrap_or(f64::INFINITY))
    }
}
