//! What all formats are given, and what they give.

use std::path::Path;

use condc_vm::fault::{Escaped, Shown};

use crate::driver::failure::{Failure, shown_path};
use crate::driver::table::cell::Cells;
use crate::driver::table::charset::Charset;
use crate::driver::table::record::{Broken, Row, Splitter};
use crate::driver::table::request::{Request, Wanted};

/// The start of an input.
pub struct Sample<'a> {
    pub path: &'a Path,
    /// Its whole lines.
    pub text: &'a [u8],
    /// With the part of a line that follows them.
    pub arrived: &'a [u8],
    pub newline: u8,
    /// No more will come.
    pub is_whole: bool,
    pub charset: Charset,
    pub request: &'a Request,
}

/// Reads one block.
pub trait Rows<'a> {
    /// Adds one cell to each lane, unless the row is broken.
    /// Adds at most so many rows that need no closer look, in a way that is faster for many.
    fn run(&mut self, _most: usize, _: &mut Vec<Row<'a>>, _: &mut Cells<'a>) {}

    fn next(&mut self, cells: &mut Cells<'a>) -> Option<Result<Row<'a>, Broken>>;

    /// How many lines have been read.
    fn lines(&self) -> u64;
}

impl<'a> Sample<'a> {
    pub fn lines(&self) -> Splitter<'a> {
        Splitter::new(self.text, self.newline)
    }

    /// The first lines, as long as they are blank or start with one of the marks.
    pub fn leading(&self, marks: &'a [&[u8]]) -> impl Iterator<Item = Row<'a>> + use<'a> {
        self.lines().take_while(|line| {
            let text = line.text.trim_ascii_start();
            text.is_empty() || marks.iter().any(|mark| text.starts_with(mark))
        })
    }

    /// `offer` says what the input has instead, and `advice` what to do.
    pub fn no_column(&self, wanted: &Wanted, offer: &str, advice: &str) -> Failure {
        let (path, name) = (shown_path(self.path), Shown(&wanted.name));
        let variable = Escaped(wanted.variable.as_bytes());
        Failure::new(format_args!("{path} has no column {name}; {offer}"))
            .help(format_args!("{advice}; `-v {variable}=VALUE` gives a constant"))
    }
}

/// Names for a message.
pub fn listed(names: &[String]) -> String {
    const MOST: usize = 200;
    let mut shown: Vec<_> = names.iter().take(MOST).map(|name| Shown(name).to_string()).collect();
    if names.len() > MOST {
        shown.push(format!("and {} more", names.len() - MOST));
    }
    shown.join(", ")
}
