//! Telling commands apart, the small built-in ones, and those that go to the host.

use condc_vm::fault::Shown;
use condc_vm::functions::{commands, streams, text, variables};

use super::pieces::{self, Piece, QUOTE};
use super::syntax::{self, Pair, Rule, is_gap};
use super::{ECHO_MODE, Lowering};
use crate::ir::{Condition, Fault, Kind, Operand, Slot};
use crate::lower::{Builder, Cutting, Fragment, WrittenCommand};

pub type Word = Vec<Piece>;

const ARGUMENTS: Cutting = Cutting { separators: " \t,;", quotes: "" };
const NO_SUCH_FILE: i64 = 42;

impl Lowering {
    pub(super) fn command(&mut self, builder: &mut Builder, command: Pair) -> Result<(), Fault> {
        builder.span = self.span(&command);
        let (input, mut done) = (command.get_input(), command.as_span().start());
        let redirections: Vec<_> =
            command.clone().into_inner().filter(|it| it.as_rule() == Rule::redirection).collect();
        let mut text = String::new();
        for cut_out in redirections.iter().map(Pair::as_span) {
            text += &input[std::mem::replace(&mut done, cut_out.end())..cut_out.start()];
        }
        text += &input[done..command.as_span().end()];
        let text = text.trim_start_matches(|it| is_gap(it) || it == '@');

        let name = syntax::prefix(Rule::builtin, text);
        let redirections = match self.redirections(&redirections) {
            // A remark about `<a> <b>` is no redirection.
            Err(_) if name.as_ref().is_some_and(|it| it.as_rule() == Rule::rem) => Vec::new(),
            checked => checked?,
        };
        self.redirected(builder, redirections, |this, builder| match name {
            Some(name) => this.builtin(builder, &text[name.as_span().end()..], name),
            None => this.words(builder, text).map(|words| {
                builder.note_command(WrittenCommand::Unknown(builder.span));
                refuse_procedure(builder, &words);
                this.note_change(builder, this.status);
                this.other_command(builder, words);
            }),
        })
    }

    fn builtin(&mut self, builder: &mut Builder, rest: &str, name: Pair) -> Result<(), Fault> {
        let rule = name.as_rule();
        match rule {
            Rule::rem => {}
            Rule::echo => self.echo(builder, rest)?,
            Rule::set => {
                return self.set(builder, name.into_inner().next().map(|it| it.as_rule()), rest);
            }
            _ => {
                return self.words(builder, rest).and_then(|it| self.with_words(builder, rule, it));
            }
        }
        self.succeed(builder);
        Ok(())
    }

    fn with_words(
        &mut self,
        builder: &mut Builder,
        rule: Rule,
        words: Vec<Word>,
    ) -> Result<(), Fault> {
        match rule {
            Rule::goto | Rule::exit => self.changes.leave(),
            Rule::endlocal => self.changes.end_local(),
            Rule::call | Rule::find | Rule::copy_text => self.note_change(builder, self.status),
            _ => {}
        }
        match rule {
            Rule::goto => self.goto(builder, words)?,
            Rule::call => self.call(builder, words)?,
            Rule::exit => self.exit(builder, words),
            Rule::shift => self.shift(builder, &words)?,
            Rule::find => self.find(builder, words),
            Rule::copy_text => {
                let values =
                    [super::file_style(), arguments(&words), Operand::constant(NO_SUCH_FILE)];
                self.set_status(builder, Operand::apply(&streams::COPY, values));
            }
            _ => self.localize(builder, rule == Rule::setlocal, &words),
        }
        Ok(())
    }

    fn words(&mut self, builder: &mut Builder, text: &str) -> Result<Vec<Word>, Fault> {
        let mut words = Vec::new();
        for word in syntax::parse(Rule::words, text)? {
            let pieces = self.expand(builder, word.as_str(), builder.span)?;
            words.extend(Some(pieces).filter(|pieces| !pieces.is_empty()));
        }
        Ok(words)
    }

    pub(super) fn other_command(&mut self, builder: &mut Builder, mut words: Vec<Word>) {
        if words.is_empty() {
            return self.succeed(builder);
        }
        builder.settle(words.iter_mut().flatten().filter_map(Piece::value_mut));
        let text = pieces::operand(&words.join(&Piece::Written(' ')));
        let run = |list| Operand::apply(&commands::TRY_RUN, [text, list]);
        let status = if words.iter().flatten().all(|it| matches!(it, Piece::Early(_))) {
            let list = builder.keep("words", 0, arguments(&words));
            Operand::choose(super::is_empty(list.clone()), Operand::constant(0), run(list))
        } else {
            run(arguments(&words))
        };
        self.set_status(builder, status);
        self.change_all();
    }

    /// A command that fails whenever it is reached, after which the script goes on.
    pub(super) fn always_fail(&mut self, builder: &mut Builder, fault: Fault, status: i64) {
        self.fail(builder, fault.message(), status);
        builder.warn(fault);
    }

    pub(super) fn fail(&mut self, builder: &mut Builder, message: &str, status: i64) {
        builder.perform(Operand::constant(&format!("{message}\n")).then(&commands::COMPLAIN));
        self.set_status(builder, Operand::constant(status));
    }

