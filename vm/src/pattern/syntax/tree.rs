//! Builds the tree of a pattern piece by piece, without recursion and within the limits.

use std::mem;

use regex_syntax::hir::{ClassUnicode, ClassUnicodeRange, Look};

use super::cursor::Cursor;
use super::groups::OpenedGroups;
use super::node::{Edits, Power, Reference, Repeat, SyntaxNode, Translation};
use super::{behind, case, class, too_large};
use crate::error::{Fault, Limits};
use crate::value::Fold;

/// About what a node adds to the compiled pattern.
const NODE_BYTES: usize = 64;

/// The settings that last to the end of a group.
#[derive(Clone, Copy, Default)]
pub(super) struct Flags {
    pub(super) ignore_case: bool,
    pub(super) dot_skips_newline: bool,
    /// Blanks and `#` comments are skipped.
    pub(super) extended: bool,
}

/// What a pair of parentheses does to what it holds.
#[derive(Clone, Copy)]
pub(super) enum Enclosure {
    Plain,
    Capture(usize),
    Atomic,
    Ahead { is_negated: bool },
    Behind { is_negated: bool },
}

pub(super) struct Tree<'a> {
    pub(super) flags: Flags,
    /// What ignoring case means.
    pub(super) fold: Fold,
    pub(super) groups: OpenedGroups,
    pub(super) power: Power,
    limits: &'a Limits,
    bytes: usize,
    group: Group,
    outer: Vec<Outer>,
}

#[derive(Default)]
struct Group {
    branches: Vec<SyntaxNode>,
    sequence: Vec<SyntaxNode>,
    /// What a repeat would apply to. It is not in `sequence` yet.
    last: Option<Piece>,
    /// The most levels inside any piece so far.
    levels: usize,
    /// Whether a `\Z` ends one of the branches.
    has_final_newline: bool,
}

/// A group that waits while an inner one is read.
struct Outer {
    group: Group,
    flags: Flags,
    inner_start: usize,
    inner: Enclosure,
}

struct Piece {
    node: SyntaxNode,
    levels: usize,
    is_repeat: bool,
    /// Whether a `\Z` ends it. An automaton takes the newline that it should only look at, which
    /// nobody can tell as long as nothing follows.
    has_final_newline: bool,
}

impl Group {
    fn settle(&mut self) {
        if let Some(piece) = self.last.take() {
            self.levels = self.levels.max(piece.levels);
            self.has_final_newline |= piece.has_final_newline;
            self.sequence.push(piece.node);
        }
    }

    fn end_branch(&mut self) {
        self.settle();
        self.branches.push(SyntaxNode::joined(mem::take(&mut self.sequence), SyntaxNode::Sequence));
    }

    fn into_piece(mut self) -> Piece {
        self.end_branch();
        Piece {
            node: SyntaxNode::joined(self.branches, SyntaxNode::Branches),
            levels: self.levels + 1,
            is_repeat: false,
            has_final_newline: self.has_final_newline,
        }
    }
}

impl<'a> Tree<'a> {
    pub(super) fn new(fold: Fold, limits: &'a Limits) -> Self {
        Self {
            flags: Flags { ignore_case: fold != Fold::None, ..Flags::default() },
            fold,
            groups: OpenedGroups::default(),
            power: Power::Automaton,
            limits,
            bytes: 0,
            group: Group::default(),
            outer: Vec::new(),
        }
    }

    /// Counts the work on `ranges` ranges of characters against the size limit.
    pub(super) fn charge(&mut self, ranges: usize) -> Result<(), Fault> {
        self.bytes += NODE_BYTES + ranges * size_of::<ClassUnicodeRange>();
        if self.bytes > self.limits.regex_bytes { Err(too_large(self.limits)) } else { Ok(()) }
    }

    /// Checks that `levels` more levels fit inside the open groups.
    pub(super) fn check_nesting(
        &self,
        cursor: &Cursor<'_>,
        start: usize,
        levels: usize,
    ) -> Result<(), Fault> {
        let most = self.limits.nesting;
        if self.outer.len() + levels <= most {
            return Ok(());
        }
        let place = cursor.place(start);
        Err(Fault::limit(format_args!("more than {most} levels are nested {place}"), "nesting"))
    }

