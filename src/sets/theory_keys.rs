//! A theory as the keys of a set, in both directions.

use super::metadata::finite;
use super::{Header, Member, Mesh, Metadata, alphas_table, keys};
use crate::base::error::{Error, Result};
use crate::base::text::{exact, rounded};
use crate::qcd::{Alphas, Coupling, HEAVY_QUARKS, MZ, Order, Scheme, Theory};

/// LHAPDF's keys for the charm, bottom and top masses.
pub(crate) const HEAVY_MASS_KEYS: [&str; 3] = ["MCharm", "MBottom", "MTop"];

/// LHAPDF wants six masses. A quark that never becomes active gets this one, as in MSTW's sets.
const NEVER_ACTIVE: f64 = 1e10;

/// A column that stays below this share of the largest holds only the rounding of a rotation.
const EMPTY: f64 = 1e-10;

impl Header {
    /// The order, the scheme, the masses and the alpha_s table.
    pub fn theory(&mut self, coupling: &Coupling, mesh: &Mesh) -> Result<()> {
        let theory = coupling.theory();
        let (masses, nf) = (theory.scheme.masses(), theory.scheme.max_nf());
        for prefix in ["", "AlphaS_"] {
            self.plain(&format!("{prefix}OrderQCD"), theory.order as u8);
            self.plain(
                &format!("{prefix}FlavorScheme"),
                if masses.is_empty() { "fixed" } else { "variable" },
            );
            self.plain(&format!("{prefix}NumFlavors"), nf);
        }
        self.number("MZ", MZ);
        let mass_keys = ["MDown", "MUp", "MStrange"].into_iter().chain(HEAVY_MASS_KEYS);
        for (number, key) in (1u8..).zip(mass_keys) {
            let threshold = number.checked_sub(4).and_then(|heavy| masses.get(usize::from(heavy)));
            let otherwise = if number <= nf { 0.0 } else { NEVER_ACTIVE };
            self.number(key, threshold.copied().unwrap_or(otherwise));
        }
        if theory.mur2_over_muf2 != 1.0 {
            self.number(keys::SCALE_RATIO, theory.mur2_over_muf2);
        }

        let qs = mesh.qs();
        let table = alphas_table(coupling, qs[0], qs[qs.len() - 1])?;
        self.number("AlphaS_MZ", rounded(coupling.alphas(MZ)?, 12));
        self.plain("AlphaS_Type", "ipol");
        self.list("AlphaS_Qs", table.iter().map(|(q, _)| exact(*q)));
        self.list("AlphaS_Vals", table.iter().map(|(_, value)| exact(*value)));
        Ok(())
    }
}

impl Member {
    /// The theory of the distributions; none unless the keys give all of it.
    pub(crate) fn theory(&self) -> Result<Option<Theory>> {
        let (order, alphas) = (self.metadata.pdf_order()?, self.metadata.alphas()?);
        let ratio = self.metadata.number(keys::SCALE_RATIO)?.unwrap_or(1.0);
        let parts = order.zip(self.scheme()?).zip(alphas);
        Ok(parts.map(|((order, scheme), alphas)| {
            Theory::new(order, scheme, alphas).with_mur2_over_muf2(ratio)
        }))
    }

    /// As [`Metadata::scheme`], where the columns that are not empty stand in for `NumFlavors`.
    pub(crate) fn scheme(&self) -> Result<Option<Scheme>> {
        self.metadata.scheme_of(self.filled_flavours())
    }

    /// The number of the heaviest quark whose column is not empty, from 3 up, if that is fewer
    /// than the keys make active at the highest Q.
    pub(crate) fn filled_flavours(&self) -> Option<u8> {
        let (grid, top) = (&self.grid, self.grid.q.knots().len() - 1);
        let size = |column: usize| {
            (0..grid.x.knots().len()).map(|i| grid.row(i, top)[column].abs()).fold(0.0, f64::max)
        };
        let least = EMPTY * (0..grid.codes.len()).map(size).fold(0.0, f64::max);
        let filled = grid.codes.iter().enumerate().filter(|(column, _)| size(*column) > least);
        let quarks = filled.map(|(_, code)| code.unsigned_abs()).filter(|code| *code <= 6);
        let nf = quarks.fold(3, u32::max) as u8;
        // A quark whose threshold lies past the grid is empty in any case.
        let stated = self.metadata.scheme().ok().flatten();
        stated.is_none_or(|scheme| nf < scheme.below(grid.q.max()).nf).then_some(nf)
    }

