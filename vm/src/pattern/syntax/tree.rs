//! Builds the tree of a pattern piece by piece, without recursion and within the limits.

use std::mem;

use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, Hir, HirKind, Look, Repetition};

use super::cursor::Cursor;
use super::{case, class, too_large};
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

pub(super) struct Tree<'a> {
    pub(super) flags: Flags,
    /// What ignoring case means.
    fold: Fold,
    limits: &'a Limits,
    bytes: usize,
    group: Group,
    outer: Vec<Outer>,
}

#[derive(Default)]
struct Group {
    branches: Vec<Hir>,
    sequence: Vec<Hir>,
    /// What a repeat would apply to. It is not in `sequence` yet.
    last: Option<Piece>,
    /// The most levels inside any piece so far.
    levels: usize,
    /// The offset of a `\Z` that ends one of the branches.
    final_newline: Option<usize>,
}

/// A group that waits while an inner one is read.
struct Outer {
    group: Group,
    flags: Flags,
    inner_start: usize,
}

struct Piece {
    hir: Hir,
    levels: usize,
    is_repeat: bool,
    /// The offset of a `\Z` that ends the piece.
    final_newline: Option<usize>,
}

impl Piece {
    fn new(hir: Hir) -> Self {
        Self { hir, levels: 0, is_repeat: false, final_newline: None }
    }
}

impl Group {
    fn settle(&mut self) {
        if let Some(piece) = self.last.take() {
            self.levels = self.levels.max(piece.levels);
            self.final_newline = self.final_newline.or(piece.final_newline);
            self.sequence.push(piece.hir);
        }
    }

    fn end_branch(&mut self) {
        self.settle();
        self.branches.push(Hir::concat(mem::take(&mut self.sequence)));
    }

    fn into_piece(mut self) -> Piece {
        self.end_branch();
        // `Hir::alternation` would merge classes one by one, in quadratic time.
        let mut ranges = Vec::new();
        self.branches.retain(|branch| match branch.kind() {
            HirKind::Class(Class::Unicode(class)) => {
                ranges.extend_from_slice(class.ranges());
                false
            }
            _ => true,
        });
        if !ranges.is_empty() {
            self.branches.push(Hir::class(Class::Unicode(ClassUnicode::new(ranges))));
        }
        let piece = Piece::new(Hir::alternation(self.branches));
        Piece { levels: self.levels + 1, final_newline: self.final_newline, ..piece }
    }
}

impl<'a> Tree<'a> {
    pub(super) fn new(fold: Fold, limits: &'a Limits) -> Self {
        let flags = Flags { ignore_case: fold != Fold::None, ..Flags::default() };
        Self { flags, fold, limits, bytes: 0, group: Group::default(), outer: Vec::new() }
    }

