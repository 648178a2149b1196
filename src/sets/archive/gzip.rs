//! Reading gzip as the program of that name does.

use std::io::{self, BufRead, BufReader, Read};

use flate2::bufread::GzDecoder;

pub(super) const MARK: &[u8] = b"\x1f\x8b";

/// The content of `source`, also if a web server has compressed it once more.
pub(super) fn decompressed(source: impl BufRead + 'static) -> io::Result<Box<dyn Read>> {
    let mut once = BufReader::new(Streams::new(source));
    let is_twice = once.fill_buf()?.starts_with(MARK);
    Ok(if is_twice { Box::new(Streams::new(once)) } else { Box::new(once) })
}

/// One gzip stream after another. Tapes and pipes pad them with zeros, which flate2 refuses.
struct Streams<R>(Option<GzDecoder<R>>);

impl<R: BufRead> Streams<R> {
    fn new(source: R) -> Self {
        Self(Some(GzDecoder::new(source)))
    }
}

impl<R: BufRead> Read for Streams<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while let Some(stream) = &mut self.0 {
            let count = stream.read(buffer)?;
            if count > 0 || buffer.is_empty() {
                return Ok(count);
            }
            let has_more = skip_zeros(stream.get_mut())?;
            self.0 = self.0.take().filter(|_| has_more).map(|it| GzDecoder::new(it.into_inner()));
        }
        Ok(0)
    }
}

/// Skips zero bytes, and returns whether anything follows them.
fn skip_zeros(source: &mut impl BufRead) -> io::Result<bool> {
    loop {
        let ahead = source.fill_buf()?;
        match ahead.iter().take_while(|&&byte| byte == 0).count() {
            0 => return Ok(!ahead.is_empty()),
            zeros => source.consume(zeros),
        }
    }
}
