//! Changes to every member's input, whatever its source.

use super::particle::PHOTON;
use super::{Draft, Note, Nucleus, Request};
use crate::base::error::{Error, Result};
use crate::qcd::{Flavour, Partons};

impl Draft {
    /// Applies `input.drop` and `input.nucleus`, and settles the particle.
    pub fn edited(mut self, request: &Request) -> Result<Self> {
        for &quark in &request.input.drop {
            self.edit(move |partons| without(partons, quark));
        }
        if let Some(nucleus) = request.input.nucleus {
            let code = nucleus.code();
            if let Some(other) = request.labels.particle.filter(|&other| other != code) {
                let problem =
                    format!("input.nucleus makes particle {code}, not {other}; remove this key");
                return Err(Error::setting("particle", problem));
            }
            self.labels.particle = Some(code);
            self.edit(move |proton| per_nucleon(proton, nucleus));
        }
        if request.labels.particle.or(self.labels.particle) == Some(PHOTON) {
            let message = "particle 22 is evolved as a hadron: the point-like term, by which a \
                           photon keeps splitting into quarks, is missing, so its quarks are too small above input.q";
            self.notes.push(Note::warning(message.into()));
        }
        Ok(self)
    }

    fn edit(&mut self, change: impl Fn(Partons) -> Partons + Copy + Send + Sync + 'static) {
        self.recipes.iter_mut().for_each(|recipe| recipe.edit(change));
    }
}

pub(super) fn without(mut partons: Partons, quark: u8) -> Partons {
    let (quark, antiquark) = Flavour::pair(quark);
    (partons[quark], partons[antiquark]) = (0.0, 0.0);
    partons
}

/// By isospin, a neutron is a proton with u and d exchanged.
fn per_nucleon(proton: Partons, nucleus: Nucleus) -> Partons {
    let (mut mixed, share) = (proton, nucleus.protons());
    for (up, down) in [(Flavour::Up, Flavour::Down), (Flavour::AntiUp, Flavour::AntiDown)] {
        mixed[up] = share * proton[up] + (1.0 - share) * proton[down];
        mixed[down] = share * proton[down] + (1.0 - share) * proton[up];
    }
    mixed
}
