//! Complex numbers at several points at once, laid out so that their arithmetic is vector code.

use num_complex::Complex64;

use super::lanes::{larger, mul_add};
use super::matrix::{Algebra, arithmetic};

/// The points in a batch: as many as an AVX2 register holds. Neighbours on a contour are alike
/// enough to take the same steps.
pub(crate) const BATCH: usize = 4;

type Reals = [f64; BATCH];

/// [`BATCH`] complex numbers. Aligned, since a load across two cache lines costs twice.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[repr(align(32))]
pub(crate) struct Batch {
    pub re: Reals,
    pub im: Reals,
}

impl Batch {
    #[inline(always)]
    pub fn from_fn(value: impl Fn(usize) -> Complex64) -> Self {
        let mut batch = Self::default();
        for lane in 0..BATCH {
            Complex64 { re: batch.re[lane], im: batch.im[lane] } = value(lane);
        }
        batch
    }

    #[inline(always)]
    pub fn get(&self, lane: usize) -> Complex64 {
        Complex64::new(self.re[lane], self.im[lane])
    }
}

impl Algebra for Batch {
    #[inline(always)]
    fn identity() -> Self {
        Self::from_fn(|_| Complex64::ONE)
    }

    #[inline(always)]
    fn norm(&self) -> f64 {
        let [a, b, c, d] = Self::from_fn(|lane| self.get(lane).l1_norm().into()).re;
        larger(larger(a, c), larger(b, d))
    }

    #[inline(always)]
    fn add_scaled<const FUSED: bool>(&mut self, factor: f64, other: &Self) {
        *self = Self {
            re: plus::<FUSED>(self.re, 1.0, [factor; BATCH], other.re),
            im: plus::<FUSED>(self.im, 1.0, [factor; BATCH], other.im),
        };
    }

    #[inline(always)]
    fn add_product<const FUSED: bool>(&mut self, a: &Self, b: &Self) {
        *self = Self {
            re: plus::<FUSED>(plus::<FUSED>(self.re, 1.0, a.re, b.re), -1.0, a.im, b.im),
            im: plus::<FUSED>(plus::<FUSED>(self.im, 1.0, a.re, b.im), 1.0, a.im, b.re),
        };
    }
}

arithmetic!([] Batch);

/// sum + sign a b
#[inline(always)]
fn plus<const FUSED: bool>(mut sum: Reals, sign: f64, a: Reals, b: Reals) -> Reals {
    for lane in 0..BATCH {
        sum[lane] = mul_add::<FUSED>(sign * a[lane], b[lane], sum[lane]);
    }
    sum
}