    /// `class`, with the other case of each member if case is ignored here.
    pub(super) fn cased(&mut self, mut class: ClassUnicode) -> Result<ClassUnicode, Fault> {
        if self.flags.ignore_case {
            let work = case::widen(&mut class, self.fold);
            // Most partners merge into ranges, so they cost time but little room.
            self.charge(work / 8)?;
        }
        Ok(class)
    }

    pub(super) fn character(&mut self, character: char) -> Result<(), Fault> {
        let class = self.cased(class::single(character))?;
        self.class(class)
    }

    /// Reads and adds the plain text after a `\Q`.
    pub(super) fn quoted(&mut self, cursor: &mut Cursor<'_>) -> Result<(), Fault> {
        cursor.take_through(r"\E").chars().try_for_each(|character| self.character(character))
    }

    /// Adds a set that is written as `members`, or as their opposite.
    pub(super) fn set(
        &mut self,
        members: Vec<ClassUnicodeRange>,
        negate: bool,
    ) -> Result<(), Fault> {
        let class = self.cased(ClassUnicode::new(members))?;
        self.class(class::negated_if(negate, class))
    }

    /// Adds `class` as it is, whether or not case is ignored.
    pub(super) fn class(&mut self, class: ClassUnicode) -> Result<(), Fault> {
        self.node(SyntaxNode::Class(class))
    }

    pub(super) fn dot(&mut self) -> Result<(), Fault> {
        self.class(if self.flags.dot_skips_newline {
            class::all_but_newline()
        } else {
            class::any()
        })
    }

    pub(super) fn look(&mut self, look: Look) -> Result<(), Fault> {
        self.node(SyntaxNode::Look(look))
    }

    pub(super) fn reference(&mut self, reference: Reference) -> Result<(), Fault> {
        self.power = Power::Backtracking;
        self.node(SyntaxNode::Reference(reference))
    }

    /// Adds a small tree as one piece.
    pub(super) fn node(&mut self, node: SyntaxNode) -> Result<(), Fault> {
        self.charge(match &node {
            SyntaxNode::Class(class) => class.ranges().len(),
            SyntaxNode::Reference(reference) => reference.groups.len(),
            _ => 0,
        })?;
        let has_final_newline = matches!(node, SyntaxNode::FinalNewline);
        self.push(Piece { node, levels: 0, is_repeat: false, has_final_newline });
        Ok(())
    }

    fn push(&mut self, piece: Piece) {
        self.end_piece();
        self.group.last = Some(piece);
    }

    /// Leaves nothing for a repeat to apply to.
    pub(super) fn end_piece(&mut self) {
        if self.group.last.as_ref().is_some_and(|last| last.has_final_newline) {
            self.power = Power::Backtracking;
        }
        self.group.settle();
    }

    /// What a repeat would apply to.
    pub(super) fn last(&self) -> Option<&SyntaxNode> {
        self.group.last.as_ref().map(|piece| &piece.node)
    }

    /// Repeats the last piece, or else the empty string.
    pub(super) fn repeat(
        &mut self,
        cursor: &Cursor<'_>,
        start: usize,
        repeat: Repeat,
    ) -> Result<(), Fault> {
        let is_loop = repeat.most.is_none_or(|most| most > 1);
        if is_loop && self.group.last.as_ref().is_some_and(|last| last.has_final_newline) {
            self.power = Power::Backtracking;
        }
        self.wrap_last(cursor, start, |body| SyntaxNode::Repeat(repeat, body))
    }

    /// Repeats the last piece as often as it can, and for good.
    pub(super) fn possess(
        &mut self,
        cursor: &Cursor<'_>,
        start: usize,
        repeat: Repeat,
    ) -> Result<(), Fault> {
        self.power = Power::Backtracking;
        self.wrap_last(cursor, start, |body| {
            SyntaxNode::Atomic(Box::new(SyntaxNode::Repeat(repeat, body)))
        })
    }

