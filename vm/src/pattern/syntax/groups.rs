//! The capturing groups that have been read so far.

use foldhash::HashMap;

use super::node::Node;

#[derive(Default)]
pub(super) struct Groups {
    /// From group 1 on.
    states: Vec<State>,
    names: HashMap<String, Vec<usize>>,
}

#[derive(Clone, Copy)]
enum State {
    Open,
    /// With its length, if that is fixed.
    Closed(Option<usize>),
}

impl Groups {
    pub fn count(&self) -> usize {
        self.states.len()
    }

    /// Gives the new group's number.
    pub fn open(&mut self, name: Option<&str>) -> usize {
        self.states.push(State::Open);
        if let Some(name) = name {
            self.names.entry(name.to_owned()).or_default().push(self.states.len());
        }
        self.count()
    }

    pub fn close(&mut self, group: usize, body: &Node) {
        self.states[group - 1] = State::Closed(self.length(body));
    }

    fn state(&self, group: usize) -> Option<State> {
        self.states.get(group.checked_sub(1)?).copied()
    }

    pub fn is_closed(&self, group: usize) -> bool {
        matches!(self.state(group), Some(State::Closed(_)))
    }

    pub fn named(&self, name: &str) -> Option<&[usize]> {
        self.names.get(name).map(Vec::as_slice)
    }

    pub fn have_names(&self) -> bool {
        !self.names.is_empty()
    }

    /// Where some groups have names, the others do not count.
    pub fn numbered(&self) -> Vec<usize> {
        let mut named: Vec<usize> = self.names.values().flatten().copied().collect();
        named.sort_unstable();
        if self.have_names() { named } else { (1..=self.count()).collect() }
    }

    /// The characters in every match of `node`, if they are always as many.
    pub fn length(&self, node: &Node) -> Option<usize> {
        match node {
            Node::Class(_) => Some(1),
            Node::Look(_) | Node::FinalNewline | Node::Around { .. } | Node::Back(_) => Some(0),
            Node::Sequence(nodes) => {
                nodes.iter().try_fold(0_usize, |sum, node| sum.checked_add(self.length(node)?))
            }
            Node::Branches(nodes) => common(nodes.iter().map(|node| self.length(node))),
            Node::Repeat(repeat, _) if repeat.most == Some(0) => Some(0),
            Node::Repeat(repeat, body) if repeat.most == Some(repeat.least) => {
                self.length(body)?.checked_mul(repeat.least as usize)
            }
            Node::Repeat(..) | Node::Loose(..) => None,
            Node::Atomic(body) => self.length(body),
            Node::Capture(group, _) => self.length_of(*group),
            Node::Reference(it) => common(it.groups.iter().map(|&group| self.length_of(group))),
        }
    }

    fn length_of(&self, group: usize) -> Option<usize> {
        let State::Closed(length) = self.state(group)? else { return None };
        length
    }
}

fn common(mut lengths: impl Iterator<Item = Option<usize>>) -> Option<usize> {
    let first = lengths.next()?;
    first.filter(|_| lengths.all(|length| length == first))
}
