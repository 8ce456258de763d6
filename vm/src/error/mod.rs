//! The error that users see: a fault, shown in its source line.

#[doc(hidden)]
pub mod fault;
mod limits;
#[doc(hidden)]
pub mod source;

use std::fmt;
use std::ops::Range;
use std::sync::Arc;

use annotate_snippets::{AnnotationKind, Level, Padding, Renderer, Snippet};

pub use self::fault::ErrorKind;
use self::fault::steers_display;
pub(crate) use self::fault::{Escaped, Fault, Shown, Span};
pub use self::limits::Limits;
use self::source::Line;
pub(crate) use self::source::Source;

/// Why a source did not compile, or a program did not run to its end.
///
/// It displays as the cause, then the place and the marked line if it has them, then what would be
/// right:
///
/// ```text
/// `<>` is no operator
///  --> line 1, column 3
///   |
/// 1 | 1 <> 2
///   |   ^^
///   = help: write `!=`
/// ```
#[derive(Clone)]
pub struct Error(Box<Located>);

#[derive(Clone)]
struct Located {
    fault: Fault,
    source: Option<Arc<Source>>,
    row: Option<usize>,
    rule: Option<(usize, Box<str>)>,
}

impl Error {
    #[doc(hidden)]
    #[cold]
    pub fn new(fault: Fault, source: Option<&Arc<Source>>) -> Self {
        Self(Box::new(Located { fault, source: source.cloned(), row: None, rule: None }))
    }

    #[doc(hidden)]
    #[must_use]
    pub fn in_row(mut self, row: impl Into<Option<usize>>) -> Self {
        self.0.row = row.into();
        self
    }

    pub(crate) fn set_row(&mut self, row: usize) {
        self.0.row = Some(row);
    }

    #[doc(hidden)]
    #[must_use]
    pub fn in_rule(mut self, number: usize, name: &str) -> Self {
        self.0.rule = Some((number, name.into()));
        self
    }

    /// The broad cause.
    pub fn kind(&self) -> ErrorKind {
        self.0.fault.kind()
    }

    /// The cause, in one line.
    pub fn message(&self) -> &str {
        self.0.fault.message()
    }

    /// What would be right, where that can be said.
    pub fn help(&self) -> Option<&str> {
        self.0.fault.help()
    }

    /// The bytes of [`Program::source`](crate::Program::source) that are at fault.
    pub fn span(&self) -> Option<Range<usize>> {
        self.0.fault.span().map(Span::range)
    }

    /// The line of the source, from 1.
    pub fn line(&self) -> Option<usize> {
        self.source_line().map(|line| line.number)
    }

    /// The column of the source, in characters from 1.
    pub fn column(&self) -> Option<usize> {
        self.source_line().map(|line| line.column())
    }

    /// In a batch, the first row that fails, from 0.
    pub fn row(&self) -> Option<usize> {
        self.0.row
    }

    /// In a set, the rule that is at fault, from 0.
    pub fn rule(&self) -> Option<usize> {
        self.0.rule.as_ref().map(|it| it.0)
    }

    /// The name of that rule.
    pub fn rule_name(&self) -> Option<&str> {
        self.0.rule.as_ref().map(|it| &*it.1)
    }

    fn source_line(&self) -> Option<Line<'_>> {
        Some(self.0.source.as_ref()?.line(self.0.fault.span()?))
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(row) = self.row() {
            write!(f, "row {row}: ")?;
        }
        if let Some(name) = self.rule_name() {
            write!(f, "rule {}: ", Shown(name))?;
        }
        write!(f, "{}", Escaped(self.message().as_bytes()))?;
        let mut indent = 1;
        if let Some(line) = self.source_line() {
            indent = line.number.ilog10() as usize + 1;
            let (number, column) = (line.number, line.column());
            write!(f, "\n{:indent$}--> ", "")?;
            match self.0.source.as_ref().and_then(|source| source.name.as_ref()) {
                Some(name) => write!(f, "{}:{number}:{column}", Escaped(name.as_bytes()))?,
                None => write!(f, "line {number}, column {column}")?,
            }
            write!(f, "\n{}", excerpt(&line))?;
        }
        match self.help() {
            Some(help) => write!(f, "\n{:indent$} = help: {}", "", Escaped(help.as_bytes())),
            None => Ok(()),
        }
    }
}

/// The line with a caret under the marked text. Of a long line, only what is near the mark.
fn excerpt(line: &Line<'_>) -> String {
    const CONTEXT: usize = 40;
    let visible = |character| match character {
        '\t' => '\t',
        _ if steers_display(character) => char::REPLACEMENT_CHARACTER,
        _ => character,
    };
    let head = |text: &str, most: usize| -> String {
        let mut characters = text.chars().map(visible);
        let kept: String = characters.by_ref().take(most).collect();
        if characters.next().is_some() { kept + "…" } else { kept }
    };
    let reversed: String = line.before.chars().rev().take(CONTEXT + 1).collect();
    let mut text: String = head(&reversed, CONTEXT).chars().rev().collect();
    let start = text.len();
    text += &head(line.marked, 2 * CONTEXT);
    let marked = start..text.len();
    text += &head(line.after, CONTEXT);
    let snippet = Snippet::source(&text)
        .line_start(line.number)
        .fold(false)
        .annotation(AnnotationKind::Primary.span(marked));
    let group =
        annotate_snippets::Group::with_level(Level::ERROR).element(snippet).element(Padding);
    let rendered = Renderer::plain().term_width(1000).render(&[group]);
    rendered.trim_end_matches(['|', ' ', '\n']).to_owned()
}

/// As `Display`, so that `unwrap` and `?` in `main` show the marked line.
impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl std::error::Error for Error {
    /// The `io::Error` that the [`Host`](crate::Host) failed with.
    fn source(&self) -> Option<&(dyn std::error::Error + 'static)> {
        Some(self.0.fault.cause()?)
    }
}
