//! Marks runs of cheap tests, which the VM then computes without branching on the data.

use std::collections::HashMap;
use std::sync::Arc;

use condc_vm::bytecode::{Bytecode, Kind, Op, Predicate};
use condc_vm::number::Numbers;
use condc_vm::pattern::{Anchor, Matcher, Pattern};

use smallvec::SmallVec;

use super::flow;
use crate::ir::{Constant, Rule, Tidy};

/// Costs count in tests of a number. A table may cost this much, or twice the cheapest way through
/// its jumps, since on data where that way is the usual one all the rest is computed in vain.
const ALLOWANCE: usize = 3;

/// The VM compares a text of up to this many bytes as machine words.
const LONGEST_WORD: usize = 16;

pub(super) fn mark_tables(code: &mut Bytecode, matchers: &HashMap<Pattern, Arc<Matcher>>) {
    if code.kind != Kind::Condition {
        return;
    }
    // For each instruction, the length of the run that starts there.
    let mut lengths = vec![0; code.ops.len()];
    let costs: Vec<Option<usize>> = code.ops.iter().map(|&op| cost(op, code, matchers)).collect();
    let mut start = 0;
    while start < costs.len() {
        let run = costs[start..].iter().take(Op::TABLE_TESTS).map_while(|&cost| cost);
        let run: SmallVec<[usize; Op::TABLE_TESTS]> = run.collect();
        let pays = |&length: &usize| is_worth_a_table(&code.ops[start..][..length], start, &run);
        let length = (2..=run.len()).rfind(pays).unwrap_or(1);
        lengths[start] = length as u32;
        start += length;
    }
    flow::rewrite(code, |pc, op| {
        let table = (lengths[pc] > 1).then_some(Op::Table { count: lengths[pc] });
        table.into_iter().chain([op])
    });
}

fn is_worth_a_table(tests: &[Op], first_pc: usize, costs: &[usize]) -> bool {
    let (mut total, mut cheapest) = (0, [0; Op::TABLE_TESTS]);
    for (index, &(mut test)) in tests.iter().enumerate().rev() {
        let is_copy = tests[..index].iter().any(|&earlier| test.asks_the_same_as(earlier));
        total += if is_copy { 0 } else { costs[index] };
        let mut onward = usize::MAX;
        test.targets(|to| onward = onward.min(*cheapest.get(to.index() - first_pc).unwrap_or(&0)));
        cheapest[index] = costs[index] + onward;
    }
    total <= ALLOWANCE.max(2 * cheapest[0])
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
            (relation.is_equality() && text.value().text().len() <= LONGEST_WORD).then_some(3)
        }
        Predicate::OneOf(..) => Some(3),
        Predicate::Matches(pattern) => {
            let literal = matchers.get(pattern)?.literal()?;
            (literal.anchor != Anchor::Anywhere && (1..=LONGEST_WORD).contains(&literal.text.len()))
                .then_some(3)
        }
        Predicate::Between(..) => None,
    }
}
