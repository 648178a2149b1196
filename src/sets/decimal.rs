//! Grid values as text: nine significant digits and the shortest exponent, as in `1.23456789e-3`.
//!
//! General formatters round exactly and take several times as long as the whole evolution. This
//! one scales in floating point, which can misround only within 1e-7 of a unit in the last digit.

use std::sync::LazyLock;

/// The room that `write` needs; it may scribble past the text's end.
pub(super) const MAX_LENGTH: usize = 24;
/// Anything smaller is written as 0, anything larger by the standard library.
const MAX_EXPONENT: i32 = 99;

struct Decade {
    /// Where the next decade starts, after rounding.
    limit: f64,
    /// Makes a nine-digit integer of a number in this decade.
    scale: f64,
    /// The exponent's text and a blank.
    suffix: [u8; 8],
    suffix_length: usize,
}

pub(super) struct Formatter(Vec<Decade>);

pub(super) static FORMATTER: LazyLock<Formatter> = LazyLock::new(|| {
    let power = |exponent: i32| format!("1e{exponent}").parse::<f64>().expect("a float literal");
    let decade = |exponent: i32| {
        let text = if exponent == 0 { " ".into() } else { format!("e{exponent} ") };
        let mut suffix = [0; 8];
        suffix[..text.len()].copy_from_slice(text.as_bytes());
        let scale = power(8 - exponent);
        Decade { limit: 999_999_999.5 / scale, scale, suffix, suffix_length: text.len() }
    };
    Formatter((-MAX_EXPONENT - 1..=MAX_EXPONENT + 1).map(decade).collect())
});

impl Formatter {
    /// Writes `value` and a blank, and returns their length.
    #[inline]
    pub fn write(&self, value: f64, out: &mut [u8; MAX_LENGTH]) -> usize {
        let size = value.abs();
        if size < 1e-99 {
            out[..2].copy_from_slice(b"0 ");
            return 2;
        }
        if !(..1e99).contains(&size) {
            return write_huge(value, out);
        }
        // 1233 / 4096 is log10(2), so this is the decade or the one below.
        let binary_exponent = (size.to_bits() >> 52) as i32 - 1023;
        let guess = (((binary_exponent * 1233) >> 12) + MAX_EXPONENT + 1) as usize;
        let decade = &self.0[guess + usize::from(size >= self.0[guess].limit)];
        // Adding 2^52 rounds to an integer, and leaves it in the low bits.
        let digits =
            ((size * decade.scale + 4_503_599_627_370_496.0).to_bits() as u32).min(999_999_999);

        out[0] = b'-';
        let start = usize::from(value < 0.0);
        out[start] = b'0' + (digits / 100_000_000) as u8;
        out[start + 1] = b'.';
        out[start + 2..start + 10].copy_from_slice(&eight_digits(digits % 100_000_000));
        out[start + 10..start + 18].copy_from_slice(&decade.suffix);
        start + 10 + decade.suffix_length
    }
}

#[cold]
fn write_huge(value: f64, out: &mut [u8; MAX_LENGTH]) -> usize {
    let text = format!("{value:.8e} ");
    out[..text.len()].copy_from_slice(text.as_bytes());
    text.len()
}

/// Halves the number three times, dividing all parts at once inside one integer.
#[inline]
fn eight_digits(number: u32) -> [u8; 8] {
    let fours = u64::from(number / 10_000) | u64::from(number % 10_000) << 32;
    let hundreds = ((fours * 10_486) >> 20) & 0x0000_007f_0000_007f;
    let twos = hundreds | (fours - 100 * hundreds) << 16;
    let tens = ((twos * 103) >> 10) & 0x000f_000f_000f_000f;
    (tens | (twos - 10 * tens) << 8 | 0x3030_3030_3030_3030).to_le_bytes()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn text(value: f64) -> String {
        let mut out = [0; MAX_LENGTH];
        let length = FORMATTER.write(value, &mut out);
        String::from_utf8(out[..length - 1].to_vec()).unwrap()
    }

    #[test]
    fn agrees_with_the_standard_library() {
        let mut random = fastrand::Rng::with_seed(1);
        let randoms = (0..200_000).map(|_| (random.f64() - 0.5) * 10f64.powi(random.i32(-90..200)));
        let near_one = [1.0, 0.999_999_999_4, 0.999_999_999_6, 1.000_000_001];
        let edges = (-98..110).flat_map(|power| near_one.map(|factor| factor * 10f64.powi(power)));
        for value in
            randoms.chain(edges).chain((-328..330).map(|power| 2f64.powi(power) * 1.000_000_1))
        {
            let expected = format!("{value:.8e}");
            assert_eq!(text(value), expected.strip_suffix("e0").unwrap_or(&expected));
        }
        assert_eq!([0.0, -0.0, 1e-200].map(text), ["0", "0", "0"]);
    }
}
