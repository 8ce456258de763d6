//! References to variables, arguments and FOR variables.

use condc_vm::fault::Shown;
use condc_vm::functions::{text, variables};

use super::Lowering;
use super::pieces::{self, Piece};
use super::syntax::{self, Pair, Rule};
use crate::ir::{Fault, Kind, Operand, Role, Span, Step};
use crate::lower::{Builder, letters_and_variable};

impl Lowering {
    /// Expands a word or a whole text. `span` is what an error marks.
    pub(super) fn expand(
        &mut self,
        builder: &mut Builder,
        text: &str,
        span: Span,
    ) -> Result<Vec<Piece>, Fault> {
        match text.contains(['%', '!', '^']).then(|| syntax::prefix(Rule::text, text)).flatten() {
            Some(text) => self.pieces(builder, text, span),
            None => Ok(self.plain(text).collect()),
        }
    }

    fn plain(&self, text: &str) -> impl Iterator<Item = Piece> {
        text.chars().map(|it| self.stood_for(it).unwrap_or(Piece::Written(it)))
    }

    pub(super) fn expand_word(
        &mut self,
        builder: &mut Builder,
        word: &Pair,
    ) -> Result<Vec<Piece>, Fault> {
        self.expand(builder, word.as_str(), self.span(word))
    }

    /// A word as one operand, without its outer quotes.
    pub(super) fn operand(&mut self, builder: &mut Builder, word: &Pair) -> Result<Operand, Fault> {
        Ok(pieces::operand(pieces::unquoted(&self.expand_word(builder, word)?)))
    }

    fn pieces(
        &mut self,
        builder: &mut Builder,
        text: Pair,
        span: Span,
    ) -> Result<Vec<Piece>, Fault> {
        let (input, end) = (text.get_input(), text.as_span().end());
        let (mut done, mut pieces) = (text.as_span().start(), Vec::new());
        let mut parts = text.into_inner();
        while let Some(part) = parts.next() {
            pieces.extend(self.plain(&input[done..part.as_span().start()]));
            done = part.as_span().end();
            let written = part.as_str();
            match part.as_rule() {
                Rule::escape => {
                    let escaped = written.chars().nth(1);
                    pieces
                        .extend(escaped.map(|it| self.stood_for(it).unwrap_or(Piece::Escaped(it))));
                }
                Rule::doubled_bang => pieces.push(Piece::Escaped('!')),
                // It vanishes only after the words have been counted.
                Rule::lone if written == "!" => pieces.push(Piece::Late(Operand::constant(""))),
                Rule::doubled_percent => {
                    let plain = &input[done..parts.peek().map_or(end, |it| it.as_span().start())];
                    let (piece, length) = self.loop_variable(builder, plain, span);
                    pieces.push(piece);
                    done += length;
                }
                Rule::argument => {
                    pieces.push(Piece::Early(self.argument(builder, &written[1..], span)?));
                }
                Rule::reference => pieces.push(self.reference(builder, part, span)?),
                _ => {}
            }
        }
        pieces.extend(self.plain(&input[done..end]));
        Ok(pieces)
    }

    /// What `%%` stands for before this text, and how much of the text that takes.
    fn loop_variable(&self, builder: &mut Builder, after: &str, span: Span) -> (Piece, usize) {
        let modified = after.strip_prefix('~').into_iter().flat_map(letters_and_variable);
        let readings = modified.map(|(letters, name)| (Some(letters), name));
        let readings = readings.chain(after.chars().next().map(|name| (None, name)));
        let named = |name| self.loops.iter().filter(move |it| it.name == name);
        // A variable that surely exists goes before one that only might.
        let found = readings.filter(|it| named(it.1).next().is_some());
        let Some((letters, name)) = found.min_by_key(|it| !named(it.1).any(|it| it.is_certain))
        else {
            return (Piece::Written('%'), 0);
        };
        let length = letters.map_or(0, |it| it.len() + 1) + name.len_utf8();
        let as_text = Operand::constant(&format!("%{}", &after[..length]));
        let value = named(name).fold(as_text, |outer, letter| {
            letter.read(|value| modified_by(builder, value, letters, span), outer)
        });
        (Piece::Late(value), length)
    }

