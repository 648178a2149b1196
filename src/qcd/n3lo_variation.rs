//! The uncertainty of the four-loop splitting functions.

/// Which of three approximations to a four-loop splitting function is used.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Variation {
    /// The best estimate.
    #[default]
    Central,
    /// Its authors' first edge of the uncertainty.
    First,
    /// The other edge.
    Second,
}

/// A [`Variation`] for each four-loop splitting function.
///
/// The central non-singlets are exact. Their variations are the older approximations, which
/// HOPPET switches to along with those of the singlet.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct N3loVariation {
    /// Gluon from gluon.
    pub gg: Variation,
    /// Gluon from quarks.
    pub gq: Variation,
    /// Quarks from gluon.
    pub qg: Variation,
    /// The pure-singlet part of quarks from quarks.
    pub qq: Variation,
    /// The non-singlet of q + qbar.
    pub plus: Variation,
    /// The non-singlet of q - qbar.
    pub minus: Variation,
    /// The sum of all q - qbar.
    pub valence: Variation,
}

impl N3loVariation {
    pub(crate) const NAMES: [&str; 7] = ["gg", "gq", "qg", "qq", "plus", "minus", "valence"];

    /// In the order of `NAMES`.
    pub(crate) fn each_mut(&mut self) -> [&mut Variation; 7] {
        let Self { gg, gq, qg, qq, plus, minus, valence } = self;
        [gg, gq, qg, qq, plus, minus, valence]
    }

    /// For the fit of this name.
    pub(super) fn of_fit(mut self, name: &str) -> Variation {
        let name = if name == "ps" { "qq" } else { name };
        let found = Self::NAMES.into_iter().zip(self.each_mut()).find(|(own, _)| *own == name);
        found.map_or(Variation::Central, |(_, variation)| *variation)
    }
}
