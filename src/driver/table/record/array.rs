//! A JSON array of any length, cut into its items as it arrives.

use super::Broken;
use super::json::{Expected, Scanned, Scanner, last_line_width};
use crate::driver::failure::Failure;

/// What may come next.
#[derive(Clone, Copy, Default, PartialEq)]
enum Stage {
    /// Several arrays may follow each other, as the pages of a download do.
    #[default]
    Opening,
    FirstItem,
    Item,
    Comma,
}

#[derive(Clone, Default)]
pub struct Array {
    stage: Stage,
    /// How many characters of the current line have been passed.
    width: usize,
}

impl Array {
    /// The length of the items that `text` holds whole. It checks them, and blanks out the array's own
    /// brackets and commas. An error comes only once the items before it have been given.
    pub fn whole_items(
        &mut self,
        text: &mut [u8],
        newline: u8,
        is_last: bool,
    ) -> Result<Option<usize>, Broken> {
        let mut scanner = Scanner::new(text, newline, false);
        let (mut end, mut marks) = (0, Vec::new());
        let stop = loop {
            match self.step(&mut scanner, &mut marks, is_last) {
                Ok(()) => end = scanner.at,
                Err(expected) => break expected,
            }
        };
        if end == 0 {
            return self.judge(&scanner, stop, newline, is_last).map(|()| None);
        }
        self.width = self.width_at(&text[..end], newline);
        marks.into_iter().for_each(|at| text[at] = b' ');
        Ok(Some(end))
    }

    /// Passes one bracket, comma or item.
    fn step(&mut self, scanner: &mut Scanner, marks: &mut Vec<usize>, is_last: bool) -> Scanned {
        self.stage = match (self.stage, scanner.sign()) {
            (Stage::Opening, b'[') => Stage::FirstItem,
            (Stage::FirstItem | Stage::Comma, b']') => Stage::Opening,
            (Stage::Comma, b',') => Stage::Item,
            (Stage::Comma, _) => return Err(Expected::CommaOr(b']')),
            (Stage::Opening, _) => return Err(Expected::Value),
            (Stage::FirstItem | Stage::Item, first) => {
                scanner.value()?;
                if first != b'{' && scanner.rest().is_empty() && !is_last {
                    return Err(Expected::Digit);
                }
                self.stage = Stage::Comma;
                return Ok(());
            }
        };
        marks.push(scanner.at);
        scanner.at += 1;
        Ok(())
    }

    /// Whether it is in order that nothing could be passed.
    fn judge(
        &self,
        scanner: &Scanner,
        expected: Expected,
        newline: u8,
        is_last: bool,
    ) -> Result<(), Broken> {
        let is_closed = self.stage == Stage::Opening;
        let failure = match scanner.rest() {
            [] | [0x1a] if is_closed => return Ok(()),
            _ if !is_closed && scanner.is_cut_short(expected) && !is_last => return Ok(()),
            _ if !is_closed && scanner.is_cut_short(expected) => {
                Failure::new("the JSON array never ends").help("the file may be cut off")
            }
            [sign, ..] if is_closed && !b"/`".contains(sign) => {
                Failure::new("more follows the end of the JSON array")
            }
            _ => scanner.fault(expected, self.width_at(&scanner.text[..scanner.at], newline) + 1),
        };
        Err(Broken::rest(scanner.lines, failure))
    }

    fn width_at(&self, passed: &[u8], newline: u8) -> usize {
        last_line_width(passed, newline) + if passed.contains(&newline) { 0 } else { self.width }
    }
}
