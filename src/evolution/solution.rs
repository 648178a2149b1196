//! An input and a theory, ready to be evaluated anywhere.

use std::fmt;
use std::sync::Arc;

use super::basis::{self, Component, Parity};
use super::clearance::Clearance;
use super::operator::Operator;
use super::route::Route;
use super::scan::Scan;
use super::sources::Sampled;
use crate::base::error::{Error, Result};
use crate::base::setting::Setting;
use crate::evolution::Input;
use crate::numerics::laplace::{AtNodes, Pieces};
use crate::qcd::{Coupling, Flavour, Heavy, Partons, Scale, Table, Theory, check_scale};

/// Nearer to 1, the rounding of x itself spoils (1 - x)^b.
const MAX_X_BELOW_ONE: f64 = 1.0 - 1e-8;

/// Refuses an x that no input can be evolved at.
pub(crate) fn check_x(key: &str, x: f64) -> Result<f64> {
    if (Input::MIN_X..=MAX_X_BELOW_ONE).contains(&x) || x == 1.0 {
        return Ok(x);
    }
    let problem =
        format!("{x:?} is out of range; give an x from {:e} to 1 - 1e-8, or 1", Input::MIN_X);
    Err(Error::setting(key, problem))
}

/// The part of the input that a distribution descends from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Origin {
    /// The gluon at the input scale.
    Gluon,
    /// All quarks and antiquarks at the input scale.
    Quarks,
    /// The photon at the input scale.
    Photon,
}

/// The solution of the DGLAP equations for one input, at any x and Q and without a mesh.
///
/// See the [crate's front page](crate) for an example. Clones are cheap.
#[derive(Clone)]
pub struct Evolution {
    pub(super) operator: Arc<Operator>,
    input: Input,
    pub(super) sampled: Arc<Sampled>,
}

impl Evolution {
    pub(super) const MAX_POINTS: usize = 10_000_000;

    /// Checks the theory and samples the input. An input that holds a quark which is not active
    /// at its scale is refused, unless the [`Scheme`](crate::Scheme) provides for it. Without
    /// QED, a photon is left out.
    pub fn new(theory: &Theory, input: Input) -> Result<Self> {
        let coupling = Coupling::new(theory)?;
        let start = theory.scheme.boundary(Setting::Input, input.q, input.nf)?;
        coupling.driving(start).map_err(|error| error.for_key(Setting::InputScale))?;
        Self::sample(Arc::new(Operator::new(Route::new(coupling, start))), input)
    }

    /// The same theory with another input. Inputs at one scale share their kernels, so this is
    /// the quick way to evolve many.
    pub fn with_input(&self, input: Input) -> Result<Self> {
        if self.theory().scheme.boundary(Setting::Input, input.q, input.nf)? == self.start() {
            Self::sample(Arc::clone(&self.operator), input)
        } else {
            Self::new(self.theory(), input)
        }
    }

    fn sample(operator: Arc<Operator>, input: Input) -> Result<Self> {
        let start = operator.route.start;
        input.check_end_point()?;

        let kinks: Vec<_> = input.knots.iter().rev().map(|x| -x.ln()).collect();
        let in_v =
            |vs: &AtNodes| input.at_each(&vs.map(|v| (-v).exp())).each_ref().map(basis::components);
        let pieces = Pieces::sample(in_v, &kinks, -input.min_x.ln())
            .map_err(|why| input.unresolved(why, |x| input.as_given(&[x])[0]))?;
        let theory = operator.route.coupling.theory();
        let sampled = Sampled::new(&pieces);
        let is_present = |component| sampled.holds(component);
        if theory.qed.is_none() && is_present(Component::Photon) {
            return Self::sample(operator, input.only(|flavour| flavour != Flavour::Photon));
        }
        for number in (start.nf + 1..=6).filter(|&own| theory.scheme.heavy(own) == Heavy::Generated)
        {
            if Parity::ALL.into_iter().any(|parity| is_present(Component::Quark(parity, number))) {
                return Err(input.inactive_quark(number, start));
            }
        }
        Ok(Self { operator, input, sampled: Arc::new(sampled) })
    }

