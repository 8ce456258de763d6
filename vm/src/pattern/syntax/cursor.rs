//! Reads through a pattern's text, and words the errors found in it.

use std::fmt::Display;

use crate::error::{ErrorKind, Fault, Shown};
use crate::pattern::stand_in;

#[derive(Clone, Copy)]
pub(super) struct Cursor<'a> {
    text: &'a str,
    /// The offset of the next character.
    pub(super) at: usize,
}

impl<'a> Cursor<'a> {
    pub(super) fn new(text: &'a str) -> Self {
        Self { text, at: 0 }
    }

    pub(super) fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    pub(super) fn peek(&self) -> Option<char> {
        self.rest().chars().next()
    }

    pub(super) fn next(&mut self) -> Option<char> {
        self.peek().inspect(|character| self.at += character.len_utf8())
    }

    pub(super) fn eat(&mut self, expected: &str) -> bool {
        let found = self.rest().starts_with(expected);
        self.at += if found { expected.len() } else { 0 };
        found
    }

    /// Takes a `-` that is not the last member of a set.
    pub(super) fn eat_range_dash(&mut self) -> bool {
        !self.rest().starts_with("-]") && self.eat("-")
    }

    pub(super) fn take_while(&mut self, wanted: impl Fn(char) -> bool) -> &'a str {
        let rest = self.rest();
        let length = rest.find(|character| !wanted(character)).unwrap_or(rest.len());
        self.at += length;
        &rest[..length]
    }

    /// Takes the text before `end`, and `end` too. Without one, it takes all the rest.
    pub(super) fn take_through(&mut self, end: &str) -> &'a str {
        let (taken, rest) = self.rest().split_once(end).unwrap_or((self.rest(), ""));
        self.at = self.text.len() - rest.len();
        taken
    }

    /// Reads from one to `most_digits` digits. A number that does not fit becomes `u32::MAX`.
    pub(super) fn number(&mut self, radix: u32, most_digits: usize) -> Option<u32> {
        let digits = self.rest().chars().take(most_digits).map_while(|digit| digit.to_digit(radix));
        digits.fold(None, |number: Option<u32>, digit| {
            self.at += 1;
            Some(number.unwrap_or(0).saturating_mul(radix).saturating_add(digit))
        })
    }

    /// Reads `m`, `m,`, `m,n` or `,n` as the least and the most repeats.
    pub(super) fn bounds(&mut self) -> Option<(u32, Option<u32>)> {
        let least = self.number(10, usize::MAX);
        let most = if self.eat(",") { self.number(10, usize::MAX) } else { least };
        least.or(most).map(|_| (least.unwrap_or(0), most))
    }

    /// Checks the bounds of the repeat that was read from `start` on.
    pub(super) fn check_bounds(
        &self,
        start: usize,
        (least, most): (u32, Option<u32>),
        limit: u32,
    ) -> Result<(), Fault> {
        if most.unwrap_or(0).max(least) > limit {
            Err(self.error(start, "counts too high", format!("a repeat counts up to {limit}")))
        } else if most.is_some_and(|most| most < least) {
            Err(self.error(start, "counts backwards", "put the smaller number first"))
        } else {
            Ok(())
        }
    }

    /// Reads the rest of a character's code in braces, after the `{`.
    pub(super) fn braced_code(&mut self, start: usize, radix: u32) -> Result<char, Fault> {
        let code = self.number(radix, usize::MAX).filter(|_| self.eat("}"));
        self.character_with(start, code)
    }

    /// The character for the code that was read from `start` on.
    pub(super) fn character_with(&self, start: usize, code: Option<u32>) -> Result<char, Fault> {
        code.and_then(char::from_u32).ok_or_else(|| {
            self.error(
                start,
                "is not the code of a character",
                r"write a code as in `\x41` or `\x{20AC}`",
            )
        })
    }

    /// Reads the character after the backslash at `start`.
    pub(super) fn escaped(&mut self, start: usize) -> Result<char, Fault> {
        self.next()
            .ok_or_else(|| self.error(start, "escapes nothing", r"write `\\` for a backslash"))
    }

    /// Says which character of the pattern is at the offset `at`.
    pub(super) fn place(&self, at: usize) -> String {
        format!("at character {} of the pattern", self.text[..at].chars().count() + 1)
    }

    /// The text read from `start` on has a `problem`.
    pub(super) fn error(
        &self,
        start: usize,
        problem: impl Display,
        help: impl Into<String>,
    ) -> Fault {
        let culprit = Shown(stand_in::restore(&self.text[start..self.at]));
        let message = format!("{culprit} {} {problem}", self.place(start));
        Fault::new(ErrorKind::Pattern, message).with_help(help)
    }

    /// The text read from `start` on asks for `feature`.
    pub(super) fn refuse(&self, start: usize, feature: &str) -> Fault {
        let help = "rewrite the pattern without it, or use two tests";
        self.error(start, format_args!("is {feature}, which is not supported"), help)
    }

    /// The text from `start` on opens something that lacks its `closer`.
    pub(super) fn unclosed(&self, start: usize, closer: char) -> Fault {
        let opener = &self.text[start..=start];
        let help = format!("add `{closer}`, or write `\\{opener}` for a plain `{opener}`");
        self.error(start, "is never closed", help)
    }
}

/// The control character that `letter` means after a backslash, in both regex syntaxes.
pub(super) fn control_character(letter: char) -> Option<char> {
    Some(match letter {
        't' => '\t',
        'n' => '\n',
        'r' => '\r',
        'f' => '\x0c',
        'a' => '\x07',
        'e' => '\x1b',
        _ => return None,
    })
}
