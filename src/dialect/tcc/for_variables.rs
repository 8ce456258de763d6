//! The variables of FOR. One with a long name is an ordinary variable, and is deleted at the end.
//! One with a single letter only hides the variable of that name, from subroutines too.

use std::mem;

use condc_vm::fault::Shown;

use super::Reader;
use super::names::FILES;
use super::terms::{only_character, unset, without_quotes};
use crate::ir::{Fault, IfUnset, Operand, Slot, Span};
use crate::lower::{Letter, letters_and_variable};

#[derive(Default)]
pub struct ForVariables {
    /// One for each FOR around this place, the innermost last.
    loops: Vec<Bindings>,
    /// Those that code outside their loops may see.
    far_reaching: Vec<Letter>,
}

#[derive(Default)]
pub struct Bindings {
    /// Each with the temporary that holds what it was before.
    letters: Vec<(Letter, Slot)>,
    long: Option<(String, Slot)>,
}

impl ForVariables {
    pub fn open(&mut self) {
        self.loops.push(Bindings::default());
    }

    pub fn suspend(&mut self) -> Vec<Bindings> {
        mem::take(&mut self.loops)
    }

    pub fn resume(&mut self, loops: Vec<Bindings>) {
        self.loops = loops;
    }

    /// The variable of a loop around this place. One that surely exists goes first.
    pub fn letter(&self, name: char) -> Option<Letter> {
        let letters = self.loops.iter().flat_map(|it| &it.letters).map(|it| it.0);
        letters.filter(|it| it.name.eq_ignore_ascii_case(&name)).max_by_key(|it| it.is_certain)
    }

    /// Whether a reference to this name, even after `%%`, reads a loop's variable.
    pub fn covers(&self, name: &str) -> bool {
        self.has_long(name)
            || name.strip_prefix('~').map_or_else(
                || name.chars().next().is_some_and(|it| self.letter(it).is_some()),
                |after| letters_and_variable(after).any(|it| self.letter(it.1).is_some()),
            )
    }

    fn has_long(&self, name: &str) -> bool {
        self.loops
            .iter()
            .filter_map(|it| it.long.as_ref())
            .any(|it| it.0.eq_ignore_ascii_case(name))
    }

    fn hiding(&self, name: &str) -> Option<Letter> {
        let name = only_character(name)?;
        let far =
            || self.far_reaching.iter().copied().find(|it| it.name.eq_ignore_ascii_case(&name));
        self.letter(name).or_else(far)
    }
}

impl Reader<'_, '_> {
    /// Notes the letters, if any code may run in the middle of a loop. One too many only costs time.
    pub fn survey_for_variables(&mut self, lower_case: &str) {
        if !["gosub", "call", "function", "condition", "errorlevel"]
            .iter()
            .any(|it| lower_case.contains(it))
        {
            return;
        }
        let mut names = Vec::new();
        for line in lower_case.lines().filter(|line| line.contains("for")) {
            let words = line.split_whitespace();
            for (word, _) in words.clone().zip(words.skip(1)).filter(|it| it.1.starts_with("in")) {
                let first =
                    only_character(word.trim_matches('%')).filter(char::is_ascii_alphabetic);
                names.extend(
                    first
                        .into_iter()
                        .flat_map(|it| it..=if line.contains("/f") { 'z' } else { it }),
                );
            }
        }
        names.sort_unstable();
        names.dedup();
        for name in names {
            let slot = self.own_variable(&name.to_string());
            self.context.for_variables.far_reaching.push(Letter { name, slot, is_certain: false });
        }
    }

    /// Gives the innermost FOR this variable.
    pub fn bind_letter(&mut self, name: char, is_certain: bool) -> Letter {
        let letter = Letter { name, slot: self.own_variable(&name.to_string()), is_certain };
        let count: usize = self.context.for_variables.loops.iter().map(|it| it.letters.len()).sum();
        let before = self.builder.scratch("hidden", self.context.handlers.first_level() + count);
        self.builder.assign(before, Operand::read(letter.slot, IfUnset::Empty));
        if let Some(bindings) = self.context.for_variables.loops.last_mut() {
            bindings.letters.push((letter, before));
        }
        letter
    }

