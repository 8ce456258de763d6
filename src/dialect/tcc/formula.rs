//! The arithmetic of @EVAL and SET /A.

use condc_vm::ErrorKind;
use condc_vm::fault::Shown;
use condc_vm::functions::{Function, FunctionRef, decimal, precise, variables, whole};

use super::Reader;
use super::syntax::{Pair, Rule};
use super::word::Word;
use crate::ir::{Fault, Operand, Span};
use crate::lower::Infix;
use crate::lower::syntax::{self, next, next_if};

const PI: &str = "3.14159265358979323846";

/// Each with the number of its arguments.
#[rustfmt::skip]
static FUNCTIONS: &[(&str, &Function, usize)] = &[
    ("abs", &decimal::ABS, 1), ("ceil", &whole::CEILING, 1), ("floor", &whole::FLOOR, 1),
    ("fact", &whole::FACTORIAL, 1), ("gcd", &whole::GCD, 2), ("lcm", &whole::LCM, 2),
    ("rol", &whole::ROTATE_LEFT, 3), ("ror", &whole::ROTATE_RIGHT, 3),
    ("log", &precise::LN, 1), ("log10", &precise::LOG10, 1), ("exp", &precise::EXP, 1),
    ("sin", &precise::SIN, 1), ("cos", &precise::COS, 1), ("tan", &precise::TAN, 1),
    ("asin", &precise::ASIN, 1), ("acos", &precise::ACOS, 1), ("atan", &precise::ATAN, 1),
    ("sinh", &precise::SINH, 1), ("cosh", &precise::COSH, 1), ("tanh", &precise::TANH, 1),
];

/// What takes the place of a function where very many decimals may be shown.
#[rustfmt::skip]
static WIDER: &[(&Function, &Function)] = &[
    (&decimal::ADD, &precise::ADD), (&decimal::SUBTRACT, &precise::SUBTRACT),
    (&decimal::MULTIPLY, &precise::MULTIPLY), (&decimal::DIVIDE, &precise::DIVIDE),
    (&decimal::REMAINDER, &precise::REMAINDER), (&decimal::NEGATE, &precise::NEGATE),
    (&decimal::ABS, &precise::ABS),
];

impl<'s> Reader<'_, 's> {
    /// The value of a part of the source, after `adjust`, rounded as its suffix says.
    pub fn formula(
        &mut self,
        text: &'s str,
        adjust: impl FnOnce(Operand) -> Operand,
    ) -> Result<Operand, Fault> {
        self.check_nesting(text)?;
        let result = self.parse(Rule::formula, text).and_then(|mut pairs| {
            let expression = next(&mut pairs);
            let Some(suffix) = next_if(&mut pairs, Rule::precision) else {
                let value = self.expression(expression, Operand::constant(""))?;
                return Ok(adjust(value).then(&decimal::ROUND));
            };
            let mut precision = self.word(suffix)?.joined();
            let start = self.builder.position();
            if precision.as_constant().is_none() && precision.as_read().is_none() {
                precision = self.builder.keep("precision", self.context.depth, precision);
            }
            let value = adjust(self.expression(expression, precision.clone())?);
            self.builder.routine(start, Operand::apply(&decimal::FORMAT, [value, precision]))
        });
        match result {
            Ok(value) => Ok(value.at(self.locate(text))),
            Err(fault) => self.put_off(fault),
        }
    }

    /// TCC reads a formula or a user function only when it expands it, so a skipped one does no harm.
    pub fn put_off(&mut self, fault: Fault) -> Result<Operand, Fault> {
        // An undeclared variable must stay an error.
        let options = self.builder.options;
        let is_strict = !options.declared.is_empty() && !options.allow_undeclared;
        match fault.kind() {
            ErrorKind::Syntax if !is_strict => Ok(self.builder.defer(fault)),
            _ => Err(fault),
        }
    }

    fn expression(&mut self, expression: Pair<'s>, precision: Operand) -> Result<Operand, Fault> {
        let is_ordinary = precision.as_text().is_some_and(precise::is_ordinary);
        let fitting = |function: &'static Function| {
            let wider = WIDER.iter().find(|it| FunctionRef(it.0) == FunctionRef(function));
            wider.filter(|_| !is_ordinary).map_or(function, |it| it.1)
        };
        let mut infix = Infix::new(&self.builder.options.limits).with_setting(precision);
        for token in expression.into_inner() {
            let span = self.span(&token);
            match token.as_rule() {
                Rule::bare_name => infix.value(self.named_number(token.as_str(), span)?),
                Rule::number => infix.value(self.word(token)?.typed()),
                Rule::positive => infix.prefix(None, span)?,
                Rule::negative => infix.prefix(Some(fitting(&decimal::NEGATE)), span)?,
                Rule::is_zero => infix.prefix(Some(&whole::NOT), span)?,
                Rule::complement => infix.prefix(Some(&whole::COMPLEMENT), span)?,
                Rule::group_start => infix.open(None, span)?,
                Rule::function_start => {
                    let name = next(&mut token.into_inner());
                    match function(name.as_str(), span) {
                        Ok((function, count)) => infix.open_list(fitting(function), count, span)?,
                        // As in `gcd(n (n+2))`.
                        Err(_) if infix.wants_argument() && span.end > self.span(&name).end + 1 => {
                            infix.value(self.named_number(name.as_str(), self.span(&name))?);
                            infix.next_argument(span)?;
                            infix.open(None, span)?;
                        }
                        Err(fault) => return Err(fault),
                    }
                }
                Rule::group_end => infix.close(span)?,
                Rule::side_by_side => infix.next_argument(span)?,
                // As in `gcd(12 -18)`.
                Rule::minus if infix.wants_argument() && self.is_sign(span) => {
                    infix.next_argument(span)?;
                    infix.prefix(Some(fitting(&decimal::NEGATE)), span)?;
                }
                binary => {
                    let (function, precedence) = operation(binary);
                    infix.binary(fitting(function), precedence);
                }
            }
        }
        infix.finish()
    }

    fn named_number(&mut self, name: &str, span: Span) -> Result<Operand, Fault> {
        if name.eq_ignore_ascii_case("pi") {
            Ok(Operand::constant(PI))
        } else {
            self.variable(name, span)
        }
    }

    /// Whether a blank stands before it, and none after it.
    fn is_sign(&self, span: Span) -> bool {
        let (source, at) = (self.builder.source, span.range());
        source[..at.start].ends_with([' ', '\t']) && !source[at.end..].starts_with([' ', '\t'])
    }

    /// The name and the value in `SET /A name=formula`, where an operator may stand before the `=`.
    pub fn arithmetic(&mut self, setting: Pair<'s>) -> Result<(Word, Operand), Fault> {
        let mut pairs = setting.into_inner();
        let (target, formula) = (next(&mut pairs), next(&mut pairs).as_str());
        let mut parts = self.parse(Rule::assigned, target.as_str().trim_end())?;
        let (name, span) = (next(&mut parts), self.span(&target));
        let Some(operator) = parts.next().filter(|it| it.as_rule() != Rule::EOI) else {
            return Ok((self.word(name)?, self.formula(formula, |it| it)?));
        };
        let word = self.word(name)?;
        let (word, old) = match word.as_written() {
            Some(name) => {
                let old = self.variable(name, span)?;
                (word, old)
            }
            None => {
                let name = self.builder.keep("scratch", 0, word.joined());
                (name.clone().into(), name.then(&variables::GET_BOUND))
            }
        };
        let (function, _) = operation(operator.as_rule());
        Ok((word, self.formula(formula, |it| Operand::apply(function, [old, it]))?))
    }
}

