//! Reading numbers such as `-1.23456789E+001`, which is how nearly all grid values are spelt.
//!
//! Knowing where the point stands, this is several times as quick as a general parser. It rounds
//! correctly, since it makes one product or quotient of two numbers that are exact (W. Clinger,
//! ACM SIGPLAN Notices 25, 1990).

/// A 1 in each byte of a word.
const ONES: u64 = 0x0101_0101_0101_0101;

/// All powers of ten that an `f64` holds exactly.
const POWERS: [f64; 23] = {
    let (mut powers, mut i) = ([1.0; _], 1);
    while i < powers.len() {
        (powers[i], i) = (10.0 * powers[i - 1], i + 1);
    }
    powers
};

/// The number that starts `text` and its length, if it has one digit before the point and up to
/// eight after it, and white space follows. Else none, and so too near the end of the text.
#[inline(always)]
pub(super) fn read(text: &[u8]) -> Option<(f64, usize)> {
    // Signs come in runs, so a branch lets the processor start on the next number early.
    match text {
        [b'-', rest @ ..] => unsigned(rest).map(|(size, length)| (-size, 1 + length)),
        _ => unsigned(text),
    }
}

#[inline(always)]
fn unsigned(text: &[u8]) -> Option<(f64, usize)> {
    let text: &[u8; 16] = text.first_chunk()?;
    let [first @ b'0'..=b'9', b'.', rest @ ..] = text else { return None };
    let (decimals, count) = leading_digits(*rest.first_chunk()?)?;
    let (exponent, length) = exponent(&rest[count..])?;
    let whole = f64::from(first - b'0') * POWERS[count] + f64::from(decimals);
    let size = match exponent - count as i32 {
        power @ 0.. => whole * POWERS.get(power as usize)?,
        power => whole / POWERS.get(-power as usize)?,
    };
    Some((size, 2 + count + length))
}

/// The integer that starts `text`, and how many digits it has.
#[inline(always)]
fn leading_digits(text: [u8; 8]) -> Option<(u32, usize)> {
    let digits = u64::from_le_bytes(text) ^ (u64::from(b'0') * ONES);
    // A byte gets its top bit if it is 10 or more.
    let others = (digits | digits.wrapping_add(118 * ONES)) & (128 * ONES);
    let count = others.trailing_zeros() / 8;
    // The shift puts zeros in front. Then neighbours are joined into twos, fours and the whole.
    let ones = digits.checked_shl(64 - 8 * count)?;
    let twos = (10 * ones + (ones >> 8)) & 0x00ff_00ff_00ff_00ff;
    let fours = (100 * twos + (twos >> 16)) & 0x0000_ffff_0000_ffff;
    Some((10_000 * fours as u32 + (fours >> 32) as u32, count as usize))
}

/// The exponent that `text` has up to its first white space, and the length of that.
#[inline(always)]
fn exponent(text: &[u8]) -> Option<(i32, usize)> {
    let (sign, start) = match text {
        [b' ' | b'\n', ..] => return Some((0, 0)),
        // In ASCII, the comma lies between the two signs.
        [b'e' | b'E', sign @ (b'+' | b'-'), ..] => (i32::from(b',') - i32::from(*sign), 2),
        [b'e' | b'E', ..] => (1, 1),
        _ => return None,
    };
    let (tens, ones, digits) = match text[start..] {
        [ones, b' ' | b'\t' | b'\r' | b'\n', ..] => (b'0', ones, 1),
        [tens, ones, b' ' | b'\t' | b'\r' | b'\n', ..] => (tens, ones, 2),
        [b'0', tens, ones, b' ' | b'\t' | b'\r' | b'\n', ..] => (tens, ones, 3),
        _ => return None,
    };
    let digit = |byte: u8| byte.is_ascii_digit().then(|| i32::from(byte - b'0'));
    Some((sign * (10 * digit(tens)? + digit(ones)?), start + digits))
}

#[cfg(test)]
mod tests {
    use super::read;

    fn padded(word: &[u8]) -> Option<(u64, usize)> {
        read(&[word, &[b' '; 16]].concat()).map(|(value, length)| (value.to_bits(), length))
    }

    fn expected(word: &[u8]) -> Option<(u64, usize)> {
        let word = word.split(u8::is_ascii_whitespace).next()?;
        Some((str::from_utf8(word).ok()?.parse::<f64>().ok()?.to_bits(), word.len()))
    }

    #[test]
    fn gives_the_bits_of_the_standard_library_or_nothing() {
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..200_000 {
            let (size, decimals) = (19.0 * random.f64() - 9.5, random.usize(1..=8));
            let (power, width) = (random.i32(-14..=22), random.usize(2..=4));
            let mut word = match random.u8(..3) {
                0 => format!("{size:.decimals$}E{power:+0width$}"),
                1 => format!("{size:.decimals$}e{power}"),
                _ => format!("{size:.decimals$}"),
            }
            .into_bytes();
            assert!(padded(&word).is_some_and(|found| Some(found) == expected(&word)), "{word:?}");

            let place = random.usize(..word.len());
            word[place] = random.u8(..);
            assert!(padded(&word).is_none_or(|found| Some(found) == expected(&word)), "{word:?}");
        }
    }

    #[test]
    fn leaves_other_spellings_to_the_general_parser() {
        for word in ["1.0e-23", "1.0e+002.5e+00", "1.0d-3", "1.123456789", "12.5", "1.e3", "1.0e"] {
            assert_eq!(padded(word.as_bytes()), None, "{word}");
        }
    }
}
