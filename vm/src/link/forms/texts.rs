//! The forms of the functions on text.

use crate::functions::paths::{Part, short_extension};
use crate::functions::words::{Runs, Selector, Splitter};
use crate::functions::{bytes, columns, paths, text, variables, words};
use crate::link::expression::{ExpressionId, Sort};
use crate::link::operand::{
    AsFloat, AsInt, AsText, AsValue, Builder, Form, Held, Operand, Repr, Typed, binary, folded,
    ternary, unary,
};
use crate::link::workspace::Room;
use crate::pattern::Substring;
use crate::value::characters::{length, slice};
use crate::value::number::Decimal;
use crate::value::scan::is_ascii;
use crate::value::{Fold, Value};

#[rustfmt::skip]
pub(super) static FORMS: &[Form] = &[
    form!(text::LEFT, |count: AsInt, it: AsText| -> AsText { Some(text::left(it, count)) }),
    form!(text::RIGHT, |count: AsInt, it: AsText| -> AsText { Some(text::right(it, count)) }),
    form!(text::MIDDLE, |start: AsInt, count: AsInt, it: AsText| -> AsText { Some(text::middle(it, start.try_into().ok()?, count)) }),
    form!(text::UNWRAP, |it: AsText| -> AsText { Some(text::unwrap(it)) }),
    form!(text::UPPER, |it: AsText; room| -> AsText { folded(Fold::Upper, it, room) }),
    form!(text::LOWER, |it: AsText; room| -> AsText { folded(Fold::Lower, it, room) }),
    form!(text::LENGTH, |it: AsText| -> AsInt { Some(length(it) as i64) }),
    form!(text::IS_DIGITS, |it: AsText| -> AsInt { Some(text::is_digits(it).into()) }),
    form!(text::IS_LETTERS, |it: AsText| -> AsInt { Some(text::has_only(it, u8::is_ascii_alphabetic)) }),
    form!(text::IS_ALPHANUMERIC, |it: AsText| -> AsInt { Some(text::has_only(it, u8::is_ascii_alphanumeric)) }),
    form!(text::IS_UPPER, |it: AsText| -> AsInt { Some(text::has_only(it, u8::is_ascii_uppercase)) }),
    form!(text::IS_LOWER, |it: AsText| -> AsInt { Some(text::has_only(it, u8::is_ascii_lowercase)) }),
    form!(text::IS_HEX, |it: AsText| -> AsInt { Some(text::is_hex(it)) }),
    form!(text::STRIP_START, |unwanted: AsText, it: AsText| -> AsText { Some(text::strip_start(unwanted, it)) }),
    form!(text::STRIP_END, |unwanted: AsText, it: AsText| -> AsText { Some(text::strip_end(unwanted, it)) }),
    form!(text::TRIM_END, |it: AsValue| -> AsValue { Some(text::trim_end(it)) }),
    form!(text::WITHOUT_OUTER_QUOTES, |it: AsValue| -> AsValue { Some(text::without_outer_quotes(it)) }),
    form!(variables::OR_ELSE, |it: AsValue, other: AsValue| -> AsValue { Some(if it == Value::Unset { other } else { it }) }),
    form!(crate::functions::decimal::IS_NUMERIC, |it: AsText| -> AsInt { Some(Decimal::parse(it).is_some().into()) }),
    form!(bytes::AT, |it: AsText, at: AsInt| -> AsInt { it.get(usize::try_from(at).ok()?).map(|&byte| byte.into()) }),
    form!(bytes::CUT, |it: AsText, count: AsInt| -> AsText { Some(bytes::cut(it, count)) }),
    form!(bytes::TRIM, |it: AsText| -> AsText { Some(bytes::trim(it)) }),
    form!(columns::TAKE, |it: AsText, column: AsFloat, count: AsFloat| -> AsText { Some(slice(it, (column as usize).checked_sub(1)?, count as usize)) }),
    Form { function: &text::SUBSTRING, gives: Sort::Text, build: substring },
    Form { function: &text::INDEX, gives: Sort::Int, build: index },
    Form { function: &text::COUNT, gives: Sort::Int, build: count },
    Form { function: &text::REPLACE, gives: Sort::Text, build: replace },
    Form { function: &text::STRIP, gives: Sort::Text, build: strip },
    Form { function: &paths::DIRECTORY, gives: Sort::Text, build: |it, given| path_part(it, given, Part::Directory) },
    Form { function: &paths::FILE_NAME, gives: Sort::Text, build: |it, given| path_part(it, given, Part::FileName) },
    Form { function: &paths::STEM, gives: Sort::Text, build: |it, given| path_part(it, given, Part::Stem) },
    Form { function: &paths::EXTENSION, gives: Sort::Text, build: |it, given| Some(Typed::Text(extension(it, given[0], 0))) },
    Form { function: &words::WORD, gives: Sort::Text, build: |it, given| select(it, given, Runs::Collapse) },
    Form { function: &words::FIELD, gives: Sort::Text, build: |it, given| select(it, given, Runs::Count) },
    Form { function: &words::WORD_COUNT, gives: Sort::Int, build: |it, given| count_parts(it, given, Runs::Collapse) },
    Form { function: &words::FIELD_COUNT, gives: Sort::Int, build: |it, given| count_parts(it, given, Runs::Count) },
];

