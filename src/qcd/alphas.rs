//! What fixes the strong coupling.

use super::Order;

/// How the renormalisation group equation of alpha_s is solved.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Running {
    /// The equation as it stands, without an expansion.
    #[default]
    Exact,
    /// From a value, as a series around the one-loop solution, as NNPDF does. From Lambda, as the
    /// series in 1 / ln(Q^2 / Lambda^2) that CTEQ6 uses.
    Expanded,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Reference {
    Value { value: f64, q: f64 },
    Lambda(f64),
}

/// The value of the strong coupling at one scale, or Lambda, and how it runs from there.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Alphas {
    pub(crate) reference: Reference,
    pub(crate) nf: Option<u8>,
    pub(crate) running: Running,
    pub(crate) order: Option<Order>,
    pub(crate) max_flavours: Option<u8>,
}

impl Alphas {
    /// alpha_s is `value` at `q` GeV. A `q` that equals a threshold lies below it.
    pub fn new(value: f64, q: f64) -> Self {
        let reference = Reference::Value { value, q };
        Self { reference, nf: None, running: Running::Exact, order: None, max_flavours: None }
    }

    /// The MSbar Lambda for `nf` flavours is `lambda` GeV: with L = ln(Q^2 / Lambda^2), the
    /// expansion of alpha_s in 1/L has no term in 1/L^2 without a logarithm.
    pub fn from_lambda(lambda: f64, nf: u8) -> Self {
        Self { reference: Reference::Lambda(lambda), nf: Some(nf), ..Self::new(0.0, 0.0) }
    }

    /// Says how many flavours the value is meant for, whatever the masses imply.
    #[must_use]
    pub fn with_nf(self, nf: u8) -> Self {
        Self { nf: Some(nf), ..self }
    }

    /// Runs in this way.
    #[must_use]
    pub fn with_running(self, running: Running) -> Self {
        Self { running, ..self }
    }

    /// Runs and is matched at this order, whatever that of the splitting functions.
    #[must_use]
    pub fn with_order(self, order: Order) -> Self {
        Self { order: Some(order), ..self }
    }

    /// Crosses the threshold of every quark with a mass, up to this many flavours, whatever the
    /// distributions do.
    #[must_use]
    pub fn with_max_flavours(self, max_flavours: u8) -> Self {
        Self { max_flavours: Some(max_flavours), ..self }
    }

    /// The value and its scale in GeV, unless Lambda was given.
    pub fn value(&self) -> Option<(f64, f64)> {
        match self.reference {
            Reference::Value { value, q } => Some((value, q)),
            Reference::Lambda(_) => None,
        }
    }

    /// Lambda in GeV, if that was given.
    pub fn lambda(&self) -> Option<f64> {
        match self.reference {
            Reference::Value { .. } => None,
            Reference::Lambda(lambda) => Some(lambda),
        }
    }

    /// The flavours that the value or Lambda is meant for, if that was said.
    pub fn nf(&self) -> Option<u8> {
        self.nf
    }

    /// How it runs.
    pub fn running(&self) -> Running {
        self.running
    }

    /// The order at which it runs, if that was chosen apart from the theory's.
    pub fn order(&self) -> Option<Order> {
        self.order
    }

    /// The most flavours that it runs with, if that was chosen apart from the distributions'.
    pub fn max_flavours(&self) -> Option<u8> {
        self.max_flavours
    }
}
