//! The uncertainty of the four-loop splitting functions.

/// Which of three approximations to a four-loop splitting function is used.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Variation {
    /// The best estimate.
    #[default]
    Central,
    /// The first edge of the uncertainty, as the approximation's authors number them.
    First,
    /// The second edge of the uncertainty.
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

    /// Each with its name, in the order of `NAMES`.
    pub(crate) fn named(mut self) -> impl Iterator<Item = (&'static str, Variation)> {
        Self::NAMES.into_iter().zip(self.each_mut().map(|variation| *variation))
    }

    /// For the fit of this name.
    pub(super) fn of_fit(self, name: &str) -> Variation {
        let name = if name == "ps" { "qq" } else { name };
        let found = self.named().find(|(kernel, _)| *kernel == name);
        found.map_or(Variation::Central, |(_, variation)| variation)
    }
}
