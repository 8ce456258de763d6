//! Printing: the `@` and `!` lines, and `print-out`.

use condc_vm::Type;
use condc_vm::functions::{bytes, typed};

use super::lines::is_blank;
use super::syntax::parts;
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
        let value = self.expression(next(&mut written))?;
        let [length, new_line] = self.clauses(written, [Rule::length, Rule::new_line])?;
        self.refuse_bool(&value, word)?;
        let text = match length {
            Some(length) => {
                let text = self.require(value, Type::Text, "length")?;
                Operand::apply(&bytes::HEAD, [text, self.operand(length, Type::Int, "length")?])
            }
            None if self.type_of(&value).is_none() => value.operand.then(&typed::PRINTABLE),
            None => value.operand,
        };
        match new_line {
            Some(_) => self.builder.print_line(text),
            None => self.builder.print(text),
        }
        Ok(())
    }
}
