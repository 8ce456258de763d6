//! The options that only `filter` takes.

use clap::{Args, ValueEnum, value_parser};
use encoding_rs::Encoding;

use super::cell::Mark;
use crate::text_file;

/// Which rows are wanted, and in what form.
#[derive(Args, Clone, Copy)]
pub struct Selection {
    /// Print only the number of matching rows, in all files together
    #[arg(short, long)]
    pub count: bool,

    /// Select the rows for which the condition is false
    #[arg(long)]
    pub invert: bool,

    /// Go on after a broken row or a failed evaluation, and report how many there were
    #[arg(long)]
    pub skip_errors: bool,
}

/// What settles a file that its content leaves in doubt.
#[derive(Args)]
#[command(next_help_heading = "Reading")]
pub struct ReadOptions {
    /// What the input holds [default: by its extension, else by its content]
    #[arg(long, ignore_case = true)]
    pub format: Option<FormatName>,

    /// What separates cells: one character, or `tab` [default: comma, semicolon, tab or `|`]
    #[arg(long, value_name = "CHAR", value_parser = delimiter)]
    pub delimiter: Option<u8>,

    /// The decimal mark, which settles `1,234` and `1.234` [default: as other numbers show]
    #[arg(long, value_name = "MARK", ignore_case = true)]
    pub decimal: Option<Mark>,

    /// The encoding of input without a byte-order mark [default: UTF-16 or UTF-8 where it is that,
    /// else windows-1252]
    #[arg(long, value_name = "NAME", value_parser = text_file::encoding)]
    pub encoding: Option<&'static Encoding>,

    /// The line that names the columns; those above it are dropped [default: the first that fits]
    #[arg(long, value_name = "N", value_parser = value_parser!(u32).range(1..))]
    pub header_line: Option<u32>,

    /// Read `"` in a table as an ordinary character
    #[arg(long)]
    pub no_quotes: bool,

    /// Keep the blanks around cells that are not in quotes
    #[arg(long)]
    pub keep_blanks: bool,

    /// Refuse a record that is longer than this many MiB
    #[arg(long, value_name = "MIB", default_value_t = 8, value_parser = value_parser!(u16).range(1..=1024))]
    max_record: u16,
}

impl ReadOptions {
    /// In bytes.
    pub fn longest_record(&self) -> usize {
        usize::from(self.max_record) << 20
    }
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum FormatName {
    Csv,
    #[value(alias = "tab")]
    Tsv,
    #[value(aliases = ["ndjson", "json"])]
    Jsonl,
    Lines,
}

fn delimiter(argument: &str) -> Result<u8, &'static str> {
    match argument.as_bytes() {
        b"tab" | b"\\t" => Ok(b'\t'),
        &[byte] if !b"\"\r\n".contains(&byte) => Ok(byte),
        _ => Err("write `tab`, or one ASCII character that is no quote and no line end"),
    }
}
