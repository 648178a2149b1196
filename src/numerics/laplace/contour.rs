//! Inverse Laplace transforms along hyperbolas (Weideman and Trefethen, Math. Comp. 76, 2007).
//!
//! The transforms may be singular anywhere on the real axis up to s = 0, essentially so.

use std::f64::consts::PI;
use std::sync::OnceLock;

use multiversion::multiversion;
use num_complex::Complex64;

use super::legendre::{Block, GAUSS, TERMS};
use crate::numerics::batch::{BATCH, Batch};
use crate::numerics::lanes::{Lanes, fused, multiply_add, wide};

/// Legendre coefficients of F0 on the head. Each one more raises the order of the pole at s = 0
/// that the contour has to invert.
pub(crate) const HEAD_TERMS: usize = 8;
/// Octaves that share a contour. Sharing pays, since the nodes that a contour needs grow only like
/// the logarithm of the ratio of its largest u to its smallest.
const OCTAVES: usize = 4;
/// The octave [16, 32], which holds x = 1e-12.
const TOP_LEVEL: i32 = 4;

/// s(theta) = shift + (offset + scale (1 + sin(i theta - angle))) / u_max, sampled at the midpoints
/// of equal steps over 0 < theta < reach. The lower half is the complex conjugate.
#[derive(Clone, Copy)]
struct Hyperbola {
    nodes: usize,
    shift: f64,
    offset: f64,
    scale: f64,
    angle: f64,
    reach: f64,
}

// The two shapes are fitted to kernels with -0.3 <= tau <= 0.6. `scripts/reference/contours.py` measures
// their error, 3e-11 at worst, and shows that no contour with a quarter fewer nodes is as good.
// The outermost must keep clear of s = 0, by more than LO needs since NNLO is more singular, but
// pays exp(shift u) in rounding for it, so it has more nodes. The inner ones also serve heads,
// whose high poles at s = 0 call for the offset.
const OUTERMOST: Hyperbola =
    Hyperbola { nodes: 80, shift: 0.3, offset: 0.0, scale: 5.36, angle: 0.618, reach: 6.389 };
const INNER: Hyperbola =
    Hyperbola { nodes: 44, shift: 0.57, offset: 1.88, scale: 16.49, angle: 0.901, reach: 4.483 };

/// `K` kernels on one octave.
#[derive(Clone)]
pub(crate) struct Octave<const K: usize> {
    /// Legendre coefficients of K, with -1 at the octave's upper end.
    pub(super) series: Block<K>,
    /// Integrals of K times Legendre polynomials over all u below the octave, with +1 at u = 0.
    pub(super) head: [Lanes<K>; HEAD_TERMS],
}

/// The octaves of one contour, from the top.
pub(crate) type Octaves<const K: usize> = [Octave<K>; OCTAVES];

/// The transforms of `K` kernels on one batch of nodes: real then imaginary parts, node by node.
#[derive(Clone, Copy)]
pub(crate) struct Transforms<const K: usize>([[Lanes<K>; 2]; BATCH]);

impl<const K: usize> Transforms<K> {
    pub const ZERO: Self = Self([[Lanes::ZERO; 2]; BATCH]);

    #[inline]
    pub fn set(&mut self, values: impl Iterator<Item = Batch>) {
        for (kernel, value) in (0..K).zip(values) {
            for (lane, [re, im]) in self.0.iter_mut().enumerate() {
                (re[kernel], im[kernel]) = (value.re[lane], value.im[lane]);
            }
        }
    }
}

/// How far to the right of s = 0 the contour for the largest u passes, in tenths.
///
/// The stronger the singularity that it passes, the more room it needs. The price is a
/// rounding error that grows like exp(s u).
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Shift(i8);

impl Shift {
    /// Enough for the LO kernels.
    pub const USUAL: Self = Self(3);
    const RANGE: (i8, i8) = (-10, 30);

    pub fn at_least(shift: f64) -> Self {
        // The margin keeps a whole number of tenths from being rounded up.
        Self(((10.0 * shift - 1e-9).ceil() as i8).clamp(Self::RANGE.0, Self::RANGE.1))
    }

    pub fn distance(self) -> f64 {
        f64::from(self.0) / 10.0
    }
}

