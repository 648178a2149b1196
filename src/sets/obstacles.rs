//! What keeps LHAPDF 6.5 from returning the numbers that this crate reads in a member.
//!
//! LHAPDF refuses some such sets, misreads others in silence, and on a few it crashes or never
//! returns. `tests/edited/` holds these rules to the library itself.

use super::spelling::WORDS;
use super::{Member, Metadata};
use crate::base::error::Result;

/// 6.5.5, as `MinLHAPDFVersion` counts.
const VERSION_CODE: i64 = 60505;
/// A segment's cubic reads three knots, whether or not they are there.
const MIN_ALPHAS_KNOTS: usize = 3;
/// LHAPDF's `ode` steps by 2 GeV^2 to each of its scales, which takes a minute up to this one.
const MAX_ODE_Q: f64 = 2e4;

impl Member {
    /// Each starts with the file to mend. None means that LHAPDF gives this member's values, and
    /// its alpha_s if that is a table.
    pub(crate) fn obstacles(&self) -> Vec<String> {
        let keys = &self.metadata;
        let quirks = self.quirks.iter().filter(|quirk| quirk.breaks_lhapdf());
        let at = keys.path().display();
        let in_file = quirks
            .map(|quirk| format!("{at} {}, so LHAPDF refuses or misreads it", quirk.describe()));
        let misread = keys.files().flat_map(|file| {
            file.misreadings().iter().map(|problem| format!("{}: {problem}", file.path().display()))
        });
        let rules = [
            Self::format,
            Self::version,
            Self::empty_keys,
            Self::flavour_keys,
            Self::extrapolator,
            Self::coupling,
        ];
        let broken = rules.into_iter().filter_map(|rule| rule(self).err());
        in_file.chain(misread).chain(broken.map(|error| error.to_string())).collect()
    }

    /// This is the one key that LHAPDF does not take from the set, nor in other letter case.
    fn format(&self) -> Result<()> {
        let keys = &self.metadata;
        match keys.own("Format").map(ToString::to_string).as_deref() {
            Some("lhagrid1") => Ok(()),
            Some(other) => keys.refuse("Format", format!("LHAPDF knows `lhagrid1`, not `{other}`")),
            None => keys.refuse_here("the header lacks Format, which LHAPDF needs there"),
        }
    }

    fn version(&self) -> Result<()> {
        let key = "MinLHAPDFVersion";
        match self.metadata.integer(key)? {
            Some(code) if code > VERSION_CODE => {
                self.metadata.refuse(key, format!("{key} is {code}, so LHAPDF 6.5.5 refuses it"))
            }
            _ => Ok(()),
        }
    }

    /// To LHAPDF an empty value is a value, and hides the set's or the default.
    fn empty_keys(&self) -> Result<()> {
        let keys = &self.metadata;
        let hides = |key: &&str| keys.is_left_empty(key) && (WORDS.contains(key) || keys.has(key));
        let mut needed =
            WORDS.into_iter().chain(["Flavors", "ForcePositive", "AlphaS_Qs", "AlphaS_Vals"]);
        needed.find(hides).map_or(Ok(()), |key| {
            keys.refuse(key, format!("LHAPDF misreads the empty {key}; give a value or remove it"))
        })
    }

    /// LHAPDF counts the list, and returns zero for a column that is not on it.
    fn flavour_keys(&self) -> Result<()> {
        let listed = self.metadata.numbers("Flavors")?.unwrap_or_default();
        let has = |code: &i32| listed.contains(&f64::from(*code));
        if listed.len() == self.columns_in_file() && self.grid.codes.iter().all(has) {
            return Ok(());
        }
        let problem = format!("Flavors does not list the columns, which are {:?}", self.grid.codes);
        self.metadata.refuse("Flavors", problem)
    }

    fn extrapolator(&self) -> Result<()> {
        let key = "Extrapolator";
        match self.metadata.text(key).map(|name| name.to_lowercase()).as_deref() {
            None | Some("continuation" | "nearest" | "error") => Ok(()),
            Some(other) => self.metadata.refuse(
                key,
                format!("{key} is `{other}`, but LHAPDF knows continuation, nearest and error"),
            ),
        }
    }

    fn coupling(&self) -> Result<()> {
        let keys = &self.metadata;
        let (is_fixed, nf) = keys.coupling_flavours();
        if is_fixed && nf == -1 {
            return keys.refuse("NumFlavors", "a fixed scheme needs a number of flavours");
        }
        match keys.alphas_type().as_str() {
            "ipol" => {
                let shortest = self.alphas.as_ref().map(|table| table.shortest_segment());
                if shortest.is_some_and(|knots| knots >= MIN_ALPHAS_KNOTS) {
                    return Ok(());
                }
                let problem = format!(
                    "AlphaS_Qs and AlphaS_Vals must give {MIN_ALPHAS_KNOTS} or more knots between thresholds"
                );
                keys.refuse("AlphaS_Qs", problem)
            }
            _ if self.alphas.is_some() => keys
                .refuse("AlphaS_Qs", "LHAPDF ignores the alpha_s table; add `AlphaS_Type: ipol`"),
            "analytic" => keys.check_analytic(is_fixed, nf),
            "ode" => keys.check_ode(),
            other => keys.refuse(
                "AlphaS_Type",
                format!("AlphaS_Type is `{other}`, but LHAPDF knows ipol, analytic and ode"),
            ),
        }
    }
}

