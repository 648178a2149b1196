//! The choices that define an evolution.

use super::{
    Alphas, Flavour, Heavy, Kind, MassScheme, N3loVariation, Order, Qed, Scheme, TimelikeKernel,
    TimelikeMatching,
};
use crate::base::error::{Result, check_range, refuse_if};
use crate::base::setting::Setting;

/// How the equations are solved. The solutions differ beyond the order of the theory.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Solution {
    /// The equations as they stand, without an expansion.
    #[default]
    Exact,
    /// Expanded around the LO solution, without the terms beyond the order, as NNPDF does. Each
    /// range of flavours is crossed in one step, so the result depends on the input scale.
    Truncated,
}

/// Order, flavour scheme and coupling. [`Evolution::new`](crate::Evolution::new) checks the
/// numbers, and refuses choices that do not go together.
#[derive(Clone, Debug, PartialEq)]
pub struct Theory {
    pub(crate) order: Order,
    pub(crate) scheme: Scheme,
    pub(crate) alphas: Alphas,
    pub(crate) mur2_over_muf2: f64,
    pub(crate) kind: Kind,
    pub(crate) solution: Solution,
    pub(crate) exact_kernels: bool,
    pub(crate) n3lo_variation: N3loVariation,
    pub(crate) timelike_kernel: TimelikeKernel,
    pub(crate) timelike_matching: TimelikeMatching,
    pub(crate) qed: Option<Qed>,
}

impl Theory {
    /// The exact solution for unpolarised distributions in pure QCD, with equal renormalisation
    /// and factorisation scales.
    pub fn new(order: Order, scheme: Scheme, alphas: Alphas) -> Self {
        let (kind, solution, n3lo_variation) = Default::default();
        Self {
            order,
            scheme,
            alphas,
            mur2_over_muf2: 1.0,
            kind,
            solution,
            exact_kernels: false,
            n3lo_variation,
            timelike_kernel: TimelikeKernel::default(),
            timelike_matching: TimelikeMatching::default(),
            qed: None,
        }
    }

    /// Evolves with muR^2 = `ratio` muF^2. Distributions are still matched where muF is a
    /// threshold m; the coupling is matched at muR^2 = `ratio` m^2.
    #[must_use]
    pub fn with_mur2_over_muf2(self, ratio: f64) -> Self {
        Self { mur2_over_muf2: ratio, ..self }
    }

    /// Evolves this kind of distribution.
    #[must_use]
    pub fn with_kind(self, kind: Kind) -> Self {
        Self { kind, ..self }
    }

    /// Solves the equations in this way.
    #[must_use]
    pub fn with_solution(self, solution: Solution) -> Self {
        Self { solution, ..self }
    }

    /// Uses the exact three-loop splitting functions, and not their usual parametrisation.
    #[must_use]
    pub fn with_exact_kernels(self) -> Self {
        Self { exact_kernels: true, ..self }
    }

    /// Moves four-loop splitting functions to the edges of their uncertainty.
    #[must_use]
    pub fn with_n3lo_variation(self, n3lo_variation: N3loVariation) -> Self {
        Self { n3lo_variation, ..self }
    }

    /// Evolves fragmentation functions at NNLO with this kernel.
    #[must_use]
    pub fn with_timelike_kernel(self, timelike_kernel: TimelikeKernel) -> Self {
        Self { timelike_kernel, ..self }
    }

    /// Matches fragmentation functions in this way, from NLO on.
    #[must_use]
    pub fn with_timelike_matching(self, timelike_matching: TimelikeMatching) -> Self {
        Self { timelike_matching, ..self }
    }

    /// Evolves the photon too, at orders alpha and alpha alpha_s.
    #[must_use]
    pub fn with_qed(self, qed: Qed) -> Self {
        Self { qed: Some(qed), ..self }
    }

    /// The order of the splitting functions and the matching.
    pub fn order(&self) -> Order {
        self.order
    }

    /// The flavours and their thresholds.
    pub fn scheme(&self) -> &Scheme {
        &self.scheme
    }

    /// What fixes the strong coupling.
    pub fn alphas(&self) -> Alphas {
        self.alphas
    }

    /// muR^2 / muF^2.
    pub fn mur2_over_muf2(&self) -> f64 {
        self.mur2_over_muf2
    }

    /// What is evolved.
    pub fn kind(&self) -> Kind {
        self.kind
    }

    /// How the equations are solved.
    pub fn solution(&self) -> Solution {
        self.solution
    }

    /// Whether the three-loop splitting functions are the exact ones.
    pub fn has_exact_kernels(&self) -> bool {
        self.exact_kernels
    }

    /// The choice of four-loop splitting functions.
    pub fn n3lo_variation(&self) -> N3loVariation {
        self.n3lo_variation
    }

    /// The choice of three-loop kernel for fragmentation functions.
    pub fn timelike_kernel(&self) -> TimelikeKernel {
        self.timelike_kernel
    }

    /// The choice of matching for fragmentation functions.
    pub fn timelike_matching(&self) -> TimelikeMatching {
        self.timelike_matching
    }