/// A quadrature for the Bromwich integral: K(u) = Re sum of weight k(s) exp(s u).
pub(crate) struct Contour {
    nodes: Vec<Complex64>,
    weights: Vec<Complex64>,
    /// The linear maps from k to the two parts of an [`Octave`]: by octave, then by the real and
    /// imaginary part of k at each node.
    to_series: Vec<Vec<[f64; TERMS]>>,
    to_head: Vec<Vec<[f64; HEAD_TERMS]>>,
}

impl Contour {
    /// Enough to reach u = 2^-43.
    pub const COUNT: usize = 12;
    const MIN_LEVEL: i32 = TOP_LEVEL + 1 - (Self::COUNT * OCTAVES) as i32;
    pub const MAX_ARGUMENT: f64 = (2 << TOP_LEVEL) as f64;

    /// The level of the octave that holds `u`, or the lowest level.
    pub(super) fn level_of(u: f64) -> i32 {
        // The exponent of a positive number is the floor of its binary logarithm.
        ((u.to_bits() >> 52) as i32 - 1023).max(Self::MIN_LEVEL)
    }

    /// The index of the contour that serves a level, and the index of the level among its
    /// [`Octaves`]. Both count from the largest u.
    pub fn locate(level: i32) -> (usize, usize) {
        let depth = (TOP_LEVEL - level) as usize;
        (depth / OCTAVES, depth % OCTAVES)
    }

    pub fn get(index: usize, shift: Shift) -> &'static Self {
        const SHIFTS: usize = (Shift::RANGE.1 - Shift::RANGE.0) as usize + 1;
        static CONTOURS: [[OnceLock<Contour>; Contour::COUNT]; SHIFTS] =
            [const { [const { OnceLock::new() }; Contour::COUNT] }; SHIFTS];
        CONTOURS[(shift.0 - Shift::RANGE.0) as usize][index].get_or_init(|| {
            let shift = shift.distance();
            let shape = match index {
                0 => Hyperbola { shift, ..OUTERMOST },
                _ => Hyperbola { shift: shift.max(INNER.shift), ..INNER },
            };
            Self::new(shape, TOP_LEVEL - (index * OCTAVES) as i32)
        })
    }

    /// The contour that serves the argument `u`.
    pub fn around(u: f64) -> &'static Self {
        Self::get(Self::locate(Self::level_of(u).min(TOP_LEVEL)).0, Shift::USUAL)
    }

    fn new(shape: Hyperbola, top_level: i32) -> Self {
        let step = shape.reach / shape.nodes as f64;
        let u_max = 2f64.powi(top_level + 1);
        let (centre, size) = (shape.shift + shape.offset / u_max, shape.scale / u_max);
        let (nodes, weights): (Vec<_>, Vec<_>) = (0..shape.nodes)
            .map(|m| {
                let z = Complex64::new(-shape.angle, (m as f64 + 0.5) * step);
                (centre + size * (1.0 + z.sin()), step / PI * size * z.cos())
            })
            .unzip();
        let edges = (0..OCTAVES as i32).map(|depth| 2f64.powi(top_level - depth));
        let heads = edges.map(|edge| real_form(&weights, nodes.iter().map(|&s| head(edge, s))));

        // exp(s u) at an octave's Gauss nodes, which double from one octave to the next.
        let lowest = GAUSS.nodes_on(u_max / 8.0, u_max / 16.0);
        let mut exponentials: Vec<_> =
            nodes.iter().map(|s| lowest.map(|u| (s * u).exp())).collect();
        let mut to_series = Vec::new();
        for _ in 0..OCTAVES {
            to_series.insert(0, real_form(&weights, exponentials.iter().map(series)));
            exponentials.iter_mut().flatten().for_each(|value| *value *= *value);
        }
        Self { to_series, to_head: heads.collect(), nodes, weights }
    }

    pub fn nodes(&self) -> &[Complex64] {
        &self.nodes
    }

    /// The nodes, in batches.
    pub fn batches(&self) -> &[[Complex64; BATCH]] {
        const { assert!(OUTERMOST.nodes.is_multiple_of(BATCH) && INNER.nodes.is_multiple_of(BATCH)) };
        self.nodes.as_chunks().0
    }

    /// K(u) from the transform's values at the nodes.
    pub fn invert_at(&self, u: f64, transform: impl Iterator<Item = Complex64>) -> f64 {
        let terms = self.nodes.iter().zip(&self.weights).zip(transform);
        terms.map(|((s, weight), k)| (weight * k * (s * u).exp()).re).sum()
    }

    /// The octaves of `K` kernels, from their transforms on each of the [`batches`](Self::batches).
    pub fn invert<'a, const K: usize>(
        &self,
        transforms: impl Iterator<Item = &'a Transforms<K>>,
    ) -> Octaves<K> {
        let mut rows = Vec::with_capacity(2 * self.nodes.len());
        transforms.for_each(|batch| rows.extend_from_slice(batch.0.as_flattened()));
        // Where k has decayed, k - 1 is nearly -1, and the contour's error on that constant would
        // swamp a result that is far smaller than its input. So the value on the farthest node is
        // taken out and inverted exactly: it is a delta function, which only the head sees.
        let farthest = rows[rows.len() - 2];
        let constant = Lanes::from_fn(|kernel| farthest[kernel].clamp(-1.0, 0.0));
        rows.iter_mut().step_by(2).for_each(|real| real.add_scaled::<false>(-1.0, &constant));
        std::array::from_fn(|i| {
            let mut octave = invert_octave(&self.to_series[i], &self.to_head[i], &rows);
            octave.head.iter_mut().for_each(|moment| moment.add_scaled::<false>(1.0, &constant));
            octave
        })
    }
}

