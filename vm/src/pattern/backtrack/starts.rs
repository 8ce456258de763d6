//! Where a match can start, so that the search passes over the other places for free.

use crate::pattern::syntax::Node;

#[derive(Debug)]
pub(super) struct Starts {
    /// By the first byte. All that are outside ASCII share the last entry.
    bytes: [bool; 0x81],
    pub can_be_empty: bool,
}

impl Starts {
    pub fn of(node: &Node) -> Self {
        let mut starts = Self { bytes: [false; 0x81], can_be_empty: false };
        starts.can_be_empty = starts.add(node);
        starts
    }

    /// Says whether the node can match without taking a character.
    fn add(&mut self, node: &Node) -> bool {
        match node {
            Node::Class(class) => {
                let index = |character: char| (character as usize).min(0x80);
                class
                    .iter()
                    .for_each(|it| self.bytes[index(it.start())..=index(it.end())].fill(true));
                false
            }
            Node::Look(_) | Node::FinalNewline | Node::Around { .. } | Node::Back(_) => true,
            Node::Sequence(nodes) => nodes.iter().all(|node| self.add(node)),
            Node::Branches(nodes) => nodes.iter().fold(false, |any, node| self.add(node) | any),
            Node::Repeat(repeat, body) => self.add(body) || repeat.least == 0,
            Node::Capture(_, body) | Node::Atomic(body) => self.add(body),
            Node::Reference(_) | Node::Loose(..) => {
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
