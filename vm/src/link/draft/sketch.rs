//! The drafts of one program, with the expressions and predicates that they refer to.

use std::sync::Arc;

use smallvec::{SmallVec, smallvec};

use crate::bytecode::{Predicate, PredicateId, Slot};
use crate::error::Limits;
use crate::interpret::{Executable, PreparedPredicate};
use crate::link::expression::{ExpressionId, Expressions};
use crate::pattern::{CompiledPattern, Style};
use crate::value::{Relation, Rule, Type};

/// Where to go on: a place in the linked code, or one of the values below, which lie past them all.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Next(pub u32);

impl Next {
    pub const TRUE: Next = Next(u32::MAX);
    pub const FALSE: Next = Next(u32::MAX - 1);
    /// A test could not tell, and has changed nothing.
    pub const SURPRISE: Next = Next(u32::MAX - 2);

    #[inline(always)]
    pub fn answer(self) -> Option<bool> {
        (self.0 >= Next::FALSE.0).then_some(self.0 & 1 == 1)
    }

    #[inline(always)]
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Ask {
    Holds(ExpressionId, PredicateId),
    /// As `Holds`, but there is an answer only for a finite float. The predicate is a range.
    Finite(ExpressionId, PredicateId),
    Compare([ExpressionId; 2], Relation, Rule),
    /// A subject and a pattern.
    Match([ExpressionId; 2], Style),
}

impl Ask {
    pub fn operands(&self) -> &[ExpressionId] {
        match self {
            Ask::Holds(only, _) | Ask::Finite(only, _) => std::slice::from_ref(only),
            Ask::Compare(both, ..) | Ask::Match(both, _) => both,
        }
    }
}

#[derive(Clone, Copy)]
pub(crate) enum Task {
    Interpret,
    /// `exits` are for false and for true. Without `unsure`, the interpreter settles the rest.
    Test {
        ask: Ask,
        exits: [Next; 2],
        unsure: Option<Next>,
    },
    Store {
        slot: Slot,
        value: ExpressionId,
        next: Next,
    },
    /// A backward jump to this instruction, which takes a step of the budget.
    Repeat(u32),
}

impl Task {
    pub fn test(ask: Ask, exits: [Next; 2]) -> Self {
        Task::Test { ask, exits, unsure: None }
    }

    pub fn successors(&mut self) -> SmallVec<[&mut Next; 3]> {
        match self {
            Task::Interpret | Task::Repeat(_) => SmallVec::new(),
            Task::Test { exits, unsure, .. } => exits.iter_mut().chain(unsure).collect(),
            Task::Store { next, .. } => smallvec![next],
        }
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Draft {
    /// The instruction, with an empty stack before it, at which the interpreter takes over.
    pub origin: u32,
    pub task: Task,
}

/// The predicates that the linker made. Their numbers follow those of the program's.
#[derive(Default)]
pub(crate) struct Predicates(Vec<(Predicate, PreparedPredicate)>);

impl Predicates {
    pub fn get<'a>(
        &'a self,
        program: &'a Executable,
        id: PredicateId,
    ) -> (&'a Predicate, &'a PreparedPredicate) {
        match id.index().checked_sub(program.checks.len()) {
            Some(index) => (&self.0[index].0, &self.0[index].1),
            None => (&program.code.predicates[id.index()], &program.checks[id.index()]),
        }
    }

    pub fn push(&mut self, predicate: Predicate, prepared: PreparedPredicate) {
        self.0.push((predicate, prepared));
    }

    pub fn count(&self, program: &Executable) -> usize {
        program.checks.len() + self.0.len()
    }
}

pub(crate) struct Sketch<'a> {
    pub program: &'a Executable,
    pub limits: Limits,
    /// The type that each variable's values must have. A script's variables hold anything.
    pub types: Vec<Option<Type>>,
    pub expressions: Expressions,
    pub predicates: Predicates,
    /// Each leads only to earlier ones, until [`Self::reverse`].
    pub drafts: Vec<Draft>,
    /// For each instruction, where the linked code takes over from the interpreter, if it does.
    pub entries: Vec<Option<Next>>,
}

impl<'a> Sketch<'a> {
    pub fn new(program: &'a Executable, limits: &Limits) -> Self {
        let types =
            program.code.variables.iter().map(|it| it.ty().filter(|_| !program.facts.has_state));
        let expected = program.code.ops.len().min(32);
        Self {
            program,
            limits: limits.for_attempts(),
            types: types.collect(),
            expressions: Expressions::with_capacity(expected),
            predicates: Predicates::default(),
            drafts: Vec::with_capacity(expected),
            entries: vec![None; program.code.ops.len()],
        }
    }

    /// Whether it has more than the program's own tests of variables.
    pub fn computes(&self) -> bool {
        !self.predicates.0.is_empty() || !self.expressions.are_all_leaves()
    }

    pub fn push(&mut self, origin: u32, task: Task) -> Next {
        self.drafts.push(Draft { origin, task });
        Next(self.drafts.len() as u32 - 1)
    }

    pub fn predicate(&self, id: PredicateId) -> &Predicate {
        self.predicates.get(self.program, id).0
    }

    pub fn prepared(&self, id: PredicateId) -> &PreparedPredicate {
        self.predicates.get(self.program, id).1
    }

    pub fn add_predicate(&mut self, predicate: Predicate) -> Option<PredicateId> {
        let matcher = |pattern: &_| CompiledPattern::new(pattern, &self.limits).map(Arc::new);
        let prepared = PreparedPredicate::new(&predicate, matcher).ok()?;
        self.predicates.push(predicate, prepared);
        Some(PredicateId(self.predicates.count(self.program) as u32 - 1))
    }

    /// Puts the drafts in the order in which they run.
    pub fn reverse(&mut self) {
        let count = self.drafts.len() as u32;
        self.drafts.reverse();
        let successors = self.drafts.iter_mut().flat_map(|draft| draft.task.successors());
        for next in successors.chain(self.entries.iter_mut().flatten()).filter(|it| it.0 < count) {
            next.0 = count - 1 - next.0;
        }
    }
}