    /// Lets the last piece, or else the empty string, match with edits.
    pub(super) fn loosen(
        &mut self,
        cursor: &Cursor<'_>,
        start: usize,
        edits: Edits,
    ) -> Result<(), Fault> {
        self.power = Power::Edits;
        self.wrap_last(cursor, start, |body| SyntaxNode::Loose(Box::new(edits), body))
    }

    /// A repeat of a repeat is one more level.
    fn wrap_last(
        &mut self,
        cursor: &Cursor<'_>,
        start: usize,
        wrap: impl FnOnce(Box<SyntaxNode>) -> SyntaxNode,
    ) -> Result<(), Fault> {
        let nothing = Piece {
            node: SyntaxNode::EMPTY,
            levels: 0,
            is_repeat: false,
            has_final_newline: false,
        };
        let piece = self.group.last.take().unwrap_or(nothing);
        let levels = piece.levels + usize::from(piece.is_repeat);
        self.check_nesting(cursor, start, levels)?;
        self.group.last =
            Some(Piece { node: wrap(Box::new(piece.node)), levels, is_repeat: true, ..piece });
        self.charge(0)
    }

    /// Starts the next alternative.
    pub(super) fn branch(&mut self) -> Result<(), Fault> {
        self.group.end_branch();
        self.charge(0)
    }

    /// Opens the group at `start`. The flags as they are now hold again after it.
    pub(super) fn open(
        &mut self,
        cursor: &Cursor<'_>,
        start: usize,
        inner: Enclosure,
    ) -> Result<(), Fault> {
        self.check_nesting(cursor, start, 1)?;
        if !matches!(inner, Enclosure::Plain | Enclosure::Capture(_)) {
            self.power = Power::Backtracking;
        }
        let group = mem::take(&mut self.group);
        self.outer.push(Outer { group, flags: self.flags, inner_start: start, inner });
        self.charge(0)
    }

    pub(super) fn open_capture(
        &mut self,
        cursor: &Cursor<'_>,
        start: usize,
        name: Option<&str>,
    ) -> Result<(), Fault> {
        let group = self.groups.open(name);
        self.open(cursor, start, Enclosure::Capture(group))
    }

    /// Closes a group, and says whether one was open.
    pub(super) fn close(&mut self, cursor: &Cursor<'_>) -> Result<bool, Fault> {
        let Some(outer) = self.outer.pop() else { return Ok(false) };
        let piece = mem::replace(&mut self.group, outer.group).into_piece();
        self.flags = outer.flags;
        let node = match (outer.inner, piece.node) {
            (Enclosure::Plain, body) => body,
            (Enclosure::Capture(group), body) => {
                self.groups.close(group, &body);
                SyntaxNode::Capture(group, Box::new(body))
            }
            (Enclosure::Atomic, body) => SyntaxNode::Atomic(Box::new(body)),
            (Enclosure::Ahead { is_negated }, body) => {
                SyntaxNode::Around { is_negated, body: Box::new(body) }
            }
            (Enclosure::Behind { is_negated }, body) => {
                let body = behind::from_behind(body, &self.groups).ok_or_else(|| {
                    let help = "give each alternative a fixed length, as in `(?<=ab|c)`";
                    cursor.error(outer.inner_start, "looks behind by a length that varies", help)
                })?;
                SyntaxNode::Around { is_negated, body: Box::new(body) }
            }
        };
        self.push(Piece { node, ..piece });
        Ok(true)
    }

    pub(super) fn finish(self, cursor: &Cursor<'_>) -> Result<Translation, Fault> {
        if let Some(outer) = self.outer.last() {
            return Err(cursor.unclosed(outer.inner_start, ')'));
        }
        Ok(Translation {
            root: self.group.into_piece().node,
            groups: self.groups.count(),
            numbered: self.groups.numbered(),
            power: self.power,
            fold: self.fold,
        })
    }
}

/// The least and the most repeats that `*`, `+` or `?` allows.
pub(super) fn bounds_of(operator: char) -> (u32, Option<u32>) {
    (u32::from(operator == '+'), (operator == '?').then_some(1))
}
