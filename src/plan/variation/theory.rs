//! What a variation may change in the theory.

use super::changes::Variation;
use crate::base::error::{Error, Result};
use crate::qcd::{self, Flavour, HEAVY_QUARKS, N3loVariation, Reference, Theory, Word};

/// Quarks count from charm, and kernels in the order of their names.
#[derive(Clone, Copy)]
pub(super) enum Part {
    Alphas,
    Lambda,
    ScaleRatio,
    Mass(usize),
    Threshold(usize),
    Kernel(usize),
}

/// Each part under each of its names.
pub(super) fn parts() -> impl Iterator<Item = (String, Part)> {
    let single = [
        ("alphas", Part::Alphas),
        ("alphas.value", Part::Alphas),
        ("lambda", Part::Lambda),
        ("alphas.lambda", Part::Lambda),
        ("mur2_over_muf2", Part::ScaleRatio),
    ];
    let group = |group: &'static str, names: &'static [&str], part: fn(usize) -> Part| {
        names.iter().enumerate().map(move |(place, name)| (format!("{group}.{name}"), part(place)))
    };
    (single.into_iter().map(|(name, part)| (name.into(), part)))
        .chain(group("masses", &HEAVY_QUARKS, Part::Mass))
        .chain(group("thresholds", &HEAVY_QUARKS, Part::Threshold))
        .chain(group("n3lo_variation", &N3loVariation::NAMES, Part::Kernel))
}

impl Variation {
    /// The `central` theory after `changes`, each with its name in this variation and its new value.
    pub(super) fn theory(&self, changes: &[(&str, Part, f64)], central: &Theory) -> Result<Theory> {
        let (mut theory, mut masses) = (central.clone(), central.scheme.masses());
        let mut thresholds = Vec::new();
        for &(name, part, new) in changes {
            let fault = |problem: &str| Err(self.fault(name, problem));
            match (part, &mut theory.alphas.reference) {
                (Part::Alphas, Reference::Value { value, .. })
                | (Part::Lambda, Reference::Lambda(value)) => *value = new,
                (Part::Alphas, _) => {
                    return fault("the central member gives Lambda and no value; vary `lambda`");
                }
                (Part::Lambda, _) => {
                    return fault("the central member gives a value and no Lambda; vary `alphas`");
                }
                (Part::ScaleRatio, _) => theory.mur2_over_muf2 = new,
                (Part::Mass(heavy) | Part::Threshold(heavy), _) if heavy >= masses.len() => {
                    let quark = HEAVY_QUARKS[heavy];
                    let remedy = "give one in theory.masses";
                    return fault(&format!("the central member has no {quark} mass; {remedy}"));
                }
                (Part::Mass(heavy), _) => masses[heavy] = new,
                (Part::Threshold(heavy), _) => thresholds.push((name, heavy, new)),
                (Part::Kernel(place), _) => match qcd::Variation::from_word(&new.to_string()) {
                    Some(choice) => *theory.n3lo_variation.each_mut()[place] = choice,
                    None => return fault(&format!("give {}", qcd::Variation::expected())),
                },
            }
        }
        let blame = |name: &str, error| match error {
            Error::Setting { problem, .. } => self.fault(name, &problem),
            other => other,
        };
        theory.scheme = theory.scheme.with_masses(&masses).map_err(|why| blame("masses", why))?;
        for (name, heavy, q) in thresholds {
            let (quark, _) = Flavour::pair(4 + heavy as u8);
            theory.scheme =
                theory.scheme.with_threshold(quark, q).map_err(|why| blame(name, why))?;
        }
        // The coupling keeps its flavour number, even if a threshold moves past its scale.
        if theory.scheme != central.scheme {
            theory.alphas.nf = central.reference_nf();
        }
        Ok(theory)
    }
}
