//! Special functions of a complex variable.

use std::f64::consts::PI;

use num_complex::Complex64;

const EULER_GAMMA: f64 = 0.577_215_664_901_532_9;
pub(crate) const ZETA2: f64 = PI * PI / 6.0;
pub(crate) const ZETA3: f64 = 1.202_056_903_159_594_2;
const ZETA5: f64 = 1.036_927_755_143_37;

/// B_2n / 2n. From |z| = 12 on, the next term of psi's asymptotic series is below 3e-18.
const BERNOULLI: [f64; 7] = [
    1.0 / 12.0,
    -1.0 / 120.0,
    1.0 / 252.0,
    -1.0 / 240.0,
    1.0 / 132.0,
    -691.0 / 32760.0,
    1.0 / 12.0,
];

/// The harmonic sum S1(s) = psi(s + 1) + gamma_E.
pub(crate) fn harmonic(s: Complex64) -> Complex64 {
    digamma(s + 1.0) + EULER_GAMMA
}

fn digamma(mut z: Complex64) -> Complex64 {
    if z.re < 0.0 {
        // psi(z) = psi(1 - z) - pi cot(pi z), with an exponential that cannot overflow.
        let i = Complex64::I * z.im.signum();
        let decay = (2.0 * PI * i * z).exp();
        return digamma(1.0 - z) + PI * i * (1.0 + decay) / (1.0 - decay);
    }
    let mut skipped = Complex64::ZERO;
    while z.norm_sqr() < 144.0 {
        skipped += z.inv();
        z += 1.0;
    }
    let (inverse, square) = (z.inv(), z.inv().powi(2));
    let series = BERNOULLI.iter().rev().fold(Complex64::ZERO, |sum, term| (sum + term) * square);
    z.ln() - 0.5 * inverse - series - skipped
}

/// The harmonic sum S2(s) = zeta(2) - psi'(s + 1).
pub(crate) fn harmonic_of_squares(s: Complex64) -> Complex64 {
    ZETA2 - trigamma(s + 1.0)
}

fn trigamma(mut z: Complex64) -> Complex64 {
    if z.re < 0.0 {
        // psi'(z) = (pi / sin(pi z))^2 - psi'(1 - z), likewise.
        let decay = (2.0 * PI * Complex64::I * z.im.signum() * z).exp();
        return -4.0 * PI * PI * decay / (1.0 - decay).powi(2) - trigamma(1.0 - z);
    }
    let mut skipped = Complex64::ZERO;
    while z.norm_sqr() < 144.0 {
        skipped += z.inv().powi(2);
        z += 1.0;
    }
    let (inverse, square) = (z.inv(), z.inv().powi(2));
    let terms = BERNOULLI.iter().enumerate().map(|(i, term)| 2.0 * (i + 1) as f64 * term);
    let series = terms.rev().fold(Complex64::ZERO, |sum, term| (sum + term) * square);
    inverse * (1.0 + 0.5 * inverse + series) + skipped
}

/// exp(z) - 1 without cancellation at small z.
pub(crate) fn exp_m1(z: Complex64) -> Complex64 {
    let growth = if z.re.abs() < 0.5 { z.re.exp_m1() } else { z.re.exp() - 1.0 };
    let (sin, cos) = (0.5 * z.im).sin_cos();
    let twice = 2.0 * (1.0 + growth) * sin;
    Complex64::new(growth - twice * sin, twice * cos)
}

/// One more than the highest power of u or of ln u in [`log_power_transforms`].
pub(crate) const POWERS: usize = 7;

/// Entry `[m][j]` is the Laplace transform at `s` of u^m (ln u)^j.
pub(crate) fn log_power_transforms(s: Complex64) -> [[Complex64; POWERS]; POWERS] {
    // For m = 0 it is the j-th derivative of Gamma(nu) s^-nu at nu = 1, whose logarithm has
    // these derivatives: psi(1) - ln s, then (-1)^(n+1) n! zeta(n+1).
    let (zeta4, zeta6) = (PI.powi(4) / 90.0, PI.powi(6) / 945.0);
    let mut of_logarithm =
        [0.0, ZETA2, -2.0 * ZETA3, 6.0 * zeta4, -24.0 * ZETA5, 120.0 * zeta6].map(Complex64::from);
    of_logarithm[0] = -EULER_GAMMA - s.ln();

    let (mut table, inverse) = ([[Complex64::ZERO; POWERS]; POWERS], s.inv());
    table[0][0] = inverse;
    for j in 1..POWERS {
        // Leibniz's rule on f' = f (ln f)'.
        let mut binomial = 1.0;
        for k in 0..j {
            table[0][j] += binomial * of_logarithm[j - 1 - k] * table[0][k];
            binomial *= (j - 1 - k) as f64 / (k + 1) as f64;
        }
    }
    // Integration by parts.
    for m in 1..POWERS {
        for j in 0..POWERS {
            let fewer_logs = j as f64 * table[m - 1][j.saturating_sub(1)];
            table[m][j] = (m as f64 * table[m - 1][j] + fewer_logs) * inverse;
        }
    }
    table
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_harmonic_sum_has_its_known_values() {
        for (s, expected) in
            [(0.0, 0.0), (3.0, 11.0 / 6.0), (-0.5, -4f64.ln()), (-1.5, 2.0 - 4f64.ln())]
        {
            assert!((harmonic(s.into()) - expected).norm() < 2e-15, "S1({s})");
        }
        // Im psi(1 + iy) = (pi/2) coth(pi y) - 1/(2y), and S1(s) = S1(s - 1) + 1/s.
        let on_axis = harmonic(Complex64::new(0.0, 2.0)).im;
        assert!((on_axis - (0.5 * PI / (2.0 * PI).tanh() - 0.25)).abs() < 1e-15);
        for s in [Complex64::new(-0.5, 0.3), Complex64::new(-0.2, -40.0), Complex64::new(-1e9, 1e9)]
        {
            assert!((harmonic(s) - harmonic(s - 1.0) - s.inv()).norm() < 1e-14, "S1({s})");
        }
    }

    #[test]
    fn the_sum_of_squares_has_its_known_values() {
        for (s, expected) in
            [(0.0, 0.0), (3.0, 49.0 / 36.0), (-0.5, -2.0 * ZETA2), (-1.5, -2.0 * ZETA2 - 4.0)]
        {
            assert!((harmonic_of_squares(s.into()) - expected).norm() < 1e-14, "S2({s})");
        }
        for s in [Complex64::new(-0.5, 0.3), Complex64::new(-0.2, -40.0), Complex64::new(-1e9, 1e9)]
        {
            let step = harmonic_of_squares(s) - harmonic_of_squares(s - 1.0);
            assert!((step - s.inv().powi(2)).norm() < 1e-14, "S2({s})");
        }
    }

    #[test]
    fn the_transforms_are_the_integrals() {
        // The trapezoidal rule in ln u converges exponentially.
        let s = Complex64::new(1.5, 0.7);
        for (m, row) in log_power_transforms(s).iter().enumerate() {
            for (j, found) in row.iter().enumerate() {
                let integrand =
                    |log: f64| (log * (m + 1) as f64 - s * log.exp()).exp() * log.powi(j as i32);
                let expected: Complex64 =
                    (-700..60).map(|i| 0.1 * integrand(0.1 * f64::from(i))).sum();
                assert!((found / expected - 1.0).norm() < 1e-12, "m = {m}, j = {j}");
            }
        }
    }
}
