//! Inputs whose integrals no hadron has, as when f is typed for x f.

use crate::base::error::in_member;
use crate::base::text::{rough, short};
use crate::evolution::Input;
use crate::input::{Hadron, SumRule, integrals};
use crate::plan::input_set::Kept;
use crate::plan::job::Plan;
use crate::qcd::{Conserved, Flavour, PROTON};

/// Parameters that are rounded to three digits, as papers print them, leave less than this.
const TOLERANCE: f64 = 1e-2;
/// A published fit may impose its sum rules loosely, and a single replica more loosely still.
const PUBLISHED_TOLERANCE: f64 = 0.2;
/// Fragmentation functions are not meant to hold below this z.
const LOWEST_Z: f64 = 0.01;
/// A parton's fragments carry at most its momentum; the rest is room for a fit to all hadrons.
const MAX_MOMENTUM: f64 = 1.2;
const TYPED_F: &str = "the input must be x f, not f";

/// What is wrong with the integrals of the `input` of one member.
/// `known` are its integrals for the sum rules, if any have been computed.
pub(crate) fn broken_sum_rules(
    plan: &Plan,
    member: usize,
    input: &Input,
    known: [Option<f64>; 4],
) -> Vec<String> {
    let is_published = plan.input_set.as_ref().is_some_and(|set| set.kept != Kept::Nothing);
    let warnings = match plan.theory(member).kind.properties().conserved {
        Conserved::MomentumAndValence => {
            let sums = if known == [None; 4] { integrals(input) } else { known };
            unpolarised(input, sums, plan.labels.particle.unwrap_or(PROTON), is_published)
        }
        _ if is_published => Vec::new(),
        Conserved::AxialCharges => Vec::from_iter(polarised(input, "helicities")),
        Conserved::TensorCharges => Vec::from_iter(polarised(input, "transversities")),
        Conserved::Valence => Vec::from_iter(fragmentation(input)),
    };
    warnings.iter().map(|warning| in_member(member, warning)).collect()
}

fn unpolarised(
    input: &Input,
    sums: [Option<f64>; 4],
    particle: i32,
    is_published: bool,
) -> Vec<String> {
    let tolerance = if is_published { PUBLISHED_TOLERANCE } else { TOLERANCE };
    // A set's valence numbers are held to its label as that is taken over.
    let rules = SumRule::ALL.into_iter().take(if is_published { 1 } else { 4 });
    let hadron = Hadron::from_code(particle);
    let owner = hadron.as_ref().map_or("a hadron", |hadron| &hadron.name);
    let is_whole = input.knots.is_empty() && input.min_x <= Input::MIN_X;
    let mut warnings = Vec::new();
    for (rule, integral) in rules.zip(sums) {
        let is_momentum = rule == SumRule::Momentum;
        let (name, Some(usual)) = (rule.name(), rule.value_for(particle)) else { continue };
        let against = format!("where {owner} has {}", short(usual));
        // What lies below a table is only an estimate, and may be off by its own size.
        let unseen = input.knots.first().map_or(Some(0.0), |&x| rule.below(x, input));
        let found = match integral.zip(unseen).filter(|_| is_whole || !input.knots.is_empty()) {
            Some((value, unseen)) => {
                Some(value).filter(|_| (value - usual).abs() > tolerance + unseen.abs())
            }
            None if is_whole => {
                let hint = if is_momentum {
                    TYPED_F
                } else {
                    "x (q - qbar) must vanish there, so a quark's sea needs its antiquark"
                };
                warnings.push(format!(
                    "the input's {name} integral diverges at x = 0, {against}; {hint}"
                ));
                if is_momentum { break } else { continue }
            }
            // The part that is known may already be too much.
            None => Some(input.momenta(0.0).0.iter().sum())
                .filter(|&value| is_momentum && value > MAX_MOMENTUM),
        };
        let Some(found) = found else { continue };
        let is_f = is_momentum && !is_published && found > 2.0 * MAX_MOMENTUM;
        let hint = if is_f { format!("; {TYPED_F}") } else { String::new() };
        warnings.push(format!("the input has {name} = {found:.4}, {against}{hint}"));
        if is_f {
            break;
        }
    }
    warnings
}

/// Differences of spin states, which go by this `name`, have finite first moments. So x Δf falls
/// toward x = 0, and |Δf| is at most f.
fn polarised(input: &Input, name: &str) -> Option<String> {
    let total = input.momenta(0.0).0.iter().sum::<f64>();
    let [low, high] = [Input::MIN_X, 1e-6].map(|x| input.near(x));
    let grows = |flavour: &Flavour| {
        low[*flavour].abs() > 2.0 * high[*flavour].abs() && low[*flavour].abs() > 1.0
    };
    match Flavour::ALL.into_iter().find(grows) {
        Some(flavour) => {
            Some(format!("the first moment of {flavour} diverges at x = 0; {TYPED_F}"))
        }
        None => (total > MAX_MOMENTUM).then(|| {
            let total = rough(total);
            format!("the {name} carry a momentum of {total}, but all partons only 1; {TYPED_F}")
        }),
    }
}

fn fragmentation(input: &Input) -> Option<String> {
    let (flavour, share) = input.momenta(LOWEST_Z).iter().max_by(|a, b| a.1.total_cmp(&b.1))?;
    (share > MAX_MOMENTUM).then(|| {
        let share = rough(share);
        format!(
            "the hadrons from {flavour} carry {share} times its momentum; the input must be z D, \
             not D"
        )
    })
}
