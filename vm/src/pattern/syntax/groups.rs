//! The capturing groups that have been read so far.

use foldhash::HashMap;

use super::node::SyntaxNode;

#[derive(Default)]
pub(super) struct OpenedGroups {
    /// From group 1 on.
    states: Vec<GroupState>,
    names: HashMap<String, Vec<usize>>,
}

#[derive(Clone, Copy)]
enum GroupState {
    Open,
    /// With its length, if that is fixed.
    Closed(Option<usize>),
}

impl OpenedGroups {
    pub fn count(&self) -> usize {
        self.states.len()
    }

    /// Gives the new group's number.
    pub fn open(&mut self, name: Option<&str>) -> usize {
        self.states.push(GroupState::Open);
        if let Some(name) = name {
            self.names.entry(name.to_owned()).or_default().push(self.states.len());
        }
        self.count()
    }

    pub fn close(&mut self, group: usize, body: &SyntaxNode) {
        self.states[group - 1] = GroupState::Closed(self.length(body));
    }

    fn state(&self, group: usize) -> Option<GroupState> {
        self.states.get(group.checked_sub(1)?).copied()
    }

    pub fn is_closed(&self, group: usize) -> bool {
        matches!(self.state(group), Some(GroupState::Closed(_)))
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
    pub fn length(&self, node: &SyntaxNode) -> Option<usize> {
        match node {
            SyntaxNode::Class(_) => Some(1),
            SyntaxNode::Look(_)
            | SyntaxNode::FinalNewline
            | SyntaxNode::Around { .. }
            | SyntaxNode::Back(_) => Some(0),
            SyntaxNode::Sequence(nodes) => {
                nodes.iter().try_fold(0_usize, |sum, node| sum.checked_add(self.length(node)?))
            }
            SyntaxNode::Branches(nodes) => common(nodes.iter().map(|node| self.length(node))),
            SyntaxNode::Repeat(repeat, _) if repeat.most == Some(0) => Some(0),
            SyntaxNode::Repeat(repeat, body) if repeat.most == Some(repeat.least) => {
                self.length(body)?.checked_mul(repeat.least as usize)
            }
            SyntaxNode::Repeat(..) | SyntaxNode::Loose(..) => None,
            SyntaxNode::Atomic(body) => self.length(body),
            SyntaxNode::Capture(group, _) => self.length_of(*group),
            SyntaxNode::Reference(it) => {
                common(it.groups.iter().map(|&group| self.length_of(group)))
            }
        }
    }

    fn length_of(&self, group: usize) -> Option<usize> {
        let GroupState::Closed(length) = self.state(group)? else { return None };
        length
    }
}

fn common(mut lengths: impl Iterator<Item = Option<usize>>) -> Option<usize> {
    let first = lengths.next()?;
    first.filter(|_| lengths.all(|length| length == first))
}
