//! An operand's outline, cut as a language with arithmetic would cut it.

use crate::lower::{QUOTED, VALUE};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Token<'a> {
    Value,
    Quoted,
    Number(&'a str),
    Word(&'a str),
    Sign(char),
}

/// Each with its offset. Blanks give none.
pub fn tokens(outline: &str) -> Vec<(usize, Token<'_>)> {
    let in_word = |it: char| it.is_alphanumeric() || matches!(it, '_' | '.');
    let (mut tokens, mut at) = (Vec::new(), 0);
    while let Some(first) = outline[at..].chars().next() {
        let rest = &outline[at..];
        let length = match first {
            VALUE | QUOTED => rest.find(|it| it != first).unwrap_or(rest.len()),
            _ if in_word(first) => rest.find(|it| !in_word(it)).unwrap_or(rest.len()),
            _ => first.len_utf8(),
        };
        let token = match (first, &rest[..length]) {
            (VALUE, _) => Token::Value,
            (QUOTED, _) => Token::Quoted,
            (_, word) if is_decimal(word) => Token::Number(word),
            (_, word) if in_word(first) => Token::Word(word),
            _ => Token::Sign(first),
        };
        tokens.extend((!first.is_whitespace()).then_some((at, token)));
        at += length;
    }
    tokens
}

pub fn is_digits(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

/// Digits with at most one point, perhaps after a sign.
pub fn is_decimal(text: &str) -> bool {
    is_digits(&unsigned(text).replacen('.', "", 1))
}

pub fn unsigned(text: &str) -> &str {
    text.strip_prefix(['-', '+']).unwrap_or(text)
}

pub fn is_zero_padded(text: &str) -> bool {
    matches!(text.as_bytes(), [b'0', b'0'..=b'9', ..])
}

/// Whether the outline is one reference, or several side by side.
pub fn is_value(outline: &str) -> bool {
    !outline.is_empty() && outline.chars().all(|it| it == VALUE)
}
