//! What the kind of distribution means for the rest of a request.

use super::members::Draft;
use super::note::Note;
use super::request::Request;
use crate::base::error::{Result, refuse_if};
use crate::qcd::{Flavour, Heavy, Partons, heavy_quark_name};

/// Where an input is looked at to see whether it holds a quark.
const SAMPLES: [f64; 8] = [0.01, 0.05, 0.1, 0.2, 0.3, 0.5, 0.7, 0.9];

impl Draft {
    /// Refuses what does not go with the kind, and lets heavy quarks fragment from their own input.
    pub fn suit_to_kind(&mut self, request: &Request) -> Result<()> {
        let kind = self.recipes[0].theory.kind.properties();
        let problem =
            format!("{} have both signs, and LHAPDF would clip them; remove this", kind.name);
        refuse_if(kind.is_spin_dependent && request.labels.clips(), "force_positive", &problem)?;
        if kind.is_timelike {
            let problem = format!("{} have no target to make a nucleus of; remove this", kind.name);
            refuse_if(request.input.nucleus.is_some(), "input.nucleus", &problem)?;
            self.start_heavy_quarks(request)?;
        }
        Ok(())
    }

    fn start_heavy_quarks(&mut self, request: &Request) -> Result<()> {
        let (input, scheme) = (self.recipes[0].input()?, self.recipes[0].theory.scheme.clone());
        let active = input.nf_in(&scheme);
        for number in (4..=scheme.max_nf()).filter(|&number| number > active) {
            let (quark, antiquark) = Flavour::pair(number);
            let holds_it = |partons: Partons| partons[quark] != 0.0 || partons[antiquark] != 0.0;
            let is_given = SAMPLES.into_iter().any(|x| holds_it(input.near(x)));
            if is_given && scheme.heavy(number) == Heavy::Generated {
                for theory in self.recipes.iter_mut().map(|recipe| &mut recipe.theory) {
                    theory.scheme = theory.scheme.clone().with_own_input(quark)?;
                }
            }
            let origin = match self.recipes[0].theory.scheme.heavy(number) {
                Heavy::Generated => "has no input of its own, and comes from the gluon alone",
                Heavy::OwnInput => {
                    "is zero below its threshold, and starts there from its own input"
                }
                Heavy::Intrinsic => "is frozen below its threshold, where the matching adds to it",
            };
            self.notes.push(Note::info(format!("{} {origin}", heavy_quark_name(number))));
        }
        if request.labels.particle.or(self.labels.particle).is_none() && !input.is_none {
            let message = "the hadron is labelled as a proton; give its PDG code as `particle`";
            self.notes.push(Note::warning(message.into()));
        }
        Ok(())
    }
}
