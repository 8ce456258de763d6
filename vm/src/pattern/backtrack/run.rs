//! The search, with a stack of the ways not yet tried and a trail of the changes to undo.

use std::ops::Range;

use super::{Backtracker, MatchOp, ways};
use crate::error::Fault;
use crate::pattern::anchor;
use crate::pattern::set::Set;
use crate::pattern::steps::Steps;
use crate::pattern::syntax::Reference;
use crate::value::Fold;

const UNSET: usize = usize::MAX;

/// So many steps must be left for each choice and change that is remembered, which bounds memory.
const STEPS_PER_ENTRY: usize = 8;

/// Room for more entries than these is given back before the next search.
const KEPT_ENTRIES: usize = 1 << 12;

#[derive(Debug, Default)]
pub(in crate::pattern) struct Memory {
    registers: Vec<usize>,
    choices: Vec<Choice>,
    /// Registers, each with the value that it had.
    trail: Vec<(usize, usize)>,
}

/// To go on at `op` from each of the places from `at` back to `earliest`.
#[derive(Clone, Copy, Debug)]
struct Choice {
    op: usize,
    at: usize,
    earliest: usize,
    trail: usize,
}

impl Memory {
    /// What a group took last, if it took part.
    pub fn group(&self, group: usize) -> Option<Range<usize>> {
        let [start, end] = [0, 1].map(|side| self.registers[2 * group + side]);
        (end != UNSET).then_some(start..end)
    }

    #[inline(always)]
    fn set(&mut self, register: usize, value: usize) {
        self.trail.push((register, std::mem::replace(&mut self.registers[register], value)));
    }

    #[inline(always)]
    fn undo_to(&mut self, length: usize) {
        while self.trail.len() > length
            && let Some((register, value)) = self.trail.pop()
        {
            self.registers[register] = value;
        }
    }
}

impl Backtracker {
    /// Looks for the first match from `from` on, whose groups are then in `memory`.
    pub fn search(
        &self,
        text: &str,
        mut from: usize,
        memory: &mut Memory,
        steps: &mut Steps,
    ) -> Result<bool, Fault> {
        memory.registers.resize(self.registers, UNSET);
        memory.choices.clear();
        memory.undo_to(0);
        memory.choices.shrink_to(KEPT_ENTRIES);
        memory.trail.shrink_to(KEPT_ENTRIES);
        while let Some(at) = self.starts.next(text, from) {
            if (Attempt { program: self, text, memory, steps, op: 0, at }).succeeds()? {
                return Ok(true);
            }
            memory.undo_to(0);
            from = at + 1;
        }
        Ok(false)
    }
}

/// The search for a match that starts at one place.
struct Attempt<'a> {
    program: &'a Backtracker,
    text: &'a str,
    memory: &'a mut Memory,
    steps: &'a mut Steps,
    /// The next one.
    op: usize,
    at: usize,
}

