//! Follows each read of a variable to the test or the function that uses it.

use condc_vm::number::Numbers;

use super::comparison::{Comparison, against_text};
use super::flow::{Flow, Shape};
use super::functions::{Treatment, treatment};
use super::inputs::Inputs;
use super::{Given, Input, Spelling};
use crate::ir::{
    Action, Condition, Constant, Operand, Predicate, Question, Read, Relation, Statement, Step,
    Test, Unit,
};

/// Adds a variable to the unit for each further spelling, and tells how each variable is used.
pub fn split(unit: &mut Unit, given: Given<'_>) -> Vec<Input> {
    let assigned = |it: &Statement| match it.action {
        Action::Assign(slot, _) | Action::Next { item: slot, .. } => Some(slot),
        _ => None,
    };
    let variables = std::mem::take(&mut unit.variables);
    let inputs = Inputs::new(variables, unit.statements.iter().filter_map(assigned));
    let mut walk = Walk { inputs, given };
    walk.statements(&mut unit.statements);
    let (variables, inputs) = walk.inputs.finish();
    unit.variables = variables;
    inputs
}

struct Walk<'a> {
    inputs: Inputs,
    given: Given<'a>,
}

impl Walk<'_> {
    fn statements(&mut self, statements: &mut [Statement]) {
        for statement in statements {
            match &mut statement.action {
                Action::Answer(condition) | Action::JumpUnless(condition, _) => {
                    self.condition(condition)
                }
                other => {
                    for operand in other.operands() {
                        let flow = self.operand(operand);
                        self.note(flow.reads, Spelling::Either, |_| {});
                    }
                }
            }
        }
    }

    fn condition(&mut self, condition: &mut Condition) {
        match condition {
            Condition::Test(test) => self.test(test),
            other => other.children(&mut |child| self.condition(child)),
        }
    }

    fn test(&mut self, test: &mut Test) {
        match &mut test.question {
            Question::Compare { left, relation, right, rule } => {
                let sides = [self.operand(left), self.operand(right)];
                self.compare(sides, *relation, rule.numbers);
            }
            Question::CompareFinite { left, relation, right, otherwise } => {
                // STx reads `2024-06-01` as a subtraction too, but a column of dates means the text.
                if holds_date(otherwise) {
                    return self.condition(otherwise);
                }
                self.formula(left, !relation.is_equality());
                self.formula(right, !relation.is_equality());
                every_read(otherwise, &mut |read| self.inputs.spell(read, Spelling::Number));
            }
            Question::Match { subject, pattern, .. } => {
                let (subject, pattern) = (self.operand(subject), self.operand(pattern));
                self.note(subject.reads, against_text(pattern.shape.known()), |_| {});
                self.note(pattern.reads, Spelling::Text, |_| {});
            }
            Question::Check { subject, predicate } => {
                let subject = self.operand(subject);
                self.check(subject, predicate, test.span.is_some());
            }
        }
    }

    fn check(&mut self, subject: Flow<'_>, predicate: &Predicate, is_written: bool) {
        let mut against = |subject, constant: &Constant, relation, numbers| {
            self.compare([subject, Flow::of(Shape::from(constant.value()))], relation, numbers);
        };
        match predicate {
            Predicate::Compare(rule, relation, constant)
            | Predicate::Between(rule, [(relation, constant), _]) => {
                against(subject, constant, *relation, rule.numbers);
            }
            Predicate::OneOf(rule, members) => {
                let is_number = |it: &&Constant| rule.numbers.accepts(&it.value().text());
                if let Some(member) = members.iter().find(is_number).or(members.first()) {
                    against(subject, member, Relation::Equal, rule.numbers);
                }
            }
            Predicate::Matches(pattern) => {
                self.note(subject.reads, against_text(Some(&pattern.text)), |_| {});
            }
            Predicate::MultipleOf(_) => self.computed(subject.reads),
            // Any spelling will do for these.
            Predicate::True | Predicate::Set | Predicate::NonEmpty => {
                subject
                    .reads
                    .iter()
                    .for_each(|it| self.inputs.get(it.slot).is_guarded |= is_written);
            }
        }
    }

    fn compare(&mut self, [left, right]: [Flow<'_>; 2], relation: Relation, numbers: Numbers) {
        let views = [(&left.shape, &right.shape), (&right.shape, &left.shape)]
            .map(|(own, other)| Comparison { own, other, relation, numbers });
        let mut reads = [left.reads, right.reads];
        for (reads, view) in reads.iter_mut().zip(&views) {
            let spelling = view.spelling();
            reads.iter_mut().for_each(|read| self.inputs.spell(read, spelling));
        }
        for (side, view) in views.iter().enumerate() {
            let peer = if let [read] = &reads[1 - side][..] { Some(read.slot) } else { None };
            reads[side].iter().for_each(|read| view.describe(self.inputs.get(read.slot), peer));
        }
    }

    fn operand<'u>(&mut self, operand: &'u mut Operand) -> Flow<'u> {
        let mut stack: Vec<Flow<'u>> = Vec::new();
        for step in &mut operand.steps {
            let flow = match step {
                Step::Constant(constant) => Flow::of(Shape::from(constant.value())),
                Step::Read(read) => {
                    let given = (self.given)(self.inputs.variable(read.slot));
                    let shape = given.map_or(Shape::UNKNOWN, Shape::from);
                    Flow { reads: vec![read], shape }
                }
                Step::Append => {
                    let pieces = stack.split_off(stack.len() - 2).into_iter();
                    pieces.reduce(Flow::append).unwrap_or(Flow::of(Shape::UNKNOWN))
                }
                Step::Apply { function, count, .. } => {
                    let arguments = stack.split_off(stack.len() - *count);
                    self.apply(treatment(*function), arguments)
                }
                Step::Choose(choice) => {
                    self.condition(&mut choice.condition);
                    self.operand(&mut choice.then).or(self.operand(&mut choice.otherwise))
                }
                Step::Run(routine) => {
                    self.statements(&mut routine.statements);
                    self.operand(&mut routine.result)
                }
                Step::Fail(_) => Flow::of(Shape::UNKNOWN),
            };
            stack.push(flow);
        }
        stack.pop().unwrap_or(Flow::of(Shape::UNKNOWN))
    }

    fn apply<'u>(&mut self, treatment: Treatment, arguments: Vec<Flow<'u>>) -> Flow<'u> {
        if treatment == Treatment::Passes {
            let mut flow =
                arguments.into_iter().reduce(Flow::or).unwrap_or(Flow::of(Shape::UNKNOWN));
            // The function may have taken the frame away.
            if matches!(flow.shape, Shape::Framed(..)) {
                flow.shape = Shape::UNKNOWN;
            }
            return flow;
        }
        let reads = arguments.into_iter().flat_map(|flow| flow.reads).collect();
        match treatment {
            Treatment::Computes => self.computed(reads),
            Treatment::Sums => self.note(reads, Spelling::Either, |it| it.depends_on_type = true),
            Treatment::Probes => self.note(reads, Spelling::Either, |it| it.is_probed = true),
            Treatment::Unknown => self.note(reads, Spelling::Either, |_| {}),
            Treatment::Text | Treatment::Passes => self.note(reads, Spelling::Text, |_| {}),
        }
        Flow::of(if treatment == Treatment::Computes { Shape::Number } else { Shape::UNKNOWN })
    }

    /// One side of a comparison that falls back on text if a side is no number.
    fn formula(&mut self, side: &mut Operand, is_ordered: bool) {
        if let [Step::Read(read), Step::Apply { .. }] = &mut side.steps[..] {
            return self.note(vec![read], Spelling::Number, |input| {
                input.usage.is_ordered |= is_ordered;
                input.is_quantity |= is_ordered;
            });
        }
        self.operand(side);
    }

    fn computed(&mut self, reads: Vec<&mut Read>) {
        self.note(reads, Spelling::Number, |input| input.is_quantity = true);
    }

    fn note(&mut self, reads: Vec<&mut Read>, spelling: Spelling, more: impl Fn(&mut Input)) {
        for read in reads {
            self.inputs.spell(read, spelling);
            let input = self.inputs.get(read.slot);
            input.note(spelling);
            more(input);
        }
    }
}

fn holds_date(comparison: &Condition) -> bool {
    let Condition::Test(test) = comparison else { return false };
    let Question::Compare { left, right, .. } = &test.question else { return false };
    let is_date = |text: &[u8]| {
        let parts = text.split(|byte| b"-/".contains(byte));
        parts.clone().all(|part| part.len() > 1 && part.iter().all(u8::is_ascii_digit))
            && parts.clone().any(|part| part.len() == 4)
            && (parts.count() == 3 || text.get(4) == Some(&b'-'))
    };
    [left, right].into_iter().filter_map(Operand::as_text).any(is_date)
}

fn every_read(condition: &mut Condition, visit: &mut dyn FnMut(&mut Read)) {
    if let Condition::Test(test) = condition {
        for step in test.question.operands().into_iter().flat_map(|it| &mut it.steps) {
            if let Step::Read(read) = step {
                visit(read);
            }
        }
    }
    condition.children(&mut |child| every_read(child, visit));
}
