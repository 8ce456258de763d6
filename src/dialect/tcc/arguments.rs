//! What follows a command's name: one value, text, or a list of words.

use super::Reader;
use super::syntax::{Pair, Rule};
use crate::ir::{Fault, Operand};
use crate::lower::syntax::next;
use crate::lower::{Cutting, Fragment};

/// The items of a loop and the arguments of a GOSUB, which keep their quotes.
pub const ITEMS: Cutting = Cutting { separators: " \t,", quotes: "\"" };

impl<'s> Reader<'_, 's> {
    /// All of the text as one trimmed value, unless nothing is written.
    pub fn value(&mut self, rest: &'s str) -> Result<Option<Operand>, Fault> {
        let word = self.word(next(&mut self.parse(Rule::text, rest.trim())?))?;
        Ok((word.as_written() != Some("")).then(|| word.trimmed()))
    }

    /// The written words.
    pub fn items(&self, rest: &'s str) -> Result<impl Iterator<Item = Pair<'s>> + use<'s>, Fault> {
        Ok(self.parse(Rule::arguments, rest)?.filter(|it| it.as_rule() == Rule::item))
    }

    /// The text without the blanks at its end, and whether quotes or escapes protect some of it.
    pub fn text_argument(&mut self, text: Pair<'s>) -> Result<(Operand, bool), Fault> {
        let mut pieces: Vec<_> = text.into_inner().collect();
        let bare = pieces.split_off(pieces.iter().rposition(is_protected).map_or(0, |at| at + 1));
        if pieces.is_empty() {
            return Ok((self.pieces(bare)?.trimmed_end(), false));
        }
        let (kept, bare) = (self.pieces(pieces)?.joined(), self.pieces(bare)?.trimmed_end());
        Ok((Operand::concat([kept, bare]), true))
    }

    pub fn list(
        &mut self,
        items: impl IntoIterator<Item = Pair<'s>>,
        cutting: Cutting,
    ) -> Result<Operand, Fault> {
        let mut words = Vec::new();
        for item in items {
            let mut before = None;
            let fragments = item.into_inner().map(|piece| {
                let is_whole = is_protected(&piece) || piece.as_rule() == Rule::text_plain;
                let text = self.piece_after(before.replace(piece.clone()), piece)?.joined();
                Ok(if is_whole { Fragment::Whole(text) } else { Fragment::Cut(text) })
            });
            words.push(fragments.collect::<Result<_, Fault>>()?);
        }
        Ok(cutting.list(words))
    }
}

pub fn is_protected(piece: &Pair<'_>) -> bool {
    matches!(piece.as_rule(), Rule::quoted | Rule::back_quoted | Rule::escape)
}