    fn argument(
        &mut self,
        builder: &mut Builder,
        name: &str,
        span: Span,
    ) -> Result<Operand, Fault> {
        let (modifiers, number) = name.split_at(name.len() - 1);
        let letters = modifiers.strip_prefix('~');
        let value = match (number, builder.kind) {
            ("+", _) => Operand::constant(10).then(&variables::ARGUMENTS_FROM),
            ("*", _) => Operand::apply(&variables::ALL_ARGUMENTS, []),
            (_, Kind::Condition) => builder.read(number, span)?,
            // A script may also have a variable named by a digit.
            (_, Kind::Script) => builder.read(&format!("%{number}"), span)?,
        };
        let value = builder.own_path(letters.unwrap_or_default(), number).unwrap_or(value);
        // A size or a full path may change even though the argument does not.
        let value = modified_by(builder, value, letters, span);
        let fails = matches!(value.steps[..], [Step::Fail(_)]);
        Ok(if fails { value } else { self.as_line_was_read(builder, value) })
    }

    fn reference(&mut self, builder: &mut Builder, pair: Pair, span: Span) -> Result<Piece, Fault> {
        let (written, is_early) = (pair.as_str(), pair.as_str().starts_with('%'));
        let mut parts = pair.into_inner();
        let name = parts.next().map(|it| self.pieces(builder, it, span)).transpose()?;
        let mut value = self.named(builder, &name.unwrap_or_default(), span)?;
        if is_early {
            if let Some(read) = value.as_read() {
                self.note_early_read(builder, read.slot, written, span);
            }
            value = self.as_line_was_read(builder, value);
        }
        let form = parts.peek().map(|it| it.as_rule());
        let parts: Vec<_> =
            parts.map(|it| self.pieces(builder, it, span)).collect::<Result<_, _>>()?;
        let texts = [value.clone()].into_iter().chain(parts.iter().map(|it| pieces::operand(it)));
        let value = match form {
            None => value,
            Some(Rule::old) => Operand::apply(&text::REPLACE, texts),
            Some(Rule::offset) => substring(builder, value, &parts, span),
            Some(_) => Operand::apply(&variables::OR_ELSE, texts),
        };
        Ok(if is_early { Piece::Early(value) } else { Piece::Late(value) })
    }

    /// The variable with this name, which may be computed.
    pub(super) fn named(
        &mut self,
        builder: &mut Builder,
        name: &[Piece],
        span: Span,
    ) -> Result<Operand, Fault> {
        match pieces::written(name) {
            Some(name) if name.is_empty() => Ok(Operand::constant(None::<i64>)),
            Some(name) if super::role(&name) == Role::Status => self.named_status(builder, span),
            Some(name) => builder.read(&name, span),
            None => Ok(pieces::operand(name).then(&variables::GET)),
        }
    }
}

/// `%v:~offset,count%`. An empty offset is 0, and an empty count is all.
fn substring(builder: &mut Builder, value: Operand, bounds: &[Vec<Piece>], span: Span) -> Operand {
    let bounds = bounds.iter().zip([0, i64::MAX]).map(|(bound, default)| {
        let default = Operand::constant(default);
        match pieces::written(pieces::trim(bound)) {
            None => Operand::apply(&text::OR_IF_BLANK, [pieces::operand(bound), default]),
            Some(digits) if digits.is_empty() => default,
            Some(digits) => digits.parse::<i64>().map(Operand::constant).unwrap_or_else(|_| {
                let fault =
                    Fault::syntax(format!("{} is no offset or length", Shown(digits)), span);
                builder.defer(fault.with_help("write whole numbers, as in `%v:~2,-1%`"))
            }),
        }
    });
    Operand::apply(&text::SUBSTRING, [value].into_iter().chain(bounds))
}

/// Applies a `~` and the letters after it, if there is one.
fn modified_by(
    builder: &mut Builder,
    value: Operand,
    letters: Option<&str>,
    span: Span,
) -> Operand {
    let Some(letters) = letters else { return value };
    builder.path_parts(value.then(&text::WITHOUT_OUTER_QUOTES), letters, super::FILES, span)
}
