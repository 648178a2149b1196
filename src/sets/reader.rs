//! The choice between real LHAPDF and the built-in interpolation.

#[cfg(feature = "lhapdf")]
use std::sync::Arc;

#[cfg(feature = "lhapdf")]
use super::bindings;
use super::{Member, PdfSet};
use crate::base::error::Result;
use crate::qcd::Table;

/// What evaluates a set while it is checked. Reports always name the one that was used.
#[derive(Clone, Debug, Default)]
pub struct Reader {
    #[cfg(feature = "lhapdf")]
    library: Option<Arc<bindings::Library>>,
}

impl Reader {
    /// This crate's own copy of LHAPDF's interpolation.
    pub fn built_in() -> Self {
        Self::default()
    }

    /// The real LHAPDF library. Lone files, and sets that LHAPDF would misread, still go to the
    /// built-in reader.
    ///
    /// # Safety
    ///
    /// This puts a private directory at the front of `LHAPDF_DATA_PATH`, or of `LHAPATH` if only
    /// that is set, so no other thread may use the environment during the call. Call it once, at
    /// the start of `main`.
    #[cfg(feature = "lhapdf")]
    #[expect(unsafe_code, reason = "it sets an environment variable")]
    pub unsafe fn lhapdf() -> Result<Self> {
        // SAFETY: passed on to the caller.
        let library = unsafe { bindings::Library::start() }?;
        Ok(Self { library: Some(Arc::new(library)) })
    }

    /// `fit_for_lhapdf` vouches for the files: LHAPDF reads past its arrays on some damaged ones.
    #[cfg_attr(not(feature = "lhapdf"), expect(unused_variables, reason = "only LHAPDF is choosy"))]
    pub(crate) fn open<'a>(&self, set: &'a PdfSet, fit_for_lhapdf: bool) -> Result<OpenSet<'a>> {
        #[cfg(feature = "lhapdf")]
        let library = self.library.as_ref().filter(|_| fit_for_lhapdf && set.has_lhapdf_layout());
        Ok(OpenSet {
            set,
            #[cfg(feature = "lhapdf")]
            linked: library.map(|library| library.link(set)).transpose()?,
        })
    }
}

/// A set with the reader that evaluates it.
pub(crate) struct OpenSet<'a> {
    pub set: &'a PdfSet,
    #[cfg(feature = "lhapdf")]
    linked: Option<bindings::Linked>,
}

impl OpenSet<'_> {
    /// The version of LHAPDF, if that is the reader.
    pub fn lhapdf_version(&self) -> Option<&'static str> {
        #[cfg(feature = "lhapdf")]
        if self.linked.is_some() {
            return Some(bindings::VERSION);
        }
        None
    }

    pub fn load(&self, index: usize) -> Result<Loaded> {
        Ok(Loaded {
            member: self.set.member(index)?,
            #[cfg(feature = "lhapdf")]
            pdf: self.linked.as_ref().map(|linked| linked.load(index)).transpose()?,
        })
    }
}

/// A member in the hands of a reader. All points must lie inside its grid.
pub(crate) struct Loaded {
    pub member: Member,
    #[cfg(feature = "lhapdf")]
    pdf: Option<lhapdf::Pdf>,
}

impl Loaded {
    /// Sets `columns` to the values of the grid's columns.
    pub fn columns(&self, x: f64, q: f64, columns: &mut [f64]) {
        #[cfg(feature = "lhapdf")]
        // LHAPDF throws above x = 1, even if there are knots.
        if let Some(pdf) = self.pdf.as_ref().filter(|_| x <= self.member.max_x()) {
            for (value, &code) in columns.iter_mut().zip(&self.member.grid.codes) {
                *value = pdf.xfx_q2(code, x, q * q);
            }
            return;
        }
        self.member.columns(x, q, columns);
    }

    pub fn table(&self, xs: &[f64], qs: &[f64]) -> Table {
        let mut columns = vec![0.0; self.member.grid.codes.len()];
        let mut at = |x: f64, q: f64| {
            self.columns(x, q, &mut columns);
            self.member.partons(&columns)
        };
        Table::from_rows(xs.iter().map(|&x| qs.iter().map(|&q| at(x, q)).collect()).collect())
    }

    pub fn alphas(&self, q: f64) -> Option<f64> {
        let coupling = self.member.coupling.as_ref()?;
        #[cfg(feature = "lhapdf")]
        if let Some(pdf) = self.pdf.as_ref().filter(|_| coupling.undefined_scale() != Some(q)) {
            return Some(pdf.alphas_q2(q * q));
        }
        Some(coupling.at(q))
    }
}
