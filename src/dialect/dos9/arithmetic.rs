//! SET /A.

use std::f64::consts;
use std::mem;

use condc_vm::fault::Shown;
use condc_vm::functions::{Function, float, int32, literals};
use condc_vm::{ErrorKind, Limits};

use super::Lowering;
use super::pieces::{self, Piece};
use super::syntax::{self, Rule};
use crate::ir::{Condition, Connective, Constant, Fault, IfUnset, Operand, Predicate, Slot, Span};
use crate::lower::syntax::Nesting;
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

static CONSTANTS: [(&str, f64); 10] = [
    ("e", consts::E),
    ("pi", consts::PI),
    ("pi_2", consts::FRAC_PI_2),
    ("pi_4", consts::FRAC_PI_4),
    ("ln2", consts::LN_2),
    ("ln10", consts::LN_10),
    ("log2e", consts::LOG2_E),
    ("log10e", consts::LOG10_E),
    ("sqrt2", consts::SQRT_2),
    ("sqrt1_2", consts::FRAC_1_SQRT_2),
];

enum Token {
    /// What follows is assigned, up to the end of the parentheses around it.
    Target(Target),
    Value(Operand),
    Unary(&'static Operator),
    Binary(&'static Operator),
    /// With the function whose argument it opens.
    Open(Option<&'static Function>),
    Close,
}

struct Target {
    name: Vec<Piece>,
    /// For `op=`: the operator and the variable's number.
    update: Option<(&'static Operator, Operand)>,
}

#[derive(Default)]
struct Assignment {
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
            let read = self.assignment(builder, written)?.and_then(|it| it.steps(builder));
            let (steps, may_fail) = match read {
                Ok(read) => read,
                Err(fault) if fault.kind() == ErrorKind::Limit => return Err(fault),
                Err(fault) => {
                    outcome = Err(fault);
                    break;
                }
            };
            can_fail |= may_fail;
            for (place, number) in steps {
                match place {
                    Place::Temporary(slot) => builder.assign(slot, number),
                    Place::Variable(name) if may_fail => {
                        let number = builder.keep("number", 0, number);
                        builder
                            .jump_unless(Condition::check(number.clone(), Predicate::Set), failed);
                        self.store(builder, &name, number)?;
                    }
                    Place::Variable(name) => self.store(builder, &name, number)?,
                }
            }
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
        let (mut assignment, mut target) = (Assignment::default(), None);
        let (mut unread, mut done, parts) = (text, 0, parts.collect::<Vec<_>>());
        for (index, part) in parts.iter().enumerate() {
            let spelling = part.as_str();
            let skipped = template[done..part.as_span().start()].chars().count();
            let own = unread.split_off(..skipped + spelling.chars().count()).unwrap_or_default();
            let own = own.get(skipped..).unwrap_or_default();
            done = part.as_span().end();
            let find = |table: &'static [Operator]| table.iter().find(|it| it.spelling == spelling);
            assignment.can_fail |= matches!(spelling, "/" | "%");
            let mut following = parts[index + 1..].iter().map(|it| it.as_rule());
            let is_name = following.find(|&it| it != Rule::binary) == Some(Rule::equals);
            let token = match (part.as_rule(), &mut target) {
                (Rule::term, _) if is_name => {
                    target = Some(Target { name: own.to_vec(), update: None });
                    None
                }
                (Rule::binary, Some(target)) => {
                    let current = self.named(builder, &target.name, span)?;
                    target.update = find(BINARY).zip(Some(current.then(&literals::NUMBER_OR_ZERO)));
                    None
                }
                (Rule::equals, _) => target.take().map(Token::Target),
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
        if let Some(&(_, constant)) = CONSTANTS.iter().find(|it| pieces::is_keyword(term, it.0)) {
            assignment.is_float = true;
            return Ok(Some(Operand::constant(constant)));
        }
        let starts_as_number =
            term.first().is_some_and(|it| it.character().is_some() && is_numeral(it));
        if !starts_as_number && !term.iter().all(is_numeral) {
            return Ok(Some(
                self.named(builder, term, builder.span)?.then(&literals::NUMBER_OR_ZERO),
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
        let number = builder.applied(&literals::NUMBER, vec![text], builder.span)?;
        assignment.can_fail |= !matches!(number.as_constant(), Some(Constant::Int(_)));
        Ok(Some(number).filter(|it| it.as_constant() != Some(&Constant::Unset)))
    }
}

/// Where a number goes.
enum Place {
    Variable(Vec<Piece>),
    Temporary(Slot),
}

impl Assignment {
    /// What to store, in order, and whether a number may be unset because it failed.
    fn steps(mut self, builder: &mut Builder) -> Result<(Vec<(Place, Operand)>, bool), Fault> {
        let (limits, span) = (builder.options.limits, builder.span);
        let mut steps = Vec::new();
        let mut keep = |steps: &mut Vec<_>, number| {
            let slot = builder.scratch("operand", steps.len());
            steps.push((Place::Temporary(slot), number));
            Operand::read(slot, IfUnset::Empty)
        };
        // Each open target with the depth of parentheses at it, and where its tokens start.
        let mut open: Vec<(Target, usize, usize)> = Vec::new();
        let (mut tokens, mut depth, mut kept) = (Vec::new(), 0usize, 0);
        let mut nesting = Nesting::new(&limits);
        for token in mem::take(&mut self.tokens).into_iter().map(Some).chain([None]) {
            let ends = |it: &mut (_, usize, _)| {
                token
                    .as_ref()
                    .is_none_or(|token| matches!(token, Token::Close) && it.1 == depth && depth > 0)
            };
            while let Some((target, _, start)) = open.pop_if(ends) {
                let mut number = self.number(&target, &tokens.split_off(start), &limits, span)?;
                if !open.is_empty() {
                    // What stands to its left was read before it.
                    for earlier in tokens.iter_mut().skip(kept).filter_map(Token::value_mut) {
                        *earlier = keep(&mut steps, earlier.clone());
                    }
                    number = keep(&mut steps, number);
                    tokens.push(Token::Value(number.clone().then(&literals::NUMBER_OR_ZERO)));
                    kept = tokens.len();
                    nesting.leave();
                }
                steps.push((Place::Variable(target.name), number));
            }
            match token {
                Some(Token::Target(target)) => {
                    if !open.is_empty() {
                        nesting.enter(span)?;
                    }
                    open.push((target, depth, tokens.len()));
                }
                Some(token) => {
                    depth += usize::from(matches!(token, Token::Open(_)));
                    depth = depth.saturating_sub(usize::from(matches!(token, Token::Close)));
                    tokens.push(token);
                }
                None => {}
            }
        }
        Ok((steps, self.can_fail || self.is_float))
    }

    fn number(
        &self,
        target: &Target,
        tokens: &[Token],
        limits: &Limits,
        span: Span,
    ) -> Result<Operand, Fault> {
        const DIGITS: i64 = 14;
        let float = target.compute(tokens, |it| it.on_floats, limits, span)?;
        let float = Operand::apply(&float::GENERAL_IF_FINITE, [float, Operand::constant(DIGITS)]);
        if self.is_float {
            return Ok(float);
        }
        let mut integer = target.compute(tokens, |it| it.on_integers, limits, span)?;
        let is_operator = |token: &Token| matches!(token, Token::Unary(_) | Token::Binary(_));
        if target.update.is_none() && !tokens.iter().any(is_operator) {
            integer = integer.then(&int32::WRAP);
        }
        if self.points.is_empty() {
            return Ok(integer);
        }
        Ok(Operand::choose(Condition::join(Connective::Or, self.points.clone()), float, integer))
    }
}

impl Token {
    fn value_mut(&mut self) -> Option<&mut Operand> {
        if let Token::Value(number) = self { Some(number) } else { None }
    }
}

impl Target {
    fn compute(
        &self,
        tokens: &[Token],
        function: fn(&Operator) -> &'static Function,
        limits: &Limits,
        span: Span,
    ) -> Result<Operand, Fault> {
        let mut infix = Infix::new(limits);
        for token in tokens {
            match *token {
                Token::Target(_) => {}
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
