//! One member of a set, evaluated as LHAPDF would.

use std::borrow::Cow;
use std::collections::BTreeSet;
use std::ops::RangeInclusive;
use std::path::Path;
use std::sync::Arc;

use super::alphas::AlphasTable;
use super::coupling::SetCoupling;
use super::lhagrid::split_header;
use super::lines::Lines;
use super::quirk::Quirk;
use super::{Grid, HEAVY_MASS_KEYS, Header, Mesh, Metadata, mstw};
use crate::base::error::{Error, Result, check_range};
use crate::base::text;
use crate::numerics::interpolation::Interpolator;
use crate::qcd::{Flavour, Partons, StructureFunction, check_scale};

/// One member of a [`PdfSet`](crate::PdfSet), interpolated as LHAPDF does it but without LHAPDF.
#[derive(Clone, Debug)]
pub struct Member {
    pub(crate) grid: Grid,
    pub(crate) metadata: Metadata,
    pub(crate) quirks: BTreeSet<Quirk>,
    pub(crate) coupling: Option<SetCoupling>,
    /// What `ForcePositive` raises values to.
    pub(crate) least: f64,
}

impl Member {
    pub(super) fn parse(bytes: &[u8], path: &Path, info: &Arc<Metadata>) -> Result<Self> {
        Self::parse_part(bytes, path, info, None)
    }

    /// With `only_qs`, the values on all other Q knots are zero.
    pub(super) fn parse_part(
        bytes: &[u8],
        path: &Path,
        info: &Arc<Metadata>,
        only_qs: Option<&[f64]>,
    ) -> Result<Self> {
        let text = text::to_utf8(bytes);
        let Some((header, body)) = split_header(&text) else {
            let problem = "no `---` line ends the header: this is truncated, or is neither an \
                           LHAPDF member nor a native MSTW grid";
            return Err(Error::at_line(path, text.split(|&byte| byte == b'\n').count(), problem));
        };
        let metadata = Metadata::parse(header, path, Some(Arc::clone(info)))?;
        let mut lines = Lines::new(&text, body, path);
        lines.quirks.extend(match text {
            Cow::Owned(_) => Some(Quirk::Utf16),
            Cow::Borrowed(rest) => (rest.len() < bytes.len()).then_some(Quirk::ByteOrderMark),
        });
        let grid = lines.grid(only_qs)?;
        // A file that is cut at a threshold parses, but falls short of its own QMax.
        let number = |key: &str| metadata.number(key).ok().flatten();
        let is_threshold =
            |key| number(key).is_some_and(|mass| (mass / grid.q.max() - 1.0).abs() < 1e-5);
        if let Some(stated) = number("QMax").filter(|&q| q > 1.01 * grid.q.max())
            && HEAVY_MASS_KEYS.into_iter().any(is_threshold)
        {
            let problem = format!(
                "the subgrids end at Q = {}, but QMax is {stated}; the file is truncated",
                grid.q.max()
            );
            return Err(lines.fault(problem));
        }
        Self::new(grid, metadata, lines.quirks)
    }

    /// The member that a file with this `value` at each x knot, Q knot and column would give, in a
    /// set with these `keys`.
    pub(crate) fn of_values(
        mesh: Mesh,
        codes: Vec<i32>,
        value: impl Fn(usize, usize, usize) -> f64,
        keys: &Header,
    ) -> Result<Self> {
        let metadata = Metadata::parse(keys.to_string().as_bytes(), Path::new(""), None)?;
        Self::new(Grid::from_fn(mesh, codes, value), metadata, BTreeSet::new())
    }

    pub(super) fn native(path: &Path, info: &Arc<Metadata>) -> Result<Self> {
        let (grid, _) = mstw::parse(&text::to_utf8(&read_member(path)?), path)?;
        Self::new(grid, Metadata::clone(info), BTreeSet::new())
    }

    pub(super) fn native_metadata(path: &Path) -> Result<Metadata> {
        let (_, header) = mstw::parse(&text::to_utf8(&read_member(path)?), path)?;
        Metadata::parse(header.to_string().as_bytes(), path, None)
    }

    fn new(grid: Grid, metadata: Metadata, quirks: BTreeSet<Quirk>) -> Result<Self> {
        if let Some(other) =
            metadata.text("Format").filter(|it| !it.eq_ignore_ascii_case("lhagrid1"))
        {
            let problem = format!("Format is `{other}`, but only `lhagrid1` is supported");
            return metadata.refuse("Format", problem);
        }
        let grid = grid.interpolated_by(metadata.interpolator()?);
        let level = metadata.integer("ForcePositive")?.unwrap_or(0);
        let least = least_value(level).ok_or_else(|| {
            Error::file(metadata.path(), format!("ForcePositive is {level}, not 0, 1 or 2"))
        })?;
        Ok(Self { coupling: metadata.coupling()?, grid, metadata, quirks, least })
    }

    /// x f of every flavour at `x` and `q` GeV. Points outside the grid are refused.
    pub fn at(&self, x: f64, q: f64) -> Result<Partons> {
        Ok(self.partons(&self.checked_columns(x, q)?))
    }

