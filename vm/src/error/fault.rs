//! What went wrong, before it is joined with its source text and becomes an `Error`.

use std::fmt::{self, Write};
use std::hash::{Hash, Hasher};
use std::io;
use std::ops::Range;
use std::panic::AssertUnwindSafe;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

/// A range of bytes in the source.
#[derive(
    Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize,
)]
pub struct Span {
    pub start: u32,
    pub end: u32,
}

impl Span {
    /// The compiler refuses a source of 4 GiB, so offsets fit.
    pub fn new(start: usize, end: usize) -> Self {
        Self { start: start as u32, end: end as u32 }
    }

    /// The smallest span that covers both.
    pub fn to(self, other: Span) -> Self {
        Self { start: self.start.min(other.start), end: self.end.max(other.end) }
    }

    pub fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }
}

/// The broad cause of an error.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The source breaks its dialect's rules.
    Syntax,
    /// A value or an operand has the wrong type.
    Type,
    /// A pattern is malformed, or needs a feature that cannot be matched in linear time.
    Pattern,
    /// A test or a statement failed on the values it met, as by dividing by zero.
    Evaluation,
    /// One of the [`Limits`](crate::Limits) was passed.
    Limit,
    /// The [`Host`](crate::Host) failed, or does not offer what the program needs.
    Host,
    /// The program printed, but the reader of its output had gone.
    ClosedOutput,
    /// The values or columns given do not fit the program.
    Input,
    /// Saved bytecode is damaged, or of a later version.
    Bytecode,
}

/// Boxed, so that a `Result` in the interpreter stays two words wide.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Fault(Box<Details>);

#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
struct Details {
    kind: ErrorKind,
    message: String,
    help: Option<String>,
    span: Option<Span>,
    #[serde(skip)]
    cause: Cause,
}

/// The host's own error. The message holds its text, so it makes no two faults differ.
#[derive(Clone, Debug, Default)]
struct Cause(Option<Arc<AssertUnwindSafe<io::Error>>>);

impl PartialEq for Cause {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl Eq for Cause {}

impl Hash for Cause {
    fn hash<H: Hasher>(&self, _: &mut H) {}
}

impl Fault {
    #[cold]
    pub fn new(kind: ErrorKind, message: impl Into<String>) -> Self {
        let (message, cause) = (message.into(), Cause::default());
        Self(Box::new(Details { kind, message, help: None, span: None, cause }))
    }

    pub fn syntax(message: impl Into<String>, span: Span) -> Self {
        Self::new(ErrorKind::Syntax, message).at(span)
    }

    pub fn evaluation(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Evaluation, message)
    }

    /// A variable was read that must have a value.
    pub fn undefined(name: &str) -> Self {
        Self::evaluation(format!("the variable {} is undefined", Shown(name)))
            .with_help("give it a value before it is read")
    }

    /// `what` went past the limit that the field `field` of `Limits` sets.
    pub fn limit(what: impl fmt::Display, field: &str) -> Self {
        Self::new(ErrorKind::Limit, what.to_string()).with_help(format!(
            "`--limit {field}=N` raises it, as `Limits::{field}` does in a program"
        ))
    }

    /// The host failed at `action`, which completes "cannot …".
    pub fn host(action: impl fmt::Display, error: io::Error) -> Self {
        let closed = error.kind() == io::ErrorKind::BrokenPipe;
        let kind = if closed { ErrorKind::ClosedOutput } else { ErrorKind::Host };
        let mut fault = Self::new(kind, format!("cannot {action}: {error}"));
        fault.0.cause = Cause(Some(Arc::new(AssertUnwindSafe(error))));
        fault
    }

    /// Says what would be right.
    pub fn with_help(mut self, help: impl Into<String>) -> Self {
        self.0.help = Some(help.into());
        self
    }

    /// Places the fault, unless it has a place already: the innermost is the most exact.
    pub fn at(mut self, span: Span) -> Self {
        self.0.span.get_or_insert(span);
        self
    }

    /// The fault of a called script, for its caller, whose source the place does not fit.
    pub(crate) fn in_script(mut self, name: &str, line: usize) -> Self {
        const START: &str = "in the script ";
        if !self.0.message.starts_with(START) {
            self.0.message = format!("{START}`{name}`, line {line}: {}", self.0.message);
        }
        self.0.span = None;
        self
    }

    /// Whether the host lacks a method, so that no script can go on.
    pub(crate) fn is_unsupported(&self) -> bool {
        self.cause().is_some_and(|error| error.kind() == io::ErrorKind::Unsupported)
    }

    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    pub fn message(&self) -> &str {
        &self.0.message
    }

    pub fn help(&self) -> Option<&str> {
        self.0.help.as_deref()
    }

    pub(super) fn cause(&self) -> Option<&io::Error> {
        self.0.cause.0.as_deref().map(|error| &error.0)
    }

    pub fn span(&self) -> Option<Span> {
        self.0.span
    }
}

/// Shows users' text inside a message: in back-ticks, on one line, and cut short.
pub struct Shown<T>(pub T);

impl<T: AsRef<[u8]>> fmt::Display for Shown<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const MOST_BYTES: usize = 60;
        let text = self.0.as_ref();
        let starts_character = |at: &usize| text.get(*at).is_none_or(|byte| byte & 0xC0 != 0x80);
        let end = (MOST_BYTES..MOST_BYTES + 4).find(starts_character).unwrap_or(MOST_BYTES);
        match text.get(..end) {
            Some(head) if end < text.len() => write!(f, "`{}…`", Escaped(head)),
            _ => write!(f, "`{}`", Escaped(text)),
        }
    }
}

/// Shows text with its control characters and invalid bytes spelt out, so that it can neither
/// start a line nor steer a terminal.
pub struct Escaped<'a>(pub &'a [u8]);

impl fmt::Display for Escaped<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for chunk in self.0.utf8_chunks() {
            for character in chunk.valid().chars() {
                if steers_display(character) {
                    write!(f, "{}", character.escape_default())?;
                } else {
                    f.write_char(character)?;
                }
            }
            chunk.invalid().iter().try_for_each(|byte| write!(f, "\\x{byte:02x}"))?;
        }
        Ok(())
    }
}

/// Control characters, line separators, and the marks that reorder text.
pub(crate) fn steers_display(character: char) -> bool {
    character.is_control() || matches!(character, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}
