//! SET /A.

use std::f64::consts;

use condc_vm::fault::Shown;
use condc_vm::functions::{Function, float, int32, literals};
use condc_vm::{ErrorKind, Limits};

use super::pieces::{self, Piece};
use super::syntax::{self, Rule};
use super::{Lowering, applied};
use crate::ir::{Condition, Connective, Constant, Fault, Operand, Predicate, Span};
use crate::lower::{Builder, Infix, float_function};

const BAD_EXPRESSION: i64 = 26;
/// Stands for a value in the text that the grammar reads.
const VALUE: char = '\0';

struct Operator {
    spelling: &'static str,
    /// A higher one binds tighter.
    level: u8,
    on_integers: &'static Function,
    on_floats: &'static Function,
}

macro_rules! operators {
    ($($spelling:literal $level:literal $integers:path, $floats:path;)*) => {
        &[$(Operator { spelling: $spelling, level: $level, on_integers: &$integers, on_floats: &$floats }),*]
    };
}

static BINARY: &[Operator] = operators! {
    "*" 7 int32::MULTIPLY, float::MULTIPLY;
    "/" 7 int32::DIVIDE, float::DIVIDE_OR_NAN;
    "%" 7 int32::REMAINDER, float::REMAINDER;
    "+" 6 int32::ADD, float::ADD;
    "-" 6 int32::SUBTRACT, float::SUBTRACT;
    "<<" 5 int32::SHIFT_LEFT, int32::SHIFT_LEFT;
    ">>" 5 int32::SHIFT_RIGHT, int32::SHIFT_RIGHT;
    "&" 4 int32::BIT_AND, int32::BIT_AND;
    "^" 3 int32::BIT_XOR, int32::BIT_XOR;
    "|" 2 int32::BIT_OR, int32::BIT_OR;
    "&&" 1 int32::AND, int32::AND;
    "||" 0 int32::OR, int32::OR;
};

static UNARY: &[Operator] = operators! {
    "-" 8 int32::NEGATE, float::NEGATE;
    "!" 8 int32::NOT, int32::NOT;
    "~" 8 int32::COMPLEMENT, int32::COMPLEMENT;
};

/// Those beyond the common ones.
static FUNCTIONS: &[(&str, &Function)] = &[
    ("log", &float::LN),
    ("log10", &float::LOG10),
    ("sinh", &float::SINH),
    ("cosh", &float::COSH),
    ("tanh", &float::TANH),
];

