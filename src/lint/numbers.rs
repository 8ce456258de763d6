//! Numbers and formulas that the dialect reads as something else.

use condc_vm::fault::Shown;
use condc_vm::number::Numbers;

use super::tokens::{Token, is_decimal, is_digits, is_zero_padded, tokens, unsigned};
use super::warning;
use crate::ir::{Fault, Span};
use crate::lower::{BareText, Operator, Side, VALUE, WrittenTest};

const DASHES: [char; 5] = ['−', '–', '—', '‐', '‑'];

pub fn as_text(test: &WrittenTest, source: &str, bare: &BareText) -> Option<Fault> {
    test.operands().find_map(|(side, other)| {
        typographic_minus(side)
            .or_else(|| comma_inside(side, test))
            .or_else(|| bare.commas_separate.then(|| comma_after(side, test, source))?)
            .or_else(|| arithmetic(side, other, test, bare))
    })
}

fn typographic_minus(side: &Side) -> Option<Fault> {
    let text = side.constant.as_deref().unwrap_or(&side.outline);
    let (before, after) = text.split_once(DASHES)?;
    let is_operand = |text: &str| is_decimal(text.trim()) || text.contains(VALUE);
    // Between two written numbers a dash makes a range, as in `1990–1999`.
    let is_minus = is_operand(after) && (before.is_empty() || before.contains(VALUE));
    is_minus.then(|| {
        let help = format!("write {}", Shown(side.text.replace(DASHES, "-")));
        warning(format!("the dash in {} is no minus sign", Shown(&side.text)), side.span, help)
    })
}

/// What was probably meant by digits with commas among them.
fn without_commas(number: &str) -> Option<String> {
    let (whole, last) = number.rsplit_once(',')?;
    let groups_thousands = last.split('.').next()?.len() == 3 && !unsigned(whole).starts_with('0');
    let meant = match groups_thousands && !whole.contains('.') {
        true => number.replace(',', ""),
        false => format!("{}.{last}", whole.replace('.', "")),
    };
    is_decimal(&meant).then_some(meant)
}

fn comma_inside(side: &Side, test: &WrittenTest) -> Option<Fault> {
    let (written, meant) = (Shown(&side.outline), without_commas(&side.outline)?);
    let message = if test.numbers.accepts(side.outline.as_bytes()) {
        let read = Some(side.outline.replace(',', "")).filter(|read| *read != meant)?;
        format!("{written} is the number {}", Shown(read))
    } else {
        format!("{written} is text, and no number")
    };
    Some(warning(message, side.span, format!("write {}", Shown(meant))))
}

/// Where a comma ends an operand, the digits after it are another test, or the command.
fn comma_after(side: &Side, test: &WrittenTest, source: &str) -> Option<Fault> {
    let after =
        source[side.span.range().end..].strip_prefix(',').filter(|_| is_decimal(&side.outline))?;
    let rest = after.trim_start_matches(|it: char| it.is_ascii_digit());
    // In `$a#>2,5<$b#` the digits start a test of their own.
    let stands_alone = (rest.is_empty() || rest.starts_with([',', ' ', '\t', '\n']))
        && !rest.trim_start_matches([' ', '\t']).starts_with(['<', '>', '=']);
    let digits = after.len() - rest.len();
    if digits == 0 || !(stands_alone || test.operator == Operator::None) {
        return None;
    }
    let span = side.part(0, side.outline.len() + 1 + digits);
    let written = &source[span.range()];
    let message =
        format!("the comma in {} ends the number at {}", Shown(written), Shown(&side.text));
    Some(warning(message, span, format!("write {}", Shown(without_commas(written)?))))
}

fn arithmetic(
    side: &Side,
    other: Option<&Side>,
    test: &WrittenTest,
    bare: &BareText,
) -> Option<Fault> {
    let tokens = tokens(&side.outline);
    let operators = operators(&tokens)?;
    let meets_number = match other.map(|other| other.constant.as_deref()) {
        Some(Some(text)) if !is_decimal(text) => return None,
        Some(None) => false,
        _ => true,
    };
    let numbers = || {
        tokens.iter().filter_map(|it| if let Token::Number(it) = it.1 { Some(it) } else { None })
    };
    let (has_value, is_ordered) = (side.outline.contains(VALUE), test.operator == Operator::Order);
    // Dates, paths and labels hold `-` and `/` too, so those need more evidence.
    let is_meant = match operators[..] {
        [] => false,
        _ if test.numbers.accepts(side.outline.as_bytes()) => false,
        _ if operators.iter().any(|it| !matches!(it, '-' | '/')) => {
            has_value || is_ordered || operators.contains(&'*')
        }
        _ if numbers().any(is_zero_padded) => false,
        _ if has_value && (meets_number || side.outline.contains('(')) => true,
        [_] if has_value => is_ordered || numbers().next().is_some(),
        ['/'] => is_ordered && numbers().all(|it| it.len() < 4),
        _ => false,
    };
    is_meant.then(|| {
        let message = format!("{} is compared as text, and not computed", Shown(&side.text));
        warning(message, side.span, (bare.arithmetic)(side.text.trim_matches(['{', '}'])))
    })
}

/// The binary operators, if the tokens make a formula of numbers and variables.
fn operators(tokens: &[(usize, Token)]) -> Option<Vec<char>> {
    let (mut operators, mut after_operand, mut open) = (Vec::new(), false, 0usize);
    for &(_, token) in tokens {
        match (token, after_operand) {
            (Token::Value | Token::Number(_), false) => after_operand = true,
            (Token::Sign('(' | '{'), false) => open += 1,
            (Token::Sign(')' | '}'), true) => open = open.checked_sub(1)?,
            (Token::Sign('-' | '+'), false) => {}
            (Token::Sign('*'), false) if operators.last() == Some(&'*') => {}
            (Token::Sign('%'), false) if operators.last() == Some(&'%') => {}
            (Token::Sign(sign @ ('+' | '-' | '*' | '/' | '^' | '%' | '×' | '÷')), true) => {
                operators.push(sign);
                after_operand = false;
            }
            _ => return None,
        }
    }
    (after_operand && open == 0).then_some(operators)
}

pub fn octal_operands(test: &WrittenTest) -> Option<Fault> {
    test.operands().find_map(|(side, _)| match test.numbers {
        Numbers::Octal => octal(side.constant.as_deref()?.trim(), side.span),
        Numbers::Typed => tokens(&side.outline).into_iter().find_map(|(at, token)| match token {
            Token::Number(digits) => octal(digits, side.part(at, digits.len())),
            _ => None,
        }),
        _ => None,
    })
}

/// Below 8, a number is the same in both bases.
fn octal(written: &str, span: Span) -> Option<Fault> {
    let digits = Some(unsigned(written)).filter(|it| is_digits(it) && is_zero_padded(it))?;
    let value = u64::from_str_radix(digits, 8).ok().filter(|&value| value >= 8)?;
    let (sign, decimal) = (written.strip_suffix(digits)?, digits.trim_start_matches('0'));
    let message = format!("{} is octal, and means {sign}{value}", Shown(written));
    Some(warning(
        message,
        span,
        format!("write `{sign}{decimal}`, or `{sign}{value}` if that is meant"),
    ))
}