impl Metadata {
    /// In lower case, with LHAPDF's default.
    pub fn alphas_type(&self) -> String {
        self.text("AlphaS_Type").map_or("analytic".into(), |kind| kind.to_lowercase())
    }

    /// Whether LHAPDF's coupling has a fixed flavour number, and its highest one.
    fn coupling_flavours(&self) -> (bool, i64) {
        let given = |keys: [&'static str; 2]| {
            keys.into_iter().find(|key| self.has(key) || self.is_left_empty(key))
        };
        let nf = given(["AlphaS_NumFlavors", "NumFlavors"]).map_or(5, |key| {
            self.integer(key).ok().flatten().filter(|_| !self.is_left_empty(key)).unwrap_or(0)
        });
        let scheme = given(["AlphaS_FlavorScheme", "FlavorScheme"]).and_then(|key| self.text(key));
        (scheme.is_some_and(|scheme| scheme.eq_ignore_ascii_case("fixed")), nf)
    }

    /// LHAPDF loads a set without the Lambda that it needs, and throws when it is asked.
    fn check_analytic(&self, is_fixed: bool, nf: i64) -> Result<()> {
        let usable = if is_fixed { nf..=nf } else { 3..=nf };
        for flavours in (3..=5).filter(|flavours| usable.contains(flavours)) {
            if self.number(&format!("AlphaS_Lambda{flavours}"))?.is_some() {
                return Ok(());
            }
        }
        let problem = format!(
            "LHAPDF has no alpha_s: AlphaS_Type is analytic or missing, but none of \
             AlphaS_Lambda3 to 5 serves {nf} flavours; give one, or a table with `AlphaS_Type: ipol`"
        );
        self.refuse("AlphaS_Type", problem)
    }

    fn check_ode(&self) -> Result<()> {
        // Its solver gives up at 2, and is not sure to end below 1 GeV.
        let references = [
            ("AlphaS_MZ", 1e-3..=2.0),
            ("AlphaS_Reference", 1e-3..=2.0),
            ("AlphaS_MassReference", 1.0..=MAX_ODE_Q),
            ("MZ", 1.0..=MAX_ODE_Q),
        ];
        for (key, range) in references {
            let default = (key == "MZ").then_some(crate::qcd::MZ);
            let value = self.number(key)?.or(default).filter(|_| !self.is_left_empty(key));
            if !value.is_some_and(|value| range.contains(&value)) {
                let (low, high) = range.into_inner();
                let problem = format!("LHAPDF's ode coupling needs {key}, from {low} to {high}");
                return self.refuse(key, problem);
            }
        }
        let scales = match self.numbers("AlphaS_Qs")? {
            Some(qs)
                if qs.len() < MIN_ALPHAS_KNOTS
                    || !qs.is_sorted()
                    || qs[0] <= 0.0
                    || qs[0] == qs[1] =>
            {
                let problem =
                    format!("AlphaS_Qs must be {MIN_ALPHAS_KNOTS} or more ascending scales");
                return self.refuse("AlphaS_Qs", problem);
            }
            Some(qs) => qs,
            None => self.heavy_scales()?,
        };
        scales.into_iter().find(|q| q.abs() > MAX_ODE_Q).map_or(Ok(()), |q| {
            let problem = format!(
                "LHAPDF takes too long to solve for alpha_s up to {q:e} GeV; lower MTop or AlphaS_Qs"
            );
            self.refuse("AlphaS_Type", problem)
        })
    }

    /// The masses and thresholds that LHAPDF's coupling may go by.
    fn heavy_scales(&self) -> Result<Vec<f64>> {
        let kinds = ["M", "Threshold", "AlphaS_M", "AlphaS_Threshold"];
        let keys =
            kinds.map(|kind| ["Charm", "Bottom", "Top"].map(|quark| format!("{kind}{quark}")));
        keys.as_flattened().iter().filter_map(|key| self.number(key).transpose()).collect()
    }

    /// Whether LHAPDF has an alpha_s for these keys, of any kind.
    pub fn has_coupling(&self) -> bool {
        self.has("AlphaS_Vals") || self.solved_coupling().is_some()
    }

    /// All that LHAPDF computes a coupling from if it is not a table, and none if it is.
    pub fn solved_coupling(&self) -> Option<Vec<(&str, String)>> {
        let is_solved =
            self.has("AlphaS_Type") || (3..=5).any(|nf| self.has(&format!("AlphaS_Lambda{nf}")));
        let matters = |key: &&str| {
            ["AlphaS_", "M", "Threshold", "FlavorScheme", "NumFlavors"]
                .iter()
                .any(|start| key.starts_with(start))
        };
        let keys: std::collections::BTreeSet<_> =
            self.files().flat_map(Self::own_keys).filter(matters).collect();
        let value = |key| self.text(key).filter(|_| !self.is_left_empty(key)).unwrap_or_default();
        (is_solved && self.alphas_type() != "ipol")
            .then(|| keys.into_iter().map(|key| (key, value(key))).collect())
    }
}