    /// Says what `(?i)` means in a pattern that otherwise respects case.
    pub(super) fn default_fold(&mut self, fold: Fold) {
        if self.fold == Fold::None {
            self.fold = fold;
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

    pub(super) fn character(&mut self, cursor: &Cursor<'_>, character: char) -> Result<(), Fault> {
        let class = self.cased(class::single(character))?;
        self.class(cursor, class)
    }

    /// Reads and adds the plain text after a `\Q`.
    pub(super) fn quoted(&mut self, cursor: &mut Cursor<'_>) -> Result<(), Fault> {
        cursor
            .take_through(r"\E")
            .chars()
            .try_for_each(|character| self.character(cursor, character))
    }

    /// Adds a set that is written as `members`, or as their opposite.
    pub(super) fn set(
        &mut self,
        cursor: &Cursor<'_>,
        members: Vec<ClassUnicodeRange>,
        negate: bool,
    ) -> Result<(), Fault> {
        let class = self.cased(ClassUnicode::new(members))?;
        self.class(cursor, class::negated_if(negate, class))
    }

    /// Adds `class` as it is, whether or not case is ignored.
    pub(super) fn class(&mut self, cursor: &Cursor<'_>, class: ClassUnicode) -> Result<(), Fault> {
        self.charge(class.ranges().len())?;
        self.push(cursor, Piece::new(Hir::class(Class::Unicode(class))))
    }

    pub(super) fn dot(&mut self, cursor: &Cursor<'_>) -> Result<(), Fault> {
        let skips_newline = self.flags.dot_skips_newline;
        self.class(cursor, if skips_newline { class::all_but_newline() } else { class::any() })
    }

    pub(super) fn look(&mut self, cursor: &Cursor<'_>, look: Look) -> Result<(), Fault> {
        self.node(cursor, Hir::look(look))
    }

    /// Adds a small tree as one piece.
    pub(super) fn node(&mut self, cursor: &Cursor<'_>, hir: Hir) -> Result<(), Fault> {
        self.charge(0)?;
        self.push(cursor, Piece::new(hir))
    }

    /// Adds the `\Z` at `start`. It takes the newline that it should only look at, which nobody
    /// can tell as long as nothing follows it.
    pub(super) fn end_or_final_newline(
        &mut self,
        cursor: &Cursor<'_>,
        start: usize,
    ) -> Result<(), Fault> {
        self.charge(0)?;
        let newline = repeated(Hir::literal(*b"\n"), 0, Some(1));
        let piece = Piece::new(Hir::concat(vec![newline, Hir::look(Look::End)]));
        self.push(cursor, Piece { final_newline: Some(start), ..piece })
    }

    fn push(&mut self, cursor: &Cursor<'_>, piece: Piece) -> Result<(), Fault> {
        self.end_piece(cursor)?;
        self.group.last = Some(piece);
        Ok(())
    }

    /// Leaves nothing for a repeat to apply to.
    pub(super) fn end_piece(&mut self, cursor: &Cursor<'_>) -> Result<(), Fault> {
        if let Some(last) = &self.group.last {
            check_nothing_follows(cursor, last)?;
        }
        self.group.settle();
        Ok(())
    }

    pub(super) fn can_repeat(&self) -> bool {
        self.group.last.is_some()
    }

    /// Repeats the last piece, or else the empty string. A repeat of a repeat is one more level.
    pub(super) fn repeat(
        &mut self,
        cursor: &Cursor<'_>,
        start: usize,
        (least, most): (u32, Option<u32>),
    ) -> Result<(), Fault> {
        let Some(piece) = self.group.last.take() else { return Ok(()) };
        if least > 1 {
            check_nothing_follows(cursor, &piece)?;
        }
        let levels = piece.levels + usize::from(piece.is_repeat);
        self.check_nesting(cursor, start, levels)?;
        let hir = repeated(piece.hir, least, most);
        self.group.last = Some(Piece { hir, levels, is_repeat: true, ..piece });
        self.charge(0)
    }

    /// Starts the next alternative.
    pub(super) fn branch(&mut self) -> Result<(), Fault> {
        self.group.end_branch();
        self.charge(0)
    }

    /// Opens the group at `start`, with `flags` inside it.
    pub(super) fn open(
        &mut self,
        cursor: &Cursor<'_>,
        start: usize,
        flags: Flags,
    ) -> Result<(), Fault> {
        self.check_nesting(cursor, start, 1)?;
        let (group, flags) = (mem::take(&mut self.group), mem::replace(&mut self.flags, flags));
        self.outer.push(Outer { group, flags, inner_start: start });
        self.charge(0)
    }

    /// Closes a group, and says whether one was open.
    pub(super) fn close(&mut self, cursor: &Cursor<'_>) -> Result<bool, Fault> {
        let Some(outer) = self.outer.pop() else { return Ok(false) };
        let inner = mem::replace(&mut self.group, outer.group);
        self.flags = outer.flags;
        self.push(cursor, inner.into_piece())?;
        Ok(true)
    }

    pub(super) fn finish(self, cursor: &Cursor<'_>) -> Result<Hir, Fault> {
        match self.outer.last() {
            Some(outer) => Err(cursor.unclosed(outer.inner_start, ')')),
            None => Ok(self.group.into_piece().hir),
        }
    }
}

pub(super) fn repeated(hir: Hir, min: u32, max: Option<u32>) -> Hir {
    Hir::repetition(Repetition { min, max, greedy: true, sub: Box::new(hir) })
}

/// The least and the most repeats that `*`, `+` or `?` allows.
pub(super) fn bounds_of(operator: char) -> (u32, Option<u32>) {
    (u32::from(operator == '+'), (operator == '?').then_some(1))
}

fn check_nothing_follows(cursor: &Cursor<'_>, piece: &Piece) -> Result<(), Fault> {
    let Some(start) = piece.final_newline else { return Ok(()) };
    let mut cursor = *cursor;
    cursor.at = start + r"\Z".len();
    let problem = "has more after it, which makes it a look-ahead and is not supported";
    Err(cursor.error(start, problem, r"put it last, or write `\z` for the very end"))
}
