//! The functions on files whose arguments take more than passing on.

use condc_vm::functions::{Function, calendar, inspect, selection, variables};

use super::Reader;
use super::syntax::{Pair, Rule};
use super::terms::on_files;
use super::word::Word;
use crate::ir::{Fault, Operand, Span, Tidy};
use crate::lower::syntax::next;

impl<'s> Reader<'_, 's> {
    /// @FILES and its kin. Switches count only where they are written, so a value adds none.
    pub fn selection(
        &mut self,
        function: &'static Function,
        text: &'s str,
    ) -> Result<Operand, Fault> {
        let mut pairs = self.parse(Rule::file_selection, text)?;
        let switches = next(&mut pairs);
        let (span, switches) = (self.span(&switches), self.word(switches)?);
        if let Some(Err(fault)) =
            switches.as_written().map(|it| selection::check_switches(it.as_bytes()))
        {
            return Ok(self.builder.defer(fault.at(span)));
        }
        let arguments: Vec<_> = pairs.filter(|it| it.as_rule() == Rule::argument).collect();
        let arguments = self.operands(&arguments, 2, Word::trimmed)?;
        Ok(on_files(function, [switches.joined()].into_iter().chain(arguments)))
    }

    /// `CRC32[[d,][f,]file]`
    pub fn checksum(&mut self, mut arguments: &[Pair<'s>], span: Span) -> Result<Operand, Fault> {
        let mut takes = |option: &str| {
            let is_given =
                arguments.len() > 1 && arguments[0].as_str().trim().eq_ignore_ascii_case(option);
            arguments = &arguments[usize::from(is_given)..];
            is_given
        };
        let (is_of_text, is_decimal, _) = (takes("s"), takes("d"), takes("f"));
        if is_of_text {
            let fault = Fault::syntax("@CRC32 of a string cannot be compiled", span);
            return Ok(self.builder.defer(fault.with_help("write `%@CRC32[file]`")));
        }
        let radix = Operand::constant(if is_decimal { 10 } else { 16 });
        Ok(on_files(&inspect::CRC32, [self.rest(arguments)?.trimmed(), radix]))
    }
}

/// Of the values without the blanks at their ends.
pub fn on_trimmed(function: &'static Function, arguments: Vec<Operand>) -> Operand {
    on_files(function, arguments.into_iter().map(|it| it.tidy(Tidy::Trim)))
}

pub fn file_date(mut arguments: Vec<Operand>) -> Operand {
    let format = arguments.split_off(arguments.len().min(2));
    let age = on_trimmed(&inspect::AGE, arguments);
    Operand::apply(&calendar::FROM_AGE, [age].into_iter().chain(format))
}

pub fn search(mut arguments: Vec<Operand>) -> Operand {
    if arguments.len() == 1 {
        arguments.push(Operand::constant("path").then(&variables::GET));
    }
    arguments.extend([".com", ".exe", ".btm", ".bat", ".cmd"].map(Operand::constant));
    on_trimmed(&inspect::FIND_PROGRAM, arguments)
}
