//! Lists of words, made from written text and from values that are cut when the program runs.

use std::mem;

use condc_vm::Value;
use condc_vm::functions::lists;

use crate::ir::{Constant, Operand, Step};

/// A part of a written word.
#[derive(Clone)]
pub enum Fragment {
    /// Stays inside the word, whatever it holds. Even an empty one keeps the word in the list.
    Whole(Operand),
    /// Is cut into words, of which the first and the last join their neighbours.
    Cut(Operand),
}

impl Fragment {
    pub fn into_text(self) -> Operand {
        let (Fragment::Whole(text) | Fragment::Cut(text)) = self;
        text
    }
}

/// How a `Fragment::Cut` is cut.
#[derive(Clone, Copy)]
pub struct Cutting {
    pub separators: &'static str,
    /// Those that keep an item together, as `lists::CUT` describes. In a command's arguments there
    /// are none, since a value adds no quote.
    pub quotes: &'static str,
}

impl Cutting {
    /// The list of the words.
    pub fn list(self, words: impl IntoIterator<Item = Vec<Fragment>>) -> Operand {
        let (mut joined, mut uncut) = (Vec::new(), Vec::new());
        for word in words {
            match self.word(word) {
                Fragment::Whole(word) => uncut.push(word),
                Fragment::Cut(list) => {
                    if !uncut.is_empty() {
                        joined.push(Operand::apply(&lists::OF, mem::take(&mut uncut)));
                    }
                    joined.push(list);
                }
            }
        }
        if !uncut.is_empty() {
            joined.push(Operand::apply(&lists::OF, uncut));
        }
        Operand::concat(joined)
    }

    /// One word, or else the list that it is cut into.
    fn word(self, fragments: Vec<Fragment>) -> Fragment {
        let (mut alternating, mut kept) = (Vec::new(), Vec::new());
        for fragment in fragments {
            match fragment {
                Fragment::Whole(text) => kept.push(text),
                Fragment::Cut(text) => alternating.extend([whole(mem::take(&mut kept)), text]),
            }
        }
        if alternating.is_empty() {
            return Fragment::Whole(Operand::concat(kept));
        }
        alternating.extend((!kept.is_empty()).then(|| whole(kept)));
        let rules = [self.separators, self.quotes].map(Operand::constant);
        Fragment::Cut(Operand::apply(&lists::CUT, rules.into_iter().chain(alternating)))
    }
}

/// Unset if there are no texts, and otherwise never.
fn whole(texts: Vec<Operand>) -> Operand {
    if texts.is_empty() {
        return Operand::constant(Value::Unset);
    }
    let mut joined = Operand::concat(texts);
    if !matches!(joined.steps.last(), Some(Step::Append | Step::Constant(Constant::Text(_)))) {
        joined.steps.extend([Step::Constant(Constant::Text(Vec::new())), Step::Append]);
    }
    joined
}
