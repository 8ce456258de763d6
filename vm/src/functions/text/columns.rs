//! Text as a row of columns, counted from 1 and padded with blanks, as in Fortran.

use memchr::memmem;

use crate::error::Limits;
use crate::functions::{Arguments, Outcome};
use crate::value::OwnedValue;
use crate::value::characters::{length, slice};
use crate::value::number::is_blank;

functions! {
    /// The number of characters, without the blanks at the end.
    pure USED "columns.used" (1) = |_, given, out| {
        let text = given.text(0);
        let end = text.iter().rposition(|&byte| !is_blank(byte)).map_or(0, |last| last + 1);
        out.give(length(&text[..end]) as i64)
    };
    /// Of `text, wanted`, the column where `wanted` first starts, or 0.
    pure FIND "columns.find" (2) = |_, given, out| {
        let text = given.text(0);
        out.give(memmem::find(&text, &given.text(1)).map_or(0, |at| length(&text[..at]) as i64 + 1))
    };
    /// Of `text, column[, count]`, at most that many characters from that column on.
    pure TAKE "columns.take" (2, 3) = take;
}

fn take(_: &Limits, given: Arguments, out: &mut OwnedValue) -> Outcome {
    // The casts truncate, and turn what is negative into 0.
    let start = (given.float(1) as usize).checked_sub(1);
    let start = start.ok_or_else(|| given.value(1).is_not("a position of 1 or more"))?;
    let count = if given.count() > 2 { given.float(2) as usize } else { usize::MAX };
    out.give(slice(&given.text(0), start, count))
}
