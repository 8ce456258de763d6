//! Turns the body of a look-behind into that of a look-ahead which first moves back.

use super::groups::Groups;
use super::node::Node;

/// Gives nothing unless each alternative has a fixed length.
pub(super) fn from_behind(body: Node, groups: &Groups) -> Option<Node> {
    let branches = if let Node::Branches(branches) = body { branches } else { vec![body] };
    let branches = branches.into_iter().map(|branch| {
        let mut pieces = if let Node::Sequence(pieces) = branch { pieces } else { vec![branch] };
        shorten_start(&mut pieces);
        let branch = Node::Sequence(pieces);
        Some(Node::Sequence(vec![Node::Back(groups.length(&branch)?), branch]))
    });
    Some(Node::joined(branches.collect::<Option<_>>()?, Node::Branches))
}

/// Nothing looks at the text before the start, so `(?<=a+b)` asks no more than `(?<=ab)`.
fn shorten_start(pieces: &mut [Node]) {
    for piece in pieces {
        let Node::Repeat(repeat, body) = piece else { return };
        let is_plain = |node: &Node| matches!(node, Node::Class(_) | Node::Reference(_));
        let is_text = matches!(&**body, Node::Sequence(nodes) if nodes.iter().all(is_plain));
        if !is_plain(body) && !is_text {
            return;
        }
        repeat.most = Some(repeat.least);
        if repeat.least > 0 {
            return;
        }
    }
}