/// Whether a `<<` or `>>` with its target is a shift, in a SET with these arguments. The name of a
/// file has a dot, a directory or quotes.
pub fn is_shift(arguments: &str, redirection: &str) -> bool {
    let is_arithmetic =
        arguments.trim_start().get(..2).is_some_and(|it| it.eq_ignore_ascii_case("/a"));
    let signs = redirection.trim_start_matches(['1', '2']);
    let is_file = |target: &str| {
        let is_dotted = target.split('.').skip(1).any(|it| it.starts_with(char::is_alphabetic));
        is_dotted
            || target.contains(['"', '\\', '/', ':', '&'])
            || target.trim().eq_ignore_ascii_case("nul")
    };
    is_arithmetic
        && (signs.starts_with("<<")
            || signs.strip_prefix(">>").is_some_and(|it| it.starts_with('=') || !is_file(it)))
}

fn function(name: &str, span: Span) -> Result<(&'static Function, usize), Fault> {
    let names = || FUNCTIONS.iter().map(|it| it.0);
    let found = FUNCTIONS.iter().find(|it| it.0.eq_ignore_ascii_case(name));
    found.map(|it| (it.1, it.2)).ok_or_else(|| {
        let help = match syntax::near(name, names()) {
            Some(near) => format!("did you mean {}?", Shown(near)),
            None => format!("a formula has {}", names().collect::<Vec<_>>().join(", ")),
        };
        Fault::syntax(format!("unknown function {}", Shown(name)), span).with_help(help)
    })
}

fn operation(token: Rule) -> (&'static Function, u8) {
    match token {
        Rule::raise => (&precise::POWER, 3),
        Rule::times => (&decimal::MULTIPLY, 2),
        Rule::divide => (&decimal::DIVIDE, 2),
        Rule::quotient => (&decimal::QUOTIENT, 2),
        Rule::modulo => (&decimal::REMAINDER, 2),
        Rule::plus => (&decimal::ADD, 1),
        Rule::minus => (&decimal::SUBTRACT, 1),
        Rule::bit_and => (&decimal::AND, 0),
        Rule::bit_or => (&decimal::OR, 0),
        Rule::bit_xor => (&decimal::XOR, 0),
        Rule::shift_left => (&decimal::SHIFT_LEFT, 0),
        Rule::shift_right => (&decimal::SHIFT_RIGHT, 0),
        Rule::below => (&decimal::BELOW, 0),
        _ => (&decimal::ABOVE, 0),
    }
}
