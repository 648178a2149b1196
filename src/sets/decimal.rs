//! Grid values as text: nine significant digits and the shortest exponent, as in `1.23456789e-3`.
//!
//! General formatters round exactly and take many times as long as the whole evolution. This one
//! works on many values at a time, without branches, so that it becomes vector code. It scales in
//! floating point, which can misround only within 1e-5 of a unit in the last digit.

use multiversion::multiversion;

/// The room that one value needs; a little past the text's end may be overwritten.
pub(super) const MAX_LENGTH: usize = 17;
/// Lines formatted together, and the most values that they hold.
const LINES: usize = 16;
const BLOCK: usize = 16 * LINES;

/// Anything smaller is written as 0.
const SMALLEST: f64 = 1e-99;
const LOWEST_DECADE: i32 = -100;
const DECADES: usize = 512;

/// By decade, the factor that makes a nine-digit integer of a number.
static SCALES: [f64; DECADES] = {
    let mut scales = [1.0; DECADES];
    let unscaled = (8 - LOWEST_DECADE) as usize;
    let (mut distance, mut power) = (1, 10.0);
    while distance <= 300 {
        scales[unscaled + distance] = 1.0 / power;
        if distance <= unscaled {
            scales[unscaled - distance] = power;
        }
        (distance, power) = (distance + 1, power * 10.0);
    }
    scales
};

/// By decade, the exponent's text and a blank, with their length in the top byte.
static SUFFIXES: [u64; DECADES] = {
    let mut suffixes = [0; DECADES];
    let mut decade = 0;
    while decade < DECADES {
        let exponent = decade as i32 + LOWEST_DECADE;
        let (mut text, mut length, mut rest) = (b' ' as u64, 1, exponent.unsigned_abs() as u64);
        while rest > 0 {
            (text, length, rest) = (text << 8 | (b'0' as u64 + rest % 10), length + 1, rest / 10);
        }
        if exponent < 0 {
            (text, length) = (text << 8 | b'-' as u64, length + 1);
        }
        if exponent != 0 {
            (text, length) = (text << 8 | b'e' as u64, length + 1);
        }
        suffixes[decade] = text | length << 56;
        decade += 1;
    }
    suffixes
};

/// Writes lines of 1 to 16 finite values each, and returns their length.
#[multiversion(targets("x86_64+avx512f+avx512dq", "x86_64+avx2"))]
pub(super) fn write_lines(lines: &[&[f64]], out: &mut [u8]) -> usize {
    let (mut fronts, mut backs, mut lengths) = ([0; BLOCK], [0; BLOCK], [0; BLOCK]);
    let mut end = 0;
    for lines in lines.chunks(LINES) {
        let mut count = 0;
        for value in lines.iter().copied().flatten() {
            (fronts[count % BLOCK], backs[count % BLOCK]) = scale(value.abs());
            count += 1;
        }
        for i in 0..count.min(BLOCK) {
            (fronts[i], backs[i], lengths[i]) = spell(fronts[i] & 0xffff_ffff, backs[i]);
        }
        let mut i = 0;
        for &line in lines {
            for &value in line {
                let room = &mut out[end..end + MAX_LENGTH];
                let start = usize::from(value <= -SMALLEST);
                room[0] = b'-';
                room[start..start + 8].copy_from_slice(&fronts[i % BLOCK].to_le_bytes());
                room[start + 8..start + 16].copy_from_slice(&backs[i % BLOCK].to_le_bytes());
                end += start + lengths[i % BLOCK] as usize;
                i += 1;
            }
            out[end - 1] = b'\n';
        }
    }
    end
}

/// The nine digits as an integer, and the decade's suffix.
#[inline(always)]
fn scale(size: f64) -> (u64, u64) {
    // 78913 / 2^18 is log10(2), so this is the decade or the one below.
    let binary_exponent = (size.to_bits() >> 52) as i64 - 1023;
    let guess = (((binary_exponent * 78_913) >> 18) - i64::from(LOWEST_DECADE)) as usize;
    let decade =
        (guess % DECADES + usize::from(size * SCALES[guess % DECADES] >= 999_999_999.5)) % DECADES;
    // Adding 2^52 rounds to an integer, and leaves it in the low bits.
    let digits = (size * SCALES[decade] + 4_503_599_627_370_496.0).to_bits() & 0xffff_ffff;
    (if size < SMALLEST { 0 } else { digits }, SUFFIXES[decade])
}

/// The text in two words, and its length. Divisions are written as products and shifts, and
/// all groups of digits are divided at once inside one word.
#[inline(always)]
fn spell(digits: u64, suffix: u64) -> (u64, u64, u64) {
    let first = (digits * 1_441_151_881) >> 57;
    let rest = digits - first * 100_000_000;
    let upper = (rest * 109_951_163) >> 40;
    let fours = upper | (rest - upper * 10_000) << 32;
    let hundreds = ((fours * 10_486) >> 20) & 0x0000_007f_0000_007f;
    let twos = hundreds | (fours - 100 * hundreds) << 16;
    let tens = ((twos * 103) >> 10) & 0x000f_000f_000f_000f;
    let eight = tens | (twos - 10 * tens) << 8 | 0x3030_3030_3030_3030;
    if digits == 0 {
        (u64::from_le_bytes(*b"0       "), 0, 2)
    } else {
        (
            first | u64::from(u16::from_le_bytes(*b"0.")) | eight << 16,
            eight >> 48 | suffix << 16,
            10 + (suffix >> 56),
        )
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn line(values: &[f64]) -> String {
        let mut out = vec![0; values.len() * MAX_LENGTH];
        let length = write_lines(&values.chunks(13).collect::<Vec<_>>(), &mut out);
        String::from_utf8(out[..length].to_vec()).unwrap()
    }

    #[test]
    fn agrees_with_the_standard_library() {
        let mut random = fastrand::Rng::with_seed(1);
        let randoms = (0..200_000).map(|_| (random.f64() - 0.5) * 10f64.powi(random.i32(-90..300)));
        let near_one = [1.0, 0.999_999_999_4, 0.999_999_999_6, 1.000_000_001];
        let edges = (-98..308).flat_map(|power| near_one.map(|factor| factor * 10f64.powi(power)));
        let binary_edges =
            (-328..1023).flat_map(|power| [1.0, 1.999_999].map(|factor| factor * 2f64.powi(power)));
        let values: Vec<_> = randoms.chain(edges).chain(binary_edges).collect();
        for (text, value) in line(&values).split_whitespace().zip(values) {
            let allowed =
                [1.0, 1.0 - 1e-14, 1.0 + 1e-14].map(|nudge| format!("{:.8e}", value * nudge));
            assert!(
                allowed.iter().any(|full| text == full.strip_suffix("e0").unwrap_or(full)),
                "{text} for {value:e}"
            );
        }
    }

    #[test]
    fn keeps_lines_short() {
        assert_eq!(
            line(&[0.0, -0.0, -1e-200, -2.5, 1e-3, 12.0]),
            "0 0 0 -2.50000000 1.00000000e-3 1.20000000e1\n"
        );
    }
}
