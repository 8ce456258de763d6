//! Cuts an input into blocks of whole records, so that each can go to another thread.

use memchr::memchr2;

use super::format::Framing;
use super::input::Input;
use super::layout::Layout;
use crate::failure::{Failure, Outcome};

/// A block stays in the cache of the core that reads it. Only a long record makes one larger.
pub const BLOCK_BYTES: usize = 256 << 10;

pub struct Blocks {
    input: Input,
    framing: Framing,
    longest_record: usize,
}

impl Blocks {
    pub fn new(input: Input, layout: &Layout, longest_record: usize) -> Self {
        Self { input, framing: layout.framing(), longest_record }
    }

    /// Reads the next block into `buffer`. It waits for a pipe only while it has no whole record.
    pub fn next<'a>(&mut self, buffer: &'a mut Vec<u8>) -> Outcome<Option<&'a [u8]>> {
        let mut filled = self.input.pending.len();
        buffer.resize(buffer.len().max(filled), 0);
        buffer[..filled].copy_from_slice(&self.input.pending);
        self.input.pending.clear();
        let mut searched = 0;
        while !self.input.has_ended {
            if memchr2(b'\n', b'\r', &buffer[searched..filled]).is_some()
                && let Some(end) = self.framing.whole_records(&buffer[..filled])
            {
                self.input.pending.extend_from_slice(&buffer[end..filled]);
                return Ok(Some(&buffer[..end]));
            }
            if filled > self.longest_record {
                return self.stop(too_long(self.longest_record));
            }
            // A final CR may turn out to end a record.
            searched = filled.saturating_sub(1);
            let room = BLOCK_BYTES.max(2 * filled).min(self.longest_record + 1);
            buffer.reserve_exact(room.saturating_sub(buffer.len()));
            buffer.resize(buffer.len().max(room), 0);
            match self.input.read(&mut buffer[filled..room]) {
                Ok(count) => filled += count,
                Err(error) => {
                    return self.stop(Failure::new(format_args!("cannot read on: {error}")));
                }
            }
        }
        // DOS marks the end of a file with Ctrl-Z.
        let last = buffer[..filled].strip_suffix(b"\x1a").unwrap_or(&buffer[..filled]);
        Ok((!last.is_empty()).then_some(last))
    }

    fn stop<T>(&mut self, failure: Failure) -> Outcome<T> {
        self.input.has_ended = true;
        Err(failure)
    }
}

pub fn too_long(longest_record: usize) -> Failure {
    Failure::new(format_args!(
        "the record is longer than the limit of {} MiB",
        longest_record >> 20
    ))
    .help("look for a quote that is never closed, or raise the limit with `--max-record`")
}
