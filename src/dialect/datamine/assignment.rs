//! `!LET` and its functions.

use condc_vm::Value;
use condc_vm::fault::Shown;
use condc_vm::functions::{Function, columns, float, numerals, text};
use condc_vm::number::Numbers;

use super::condition::trimmed;
use super::operand::{LONGEST_NAME, Place, name_of};
use super::{Pair, Reader, Rule, part};
use crate::ir::{Condition, Fault, Operand, Slot};
use crate::lower::syntax::span;

/// What a function takes and gives.
#[derive(Clone, Copy, PartialEq)]
enum Signature {
    Numbers,
    /// Numbers, with a result in radians that is wanted in degrees.
    Angle,
    Texts,
    /// A text, and then numbers.
    Positions,
}

static FUNCTIONS: [(&str, &Function, Signature); 22] = [
    ("ABS", &float::ABS, Signature::Numbers),
    ("SQRT", &float::SQRT, Signature::Numbers),
    ("EXP", &float::EXP, Signature::Numbers),
    ("INT", &float::TRUNCATE, Signature::Numbers),
    ("LOG", &float::LOG10, Signature::Numbers),
    ("LOGE", &float::LN, Signature::Numbers),
    ("LOGN", &float::LN, Signature::Numbers),
    ("SIN", &float::SIN_DEGREES, Signature::Numbers),
    ("COS", &float::COS_DEGREES, Signature::Numbers),
    ("TAN", &float::TAN_DEGREES, Signature::Numbers),
    ("ASIN", &float::ASIN, Signature::Angle),
    ("ACOS", &float::ACOS, Signature::Angle),
    ("ATAN", &float::ATAN, Signature::Angle),
    ("MAX", &float::MAX, Signature::Numbers),
    ("MIN", &float::MIN, Signature::Numbers),
    ("MOD", &float::REMAINDER, Signature::Numbers),
    ("RAIS", &float::POWER, Signature::Numbers),
    ("UPC", &text::UPPER, Signature::Texts),
    ("LWC", &text::LOWER, Signature::Texts),
    ("LENG", &columns::USED, Signature::Texts),
    ("INDX", &columns::FIND, Signature::Texts),
    ("SUBS", &columns::TAKE, Signature::Positions),
];

impl<'a> Reader<'_, 'a> {
    pub(super) fn let_(&mut self, statement: Pair<'a>) {
        for assignment in statement.into_inner().filter(|it| it.as_rule() == Rule::assignment) {
            self.assign(assignment).unwrap_or_else(|fault| self.builder.defer_statement(fault));
        }
    }

    fn assign(&mut self, assignment: Pair<'a>) -> Result<(), Fault> {
        let (slot, value) = self.target_and_value(assignment)?;
        let value = match value.as_rule() {
            Rule::call => self.call(value)?,
            Rule::operation => self.operation(value)?,
            _ => self.operand(value, Place::Value)?,
        };
        self.builder.assign(slot, value);
        Ok(())
    }

    /// The two sides of `$name#=value`.
    pub(super) fn target_and_value(&mut self, pair: Pair<'a>) -> Result<(Slot, Pair<'a>), Fault> {
        let place = trimmed(&pair);
        let mut sides = pair.into_inner().filter(|it| it.as_rule() != Rule::gap);
        let (Some(target), Some(value)) = (sides.next(), sides.next()) else {
            let fault = Fault::syntax("this is no assignment", place);
            return Err(
                fault.with_help("write `$name#=value`, and quote a value that holds a comma")
            );
        };
        if target.as_str().len() > LONGEST_NAME {
            let message = format!("the name {} is too long", Shown(target.as_str()));
            let help = format!("use {LONGEST_NAME} characters at most, counting `$` and `#`");
            return Err(Fault::syntax(message, span(&target)).with_help(help));
        }
        Ok((self.slot(name_of(&target), &target), value))
    }

    fn operation(&mut self, operation: Pair<'a>) -> Result<Operand, Fault> {
        let (place, mut given) = (span(&operation), Vec::new());
        for part in operation.into_inner() {
            match part.as_rule() {
                Rule::side => given.push(typed(self.operand(part, Place::Value)?)),
                Rule::arithmetic_operator => given.push(Operand::constant(part.as_str())),
                _ => {}
            }
        }
        Ok(Operand::apply(&numerals::OPERATE_OR_JOIN, given).at(place))
    }

    fn call(&mut self, call: Pair<'a>) -> Result<Operand, Fault> {
        let place = trimmed(&call);
        let name = part(&call, Rule::function).map(|it| it.as_str().to_ascii_uppercase());
        let name = name.unwrap_or_default();
        let arguments: Vec<_> =
            call.into_inner().filter(|it| it.as_rule() == Rule::argument).collect();
        let miscounted = |takes: &dyn Fn(usize) -> bool| {
            let counts: Vec<_> = (1..=3).filter(|&it| takes(it)).map(|it| it.to_string()).collect();
            Fault::syntax(format!("wrong number of arguments for `{name}`"), place)
                .with_help(format!("it takes {}", counts.join(" or ")))
        };
        let Some(&(_, function, signature)) = FUNCTIONS.iter().find(|it| it.0 == name) else {
            return match (name.as_str(), &arguments[..]) {
                ("EVAR", [variable]) => Ok(self.is_defined(variable)),
                ("EVAR", _) => Err(miscounted(&|count| count == 1)),
                // There is no Studio, and so `ENV` finds none of its settings.
                (_, [_] | [_, _]) => Ok(Operand::constant("")),
                _ => Err(miscounted(&|count| count <= 2)),
            };
        };
        if !function.takes(arguments.len()) {
            return Err(miscounted(&|count| function.takes(count)));
        }
        let mut given = Vec::new();
        for argument in arguments {
            let (at, value) = (trimmed(&argument), self.operand(argument, Place::Value)?);
            let is_text = signature == Signature::Texts
                || signature == Signature::Positions && given.is_empty();
            given.push(if is_text { value } else { value.then(&numerals::DECIMAL).at(at) });
        }
        let result = match (Operand::apply(function, given), signature) {
            (number, Signature::Numbers) => number.then(&numerals::ROUNDED),
            (radians, Signature::Angle) => radians.then(&float::DEGREES).then(&numerals::ROUNDED),
            (text, _) => text,
        };
        Ok(result.at(place))
    }

    /// 0 also for an argument that is no single reference.
    fn is_defined(&mut self, argument: &Pair<'a>) -> Operand {
        let whole = argument.as_str().trim().trim_matches('\'');
        let mut pieces = argument.clone().into_inner().flatten();
        let Some(variable) =
            pieces.find(|it| it.as_rule() == Rule::reference && it.as_str() == whole)
        else {
            return Operand::constant(0);
        };
        let is_set = Condition::is_set(self.slot(name_of(&variable), &variable));
        Operand::choose(is_set, Operand::constant(1), Operand::constant(0))
    }
}

/// Text that is a number's own spelling becomes that number, so that no loop parses it again.
fn typed(side: Operand) -> Operand {
    let number = side.as_text().and_then(|text| {
        Numbers::Plain.float(text.into()).filter(|&it| *Value::Float(it).text() == *text)
    });
    number.map_or(side, Operand::constant)
}
