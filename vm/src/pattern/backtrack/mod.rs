//! Runs look-around, back-references and atomic groups, by trying one way after another.
//!
//! All work counts against the limit on steps. `fancy-regex` counts only going back, which leaves
//! the time for scanning and comparing unbounded, and it lacks TRE's rule for unset groups.

mod compile;
mod run;
mod starts;

use regex_automata::util::look::Look;

pub(super) use self::run::Memory;
use self::starts::Starts;
use super::set::Set;
use super::syntax::{Reference, Repeat};

#[derive(Debug)]
pub(super) struct Backtracker {
    ops: Vec<MatchOp>,
    /// The start and the end of each group, from the whole match on, and then those of the ops.
    registers: usize,
    /// The groups that a back-reference reads.
    referenced: Vec<usize>,
    starts: Starts,
}

#[derive(Debug)]
enum MatchOp {
    Take(Set),
    /// Takes as many as it may, and gives them back one by one.
    TakeRun {
        set: Set,
        least: usize,
        most: usize,
    },
    Look(Look),
    FinalNewline,
    Back(usize),
    /// Goes to the first, and on failure to the second.
    Fork([usize; 2]),
    Jump(usize),
    Open(usize),
    Close(usize),
    Reference(Reference),
    /// Notes the place and the pending choices, in two registers.
    Mark(usize),
    /// Drops the choices made since the mark.
    Cut {
        mark: usize,
        returns: bool,
    },
    /// Starts a counted loop. Its registers hold the rounds begun, and the place and the length of
    /// the trail at the start of the last.
    Count(usize),
    /// Chooses between one more round, which comes next, and `exit`.
    Choose {
        counter: usize,
        repeat: Repeat,
        exit: usize,
    },
    StartRound(usize),
    /// Goes back to `choose`, unless the round was needless and has changed nothing.
    EndRound {
        counter: usize,
        least: usize,
        choose: usize,
    },
    Fail,
    Match,
}

/// The two ways of a loop in the order in which they are tried.
fn ways(repeat: Repeat, round: usize, exit: usize) -> [usize; 2] {
    if repeat.is_lazy { [exit, round] } else { [round, exit] }
}
