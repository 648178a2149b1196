//! Functions that no crate has, as fits whose Laplace transforms are elementary.
//!
//! With u = ln(1/x), the regular part of x A(x) is a sum of terms c u^m (ln u)^j exp(-p u), so
//!
//! ```text
//! A(s) = delta - plus S1(s) + sum of c T_mj(s + p)
//! ```
//!
//! where T_mj is the transform of u^m (ln u)^j. With m = -1 that is a plus distribution, the
//! derivative of (ln u)^(j+1) / (j+1). `scripts/kernels` makes the files in `data`, each of which
//! names its sources and residuals.

use std::collections::HashMap;
use std::sync::LazyLock;

use num_complex::Complex64;

use crate::numerics::special::{harmonic, log_power_transforms};

macro_rules! fits {
    ($file:literal) => {
        LazyLock::new(|| Fits::parse(include_str!(concat!("data/", $file))))
    };
}

/// The exact three-loop kernels.
pub(super) static NNLO_EXACT: LazyLock<Fits> = fits!("nnlo_exact.csv");
/// The four-loop kernels, indexed by their variation.
pub(super) static N3LO: LazyLock<Fits> = fits!("n3lo.csv");
/// The polarised kernels, indexed by the order with NLO as 1.
pub(super) static POLARISED: LazyLock<Fits> = fits!("polarised.csv");
/// The time-like kernels, indexed by the order with NLO as 1. The three-loop ones are those of 2011.
pub(super) static TIMELIKE: LazyLock<Fits> = fits!("timelike.csv");
/// The two-loop, three-loop and polarised two-loop matching, indexed by the power of ln(mu^2 / m^2).
pub(super) static MATCHING_NNLO: LazyLock<Fits> = fits!("matching_nnlo.csv");
pub(super) static MATCHING_N3LO: LazyLock<Fits> = fits!("matching_n3lo.csv");
pub(super) static MATCHING_POLARISED: LazyLock<Fits> = fits!("matching_polarised.csv");

/// The coefficient functions of deep-inelastic scattering, indexed by the number of loops.
pub(super) static STRUCTURE: LazyLock<Fits> = fits!("structure.csv");
pub(super) static STRUCTURE_N3LO: LazyLock<Fits> = fits!("structure_n3lo.csv");

struct Term {
    m: isize,
    j: usize,
    p: f64,
}

/// The functions of one file, by name, flavour number and index.
pub(super) struct Fits {
    terms: Vec<Term>,
    /// delta, plus, and c for each term.
    rows: HashMap<(&'static str, u8, usize), Vec<f64>>,
}

impl Fits {
    fn parse(text: &'static str) -> Self {
        fn parsed<T: std::str::FromStr>(cell: &str) -> T {
            cell.parse().ok().expect("the files are part of the program")
        }
        let lines = text.lines().filter(|line| !line.starts_with('#'));
        let lines: Vec<Vec<_>> = lines.map(|line| line.split(',').collect()).collect();
        let term = |heading: &&str| {
            let parts: Vec<_> = heading.split(':').collect();
            Term { m: parsed(parts[0]), j: parsed(parts[1]), p: parsed(parts[2]) }
        };
        // The columns are name, nf, index, residual, delta, plus and the terms.
        let row = |cells: &Vec<&'static str>| {
            let key = (cells[0], parsed(cells[1]), parsed(cells[2]));
            (key, cells[4..].iter().map(|cell| parsed(cell)).collect())
        };
        Self {
            terms: lines[0][6..].iter().map(term).collect(),
            rows: lines[1..].iter().map(row).collect(),
        }
    }

    /// The functions for `nf` flavours at `s`, by name and index. One that the file lacks is zero.
    pub fn at(&self, nf: u8, s: Complex64) -> impl Fn(&'static str, usize) -> Complex64 {
        let mut basis = vec![Complex64::ONE, -harmonic(s)];
        for terms in self.terms.chunk_by(|a, b| a.p == b.p) {
            let transforms = log_power_transforms(s + terms[0].p);
            basis.extend(terms.iter().map(|&Term { m, j, p }| match usize::try_from(m) {
                Ok(m) => transforms[m][j],
                Err(_) => transforms[0][j + 1] * (s + p) / (j + 1) as f64,
            }));
        }
        move |name, index| {
            let pairs = self.rows.get(&(name, nf, index)).into_iter().flatten().zip(&basis);
            // A non-singlet has no pole at s = 0, where the terms that it lacks are infinite.
            pairs.filter(|(c, _)| **c != 0.0).map(|(c, transform)| c * transform).sum()
        }
    }
}
