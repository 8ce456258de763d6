//! Where records and their parts begin and end, in each syntax.

pub mod array;
pub mod csv;
pub mod json;
mod lines;
pub mod objects;

use memchr::memrchr2;

pub use self::lines::Splitter;
use crate::driver::failure::Failure;

#[derive(Clone, Copy)]
pub struct Row<'a> {
    /// With its line end.
    pub text: &'a [u8],
    /// Where it starts, in lines from the start of the block.
    pub line: u64,
}

/// A record that cannot be read.
pub struct Broken {
    /// From the start of the block.
    pub line: u64,
    pub failure: Failure,
    /// What follows it cannot be trusted, so skipping it does not help.
    pub is_final: bool,
}

impl Broken {
    pub fn row(line: u64, failure: Failure) -> Self {
        Self { line, failure, is_final: false }
    }

    pub fn rest(line: u64, failure: Failure) -> Self {
        Self { line, failure, is_final: true }
    }
}

/// The length of `text` up to its last line end of any kind.
pub fn whole_lines(text: &[u8], newline: u8) -> Option<usize> {
    // A last CR may be the first half of one.
    let text = text.strip_suffix(b"\r").filter(|_| newline == b'\n').unwrap_or(text);
    Some(memrchr2(b'\n', b'\r', text)? + 1)
}

/// Whether a row holds nothing but blanks and `filler`.
#[inline]
pub fn is_blank_row(text: &[u8], filler: u8) -> bool {
    text.iter().all(|&byte| byte == filler || matches!(byte, b' ' | b'\t' | b'\r' | b'\n'))
}

/// What surrounds text that was pasted from a chat or a page.
pub const CODE_FENCE: &[u8] = b"```";

pub fn code_fence() -> Failure {
    Failure::new("the line is a code fence (```), and no part of the data")
        .help("remove it, and its twin")
}

pub fn too_long(longest_record: usize) -> Failure {
    Failure::new(format_args!("the record is longer than the limit of {} MiB", longest_record >> 20))
        .help("look for a quote or a bracket that is never closed, or raise the limit with `--max-record`")
}