    /// alpha_s at `q` GeV as LHAPDF gives it, whether `AlphaS_Type` is `ipol`, `analytic` or `ode`.
    /// It is `f64::MAX` past the Landau pole. A set without a coupling is refused.
    pub fn alphas(&self, q: f64) -> Result<f64> {
        match &self.coupling {
            Some(coupling) => Ok(coupling.at(check_scale("q", q)?)),
            None if self.metadata.has("AlphaS_Type") => {
                Ok(self.metadata.computed_coupling()?.at(q))
            }
            None => self.metadata.refuse_here("the set has no alpha_s table"),
        }
    }

    /// None if the coupling is computed, or missing.
    pub(crate) fn alphas_table(&self) -> Option<&AlphasTable> {
        self.coupling.as_ref()?.table()
    }

    /// The flavours that the file has a column for, from the heaviest antiquark to the photon.
    pub fn flavours(&self) -> Vec<Flavour> {
        let flavours = self.grid.codes.iter().filter_map(|&code| Flavour::from_pdg(code));
        Vec::from_iter(flavours.collect::<BTreeSet<_>>())
    }

    /// The structure functions that the file has a column for, in the order of their codes.
    pub fn structure_functions(&self) -> Vec<StructureFunction> {
        let functions =
            self.grid.codes.iter().filter_map(|&code| StructureFunction::from_code(code));
        Vec::from_iter(functions.collect::<BTreeSet<_>>())
    }

    /// The column with this PDG or [structure function's code](StructureFunction::code), at `x` and
    /// `q` GeV. As in LHAPDF, one that the file lacks is zero. Points outside the grid are refused.
    pub fn column(&self, code: i32, x: f64, q: f64) -> Result<f64> {
        let code = Flavour::from_pdg(code).map_or(code, Flavour::pdg);
        let columns = self.checked_columns(x, q)?;
        Ok(self.grid.column(code).map_or(0.0, |place| columns[place]))
    }

    fn checked_columns(&self, x: f64, q: f64) -> Result<Vec<f64>> {
        let grid = &self.grid;
        check_range("x", x, grid.x.min(), self.max_x())?;
        check_range("q", q, grid.q.min(), grid.q.max())?;
        let mut columns = vec![0.0; grid.codes.len()];
        self.columns(x, q, &mut columns);
        Ok(columns)
    }

    /// The x that the grid covers.
    pub fn x_range(&self) -> RangeInclusive<f64> {
        self.grid.x.min()..=self.max_x()
    }

    /// The Q that the grid covers, in GeV.
    pub fn q_range(&self) -> RangeInclusive<f64> {
        self.grid.q.min()..=self.grid.q.max()
    }

    /// The number of columns in the file.
    pub(crate) fn columns_in_file(&self) -> usize {
        self.grid.codes.len() + usize::from(self.quirks.contains(&Quirk::UnusedZero))
    }

    /// Knots above 1 only shape the last interval below it.
    pub(crate) fn max_x(&self) -> f64 {
        self.grid.x.max().min(1.0)
    }

    /// Sets `columns` to the values at a point inside the grid, which are zero above x = 1.
    pub(crate) fn columns(&self, x: f64, q: f64, columns: &mut [f64]) {
        if x > 1.0 {
            return columns.fill(0.0);
        }
        let in_q = self.grid.q.stencil(q);
        self.grid.interpolate(&self.grid.x_stencil(x, &in_q), &in_q, columns);
        columns.iter_mut().for_each(|value| *value = value.max(self.least));
    }

    /// The partons among `columns`.
    pub(crate) fn partons(&self, columns: &[f64]) -> Partons {
        let mut partons = Partons::default();
        for (&code, &value) in self.grid.codes.iter().zip(columns) {
            if let Some(flavour) = Flavour::from_pdg(code) {
                partons[flavour] = value;
            }
        }
        partons
    }

    /// The columns that are not partons, such as leptons, with their PDG codes.
    pub(crate) fn other_columns(&self) -> impl Iterator<Item = (usize, i32)> {
        let columns = self.grid.codes.iter().copied().enumerate();
        columns.filter(|(_, code)| Flavour::from_pdg(*code).is_none())
    }
}

impl Metadata {
    fn interpolator(&self) -> Result<Interpolator> {
        let key = "Interpolator";
        match self.text(key).map(|name| name.to_lowercase()).as_deref() {
            None | Some("logcubic") => Ok(Interpolator::LogCubic),
            Some("log") => Ok(Interpolator::LogLinear),
            Some("cubic") => Ok(Interpolator::Cubic),
            Some("linear") => Ok(Interpolator::Linear),
            Some(other) => self.refuse(
                key,
                format!("{key} is `{other}`, but LHAPDF knows logcubic, log, cubic and linear"),
            ),
        }
    }
}

/// What this `level` of `ForcePositive` raises values to; none if LHAPDF has no such level.
pub(crate) fn least_value(level: i64) -> Option<f64> {
    [f64::NEG_INFINITY, 0.0, 1e-10].get(usize::try_from(level).ok()?).copied()
}

const MAX_MEMBER_BYTES: u64 = 1 << 30;
pub(super) fn read_member(path: &Path) -> Result<Vec<u8>> {
    text::read(path, MAX_MEMBER_BYTES)
}
