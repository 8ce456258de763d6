//! Expanding text: variables, parameters, quotes and escapes.

use condc_vm::Value;
use condc_vm::fold::Fold;
use condc_vm::functions::{FunctionRef, decimal, text, variables};
use condc_vm::number::is_blank;

use super::Reader;
use super::names::{EXIT_CODE, RESULT};
use super::syntax::{Pair, Rule};
use super::terms::only_character;
use crate::ir::{Fault, Kind, Operand, Span, Step, Tidy};
use crate::lower::syntax::next;

/// Text whose written parts are still apart from the values between them.
#[derive(Default)]
pub struct Word(Vec<Part>);

enum Part {
    /// Never empty, and never next to another of its kind.
    Written(String),
    Value(Operand),
}

impl From<Operand> for Word {
    fn from(value: Operand) -> Self {
        Word(vec![Part::Value(value)])
    }
}

impl Word {
    pub fn write(&mut self, text: &str) {
        match self.0.last_mut() {
            _ if text.is_empty() => {}
            Some(Part::Written(last)) => last.push_str(text),
            _ => self.0.push(Part::Written(text.to_owned())),
        }
    }

    pub fn extend(&mut self, other: Word) {
        for part in other.0 {
            match part {
                Part::Written(text) => self.write(&text),
                value => self.0.push(value),
            }
        }
    }

    pub fn is_written(&self) -> bool {
        self.as_written().is_some()
    }

    pub fn as_written(&self) -> Option<&str> {
        match &self.0[..] {
            [] => Some(""),
            [Part::Written(text)] => Some(text),
            _ => None,
        }
    }

    /// The written texts and the values, in order.
    pub fn parts(self) -> impl Iterator<Item = Operand> {
        self.0.into_iter().map(|part| match part {
            Part::Written(text) => Operand::constant(&text),
            Part::Value(value) => value,
        })
    }

    pub fn joined(self) -> Operand {
        Operand::concat(self.parts())
    }

    /// As `joined`, but a written whole number is kept as one, which spares parsing it at each use.
    pub fn typed(self) -> Operand {
        let integer = |text: &str| text.parse::<i64>().ok().filter(|it| it.to_string() == text);
        self.as_written().and_then(integer).map_or_else(|| self.joined(), Operand::constant)
    }

    /// Without the blanks at its ends.
    pub fn trimmed(self) -> Operand {
        match self.written_ends() {
            Some((first, last)) if !is_blank(first) && !is_blank(last) => self.joined(),
            _ => self.joined().tidy(Tidy::Trim),
        }
    }

    /// Trimmed, and without one enclosing pair of double quotes.
    pub fn unquoted(mut self) -> Operand {
        let is_quoted = self.written_ends() == Some((b'"', b'"'));
        match &mut self.0[..] {
            [Part::Written(first), .., Part::Written(last)] if is_quoted => {
                first.remove(0);
                last.pop();
                self.joined()
            }
            _ => self.joined().tidy(Tidy::Unquote),
        }
    }

    /// Without a written double quote at its start, and then without one at its end.
    pub fn without_written_quotes(mut self) -> Self {
        if let Some(Part::Written(first)) = self.0.first_mut()
            && first.starts_with('"')
        {
            first.remove(0);
            if let Some(Part::Written(last)) = self.0.last_mut() {
                last.truncate(last.strip_suffix('"').unwrap_or(last).len());
            }
        }
        self.0.retain(|part| !matches!(part, Part::Written(text) if text.is_empty()));
        self
    }

    /// Without the blanks at its end. If nothing is left, it may be unset.
    pub fn trimmed_end(mut self) -> Operand {
        let is_number = |value: &Operand| matches!(value.steps.last(), Some(Step::Apply { function, .. }) if *function == FunctionRef(&decimal::ROUND));
        if let Some(Part::Written(last)) = self.0.last_mut() {
            last.truncate(last.trim_end_matches([' ', '\t']).len());
            self.0.pop_if(|part| matches!(part, Part::Written(text) if text.is_empty()));
        }
        match self.0.last() {
            None => Operand::constant(Value::Unset),
            Some(Part::Value(last)) if !is_number(last) => self.joined().then(&text::TRIM_END),
            Some(_) => self.typed(),
        }
    }

    fn written_ends(&self) -> Option<(u8, u8)> {
        let (Part::Written(first), Part::Written(last)) = (self.0.first()?, self.0.last()?) else {
            return None;
        };
        first.bytes().next().zip(last.bytes().next_back())
    }
}

