//! The part of the `structure` check that holds a member's keys to its grid and to a config.

use std::mem::take;

use super::structure::Structure;
use crate::base::error::Result;
use crate::plan::Plan;
use crate::qcd::PROTON;
use crate::sets::{HEAVY_MASS_KEYS, Member, Metadata, PdfSet};

/// Without one of these a generator may stop, or LHAPDF quietly take a default.
const EXPECTED: [&str; 25] = [
    "SetDesc",
    "NumMembers",
    "XMin",
    "XMax",
    "QMin",
    "QMax",
    "OrderQCD",
    "AlphaS_OrderQCD",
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
        let first = set.number(0);
        if first >= asked {
            self.add_fault(format!("the config has no member {first}"));
        } else if found != asked && !set.is_chosen_member() {
            self.add_fault(format!("the set has {found} members but the config has {asked}"));
        }
        for finding in take(&mut self.mislabelled) {
            self.add_fault(finding);
        }
        if self.unreadable || first >= asked {
            return Ok(());
        }
        let metadata = &set.member_metadata(0)?;
        let theory = config.theory(first);
        let (order, nf) = (theory.order as i32, theory.scheme.max_nf().into());
        let labels = [
            ("OrderQCD", order),
            ("AlphaS_OrderQCD", theory.coupling_order() as i32),
            ("NumFlavors", nf),
        ];
        let particle = ("Particle", config.labels.particle.unwrap_or(PROTON));
        let clipping = ("ForcePositive", config.labels.force_positive.unwrap_or(0).into());
        let labels =
            labels.into_iter().chain([particle, clipping]).map(|(key, n)| (key, f64::from(n)));
        let masses = HEAVY_MASS_KEYS.into_iter().zip(theory.scheme.masses());
        for (key, expected) in labels.chain(masses) {
            if let Some(stated) = stated_otherwise(metadata, key, expected, 1e-6)? {
                let fault = format!("{key} is {stated} in the set but {expected} in the config");
                self.add_fault(fault);
            }
        }
        let (x, q) = (&config.mesh.x, &config.mesh.q);
        for (key, asked) in [("XMin", x.min), ("QMin", q.min), ("QMax", q.max)] {
            if let Some(stated) = stated_otherwise(metadata, key, asked, 1e-6)? {
                self.warn(format!("{key} is {stated:?} in the set but {asked:?} in the config"));
            }
        }
        Ok(())
    }

    /// The keys that only describe a member, against its grid. None changes what LHAPDF returns.
    pub fn inspect_labels(&mut self, at: &str, member: &Member) {
        let (keys, grid) = (&member.metadata, &member.grid);
        let missing: Vec<_> = EXPECTED.into_iter().filter(|key| !keys.has(key)).collect();
        if !missing.is_empty() {
            self.note(keys, format!("{at} lacks {}", missing.join(", ")));
        }

        let (x, q) = (&grid.x, &grid.q);
        let ends = [("XMin", x.min()), ("XMax", x.max()), ("QMin", q.min()), ("QMax", q.max())];
        // Published sets round these keys.
        let slack = if keys.is_generated() { 1e-12 } else { 1e-3 };
        for (key, knot) in ends {
            match stated_otherwise(keys, key, knot, slack) {
                Ok(None) => {}
                Ok(Some(stated)) => self.note(
                    keys,
                    format!("{at}: {key} is {stated:?}, but the knots end at {knot:?}"),
                ),
                Err(error) => self.note(keys, error.to_string()),
            }
        }

        if let Some(q) = member.alphas_table().and_then(|table| table.repeated_end()) {
            let problem = "so LHAPDF's alpha_s is undefined at exactly that scale";
            self.note(keys, format!("{at}: AlphaS_Qs ends with {q} twice, {problem}"));
        }

        let scheme = match keys.scheme() {
            Ok(scheme) => scheme,
            Err(error) => return self.note(keys, error.to_string()),
        };
        let is_inside =
            |mass: f64| grid.q.min() * (1.0 + 1e-9) < mass && mass * (1.0 + 1e-9) < grid.q.max();
        let has_border =
            |mass: f64| grid.mesh.subgrids.iter().any(|qs| (qs[0] / mass - 1.0).abs() < 1e-6);
        for mass in scheme.iter().flat_map(|scheme| scheme.thresholds()) {
            if is_inside(mass) && !has_border(mass) {
                self.note(keys, format!("{at}: no subgrid starts at the threshold of {mass} GeV"));
            }
        }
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