fn substring(builder: &mut Builder, given: &[ExpressionId]) -> Option<Typed> {
    let expressions = builder.expressions;
    Some(Typed::Text(match *given {
        [it, start] => {
            match (expressions.arguments(it, &paths::EXTENSION), expressions.integer(start)) {
                (Some(&[path]), Some(1)) => extension(builder, path, 1),
                _ => binary::<AsText, AsInt, AsText>(
                    builder.operand(it),
                    builder.operand(start),
                    |it, start, _| Some(text::substring(it, start, i64::MAX)),
                ),
            }
        }
        [it, start, count] => {
            let (it, start, count) =
                (builder.operand(it), builder.operand(start), builder.operand(count));
            ternary::<AsText, AsInt, AsInt, AsText>(it, start, count, |it, start, count, _| {
                Some(text::substring(it, start, count))
            })
        }
        _ => return None,
    }))
}

fn index(builder: &mut Builder, given: &[ExpressionId]) -> Option<Typed> {
    let &[it, wanted] = given else { return None };
    let wanted =
        Substring::new(&Fold::Upper.to_vec(&builder.expressions.text(wanted)?), Fold::Upper)?;
    Some(Typed::Int(unary::<AsText, AsInt>(builder.operand(it), move |it, room| {
        let is_plain = is_ascii(it);
        let it = if is_plain { it } else { folded(Fold::Upper, it, room)? };
        let position = |at| if is_plain { at } else { length(&it[..at]) } as i64;
        Some(wanted.find(it).map_or(-1, position))
    })))
}

/// Where a needle occurs, without overlaps.
#[inline(always)]
fn occurrences<'a>(needle: &'a Substring, text: &'a [u8]) -> impl Iterator<Item = usize> + 'a {
    let after = |at: &usize| Some(at + needle.len() + needle.find(&text[at + needle.len()..])?);
    std::iter::successors(needle.find(text), after)
}

fn count(builder: &mut Builder, given: &[ExpressionId]) -> Option<Typed> {
    let wanted = builder.expressions.text(given[0])?;
    let needle = Substring::new(&wanted, Fold::None)?;
    Some(Typed::Int(unary::<AsText, AsInt>(builder.operand(given[1]), move |it, _| {
        Some(match *wanted {
            [byte] => memchr::memchr_iter(byte, it).count(),
            _ => occurrences(&needle, it).count(),
        } as i64)
    })))
}

fn replace(builder: &mut Builder, given: &[ExpressionId]) -> Option<Typed> {
    let old = Substring::new(&builder.expressions.text(given[1])?, Fold::None)?;
    let (it, new) = (builder.operand(given[0]), builder.operand(given[2]));
    Some(Typed::Text(replaced(it, old, new)))
}

fn replaced(it: Operand<AsText>, old: Substring, new: Operand<AsText>) -> Operand<AsText> {
    binary::<AsText, AsText, AsText>(it, new, move |it, new, room| {
        let mut found = occurrences(&old, it).peekable();
        if found.peek().is_none() {
            return Some(it);
        }
        room.build(|out, limits| text::splice(it, found, old.len(), new, limits, out).ok())
    })
}

fn strip(builder: &mut Builder, given: &[ExpressionId]) -> Option<Typed> {
    let unwanted = builder.expressions.text(given[1]).filter(|it| it.is_ascii())?;
    let is_unwanted: [bool; 256] = std::array::from_fn(|byte| unwanted.contains(&(byte as u8)));
    Some(Typed::Text(unary::<AsText, AsText>(builder.operand(given[0]), move |it, room| {
        let is_kept = |byte: &u8| !is_unwanted[usize::from(*byte)];
        if it.iter().all(is_kept) { Some(it) } else { kept(it, is_kept, room) }
    })))
}

#[inline]
fn kept<'a>(text: &[u8], is_kept: impl Fn(&u8) -> bool, room: &mut Room<'a>) -> Option<&'a [u8]> {
    let (out, mut length) = (room.take(text.len())?, 0);
    for byte in text {
        out[length] = *byte;
        length += usize::from(is_kept(byte));
    }
    Some(&out[..length])
}

#[inline(never)]
fn any_part<'a>(part: Part, path: &'a [u8], room: &mut Room<'a>) -> Option<&'a [u8]> {
    part.borrowed(path).or_else(|| {
        let unquoted = kept(path, |&byte| byte != b'"', room)?;
        Some(&unquoted[part.within(unquoted)])
    })
}

fn path_part(builder: &mut Builder, given: &[ExpressionId], part: Part) -> Option<Typed> {
    let path = builder.operand(given[0]);
    Some(Typed::Text(unary::<AsText, AsText>(path, move |path, room| any_part(part, path, room))))
}

/// Without its first `skipped` bytes, which are at most its dot.
fn extension(builder: &mut Builder, path: ExpressionId, skipped: usize) -> Operand<AsText> {
    unary::<AsText, AsText>(
        builder.operand(path),
        #[inline(always)]
        move |path, room| {
            let whole = short_extension(path).or_else(|| any_part(Part::Extension, path, room))?;
            Some(&whole[skipped.min(whole.len())..])
        },
    )
}

fn select(builder: &mut Builder, given: &[ExpressionId], runs: Runs) -> Option<Typed> {
    let splitter = Splitter::new(builder.expressions.constant(given[0])?.value(), runs);
    let selector = Selector::parse(&builder.expressions.text(given[1])?)?;
    let it = builder.operand(given[2]);
    Some(Typed::Text(unary::<AsText, AsText>(it, move |it, _| Some(splitter.select(it, selector)))))
}

fn count_parts(builder: &mut Builder, given: &[ExpressionId], runs: Runs) -> Option<Typed> {
    let splitter = Splitter::new(builder.expressions.constant(given[0])?.value(), runs);
    let it = builder.operand(given[1]);
    Some(Typed::Int(unary::<AsText, AsInt>(it, move |it, _| Some(splitter.count(it)))))
}
