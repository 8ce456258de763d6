//! Marks runs of cheap tests, which the VM then computes without branching on the data.

use std::collections::HashMap;
use std::sync::Arc;

use condc_vm::bytecode::{Bytecode, Kind, Op, Predicate};
use condc_vm::number::Numbers;
use condc_vm::pattern::{Anchor, Matcher, Pattern};

use super::flow;
use crate::ir::{Constant, Rule, Tidy};

/// In tests of a number. Computing more than this, perhaps in vain, costs more than the
/// mispredicted jump that it may save.
const BUDGET: usize = 6;

/// The VM compares a text of up to this many bytes as machine words.
const LONGEST_WORD: usize = 16;

pub(super) fn mark_tables(code: &mut Bytecode, matchers: &HashMap<Pattern, Arc<Matcher>>) {
    if code.kind != Kind::Condition {
        return;
    }
    // For each instruction, the length of the run that starts there.
    let mut lengths = vec![0; code.ops.len()];
    let (mut start, mut spent) = (0, 0);
    for (pc, &op) in code.ops.iter().enumerate() {
        let Some(cost) = cost(op, code, matchers) else {
            (start, spent) = (pc + 1, 0);
            continue;
        };
        let repeats = code.ops[start..pc].iter().any(|&earlier| op.asks_the_same_as(earlier));
        spent += if repeats { 0 } else { cost };
        if spent > BUDGET || pc - start == Op::TABLE_TESTS {
            (start, spent) = (pc, cost);
        }
        lengths[start] += 1;
    }
    flow::rewrite(code, |pc, op| {
        let table = (lengths[pc] > 1).then_some(Op::Table { count: lengths[pc] });
        table.into_iter().chain([op])
    });
}

fn cost(op: Op, code: &Bytecode, matchers: &HashMap<Pattern, Arc<Matcher>>) -> Option<usize> {
    let (read, predicate) = match op {
        Op::TestVariable { read, predicate, .. } => (read, &code.predicates[predicate.index()]),
        Op::CompareVariables { left, rule, .. } => {
            let is_text = code.variables[left.slot.index()].ty() == Some(condc_vm::Type::Text);
            let may_be_numbers =
                rule.numbers != Numbers::Never && !(rule.numbers == Numbers::Typed && is_text);
            return may_be_numbers.then_some(2);
        }
        _ => return None,
    };
    let is_number = |rule: &Rule, constant: &Constant| match rule.numbers {
        Numbers::Typed => !matches!(constant, Constant::Text(_)),
        numbers => numbers != Numbers::Never,
    };
    match predicate {
        Predicate::True | Predicate::Set | Predicate::NonEmpty => Some(1),
        Predicate::Compare(rule, _, it) | Predicate::Between(rule, [(_, it), _])
            if is_number(rule, it) =>
        {
            Some(1)
        }
        Predicate::MultipleOf(_) => Some(2),
        _ if read.tidy == Tidy::Squeeze => None,
        Predicate::Compare(_, relation, text) => {
            (relation.is_equality() && text.value().text().len() <= LONGEST_WORD).then_some(2)
        }
        Predicate::OneOf(..) => Some(3),
        Predicate::Matches(pattern) => {
            let literal = matchers.get(pattern)?.literal()?;
            (literal.anchor != Anchor::Anywhere && (1..=LONGEST_WORD).contains(&literal.text.len()))
                .then_some(2)
        }
        Predicate::Between(..) => None,
    }
}
