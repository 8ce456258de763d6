//! The linked code of many conditions, in which equal expressions and equal tests are one.

use foldhash::HashMap;

use super::assemble::assemble;
use super::draft::{self, Ask, Draft, Next, Predicates, Sketch, Task};
use super::expression::{Expression, ExpressionId, Expressions, Parts};
use super::forms;
use super::op::LinkedOp;
use super::operand::{Builder, Typed};
use crate::bytecode::{Predicate, PredicateId, Read, Slot};
use crate::error::Limits;
use crate::interpret::Executable;

/// One condition's use of a test. It leads only to later steps.
#[derive(Clone, Copy)]
pub(crate) struct RuleStep {
    pub test: u32,
    /// For false, for true, and for no answer. [`Next::SURPRISE`] leaves the condition to its own VM.
    pub ways: [Next; 3],
}

#[derive(Default)]
pub(crate) struct Pool {
    pub steps: Vec<RuleStep>,
    pub tests: Vec<Ask>,
    expressions: Expressions,
    predicates: Predicates,
    known_predicates: HashMap<Predicate, PredicateId>,
    known_tests: HashMap<Ask, u32>,
}

impl Pool {
    /// Adds a condition whose variables have these slots in the shared row, and says where it starts.
    pub fn add(&mut self, program: &Executable, slots: &[u32], limits: &Limits) -> Next {
        if program.facts.has_state || program.code.variables.len() != slots.len() {
            return Next::SURPRISE;
        }
        let mut sketch = draft::sketch(program, limits, true);
        let start = sketch.entries[0].unwrap_or(Next::SURPRISE);
        let places = self.places(&mut sketch, start);
        let place = |next: Next| places.get(next.index()).copied().unwrap_or(next);
        let mut import = Import { pool: self, sketch: &sketch, slots, known: HashMap::default() };
        for (draft, _) in sketch.drafts.iter().zip(&places).filter(|it| *it.1 != Next::SURPRISE) {
            let Task::Test { ask, exits: [no, yes], unsure } = draft.task else { continue };
            let (test, ways) = (import.test(ask), [no, yes, unsure.unwrap_or(Next::SURPRISE)]);
            import.pool.steps.push(RuleStep { test, ways: ways.map(place) });
        }
        place(start)
    }

    /// The step that each draft becomes, if it is a test that linked code can reach.
    fn places(&self, sketch: &mut Sketch, start: Next) -> Vec<Next> {
        let mut is_reached: Vec<_> =
            (0..sketch.drafts.len()).map(|it| it == start.index()).collect();
        let mut free = self.steps.len() as u32;
        let place = |(index, draft): (usize, &mut Draft)| {
            if !is_reached[index] || !matches!(draft.task, Task::Test { .. }) {
                return Next::SURPRISE;
            }
            for next in draft.task.successors() {
                is_reached.get_mut(next.index()).into_iter().for_each(|it| *it = true);
            }
            free += 1;
            Next(free - 1)
        };
        sketch.drafts.iter_mut().enumerate().map(place).collect()
    }

    /// `frame` has the shared variables, and no predicates.
    pub fn finish<'a>(self, frame: &'a Executable, limits: &Limits) -> Pooled<'a> {
        let Self { steps, tests, expressions, predicates, .. } = self;
        let sketch = Sketch { expressions, predicates, ..Sketch::new(frame, limits) };
        Pooled { steps, tests, sketch }
    }
}

/// Copies from one condition's sketch into the pool.
struct Import<'a> {
    pool: &'a mut Pool,
    sketch: &'a Sketch<'a>,
    slots: &'a [u32],
    known: HashMap<ExpressionId, ExpressionId>,
}

impl Import<'_> {
    fn test(&mut self, ask: Ask) -> u32 {
        let ask = match ask {
            Ask::Holds(it, predicate) => Ask::Holds(self.expression(it), self.predicate(predicate)),
            Ask::Finite(it, predicate) => {
                Ask::Finite(self.expression(it), self.predicate(predicate))
            }
            Ask::Compare(sides, relation, rule) => {
                Ask::Compare(sides.map(|it| self.expression(it)), relation, rule)
            }
            Ask::Match(sides, style) => Ask::Match(sides.map(|it| self.expression(it)), style),
        };
        let Pool { tests, known_tests, .. } = self.pool;
        *known_tests.entry(ask).or_insert_with(|| {
            tests.push(ask);
            tests.len() as u32 - 1
        })
    }

    fn predicate(&mut self, id: PredicateId) -> PredicateId {
        let (Pool { predicates, known_predicates, .. }, predicate) =
            (&mut *self.pool, self.sketch.predicate(id));
        if let Some(&known) = known_predicates.get(predicate) {
            return known;
        }
        let new = PredicateId(known_predicates.len() as u32);
        predicates.push(predicate.clone(), self.sketch.prepared(id).clone());
        known_predicates.insert(predicate.clone(), new);
        new
    }

    fn expression(&mut self, id: ExpressionId) -> ExpressionId {
        if let Some(&known) = self.known.get(&id) {
            return known;
        }
        let own = &self.sketch.expressions;
        let parts: Parts = own.get(id).parts().iter().map(|&it| self.expression(it)).collect();
        let expression = match *own.get(id) {
            Expression::Read(read) => {
                Expression::Read(Read { slot: Slot(self.slots[read.slot.index()]), ..read })
            }
            ref other => other.with_parts(parts),
        };
        let new = self
            .pool
            .expressions
            .add(expression, own.sort(id))
            .expect("it has the shape of one that was taken");
        self.known.insert(id, new);
        new
    }
}

/// A whole pool, from which an index is planned and the tests are assembled.
pub(crate) struct Pooled<'a> {
    pub steps: Vec<RuleStep>,
    pub tests: Vec<Ask>,
    pub sketch: Sketch<'a>,
}

impl Pooled<'_> {
    /// The steps, and what `make` makes of each test, whose exits are [`Next::FALSE`] and
    /// [`Next::TRUE`].
    pub fn assemble<T>(mut self, make: impl Fn(&LinkedOp) -> T) -> (Vec<RuleStep>, Vec<T>) {
        /// An instruction is large, so only so many exist at once.
        const AT_ONCE: usize = 4096;
        let draft = |&ask| Draft { origin: 0, task: Task::test(ask, [Next::FALSE, Next::TRUE]) };
        let (mut made, mut is_tried) = (Vec::with_capacity(self.tests.len()), Vec::new());
        for tests in self.tests.chunks(AT_ONCE) {
            self.sketch.drafts = tests.iter().map(draft).collect();
            let (ops, _) = assemble(&self.sketch, false);
            is_tried.extend(ops.iter().map(|op| op.test().is_some()));
            made.extend(ops.iter().map(&make));
        }
        // The third way is right only after the test has had its try.
        let untried = self.steps.iter_mut().filter(|step| !is_tried[step.test as usize]);
        untried.for_each(|step| step.ways[2] = Next::SURPRISE);
        (self.steps, made)
    }

    /// Makes an expression's operand: as a float, or else in the type of its sort.
    pub fn operands(&self) -> impl FnMut(ExpressionId, bool) -> Typed {
        let Sketch { expressions, types, .. } = &self.sketch;
        let mut builder = Builder::new(expressions, types, forms::find, std::iter::empty());
        move |id, is_float| {
            if is_float { Typed::Float(builder.operand(id)) } else { builder.typed(id) }
        }
    }

    pub fn predicate_count(&self) -> usize {
        self.sketch.predicates.count(self.sketch.program)
    }
}
