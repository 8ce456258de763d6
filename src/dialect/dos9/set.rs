//! SET and SET /P.

use condc_vm::fault::Shown;
use condc_vm::functions::{commands, lists, streams, text, variables};

use super::Lowering;
use super::pieces::{self, Piece, QUOTE};
use super::syntax::Rule;
use crate::ir::{Condition, Fault, Operand, Predicate, Role};
use crate::lower::Builder;

const NO_SUCH_VARIABLE: i64 = 4;

impl Lowering {
    pub(super) fn set(
        &mut self,
        builder: &mut Builder,
        switch: Option<Rule>,
        rest: &str,
    ) -> Result<(), Fault> {
        let expanded = self.expand(builder, rest, builder.span)?;
        if switch == Some(Rule::set_number) {
            return self.set_numbers(builder, expanded);
        }
        let text = match pieces::trim_start(&expanded) {
            [Piece::Written('"'), inner @ ..] => {
                &inner[..inner.iter().rposition(|it| *it == QUOTE).unwrap_or(inner.len())]
            }
            text => text,
        };
        let mut sides = text.splitn(2, |piece| piece.is('='));
        let untrimmed = sides.next().unwrap_or_default();
        match (pieces::trim(untrimmed), sides.next(), switch) {
            (prefix, None, None) => self.list_variables(builder, pieces::operand(prefix)),
            (name, Some(prompt), Some(_)) => self.read_line(builder, name, prompt)?,
            (name @ [_, ..], Some(value), None) => {
                if pieces::trim_start(&expanded).first() != Some(&QUOTE) {
                    self.warn_of_blanks_in_set(builder, untrimmed, value);
                }
                self.store(builder, name, stored(value))?;
                self.succeed(builder);
            }
            _ => {
                let fault = Fault::syntax("this SET lacks a name or its `=`", builder.span);
                self.always_fail(
                    builder,
                    fault.with_help("write `SET name=value` or `SET /P name=prompt`"),
                    1,
                );
            }
        }
        Ok(())
    }

    /// Assigns to the variable with this name, which may be computed.
    pub(super) fn store(
        &mut self,
        builder: &mut Builder,
        name: &[Piece],
        value: Operand,
    ) -> Result<(), Fault> {
        match pieces::written(name) {
            Some(name) if matches!(super::role(&name), Role::Status | Role::Argument(_)) => {
                let message = format!("setting {} has no effect", Shown(name));
                builder.warn(
                    Fault::syntax(message, builder.span)
                        .with_help("`EXIT /B n` sets the exit code"),
                );
            }
            Some(name) => {
                let slot = builder.variable(&name, builder.span)?;
                self.note_change(builder, Some(slot));
                self.assign(builder, slot, value);
            }
            None => {
                let name = pieces::operand(name).then(&text::TRIM);
                builder.perform(Operand::apply(&variables::SET, [name, value]));
                self.change_all();
            }
        }
        Ok(())
    }

    /// Without a name the line is dropped, as in `<NUL SET /P =text`.
    fn read_line(
        &mut self,
        builder: &mut Builder,
        name: &[Piece],
        prompt: &[Piece],
    ) -> Result<(), Fault> {
        if !prompt.is_empty() {
            builder.print(pieces::operand(prompt));
        }
        let line = Operand::apply(&streams::READ_LINE, []).then(&text::UNSET_IF_EMPTY);
        let line = builder.keep("line", 0, line);
        if !name.is_empty() {
            self.store(builder, name, line.clone())?;
        }
        let was_read = Condition::check(line, Predicate::Set);
        self.set_status(
            builder,
            Operand::choose(was_read, Operand::constant(0), Operand::constant(1)),
        );
        Ok(())
    }

    fn list_variables(&mut self, builder: &mut Builder, prefix: Operand) {
        let lists_all = prefix.as_text().is_some_and(<[u8]>::is_empty);
        let lines = prefix.clone().then(&variables::STARTING_WITH).then(&lists::AS_LINES);
        let lines = builder.keep("line", 0, lines);
        builder.print(lines.clone());
        self.succeed(builder);
        if !lists_all {
            builder.when(super::is_empty(lines), |builder| {
                let message = Operand::constant("no variable's name starts with");
                builder.perform(Operand::apply(&commands::REPORT, [message, prefix]));
                self.set_status(builder, Operand::constant(NO_SUCH_VARIABLE));
            });
        }
    }
}

/// An empty value unsets. An integer is kept as one, since it will probably be counted with.
fn stored(value: &[Piece]) -> Operand {
    match pieces::written(value) {
        Some(text) => match text.parse::<i64>() {
            Ok(number) if number.to_string() == text => Operand::constant(number),
            _ => Operand::constant(Some(&text).filter(|text| !text.is_empty())),
        },
        None if value.iter().any(|piece| piece.character().is_some()) => pieces::operand(value),
        None => pieces::operand(value).then(&text::UNSET_IF_EMPTY),
    }
}