impl<'s> Reader<'_, 's> {
    /// Expands the pieces inside a pair.
    pub fn word(&mut self, pair: Pair<'s>) -> Result<Word, Fault> {
        self.pieces(pair.into_inner())
    }

    /// As `word`, for a condition's operand, whose quotes must be closed.
    pub fn operand(&mut self, pair: Pair<'s>) -> Result<Word, Fault> {
        match pair.clone().into_inner().next_back().map(|last| (last.as_rule(), last)) {
            Some((Rule::quoted, last)) => self.expect_closer(&last, Rule::quote)?,
            Some((Rule::back_quoted, last)) => self.expect_closer(&last, Rule::back_quote)?,
            _ => {}
        }
        self.word(pair)
    }

    pub fn pieces(&mut self, pieces: impl IntoIterator<Item = Pair<'s>>) -> Result<Word, Fault> {
        let (mut word, mut before) = (Word::default(), None);
        for piece in pieces {
            word.extend(self.piece_after(before.replace(piece.clone()), piece)?);
        }
        Ok(word)
    }

    /// A FOR's letter needs no closing `%`, so in `%a%b` that starts the next one.
    pub fn piece_after(
        &mut self,
        before: Option<Pair<'s>>,
        piece: Pair<'s>,
    ) -> Result<Word, Fault> {
        let is_letter = |text: &str| only_character(text).is_some() && self.is_loop_variable(text);
        let has_sigil = before.is_some_and(|it| {
            it.as_rule() == Rule::variable && it.as_str().strip_suffix('%').is_some_and(is_letter)
        });
        let mut word = Word::default();
        match piece.as_str().split_at_checked(1).filter(|it| has_sigil && is_letter(it.0)) {
            Some((letter, text)) if !self.is_value(&piece) => {
                word.extend(self.variable(letter, self.span(&piece))?.into());
                word.write(text);
            }
            _ => self.piece(piece, &mut word)?,
        }
        Ok(word)
    }

    fn piece(&mut self, piece: Pair<'s>, word: &mut Word) -> Result<(), Fault> {
        let written = piece.as_str();
        match piece.as_rule() {
            Rule::back_quoted => match self.expect_closer(&piece, Rule::back_quote) {
                Ok(()) => word.extend(self.word(piece)?),
                // SETDOS may have switched quoting off, so only running the command tells.
                Err(fault) => word.extend(self.builder.defer(fault).into()),
            },
            Rule::inner_brackets | Rule::argument | Rule::quoted => word.extend(self.word(piece)?),
            Rule::bracketed => {
                word.write("[");
                word.extend(self.word(piece)?);
                word.write("]");
            }
            Rule::spaces | Rule::argument_text if !written.is_ascii() => {
                word.write(&written.replace('\u{a0}', " "));
            }
            Rule::escape => word.write(unescaped(written)),
            Rule::separator_sign => word.write("&"),
            Rule::escape_sign => word.write("^"),
            Rule::redirection
                if self.context.plain_redirections.contains(&written.as_ptr().addr()) =>
            {
                let target = piece.into_inner().find(|it| it.as_rule() == Rule::target);
                word.write(
                    &written[..written.len() - target.as_ref().map_or(0, |it| it.as_str().len())],
                );
                word.extend(self.pieces(target.into_iter().flat_map(Pair::into_inner))?);
            }
            Rule::back_quote | Rule::redirection => {}
            Rule::call => word.extend(self.call(piece)?.into()),
            _ if self.is_value(&piece) => word.extend(self.reference(piece)?.into()),
            _ => word.write(written),
        }
        Ok(())
    }

    pub fn expect_closer(&self, pair: &Pair<'s>, end: Rule) -> Result<(), Fault> {
        let last = pair.clone().into_inner().skip(1).next_back();
        let (what, sign) = match end {
            _ if last.is_some_and(|last| last.as_rule() == end) => return Ok(()),
            Rule::quote => ("double quote", "`\"`, or write `^q` for a lone one"),
            Rule::back_quote => ("back quote", "another, or write `^k` for a lone one"),
            _ => ("bracket", "`]`"),
        };
        let fault = Fault::syntax(format!("this {what} is never closed"), self.span(pair));
        Err(fault.with_help(format!("close it with {sign}")))
    }

    /// Whether the piece is a reference or a call, after its `%`.
    pub fn is_value(&self, piece: &Pair<'s>) -> bool {
        use Rule::{all_parameters, parameter_count, parameters_from, path_part};
        match piece.as_rule() {
            Rule::percent => self.is_loop_variable(&piece.as_str()[1..]),
            Rule::variable | Rule::indirect | Rule::call | Rule::exit_code | Rule::parameter => {
                true
            }
            path_part | parameters_from | parameter_count | all_parameters => true,
            _ => false,
        }
    }

    pub fn is_loop_variable(&self, name: &str) -> bool {
        self.context.for_variables.covers(name)
    }

    /// From the `%` before a pair to its end.
    pub fn reference_span(&self, pair: &Pair<'s>) -> Span {
        let span = self.span(pair);
        Span { start: span.start - 1, ..span }
    }

    fn reference(&mut self, reference: Pair<'s>) -> Result<Operand, Fault> {
        if let Some(value) = self.function_arguments(&reference)? {
            return Ok(value);
        }
        let (written, span) = (reference.as_str(), self.reference_span(&reference));
        let after = if reference.as_rule() == Rule::percent { &written[1..] } else { written };
        if matches!(reference.as_rule(), Rule::variable | Rule::percent | Rule::parameter)
            && let Some(value) = self.letter_and_text(after, span)?
        {
            return Ok(value);
        }
        Ok(match reference.as_rule() {
            _ if after.starts_with('~') => self.path_part(&after[1..], span)?,
            Rule::parameter if self.is_loop_variable(written) => self.variable(written, span)?,
            Rule::variable => self.edited_variable(reference, span)?,
            Rule::percent => self.variable(after, span)?,
            Rule::parameter => self.parameter(written, span)?,
            Rule::parameters_from => {
                let first = if written == "$" { "1" } else { written.trim_end_matches('$') };
                Operand::constant(first).then(&variables::ARGUMENTS_FROM)
            }
            Rule::parameter_count => Operand::apply(&variables::ARGUMENT_COUNT, []),
            Rule::all_parameters => Operand::apply(&variables::ALL_ARGUMENTS, []),
            Rule::exit_code if written == RESULT => self.builder.read(RESULT, span)?,
            Rule::exit_code => self.builder.read(EXIT_CODE, span)?,
            _ => self.indirect(reference, span)?,
        })
    }

    pub fn parameter(&mut self, digits: &str, span: Span) -> Result<Operand, Fault> {
        if let Some(value) = self.inlined_parameter(digits.parse().unwrap_or(usize::MAX), span)? {
            return Ok(value);
        }
        let number = digits.trim_start_matches('0');
        self.builder.read(if number.is_empty() { "0" } else { number }, span)
    }

    fn indirect(&mut self, indirect: Pair<'s>, span: Span) -> Result<Operand, Fault> {
        self.expect_closer(&indirect, Rule::closer)?;
        let pieces = indirect.into_inner().filter(|it| it.as_rule() != Rule::closer);
        let name = self.nested(1, span, |this| this.pieces(pieces))?;
        match name.as_written() {
            Some("") => Ok(Operand::constant("")),
            Some(name) => self.variable(name, span),
            None => {
                // The name may be that of the exit code, which is 0 only by its slot's role.
                if self.builder.kind == Kind::Script {
                    self.builder.variable(EXIT_CODE, span)?;
                }
                Ok(name.joined().then(&variables::GET_BOUND).at(span))
            }
        }
    }

    fn edited_variable(&mut self, variable: Pair<'s>, span: Span) -> Result<Operand, Fault> {
        let mut pairs = variable.into_inner();
        let value = self.variable(next(&mut pairs).as_str(), span)?;
        let Some(edit) = pairs.next() else { return Ok(value) };
        let function =
            if edit.as_rule() == Rule::substring { &text::SUBSTRING } else { &text::REPLACE };
        let settings = edit.into_inner().map(|it| Operand::constant(it.as_str()));
        Ok(Operand::apply(function, [value].into_iter().chain(settings)).at(span))
    }

    pub fn variable(&mut self, name: &str, span: Span) -> Result<Operand, Fault> {
        let value = self.global(name, span)?;
        let parameters = Some(&self.context.parameters).filter(|all| !all.is_empty());
        let value = match parameters.and_then(|all| all.get(&Fold::Upper.to_vec(name.as_bytes()))) {
            Some(&parameter) => Operand::read_or(parameter, value),
            None => value,
        };
        Ok(self.unless_hidden(name, value))
    }
}

/// What `^x` or `%=x` stands for.
fn unescaped(escape: &str) -> &str {
    let character = escape.strip_prefix("%=").unwrap_or(&escape[1..]);
    match character.as_bytes().first().map(u8::to_ascii_lowercase) {
        Some(b'b') => "\x08",
        Some(b'c') => ",",
        Some(b'e') => "\x1b",
        Some(b'f') => "\x0c",
        Some(b'k') => "`",
        Some(b'n') => "\n",
        Some(b'q') => "\"",
        Some(b'r') => "\r",
        Some(b's') => " ",
        Some(b't') => "\t",
        _ => character,
    }
}
