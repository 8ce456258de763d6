//! Cancels the text that both sides of a comparison start or end with, so that `"%day" == "Mon"`
//! builds no string.

use condc_vm::fold::Fold;
use condc_vm::number::Numbers;

use crate::ir::{Condition, Constant, IfUnset, Operand, Question, Relation, Step};

pub(super) fn cancel(condition: &mut Condition) {
    let Condition::Test(test) = condition else { return };
    let Question::Compare { left, relation, right, rule } = &mut test.question else { return };
    if rule.numbers == Numbers::Typed {
        return;
    }
    if is_never_a_number(left, rule.numbers) || is_never_a_number(right, rule.numbers) {
        rule.numbers = Numbers::Never;
    }
    if rule.numbers != Numbers::Never {
        return;
    }
    let mut differ = cancel_end(End::Front, [left, right], rule.fold);
    // What ends a text bears on its order: `a` sorts before `a!`, but `a"` after `a!"`.
    if relation.is_equality() {
        differ |= cancel_end(End::Back, [left, right], rule.fold);
        if differ && is_harmless(left) && is_harmless(right) {
            *condition = Condition::Constant((*relation == Relation::NotEqual) != test.negated);
        }
    }
}

#[derive(Clone, Copy)]
enum End {
    Front,
    Back,
}

/// A constant at one end of an operand, and the step that appends it or the rest to it.
struct Affix<'a> {
    text: &'a [u8],
    at: usize,
    append: Option<usize>,
}

fn affix(operand: &Operand, end: End) -> Option<Affix<'_>> {
    let steps = &operand.steps;
    let (at, append) = match (end, &steps[..]) {
        (_, [_]) => (0, None),
        (End::Front, _) => (0, Some(first_append(steps)?)),
        (End::Back, [.., _, Step::Append]) => (steps.len() - 2, Some(steps.len() - 1)),
        (End::Back, _) => return None,
    };
    let Step::Constant(Constant::Text(text)) = &steps[at] else { return None };
    Some(Affix { text, at, append })
}

/// The first step that takes the bottom value of the stack, if all that do are appends.
fn first_append(steps: &[Step]) -> Option<usize> {
    let (mut depth, mut first) = (1, None);
    for (index, step) in steps.iter().enumerate().skip(1) {
        let taken = match step {
            Step::Append => 2,
            Step::Apply { count, .. } => *count,
            _ => 0,
        };
        if taken == depth {
            first = first.or(Some(index)).filter(|_| matches!(step, Step::Append));
            first?;
        }
        depth = depth + 1 - taken;
    }
    first
}

/// Says whether the sides are then known to differ. Only ASCII is cancelled, since it is a whole
/// character whatever stands beside it.
fn cancel_end(end: End, sides: [&mut Operand; 2], fold: Fold) -> bool {
    let (Some(left), Some(right)) = (affix(sides[0], end), affix(sides[1], end)) else {
        return false;
    };
    let byte = |text: &[u8], index: usize| {
        let at = match end {
            End::Front => index,
            End::Back => text.len().checked_sub(index + 1)?,
        };
        text.get(at).filter(|byte| byte.is_ascii()).map(|&byte| fold.ascii(byte))
    };
    let pair = |index| byte(left.text, index).zip(byte(right.text, index));
    let shared = (0..).take_while(|&index| pair(index).is_some_and(|(a, b)| a == b)).count();
    let differ = pair(shared).is_some();
    let places = [left, right].map(|affix| (affix.at, affix.append));
    for (side, (at, append)) in sides.into_iter().zip(places) {
        let Step::Constant(Constant::Text(text)) = &mut side.steps[at] else { continue };
        match end {
            End::Front => drop(text.drain(..shared)),
            End::Back => text.truncate(text.len() - shared),
        }
        if let Some(append) = append.filter(|_| text.is_empty()) {
            side.steps.remove(append);
            side.steps.remove(at);
        }
    }
    differ
}

fn is_never_a_number(operand: &Operand, numbers: Numbers) -> bool {
    if let Some(constant) = operand.as_constant() {
        return !numbers.accepts(&constant.value().text());
    }
    let is_in_no_number = |byte: &u8| !byte.is_ascii_hexdigit() && !b"+-., \txX".contains(byte);
    let mut affixes = [End::Front, End::Back].into_iter().filter_map(|end| affix(operand, end));
    affixes.any(|affix| affix.text.iter().any(is_in_no_number))
}

/// Whether nobody can tell if it is computed.
fn is_harmless(operand: &Operand) -> bool {
    operand.steps.iter().all(|step| match step {
        Step::Constant(_) | Step::Append => true,
        Step::Read(read) => matches!(read.if_unset, IfUnset::Empty | IfUnset::Zero),
        _ => false,
    })
}
