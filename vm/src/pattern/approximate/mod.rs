//! Runs a pattern whose atoms may match with edits, by following all its ways at once.
//!
//! A way carries what it has spent in its atom. Of the ways at one op, only those are kept that no
//! other beats in every respect, so the time is linear in the subject.

mod budget;
mod compile;

use std::sync::Arc;

use regex_automata::util::look::Look;

use self::budget::{Edit, EditBudget, Spent};
use super::anchor;
use super::set::Set;
use super::steps::Steps;
use crate::error::Fault;

/// The steps for each character that do not count, so that a long subject alone passes no limit.
const FREE_STEPS: u64 = 500;

#[derive(Debug)]
pub(super) struct Approximator {
    states: Vec<EditState>,
}

#[derive(Clone, Debug)]
struct EditState {
    op: EditOp,
    /// Inside an atom that may have edits.
    budget: Option<Arc<EditBudget>>,
}

/// Targets are relative, so that a repeat can copy its body.
#[derive(Clone, Debug)]
enum EditOp {
    Take(Arc<Set>),
    Look(Look),
    /// Goes both there and on.
    Fork(isize),
    Jump(isize),
    /// Ends an atom with edits.
    Leave,
    Fail,
    Match,
}

/// The ways that have come as far as one place in the subject.
#[derive(Debug, Default)]
pub(super) struct Ways {
    /// For each state.
    kept: Vec<Vec<Spent>>,
    /// The states that have any.
    reached: Vec<usize>,
    /// Still to be followed.
    pending: Vec<(usize, Spent)>,
}

impl Approximator {
    pub fn bytes(&self) -> usize {
        size_of_val(&self.states[..])
    }

    pub fn is_match(&self, text: &str, ways: &mut Ways, steps: &mut Steps) -> Result<bool, Fault> {
        ways.kept.resize(self.states.len(), Vec::new());
        ways.reached.drain(..).for_each(|index| ways.kept[index].clear());
        ways.pending.clear();
        for (at, character) in text.char_indices() {
            if self.spread(text, at, ways, steps)? {
                return Ok(true);
            }
            self.advance(character, ways);
        }
        self.spread(text, text.len(), ways, steps)
    }

    /// Starts one more way, and follows all as far as they go without a character. Says whether
    /// one has matched.
    fn spread(
        &self,
        text: &str,
        at: usize,
        ways: &mut Ways,
        steps: &mut Steps,
    ) -> Result<bool, Fault> {
        steps.grant(FREE_STEPS);
        ways.pending.push((0, Spent::default()));
        while let Some((index, spent)) = ways.pending.pop() {
            let (state, rivals) = (&self.states[index], &mut ways.kept[index]);
            steps.take(1 + rivals.len())?;
            if rivals.iter().any(|rival| rival.is_within(&spent)) {
                continue;
            }
            ways.reached.extend(rivals.is_empty().then_some(index));
            rivals.retain(|rival| !spent.is_within(rival));
            rivals.push(spent);
            let mut go =
                |by: isize, spent| ways.pending.push((index.wrapping_add_signed(by), spent));
            match state.op {
                EditOp::Take(_) => {
                    state.after(Edit::Deletion, spent).into_iter().for_each(|it| go(1, it))
                }
                EditOp::Look(look) if anchor::holds(look, text, at) => go(1, spent),
                EditOp::Look(_) | EditOp::Fail => {}
                EditOp::Fork(by) => [by, 1].into_iter().for_each(|by| go(by, spent)),
                EditOp::Jump(by) => go(by, spent),
                EditOp::Leave => go(1, Spent::default()),
                EditOp::Match => return Ok(true),
            }
        }
        Ok(false)
    }

    /// Takes each way over one character.
    fn advance(&self, character: char, Ways { kept, reached, pending }: &mut Ways) {
        for index in reached.drain(..) {
            let state = &self.states[index];
            for spent in kept[index].drain(..) {
                let onward = match &state.op {
                    EditOp::Take(set) if set.contains(character) => Some(spent),
                    EditOp::Take(_) => state.after(Edit::Substitution, spent),
                    EditOp::Look(_) | EditOp::Leave | EditOp::Fail => None,
                    // What could be inserted here can as well be inserted where these lead.
                    EditOp::Fork(_) | EditOp::Jump(_) | EditOp::Match => continue,
                };
                pending.extend(state.after(Edit::Insertion, spent).map(|spent| (index, spent)));
                pending.extend(onward.map(|spent| (index + 1, spent)));
            }
        }
    }
}

impl EditState {
    fn after(&self, edit: Edit, spent: Spent) -> Option<Spent> {
        self.budget.as_ref()?.after(edit, spent)
    }
}
