//! FOR /F, and the command that it may read from.

use condc_vm::ErrorKind;
use condc_vm::functions::integer;

use super::Lowering;
use super::commands::{Word, arguments};
use super::loops::{Head, PATHS, Rounds, items};
use super::pieces::{self, Piece};
use super::tree::{Entry, Reader};
use crate::ir::{Fault, IfUnset, Label, Operand, Span};
use crate::lower::syntax::moved;
use crate::lower::{Builder, Letter, LineSource, unclosed_source};

/// In a command's text, the characters from this one on stand for its values, in order.
const FIRST_STAND_IN: u32 = 0xF_0000;

/// A command that is read a second time, after its references have been expanded.
pub struct QuotedCommand {
    /// Its text is not the source's, so all that is found in it marks the whole of it.
    pub span: Span,
    values: Vec<Piece>,
    /// How many the commands around it have.
    outer_values: usize,
}

impl QuotedCommand {
    pub fn blame(&self, fault: Fault) -> Fault {
        match fault.kind() {
            ErrorKind::Limit => Fault::limit(fault.message(), "nesting").at(self.span),
            _ => moved(&fault, self.span),
        }
    }
}

impl Lowering {
    pub(super) fn token_rounds(
        &mut self,
        builder: &mut Builder,
        head: &Head,
        source: &[Piece],
        (next, done): (Label, Label),
    ) -> Result<Rounds, Fault> {
        let mut words = Vec::new();
        for word in &head.switches[1..] {
            words.push(pieces::runs(pieces::unquoted(&self.expand_word(builder, word)?)).collect());
        }
        let span = head.switches[1..].iter().map(|it| self.span(it)).reduce(Span::to);
        let span = span.unwrap_or(builder.span);
        let options = builder.token_options(super::FILES, words, self.loops.len(), span)?;
        let mut letters = Vec::new();
        for (name, is_certain) in options.names(head.letter, |name| self.is_in_use(name)) {
            if is_certain {
                self.claim(builder, name)?;
            }
            let slot = builder.scratch("item", self.loops.len() + letters.len());
            letters.push(Letter { name, slot, is_certain });
        }

        let is_space = |it: &&Piece| it.is_blank() || it.is('\n');
        let source = &source[source.iter().take_while(is_space).count()..];
        let source = &source[..source.len() - source.iter().rev().take_while(is_space).count()];
        let first = source.first().and_then(Piece::character);
        let code =
            builder.read_tokens(&options, first, head.list_span, |builder, kind| match kind {
                LineSource::Files => {
                    Ok(arguments(&items(source, PATHS).map(<[Piece]>::to_vec).collect::<Vec<_>>()))
                }
                LineSource::Text => Ok(pieces::operand(between_quotes(source, head.list_span)?)),
                LineSource::Command => self.quoted_command(
                    builder,
                    between_quotes(source, head.list_span)?.into(),
                    head,
                ),
            })?;
        builder.take_tokens(&options, &letters, next, done);
        Ok(Rounds { letters, step: None, code: code.then(&integer::PARSE) })
    }

    fn quoted_command(
        &mut self,
        builder: &mut Builder,
        command: Word,
        head: &Head,
    ) -> Result<Operand, Fault> {
        let (mut text, mut values) = (String::new(), Vec::new());
        let outer_values = self.quoted.as_ref().map_or(0, |it| it.outer_values + it.values.len());
        for mut piece in command {
            match piece.character() {
                Some('%') => text.push_str("%%"),
                Some(plain) if u32::from(plain) < FIRST_STAND_IN => text.push(plain),
                _ => {
                    let too_many =
                        || Fault::syntax("this command has too many references", head.list_span);
                    text.push(
                        char::from_u32(FIRST_STAND_IN + values.len() as u32)
                            .ok_or_else(too_many)?,
                    );
                    if let Some(value) = piece.value_mut().filter(|it| it.as_constant().is_none()) {
                        let slot = builder.scratch("quoted", outer_values + values.len());
                        let kept = Operand::read(slot, IfUnset::Empty);
                        builder.assign(slot, std::mem::replace(value, kept));
                    }
                    values.push(piece);
                }
            }
        }
        let command = QuotedCommand { span: head.list_span, values, outer_values };
        let reader =
            Reader::new(&text, 0, builder.options.limits).map_err(|it| command.blame(it))?;
        // It is a line of its own, and what it changes stays in its copy of the variables.
        let outer = (
            self.quoted.replace(command),
            std::mem::take(&mut self.line),
            std::mem::take(&mut self.changes),
        );
        for entry in reader.inside(head.depth) {
            if let Entry::Line { line, .. } = entry {
                self.as_one_line(builder, |this, builder| this.line(builder, line));
            }
        }
        (self.quoted, self.line, self.changes) = outer;
        Ok(self.status())
    }

    /// What this character stands for in the command that is being read, if anything.
    pub(super) fn stood_for(&self, character: char) -> Option<Piece> {
        let index = u32::from(character).checked_sub(FIRST_STAND_IN)?;
        self.quoted.as_ref()?.values.get(index as usize).cloned()
    }
}

/// What stands between the first character and its last repetition.
fn between_quotes(source: &[Piece], span: Span) -> Result<&[Piece], Fault> {
    let quote = source.first().and_then(Piece::character).unwrap_or_default();
    let inner = source.get(1..).unwrap_or_default();
    let end = inner
        .iter()
        .rposition(|piece| piece.is(quote))
        .ok_or_else(|| unclosed_source(quote, span))?;
    Ok(&inner[..end])
}