    /// None in pure QCD.
    pub fn qed(&self) -> Option<Qed> {
        self.qed
    }

    /// The partons that are active at some scale, in the order of [`Partons::iter`](super::Partons::iter).
    pub(crate) fn flavours(&self) -> Vec<Flavour> {
        let photon = self.qed.map(|_| Flavour::Photon);
        Flavour::active(self.scheme.max_nf()).iter().copied().chain(photon).collect()
    }

    /// The order at which alpha_s runs.
    pub(crate) fn coupling_order(&self) -> Order {
        self.alphas.order.unwrap_or(self.order)
    }

    /// The scheme that gives the flavours of a stated value of alpha_s: the coupling's, but at
    /// muR = muF whatever the scale ratio.
    pub(crate) fn reference_scheme(&self) -> Scheme {
        self.scheme.for_coupling(1.0, self.alphas.max_flavours)
    }

    /// The number of flavours that its value of alpha_s, or Lambda, is meant for.
    pub(crate) fn reference_nf(&self) -> Option<u8> {
        self.alphas.nf.or_else(|| Some(self.reference_scheme().below(self.alphas.value()?.1).nf))
    }

    /// Whether the matching above `nf` flavours changes the distributions.
    pub(crate) fn jumps_above(&self, nf: u8) -> bool {
        let (threshold, kind) = (self.scheme.threshold_above(nf), self.kind.properties());
        let at_order_a = match threshold.heavy {
            _ if threshold.q != threshold.mass => true,
            Heavy::Generated => kind.is_timelike,
            Heavy::Intrinsic => true,
            Heavy::OwnInput => false,
        };
        let order = self.order.min(kind.matching_order);
        order > Order::Nlo || (order > Order::Lo && at_order_a)
    }

    /// Refuses choices that have no meaning together, or that we cannot carry out.
    pub(super) fn check(&self) -> Result<()> {
        check_range(Setting::ScaleRatio, self.mur2_over_muf2, 0.0625, 16.0)?;
        self.scheme.check()?;
        let (order, kind) = (self.order, self.kind.properties());

        let problem = format!("{} are known up to {}; lower this", kind.name, kind.highest_order);
        refuse_if(order > kind.highest_order, Setting::Order, &problem)?;

        let problem = "the three-loop matching of N3LO is supported for pole masses only; give \
                       those, or use NNLO";
        let is_msbar = self.scheme.mass_scheme() == MassScheme::MsBar;
        refuse_if(order == Order::N3lo && is_msbar, Setting::MassScheme, problem)?;

        let problem = "this chooses the unpolarised three-loop kernels, which the theory does not \
                       use; remove it";
        let is_used = order >= Order::Nnlo && kind.has_exact_kernels;
        refuse_if(self.exact_kernels && !is_used, Setting::ExactKernels, problem)?;

        let problem = "this varies the four-loop kernels, which only N3LO uses; remove it";
        let is_chosen = self.n3lo_variation != N3loVariation::default();
        refuse_if(is_chosen && order < Order::N3lo, Setting::N3loVariation, problem)?;

        let problem = "this chooses a three-loop kernel that only fragmentation functions at NNLO \
                       use; remove it";
        let is_chosen = self.timelike_kernel != TimelikeKernel::default();
        let is_used = kind.is_timelike && order >= Order::Nnlo;
        refuse_if(is_chosen && !is_used, Setting::TimelikeKernel, problem)?;

        let problem = "this acts only on fragmentation functions that cross a threshold, from NLO \
                       on; remove it";
        let is_chosen = self.timelike_matching != TimelikeMatching::default();
        let is_used = kind.is_timelike && order >= Order::Nlo && !self.scheme.is_fixed();
        refuse_if(is_chosen && !is_used, Setting::TimelikeMatching, problem)?;

        let has = |heavy| self.scheme.all_thresholds().iter().any(|quark| quark.heavy == heavy);
        let problem = format!(
            "beyond {}, the matching of an intrinsic quark is not supported for {}; start above \
             its threshold",
            kind.intrinsic_order, kind.name
        );
        let is_beyond = order > kind.intrinsic_order;
        refuse_if(has(Heavy::Intrinsic) && is_beyond, Setting::Intrinsic, &problem)?;
        let problem = "only a fragmentation function starts from its own input at its threshold; \
                       make the quark intrinsic";
        refuse_if(has(Heavy::OwnInput) && !kind.is_timelike, Setting::Intrinsic, problem)?;

        self.qed.map_or(Ok(()), |_| self.check_with_qed())
    }

    fn check_with_qed(&self) -> Result<()> {
        let problem = "QED is supported for unpolarised distributions only; remove this";
        refuse_if(!self.kind.properties().has_qed, Setting::Qed, problem)?;
        let problem =
            "with QED there are two couplings and no truncated solution; use the exact one";
        refuse_if(self.solution == Solution::Truncated, Setting::Solution, problem)?;
        let problem = "QED is supported for muR = muF only; remove this";
        refuse_if(self.mur2_over_muf2 != 1.0, Setting::ScaleRatio, problem)
    }
}
