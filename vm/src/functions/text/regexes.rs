//! Functions that take text apart by an Oniguruma regex, in which case counts.

use std::cell::RefCell;
use std::ops::ControlFlow;

use super::cut::natural;
use crate::error::{Fault, Limits};
use crate::functions::{Arguments, Outcome};
use crate::pattern::{Groups, Locator, Recent};
use crate::value::{OwnedValue, characters};

functions! {
    /// Of `regex, new, text`, the text with each match replaced. In `new`, `\0` stands for the
    /// match and `\1` to `\9` for its groups.
    pure REPLACE "regexes.replace" (3) = replace;
    /// Of `n, regex, text`, group n of the first match, or empty text. Group 0 is the match.
    pure GROUP "regexes.group" (3) = group;
    /// Of `regex, text`, the characters before the first match, or -1.
    pure INDEX "regexes.index" (2) = index;
}

thread_local! {
    /// A pure function has no state, and compiling a regex costs far more than using it.
    static LOCATORS: RefCell<Recent<Locator>> = RefCell::default();
}

fn each_match(
    regex: &[u8],
    text: &[u8],
    limits: &Limits,
    visit: impl FnMut(&Groups) -> Result<ControlFlow<()>, Fault>,
) -> Outcome {
    LOCATORS.with_borrow_mut(|locators| {
        let build = || Locator::new(regex, limits);
        locators
            .get_or_build((Locator::STYLE, regex), limits, build)?
            .each_match(text, limits, visit)
    })
}

/// What a group took of the text. One that took no part, or is not there, is empty.
fn taken<'a>(groups: &Groups, group: usize, text: &'a [u8]) -> &'a [u8] {
    groups.get(group).cloned().flatten().map_or(&[], |range| &text[range])
}

fn replace(limits: &Limits, given: Arguments, out: &mut OwnedValue) -> Outcome {
    let (new, text, out) = (given.text(1), given.text(2), out.write());
    let mut done = 0;
    each_match(&given.text(0), &text, limits, |groups| {
        let whole = groups[0].clone().unwrap_or_default();
        out.extend_from_slice(&text[done..whole.start]);
        done = whole.end;
        let mut rest = &*new;
        while !rest.is_empty() {
            let piece;
            (piece, rest) = match rest {
                [b'\\', digit @ b'0'..=b'9', rest @ ..] => {
                    (taken(groups, usize::from(digit - b'0'), &text), rest)
                }
                _ => rest.split_at(1),
            };
            limits.check_value(out.len() + piece.len())?;
            out.extend_from_slice(piece);
        }
        Ok(ControlFlow::Continue(()))
    })?;
    out.extend_from_slice(&text[done..]);
    Ok(())
}

fn group(limits: &Limits, given: Arguments, out: &mut OwnedValue) -> Outcome {
    let (group, text, out) = (natural(given, 0)?, given.text(2), out.write());
    each_match(&given.text(1), &text, limits, |groups| {
        out.extend_from_slice(taken(groups, group, &text));
        Ok(ControlFlow::Break(()))
    })
}

fn index(limits: &Limits, given: Arguments, out: &mut OwnedValue) -> Outcome {
    let (text, mut start) = (given.text(1), None);
    each_match(&given.text(0), &text, limits, |groups| {
        start = groups[0].as_ref().map(|whole| whole.start);
        Ok(ControlFlow::Break(()))
    })?;
    out.give(start.map_or(-1, |start| characters::length(&text[..start]) as i64))
}
