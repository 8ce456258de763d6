//! References to variables, arguments and FOR variables.

use condc_vm::fault::Shown;
use condc_vm::functions::{files, paths, text, variables};

use super::Lowering;
use super::pieces::{self, Piece};
use super::syntax::{self, Pair, Rule};
use crate::ir::{Fault, IfUnset, Kind, Operand, Role, Span, Step};
use crate::lower::Builder;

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
            None => Ok(text.chars().map(Piece::Written).collect()),
        }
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
            pieces.extend(input[done..part.as_span().start()].chars().map(Piece::Written));
            done = part.as_span().end();
            let written = part.as_str();
            match part.as_rule() {
                Rule::escape => pieces.extend(written.chars().nth(1).map(Piece::Escaped)),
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
        pieces.extend(input[done..end].chars().map(Piece::Written));
        Ok(pieces)
    }

    /// What `%%` stands for before this text, and how much of the text that takes.
    fn loop_variable(&self, builder: &mut Builder, after: &str, span: Span) -> (Piece, usize) {
        let letters = after.strip_prefix('~').map(|it| it.bytes().take_while(is_modifier).count());
        let longest_first = letters.into_iter().flat_map(|count| (1..=count + 1).rev());
        let found = longest_first.chain([0]).find_map(|at| {
            let letter = after[at..].chars().next()?;
            let (_, slot) = self.loops.iter().find(|it| it.0 == letter)?;
            Some((&after[..at], Operand::read(*slot, IfUnset::Empty), at + letter.len_utf8()))
        });
        found.map_or((Piece::Written('%'), 0), |(modifiers, value, length)| {
            (Piece::Late(modified(builder, value, modifiers, span)), length)
        })
    }

    fn argument(
        &mut self,
        builder: &mut Builder,
        name: &str,
        span: Span,
    ) -> Result<Operand, Fault> {
        let (modifiers, number) = name.split_at(name.len() - 1);
        let value = match (number, builder.kind) {
            ("*", _) => Operand::apply(&variables::ALL_ARGUMENTS, []),
            (_, Kind::Condition) => builder.read(number, span)?,
            // A script may also have a variable named by a digit.
            (_, Kind::Script) => builder.read(&format!("%{number}"), span)?,
        };
        // A size or a full path may change even though the argument does not.
        let value = modified(builder, value, modifiers, span);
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

fn is_modifier(letter: &u8) -> bool {
    b"fdpnxzsat".contains(&letter.to_ascii_lowercase())
}

/// Applies `~` and the letters after it, if there are any.
fn modified(builder: &mut Builder, value: Operand, modifiers: &str, span: Span) -> Operand {
    let Some(letters) = modifiers.strip_prefix('~').map(str::to_ascii_lowercase) else {
        return value;
    };
    let (path, has) = (value.then(&text::WITHOUT_OUTER_QUOTES), |letter| letters.contains(letter));
    if letters.is_empty() {
        return path;
    }
    if has('s') || has('a') || has('t') || (has('d') != has('p') && !has('f')) {
        let fault =
            Fault::syntax(format!("the modifier {} is not supported", Shown(modifiers)), span);
        return builder.defer(fault.with_help("`~` may be followed by f, dp, n, x and z"));
    }
    let search = |function| Operand::apply(function, [super::file_style(), path.clone()]);
    let names = [
        (has('f'), search(&files::FULL_PATH)),
        (has('p'), search(&files::FULL_PATH).then(&paths::DIRECTORY)),
        (has('n'), path.clone().then(&paths::STEM)),
        (has('x'), path.clone().then(&paths::EXTENSION)),
    ];
    let wanted = names.into_iter().filter_map(|(is_wanted, name)| is_wanted.then_some(name));
    let mut parts: Vec<_> = wanted.take(if has('f') { 1 } else { 3 }).collect();
    if has('z') {
        let separator = Operand::constant(if parts.is_empty() { "" } else { " " });
        parts.splice(..0, [search(&files::SIZE), separator]);
    }
    Operand::choose(super::is_empty(path), Operand::constant(""), Operand::concat(parts))
}
