//! What to compare, and how closely.

use crate::base::error::{Error, Result, check_range, refuse_if};
use crate::base::members::Progress;
use crate::base::text::short;
use crate::figures::Selection;
use crate::mesh::measure::MAX_CHECKED_X;
use crate::mesh::{DEFAULT_TOLERANCE, Measure};
use crate::qcd::Flavour;
use crate::sets::{Loaded, Reader};

/// Options for [`compare`](crate::compare()).
#[derive(Clone)]
#[non_exhaustive]
pub struct CompareOptions<'a> {
    /// What evaluates the sets.
    pub reader: Reader,
    /// The largest difference allowed, in the distributions and in alpha_s; 1e-3 by default.
    pub tolerance: f64,
    /// What differences in the distributions are relative to.
    pub measure: Measure,
    /// The lowest x to compare; by default the lowest that both sets have.
    pub min_x: Option<f64>,
    /// The highest x to compare. The tolerance holds up to 0.9 at most.
    pub max_x: Option<f64>,
    /// The lowest Q to compare, in GeV; for alpha_s too.
    pub min_q: Option<f64>,
    /// The highest Q to compare, in GeV; for alpha_s too.
    pub max_q: Option<f64>,
    /// The PDG codes to compare, with 21 for the gluon; all if it is empty.
    pub flavours: Vec<i32>,
    /// For two different fits, whose members do not correspond: compares member 0 alone, uses the
    /// others for the bands, and judges nothing. Every check of the report counts as skipped.
    pub no_verdict: bool,
    /// Spares the work for the plots of [`to_html`](crate::Report::to_html), which then has none.
    pub skip_plots: bool,
    /// Called from any thread as members finish.
    pub progress: Option<&'a (dyn Fn(Progress) + Sync)>,
}

impl Default for CompareOptions<'_> {
    fn default() -> Self {
        Self {
            reader: Reader::default(),
            tolerance: DEFAULT_TOLERANCE,
            measure: Measure::default(),
            min_x: None,
            max_x: None,
            min_q: None,
            max_q: None,
            flavours: Vec::new(),
            no_verdict: false,
            skip_plots: false,
            progress: None,
        }
    }
}

impl CompareOptions<'_> {
    pub(super) fn check(&self) -> Result<()> {
        check_range("tolerance", self.tolerance, 0.0, 1e3)?;
        let problem = "`uncertainty` is only for the mesh of a set; give standard or pointwise";
        refuse_if(self.measure == Measure::Uncertainty, "measure", problem)?;
        let windows = [("x", self.min_x, self.max_x, 1.0), ("q", self.min_q, self.max_q, 1e19)];
        for (key, min, max, limit) in windows {
            let (min, max) = (min.unwrap_or(0.0), max.unwrap_or(limit));
            if check_range(key, min, 0.0, limit)? > check_range(key, max, 0.0, limit)? {
                let problem = format!("the window runs from {min:?} to {max:?}; swap its ends");
                return Err(Error::setting(key, problem));
            }
        }
        if self.min_x.is_some_and(|x| x > MAX_CHECKED_X) {
            let problem =
                format!("no tolerance holds above {MAX_CHECKED_X}; start the window lower");
            return Err(Error::setting("x", problem));
        }
        Ok(())
    }

    /// Refuses a flavour that neither set has, which would pass unseen.
    pub(super) fn check_flavours(&self, central: [&Loaded; 2]) -> Result<()> {
        let is_held = |code| central.iter().any(|set| set.member.grid.codes.contains(code));
        self.flavours.iter().find(|&code| !is_held(code)).map_or(Ok(()), |&code| {
            let name = Flavour::from_pdg(code).map_or(String::new(), |f| format!(" ({f})"));
            let problem = format!("neither set has a column {code}{name}; leave it out");
            Err(Error::setting("flavours", problem))
        })
    }

    pub(super) fn selection(&self) -> Selection<'_> {
        let (x, q) = ([self.min_x, self.max_x], [self.min_q, self.max_q]);
        Selection { x, q, flavours: &self.flavours }
    }

    pub(super) fn has_window(&self) -> bool {
        [self.min_x, self.max_x, self.min_q, self.max_q].iter().any(Option::is_some)
    }

    /// What was left out or measured in another way than usual, for the report's reader.
    pub(super) fn remark(&self) -> Option<String> {
        let ends = [
            ("x >=", self.min_x, ""),
            ("x <=", self.max_x, ""),
            ("Q >=", self.min_q, " GeV"),
            ("Q <=", self.max_q, " GeV"),
        ];
        let end =
            |(name, end, unit): (_, Option<f64>, _)| Some(format!("{name} {}{unit}", short(end?)));
        let mut parts: Vec<_> = ends.into_iter().filter_map(end).collect();
        if !self.flavours.is_empty() {
            let names: Vec<_> = self.flavours.iter().copied().map(name_or_code).collect();
            parts.push(names.join(" "));
        }
        if self.measure != Measure::default() {
            parts.push(format!("the {} measure", self.measure));
        }
        (!parts.is_empty()).then(|| format!("compared for {}", parts.join(", ")))
    }
}

/// What a comparison calls a column: a parton by its name, and anything else by its code. Programs
/// read that in the JSON, so a structure function does not get its name either.
pub(super) fn name_or_code(code: i32) -> String {
    Flavour::from_pdg(code).map_or_else(|| by_code(code), |flavour| flavour.to_string())
}

pub(super) fn by_code(code: i32) -> String {
    format!("pdg {code}")
}