impl Attempt<'_> {
    fn succeeds(mut self) -> Result<bool, Fault> {
        loop {
            let op = &self.program.ops[self.op];
            if let MatchOp::Match = op {
                return Ok(true);
            }
            self.op += 1;
            self.steps.take(1)?;
            if !self.execute(op)? && !self.go_back() {
                return Ok(false);
            }
        }
    }

    /// Says whether this way goes on.
    #[inline(always)]
    fn execute(&mut self, op: &MatchOp) -> Result<bool, Fault> {
        match *op {
            MatchOp::Take(ref set) => {
                let Some(length) = set.takes(self.text, self.at) else { return Ok(false) };
                self.at += length;
            }
            MatchOp::TakeRun { ref set, least, most } => return self.take_run(set, least, most),
            MatchOp::Look(look) => return Ok(anchor::holds(look, self.text, self.at)),
            MatchOp::FinalNewline => return Ok(matches!(&self.text[self.at..], "" | "\n")),
            MatchOp::Back(count) => return self.move_back(count),
            MatchOp::Fork(ways) => self.fork(ways)?,
            MatchOp::Jump(to) => self.op = to,
            MatchOp::Open(group) => {
                self.memory.set(2 * group, self.at);
                self.memory.set(2 * group + 1, UNSET);
            }
            MatchOp::Close(group) => self.memory.set(2 * group + 1, self.at),
            MatchOp::Reference(ref reference) => return self.take_again(reference),
            // No way leads back between a mark and its cut, so these need no trail.
            MatchOp::Mark(mark) => {
                self.memory.registers[mark] = self.at;
                self.memory.registers[mark + 1] = self.memory.choices.len();
            }
            MatchOp::Cut { mark, returns } => {
                self.memory.choices.truncate(self.memory.registers[mark + 1]);
                if returns {
                    self.at = self.memory.registers[mark];
                }
            }
            MatchOp::Count(counter) => self.memory.set(counter, 0),
            MatchOp::Choose { counter, repeat, exit } => match self.memory.registers[counter] {
                rounds if rounds < repeat.least as usize => self.check_memory()?,
                rounds if repeat.most.is_some_and(|most| rounds >= most as usize) => self.op = exit,
                _ => self.fork(ways(repeat, self.op, exit))?,
            },
            MatchOp::StartRound(counter) => {
                self.memory.set(counter, self.memory.registers[counter] + 1);
                self.memory.set(counter + 1, self.at);
                self.memory.set(counter + 2, self.memory.trail.len());
            }
            MatchOp::EndRound { counter, least, choose } => {
                let [rounds, start, trail] =
                    [0, 1, 2].map(|it| self.memory.registers[counter + it]);
                if rounds <= least || start != self.at || self.has_new_groups(trail)? {
                    self.op = choose;
                }
            }
            MatchOp::Fail | MatchOp::Match => return Ok(false),
        }
        Ok(true)
    }

    /// Takes up the latest choice, and says whether there was one.
    #[inline(always)]
    fn go_back(&mut self) -> bool {
        let Some(choice) = self.memory.choices.last_mut() else { return false };
        let Choice { op, at, earliest, trail } = *choice;
        if at > earliest {
            choice.at = before(self.text, at);
        } else {
            self.memory.choices.pop();
        }
        self.memory.undo_to(trail);
        (self.op, self.at) = (op, at);
        true
    }

    #[inline(always)]
    fn fork(&mut self, [first, second]: [usize; 2]) -> Result<(), Fault> {
        self.op = first;
        self.remember(second, self.at, self.at)
    }

    #[inline(always)]
    fn remember(&mut self, op: usize, at: usize, earliest: usize) -> Result<(), Fault> {
        self.memory.choices.push(Choice { op, at, earliest, trail: self.memory.trail.len() });
        self.check_memory()
    }

    #[inline(always)]
    fn check_memory(&self) -> Result<(), Fault> {
        self.steps.require(STEPS_PER_ENTRY * (self.memory.choices.len() + self.memory.trail.len()))
    }

    fn take_run(&mut self, set: &Set, least: usize, most: usize) -> Result<bool, Fault> {
        let (mut count, mut earliest) = (0, self.at);
        while count < most
            && let Some(length) = set.takes(self.text, self.at)
        {
            (count, self.at) = (count + 1, self.at + length);
            if count == least {
                earliest = self.at;
            }
        }
        self.steps.take(count)?;
        if count > least {
            self.remember(self.op, before(self.text, self.at), earliest)?;
        }
        Ok(count >= least)
    }

    fn move_back(&mut self, count: usize) -> Result<bool, Fault> {
        self.steps.take(count.min(self.at))?;
        for _ in 0..count {
            if self.at == 0 {
                return Ok(false);
            }
            self.at = before(self.text, self.at);
        }
        Ok(true)
    }

    fn take_again(&mut self, reference: &Reference) -> Result<bool, Fault> {
        for &group in reference.groups.iter().rev() {
            let taken = self.memory.group(group).map(|range| &self.text[range]);
            self.steps.take(1)?;
            if let Some(wanted) = taken.or(reference.unset_is_empty.then_some(""))
                && let Some(length) = self.length_of(wanted, reference.fold)?
            {
                self.at += length;
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// The bytes that `wanted` takes, if it comes next.
    fn length_of(&mut self, wanted: &str, fold: Fold) -> Result<Option<usize>, Fault> {
        /// Folding a character outside ASCII searches Unicode's tables.
        const STEPS_TO_FOLD: usize = 16;
        let mut rest = self.text[self.at..].chars();
        for wanted in wanted.chars() {
            let Some(found) = rest.next() else { return Ok(None) };
            let is_quick = found == wanted || found.is_ascii() && wanted.is_ascii();
            self.steps.take(if is_quick { 1 } else { STEPS_TO_FOLD })?;
            if found != wanted && fold.character(found) != fold.character(wanted) {
                return Ok(None);
            }
        }
        Ok(Some(self.text.len() - self.at - rest.as_str().len()))
    }

    /// Whether a back-reference could tell the groups from what they were at that point of the trail.
    fn has_new_groups(&mut self, trail: usize) -> Result<bool, Fault> {
        let (changes, referenced) = (&self.memory.trail[trail..], &self.program.referenced);
        self.steps.take(changes.len().saturating_mul(referenced.len()))?;
        let is_new = |register: usize| {
            let first = changes.iter().find(|(changed, _)| *changed == register);
            first.is_some_and(|&(_, old)| old != self.memory.registers[register])
        };
        Ok(referenced.iter().any(|group| is_new(2 * group) || is_new(2 * group + 1)))
    }
}

/// The start of the character that ends at `at`.
#[inline(always)]
fn before(text: &str, mut at: usize) -> usize {
    at -= 1;
    while !text.is_char_boundary(at) {
        at -= 1;
    }
    at
}
