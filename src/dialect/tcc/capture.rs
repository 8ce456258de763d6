//! @EXECSTR, which gives a line of what a command prints.

use std::mem;

use condc_vm::Stage;
use condc_vm::functions::streams;

use super::Reader;
use super::cursor::Cursor;
use super::names::{EXIT_CODE, RESULT};
use super::outline::Outline;
use super::shape::{Line, Shape};
use super::syntax::Pair;
use crate::ir::{Fault, IfUnset, Operand, Span};

/// No plain command compiles to more parts for each byte.
const USUAL_GROWTH: usize = 32;

impl<'s> Reader<'_, 's> {
    /// The command runs as the left side of a pipe, on a copy of the variables.
    pub fn captured(&mut self, arguments: &[Pair<'s>], span: Span) -> Result<Operand, Fault> {
        let (number, command) = match arguments {
            [first, command @ ..] if !command.is_empty() && self.is_number(first) => {
                (self.word(first.clone())?.typed(), command)
            }
            _ => (Operand::constant(0), arguments),
        };
        let command = self.command_in(self.all(command), "@EXECSTR", span)?;
        let (start, outer) = (self.builder.position(), self.builder.span);
        let (line, context) = (self.builder.scratch("line", 0), &mut *self.context);
        let was_wanted = mem::take(&mut context.wants_outcome);
        self.builder.pipe(Stage::Producer, vec![Ok(command), Err(number)], |builder, stage| {
            match stage {
                Ok(command) => builder.with_own_variables(&[EXIT_CODE, RESULT], |builder| {
                    Reader { builder, context }.line(command);
                }),
                Err(number) => builder.assign(line, number.then(&streams::PICK_LINE).at(span)),
            }
            Operand::constant(0)
        });
        (self.context.wants_outcome, self.builder.span) = (was_wanted, outer);
        let mut value = self.builder.routine(start, Operand::read(line, IfUnset::Empty))?;
        // Some commands hold an operand twice, and that may be an @EXECSTR again.
        self.repeat(value.size().saturating_sub(USUAL_GROWTH * span.range().len()), span)?;
        Ok(value)
    }

    /// Whether it is written as one, or is a lone value.
    fn is_number(&self, argument: &Pair<'s>) -> bool {
        let mut pieces = argument.clone().into_inner().filter(|it| it.as_str().trim() != "-");
        argument.as_str().trim().parse::<i64>().is_ok()
            || pieces.next().is_some_and(|it| self.is_value(&it)) && pieces.next().is_none()
    }

    /// Reads the one line that `owner` runs.
    pub fn command_in(
        &mut self,
        text: &'s str,
        owner: &str,
        call: Span,
    ) -> Result<Line<'s>, Fault> {
        let refusal =
            || Fault::syntax(format!("{owner} has no command"), call).with_help("add the command");
        if text.trim().is_empty() {
            return Err(refusal());
        }
        let (source, place) = (self.builder.source, self.locate(text).range());
        let mut outline = Outline::new(self);
        outline.cursor = Cursor::new(&source[..place.end]);
        outline.cursor.next_line = place.start;
        let line = outline.line()?;
        if line.iter().any(|it| matches!(it.1.shape, Shape::Label(_))) {
            Err(refusal())
        } else {
            Ok(line)
        }
    }
}
