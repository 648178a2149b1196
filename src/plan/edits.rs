//! Changes to every member's input, whatever its source.

use super::formulas::Parametrisation;
use super::members::Draft;
use super::note::Note;
use super::request::Request;
use crate::base::error::{Error, Result};
use crate::input::PHOTON;
use crate::qcd::Partons;

impl Draft {
    /// Applies `input.drop`, the formulas, the variations and `input.nucleus`, and settles the particle.
    pub fn apply_edits(&mut self, request: &Request) -> Result<()> {
        // Quarks are dropped from a set or table before formulas edit it, so those may supply new ones.
        let drop = &request.input.drop[..];
        self.drop_quarks(drop);
        let central = self.recipes[0].clone();
        let formulas = request.input.formulas.as_ref();
        let parametrisation =
            formulas.map(|asked| Parametrisation::new(asked, request, self)).transpose()?;
        if let Some(parametrisation) = &parametrisation {
            parametrisation.apply_to_central(&mut self.recipes[0]);
            for recipe in &mut self.recipes[1..] {
                parametrisation.apply(recipe, parametrisation.parameters.values.clone());
            }
        }
        self.vary(&central, parametrisation.as_ref(), request)?;
        if request.input.source.name().is_none() {
            self.drop_quarks(drop);
        }
        if let Some(nucleus) = request.input.nucleus {
            let code = nucleus.code();
            if let Some(other) = request.labels.particle.filter(|&other| other != code) {
                let problem =
                    format!("input.nucleus makes particle {code}, not {other}; remove this key");
                return Err(Error::setting("particle", problem));
            }
            self.labels.particle = Some(code);
            self.edit(move |proton| nucleus.per_nucleon(proton));
        }
        if request.labels.particle.or(self.labels.particle) == Some(PHOTON) {
            let message = "particle 22 is evolved as a hadron: the point-like term, by which a \
                           photon keeps splitting into quarks, is missing, so its quarks are too \
                           small above input.q";
            self.notes.push(Note::warning(message.into()));
        }
        Ok(())
    }

    fn drop_quarks(&mut self, quarks: &[u8]) {
        quarks.iter().for_each(|&quark| self.edit(move |partons| partons.without(quark)));
    }

    fn edit(&mut self, change: impl Fn(Partons) -> Partons + Copy + Send + Sync + 'static) {
        self.recipes.iter_mut().for_each(|recipe| recipe.edit(change));
    }
}
