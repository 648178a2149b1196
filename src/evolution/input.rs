//! The distributions at the input scale.

use std::fmt;
use std::sync::Arc;

use crate::base::error::{Error, Result};
use crate::base::setting::Setting;
use crate::numerics::laplace::Unresolved;
use crate::qcd::{Flavour, HEAVY_QUARKS, Kind, Partons, Scale, Values};

/// Where a function shows whether it falls toward x = 1.
pub(super) const NEAR_ONE: [f64; 3] = [1.0 - 1e-8, 1.0 - 1e-14, 1.0];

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

/// Refuses a list of more than `limit` `items`.
pub(super) fn check_count(key: &str, count: usize, items: &str, limit: usize) -> Result<()> {
    if count <= limit {
        return Ok(());
    }
    Err(Error::setting(key, format!("{count} {items} are past the limit of {limit}; split them")))
}

/// Sets the values at each x of a list. A formula is much quicker for many x at once.
type Function = dyn Fn(&[f64], &mut [Partons]) + Send + Sync;

/// x f(x) of every flavour at one scale.
///
/// ```
/// use partongrid::{Flavour, Input, Partons};
///
/// let input = Input::new(1.0, |x| {
///     Partons::from([
///         (Flavour::Gluon, 1.7 * x.powf(-0.1) * (1.0 - x).powi(5)),
///         (Flavour::Up, 5.1 * x.powf(0.8) * (1.0 - x).powi(3)),
///     ])
/// });
/// ```
#[derive(Clone)]
pub struct Input {
    pub(crate) q: f64,
    pub(crate) nf: Option<u8>,
    function: Arc<Function>,
    /// The ascending x where a tabulated function has kinks.
    pub(crate) knots: Vec<f64>,
    pub(crate) min_x: f64,
    /// The config key to blame for a bad function.
    pub(crate) key: &'static str,
    /// Whether it only stands for a scale, so that there is nothing to be said of its values.
    pub(crate) is_none: bool,
}

impl Input {
    pub(crate) const MIN_X: f64 = 1e-12;

    /// The input at `q` GeV is `function(x)`, which must be finite for 1e-12 <= x < 1 and stay
    /// bounded toward x = 1. A `q` that equals a mass lies below that threshold.
    pub fn new(q: f64, function: impl Fn(f64) -> Partons + Send + Sync + 'static) -> Self {
        Self::filled_by(q, move |xs, values| {
            values.iter_mut().zip(xs).for_each(|(values, &x)| *values = function(x));
        })
    }

    /// As [`new`](Self::new), from a function that sets the values at a whole list of x.
    pub(crate) fn filled_by(
        q: f64,
        fill: impl Fn(&[f64], &mut [Partons]) + Send + Sync + 'static,
    ) -> Self {
        let (function, knots, min_x) = (Arc::new(fill), Vec::new(), Self::MIN_X);
        Self { q, nf: None, function, knots, min_x, key: "input", is_none: false }
    }

    /// No distributions at `q` GeV, for an evolution of which only the
    /// [operators](crate::Evolution::operators) and alpha_s are wanted.
    pub fn none(q: f64) -> Self {
        Self { is_none: true, ..Self::new(q, |_| Partons::default()) }
    }

    /// Says how many flavours are active in the input, whatever the masses imply.
    #[must_use]
    pub fn with_nf(mut self, nf: u8) -> Self {
        self.nf = Some(nf);
        self
    }

    pub(crate) fn at(&self, x: f64) -> Partons {
        self.at_each(&[x])[0]
    }

    pub(crate) fn at_each<const N: usize>(&self, xs: &[f64; N]) -> [Partons; N] {
        let mut values = [Partons::default(); N];
        self.fill(xs, &mut values);
        values
    }

    /// The values at each x, or at the input's lowest x where that is higher.
    pub(crate) fn values_at(&self, xs: &[f64]) -> Vec<Values> {
        let mut values = vec![Partons::default(); xs.len()];
        self.fill(&Vec::from_iter(xs.iter().map(|x| x.max(self.min_x))), &mut values);
        values.iter().map(Values::from).collect()
    }

    /// Sets `values` to those at `xs`.
    pub(super) fn fill(&self, xs: &[f64], values: &mut [Partons]) {
        (self.function)(xs, values);
        // A function such as (1-x)^3 ln(1-x) is not a number at x = 1, although it falls to zero.
        // One that does not fall is refused by `check_end_point`.
        for (partons, _) in values.iter_mut().zip(xs).filter(|(_, x)| **x >= 1.0) {
            partons.0 = partons.0.map(|value| if value.is_finite() { value } else { 0.0 });
        }
    }

    /// The function's own values, even those at x = 1 that are not finite.
    pub(super) fn as_given<const N: usize>(&self, xs: &[f64; N]) -> [Partons; N] {
        let mut values = [Partons::default(); N];
        (self.function)(xs, &mut values);
        values
    }

