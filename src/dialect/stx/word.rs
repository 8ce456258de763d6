//! Tokens, as pieces of written text and expansions.

use condc_vm::functions::lists;

use super::{Pair, Reader, Rule};
use crate::ir::{Fault, Operand, Span};

/// One token, without its quotes and back-ticks.
#[derive(Clone)]
pub(super) struct Word<'t> {
    pub pieces: Vec<Piece<'t>>,
    pub is_quoted: bool,
    pub span: Span,
}

#[derive(Clone)]
pub(super) enum Piece<'t> {
    Written(&'t str),
    /// A reference or a `$( )`.
    Expansion(Operand),
}

impl Word<'_> {
    pub fn text(&self) -> Operand {
        Operand::concat(self.pieces.iter().map(|piece| match piece {
            Piece::Written(text) => Operand::constant(*text),
            Piece::Expansion(value) => value.clone(),
        }))
    }

    fn may_be_empty(&self) -> bool {
        self.pieces.iter().all(|piece| matches!(piece, Piece::Expansion(_)))
    }
}

/// Bare neighbours get one blank between them, and vanish if they are empty. A quoted word gets none.
pub(super) fn join(words: &[Word]) -> Operand {
    let runs = words.chunk_by(|a, b| !a.is_quoted && !b.is_quoted);
    Operand::concat(runs.map(|run| match run {
        [_, _, ..] if run.iter().any(Word::may_be_empty) => {
            Operand::apply(&lists::SPACED, run.iter().map(Word::text))
        }
        _ => with_blanks(run),
    }))
}

pub(super) fn with_blanks(words: &[Word]) -> Operand {
    Operand::concat(words.iter().flat_map(|word| [Operand::constant(" "), word.text()]).skip(1))
}

impl Reader<'_, '_> {
    pub(super) fn word<'t>(&mut self, token: Pair<'t>) -> Result<Word<'t>, Fault> {
        let (span, is_quoted) = (self.span(&token), token.as_rule() == Rule::quoted);
        let mut pieces = Vec::new();
        for piece in token.into_inner() {
            pieces.push(match piece.as_rule() {
                Rule::reference => {
                    Piece::Expansion(self.builder.read(&piece.as_str()[1..], self.span(&piece))?)
                }
                Rule::substitution => Piece::Expansion(self.substitution(piece)?),
                Rule::unclosed | Rule::dangling => return Err(unfinished(piece.as_rule(), span)),
                Rule::join => continue,
                _ => Piece::Written(piece.as_str()),
            });
        }
        Ok(Word { pieces, is_quoted, span })
    }

    pub(super) fn words<'t>(
        &mut self,
        tokens: impl Iterator<Item = Pair<'t>>,
    ) -> Result<Vec<Word<'t>>, Fault> {
        let mut words = Vec::new();
        for token in tokens {
            words.push(self.word(token)?);
        }
        Ok(words)
    }
}

fn unfinished(rule: Rule, token: Span) -> Fault {
    let (message, help) = match rule {
        Rule::unclosed => ("this quote is never closed", "end the text with `'`"),
        _ => ("the final back-tick escapes nothing", "write two back-ticks to mean one"),
    };
    Fault::syntax(message, token).with_help(help)
}