    /// x f of every flavour at `x` and `q` GeV. On a threshold, the value above it.
    ///
    /// For many points [`table`](Self::table) and [`scattered`](Self::scattered) are quicker.
    pub fn at(&self, x: f64, q: f64) -> Result<Partons> {
        Ok(self.table(&[x], &[q])?[(0, 0)])
    }

    /// x f at every pair of an x and a Q, in any order; at most 10^7 pairs.
    pub fn table(&self, xs: &[f64], qs: &[f64]) -> Result<Table> {
        self.table_at(xs, &qs.iter().map(|&q| self.above(q)).collect::<Result<Vec<_>>>()?)
    }

    /// alpha_s at the renormalisation scale `q` GeV. On a threshold, the value above it.
    pub fn alphas(&self, q: f64) -> Result<f64> {
        self.coupling().alphas(q)
    }

    /// The flavours that are active at some scale, from the heaviest antiquark to the heaviest quark,
    /// and then the photon if there is QED.
    pub fn flavours(&self) -> &[Flavour] {
        &self.operator.flavours
    }

    /// The part of the solution that descends from `origin`. The parts add up to the whole.
    pub fn part(&self, origin: Origin) -> Result<Self> {
        let origin_of = |flavour| match flavour {
            Flavour::Gluon => Origin::Gluon,
            Flavour::Photon => Origin::Photon,
            _ => Origin::Quarks,
        };
        self.with_input(self.input.only(move |flavour| origin_of(flavour) == origin))
    }

    /// The theory that is solved.
    pub fn theory(&self) -> &Theory {
        self.coupling().theory()
    }

    pub(crate) fn coupling(&self) -> &Coupling {
        &self.operator.route.coupling
    }

    pub(crate) fn input(&self) -> &Input {
        &self.input
    }

    pub(crate) fn start(&self) -> Scale {
        self.operator.route.start
    }

    /// The lowest x at which the solution holds, for all Q from `min_q` up. A `min_q` that the
    /// input cannot be evolved to is refused.
    pub(crate) fn min_x(&self, min_q: f64) -> Result<f64> {
        Ok(self.clearance(min_q)?.min_x.max(self.input.min_x))
    }

    /// Refuses an x below that.
    pub(crate) fn check_covers(&self, x: f64, min_q: f64) -> Result<()> {
        self.input.check_covers(x)?;
        self.clearance(min_q)?.check(self.theory(), x)
    }

    fn clearance(&self, q: f64) -> Result<Clearance> {
        let (span, _) = self.operator.route.locate(self.theory().scheme.above(q))?;
        Ok(Clearance::of(&self.operator.route, span))
    }

    /// As [`table`](Self::table), on a chosen side of each threshold.
    pub(crate) fn table_at(&self, xs: &[f64], scales: &[Scale]) -> Result<Table> {
        if xs.len().saturating_mul(scales.len()) > Self::MAX_POINTS {
            let (xs, qs, limit) = (xs.len(), scales.len(), Self::MAX_POINTS);
            let problem =
                format!("{xs} x by {qs} Q is past the limit of {limit} points; split the lists");
            return Err(Error::setting("q", problem));
        }
        self.scan(xs, scales)?.table(xs)
    }

    /// Prepares for the rows of `xs` on `scales`.
    pub(crate) fn scan(&self, xs: &[f64], scales: &[Scale]) -> Result<Scan<'_>> {
        xs.iter().try_for_each(|&x| self.check_x(x))?;
        Scan::new(self, xs, self.operator.columns(scales)?)
    }

    pub(super) fn above(&self, q: f64) -> Result<Scale> {
        Ok(self.theory().scheme.above(check_scale("q", q)?))
    }

    pub(super) fn check_x(&self, x: f64) -> Result<()> {
        self.input.check_covers(check_x("x", x)?)
    }
}

impl fmt::Debug for Evolution {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = formatter.debug_struct("Evolution");
        fields.field("theory", self.theory()).field("input", &self.input).finish_non_exhaustive()
    }
}
