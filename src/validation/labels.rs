//! The part of the `structure` check that holds a member's keys to its grid and to a config.

use super::structure::Structure;
use crate::base::error::Result;
use crate::plan::Plan;
use crate::qcd::PROTON;
use crate::sets::{HEAVY_MASS_KEYS, Member, Metadata, PdfSet};

/// Without these LHAPDF or a generator stops, or quietly takes a default.
const REQUIRED: [&str; 11] = [
    "SetDesc",
    "Flavors",
    "NumMembers",
    "XMin",
    "XMax",
    "QMin",
    "QMax",
    "OrderQCD",
    "AlphaS_OrderQCD",
    "AlphaS_Type",
    "Format",
];
/// Published sets often lack some of these, but generated ones never do.
const EXPECTED: [&str; 17] = [
    "Authors",
    "SetIndex",
    "DataVersion",
    "Particle",
    "ErrorType",
    "FlavorScheme",
    "NumFlavors",
    "AlphaS_FlavorScheme",
    "AlphaS_NumFlavors",
    "AlphaS_MZ",
    "MZ",
    "MDown",
    "MUp",
    "MStrange",
    "MCharm",
    "MBottom",
    "MTop",
];

impl Structure {
    /// The number of members and the central one's keys, against what `config` says.
    pub fn hold_to(&mut self, config: &Plan, set: &PdfSet) -> Result<()> {
        let (found, asked) = (set.members(), config.members());
        if found != asked {
            self.add_fault(format!("the set has {found} members but the config has {asked}"));
        }
        if self.unreadable {
            return Ok(());
        }
        let metadata = &set.member_metadata(0)?;
        let theory = config.theory(0);
        let (order, nf) = (theory.order as i32, theory.scheme.max_nf().into());
        let labels = [("OrderQCD", order), ("AlphaS_OrderQCD", order), ("NumFlavors", nf)];
        let particle = ("Particle", config.labels.particle.unwrap_or(PROTON));
        let clipping = ("ForcePositive", config.labels.force_positive.unwrap_or(0).into());
        let labels =
            labels.into_iter().chain([particle, clipping]).map(|(key, n)| (key, f64::from(n)));
        let masses = HEAVY_MASS_KEYS.into_iter().zip(theory.scheme.masses().to_vec());
        for (key, expected) in labels.chain(masses) {
            if let Some(stated) = stated_otherwise(metadata, key, expected, 1e-6)? {
                self.add_fault(format!(
                    "{key} is {stated} in the set but {expected} in the config"
                ));
            }
        }
        let (x, q) = (&config.mesh.x, &config.mesh.q);
        for (key, asked) in [("XMin", x.min), ("QMin", q.min), ("QMax", q.max)] {
            if let Some(stated) = stated_otherwise(metadata, key, asked, 1e-6)? {
                self.note(
                    false,
                    format!("{key} is {stated:?} in the set but {asked:?} in the config"),
                );
            }
        }
        Ok(())
    }

    /// The keys as one member sees them, against its grid.
    pub fn inspect_keys(&mut self, at: &str, member: &Member) -> Result<()> {
        let (metadata, grid) = (&member.metadata, &member.grid);
        let is_ours = metadata.is_generated();
        for (keys, is_fault) in [(&REQUIRED[..], true), (&EXPECTED[..], is_ours)] {
            let missing: Vec<_> = keys.iter().copied().filter(|key| !metadata.has(key)).collect();
            if !missing.is_empty() {
                self.note(is_fault, format!("{at} lacks {}", missing.join(", ")));
            }
        }
        self.unfit_for_lhapdf |= !metadata.has("AlphaS_Type") || !metadata.has("Flavors");

        let ends = [
            ("XMin", grid.x.min()),
            ("XMax", grid.x.max()),
            ("QMin", grid.q.min()),
            ("QMax", grid.q.max()),
        ];
        for (key, knot) in ends {
            // Published sets round these keys.
            let slack = if is_ours { 1e-12 } else { 1e-3 };
            if let Some(stated) = stated_otherwise(metadata, key, knot, slack)? {
                self.add_fault(format!("{at}: {key} is {stated:?}, but the knots end at {knot:?}"));
            }
        }
        if let Some(listed) = metadata.numbers("Flavors")? {
            let has = |code: &i32| listed.contains(&f64::from(*code));
            if listed.len() != member.columns_in_file() || !grid.codes.iter().all(has) {
                self.add_fault(format!(
                    "{at}: Flavors does not list the columns, which are {:?}",
                    grid.codes
                ));
                self.unfit_for_lhapdf = true;
            }
        }
        if metadata.text("AlphaS_Type").is_some_and(|kind| kind.eq_ignore_ascii_case("ipol")) {
            let shortest = member.alphas.as_ref().map(|table| table.shortest_segment());
            if shortest.is_none_or(|knots| knots < 3) {
                self.add_fault(format!(
                    "{at}: AlphaS_Qs and AlphaS_Vals must give 3 or more knots between thresholds"
                ));
                self.unfit_for_lhapdf = true;
            }
        }
        if metadata.text("AlphaS_Type").is_some_and(|kind| kind.eq_ignore_ascii_case("ode")) {
            // LHAPDF steps by 2 GeV^2 to its highest knot, and the top threshold is one.
            let top = metadata.number("ThresholdTop")?.or(metadata.number("MTop")?);
            let highest = metadata.numbers("AlphaS_Qs")?.map_or(top, |qs| qs.last().copied());
            if let Some(q) = highest.filter(|&q| q > 2e4) {
                self.add_fault(format!("{at}: LHAPDF takes too long to solve for alpha_s up to {q:e} GeV; lower MTop or AlphaS_Qs"));
                self.unfit_for_lhapdf = true;
            }
        }
        match metadata.scheme() {
            Err(error) => self.note(is_ours, error.to_string()),
            Ok(scheme) => {
                let inside = |mass: &&f64| {
                    grid.q.min() * (1.0 + 1e-9) < **mass && **mass * (1.0 + 1e-9) < grid.q.max()
                };
                let has_border = |mass: f64| {
                    grid.mesh.subgrids.iter().any(|qs| (qs[0] / mass - 1.0).abs() < 1e-6)
                };
                for mass in scheme
                    .iter()
                    .flat_map(|scheme| scheme.masses())
                    .filter(inside)
                    .filter(|&&mass| !has_border(mass))
                {
                    self.note(
                        is_ours,
                        format!("{at}: no subgrid starts at the threshold of {mass} GeV"),
                    );
                }
            }
        }
        Ok(())
    }
}

/// The number under `key`, if it differs from `expected` by more than the relative `slack`.
fn stated_otherwise(
    metadata: &Metadata,
    key: &str,
    expected: f64,
    slack: f64,
) -> Result<Option<f64>> {
    Ok(metadata.number(key)?.filter(|stated| (stated - expected).abs() > slack * expected.abs()))
}
