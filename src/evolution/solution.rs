//! An input and a theory, ready to be evaluated anywhere.

use std::fmt;
use std::sync::Arc;

use rayon::prelude::*;

use super::basis;
use super::operator::Operator;
use super::route::Route;
use crate::base::error::{Error, Result};
use crate::evolution::Input;
use crate::numerics::laplace::{Panels, Unresolved};
use crate::qcd::{Coupling, Flavour, Partons, Scale, Table, Theory, check_scale};

/// Nearer to 1, the rounding of x itself spoils (1 - x)^b.
const MAX_X_BELOW_ONE: f64 = 1.0 - 1e-8;
const MAX_POINTS: usize = 10_000_000;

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
}

/// The solution of the DGLAP equations for one input, at any x and Q and without a mesh.
///
/// See the [crate's front page](crate) for an example. Clones are cheap.
#[derive(Clone)]
pub struct Evolution {
    operator: Arc<Operator>,
    input: Input,
    panels: Arc<Panels>,
}

impl Evolution {
    /// Checks the theory and samples the input. An input that holds a quark which is not active
    /// at its scale is refused.
    pub fn new(theory: &Theory, input: Input) -> Result<Self> {
        let coupling = Coupling::new(theory)?;
        let start = theory.scheme.boundary("input", input.q, input.nf)?;
        coupling.driving(start).map_err(|error| error.for_key("input.q"))?;
        Self::sample(Arc::new(Operator::new(Route::new(coupling, start))), input)
    }

    /// The same theory with another input. Inputs at one scale share their kernels, so this is
    /// the quick way to evolve many.
    pub fn with_input(&self, input: Input) -> Result<Self> {
        if self.theory().scheme.boundary("input", input.q, input.nf)? == self.start() {
            Self::sample(Arc::clone(&self.operator), input)
        } else {
            Self::new(self.theory(), input)
        }
    }

    fn sample(operator: Arc<Operator>, input: Input) -> Result<Self> {
        let start = operator.route.start;
        input.check_end_point()?;

        let kinks: Vec<_> = input.knots.iter().rev().map(|x| -x.ln()).collect();
        let in_v = |v: f64| basis::to_lanes(&input.at((-v).exp()));
        let panels = Panels::sample(in_v, &kinks, -input.min_x.ln()).map_err(|why| match why {
            Unresolved::NotFinite(v) => input.not_finite_near((-v).exp()),
            Unresolved::TooRough(v) => input.too_rough_near((-v).exp()),
        })?;
        for number in start.nf + 1..=6 {
            let lanes = [basis::Parity::Plus, basis::Parity::Minus].map(|p| p.quark(number));
            if !lanes.iter().all(|&lane| panels.vanishes(lane)) {
                return Err(input.inactive_quark(number, start));
            }
        }
        Ok(Self { operator, input, panels: Arc::new(panels) })
    }

    /// x f of every flavour at `x` and `q` GeV. On a threshold, the value above it.
    ///
    /// For many points [`table`](Self::table) is quicker.
    pub fn at(&self, x: f64, q: f64) -> Result<Partons> {
        Ok(self.table(&[x], &[q])?[(0, 0)])
    }

    /// x f at every pair of an x and a Q, in any order; at most 10^7 pairs.
    pub fn table(&self, xs: &[f64], qs: &[f64]) -> Result<Table> {
        let scheme = &self.theory().scheme;
        let scales = qs.iter().map(|&q| Ok(scheme.above(check_scale("q", q)?)));
        self.table_at(xs, &scales.collect::<Result<Vec<_>>>()?)
    }

    /// alpha_s at the renormalisation scale `q` GeV. On a threshold, the value above it.
    pub fn alphas(&self, q: f64) -> Result<f64> {
        self.coupling().alphas(q)
    }

    /// The flavours that are active at some scale, from the heaviest antiquark to the heaviest quark.
    pub fn flavours(&self) -> &[Flavour] {
        Flavour::active(self.theory().scheme.max_nf())
    }

    /// The part of the solution that descends from `origin`. The two parts add up to the whole.
    pub fn part(&self, origin: Origin) -> Result<Self> {
        let keep = move |flavour| (flavour == Flavour::Gluon) == (origin == Origin::Gluon);
        self.with_input(self.input.only(keep))
    }

    pub(crate) fn theory(&self) -> &Theory {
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

    /// Refuses a scale that the input cannot be evolved to.
    pub(crate) fn check_reaches(&self, q: f64) -> Result<()> {
        self.operator.route.locate(self.theory().scheme.above(q)).map(drop)
    }

    /// As [`table`](Self::table), on a chosen side of each threshold.
    pub(crate) fn table_at(&self, xs: &[f64], scales: &[Scale]) -> Result<Table> {
        if xs.len().saturating_mul(scales.len()) > MAX_POINTS {
            let (xs, qs) = (xs.len(), scales.len());
            let problem = format!(
                "{xs} x by {qs} Q is past the limit of {MAX_POINTS} points; split the lists"
            );
            return Err(Error::setting("q", problem));
        }
        for &x in xs {
            self.input.check_covers(check_x("x", x)?)?;
        }
        let table = self.operator.apply(&self.panels, &|x| self.input.at(x), xs, scales)?;
        let is_finite = |i| table.row(i).iter().all(Partons::is_finite);
        match (0..xs.len()).into_par_iter().find_first(|&i| !is_finite(i)) {
            Some(i) => Err(self.input.not_finite_near(xs[i])),
            None => Ok(table),
        }
    }
}

impl fmt::Debug for Evolution {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = formatter.debug_struct("Evolution");
        fields.field("theory", self.theory()).field("input", &self.input).finish_non_exhaustive()
    }
}
