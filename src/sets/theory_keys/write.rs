//! From a theory to keys.

use super::*;
use crate::base::error::Result;
use crate::base::text::{exact, rounded};
use crate::qcd::{
    Coupling, ExactKernels, Heavy, MZ, Order, Reference, Running, Scheme, StructureOptions, Theory,
    Word,
};
use crate::sets::{Header, Mesh, alphas_table};

impl Header {
    /// For a set: every choice that its theory makes, and the alpha_s table.
    /// The table covers the mesh, and the `further` range of Q.
    pub fn theory(
        &mut self,
        coupling: &Coupling,
        mesh: &Mesh,
        further: Option<(f64, f64)>,
    ) -> Result<()> {
        self.theory_keys(coupling, false);
        self.coupling(coupling, mesh, further)
    }

    /// For a member with a theory of its own: the defaults too, so that no key of its set shows through.
    pub fn own_theory(
        &mut self,
        coupling: &Coupling,
        mesh: &Mesh,
        further: Option<(f64, f64)>,
    ) -> Result<()> {
        self.theory_keys(coupling, true);
        self.coupling(coupling, mesh, further)
    }

    /// For a set of structure functions, whose coefficient functions have this `order`.
    pub fn structure_functions(&mut self, options: &StructureOptions, order: Order) {
        self.number("MW", options.mw);
        self.plain("PartongridStructureOrder", order as u8);
        self.number("PartongridStructureMuR2OverQ2", options.mur2_over_q2);
        self.number("PartongridStructureMuF2OverQ2", options.muf2_over_q2);
        // `MZ` is the scale of `AlphaS_MZ`.
        self.number("PartongridStructureMZ", options.mz);
        self.number("PartongridStructureSin2ThetaW", options.sin2_theta_w);
    }

    fn theory_keys(&mut self, coupling: &Coupling, with_defaults: bool) {
        let theory = coupling.theory();
        for (prefix, order, scheme) in [
            ("", theory.order, &theory.scheme),
            ("AlphaS_", theory.coupling_order(), coupling.scheme()),
        ] {
            let flavours = if scheme.is_fixed() { "fixed" } else { "variable" };
            self.plain(&format!("{prefix}OrderQCD"), order as u8);
            self.plain(&format!("{prefix}FlavorScheme"), flavours);
            self.plain(&format!("{prefix}NumFlavors"), scheme.max_nf());
        }
        self.number("MZ", MZ);
        self.quarks(&theory.scheme, with_defaults);
        self.equations(theory, with_defaults);
    }

    fn quarks(&mut self, scheme: &Scheme, with_defaults: bool) {
        let of_quark = |number: u8| {
            let otherwise = if number <= scheme.max_nf() { 0.0 } else { NEVER_ACTIVE };
            scheme
                .threshold_for(number)
                .map_or((otherwise, otherwise), |quark| (quark.mass, quark.q))
        };
        let quarks =
            || (1..).map(of_quark).zip(["Down", "Up", "Strange", "Charm", "Bottom", "Top"]);
        quarks().for_each(|((mass, _), name)| self.number(&format!("M{name}"), mass));
        // LHAPDF's coupling takes thresholds only if all six are given.
        if with_defaults || scheme.all_thresholds().iter().any(|quark| quark.q != quark.mass) {
            quarks().for_each(|((_, q), name)| self.number(&format!("Threshold{name}"), q));
        }
        self.plain(MASS_SCHEME, scheme.mass_scheme().word());
        for (key, heavy) in [(INTRINSIC, Heavy::Intrinsic), (OWN_INPUT, Heavy::OwnInput)] {
            let quarks: Vec<_> = (4..=6).filter(|&quark| scheme.heavy(quark) == heavy).collect();
            if with_defaults || !quarks.is_empty() {
                self.list(key, quarks.iter().map(u8::to_string));
            }
        }
    }

    fn equations(&mut self, theory: &Theory, with_defaults: bool) {
        self.kind(theory.kind);
        self.plain(SOLUTION, theory.solution.word());
        if theory.order >= Order::Nnlo {
            self.plain(KERNELS, ExactKernels(theory.exact_kernels).word());
        }
        if theory.kind.is_timelike() {
            if theory.order >= Order::Nnlo {
                self.plain(TIMELIKE_KERNEL, theory.timelike_kernel.word());
            }
            if theory.order >= Order::Nlo {
                self.plain(TIMELIKE_MATCHING, theory.timelike_matching.word());
            }
        }
        if theory.order == Order::N3lo {
            let edges = theory.n3lo_variation.named().map(|(_, edge)| edge.word().into());
            self.list(N3LO_VARIATION, edges);
        }
        if with_defaults || theory.mur2_over_muf2 != 1.0 {
            self.number(SCALE_RATIO, theory.mur2_over_muf2);
        }
        if let Some(qed) = theory.qed {
            self.plain("OrderQED", 1);
            self.plain(QED, qed.leptons().word());
            self.list(ALPHA, qed.alpha().into_iter().flat_map(<[f64; 2]>::from).map(exact));
        } else if with_defaults {
            self.plain(QED, "off");
        }
    }

    fn coupling(
        &mut self,
        coupling: &Coupling,
        mesh: &Mesh,
        further: Option<(f64, f64)>,
    ) -> Result<()> {
        let (theory, qs) = (coupling.theory(), mesh.qs());
        let alphas = theory.alphas;
        self.plain(RUNNING, alphas.running.word());
        match alphas.reference {
            // Any point fixes an exact solution, so AlphaS_MZ will do.
            Reference::Value { .. } if alphas.running == Running::Exact => {}
            Reference::Value { value, q } => {
                let usual = theory.reference_scheme().below(q).nf;
                self.number("AlphaS_Reference", value);
                self.number("AlphaS_MassReference", q);
                self.plain(REFERENCE_NF, alphas.nf.unwrap_or(usual));
            }
            Reference::Lambda(lambda) => {
                self.number(LAMBDA, lambda);
                self.plain(REFERENCE_NF, alphas.nf.unwrap_or_default());
            }
        }
        let table = alphas_table(coupling, (qs[0], qs[qs.len() - 1]), further)?;
        self.number("AlphaS_MZ", rounded(coupling.alphas(MZ)?, 12));
        self.plain("AlphaS_Type", "ipol");
        self.list("AlphaS_Qs", table.iter().map(|(q, _)| exact(*q)));
        self.list("AlphaS_Vals", table.iter().map(|(_, value)| exact(*value)));
        Ok(())
    }
}