enum Token {
    Value(Operand),
    Unary(&'static Operator),
    Binary(&'static Operator),
    /// With the function whose argument it opens.
    Open(Option<&'static Function>),
    Close,
}

#[derive(Default)]
struct Assignment {
    name: Vec<Piece>,
    /// For `op=`: the operator and the variable's number.
    update: Option<(&'static Operator, Operand)>,
    tokens: Vec<Token>,
    /// What is written makes it a float's.
    is_float: bool,
    /// Any of these makes it a float's when it runs.
    points: Vec<Condition>,
    can_fail: bool,
}

/// The inner error makes only the command fail, and the script goes on.
type Reading<T> = Result<Result<T, Fault>, Fault>;

impl Lowering {
    pub(super) fn set_numbers(
        &mut self,
        builder: &mut Builder,
        mut text: Vec<Piece>,
    ) -> Result<(), Fault> {
        let vanished = Piece::Late(Operand::constant(""));
        text.retain(|piece| !piece.is('"') && *piece != vanished);
        if text.iter().any(|piece| piece.is(',')) {
            // All references are expanded before the first assignment.
            builder.compute_now(text.iter_mut().filter_map(Piece::value_mut));
        } else {
            builder.settle(text.iter_mut().filter_map(Piece::value_mut));
        }
        let (failed, end, mut can_fail) = (builder.label(), builder.label(), false);
        let mut outcome = Ok(());
        for written in text.split(|piece| piece.is(',')) {
            let (assignment, mut number) = match self.number(builder, written)? {
                Ok(read) => read,
                Err(fault) => {
                    outcome = Err(fault);
                    break;
                }
            };
            if assignment.can_fail {
                can_fail = true;
                number = builder.keep("number", 0, number);
                builder.jump_unless(Condition::check(number.clone(), Predicate::Set), failed);
            }
            self.store(builder, &assignment.name, number)?;
        }
        match outcome {
            Ok(()) => self.succeed(builder),
            Err(fault) => self.always_fail(builder, fault, BAD_EXPRESSION),
        }
        if can_fail {
            builder.jump(end);
            builder.place(failed);
            let message = "SET /A divided by zero, or met a value that is no finite number";
            self.fail(builder, message, BAD_EXPRESSION);
            builder.place(end);
        }
        Ok(())
    }

    /// One assignment, and the number that it stores. That is unset if it fails.
    fn number(&mut self, builder: &mut Builder, text: &[Piece]) -> Reading<(Assignment, Operand)> {
        let read = self.assignment(builder, text)?.and_then(|mut assignment| {
            let number = assignment.number(&builder.options.limits, builder.span)?;
            Ok((assignment, number))
        });
        match read {
            Err(fault) if fault.kind() == ErrorKind::Limit => Err(fault),
            read => Ok(read),
        }
    }

    fn assignment(&mut self, builder: &mut Builder, text: &[Piece]) -> Reading<Assignment> {
        let template: String = text.iter().map(|it| it.character().unwrap_or(VALUE)).collect();
        let span = builder.span;
        let bad =
            |why: &str| Fault::syntax(format!("bad SET /A: {}", why.replace("\\u{0}", "…")), span);
        let parts = match syntax::parse(Rule::assignment, &template) {
            Ok(parts) => parts,
            Err(fault) => {
                return Ok(Err(bad(fault.message()).with_help(fault.help().unwrap_or_default())));
            }
        };
        let (mut assignment, mut operator) = (Assignment::default(), None);
        let (mut unread, mut done, mut is_past_equals) = (text, 0, false);
        for part in parts {
            let spelling = part.as_str();
            let skipped = template[done..part.as_span().start()].chars().count();
            let own = unread.split_off(..skipped + spelling.chars().count()).unwrap_or_default();
            let own = own.get(skipped..).unwrap_or_default();
            done = part.as_span().end();
            let find = |table: &'static [Operator]| table.iter().find(|it| it.spelling == spelling);
            assignment.can_fail |= matches!(spelling, "/" | "%");
            let token = match (part.as_rule(), is_past_equals) {
                (Rule::term, false) => {
                    assignment.name = own.to_vec();
                    None
                }
                (Rule::binary, false) => {
                    operator = find(BINARY);
                    None
                }
                (Rule::equals, _) => {
                    is_past_equals = true;
                    None
                }
                (Rule::term, _) => match self.term(builder, own, &mut assignment)? {
                    Some(number) => Some(Token::Value(number)),
                    None => return Ok(Err(bad(&format!("{} is no number", Shown(spelling))))),
                },
                (Rule::function, _) => match float_function(spelling, FUNCTIONS) {
                    Some(function) => {
                        assignment.is_float = true;
                        Some(Token::Open(Some(function)))
                    }
                    None => return Ok(Err(bad(&format!("unknown function {}", Shown(spelling))))),
                },
                (Rule::unary, _) => find(UNARY).map(Token::Unary),
                (Rule::binary, _) => find(BINARY).map(Token::Binary),
                (Rule::left_paren, _) => Some(Token::Open(None)),
                (Rule::right_paren, _) => Some(Token::Close),
                _ => None,
            };
            assignment.tokens.extend(token);
        }
        if let Some(operator) = operator {
            let current = self.named(builder, &assignment.name, span)?;
            assignment.update = Some((operator, current.then(&literals::DECIMAL_OR_ZERO)));
        }
        Ok(Ok(assignment))
    }

    /// A literal, a constant or a variable. There is none for a malformed literal.
    fn term(
        &mut self,
        builder: &mut Builder,
        term: &[Piece],
        assignment: &mut Assignment,
    ) -> Result<Option<Operand>, Fault> {
        let is_numeral =
            |piece: &Piece| piece.character().is_none_or(|it| it.is_ascii_digit() || it == '.');
        let constants = [("pi", consts::PI), ("e", consts::E)];
        if let Some((_, constant)) = constants.into_iter().find(|it| pieces::is_keyword(term, it.0))
        {
            assignment.is_float = true;
            return Ok(Some(Operand::constant(constant)));
        }
        let starts_as_number =
            term.first().is_some_and(|it| it.character().is_some() && is_numeral(it));
        if !starts_as_number && !term.iter().all(is_numeral) {
            return Ok(Some(
                self.named(builder, term, builder.span)?.then(&literals::DECIMAL_OR_ZERO),
            ));
        }
        let text = pieces::operand(term);
        if self.is_counter(builder, &text) {
            return Ok(Some(text));
        }
        assignment.is_float |= term.iter().any(|piece| piece.is('.'));
        if text.as_constant().is_none() {
            assignment.points.push(Condition::holds(text.clone().then(&literals::HAS_POINT)));
        }
        let number = applied(builder, &literals::NUMBER, vec![text], builder.span)?;
        assignment.can_fail |= !matches!(number.as_constant(), Some(Constant::Int(_)));
        Ok(Some(number).filter(|it| it.as_constant() != Some(&Constant::Unset)))
    }
}

impl Assignment {
    fn number(&mut self, limits: &Limits, span: Span) -> Result<Operand, Fault> {
        const DIGITS: i64 = 14;
        self.can_fail |= self.is_float;
        let float = self.compute(|it| it.on_floats, limits, span)?;
        let float = Operand::apply(&float::GENERAL_IF_FINITE, [float, Operand::constant(DIGITS)]);
        if self.is_float {
            return Ok(float);
        }
        let mut integer = self.compute(|it| it.on_integers, limits, span)?;
        let is_operator = |token: &Token| matches!(token, Token::Unary(_) | Token::Binary(_));
        if self.update.is_none() && !self.tokens.iter().any(is_operator) {
            integer = integer.then(&int32::WRAP);
        }
        if self.points.is_empty() {
            return Ok(integer);
        }
        Ok(Operand::choose(Condition::join(Connective::Or, self.points.drain(..)), float, integer))
    }

    fn compute(
        &self,
        function: fn(&Operator) -> &'static Function,
        limits: &Limits,
        span: Span,
    ) -> Result<Operand, Fault> {
        let mut infix = Infix::new(limits);
        for token in &self.tokens {
            match *token {
                Token::Value(ref number) => infix.value(number.clone()),
                Token::Unary(operator) => infix.prefix(Some(function(operator)), span)?,
                Token::Binary(operator) => infix.binary(function(operator), operator.level),
                Token::Open(function) => infix.open(function, span)?,
                Token::Close => infix.close(span)?,
            }
        }
        let number = infix.finish()?;
        Ok(match &self.update {
            Some((operator, current)) => {
                Operand::apply(function(operator), [current.clone(), number])
            }
            None => number,
        })
    }
}
