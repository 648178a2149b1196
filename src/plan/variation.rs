//! How a member differs from the central one.

use crate::base::error::{Error, Result};
use crate::qcd::{HEAVY_QUARKS, Reference, Theory};

#[derive(Clone, Default)]
pub(crate) struct Variation {
    pub parameters: Vec<(String, f64)>,
    /// The value of the coupling, at the same scale.
    pub alphas: Option<f64>,
    /// Charm, bottom and top.
    pub masses: [Option<f64>; 3],
}

impl Variation {
    /// The member's theory. `key` is where the variation stands in the config.
    pub(super) fn theory(&self, key: &str, central: &Theory) -> Result<Theory> {
        let mut theory = central.clone();
        if let Some(new) = self.alphas {
            let Reference::Value { value, .. } = &mut theory.alphas.reference else {
                let problem = "the central member gives Lambda, and no value to vary; give one in theory.alphas";
                return Err(Error::setting(format!("{key}.alphas"), problem));
            };
            *value = new;
        }
        if self.masses.iter().all(Option::is_none) {
            return Ok(theory);
        }
        let mut masses = central.scheme.masses();
        for (heavy, new) in self.masses.iter().enumerate() {
            let Some(new) = new else { continue };
            *masses.get_mut(heavy).ok_or_else(|| {
                let quark = HEAVY_QUARKS[heavy];
                let problem =
                    format!("the central member has no {quark} mass; give one in theory.masses");
                Error::setting(format!("{key}.masses.{quark}"), problem)
            })? = *new;
        }
        theory.scheme = theory
            .scheme
            .with_masses(&masses)
            .map_err(|error| error.for_key(format!("{key}.masses")))?;
        // The coupling keeps its flavour number, even if a mass moves past its scale.
        if let Some((_, q)) = central.alphas.value() {
            let of_coupling = central.scheme.for_coupling(1.0, central.alphas.max_flavours);
            theory.alphas.nf.get_or_insert(of_coupling.below(q).nf);
        }
        Ok(theory)
    }
}