    /// The PDG code under `Particle`, if that is one.
    pub(crate) fn particle(&self) -> Option<i32> {
        self.metadata.integer("Particle").ok()??.try_into().ok()
    }
}

impl Metadata {
    /// The order under `key`.
    pub fn order(&self, key: &str) -> Result<Option<Order>> {
        self.typed(key, "0 to 3 (LO to N3LO), unless the config gives theory.order", |value| {
            Order::ALL.into_iter().find(|order| finite(value) == Some(f64::from(*order as u8)))
        })
    }

    /// The order of the distributions. nCTEQ's sets spell the key their own way, and where it is
    /// missing the coupling's order is the best guess.
    pub fn pdf_order(&self) -> Result<Option<Order>> {
        let key = ["OrderQCD", "OrderQcd", "AlphaS_OrderQCD"].into_iter().find(|key| self.has(key));
        key.map_or(Ok(None), |key| self.order(key))
    }

    /// None unless the flavour number and all its masses are given.
    pub fn scheme(&self) -> Result<Option<Scheme>> {
        self.scheme_of(None)
    }

    /// Without `NumFlavors` the flavour number is `filled`, or else that of `Flavors`.
    pub fn scheme_of(&self, filled: Option<u8>) -> Result<Option<Scheme>> {
        let masses = ["Charm", "Bottom", "Top"].map(|quark| {
            Ok(self.number(&format!("Threshold{quark}"))?.or(self.number(&format!("M{quark}"))?))
        });
        let masses = masses.into_iter().collect::<Result<Vec<_>>>()?;
        let listed = self.numbers("Flavors")?.and_then(|codes| {
            codes.iter().map(|code| code.abs() as i64).filter(|code| (3..=6).contains(code)).max()
        });
        let Some(nf) = self.integer("NumFlavors")?.or(filled.map(i64::from)).or(listed) else {
            return Ok(None);
        };
        let nf = u8::try_from(nf).unwrap_or(0);

        let scheme =
            if self.text("FlavorScheme").is_some_and(|name| name.eq_ignore_ascii_case("fixed")) {
                Scheme::fixed(nf)
            } else {
                let heavy = usize::from(nf.saturating_sub(3)).min(HEAVY_QUARKS.len());
                let Some(masses) = masses[..heavy].iter().copied().collect::<Option<Vec<_>>>()
                else {
                    return Ok(None);
                };
                Scheme::fixed(nf).and(Scheme::variable(&masses))
            };
        let problem = |error| format!("NumFlavors and the masses make no flavour scheme ({error})");
        scheme.map(Some).map_err(|error| Error::file(self.path(), problem(error)))
    }

    /// The value that fixes the coupling.
    pub fn alphas(&self) -> Result<Option<Alphas>> {
        let Some(mut alphas) = self.stated_alphas()? else { return Ok(None) };
        // A generated set states its table's value, whose thresholds move with the scale ratio.
        if let (true, Ok(Some(scheme)), Some((_, q))) =
            (self.is_generated(), self.scheme(), alphas.value())
        {
            let ratio = self.number(keys::SCALE_RATIO)?.unwrap_or(1.0);
            let nf = scheme.for_coupling(ratio.sqrt(), None).above(q).nf;
            alphas.nf = Some(nf).filter(|&nf| nf != scheme.below(q).nf);
        }
        Ok(Some(alphas))
    }

    /// A member's own keys come before any of its set's.
    fn stated_alphas(&self) -> Result<Option<Alphas>> {
        let mz = self.number("MZ")?.unwrap_or(MZ);
        if self.own("AlphaS_Reference").is_some()
            && let (Some(value), Some(q)) =
                (self.number("AlphaS_Reference")?, self.number("AlphaS_MassReference")?)
        {
            return Ok(Some(Alphas::new(value, q)));
        }
        if self.own("AlphaS_MZ").is_some() {
            return Ok(self.number("AlphaS_MZ")?.map(|value| Alphas::new(value, mz)));
        }
        if self.own("AlphaS_Vals").is_some()
            && let Some(table) = self.alphas_table()?
        {
            let q = mz.clamp(table.axis().min(), table.axis().max());
            return Ok(Some(Alphas::new(table.at(q), q)));
        }
        self.set.as_ref().map_or(Ok(None), |set| set.stated_alphas())
    }
}
