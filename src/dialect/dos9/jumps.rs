//! GOTO, CALL and EXIT.

use condc_vm::compare::Rule as Comparison;
use condc_vm::fold::Fold;
use condc_vm::functions::{commands, int32, literals, text, variables};
use condc_vm::number::Numbers;

use super::Lowering;
use super::commands::{Word, arguments, take_switch};
use super::pieces::{self, Piece};
use crate::ir::{Action, Condition, Fault, Kind, Operand, Relation};
use crate::lower::{Builder, Callee};

const NO_SUCH_LABEL: i64 = 6;

impl Lowering {
    pub(super) fn goto(
        &mut self,
        builder: &mut Builder,
        mut words: Vec<Word>,
    ) -> Result<(), Fault> {
        let is_quiet = take_switch(&mut words, "/q");
        let is_lone_colon = |word: &Word| pieces::is_keyword(word, ":");
        let target =
            words.iter().find(|it| !is_lone_colon(it)).map_or(&[][..], |it| pieces::unquoted(it));
        if pieces::is_keyword(target, ":eof")
            || words.first().is_some_and(is_lone_colon) && pieces::is_keyword(target, "eof")
        {
            self.leave(builder);
            return Ok(());
        }
        super::require_script(builder, "GOTO")?;
        if words.iter().filter(|it| !is_lone_colon(it)).count() > 1 {
            let fault = Fault::syntax("GOTO ignores the words after its label", builder.span);
            builder.warn(
                fault.with_help("to reach a label in another file, write `CALL /E file :label`"),
            );
        }
        let name = match pieces::written(target) {
            Some(_) => label_name(target),
            None => {
                let target = builder.keep("label", 0, pieces::operand(target).then(&text::TRIM));
                builder.when(is_text(target.clone(), ":eof"), |builder| self.leave(builder));
                Operand::apply(&text::STRIP, [target, Operand::constant(":")])
            }
        };
        self.labels.want(&name);
        if builder.in_forked_stage() {
            let exists = Condition::holds(name.clone().then(&variables::IS_LABEL));
            builder.when(exists, |builder| builder.add(Action::Exit(self.status())));
        } else {
            builder.goto(name.clone());
        }
        if !is_quiet {
            report_missing(builder, name);
        }
        Ok(())
    }

    pub(super) fn call(
        &mut self,
        builder: &mut Builder,
        mut words: Vec<Word>,
    ) -> Result<(), Fault> {
        builder.settle(words.iter_mut().flatten().filter_map(Piece::value_mut));
        if let [switch, file, label, rest @ ..] = &words[..]
            && pieces::is_keyword(switch, "/e")
        {
            let is_swapped = pieces::unquoted(file).first().is_some_and(|it| it.is(':'));
            let (file, label) = if is_swapped { (label, file) } else { (file, label) };
            super::require_script(builder, "a CALL of a label")?;
            self.call_script(builder, [std::slice::from_ref(file), rest].concat(), Some(label));
            return Ok(());
        }
        if words.first().is_some_and(|it| pieces::is_keyword(it, "/e")) {
            words.remove(0);
        }
        let target = words.first().map_or(&[][..], |word| pieces::unquoted(word));
        let first = target.first().and_then(Piece::character);
        if first == Some(':') {
            super::require_script(builder, "a CALL of a label")?;
        }
        builder.by_callee(&pieces::operand(target), first, |builder, callee| match callee {
            Callee::Label => self.call_label(builder, label_name(target), &words),
            // A condition must end, which no script is sure to.
            _ if builder.kind != Kind::Script || words.is_empty() => {
                self.other_command(builder, words.clone());
            }
            Callee::File => self.call_script(builder, words.clone(), None),
        });
        Ok(())
    }

    fn call_label(&mut self, builder: &mut Builder, name: Operand, words: &[Word]) {
        self.labels.want(&name);
        builder.call_with_arguments(name.clone(), arguments(words), |builder| {
            report_missing(builder, name);
            self.set_status(builder, Operand::constant(NO_SUCH_LABEL));
        });
        self.change_all();
    }

    /// What the host has no script for is an other command.
    fn call_script(&mut self, builder: &mut Builder, words: Vec<Word>, label: Option<&Word>) {
        let mut given = vec![arguments(&words)];
        if let Some(label) = label {
            given.extend([label_name(pieces::unquoted(label)), Operand::constant(NO_SUCH_LABEL)]);
        }
        builder.call_script(self, given, Self::set_status, |this, builder| {
            this.other_command(builder, words);
        });
        self.change_all();
    }

    pub(super) fn exit(&mut self, builder: &mut Builder, mut words: Vec<Word>) {
        let returns = take_switch(&mut words, "/b");
        if let Some(word) = words.first() {
            let mut code = pieces::operand(pieces::unquoted(word));
            if code.as_text().is_none_or(<[u8]>::is_empty) {
                code = Operand::apply(&text::OR_IF_BLANK, [code, self.status()]);
            }
            let code = builder.applied(&literals::INTEGER, vec![code], builder.span);
            let code = code.unwrap_or_else(|fault| builder.defer(fault));
            self.set_status(builder, code.then(&int32::WRAP));
        }
        if returns { self.leave(builder) } else { builder.exit_all(self.status()) }
    }

    /// Returns from the pending CALL, or else ends the script.
    pub(super) fn leave(&self, builder: &mut Builder) {
        if builder.kind == Kind::Script {
            builder.return_from_call();
        }
        builder.add(Action::Exit(self.status()));
    }
}

/// A label's name has no colon.
fn label_name(target: &[Piece]) -> Operand {
    match pieces::written(target) {
        Some(name) => {
            Operand::constant(name.split(':').find(|it| !it.is_empty()).unwrap_or_default())
        }
        None => Operand::apply(&text::STRIP, [pieces::operand(target), Operand::constant(": \t")]),
    }
}

fn is_text(value: Operand, text: &str) -> Condition {
    let ignoring_case = Comparison::new(Numbers::Never, Fold::AsciiLower);
    Condition::compare(value, Relation::Equal, Operand::constant(text), ignoring_case)
}

fn report_missing(builder: &mut Builder, name: Operand) {
    builder.expect_label(&name);
    builder
        .perform(Operand::apply(&commands::REPORT, [Operand::constant("there is no label"), name]));
}