    fn echo(&mut self, builder: &mut Builder, rest: &str) -> Result<(), Fault> {
        let expanded = self.expand(builder, rest, builder.span)?;
        let text = expanded.get(1..).unwrap_or_default();
        let is_silent = |piece: &Piece| matches!(*piece, Piece::Written(it) if is_gap(it));
        let mut line = pieces::operand(text);
        if expanded.first().is_none_or(Piece::is_blank) {
            if let Some(mode) =
                ["on", "off"].into_iter().find(|it| pieces::is_keyword(pieces::trim(text), it))
            {
                if let Some(slot) = self.echo_mode(builder)? {
                    builder.assign(slot, Operand::constant((mode == "on").then_some(true)));
                }
                return Ok(());
            }
            if text.iter().all(is_silent) {
                line = self.echo_report(builder)?;
            } else if text.iter().all(|it| it.is_blank() || matches!(it, Piece::Early(_))) {
                line = Operand::apply(&text::OR_IF_BLANK, [line, self.echo_report(builder)?]);
            }
        }
        builder.print_line(line);
        Ok(())
    }

    /// The variable that is set while ECHO is on, unless the source cannot switch it on.
    fn echo_mode(&mut self, builder: &mut Builder) -> Result<Option<Slot>, Fault> {
        let switches_on = *self.switches_echo_on.get_or_insert_with(|| {
            let words =
                builder.source.split(|it: char| !it.is_alphanumeric()).filter(|it| !it.is_empty());
            let mut pairs = words.clone().zip(words.skip(1));
            pairs.any(|(a, b)| a.eq_ignore_ascii_case("echo") && b.eq_ignore_ascii_case("on"))
        });
        Ok(match builder.kind {
            _ if !switches_on => None,
            Kind::Script => Some(builder.variable(ECHO_MODE, builder.span)?),
            Kind::Condition => Some(builder.scratch("echo", 0)),
        })
    }

    fn echo_report(&mut self, builder: &mut Builder) -> Result<Operand, Fault> {
        let [on, off] = ["Echo command enabled", "Echo command disabled"].map(Operand::constant);
        Ok(match self.echo_mode(builder)? {
            Some(slot) => Operand::choose(Condition::is_set(slot), on, off),
            None => off,
        })
    }

    fn find(&mut self, builder: &mut Builder, mut words: Vec<Word>) {
        let is_given = |it: &&str| take_switch(&mut words, it);
        let switches = ["/i", "/v", "/c", "/n", "/e"].into_iter().filter(is_given);
        let letters: String = switches.map(|switch| &switch[1..]).collect();
        let Some((wanted, files)) = words.split_first() else {
            let fault = Fault::syntax("FIND has no text to look for", builder.span);
            return self.always_fail(builder, fault.with_help("write `FIND text [file]`"), 1);
        };
        let (failure, wanted) =
            (Operand::constant(NO_SUCH_FILE), pieces::operand(pieces::unquoted(wanted)));
        let values =
            [super::file_style(), arguments(files), failure, Operand::constant(&letters), wanted];
        self.set_status(builder, Operand::apply(&streams::FIND, values));
    }

    fn shift(&mut self, builder: &mut Builder, words: &[Word]) -> Result<(), Fault> {
        super::require_script(builder, "SHIFT")?;
        let shift = match pieces::written(&words.concat()).as_deref().map(str::as_bytes) {
            Some([]) => Operand::constant(1).then(&variables::SHIFT),
            Some(&[b'/', digit @ b'0'..=b'9']) => {
                Operand::constant(i64::from(digit - b'0')).then(&variables::DELETE_ARGUMENT)
            }
            _ => builder.defer(
                Fault::syntax("this form of SHIFT is not supported", builder.span).with_help(
                    "write SHIFT alone, or with the first argument to move, as in `SHIFT /1`",
                ),
            ),
        };
        builder.perform(shift);
        self.change_all();
        self.succeed(builder);
        Ok(())
    }

    /// SETLOCAL or ENDLOCAL, which leave the exit code alone.
    fn localize(&mut self, builder: &mut Builder, saves: bool, options: &[Word]) {
        const ALWAYS_ON: [&str; 2] = ["EnableDelayedExpansion", "EnableExtensions"];
        let is_on = |option: &&Word| ALWAYS_ON.iter().any(|it| pieces::is_keyword(option, it));
        if let Some(option) = options.iter().find(|option| saves && !is_on(option)) {
            let name = pieces::written(option)
                .map_or("this option".to_owned(), |it| Shown(it).to_string());
            let fault = Fault::syntax(format!("{name} has no effect"), builder.span);
            builder.warn(fault.with_help("`!name!` is always expanded; `^!` is a plain `!`"));
        }
        builder.perform(Operand::apply(
            if saves { &variables::SAVE } else { &variables::RESTORE },
            [],
        ));
        self.change_all();
    }
}

/// The lines of a DEF's block would otherwise run at once.
fn refuse_procedure(builder: &mut Builder, words: &[Word]) {
    if words.first().is_some_and(|it| pieces::is_keyword(it, "def")) {
        let fault = Fault::syntax("DEF is not supported", builder.span);
        builder.defer_statement(fault.with_help("put the commands after a label, and CALL that"));
    }
}

/// Removes a switch from the words, and says whether it was there.
pub fn take_switch(words: &mut Vec<Word>, switch: &str) -> bool {
    let count = words.len();
    words.retain(|word| !pieces::is_keyword(word, switch));
    words.len() < count
}

/// The list of the words without their outer quotes, and with each unquoted `%v%` cut into words.
pub fn arguments(words: &[Word]) -> Operand {
    ARGUMENTS.list(words.iter().map(|word| match pieces::unquoted(word) {
        [] => vec![Fragment::Whole(Operand::constant(""))],
        inner => {
            let in_quotes = word[0] == QUOTE;
            pieces::fragments(inner, in_quotes, |it| matches!(it, Piece::Early(_)))
        }
    }))
}
