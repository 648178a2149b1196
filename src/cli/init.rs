//! `partongrid init`

use clap::builder::{PossibleValue, PossibleValuesParser};

use super::console::to_stdout;
use super::{Outcome, Verdict};

macro_rules! presets {
    ($($name:literal: $about:literal,)*) => {
        [$(($name, $about, include_str!(concat!("../../configs/", $name, ".yaml")))),*]
    };
}

/// Name, description and text.
const PRESETS: [(&str, &str, &str); 13] = presets![
    "mstw2008lo": "MSTW 2008 LO, compared with its published grid",
    "les-houches-lo": "The Les Houches benchmark at LO",
    "les-houches-nlo": "The Les Houches benchmark at NLO",
    "les-houches-nnlo": "The Les Houches benchmark at NNLO",
    "variations": "Sum rules, and members that vary parameters",
    "from-set": "An existing set, with other masses and a wider range",
    "backward": "Evolution downward from a high scale",
    "n3lo": "The Les Houches input at N3LO",
    "qed": "A proton with a photon, evolved with QED",
    "polarised": "Helicity distributions",
    "fragmentation": "Fragmentation functions of a pion, with heavy quarks",
    "transversity": "Transversity distributions, which have no gluon",
    "structure-functions": "F2, FL and F3 in place of partons",
];

/// Print a commented config to start from
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  partongrid init > my.yaml
  partongrid init from-set > my.yaml")]
pub struct Args {
    /// Which config to print
    #[arg(
        default_value = PRESETS[0].0,
        value_parser = PossibleValuesParser::new(PRESETS.map(|(name, about, _)| PossibleValue::new(name).help(about))),
    )]
    preset: String,
}

impl Args {
    pub fn execute(self) -> Outcome {
        let (_, _, text) = PRESETS
            .iter()
            .find(|(name, ..)| *name == self.preset)
            .expect("clap admits only presets");
        to_stdout(|out| out.write_all(text.as_bytes()))?;
        Ok(Verdict::Passed)
    }
}
