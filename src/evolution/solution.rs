//! An input and a theory, ready to be evaluated anywhere.

use std::fmt;
use std::sync::Arc;

use super::basis::{Component, Parity, may_hold};
use super::clearance::Clearance;
use super::convolution::Convolution;
use super::input::{Input, check_x};
use super::kernel_cache::KernelCache;
use super::route::Route;
use super::sampled::SampledInput;
use crate::base::error::{Error, Result};
use crate::base::setting::Setting;
use crate::qcd::{Coupling, Flavour, Partons, Row, Scale, Scan, Table, Theory, check_scale};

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
    pub(super) kernels: Arc<KernelCache>,
    pub(super) sampled: Arc<SampledInput>,
    flavours: Vec<Flavour>,
}

impl Evolution {
    pub(super) const MAX_POINTS: usize = 10_000_000;

    /// Checks the theory and samples the input. An input that holds a quark which is not active
    /// at its scale is refused, unless the [`Scheme`](crate::Scheme) provides for it, and so is a
    /// gluon in transversity. Without QED, a photon is left out.
    pub fn new(theory: &Theory, input: Input) -> Result<Self> {
        let coupling = Coupling::new(theory)?;
        let start = theory.scheme.boundary(Setting::Input, input.q, input.nf)?;
        coupling.a_at_mur(start).map_err(|error| error.for_key(Setting::InputScale))?;
        Self::sample(Arc::new(KernelCache::new(Route::new(coupling, start))), input)
    }

    /// The same theory with another input. Inputs at one scale share their kernels, so this is
    /// the quick way to evolve many.
    pub fn with_input(&self, input: Input) -> Result<Self> {
        if self.theory().scheme.boundary(Setting::Input, input.q, input.nf)? == self.start() {
            Self::sample(Arc::clone(&self.kernels), input)
        } else {
            Self::new(self.theory(), input)
        }
    }

    fn sample(kernels: Arc<KernelCache>, input: Input) -> Result<Self> {
        let (theory, start) = (kernels.route.coupling.theory(), kernels.route.start);
        let sampled = SampledInput::new(input)?;
        if theory.qed.is_none() && sampled.holds(Component::Photon) {
            return Self::sample(kernels, sampled.input.only(|flavour| flavour != Flavour::Photon));
        }
        if !theory.kind.properties().has_gluon && sampled.holds(Component::Gluon) {
            return Err(sampled.input.foreign_gluon(theory.kind));
        }
        let is_held = |quark| {
            Parity::ALL.iter().any(|&parity| sampled.holds(Component::Quark(parity, quark)))
        };
        let is_refused = |&quark: &u8| !may_hold(theory, start.nf, quark) && is_held(quark);
        if let Some(quark) = (1..=6).find(is_refused) {
            return Err(sampled.input.inactive_quark(quark, start));
        }
        Ok(Self { flavours: theory.flavours(), kernels, sampled: Arc::new(sampled) })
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
        &self.flavours
    }

    /// The part of the solution that descends from `origin`. The parts add up to the whole.
    pub fn part(&self, origin: Origin) -> Result<Self> {
        let origin_of = |flavour| match flavour {
            Flavour::Gluon => Origin::Gluon,
            Flavour::Photon => Origin::Photon,
            _ => Origin::Quarks,
        };
        self.with_input(self.input().only(move |flavour| origin_of(flavour) == origin))
    }

    /// The theory that is solved.
    pub fn theory(&self) -> &Theory {
        self.coupling().theory()
    }

    /// The scale of the input, in GeV.
    pub fn input_q(&self) -> f64 {
        self.start().q
    }

    pub(crate) fn coupling(&self) -> &Coupling {
        &self.kernels.route.coupling
    }

    pub(crate) fn input(&self) -> &Input {
        &self.sampled.input
    }

    pub(crate) fn start(&self) -> Scale {
        self.kernels.route.start
    }

    /// The lowest x at which the solution holds, for all Q from `min_q` up. A `min_q` that the
    /// input cannot be evolved to is refused.
    pub fn min_x(&self, min_q: f64) -> Result<f64> {
        Ok(self.clearance(min_q)?.min_x.max(self.input().min_x))
    }

    /// Refuses an x below [`min_x`](Self::min_x).
    pub(crate) fn check_covers(&self, x: f64, min_q: f64) -> Result<()> {
        self.input().check_covers(x)?;
        self.clearance(min_q)?.check(self.theory(), x)
    }

    fn clearance(&self, q: f64) -> Result<Clearance> {
        let (span, _) = self.kernels.route.locate(self.theory().scheme.above(q))?;
        Ok(Clearance::of(&self.kernels.route, span))
    }

    /// As [`table`](Self::table), on a chosen side of each threshold.
    pub(crate) fn table_at(&self, xs: &[f64], scales: &[Scale]) -> Result<Table> {
        if xs.len().saturating_mul(scales.len()) > Self::MAX_POINTS {
            let (xs, qs, limit) = (xs.len(), scales.len(), Self::MAX_POINTS);
            let problem =
                format!("{xs} x by {qs} Q is past the limit of {limit} points; split the lists");
            return Err(Error::setting("q", problem));
        }
        let scan: &dyn Scan = &self.convolution(xs, scales)?;
        let to_partons = |row: Row| row.iter().map(|values| values.to_partons()).collect();
        scan.map_rows(xs, to_partons).map(Table::from_rows)
    }

    pub(super) fn convolution(&self, xs: &[f64], scales: &[Scale]) -> Result<Convolution<'_>> {
        xs.iter().try_for_each(|&x| self.check_x(x))?;
        Convolution::new(&self.kernels, &self.sampled, xs, self.kernels.weights(scales)?)
    }

    pub(super) fn above(&self, q: f64) -> Result<Scale> {
        Ok(self.theory().scheme.above(check_scale("q", q)?))
    }

    pub(super) fn check_x(&self, x: f64) -> Result<()> {
        self.input().check_covers(check_x("x", x)?)
    }
}

impl fmt::Debug for Evolution {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = formatter.debug_struct("Evolution");
        fields.field("theory", self.theory()).field("input", self.input()).finish_non_exhaustive()
    }
}
