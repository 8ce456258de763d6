//! What a condition does with each variable, which decides whether its cells are read as numbers.

use condc::{Compiler, Error, Program};
use condc_vm::bytecode::{Bytecode, Constant, Op, Predicate, Role, Slot};
use condc_vm::compare::Rule;
use condc_vm::number::Numbers;

/// Of several uses, the last in this list counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Usage {
    /// It is matched against a pattern, or compared with text.
    Text,
    /// It goes into an expression or a function, or is tested for equality with a variable.
    Unknown,
    /// It is tested for equality with a number, or ordered against a variable.
    Number,
    /// It is ordered against a number, so text in its place gives an answer that nobody meant.
    Quantity,
}

/// One for each of [`Program::variables`]. `given` has the value of each that is a constant.
pub fn usages(program: &Program, given: &[Option<Constant>]) -> Result<Vec<Usage>, Error> {
    // Only optimized code shows a variable together with its test, and the rows that are selected
    // must not depend on how the program was compiled.
    let (recipe, _) = program.recipe();
    if recipe.optimize && !recipe.explain {
        return Ok(usages_in(program.bytecode(), given));
    }
    let compiler = Compiler::of(program)?.optimize(true).explain(false);
    let optimized = compiler.compile(program.source())?;
    let is_same = optimized.variables() == program.variables();
    Ok(usages_in(if is_same { &optimized } else { program }.bytecode(), given))
}

fn usages_in(code: &Bytecode, given: &[Option<Constant>]) -> Vec<Usage> {
    let inputs =
        || (0..code.variables.len()).filter(|&it| code.variables[it].role() != Role::Temporary);
    let mut constants = vec![None; code.variables.len()];
    inputs().zip(given).for_each(|(slot, given)| constants[slot] = given.as_ref());

    let mut found = vec![None; code.variables.len()];
    let mut note = |slot: Slot, usage| found[slot.index()] = found[slot.index()].max(Some(usage));
    for (at, op) in code.ops.iter().enumerate() {
        match (*op, code.ops.get(at + 1).copied()) {
            (Op::TestVariable { read, predicate, .. }, _)
            | (Op::Load { read }, Some(Op::Test { predicate, .. })) => {
                note(read.slot, under(&code.predicates[predicate.index()]));
            }
            (Op::Load { read }, _) => note(read.slot, Usage::Unknown),
            (Op::CompareVariables { left, relation, right, rule, .. }, _) => {
                for (one, other) in [(left.slot, right.slot), (right.slot, left.slot)] {
                    let usage = match constants[other.index()] {
                        Some(constant) => against(rule, constant, relation.is_equality()),
                        None if rule.numbers == Numbers::Never => Usage::Text,
                        None if relation.is_equality() => Usage::Unknown,
                        None => Usage::Number,
                    };
                    note(one, usage);
                }
            }
            _ => {}
        }
    }
    inputs().map(|slot| found[slot].unwrap_or(Usage::Unknown)).collect()
}

fn under(predicate: &Predicate) -> Usage {
    let usage = match predicate {
        Predicate::Compare(rule, relation, constant) => {
            Some(against(*rule, constant, relation.is_equality()))
        }
        Predicate::Between(rule, bounds) => {
            bounds.iter().map(|(_, bound)| against(*rule, bound, false)).max()
        }
        Predicate::OneOf(rule, members) => members.iter().map(|it| against(*rule, it, true)).max(),
        Predicate::MultipleOf(_) => Some(Usage::Number),
        Predicate::True | Predicate::Set | Predicate::NonEmpty | Predicate::Matches(_) => None,
    };
    usage.unwrap_or(Usage::Text)
}

fn against(rule: Rule, constant: &Constant, is_equality: bool) -> Usage {
    match rule.numbers.accepts(&constant.value().text()) {
        false => Usage::Text,
        true if is_equality => Usage::Number,
        true => Usage::Quantity,
    }
}
