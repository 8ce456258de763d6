//! Unpacks gzip (RFC 1952) as it arrives.

use std::io::{self, BufRead, BufReader, Read, Take};

use flate2::bufread::GzDecoder;

pub const SIGNATURE: &[u8] = b"\x1f\x8b";

/// Unless a limit is named, a stream may unpack to this much, and to [`RATIO`] times its size on top.
const ALLOWANCE: u64 = 256 << 20;

/// Tables shrink to a tenth or so. Deflate reaches 1,032 only on a few bytes that repeat.
const RATIO: u64 = 500;

/// Reads any number of members, as `cat a.gz b.gz` makes them.
pub struct Unpacker<R> {
    /// It is gone once the last member has ended.
    member: Option<GzDecoder<Take<BufReader<R>>>>,
    unpacked: u64,
    limit: Option<u64>,
}

impl<R: Read> Unpacker<R> {
    pub fn new(packed: R, limit: Option<u64>) -> Self {
        // `Take` serves to count what has been used.
        let packed = BufReader::with_capacity(64 << 10, packed).take(u64::MAX);
        Self { member: Some(GzDecoder::new(packed)), unpacked: 0, limit }
    }

    fn next_member(&mut self) -> io::Result<()> {
        let Some(mut packed) = self.member.take().map(GzDecoder::into_inner) else { return Ok(()) };
        loop {
            match packed.fill_buf()? {
                [] => return Ok(()),
                // Tapes pad a file with zeros, and gzip itself lets them pass.
                rest @ [0, ..] => {
                    let zeros = rest.iter().take_while(|&&byte| byte == 0).count();
                    packed.consume(zeros);
                }
                [0x1f, ..] => break,
                _ => return Err(io::Error::other("other data follows the end of the gzip stream")),
            }
        }
        self.member = Some(GzDecoder::new(packed));
        Ok(())
    }
}

impl<R: Read> Read for Unpacker<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while let Some(member) = self.member.as_mut().filter(|_| !buffer.is_empty()) {
            let count = member.read(buffer).map_err(explained)?;
            self.unpacked += count as u64;
            let packed = u64::MAX - member.get_ref().limit();
            let limit =
                self.limit.unwrap_or(ALLOWANCE.saturating_add(packed.saturating_mul(RATIO)));
            if self.unpacked > limit {
                return Err(io::Error::other(format!(
                    "the gzip stream unpacks to more than the limit of {} MiB; `--max-unpacked` raises it",
                    limit >> 20
                )));
            } else if count > 0 {
                return Ok(count);
            }
            self.next_member()?;
        }
        Ok(0)
    }
}

fn explained(error: io::Error) -> io::Error {
    match error.kind() {
        io::ErrorKind::UnexpectedEof => io::Error::other("the gzip stream is cut off"),
        io::ErrorKind::InvalidInput | io::ErrorKind::InvalidData => {
            io::Error::other(format!("the gzip stream is damaged ({error})"))
        }
        _ => error,
    }
}