    pub fn bind(&mut self, name: &str, span: Span) -> Result<Slot, Fault> {
        if let Some(letter) = only_character(name) {
            return Ok(self.bind_letter(letter, true).slot);
        }
        let slot = self.builder.variable(name, span)?;
        if let Some(bindings) = self.context.for_variables.loops.last_mut() {
            bindings.long = Some((name.to_owned(), slot));
        }
        Ok(slot)
    }

    /// Comes after the end of a FOR.
    pub fn close_for(&mut self) {
        self.release(1);
        self.context.for_variables.loops.pop();
    }

    /// Comes before a jump past the ends of this many loops.
    pub fn pass_loops(&mut self, count: usize) {
        self.release(self.open_loops().into_iter().take(count).filter(|&is_for| is_for).count());
    }

    /// Gives up the variables of the innermost FORs.
    fn release(&mut self, count: usize) {
        for bindings in self.context.for_variables.loops.iter().rev().take(count) {
            for (letter, before) in &bindings.letters {
                self.builder.assign(letter.slot, Operand::read(*before, IfUnset::Empty));
            }
            bindings.long.iter().for_each(|long| self.builder.assign(long.1, unset()));
        }
    }

    pub fn forget_for_variables(&mut self) {
        for letter in &self.context.for_variables.far_reaching {
            self.builder.assign(letter.slot, unset());
        }
    }

    /// Reads a name that no FOR's letter starts.
    pub fn unless_hidden(&self, name: &str, variable: Operand) -> Operand {
        match self.context.for_variables.hiding(name) {
            Some(letter) => letter.read(|value| value, variable),
            None => variable,
        }
    }

    /// If a FOR's letter starts this longer name, what the reference gives: `%nth` is `%n` and `th`.
    pub fn letter_and_text(
        &mut self,
        reference: &str,
        span: Span,
    ) -> Result<Option<Operand>, Fault> {
        let name = reference.split([':', '%']).next().unwrap_or(reference);
        let loops = &self.context.for_variables;
        let letter = name.chars().next().and_then(|it| loops.letter(it));
        let Some(letter) =
            letter.filter(|_| only_character(name).is_none() && !loops.has_long(name))
        else {
            return Ok(None);
        };
        let (first, rest) = reference.split_at(letter.name.len_utf8());
        if !letter.is_certain && name != reference.trim_end_matches('%') {
            return Ok(None);
        }
        if letter.is_certain && (rest.ends_with('%') || self.builder.find_variable(name).is_some())
        {
            let message = format!("this is the FOR's {} and then text", Shown(format!("%{first}")));
            let help = format!("for the whole name, write {}", Shown(format!("%[{name}]")));
            self.builder.warn(Fault::syntax(message, span).with_help(help));
        }
        let text = Operand::constant(rest.trim_end_matches('%'));
        let whole = if letter.is_certain { unset() } else { self.variable(name, span)? };
        Ok(Some(letter.read(|value| Operand::concat([value, text]), whole)))
    }

    /// `%~nx1` or `%~nxv`, from after the `~`.
    pub fn path_part(&mut self, written: &str, span: Span) -> Result<Operand, Fault> {
        let loops = &self.context.for_variables;
        let readings = || letters_and_variable(written);
        let is_argument = |name: char| name.is_ascii_digit() && loops.letter(name).is_none();
        let found = readings()
            .find(|it| it.1.is_ascii_digit() || loops.letter(it.1).is_some_and(|it| it.is_certain))
            .or_else(|| readings().find(|it| loops.hiding(&it.1.to_string()).is_some()));
        let Some((letters, name)) = found else {
            let message = format!(
                "{} names no parameter and no FOR's variable",
                Shown(format!("%~{written}"))
            );
            return Ok(self
                .builder
                .defer(Fault::syntax(message, span).with_help("write it as in `%~nx1`")));
        };
        let (own, rest) = written[letters.len()..].split_at(1);
        let (value, rest) = match is_argument(name) {
            true => {
                let number = &written[letters.len()..];
                let script = self.builder.own_path(letters, number);
                (script.map_or_else(|| self.parameter(number, span), Ok)?, "")
            }
            false => (self.variable(own, span)?, rest),
        };
        let parts = self.builder.path_parts(without_quotes(value), letters, FILES, span);
        Ok(Operand::concat([parts, Operand::constant(rest)]))
    }
}
