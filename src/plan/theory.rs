//! The theory as asked for, completed from an input set where it is silent.

use crate::base::error::{Error, Result};
use crate::base::text::rounded;
use crate::qcd::{Alphas, HEAVY_QUARKS, Order, Scheme, Theory};
use crate::sets::{Metadata, keys};

/// What the request says of the theory.
#[derive(Clone, Default)]
pub(crate) struct Given {
    pub order: Option<Order>,
    pub scheme: Option<Scheme>,
    pub alphas: Option<Alphas>,
    pub mur2_over_muf2: Option<f64>,
}

impl Given {
    /// The theory of one member. If it comes from a set, `set` is its keys and `filled` the
    /// flavour number that the columns show.
    pub fn complete(&self, set: Option<&Metadata>, filled: Option<u8>) -> Result<Theory> {
        fn either<T>(
            given: Option<T>,
            set: Option<&Metadata>,
            key: impl Fn(&Metadata) -> Result<Option<T>>,
        ) -> Result<Option<T>> {
            match (given, set) {
                (None, Some(set)) => key(set),
                (given, _) => Ok(given),
            }
        }
        let order = either(self.order, set, Metadata::pdf_order)?;
        let scheme = either(self.scheme.clone(), set, |set| set.scheme_of(filled))?;
        let alphas = either(self.alphas, set, Metadata::alphas)?;
        let ratio = either(self.mur2_over_muf2, set, |set| set.number(keys::SCALE_RATIO))?;

        let missing = [
            (order.is_none(), "theory.order (lo, nlo, nnlo or n3lo)"),
            (alphas.is_none(), "theory.alphas (as in {value: 0.118, q: 91.1876})"),
            (
                scheme.is_none(),
                "theory.masses (as in {charm: 1.5, bottom: 4.5}) or theory.fixed_flavours",
            ),
        ];
        let (Some(order), Some(scheme), Some(alphas)) = (order, scheme, alphas) else {
            let keys: Vec<_> =
                missing.iter().filter(|(missing, _)| *missing).map(|(_, key)| *key).collect();
            let why = set.map_or(String::new(), |set| {
                format!("{} does not say enough; ", set.path().display())
            });
            return Err(Error::setting("theory", format!("{why}add {}", keys.join(", "))));
        };
        Ok(Theory::new(order, scheme, alphas).with_mur2_over_muf2(ratio.unwrap_or(1.0)))
    }

    /// The parts of `theory` that the config did not give, in a config's words.
    pub fn taken(&self, theory: &Theory) -> Vec<String> {
        let masses = HEAVY_QUARKS
            .iter()
            .zip(theory.scheme.masses())
            .map(|(quark, mass)| format!("{quark}: {mass}"));
        let scheme = match masses.collect::<Vec<_>>() {
            masses if masses.is_empty() => format!("fixed_flavours: {}", theory.scheme.max_nf()),
            masses => format!("masses: {{{}}}", masses.join(", ")),
        };
        let ((value, q), nf) = (theory.alphas.value().unwrap_or_default(), theory.alphas.nf);
        let nf = nf.map_or(String::new(), |nf| format!(", nf: {nf}"));
        let ratio = theory.mur2_over_muf2;
        let parts = [
            (self.order.is_none(), format!("order: {}", theory.order).to_lowercase()),
            (
                self.alphas.is_none(),
                format!("alphas: {{value: {}, q: {q}{nf}}}", rounded(value, 12)),
            ),
            (self.scheme.is_none(), scheme),
            (self.mur2_over_muf2.is_none() && ratio != 1.0, format!("mur2_over_muf2: {ratio}")),
        ];
        parts.into_iter().filter(|(taken, _)| *taken).map(|(_, text)| text).collect()
    }
}