#[multiversion(targets("x86_64+avx512f+fma", "x86_64+avx2+fma"))]
fn invert_octave<const K: usize>(
    to_series: &[[f64; TERMS]],
    to_head: &[[f64; HEAD_TERMS]],
    transforms: &[Lanes<K>],
) -> Octave<K> {
    const FUSED: bool = fused!();
    const WIDE: bool = wide!();
    let (to_series, to_head) = (&to_series[..transforms.len()], &to_head[..transforms.len()]);
    let mut octave = Octave { series: [Lanes::ZERO; TERMS], head: [Lanes::ZERO; HEAD_TERMS] };
    multiply_add::<FUSED, WIDE, _, _>(&mut octave.series, |n, m| to_series[m][n], transforms);
    multiply_add::<FUSED, WIDE, _, _>(&mut octave.head, |n, m| to_head[m][n], transforms);
    octave
}

/// Rows that take Re(weight factor k) from the real and imaginary parts of k.
fn real_form<const N: usize>(
    weights: &[Complex64],
    factors: impl Iterator<Item = [Complex64; N]>,
) -> Vec<[f64; N]> {
    let rows = weights.iter().zip(factors).flat_map(|(weight, factors)| {
        let row = factors.map(|factor| weight * factor);
        [row.map(|z| z.re), row.map(|z| -z.im)]
    });
    rows.collect()
}

/// Legendre coefficients from values at the Gauss nodes.
fn series(values: &[Complex64; TERMS]) -> [Complex64; TERMS] {
    GAUSS.to_series.map(|row| row.iter().zip(values).map(|(weight, value)| weight * value).sum())
}

/// The integral of K(u) P_n(1 - 2u/edge) up to `edge` is a convolution, so its transform is k
/// times that of P_n(2w/edge - 1): the sum over j of (-1)^(n+j) (n+j)! / (j! (n-j)! s (s edge)^j).
fn head(edge: f64, s: Complex64) -> [Complex64; HEAD_TERMS] {
    let (common, inverse) = ((s * edge).exp() / s, (s * edge).inv());
    std::array::from_fn(|n| {
        let mut term = if n % 2 == 0 { common } else { -common };
        let mut sum = term;
        for j in 0..n {
            term *= inverse * (-(((n + j + 1) * (n - j)) as f64) / (j + 1) as f64);
            sum += term;
        }
        sum
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn inverts_an_essential_singularity() {
        // exp(c/s) / s is the transform of I_0(2 sqrt(c u)), the sum of (c u)^n / n!^2.
        for (c, u) in [(4.0, 1e-9), (4.0, 0.01), (4.0, 1.9), (4.0, 2.0), (4.0, 27.0), (0.01, 27.0)]
        {
            let terms = (1..80).scan(1.0, |term, n| {
                *term *= c * u / f64::from(n * n);
                Some(*term)
            });
            let expected = 1.0 + terms.sum::<f64>();
            let contour = Contour::around(u);
            let found = contour.invert_at(u, contour.nodes().iter().map(|s| (c / s).exp() / s));
            assert!((found / expected - 1.0).abs() < 1e-11, "c = {c}, u = {u}: {found}");
        }
    }
}
