//! How tests and commands were written, which the IR forgets and the warnings need.

use condc_vm::fault::Shown;
use condc_vm::number::Numbers;

use super::Builder;
use crate::ir::{Fault, Relation, Slot, Span};

/// In an outline, each byte of a reference or of anything else that is computed.
pub const VALUE: char = '\u{1}';
/// In an outline, each byte of quoted text.
pub const QUOTED: char = '\u{2}';

/// What a front end has noted, in the order of the source.
#[derive(Debug, Default)]
pub struct Written {
    pub tests: Vec<WrittenTest>,
    pub commands: Vec<WrittenCommand>,
    /// Each test of whether the exit code is at least a written number, with that number.
    pub exit_codes: Vec<(Span, Span)>,
    /// Each read of an internal variable that the system's host does not compute.
    pub unserved: Vec<(Slot, Span)>,
}

#[derive(Debug)]
pub struct WrittenTest {
    pub left: Side,
    pub operator: Operator,
    /// A logical variable has none.
    pub right: Option<Side>,
    pub numbers: Numbers,
    /// The quote that this test takes off its operands. Any other is text.
    pub quote: Option<char>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Operator {
    Equality,
    Order,
    Pattern,
    None,
}

/// One operand.
#[derive(Debug)]
pub struct Side {
    pub span: Span,
    pub text: String,
    /// `text` byte for byte, with only its bare parts left, and `VALUE` or `QUOTED` for the others.
    pub outline: String,
    /// Its value, if that is known.
    pub constant: Option<String>,
}

/// A command that stands where a slip would have put other words.
#[derive(Debug)]
pub enum WrittenCommand {
    /// What a one-line IF runs, where that is no block.
    Guarded(Span),
    /// One that the dialect does not know.
    Unknown(Span),
    /// A line's commands after the first, each with the operator before it.
    Chain(Vec<(Span, Span)>),
}

impl From<Relation> for Operator {
    fn from(relation: Relation) -> Self {
        if relation.is_equality() { Operator::Equality } else { Operator::Order }
    }
}

impl Side {
    /// `hidden` has the parts that are not bare, by their starts, each with its mark. A part inside
    /// another does not count.
    pub fn new(
        source: &str,
        span: Span,
        hidden: impl IntoIterator<Item = (Span, char)>,
        constant: Option<&[u8]>,
    ) -> Self {
        let (text, mut outline) = (&source[span.range()], String::new());
        for (part, mark) in hidden {
            let done = span.range().start + outline.len();
            if let Some(bare) = source.get(done..part.range().start) {
                outline.push_str(bare);
                outline.extend(std::iter::repeat_n(mark, part.range().len()));
            }
        }
        outline.push_str(text.get(outline.len()..).unwrap_or_default());
        let constant = constant.map(|it| String::from_utf8_lossy(it).into_owned());
        Self { span, text: text.to_owned(), outline, constant }
    }

    /// Where so many bytes stand, from this offset in the outline.
    pub fn part(&self, offset: usize, length: usize) -> Span {
        let start = self.span.range().start + offset;
        Span::new(start, start + length)
    }
}

impl WrittenTest {
    pub fn span(&self) -> Span {
        self.right.as_ref().map_or(self.left.span, |right| self.left.span.to(right.span))
    }

    /// Each side with the other. A pattern has a syntax of its own, and is left out.
    pub fn operands(&self) -> impl Iterator<Item = (&Side, Option<&Side>)> {
        let right = self.right.as_ref().filter(|_| self.operator != Operator::Pattern);
        [(&self.left, right)].into_iter().chain(right.map(|right| (right, Some(&self.left))))
    }
}

impl Written {
    pub(super) fn append(&mut self, mut later: Written) {
        self.tests.append(&mut later.tests);
        self.commands.append(&mut later.commands);
        self.exit_codes.append(&mut later.exit_codes);
    }
}

impl Builder<'_> {
    /// Whether anyone will read the notes and the warnings. If not, a front end skips the work.
    pub fn is_checking(&self) -> bool {
        self.options.checking
    }

    pub fn note_test(&mut self, test: WrittenTest) {
        self.findings.written.tests.push(test);
    }

    pub fn note_command(&mut self, command: WrittenCommand) {
        if self.is_checking() {
            self.findings.written.commands.push(command);
        }
    }

    /// For `DEFINED %name%`.
    pub fn warn_of_defined_value(&mut self, name: &str, span: Span) {
        let message = format!("this asks whether the value of {} names a variable", Shown(name));
        let help =
            format!("to ask about the variable itself, write {}", Shown(format!("DEFINED {name}")));
        self.warn(Fault::syntax(message, span).with_help(help));
    }

    pub fn note_unserved(&mut self, slot: Slot, span: Span) {
        if self.is_checking() {
            self.findings.written.unserved.push((slot, span));
        }
    }

    pub fn note_exit_code(&mut self, test: Span, least: Span) {
        if self.is_checking() {
            self.findings.written.exit_codes.push((test, least));
        }
    }
}
