//! A theory in parts, each of which may still be open.

use super::{
    Alphas, Flavour, Heavy, Kind, MassScheme, N3loVariation, Order, Qed, Reference, Running,
    Scheme, Solution, Theory, TimelikeKernel, TimelikeMatching,
};
use crate::base::error::{Error, Result};
use crate::base::setting::Setting;

/// What a config or the keys of a set say. Triples are for charm, bottom and top.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Choices {
    pub kind: Option<Kind>,
    pub order: Option<Order>,
    pub solution: Option<Solution>,
    pub exact_kernels: Option<bool>,
    pub n3lo_variation: Option<N3loVariation>,
    pub timelike_kernel: Option<TimelikeKernel>,
    pub timelike_matching: Option<TimelikeMatching>,
    pub mur2_over_muf2: Option<f64>,
    /// `Some(None)` is a choice against QED.
    pub qed: Option<Option<Qed>>,

    pub masses: Option<Vec<f64>>,
    pub fixed_flavours: Option<u8>,
    pub max_flavours: Option<u8>,
    pub mass_scheme: Option<MassScheme>,
    pub thresholds: [Option<f64>; 3],
    pub heavy: Option<[Heavy; 3]>,

    /// What fixes alpha_s, and the flavours that it is meant for.
    pub reference: Option<(Reference, Option<u8>)>,
    pub running: Option<Running>,
    pub coupling_order: Option<Order>,
    pub coupling_max_flavours: Option<u8>,
}

impl Choices {
    /// Whether the masses or a fixed number say which quarks are active.
    pub fn has_scheme(&self) -> bool {
        self.masses.is_some() || self.fixed_flavours.is_some()
    }

    /// Whether the kind and the order leave a choice between exact and parametrised kernels.
    pub fn uses_exact_kernels(&self) -> bool {
        let kind = self.kind.unwrap_or_default().properties();
        kind.has_exact_kernels && self.order >= Some(Order::Nnlo)
    }

    /// Whether the equations have the three-loop time-like kernel.
    pub fn uses_timelike_kernel(&self) -> bool {
        self.kind.is_some_and(Kind::is_timelike) && self.order >= Some(Order::Nnlo)
    }

    /// Whether time-like equations cross a threshold at an order that has a matching term.
    pub fn uses_timelike_matching(&self) -> bool {
        self.kind.is_some_and(Kind::is_timelike)
            && self.order >= Some(Order::Nlo)
            && self.scheme().ok().flatten().is_some_and(|scheme| !scheme.is_fixed())
    }

    /// None without a scheme. Whatever else is open takes its default.
    pub fn scheme(&self) -> Result<Option<Scheme>> {
        let mut scheme = match (&self.masses, self.fixed_flavours) {
            (None, None) => return Ok(None),
            (None, Some(nf)) => Scheme::fixed(nf)?,
            (Some(masses), None) => Scheme::variable(masses)?,
            (Some(masses), Some(nf))
                if self.coupling_max_flavours.is_some() || self.reference_differs_from(nf) =>
            {
                Scheme::variable(masses)?.with_flavours(nf..=nf)?
            }
            (Some(_), Some(_)) => {
                let problem = format!(
                    "give this or {}, not both, unless {} lets alpha_s cross the thresholds",
                    Setting::Masses,
                    Setting::AlphasMaxFlavours
                );
                return Err(Error::setting(Setting::FixedFlavours, problem));
            }
        };
        if let Some(limit) = self.max_flavours {
            if self.fixed_flavours.is_some() {
                let problem = format!("give this or {}, not both", Setting::FixedFlavours);
                return Err(Error::setting(Setting::MaxFlavours, problem));
            }
            scheme = scheme
                .with_flavours(3..=limit)
                .map_err(|error| error.for_key(Setting::MaxFlavours))?;
        }
        let heavy = self.heavy.unwrap_or([Heavy::Generated; 3]);
        for ((number, threshold), heavy) in (4..).zip(self.thresholds).zip(heavy) {
            let (quark, _) = Flavour::pair(number);
            if let Some(q) = threshold {
                scheme = scheme.with_threshold(quark, q)?;
            }
            if heavy != Heavy::Generated {
                scheme = scheme.with_heavy(quark, heavy)?;
            }
        }
        scheme.with_mass_scheme(self.mass_scheme.unwrap_or_default()).map(Some)
    }

    /// Whether alpha_s is given for another number of flavours, and so has thresholds to cross.
    fn reference_differs_from(&self, nf: u8) -> bool {
        self.reference.is_some_and(|(_, given)| given.is_some_and(|given| given != nf))
    }

    /// None without an order, a scheme and a value of alpha_s.
    pub fn theory(&self) -> Result<Option<Theory>> {
        let parts = self.order.zip(self.scheme()?).zip(self.reference);
        Ok(parts.map(|((order, scheme), (reference, nf))| Theory {
            order,
            scheme,
            alphas: Alphas {
                reference,
                nf,
                running: self.running.unwrap_or_default(),
                order: self.coupling_order.filter(|&of_coupling| of_coupling != order),
                max_flavours: self.coupling_max_flavours,
            },
            mur2_over_muf2: self.mur2_over_muf2.unwrap_or(1.0),
            kind: self.kind.unwrap_or_default(),
            solution: self.solution.unwrap_or_default(),
            exact_kernels: self.exact_kernels.unwrap_or_default(),
            n3lo_variation: self.n3lo_variation.unwrap_or_default(),
            timelike_kernel: self.timelike_kernel.unwrap_or_default(),
            timelike_matching: self.timelike_matching.unwrap_or_default(),
            qed: self.qed.flatten(),
        }))
    }
}
