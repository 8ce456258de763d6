//! What the shared warnings need to know of this dialect, and the warnings that are its own.

use condc_vm::fault::Shown;
use condc_vm::fold::Fold;
use condc_vm::number::Numbers;

use super::Reader;
use super::shape::{Command, Line, Shape};
use super::syntax::{Pair, Rule};
use super::terms::relation;
use super::word::Word;
use crate::ir::{Fault, Span};
use crate::lower::{
    BareText, Operator, QUOTED, Side, Spelling, VALUE, WrittenCommand, WrittenTest,
};

pub const SPELLING: Spelling = Spelling {
    sigils: ["%", ""],
    any_name: Some(["%[", "]"]),
    is_name_character: |it| it.is_ascii_digit() || it.is_alphabetic() || matches!(it, '_' | '$'),
    bare_text: Some(BareText {
        quote: '"',
        commas_separate: false,
        equal: "==",
        not_equal: "!=",
        less_equal: "LE",
        greater_equal: "GE",
        call: Some(["%@", "[", "]"]),
        arithmetic: |formula| format!("write {}", Shown(format!("%@EVAL[{formula}]"))),
        connectives: "join whole tests with `.AND.`, `.OR.` or `.XOR.`, with a blank on each side",
        negation: "write `NOT`, with a blank after it",
        grouping: "remove them: parentheses make a group only around .AND., .OR. or .XOR.",
        patterns: "write `=~`, with a blank on each side",
        branches: "put the first branch in parentheses: `IF c (a) ELSE (b)`",
    }),
};

impl<'s> Reader<'_, 's> {
    /// Each side is its pairs, and the word that they gave.
    pub fn note_test(
        &mut self,
        left: (&[Pair<'s>], &Word),
        operator: Rule,
        right: (&Pair<'s>, &Word),
    ) {
        let (operator, numbers, quote) = match (relation(operator), operator) {
            (Some(relation), _) => (relation.into(), Numbers::Grouped, None),
            (_, Rule::same_case) => (Operator::Equality, Numbers::Never, None),
            (_, Rule::matches | Rule::matches_not) => {
                self.warn_of_caret(right.0);
                (Operator::Pattern, Numbers::Never, Some('"'))
            }
            _ => return,
        };
        let (left, right) =
            (self.written(left.0, left.1), self.written(std::slice::from_ref(right.0), right.1));
        self.builder.note_test(WrittenTest { left, operator, right: Some(right), numbers, quote });
    }

    fn written(&self, pairs: &[Pair<'s>], word: &Word) -> Side {
        let span = pairs.iter().map(|it| self.span(it)).reduce(Span::to).unwrap_or_default();
        let pieces = pairs.iter().flat_map(|it| it.clone().into_inner().flatten());
        let hidden = pieces.filter_map(|piece| match piece.as_rule() {
            Rule::quoted | Rule::back_quoted => Some((self.span(&piece), QUOTED)),
            _ => self.is_value(&piece).then(|| (self.reference_span(&piece), VALUE)),
        });
        Side::new(self.builder.source, span, hidden, word.as_written().map(str::as_bytes))
    }

    /// Warns of a `^` that stands where a regex has its anchor, or negates a set.
    pub fn warn_of_caret(&mut self, regex: &Pair<'s>) {
        if !self.builder.is_checking() {
            return;
        }
        let start = self.span(regex).range().start;
        let is_lost = |piece: &Pair<'s>| {
            let before = &self.builder.source[start..self.span(piece).range().start];
            piece.as_rule() == Rule::escape
                && piece.as_str().strip_prefix('^').is_some_and(|it| !it.starts_with('^'))
                && (before.is_empty() || before.ends_with(['[', '(', ')', '|']))
        };
        if let Some(escape) = regex.clone().into_inner().flatten().find(is_lost) {
            let message = "this `^` escapes the next character, and is no part of the regex";
            let help = format!("write {}", Shown(format!("\"{}\"", regex.as_str())));
            self.builder.warn(Fault::syntax(message, self.span(&escape)).with_help(help));
        }
    }

    /// An argument or a loop's variable may well hold a name, so only any other is warned of.
    pub fn warn_of_defined_value(&mut self, subject: &Pair<'s>) {
        if !self.builder.is_checking() {
            return;
        }
        let name =
            subject.as_str().trim_matches('"').strip_prefix('%').map(|it| it.trim_end_matches('%'));
        let is_plain = |name: &&str| {
            name.starts_with(|it: char| !it.is_ascii_digit() && it != '$')
                && name.chars().all(SPELLING.is_name_character)
        };
        if let Some(name) = name.filter(is_plain).filter(|it| {
            !self.is_loop_variable(it)
                && !self.context.parameters.contains_key(&Fold::Upper.to_vec(it.as_bytes()))
        }) {
            self.builder.warn_of_defined_value(name, self.span(subject));
        }
    }

    pub fn warn_of_blanks_in_set(&mut self, name: &Pair<'s>, value: &Pair<'s>) {
        let (written, trimmed) = (name.as_str(), name.as_str().trim_end());
        // Several blanks, or one before a variable, are padding.
        let is_slip = |rest: &str| rest.starts_with(|it| it != ' ') && !rest.contains('%');
        let (message, part) = if trimmed.len() < written.len() {
            (format!("this sets {}, with the blank in its name", Shown(written)), name)
        } else if value.as_str().strip_prefix(' ').is_some_and(is_slip) {
            (format!("the value of {} starts with a blank", Shown(written)), value)
        } else {
            return;
        };
        let help = format!("write {}, without blanks", Shown(format!("SET {trimmed}=value")));
        self.builder.warn(Fault::syntax(message, self.span(part)).with_help(help));
    }

    pub fn note_guarded(&mut self, body: &Command<'s>) {
        if matches!(body.shape, Shape::Simple(..)) {
            self.builder.note_command(WrittenCommand::Guarded(body.span));
        }
    }

    pub fn note_chain(&mut self, line: &Line<'s>) {
        if !self.builder.is_checking() || line.len() < 2 {
            return;
        }
        let links = line.windows(2).filter_map(|pair| {
            let (before, command) = (pair[0].1.span, pair[1].1.span);
            let between = self.builder.source.get(before.range().end..command.range().start)?;
            let length = if pair[1].0 == Rule::separator { 1 } else { 2 };
            let from = between.rfind(['&', '|'])?.checked_sub(length - 1)?;
            Some((self.locate(between.get(from..from + length)?), command))
        });
        let links = links.collect();
        self.builder.note_command(WrittenCommand::Chain(links));
    }
}