    /// A copy whose values pass through `change`, a list of x at a time.
    pub(crate) fn edit(
        &self,
        change: impl Fn(&[f64], &mut [Partons]) + Send + Sync + 'static,
    ) -> Self {
        let source = self.clone();
        let function = move |xs: &[f64], values: &mut [Partons]| {
            source.fill(xs, values);
            change(xs, values);
        };
        Self { function: Arc::new(function), ..self.clone() }
    }

    /// A copy in which the flavours that `keep` rejects are zero.
    pub(crate) fn only(&self, keep: impl Fn(Flavour) -> bool + Send + Sync + 'static) -> Self {
        self.map(move |partons| {
            Partons::from_all(|flavour| if keep(flavour) { partons[flavour] } else { 0.0 })
        })
    }

    /// A copy whose values pass through `change`, one x at a time.
    pub(crate) fn map(&self, change: impl Fn(Partons) -> Partons + Send + Sync + 'static) -> Self {
        let whole = Arc::clone(&self.function);
        let function = move |xs: &[f64], values: &mut [Partons]| {
            whole(xs, values);
            values.iter_mut().for_each(|partons| *partons = change(*partons));
        };
        Self { function: Arc::new(function), ..self.clone() }
    }

    /// Refuses a function that diverges at x = 1.
    pub(crate) fn check_end_point(&self) -> Result<()> {
        self.check_falls(self.as_given(&NEAR_ONE))
    }

    /// Refuses values at [`NEAR_ONE`] that diverge.
    pub(super) fn check_falls(&self, [far, near, end]: [Partons; 3]) -> Result<()> {
        let diverges = |f: &Flavour| !end[*f].is_finite() && near[*f].abs() > 0.5 * far[*f].abs();
        if Flavour::ALL.iter().any(diverges) { Err(self.not_finite(1.0, end)) } else { Ok(()) }
    }

    pub(crate) fn check_covers(&self, x: f64) -> Result<()> {
        if x >= self.min_x {
            return Ok(());
        }
        let mut problem =
            format!("{x:e} is below the input's lowest x of {:e}; raise it", self.min_x);
        if !self.knots.is_empty() {
            problem +=
                &format!(", or set {} to continuation or freeze", Setting::InputExtrapolation);
        }
        Err(Error::setting("x", problem))
    }

    pub(crate) fn not_finite_near(&self, x: f64) -> Error {
        self.not_finite(x, self.as_given(&[x])[0])
    }

    /// Why a function with these `values` could not be sampled.
    pub(super) fn unresolved(&self, why: Unresolved, values: impl Fn(f64) -> Partons) -> Error {
        match why {
            Unresolved::NotFinite(v) => self.not_finite((-v).exp(), values((-v).exp())),
            Unresolved::TooRough(v) => {
                let problem = format!(
                    "the input has a pole, oscillates or is noisy near x = {:.6e} and cannot be \
                     integrated; give a smoother function",
                    (-v).exp()
                );
                Error::setting(self.key, problem)
            }
        }
    }

    fn not_finite(&self, x: f64, partons: Partons) -> Error {
        let size = |flavour: &Flavour| partons[*flavour].abs();
        let worst = Flavour::ALL.iter().rev().max_by(|a, b| size(a).total_cmp(&size(b)));
        let problem = format!(
            "{} is not finite near x = {x:.6e}; it must be finite from x = {:e} to 1, so look for \
             a division by zero, a negative power of (1-x), or a root or logarithm of a negative \
             number",
            worst.unwrap_or(&Flavour::Gluon),
            self.min_x
        );
        Error::setting(self.key, problem)
    }

    /// The error for an input that holds a gluon, although its `kind` has none.
    pub(super) fn foreign_gluon(&self, kind: Kind) -> Error {
        let problem = format!(
            "the input has a gluon, but {} have none; remove it, as with the formula `g: 0`",
            kind.properties().name
        );
        Error::setting(self.key, problem)
    }

    /// The error for an input that holds quark `number`, although that is not active at `start`.
    pub(crate) fn inactive_quark(&self, number: u8, start: Scale) -> Error {
        let problem = format!(
            "the input has {quark} quarks, but only {} flavours are active at {} GeV; keep them \
             with `{}: [{quark}]`, remove them with `{}: [{quark}]`, or make them active with a \
             lower mass or with `{}: {number}`",
            start.nf,
            start.q,
            Setting::Intrinsic,
            Setting::InputDrop,
            Setting::InputFlavours,
            quark = HEAVY_QUARKS[usize::from(number) - 4],
        );
        Error::setting(self.key, problem)
    }
}

impl fmt::Debug for Input {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = formatter.debug_struct("Input");
        fields.field("q", &self.q).field("nf", &self.nf).finish_non_exhaustive()
    }
}
