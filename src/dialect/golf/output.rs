//! Printing: the `@` and `!` lines, and `print-out`.

use condc_vm::Type;
use condc_vm::functions::{bytes, scripts, typed};

use super::lines::is_blank;
use super::syntax::parts;
use super::types::Typed;
use super::{Pair, Reader, Rule};
use crate::ir::{Fault, Operand};
use crate::lower::syntax::next;

impl Reader<'_, '_> {
    pub(super) fn output_line(&mut self, line: Pair) {
        let (whole_line, mut text) = (self.builder.span, "");
        let mut pieces = line.into_inner();
        while let Some(piece) = pieces.next() {
            if piece.as_rule() != Rule::inline {
                text = piece.as_str();
                continue;
            }
            if !text.is_empty() {
                self.builder.print(Operand::constant(std::mem::take(&mut text)));
            }
            let (start, end) = (piece.as_span().start(), piece.as_span().end());
            if pieces.next().is_none() {
                let span = self.lines.in_source(start - "<<".len()..end);
                let help = "end it with `>>`, or print the line as it is with `!` in place of `@`";
                let fault = Fault::syntax("this `<<` is never closed", span).with_help(help);
                return self.builder.error(fault);
            }
            let code = piece.as_str().trim_start_matches(is_blank);
            self.builder.span = self.lines.in_source(start..end);
            self.statement(code, end - code.len());
            self.builder.span = whole_line;
        }
        self.builder.print_line(Operand::constant(text));
    }

    pub(super) fn print_out(&mut self, pair: Pair, word: &str) -> Result<(), Fault> {
        let mut written = parts(pair);
        let value = self.printed(next(&mut written))?;
        let [length, encoding, new_line] =
            self.clauses(written, [Rule::length, Rule::encoding, Rule::new_line])?;
        self.refuse_bool(&value, word)?;
        let encoding = encoding.map(|clause| clause.as_str());
        let mut text = match length.as_ref().map(|_| "length").or(encoding) {
            Some(clause) => self.require(value, Type::Text, clause)?,
            None if self.type_of(&value).is_none() => value.operand.then(&typed::PRINTABLE),
            None => value.operand,
        };
        if let Some(length) = length {
            text = Operand::apply(&bytes::HEAD, [text, self.operand(length, Type::Int, "length")?]);
        }
        text = match encoding {
            Some("web-encode") => text.then(&bytes::WEB_ENCODED),
            Some(_) => text.then(&bytes::URL_ENCODED),
            None => text,
        };
        match new_line {
            Some(_) => self.builder.print_line(text),
            None => self.builder.print(text),
        }
        Ok(())
    }

    fn printed(&mut self, pair: Pair) -> Result<Typed, Fault> {
        let span = self.span(&pair);
        Ok(match pair.as_rule() {
            Rule::source_line => Typed::new(Operand::constant(self.line_number()), Type::Int, span),
            Rule::source_file => Typed::new(Operand::apply(&scripts::NAME, []), Type::Text, span),
            _ => return self.expression(pair),
        })
    }

    /// That of the current statement. It counts on from the last answer, to take linear time in all.
    fn line_number(&mut self) -> i64 {
        let ((counted, breaks), start) = (self.counted_lines, self.builder.span.range().start);
        self.counted_lines =
            (start, breaks + self.builder.source[counted..start].matches('\n').count());
        self.counted_lines.1 as i64 + 1
    }
}
