//! The commands that go to the host.

use condc_vm::ErrorKind;
use condc_vm::fault::Shown;
use condc_vm::functions::{commands, lists};

use super::Reader;
use super::arguments::is_protected;
use super::names::{self, EXIT_CODE, RESULT};
use super::syntax::Rule;
use super::terms::against_zero;
use crate::ir::{Fault, Operand, Relation, Span};
use crate::lower::syntax::next;
use crate::lower::{Cutting, Fragment};

/// Written quotes group the words and go, and a value adds no quote.
const WORDS: Cutting = Cutting { separators: " \t\n", quotes: "" };

/// A command's pieces, whose values can be used more than once.
pub struct CommandLine(Vec<Piece>);

struct Piece {
    rule: Rule,
    is_protected: bool,
    value: Operand,
}

impl CommandLine {
    /// The text and the words, for `commands::RUN`.
    fn whole(&self) -> [Operand; 2] {
        let words = self.cut(|piece| match piece.value.as_text() {
            _ if piece.rule == Rule::quote => Some(Fragment::Whole(Operand::constant(""))),
            Some([]) if !piece.is_protected => None,
            None if !piece.is_protected => Some(Fragment::Cut(piece.value.clone())),
            _ => Some(Fragment::Whole(piece.value.clone())),
        });
        [Operand::concat(self.0.iter().map(|piece| piece.value.clone())), WORDS.list(words)]
    }

    /// As `whole`, with one more word in front.
    pub fn after(&self, word: &str) -> [Operand; 2] {
        let [text, words] = self.whole();
        let word = Operand::constant(word);
        [
            Operand::concat([word.clone(), Operand::constant(" "), text]),
            Operand::concat([word.then(&lists::OF), words]),
        ]
    }

    /// The words as a script gets them, with their quotes.
    pub fn items(&self) -> Vec<Vec<Fragment>> {
        self.cut(|Piece { rule, is_protected, value }| {
            match *is_protected || *rule == Rule::text_plain {
                true => Some(Fragment::Whole(value.clone())),
                false => Some(Fragment::Cut(value.clone())),
            }
        })
    }

    fn cut(&self, fragment: impl Fn(&Piece) -> Option<Fragment>) -> Vec<Vec<Fragment>> {
        let words = self.0.split(|piece| piece.rule == Rule::spaces);
        let words = words.map(|word| word.iter().filter_map(&fragment).collect::<Vec<_>>());
        words.filter(|word| !word.is_empty()).collect()
    }
}

impl<'s> Reader<'_, 's> {
    pub fn command_line(&mut self, command: &'s str) -> Result<CommandLine, Fault> {
        let mut pieces = Vec::new();
        let (mut before, written) = (None, next(&mut self.parse(Rule::text, command.trim_end())?));
        for piece in written.into_inner() {
            let (is_protected, is_quoted) = (is_protected(&piece), piece.as_rule() == Rule::quoted);
            for part in if is_quoted { piece.into_inner().collect() } else { vec![piece] } {
                let value = self.piece_after(before.replace(part.clone()), part.clone())?.joined();
                pieces.push(Piece { rule: part.as_rule(), is_protected, value });
            }
        }
        self.builder.settle(pieces.iter_mut().map(|piece| &mut piece.value));
        Ok(CommandLine(pieces))
    }

    /// Warns of a command that steers control in TCC, which a host cannot do.
    fn warn_of_control(&mut self, name: &'s str) {
        let is_script =
            |ending: &&str| name.trim_matches('"').to_ascii_lowercase().ends_with(ending);
        let (message, help) = if names::runs_commands(name) {
            (
                "goes to the host, with the commands that it should run",
                "write a FOR or a DO loop, or run them directly",
            )
        } else if name.eq_ignore_ascii_case("seterror") {
            ("goes to the host, and sets no exit code", "CALL a label that ends with `QUIT n`")
        } else if [".bat", ".btm", ".cmd"].iter().any(is_script) {
            ("goes to the host, and does not take over from this script", "CALL it, and then QUIT")
        } else if name.starts_with('!')
            && self.text(Span { start: 0, end: self.locate(name).start }).ends_with('|')
        {
            (
                "goes to the host, since `|!` is not supported",
                "write `|`, whose right side has a copy of the variables",
            )
        } else {
            return;
        };
        let fault =
            Fault::new(ErrorKind::Host, format!("{} {message}", Shown(name))).at(self.locate(name));
        self.builder.warn(fault.with_help(help));
    }

    pub fn other_command(&mut self, command: &'s str) -> Result<(), Fault> {
        let code = Operand::apply(&commands::RUN, self.command_line(command)?.whole());
        let name = command.split(|it: char| it.is_whitespace() || it == '/').next();
        name.into_iter().for_each(|name| self.warn_of_control(name));
        if !name.is_some_and(names::is_internal_command) {
            self.finish(EXIT_CODE, code);
            return Ok(());
        }
        // An internal command that went well leaves the exit code of the last program.
        self.finish(RESULT, code);
        let span = self.builder.span;
        let (result, exit_code) =
            (self.builder.read(RESULT, span)?, self.builder.variable(EXIT_CODE, span)?);
        let failed = against_zero(result.clone(), Relation::NotEqual);
        self.builder.when(failed, |builder| builder.assign(exit_code, result));
        Ok(())
    }

    /// For a form of a built-in command that only a host can carry out.
    pub fn hand_over(&mut self, word: &str, rest: &'s str) -> Result<(), Fault> {
        let rest = self.locate(rest);
        self.other_command(self.text(Span { start: rest.start - word.len() as u32, ..rest }))
    }
}
