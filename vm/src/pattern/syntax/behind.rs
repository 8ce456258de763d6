//! Turns the body of a look-behind into that of a look-ahead which first moves back.

use super::groups::OpenedGroups;
use super::node::SyntaxNode;

/// Gives nothing unless each alternative has a fixed length.
pub(super) fn from_behind(body: SyntaxNode, groups: &OpenedGroups) -> Option<SyntaxNode> {
    let branches = if let SyntaxNode::Branches(branches) = body { branches } else { vec![body] };
    let branches = branches.into_iter().map(|branch| {
        let mut pieces =
            if let SyntaxNode::Sequence(pieces) = branch { pieces } else { vec![branch] };
        shorten_start(&mut pieces);
        let branch = SyntaxNode::Sequence(pieces);
        Some(SyntaxNode::Sequence(vec![SyntaxNode::Back(groups.length(&branch)?), branch]))
    });
    Some(SyntaxNode::joined(branches.collect::<Option<_>>()?, SyntaxNode::Branches))
}

/// Nothing looks at the text before the start, so `(?<=a+b)` asks no more than `(?<=ab)`.
fn shorten_start(pieces: &mut [SyntaxNode]) {
    for piece in pieces {
        let SyntaxNode::Repeat(repeat, body) = piece else { return };
        let is_plain =
            |node: &SyntaxNode| matches!(node, SyntaxNode::Class(_) | SyntaxNode::Reference(_));
        let is_text = matches!(&**body, SyntaxNode::Sequence(nodes) if nodes.iter().all(is_plain));
        if !is_plain(body) && !is_text {
            return;
        }
        repeat.most = Some(repeat.least);
        if repeat.least > 0 {
            return;
        }
    }
}
