//! Flavours that are zero, or in each other's place, against what the rest of a config says.

use crate::evolution::Input;
use crate::input::Hadron;
use crate::plan::job::Plan;
use crate::plan::request::InputSource;
use crate::qcd::{Flavour, heavy_quark_name};

/// This many times above its threshold, evolution has given a heavy quark a percent of the momentum.
const WELL_ABOVE: f64 = 3.0;
/// The names under which papers print a flavour, beside that name behind an x.
const LONG_NAMES: [(Flavour, &str); 4] = [
    (Flavour::Gluon, "gluon"),
    (Flavour::Down, "down"),
    (Flavour::Up, "up"),
    (Flavour::Strange, "strange"),
];

pub(super) fn warnings(plan: &Plan) -> Vec<String> {
    let (request, central) = (&plan.request, plan.members.central());
    let (input, theory) = (central.input(), central.theory());
    let is_zero = |flavour| [0.01, 0.1, 0.5].into_iter().all(|x| input.near(x)[flavour] == 0.0);
    let mut warnings = Vec::new();

    let helpers = request.input.formulas.iter().flat_map(|asked| &asked.formulas);
    for name in helpers.map(|(name, _)| name) {
        let is_meant = |&flavour: &Flavour| {
            is_other_name(name, flavour) && !request.input.has_formula(flavour)
        };
        let active = Flavour::active(central.start().nf).iter().copied();
        let Some(flavour) = active.filter(is_meant).find(|&flavour| is_zero(flavour)) else {
            continue;
        };
        warnings.push(format!(
            "`{name}` is only a helper, and {flavour} is zero since it has no formula; add \
             `{flavour}: {name}` to input.formulas, or `{flavour}: 0` if that is meant"
        ));
    }

    // A set's own quarks are looked at as its input is cut out.
    if !matches!(request.input.source, InputSource::Set(..)) && theory.kind.is_density() {
        let scheme = &theory.scheme;
        for number in (scheme.min_nf() + 1..=central.start().nf).rev() {
            let (quark, threshold) =
                (Flavour::pair(number).0, scheme.threshold_above(number - 1).q);
            let is_asked = request.input.has_formula(quark) || request.input.drop.contains(&number);
            if input.q > WELL_ABOVE * threshold && is_zero(quark) && !is_asked {
                warnings.push(format!(
                    "the input has no {}, although input.q = {} GeV is far above its threshold of \
                     {threshold} GeV; check the scale, or add `{quark}: 0` to input.formulas",
                    heavy_quark_name(number),
                    input.q
                ));
                break;
            }
        }
    }

    let hadron = plan.labels.particle.and_then(Hadron::from_code);
    if let Some(hadron) = hadron.filter(|_| theory.kind.is_timelike()) {
        warnings.extend(favours_antiparticle(input, &hadron));
    }
    warnings
}

/// Whether `name` is a way to write `flavour` that formulas do not take for it, such as `xs`.
fn is_other_name(name: &str, flavour: Flavour) -> bool {
    let plain = name.to_lowercase().replace('_', "");
    let stem = plain.strip_prefix('x').unwrap_or(&plain);
    // A lone capital is more often a sum, such as S for the whole sea.
    (stem == flavour.name() && name.len() > 1) || LONG_NAMES.contains(&(flavour, stem))
}

/// A hadron comes more readily from its valence quarks than from their antiquarks.
fn favours_antiparticle(input: &Input, hadron: &Hadron) -> Option<String> {
    let likeness = hadron.likeness_of_fragments(&input.near(0.5))?;
    (likeness < -0.5).then(|| {
        format!(
            "the hadron is labelled as {}, but comes mostly from the antiquarks of its valence \
             quarks; exchange quarks and antiquarks in input.formulas, or change the sign of \
             `particle`",
            hadron.name
        )
    })
}
