//! Text after expansion, in which what was written stays apart from values.

use std::mem;

use super::syntax::is_blank;
use crate::ir::Operand;
use crate::lower::Fragment;

#[derive(Clone, Debug, PartialEq)]
pub enum Piece {
    Written(char),
    /// Came after `^`, so it is no quote or separator.
    Escaped(char),
    /// From `%`, and expanded when the line is read.
    Early(Operand),
    /// From `!` or a FOR variable, and expanded when the command runs.
    Late(Operand),
}

pub const QUOTE: Piece = Piece::Written('"');

impl Piece {
    pub fn character(&self) -> Option<char> {
        match *self {
            Piece::Written(character) | Piece::Escaped(character) => Some(character),
            Piece::Early(_) | Piece::Late(_) => None,
        }
    }

    pub fn is(&self, character: char) -> bool {
        self.character() == Some(character)
    }

    pub fn is_blank(&self) -> bool {
        self.character().is_some_and(is_blank)
    }

    pub fn value(&self) -> Option<&Operand> {
        if let Piece::Early(value) | Piece::Late(value) = self { Some(value) } else { None }
    }

    pub fn value_mut(&mut self) -> Option<&mut Operand> {
        if let Piece::Early(value) | Piece::Late(value) = self { Some(value) } else { None }
    }
}

/// The text, if it holds no value.
pub fn written(pieces: &[Piece]) -> Option<String> {
    pieces.iter().map(Piece::character).collect()
}

pub fn is_keyword(pieces: &[Piece], keyword: &str) -> bool {
    pieces.len() == keyword.len()
        && written(pieces).is_some_and(|it| it.eq_ignore_ascii_case(keyword))
}

pub fn operand(pieces: &[Piece]) -> Operand {
    if let Some(text) = written(pieces) {
        return Operand::constant(&text);
    }
    Operand::concat(runs(pieces))
}

/// The values, and the texts between them.
pub fn runs(pieces: &[Piece]) -> impl Iterator<Item = Operand> {
    let runs = pieces.chunk_by(|a, b| a.value().is_none() && b.value().is_none());
    runs.map(|run| run[0].value().cloned().unwrap_or_else(|| operand(run)))
}

/// A word that starts with a quote loses it, and one at its end.
pub fn unquoted(word: &[Piece]) -> &[Piece] {
    match word {
        [Piece::Written('"'), inner @ .., Piece::Written('"')] => inner,
        [Piece::Written('"'), inner @ ..] => inner,
        _ => word,
    }
}

pub fn trim_start(pieces: &[Piece]) -> &[Piece] {
    &pieces[pieces.iter().take_while(|it| it.is_blank()).count()..]
}

pub fn trim(pieces: &[Piece]) -> &[Piece] {
    let pieces = trim_start(pieces);
    &pieces[..pieces.len() - pieces.iter().rev().take_while(|it| it.is_blank()).count()]
}

/// The parts of a word, of which the values that `is_cut` picks are cut unless they are in quotes.
pub fn fragments(word: &[Piece], mut in_quotes: bool, is_cut: fn(&Piece) -> bool) -> Vec<Fragment> {
    let (mut fragments, mut start) = (Vec::new(), 0);
    for (index, piece) in word.iter().enumerate() {
        in_quotes ^= *piece == QUOTE;
        if !in_quotes && is_cut(piece) {
            let before = &word[mem::replace(&mut start, index + 1)..index];
            fragments.extend((!before.is_empty()).then(|| Fragment::Whole(operand(before))));
            fragments.push(Fragment::Cut(operand(&word[index..=index])));
        }
    }
    fragments.extend((start < word.len()).then(|| Fragment::Whole(operand(&word[start..]))));
    fragments
}
