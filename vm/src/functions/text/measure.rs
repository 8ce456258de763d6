//! Functions that measure a text or search it.

use memchr::memmem;
use smallvec::SmallVec;

use crate::error::{Fault, Limits};
use crate::functions::{Arguments, MANY, Outcome};
use crate::value::characters::length;
use crate::value::{Fold, OwnedValue, Value};

functions! {
    /// The number of characters.
    pure LENGTH "text.length" (1) = |_, given, out| out.give(length(&given.text(0)) as i64);
    /// Of `text, wanted[, n]`, the offset of the nth match whatever its case, or -1. A negative n
    /// counts from the right, and 0 gives the number of matches. Matches may overlap.
    pure INDEX "strings.index" (2, 3) = index;
    /// Of `wanted, text`, the number of occurrences.
    pure COUNT "strings.count" (2) = |_, given, out| {
        let (wanted, text) = (given.text(0), given.text(1));
        let found = memmem::find_iter(&text, &*wanted).take_while(|_| !wanted.is_empty());
        out.give(found.count() as i64)
    };
    /// 1 if the text is one or more digits, or else 0.
    pure IS_DIGITS "strings.is_digits" (1) = |_, given, out| out.give(i64::from(is_digits(&given.text(0))));
    /// 1 if the text is one or more ASCII letters, or else 0.
    pure IS_LETTERS "strings.is_letters" (1) = |_, given, out| out.give(has_only(&given.text(0), u8::is_ascii_alphabetic));
    /// 1 if the text is one or more ASCII letters and digits, or else 0.
    pure IS_ALPHANUMERIC "strings.is_alphanumeric" (1) = |_, given, out| out.give(has_only(&given.text(0), u8::is_ascii_alphanumeric));
    /// 1 if the text is one or more ASCII capitals, or else 0.
    pure IS_UPPER "strings.is_upper" (1) = |_, given, out| out.give(has_only(&given.text(0), u8::is_ascii_uppercase));
    /// 1 if the text is one or more small ASCII letters, or else 0.
    pure IS_LOWER "strings.is_lower" (1) = |_, given, out| out.give(has_only(&given.text(0), u8::is_ascii_lowercase));
    /// 1 if the text is one or more hex digits, which `0x` may lead, or else 0.
    pure IS_HEX "strings.is_hex" (1) = |_, given, out| out.give(is_hex(&given.text(0)));
    /// Of `text, endings…`, the text if it has one of the endings in any case, or else unset.
    pure IF_ENDING "strings.if_ending" (2, MANY) = |_, given, out| {
        let text = given.text(0);
        let ends_so = |ending: Value| {
            let ending = ending.text();
            text[text.len().saturating_sub(ending.len())..].eq_ignore_ascii_case(&ending)
        };
        out.give(given.values().skip(1).any(ends_so).then_some(&*text))
    };
}

#[inline]
pub(crate) fn is_digits(text: &[u8]) -> bool {
    !text.is_empty() && text.iter().all(u8::is_ascii_digit)
}

/// 1 if the text has bytes, and all are of the class.
#[inline]
pub(crate) fn has_only(text: &[u8], class: impl Fn(&u8) -> bool) -> i64 {
    i64::from(!text.is_empty() && text.iter().all(class))
}

#[inline]
pub(crate) fn is_hex(text: &[u8]) -> i64 {
    let digits = if let [b'0', b'x' | b'X', digits @ ..] = text { digits } else { text };
    has_only(digits, u8::is_ascii_hexdigit)
}

fn index(_: &Limits, given: Arguments, out: &mut OwnedValue) -> Outcome {
    let nth = if given.count() > 2 { given.integer(2)? } else { 1 };
    // The result's buffer holds both folded texts meanwhile.
    let folded = out.write();
    Fold::Upper.write(&given.text(0), folded);
    let boundary = folded.len();
    Fold::Upper.write(&given.text(1), folded);
    let (text, wanted) = folded.split_at(boundary);
    if wanted.is_empty() {
        return Err(Fault::evaluation("the text to look for is empty"));
    }
    let found = || overlapping_matches(text, wanted);
    let count = || found().count() as i64;
    let offset = |at: Option<usize>| at.map_or(-1, |at| length(&text[..at]) as i64);
    let result = match nth {
        0 => count(),
        _ => {
            let skipped = if nth < 0 { count() + nth } else { nth - 1 };
            offset(usize::try_from(skipped).ok().and_then(|skipped| found().nth(skipped)))
        }
    };
    out.give(result)
}

/// Knuth, Morris and Pratt's search: starting a substring search again after each match would be
/// quadratic. `wanted` is not empty.
fn overlapping_matches(text: &[u8], wanted: &[u8]) -> impl Iterator<Item = usize> {
    let advance = move |borders: &[usize], mut matched: usize, byte: u8| {
        while matched > 0 && wanted.get(matched) != Some(&byte) {
            matched = borders[matched - 1];
        }
        matched + usize::from(wanted[matched] == byte)
    };
    let mut borders: SmallVec<[usize; 32]> = smallvec::smallvec![0];
    for &byte in &wanted[1..] {
        borders.push(advance(&borders, borders[borders.len() - 1], byte));
    }
    let mut matched = 0;
    text.iter().enumerate().filter_map(move |(at, &byte)| {
        matched = advance(&borders, matched, byte);
        (matched == wanted.len()).then(|| at + 1 - matched)
    })
}
