//! Operators at one point in Laplace space, split into the sectors that evolve apart.

use std::ops::{Add, Mul};

use num_complex::Complex64;

/// A matrix on (singlet, gluon); `qg` makes quarks from gluons.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Singlet {
    pub qq: Complex64,
    pub qg: Complex64,
    pub gq: Complex64,
    pub gg: Complex64,
}

/// A block-diagonal operator on all combinations of flavours.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Sectors {
    pub singlet: Singlet,
    /// For differences between flavours of q + qbar.
    pub plus: Complex64,
    /// For differences between flavours of q - qbar.
    pub minus: Complex64,
    /// For the sum over flavours of q - qbar.
    pub valence: Complex64,
}

impl Sectors {
    #[inline]
    fn zip(self, other: Self, f: impl Fn(Complex64, Complex64) -> Complex64) -> Self {
        let (a, b) = (self.singlet, other.singlet);
        Self {
            singlet: Singlet {
                qq: f(a.qq, b.qq),
                qg: f(a.qg, b.qg),
                gq: f(a.gq, b.gq),
                gg: f(a.gg, b.gg),
            },
            plus: f(self.plus, other.plus),
            minus: f(self.minus, other.minus),
            valence: f(self.valence, other.valence),
        }
    }

    pub fn identity() -> Self {
        let one = Complex64::ONE;
        let singlet = Singlet { qq: one, gg: one, ..Singlet::default() };
        Self { singlet, plus: one, minus: one, valence: one }
    }

    /// A cheap bound on the size of the entries.
    pub fn norm(&self) -> f64 {
        let Singlet { qq, qg, gq, gg } = self.singlet;
        [qq, qg, gq, gg, self.plus, self.minus, self.valence]
            .iter()
            .fold(0.0, |norm, entry| entry.l1_norm().max(norm))
    }
}

impl Add for Sectors {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        self.zip(other, |a, b| a + b)
    }
}

impl Mul<f64> for Sectors {
    type Output = Self;

    #[inline]
    fn mul(self, factor: f64) -> Self {
        self.zip(self, |a, _| a * factor)
    }
}

impl Mul for Sectors {
    type Output = Self;

    #[inline]
    fn mul(self, other: Self) -> Self {
        let (a, b) = (self.singlet, other.singlet);
        Self {
            singlet: Singlet {
                qq: a.qq * b.qq + a.qg * b.gq,
                qg: a.qq * b.qg + a.qg * b.gg,
                gq: a.gq * b.qq + a.gg * b.gq,
                gg: a.gq * b.qg + a.gg * b.gg,
            },
            plus: self.plus * other.plus,
            minus: self.minus * other.minus,
            valence: self.valence * other.valence,
        }
    }
}
