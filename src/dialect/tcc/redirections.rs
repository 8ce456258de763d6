//! Pipes and redirections.

use std::mem;

use condc_vm::Stage;
use condc_vm::functions::commands;

use super::Reader;
use super::names::EXIT_CODE;
use super::shape::Command;
use super::syntax::{Pair, Rule};
use crate::ir::{Fault, IfUnset, Operand};
use crate::lower::syntax::{next, next_if};

impl<'s> Reader<'_, 's> {
    pub fn pipe(&mut self, stages: Vec<(Command<'s>, Rule)>) {
        let (outcome, context) = (self.builder.scratch("outcome", 0), &mut *self.context);
        let was_wanted = mem::replace(&mut context.wants_outcome, true);
        self.builder.pipe(Stage::Consumer, stages, |builder, (stage, kind)| {
            builder.assign(outcome, Operand::constant(0));
            let diverted = |sign| [sign, ""].map(Operand::constant).into();
            Reader { builder, context }.as_own_line(|this| match kind {
                Rule::pipe_both => this.redirected(diverted("2>&1"), stage),
                Rule::pipe_errors => this.redirected(diverted("2|"), stage),
                _ => this.governed(stage),
            });
            Operand::read(outcome, IfUnset::Zero)
        });
        self.context.wants_outcome = was_wanted;
        self.finish(EXIT_CODE, Operand::apply(&commands::STAGE_STATUS, []));
    }

    pub fn redirected(&mut self, arguments: Vec<Operand>, command: Command<'s>) {
        self.builder.perform(Operand::apply(&commands::REDIRECT, arguments));
        let context = &mut *self.context;
        self.builder.redirected(|builder| {
            Reader { builder, context }.as_own_line(|this| this.governed(command));
        });
    }

    /// The arguments for `commands::REDIRECT`.
    pub fn redirections(&mut self, redirections: Vec<Pair<'s>>) -> Result<Vec<Operand>, Fault> {
        let mut arguments = Vec::new();
        for redirection in redirections {
            let span = self.span(&redirection);
            let mut pairs = redirection.into_inner();
            let kind = next(&mut pairs).as_rule();
            let encoding = next_if(&mut pairs, Rule::encoding).map(|it| it.as_str().to_lowercase());
            let path = match pairs.next() {
                _ if kind == Rule::here_document => {
                    let fault = Fault::syntax("`<<` cannot be compiled", span);
                    self.builder.defer(fault.with_help("pipe TEXT … ENDTEXT into the command"))
                }
                Some(path) if path.as_str().is_empty() => {
                    let fault = Fault::syntax("this redirection names no file", span);
                    return Err(
                        fault.with_help("name one, or write `^` before the sign to print it")
                    );
                }
                Some(path) => super::terms::without_quotes(self.word(path)?.trimmed()),
                None => Operand::constant(""),
            };
            let sign = match kind {
                Rule::write | Rule::write_both => ">",
                Rule::append | Rule::append_both => ">>",
                Rule::write_errors => "2>",
                Rule::append_errors => "2>>",
                Rule::errors_to_output => "2>&1",
                Rule::output_to_errors => "1>&2",
                _ => "<",
            };
            arguments.extend([Operand::constant(sign), path]);
            if let Some(encoding @ (":u" | ":a")) = encoding.as_deref().filter(|_| sign != "<") {
                let stream = if sign.starts_with('2') { "2" } else { "" };
                arguments.extend([&format!("{stream}{encoding}"), ""].map(Operand::constant));
            }
            if matches!(kind, Rule::write_both | Rule::append_both) {
                arguments.extend(["2>&1", ""].map(Operand::constant));
            }
        }
        Ok(arguments)
    }
}
