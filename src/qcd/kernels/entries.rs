//! The operator that the splitting functions form.

use num_complex::Complex64;

use crate::numerics::matrix::Matrix;
use crate::qcd::Sectors;

/// An operator of QCD, whose groups are the gluon and all active quarks.
pub(crate) type Splitting<T = Complex64> = Sectors<2, 1, 1, T>;

/// The entries of a [`Splitting`] by name. `qg` makes quarks from gluons.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Entries {
    pub qq: Complex64,
    pub qg: Complex64,
    pub gq: Complex64,
    pub gg: Complex64,
    pub plus: Complex64,
    pub minus: Complex64,
    pub valence: Complex64,
}

impl From<Entries> for Splitting {
    #[inline]
    fn from(Entries { qq, qg, gq, gg, plus, minus, valence }: Entries) -> Self {
        let singlet = Matrix([[gg, gq], [qg, qq]]);
        Self { singlet, valence: Matrix([[valence]]), plus: [plus], minus: [minus] }
    }
}

impl From<Splitting> for Entries {
    #[inline]
    fn from(operator: Splitting) -> Self {
        let Splitting {
            singlet: Matrix([[gg, gq], [qg, qq]]), plus: [plus], minus: [minus], ..
        } = operator;
        Self { qq, qg, gq, gg, plus, minus, valence: operator.valence[(0, 0)] }
    }
}
