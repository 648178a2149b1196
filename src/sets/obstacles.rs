//! What keeps LHAPDF 6.5 from returning the numbers that this crate reads in a member.
//!
//! LHAPDF refuses some such sets, misreads others in silence, and on a few it crashes or never
//! returns. `tests/edited/` holds these rules to the library itself.

use super::Member;
use super::alphas::MIN_SEGMENT_KNOTS;
use super::spelling::WORDS;
use crate::base::error::Result;
use crate::numerics::interpolation::{Interpolator, MIN_KNOTS};

/// 6.5.5, as `MinLHAPDFVersion` counts.
const VERSION_CODE: i64 = 60505;

impl Member {
    /// Why LHAPDF would not give this member's values and alpha_s. Each reason starts with the file
    /// to mend.
    pub(crate) fn obstacles(&self) -> Vec<String> {
        let keys = &self.metadata;
        let quirks = self.quirks.iter().filter(|quirk| quirk.breaks_lhapdf());
        let in_file = quirks.map(|quirk| quirk.in_file(keys.path()));
        let misread = keys.files().flat_map(|file| {
            file.misreadings().iter().map(|problem| format!("{}: {problem}", file.path().display()))
        });
        let rules = [
            Self::format,
            Self::version,
            Self::empty_keys,
            Self::flavour_keys,
            Self::interpolator,
            Self::extrapolator,
            Self::coupling_keys,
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
        needed.find(hides).map_or(Ok(()), |key| keys.check_not_empty(key))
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

    /// `cubic` has no fallback for a subgrid of two Q knots, and reads past it.
    fn interpolator(&self) -> Result<()> {
        let subgrids = &self.grid.mesh.subgrids;
        let is_short =
            self.grid.q.knots().len() < MIN_KNOTS || subgrids.iter().any(|qs| qs.len() < 3);
        if self.grid.interpolator == Interpolator::Cubic && is_short {
            let problem = format!(
                "LHAPDF's `cubic` interpolator needs {MIN_KNOTS} Q knots, and 3 in each subgrid"
            );
            return self.metadata.refuse("Interpolator", problem);
        }
        Ok(())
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

    fn coupling_keys(&self) -> Result<()> {
        let keys = &self.metadata;
        keys.check_fixed_flavours()?;
        match (keys.alphas_type() == "ipol", self.alphas_table()) {
            (true, Some(table)) if table.shortest_segment() >= MIN_SEGMENT_KNOTS => Ok(()),
            (true, _) => {
                let problem = format!(
                    "AlphaS_Qs and AlphaS_Vals must give {MIN_SEGMENT_KNOTS} or more knots between \
                     thresholds"
                );
                keys.refuse("AlphaS_Qs", problem)
            }
            (false, Some(_)) => keys
                .refuse("AlphaS_Qs", "LHAPDF ignores the alpha_s table; add `AlphaS_Type: ipol`"),
            (false, None) if self.coupling.is_some() => Ok(()),
            (false, None) => keys.computed_coupling().map(drop),
        }
    }
}
