//! Putting a definition in the place of its call, so that it costs no more than its text.

use std::mem;

use condc_vm::ErrorKind;
use condc_vm::fault::Shown;

use super::folded;
use crate::dialect::tcc::Reader;
use crate::dialect::tcc::syntax::Pair;
use crate::ir::{Fault, Operand, Span};

/// A call that is being inlined.
pub struct Frame {
    name: String,
    arguments: Vec<Argument>,
}

#[derive(Clone)]
struct Argument {
    value: Operand,
    /// The nesting that a use of it adds.
    levels: usize,
}

impl<'s> Reader<'_, 's> {
    pub(super) fn inline(
        &mut self,
        name: &str,
        definition: &str,
        written: &[Pair<'s>],
        span: Span,
    ) -> Result<Operand, Fault> {
        if self.context.user.inlined.iter().any(|it| folded(&it.name) == folded(name)) {
            let message = format!("{} calls itself, which a condition cannot", Shown(name));
            return Err(Fault::new(ErrorKind::Limit, message).at(span).with_help("write a script"));
        }
        self.repeat(definition.len(), span)?;
        let start = self.builder.position();
        let arguments = written.iter().enumerate().map(|(index, it)| self.argument(index, it));
        let arguments = arguments.collect::<Result<_, _>>()?;
        self.context.user.inlined.push(Frame { name: name.to_owned(), arguments });
        let value = self.definition_aside(name, definition, span);
        self.context.user.inlined.pop();
        self.builder.routine(start, value?)
    }

    fn argument(&mut self, index: usize, written: &Pair<'s>) -> Result<Argument, Fault> {
        let depth = self.context.depth;
        let deepest = mem::replace(&mut self.context.deepest, depth);
        let mut value = self.word(written.clone())?.typed();
        let levels = self.context.deepest - depth;
        self.context.deepest = self.context.deepest.max(deepest);
        // What asks the host must give one value, however often it is used.
        Ok(match value.is_repeatable() {
            true => Argument { value, levels },
            false => Argument { value: self.keep_argument(index, value), levels: 0 },
        })
    }

    /// `%n`, if a definition is being inlined.
    pub fn inlined_parameter(
        &mut self,
        number: usize,
        span: Span,
    ) -> Result<Option<Operand>, Fault> {
        let Some(frame) = self.context.user.inlined.last() else { return Ok(None) };
        let Some(index) = number.checked_sub(1) else {
            return Ok(Some(Operand::constant(&frame.name)));
        };
        let Some(Argument { mut value, levels }) = frame.arguments.get(index).cloned() else {
            return Ok(Some(Operand::constant("")));
        };
        self.repeat(value.size(), span)?;
        self.nested(levels, span, |_| Ok(Some(value)))
    }

    pub(super) fn inlined_count(&self) -> Option<Operand> {
        self.context.user.inlined.last().map(|it| Operand::constant(it.arguments.len() as i64))
    }

    pub(super) fn inlined_from(
        &mut self,
        first: usize,
        span: Span,
    ) -> Result<Option<Operand>, Fault> {
        let Some(frame) = self.context.user.inlined.last() else { return Ok(None) };
        let mut pieces = Vec::new();
        for number in first..=frame.arguments.len() {
            pieces.extend((number > first).then(|| Operand::constant(",")));
            pieces.extend(self.inlined_parameter(number, span)?);
        }
        Ok(Some(Operand::concat(pieces)))
    }
}
