//! Cuts an input into blocks of whole records, so that each can go to another thread.

use memchr::{memchr2, memrchr};

use super::format::Format;
use super::input::Input;
use super::layout::Layout;
use super::options::ReadOptions;
use super::record::array::Array;
use super::record::csv::Syntax;
use super::record::{Broken, objects, too_long, whole_lines};
use crate::driver::failure::Failure;

/// A block stays in the cache of the core that reads it. Only a long record makes one larger.
pub const BLOCK_BYTES: usize = 256 << 10;

/// A record this long is searched for its end only when it has grown by a quarter, so that the time
/// stays linear however it trickles in.
const PATIENT_BYTES: usize = 8 << 20;

pub struct Blocks {
    input: Input,
    framing: Framing,
    newline: u8,
    longest_record: usize,
    has_stopped: bool,
}

/// What ends a record.
enum Framing {
    Lines,
    Table(Syntax),
    Objects,
    Array(Array),
}

impl Blocks {
    /// It waits for the first row, from which `layout` learns what is usual.
    pub fn new(mut input: Input, layout: &mut Layout, options: &ReadOptions) -> Self {
        layout.learn(&mut input, options);
        let framing = match &layout.format {
            Format::Table(table) => Framing::Table(table.notation.syntax),
            Format::Json(json) if json.is_array => Framing::Array(Array::default()),
            Format::Json(_) => Framing::Objects,
            Format::Lines(_) => Framing::Lines,
        };
        let (newline, longest_record) = (layout.newline, options.longest_record());
        Self { input, framing, newline, longest_record, has_stopped: false }
    }

    /// Reads the next block into `buffer`. It waits for a pipe only while it has no whole record. An
    /// error counts its line from the end of the previous block, and is the last result.
    pub fn next<'a>(&mut self, buffer: &'a mut Vec<u8>) -> Result<Option<&'a [u8]>, Broken> {
        if self.has_stopped {
            return Ok(None);
        }
        let end = self.fill(buffer).inspect_err(|_| self.has_stopped = true)?;
        Ok(end.map(|end| &buffer[..end]))
    }

    fn fill(&mut self, buffer: &mut Vec<u8>) -> Result<Option<usize>, Broken> {
        let mut filled = self.input.pending.len();
        buffer.resize(buffer.len().max(filled), 0);
        buffer[..filled].copy_from_slice(&self.input.pending);
        self.input.pending.clear();
        let mut searched = 0;
        loop {
            let is_last = self.input.has_ended;
            let is_due = searched < PATIENT_BYTES || filled > searched + searched / 4;
            if is_last || is_due || filled > self.longest_record {
                if let Some(end) = self.whole_records(&mut buffer[..filled], searched)? {
                    self.input.pending.extend_from_slice(&buffer[end..filled]);
                    return Ok(Some(end));
                }
                // A final CR may turn out to end a record.
                searched = filled.saturating_sub(1);
            }
            if is_last {
                return Ok(None);
            } else if filled > self.longest_record {
                return Err(Broken::rest(0, too_long(self.longest_record)));
            }
            let room = BLOCK_BYTES.max(2 * filled).min(self.longest_record + 1);
            buffer.reserve_exact(room.saturating_sub(buffer.len()));
            buffer.resize(buffer.len().max(room), 0);
            let unreadable =
                |error| Broken::rest(0, Failure::new(format_args!("cannot read on: {error}")));
            filled += self.input.read(&mut buffer[filled..room]).map_err(unreadable)?;
        }
    }

    /// The length of the records that `text` holds whole. None ends before `searched`.
    fn whole_records(&mut self, text: &mut [u8], searched: usize) -> Result<Option<usize>, Broken> {
        let (newline, is_last) = (self.newline, self.input.has_ended);
        Ok(match &mut self.framing {
            Framing::Array(array) => array.whole_items(text, newline, is_last)?,
            // DOS marks the end of a file with Ctrl-Z.
            _ if is_last => {
                Some(text.strip_suffix(b"\x1a").unwrap_or(text).len()).filter(|&end| end > 0)
            }
            _ if memchr2(b'\n', b'\r', &text[searched..]).is_none() => None,
            Framing::Lines => memrchr(newline, text).map(|at| at + 1),
            Framing::Objects => objects::whole_records(text, newline),
            Framing::Table(syntax) => {
                whole_lines(text, newline).and_then(|end| syntax.whole_records(&text[..end]))
            }
        })
    }
}
