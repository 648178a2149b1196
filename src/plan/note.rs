//! Remarks for the user; the library itself prints nothing.

use std::fmt;

use crate::base::error::Result;
use crate::base::text::{rounded, short};
use crate::evolution::Evolution;
use crate::numerics::laplace::gauss_rule;
use crate::qcd::{Flavour, HEAVY_QUARKS, Heavy, Kind, Order, Scale, Theory};

/// Something that a config left to be decided, or that may not be what its author meant.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Note {
    warning: bool,
    pub(crate) topic: Topic,
    pub(crate) message: String,
}

/// What a note is about, which decides the check that reports it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Topic {
    Input,
    SumRules,
    /// Whether the input set follows its evolution equations.
    Evolution,
    /// How the result differs from the input set.
    Source,
}

impl Topic {
    pub fn check(self) -> &'static str {
        match self {
            Self::Input => "input",
            Self::SumRules => "sum_rules",
            Self::Evolution => "evolution",
            Self::Source => "source",
        }
    }
}

impl Note {
    pub(crate) fn info(message: String) -> Self {
        Self { warning: false, topic: Topic::Input, message }
    }

    pub(crate) fn warning(message: String) -> Self {
        Self { warning: true, ..Self::info(message) }
    }

    /// Says which member it is about, unless that is the central one.
    pub(super) fn in_member(self, member: usize) -> Self {
        match member {
            0 => self,
            _ => Self { message: format!("in member {member}, {}", self.message), ..self },
        }
    }

    pub(crate) fn about(self, topic: Topic) -> Self {
        Self { topic, ..self }
    }

    /// The text for an input whose photon has this `momentum`, in a theory without QED.
    pub(super) fn dropped_photon(momentum: f64) -> String {
        format!(
            "the photon is dropped; its momentum fraction at input.q is {}; `theory.qed: true` evolves it",
            short(momentum)
        )
    }

    /// What thresholds do to an input that is evolved down to `min_q`.
    pub(super) fn on_thresholds(evolution: &Evolution, min_q: f64) -> Result<Vec<Self>> {
        let (scheme, Scale { q, nf }) = (&evolution.theory().scheme, evolution.start());
        let (usual, mut notes) = (scheme.below(q).nf..=scheme.above(q).nf, Vec::new());
        if !usual.contains(&nf) {
            notes.push(Self::warning(format!(
                "the input has {nf} flavours, but the masses make {} active at {q} GeV; results \
                 are converted by way of the threshold, so they differ from the input even there",
                usual.end()
            )));
        }
        if nf == *usual.start() && nf < *usual.end() && jumps_above(evolution.theory(), nf) {
            notes.push(Self::info(format!(
                "input.q lies on the {} threshold, where results are those above it; the matching \
                 makes them differ from the input, which is found just below {q} GeV",
                HEAVY_QUARKS[usize::from(nf) - 3]
            )));
        }
        let is_dropped = |below: &u8| scheme.heavy(below + 1) != Heavy::Intrinsic;
        for below in (scheme.above(min_q).nf..nf).filter(is_dropped) {
            let threshold = Scale { q: scheme.threshold_above(below).q, nf: below + 1 };
            let momentum = heaviest_momentum(evolution, threshold)?;
            let message = format!(
                "below its threshold, whatever {} is left is dropped; its momentum fraction is {}",
                HEAVY_QUARKS[usize::from(below) - 3],
                short(rounded(momentum, 2))
            );
            notes.push(Self { warning: momentum.abs() > 1e-3, ..Self::info(message) });
        }
        Ok(notes)
    }

    /// Whether it deserves attention even in a quiet run.
    pub fn is_warning(&self) -> bool {
        self.warning
    }
}

/// The message, after `warning:` or `note:`.
impl fmt::Display for Note {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}: {}", if self.warning { "warning" } else { "note" }, self.message)
    }
}

/// Whether the matching above `nf` flavours changes the distributions.
pub(super) fn jumps_above(theory: &Theory, nf: u8) -> bool {
    let threshold = theory.scheme.threshold_above(nf);
    let at_order_a = match threshold.heavy {
        _ if threshold.q != threshold.mass => true,
        Heavy::Generated => theory.kind == Kind::Fragmentation,
        Heavy::Intrinsic => true,
        Heavy::OwnInput => false,
    };
    let at_order_a2 = theory.kind != Kind::Fragmentation;
    (theory.order > Order::Lo && at_order_a) || (theory.order > Order::Nlo && at_order_a2)
}

/// The momentum of the heaviest active quark and its antiquark, to about two digits.
fn heaviest_momentum(evolution: &Evolution, scale: Scale) -> Result<f64> {
    // In t = sqrt(x), which tames the rise toward small x.
    let rule: Vec<_> =
        gauss_rule(32).iter().map(|&(node, weight)| (0.5 * (1.0 + node), weight)).collect();
    let min_x = evolution.min_x(scale.q)?;
    let xs: Vec<_> = rule.iter().map(|(t, _)| (t * t).max(min_x)).collect();
    let (table, (quark, antiquark)) = (evolution.table_at(&xs, &[scale])?, Flavour::pair(scale.nf));
    let term = |(i, (t, weight)): (usize, &(f64, f64))| {
        weight * t * (table[(i, 0)][quark] + table[(i, 0)][antiquark])
    };
    Ok(rule.iter().enumerate().map(term).sum())
}
