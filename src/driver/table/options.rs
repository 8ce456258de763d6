//! The options of the commands that read tables.

use clap::{Args, ValueEnum, value_parser};

use super::cell::Mark;
use super::input::Decoding;
use crate::driver::encoding::Named;

const MAX_RECORD: u16 = 8;

/// What settles a file that its content leaves in doubt.
#[derive(Args, Default)]
#[command(next_help_heading = "Reading")]
pub struct ReadOptions {
    /// What the input holds [default: by its extension, else by its content]
    #[arg(long, ignore_case = true)]
    pub format: Option<FormatName>,

    /// What separates cells: one character, `tab`, or a blank for an aligned table [default: comma, semicolon, tab or `|`]
    #[arg(long, value_name = "CHAR", value_parser = delimiter)]
    pub delimiter: Option<u8>,

    /// The decimal mark, which settles `1,234` and `1.234` [default: as other numbers show]
    #[arg(long, value_name = "MARK", ignore_case = true)]
    pub decimal: Option<Mark>,

    /// The encoding of input without a byte-order mark [default: UTF-16 or UTF-8 where it is that,
    /// else windows-1252]
    #[arg(long, value_name = "NAME", value_parser = Named::parse)]
    encoding: Option<Named>,

    /// The line that names the columns; those above it are dropped [default: the first that fits]
    #[arg(long, value_name = "N", value_parser = value_parser!(u32).range(1..))]
    pub header_line: Option<u32>,

    /// The table has no header: call its columns c1, c2 and so on
    #[arg(long, conflicts_with = "header_line")]
    pub no_header: bool,

    /// Read a row with too few cells as if the others were empty
    #[arg(long)]
    pub ragged: bool,

    /// Read `"` in a table as an ordinary character
    #[arg(long)]
    pub no_quotes: bool,

    /// Keep the blanks around cells that are not in quotes
    #[arg(long)]
    pub keep_blanks: bool,

    /// Refuse a record that is longer than this many MiB
    #[arg(long, value_name = "MIB", default_value_t = MAX_RECORD, value_parser = value_parser!(u16).range(1..=1024))]
    max_record: u16,

    /// Refuse gzip that unpacks to more than this many MiB [default: 256, plus 500 times its size]
    #[arg(long, value_name = "MIB")]
    max_unpacked: Option<u32>,
}

impl ReadOptions {
    /// Those of a command line that names at most `--no-quotes`.
    pub fn usual(no_quotes: bool) -> Self {
        Self { no_quotes, max_record: MAX_RECORD, ..Self::default() }
    }

    /// In bytes.
    pub fn longest_record(&self) -> usize {
        usize::from(self.max_record) << 20
    }

    /// Where each cell starts takes more memory than a delimiter does.
    pub fn most_cells(&self) -> usize {
        usize::from(self.max_record.max(8)) * 125_000
    }

    pub fn decoding(&self) -> Decoding {
        let most_unpacked = self.max_unpacked.map(|mebibytes| u64::from(mebibytes) << 20);
        Decoding { encoding: self.encoding, most_unpacked }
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
        b"space" => Ok(b' '),
        &[byte] if !b"\"\r\n".contains(&byte) => Ok(byte),
        _ => Err("write `tab`, or one ASCII character that is no quote and no line end"),
    }
}
