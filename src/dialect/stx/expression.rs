//! Numerical expressions. Only what is written can be an operator: an expansion is one number.

use std::f64::consts;

use condc_vm::Limits;
use condc_vm::fault::Shown;
use condc_vm::functions::{Function, float};
use condc_vm::number::Numbers;

use super::word::{Piece, Word};
use super::{Grammar, Rule};
use crate::ir::{Fault, Operand, Span};
use crate::lower::{Infix, float_function, syntax};

/// Those beyond the common ones.
static FUNCTIONS: &[(&str, &Function)] = &[
    ("ln", &float::LN),
    ("log", &float::LOG10),
    ("int", &float::TRUNCATE),
    ("round", &float::ROUND),
    ("floor", &float::FLOOR),
    ("sign", &float::SIGN),
];

/// The float that the words are written to compute. `number` reads each expansion's value.
pub(super) fn compile(
    words: &[Word],
    number: &'static Function,
    span: Span,
    limits: &Limits,
) -> Result<Operand, Fault> {
    let (outline, expansions) = outline(words);
    let mut expansions = expansions.into_iter();
    let tokens =
        syntax::attempt::<Grammar, _>(Rule::expression, &outline).ok_or_else(|| malformed(span))?;
    let mut formula = Infix::new(limits);
    for token in tokens {
        match (token.as_rule(), token.as_str()) {
            (Rule::hole, _) => {
                let value = expansions.next().ok_or_else(|| malformed(span))?;
                formula.value(value.clone().then(number).at(span));
            }
            (Rule::literal, digits) => {
                let too_large = || Fault::syntax(format!("{} is too large", Shown(digits)), span);
                let literal = Numbers::Hex.float(digits.into()).ok_or_else(too_large)?;
                formula.value(Operand::constant(literal));
            }
            (Rule::constant, "e" | "E") => formula.value(Operand::constant(consts::E)),
            (Rule::constant, _) => formula.value(Operand::constant(consts::PI)),
            (Rule::prefix, "-") => formula.prefix(Some(&float::NEGATE), span)?,
            (Rule::prefix, "!") => formula.prefix(Some(&float::NOT), span)?,
            (Rule::prefix, _) => formula.prefix(None, span)?,
            (Rule::open, _) => {
                formula.open(float_function(token.into_inner().as_str(), FUNCTIONS), span)?
            }
            (Rule::close, _) => formula.close(span)?,
            (_, "^") => formula.binary(&float::POWER, 3),
            (_, "&") => formula.binary(&float::BIT_AND, 3),
            (_, "|") => formula.binary(&float::BIT_OR, 3),
            (_, "*") => formula.binary(&float::MULTIPLY, 2),
            (_, "/") => formula.binary(&float::DIVIDE, 2),
            (_, "%") => formula.binary(&float::REMAINDER, 2),
            (_, "+") => formula.binary(&float::ADD, 1),
            _ => formula.binary(&float::SUBTRACT, 1),
        }
    }
    formula.finish()
}

/// The joined words with a `$` for each expansion, and those expansions.
///
/// A written `$` is a hole too many, and so makes the expression malformed.
fn outline<'w>(words: &'w [Word]) -> (String, Vec<&'w Operand>) {
    let (mut outline, mut expansions, mut after_bare) = (String::new(), Vec::new(), false);
    for word in words {
        outline.extend((after_bare && !word.is_quoted).then_some(' '));
        after_bare = !word.is_quoted;
        for piece in &word.pieces {
            match piece {
                Piece::Written(text) => outline.push_str(text),
                Piece::Expansion(value) => {
                    outline.push('$');
                    expansions.push(value);
                }
            }
        }
    }
    (outline, expansions)
}

fn malformed(span: Span) -> Fault {
    Fault::syntax("this is no numerical expression", span)
        .with_help("join numbers, variables and functions such as `abs( )` with `+ - * / % ^ & |`")
}
