//! The small operands, tests and rules that many parts of the dialect use.

use condc_vm::fold::Fold;
use condc_vm::functions::{Function, files, text};
use condc_vm::number::Numbers;
use condc_vm::{Status, Value};

use super::names;
use super::syntax::Rule;
use crate::ir::{self, Condition, Operand, Relation};
use crate::lower::BlockKind;

pub static DO: BlockKind = BlockKind { opener: "DO", closer: "ENDDO" };

/// Numbers by value, and anything else whatever its case.
pub const USUAL: ir::Rule = ir::Rule::new(Numbers::Grouped, Fold::Upper);

/// That of an operator which compares numbers by value.
pub fn relation(operator: Rule) -> Option<Relation> {
    Some(match operator {
        Rule::equal | Rule::equals => Relation::Equal,
        Rule::not_equal => Relation::NotEqual,
        Rule::less => Relation::Less,
        Rule::less_equal => Relation::LessEqual,
        Rule::greater => Relation::Greater,
        Rule::greater_equal => Relation::GreaterEqual,
        _ => return None,
    })
}

pub fn against_zero(number: Operand, relation: Relation) -> Condition {
    Condition::compare(number, relation, Operand::constant(0), USUAL)
}

pub fn unset() -> Operand {
    Operand::constant(Value::Unset)
}

/// Applies a function that searches for files, under TCC's rules for their names.
pub fn on_files(
    function: &'static Function,
    arguments: impl IntoIterator<Item = Operand>,
) -> Operand {
    let style = Operand::constant(names::FILES.constant());
    Operand::apply(function, [style].into_iter().chain(arguments))
}

pub fn ask_host(test: Status, subject: Operand) -> Operand {
    let test = Operand::constant(files::status_constant(test));
    Operand::apply(&files::STATUS, [test, subject])
}

pub fn without_quotes(value: Operand) -> Operand {
    Operand::apply(&text::STRIP, [value, Operand::constant("\"")])
}

pub fn only_character(name: &str) -> Option<char> {
    name.parse().ok()
}
