//! Several numbers treated alike, and the matrix-product kernel built on them.
//!
//! Every product here is tiny and its operands are already in this layout, so a general matrix
//! library would spend its time packing. Callers are compiled for several instruction sets and
//! inline these loops. `FUSED` says whether the set has a fused multiply-add, and `WIDE` whether a
//! register holds eight numbers.

use std::hint::black_box;
use std::ops::{Deref, DerefMut};

/// The `FUSED` for the enclosing `#[multiversion]` function.
macro_rules! fused {
    () => {
        multiversion::target::target_cfg_f!(any(target_feature = "fma", target_arch = "aarch64"))
    };
}
pub(crate) use fused;

/// The `WIDE` for the enclosing `#[multiversion]` function.
macro_rules! wide {
    () => {
        multiversion::target::target_cfg_f!(target_feature = "avx512f")
    };
}
pub(crate) use wide;

/// a b + c
#[inline(always)]
pub(crate) fn mul_add<const FUSED: bool>(a: f64, b: f64, c: f64) -> f64 {
    if FUSED { a.mul_add(b, c) } else { a * b + c }
}

/// Unlike `f64::max`, a single vector instruction. It gives `b` if either is not a number.
#[inline(always)]
pub(crate) fn larger(a: f64, b: f64) -> f64 {
    if a > b { a } else { b }
}

/// Unlike `f64::min`, a single vector instruction. It gives `b` if either is not a number.
#[inline(always)]
pub(crate) fn smaller(a: f64, b: f64) -> f64 {
    if a < b { a } else { b }
}

/// `N` numbers, each in its own *lane*. A multiple of eight fills whole vector registers, and so is
/// quickest.
#[derive(Clone, Copy, Debug, PartialEq)]
#[repr(align(64))]
pub(crate) struct Lanes<const N: usize>(pub [f64; N]);

impl<const N: usize> Lanes<N> {
    pub const ZERO: Self = Self([0.0; N]);

    #[inline(always)]
    pub fn from_fn(value: impl Fn(usize) -> f64) -> Self {
        let mut lanes = Self::ZERO;
        for i in 0..N {
            lanes[i] = value(i);
        }
        lanes
    }

    #[inline(always)]
    pub fn add_scaled<const FUSED: bool>(&mut self, factor: f64, other: &Self) {
        for i in 0..N {
            self[i] = mul_add::<FUSED>(factor, other[i], self[i]);
        }
    }

    pub fn dot(&self, other: &Self) -> f64 {
        self.iter().zip(other.iter()).map(|(a, b)| a * b).sum()
    }

    /// The largest magnitude, among those that are numbers.
    #[inline(always)]
    pub fn largest(&self) -> f64 {
        // Four at a time, so that this becomes vector code.
        let mut largest = [0.0; 4];
        for (i, value) in self.iter().enumerate() {
            largest[i % 4] = larger(value.abs(), largest[i % 4]);
        }
        larger(larger(largest[0], largest[2]), larger(largest[1], largest[3]))
    }
}

impl<const N: usize> Deref for Lanes<N> {
    type Target = [f64; N];

    #[inline(always)]
    fn deref(&self) -> &Self::Target {
        &self.0
    }
}

impl<const N: usize> DerefMut for Lanes<N> {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut Self::Target {
        &mut self.0
    }
}

/// `sums[i] += weight(i, k) * rows[k]` for all i and k. `SUMS` is a multiple of four, and `N` of eight.
#[inline(always)]
pub(crate) fn multiply_add<
    const FUSED: bool,
    const WIDE: bool,
    const SUMS: usize,
    const N: usize,
>(
    sums: &mut [Lanes<N>; SUMS],
    weight: impl Fn(usize, usize) -> f64,
    rows: &[Lanes<N>],
) {
    const { assert!(SUMS.is_multiple_of(4) && N.is_multiple_of(8)) };
    // Two multiply-adds start in each cycle and take four, so eight registers of sums keep the
    // processor busy. That is four sums of 8 lanes with AVX2, and of 16 with AVX-512.
    if WIDE && N.is_multiple_of(16) {
        multiply_add_by::<FUSED, 16, _, _>(sums, weight, rows);
    } else {
        multiply_add_by::<FUSED, 8, _, _>(sums, weight, rows);
    }
}

/// As [`multiply_add`], with `LANES` lanes of four sums in registers while the rows stream past.
#[inline(always)]
fn multiply_add_by<const FUSED: bool, const LANES: usize, const SUMS: usize, const N: usize>(
    sums: &mut [Lanes<N>; SUMS],
    weight: impl Fn(usize, usize) -> f64,
    rows: &[Lanes<N>],
) {
    for i in (0..SUMS).step_by(4) {
        // Were this loop unrolled, every weight would be kept on the stack for the next turn.
        for turn in 0..if N == LANES { 1 } else { black_box(N / LANES) } {
            let start = turn % (N / LANES) * LANES;
            let part = |all: &Lanes<N>| Lanes::<LANES>::from_fn(|lane| all[start + lane]);
            let [mut a, mut b, mut c, mut d] =
                [part(&sums[i]), part(&sums[i + 1]), part(&sums[i + 2]), part(&sums[i + 3])];
            for (k, row) in rows.iter().enumerate() {
                let row = &part(row);
                a.add_scaled::<FUSED>(weight(i, k), row);
                b.add_scaled::<FUSED>(weight(i + 1, k), row);
                c.add_scaled::<FUSED>(weight(i + 2, k), row);
                d.add_scaled::<FUSED>(weight(i + 3, k), row);
            }
            // A loop over `[a, b, c, d]` would copy them through memory.
            let mut store = |j: usize, part: &Lanes<LANES>| {
                sums[i + j][start..start + LANES].copy_from_slice(&part.0);
            };
            store(0, &a);
            store(1, &b);
            store(2, &c);
            store(3, &d);
        }
    }
}

/// The sums over k of `weight(i, k) * rows[k]`, for each i.
#[inline(always)]
pub(crate) fn product<const FUSED: bool, const WIDE: bool, const SUMS: usize, const N: usize>(
    weight: impl Fn(usize, usize) -> f64,
    rows: &[Lanes<N>],
) -> [Lanes<N>; SUMS] {
    let mut sums = [Lanes::ZERO; SUMS];
    multiply_add::<FUSED, WIDE, _, _>(&mut sums, weight, rows);
    sums
}
