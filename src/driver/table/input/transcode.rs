//! Turns an encoding that takes several bytes for a character into UTF-8.

use std::io::{self, BufRead, BufReader, Cursor, Read};

use encoding_rs::{Decoder, DecoderResult, Encoding};

/// Where `encoding_rs_io` would put a replacement character, this fails.
pub struct Transcoder<R> {
    raw: BufReader<R>,
    decoder: Decoder,
    decoded: Cursor<Vec<u8>>,
    /// What stopped the decoder for good, once `decoded` has been read.
    end: Option<DecoderResult>,
}

impl<R: Read> Transcoder<R> {
    pub fn new(raw: R, encoding: &'static Encoding) -> Self {
        let raw = BufReader::with_capacity(256 << 10, raw);
        let decoder = encoding.new_decoder_without_bom_handling();
        Self { raw, decoder, decoded: Cursor::default(), end: None }
    }

    fn decode_more(&mut self) -> io::Result<()> {
        let raw = self.raw.fill_buf()?;
        let (decoded, is_last) = (self.decoded.get_mut(), raw.is_empty());
        // No encoding takes more than three bytes for one, nor holds back more than a character.
        decoded.resize(3 * raw.len() + 16, 0);
        let (result, read, written) =
            self.decoder.decode_to_utf8_without_replacement(raw, decoded, is_last);
        decoded.truncate(written);
        self.decoded.set_position(0);
        self.raw.consume(read);
        self.end = (is_last || matches!(result, DecoderResult::Malformed(..))).then_some(result);
        Ok(())
    }
}

impl<R: Read> Read for Transcoder<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            match (self.decoded.read(buffer)?, &self.end) {
                (0, None) => self.decode_more()?,
                (0, Some(DecoderResult::Malformed(..))) => {
                    let name = self.decoder.encoding().name();
                    return Err(io::Error::other(format!("it is not valid {name}")));
                }
                (count, _) => return Ok(count),
            }
        }
    }
}
