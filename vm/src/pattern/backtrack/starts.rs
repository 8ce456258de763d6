//! Where a match can start, so that the search passes over the other places for free.

use crate::pattern::syntax::SyntaxNode;

#[derive(Debug)]
pub(super) struct Starts {
    /// By the first byte. All that are outside ASCII share the last entry.
    bytes: [bool; 0x81],
    pub can_be_empty: bool,
}

impl Starts {
    pub fn of(node: &SyntaxNode) -> Self {
        let mut starts = Self { bytes: [false; 0x81], can_be_empty: false };
        starts.can_be_empty = starts.add(node);
        starts
    }

    /// Says whether the node can match without taking a character.
    fn add(&mut self, node: &SyntaxNode) -> bool {
        match node {
            SyntaxNode::Class(class) => {
                let index = |character: char| (character as usize).min(0x80);
                class
                    .iter()
                    .for_each(|it| self.bytes[index(it.start())..=index(it.end())].fill(true));
                false
            }
            SyntaxNode::Look(_)
            | SyntaxNode::FinalNewline
            | SyntaxNode::Around { .. }
            | SyntaxNode::Back(_) => true,
            SyntaxNode::Sequence(nodes) => nodes.iter().all(|node| self.add(node)),
            SyntaxNode::Branches(nodes) => {
                nodes.iter().fold(false, |any, node| self.add(node) | any)
            }
            SyntaxNode::Repeat(repeat, body) => self.add(body) || repeat.least == 0,
            SyntaxNode::Capture(_, body) | SyntaxNode::Atomic(body) => self.add(body),
            SyntaxNode::Reference(_) | SyntaxNode::Loose(..) => {
                self.bytes.fill(true);
                true
            }
        }
    }

    /// The first such place from `from` on.
    pub fn next(&self, text: &str, from: usize) -> Option<usize> {
        let fits = |byte: &u8| self.can_be_empty || self.bytes[usize::from(*byte).min(0x80)];
        (from..=text.len()).find(|&at| {
            text.as_bytes().get(at).map_or(self.can_be_empty, fits) && text.is_char_boundary(at)
        })
    }
}
