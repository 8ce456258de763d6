//! Lines of text.

use memchr::memchr;

use super::Row;

/// Gives each line as a row.
pub struct Splitter<'a> {
    rest: &'a [u8],
    newline: u8,
    pub count: u64,
}

impl<'a> Splitter<'a> {
    pub fn new(text: &'a [u8], newline: u8) -> Self {
        Self { rest: text, newline, count: 0 }
    }
}

impl<'a> Iterator for Splitter<'a> {
    type Item = Row<'a>;

    #[inline]
    fn next(&mut self) -> Option<Row<'a>> {
        if self.rest.is_empty() {
            return None;
        }
        let end = memchr(self.newline, self.rest).map_or(self.rest.len(), |at| at + 1);
        let row = Row { text: self.rest.split_off(..end)?, line: self.count };
        self.count += 1;
        Some(row)
    }
}
