//! Conditions. AND, OR and NOT are only wiring between tests: no boolean is stored.

use condc_vm::bytecode::{Op, Place, PredicateId, Target};

use super::Emitter;
use crate::ir::{
    Chain, Condition, Connective, Constant, Operand, Question, Relation, Rule, Span, Test,
};

/// Where control goes when the result so far is true, and when it is false.
#[derive(Clone, Copy)]
struct Exits {
    yes: Target,
    no: Target,
}

impl Emitter {
    /// The code always leaves by a jump to `yes` or to `no`.
    pub(super) fn condition(&mut self, condition: Condition, yes: Target, no: Target, span: Span) {
        match condition {
            Condition::Constant(truth) => {
                self.glue(Op::Jump { to: if truth { yes } else { no } }, span);
            }
            Condition::Not(inner) => self.condition(*inner, no, yes, span),
            Condition::Test(test) if test.negated => self.test(*test, no, yes, span),
            Condition::Test(test) => self.test(*test, yes, no, span),
            Condition::Chain(chain) => self.chain(*chain, Exits { yes, no }, span),
        }
    }

    fn chain(&mut self, Chain { first, rest }: Chain, end: Exits, span: Span) {
        // From the back: a true result waits for the next AND, a false one for the next OR.
        let mut exits = vec![end; rest.len() + 1];
        for (index, (connective, _)) in rest.iter().enumerate().rev() {
            let later = exits[index + 1];
            exits[index] = match connective {
                Connective::And => Exits { yes: self.label(), ..later },
                Connective::Or => Exits { no: self.label(), ..later },
                Connective::Xor => Exits { yes: self.label(), no: self.label() },
            };
        }
        self.condition(first, exits[0].yes, exits[0].no, span);
        for ((connective, term), ways) in rest.into_iter().zip(exits.windows(2)) {
            let (entry, exit) = (ways[0], ways[1]);
            match connective {
                Connective::And => self.place(entry.yes),
                Connective::Or => self.place(entry.no),
                Connective::Xor => {
                    self.xor(term, entry, exit, span);
                    continue;
                }
            }
            self.condition(term, exit.yes, exit.no, span);
        }
    }

    fn xor(&mut self, term: Condition, entry: Exits, Exits { yes, no }: Exits, span: Span) {
        self.place(entry.yes);
        if self.fused_length(&term).is_some() {
            // Two copies with opposite wiring run faster than a boolean on the stack.
            self.condition(term.clone(), no, yes, span);
            self.place(entry.no);
            return self.condition(term, yes, no, span);
        }
        let pushed = self.label();
        self.push(Constant::Bool(true), span);
        self.glue(Op::Jump { to: pushed }, span);
        self.place(entry.no);
        self.depth -= 1;
        self.push(Constant::Bool(false), span);
        self.place(pushed);
        self.operand(Operand::truth(term), span);
        self.glue(Op::Compare { relation: Relation::NotEqual, rule: Rule::TYPED, yes, no }, span);
    }

    /// The number of its instructions, if they are few and all are fused tests.
    fn fused_length(&self, condition: &Condition) -> Option<usize> {
        /// Bounds what the copies of terms within terms can add up to.
        const MOST: usize = 16;
        let is_read = |operand: &Operand| self.fuse && operand.as_read().is_some();
        match condition {
            Condition::Constant(_) => Some(1),
            Condition::Not(inner) => self.fused_length(inner),
            Condition::Test(test) => match &test.question {
                Question::Check { subject, .. } => is_read(subject).then_some(1),
                Question::Compare { left, right, .. } => {
                    (is_read(left) && is_read(right)).then_some(1)
                }
                _ => None,
            },
            Condition::Chain(chain) => chain.rest.iter().try_fold(
                self.fused_length(&chain.first)?,
                |sum, (connective, term)| {
                    let copies = if *connective == Connective::Xor { 2 } else { 1 };
                    Some(sum + copies * self.fused_length(term)?).filter(|&sum| sum <= MOST)
                },
            ),
        }
    }

    fn test(&mut self, test: Test, yes: Target, no: Target, around: Span) {
        let span = test.span.unwrap_or(around);
        let shown = test.span.map(|span| Span { end: span.end.max(test.merged_until), ..span });
        let place = Place { blamed: span, shown: shown.unwrap_or_default() };
        let fuse = self.fuse;
        let fused = |operand: &Operand| operand.as_read().filter(|_| fuse);
        let (operands, op, otherwise) = match test.question {
            Question::Check { subject, predicate } => {
                let predicate = PredicateId(self.predicates.number(predicate));
                match fused(&subject) {
                    Some(read) => (vec![], Op::TestVariable { read, predicate, yes, no }, None),
                    None => (vec![subject], Op::Test { predicate, yes, no }, None),
                }
            }
            Question::Compare { left, relation, right, rule } => {
                match (fused(&left), fused(&right)) {
                    (Some(left), Some(right)) => (
                        vec![],
                        Op::CompareVariables { left, relation, right, rule, yes, no },
                        None,
                    ),
                    _ => (vec![left, right], Op::Compare { relation, rule, yes, no }, None),
                }
            }
            Question::CompareFinite { left, relation, right, otherwise } => {
                (vec![left, right], Op::CompareFinite { relation, yes, no }, Some(otherwise))
            }
            Question::Match { subject, pattern, style } => {
                (vec![subject, pattern], Op::Match { style, yes, no }, None)
            }
        };
        operands.into_iter().for_each(|operand| self.operand(operand, span));
        self.op(op, place);
        if let Some(otherwise) = otherwise {
            self.condition(otherwise, yes, no, span);
        }
    }
}
