//! Sees the simpler pattern inside a translated one.

use regex_syntax::hir::{Class, Hir, HirKind, Look};

use super::{case, class};
use crate::pattern::{Anchor, stand_in};
use crate::value::Fold;

/// The parts that must match one after another.
pub(in crate::pattern) fn pieces(tree: &Hir) -> &[Hir] {
    match tree.kind() {
        HirKind::Concat(nodes) => nodes,
        _ => std::slice::from_ref(tree),
    }
}

/// Drops from both ends what cannot decide a search, such as `^.*` and `x?`.
pub(super) fn trimmed(tree: Hir) -> Hir {
    let all = pieces(&tree);
    let rest = &all[needless(all.iter(), Look::Start)..];
    let kept = &rest[..rest.len() - needless(rest.iter().rev(), Look::End)];
    if kept.len() == all.len() { tree } else { Hir::concat(kept.to_vec()) }
}

/// How many of `nodes`, counted from the end where `anchor` holds, are satisfied by any subject.
fn needless<'a>(nodes: impl Iterator<Item = &'a Hir> + Clone, anchor: Look) -> usize {
    let is_optional =
        |node: &&Hir| matches!(node.kind(), HirKind::Repetition(repeat) if repeat.min == 0);
    let is_any_text = |node: &Hir| match node.kind() {
        HirKind::Repetition(repeat) if (repeat.min, repeat.max) == (0, None) => {
            *repeat.sub.kind() == HirKind::Class(Class::Unicode(class::any()))
        }
        _ => false,
    };
    let mut ahead = nodes.clone();
    let is_loose =
        ahead.next().is_some_and(|node| is(node, anchor)) && ahead.next().is_some_and(is_any_text);
    let anchors = usize::from(is_loose);
    anchors + nodes.skip(anchors).take_while(is_optional).count()
}

fn is(node: &Hir, look: Look) -> bool {
    *node.kind() == HirKind::Look(look)
}

/// The literal that `tree` amounts to, whether with case counting or under `fold`.
pub(in crate::pattern) fn as_literal(tree: &Hir, fold: Fold) -> Option<(Anchor, Fold, Vec<u8>)> {
    literal_between((Look::Start, Look::End), tree, fold)
}

/// Likewise, for a literal that is anchored in any one line.
pub(in crate::pattern) fn as_line_literal(
    tree: &Hir,
    fold: Fold,
) -> Option<(Anchor, Fold, Vec<u8>)> {
    literal_between((Look::StartLF, Look::EndLF), tree, fold).filter(|it| !it.2.contains(&b'\n'))
}

fn literal_between(
    (start, end): (Look, Look),
    tree: &Hir,
    fold: Fold,
) -> Option<(Anchor, Fold, Vec<u8>)> {
    let (anchor, nodes) = match pieces(tree) {
        [first, rest @ .., last] if is(first, start) && is(last, end) => (Anchor::Whole, rest),
        [first, rest @ ..] if is(first, start) => (Anchor::Start, rest),
        [rest @ .., last] if is(last, end) => (Anchor::End, rest),
        all => (Anchor::Anywhere, all),
    };
    [Fold::None, fold].into_iter().find_map(|fold| Some((anchor, fold, spelling(nodes, fold)?)))
}

/// The text that, compared under `fold`, matches just what `nodes` do.
fn spelling(nodes: &[Hir], fold: Fold) -> Option<Vec<u8>> {
    let mut text = String::new();
    for node in nodes {
        match node.kind() {
            HirKind::Empty => {}
            HirKind::Literal(literal) => {
                let piece = str::from_utf8(&literal.0).ok()?;
                let is_caseless = |character| case::variants(character, fold).literal().is_some();
                piece.chars().all(is_caseless).then(|| text.push_str(piece))?;
            }
            HirKind::Class(Class::Unicode(class)) => {
                let member = class.ranges().first()?.start();
                (*class == case::variants(member, fold)).then(|| text.push(member))?;
            }
            _ => return None,
        }
    }
    text.chars().all(|character| character < stand_in::FIRST).then(|| text.into_bytes())
}
