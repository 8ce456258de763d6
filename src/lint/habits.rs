//! Operators, brackets and quotes of other languages, which end up inside an operand.

use condc_vm::fault::Shown;

use super::tokens::{Token, is_decimal, is_value, tokens};
use super::warning;
use crate::ir::Fault;
use crate::lower::{BareText, Operator, QUOTED, Side, Spelling, VALUE, WrittenTest};

const CURLY_QUOTES: [char; 8] = ['“', '”', '‘', '’', '„', '‚', '«', '»'];

pub fn find(test: &WrittenTest, spelling: &Spelling, bare: &BareText) -> Option<Fault> {
    let in_operands = |find: &dyn Fn(&Side, Option<&Side>) -> Option<Fault>| {
        test.operands().find_map(|(side, other)| find(side, other))
    };
    in_operands(&|side, _| foreign_sign(side, bare))
        .or_else(|| brackets(test, bare))
        .or_else(|| glued_operator(test, bare))
        .or_else(|| negation(test, bare))
        .or_else(|| quotes(test, bare))
        .or_else(|| in_operands(&|side, _| separate_words(side, bare)))
        .or_else(|| in_operands(&|side, other| foreign_sigil(side, other, spelling)))
        .or_else(|| no_operator(test, bare))
}

fn is_text(side: &Side, at: usize, length: usize, help: impl Into<String>) -> Fault {
    let message = format!("{} is part of the operand", Shown(&side.outline[at..at + length]));
    warning(message, side.part(at, length), help)
}

fn write(operator: &str) -> String {
    format!("write `{operator}`, with a blank on each side")
}

fn foreign_sign(side: &Side, bare: &BareText) -> Option<Fault> {
    let outline = side.outline.to_ascii_lowercase();
    let find = |sign: &str| Some((outline.find(sign)?, sign.len()));
    if let Some((at, length)) = ["&&", "||", ".and.", ".or.", ".xor."].into_iter().find_map(find) {
        // On its own it can only be meant as text.
        return (length < outline.len()).then(|| is_text(side, at, length, bare.connectives));
    }
    let relations = [
        ("≥", bare.greater_equal),
        ("⩾", bare.greater_equal),
        ("≤", bare.less_equal),
        ("⩽", bare.less_equal),
        ("≠", bare.not_equal),
    ];
    relations.into_iter().find_map(|(sign, own)| {
        let (at, length) = find(sign).filter(|_| outline.contains(VALUE) || is_lone_test(side))?;
        Some(is_text(side, at, length, write(own)))
    })
}

/// Whether something stands before the sign, as in `grade≥2` but not in the value `≥2`.
fn is_lone_test(side: &Side) -> bool {
    side.outline.starts_with(char::is_alphanumeric)
}

/// A bracket that opens before the operator and is not closed there, or the mirror image.
fn brackets(test: &WrittenTest, bare: &BareText) -> Option<Fault> {
    let (left, last) = (&test.left, test.right.as_ref().unwrap_or(&test.left));
    [('(', ')'), ('[', ']'), ('{', '}')].into_iter().find_map(|(open, close)| {
        let excess = |side: &Side| {
            side.outline.matches(open).count().cmp(&side.outline.matches(close).count())
        };
        let is_operand = |text: &str| is_value(text) || is_decimal(text);
        let encloses = |side: &Side| {
            let inner = side.outline.strip_prefix(open).and_then(|it| it.strip_suffix(close));
            inner.is_some_and(|it| is_operand(it.trim()))
        };
        let is_both =
            |sign| test.right.is_some() && [left, last].iter().all(|it| it.text.contains(sign));
        let (side, at) = if excess(left).is_gt() && (!is_both(open) || excess(last).is_lt()) {
            (left, left.outline.find(open)?)
        } else if excess(last).is_lt()
            && !is_both(close)
            && test.operator != Operator::Pattern
            && is_operand(last.outline.trim_end_matches([close, QUOTED, ' ']))
        {
            (last, last.outline.rfind(close)?)
        } else if !is_both(open) {
            // `(1)` and `[1]` are likely texts, unless they are ordered.
            let is_odd = |side: &Side| side.constant.is_none() || test.operator == Operator::Order;
            (test.operands().find(|(side, _)| encloses(side) && is_odd(side))?.0, 0)
        } else {
            return None;
        };
        let kind = if open == '(' { "parentheses" } else { "brackets" };
        let message = format!("these {kind} are part of the operands");
        Some(warning(message, side.part(at, 1), bare.grouping))
    })
}

/// `a>=b` where only the `=` is the operator.
fn glued_operator(test: &WrittenTest, bare: &BareText) -> Option<Fault> {
    let (left, right) = (&test.left, test.right.as_ref()?);
    let gap = (right.span.start - left.span.end) as usize;
    let help = |sign| match sign {
        '!' | '~' | '^' => write(bare.not_equal),
        '<' => write(bare.less_equal),
        '>' => write(bare.greater_equal),
        _ => write(bare.equal),
    };
    if test.operator != Operator::Equality {
        return None;
    }
    // The same sign on both sides guards against an empty value, as in `%a!==b!`.
    let before = left.outline.chars().next_back().filter(|&it| "!<>~^".contains(it));
    if let Some(sign) =
        before.filter(|&it| !right.outline.ends_with(it) && (left.constant.is_none() || gap == 1))
    {
        let message = format!("this tests for equality, with `{sign}` as part of the left operand");
        return Some(warning(message, test.span(), help(sign)));
    }
    let sign = right.outline.chars().next().filter(|&it| !left.outline.starts_with(it))?;
    let rest = right.outline[sign.len_utf8()..].trim_start();
    let help = match sign {
        '<' | '>' if gap <= 2 && (is_decimal(rest) || is_value(rest)) => help(sign),
        '=' if gap == 2 && !rest.is_empty() && !rest.starts_with('=') => help(sign),
        '~' if gap == 1 && !rest.is_empty() && !rest.starts_with('/') => bare.patterns.to_owned(),
        _ => return None,
    };
    let message = format!("this tests for equality, with `{sign}` as part of the right operand");
    Some(warning(message, test.span(), help))
}

fn negation(test: &WrittenTest, bare: &BareText) -> Option<Fault> {
    let rest = test.left.outline.strip_prefix('!')?.trim_start();
    let is_guard = test.right.as_ref().is_some_and(|right| right.outline.starts_with('!'));
    (rest.starts_with([VALUE, QUOTED, '(']) && !is_guard)
        .then(|| is_text(&test.left, 0, 1, bare.negation))
}

/// Quotes that stay in one operand, and have no match in the other.
fn quotes(test: &WrittenTest, bare: &BareText) -> Option<Fault> {
    let right = test.right.as_ref()?;
    [(right, &test.left), (&test.left, right)].into_iter().find_map(|(side, other)| {
        let is_quote = |it| matches!(it, '"' | '\'') || CURLY_QUOTES.contains(&it);
        let quote =
            side.text.chars().next().filter(|&it| is_quote(it) && Some(it) != test.quote)?;
        let rest = &side.text[quote.len_utf8()..];
        let is_closed = rest.ends_with(is_quote);
        // An apostrophe may start a word, and a pattern may look for a quote.
        let may_be_text = matches!(quote, '\'' | '’') || test.operator == Operator::Pattern;
        if other.text.contains(quote) || (may_be_text && !is_closed) {
            return None;
        }
        let quoted =
            |text: &str| Shown(format!("{0}{1}{0}", bare.quote, text.trim_matches(is_quote)));
        let help = match test.quote {
            Some(_) => format!("write {}", quoted(rest)),
            None if test.operator == Operator::Order => {
                "to compare numbers, quote neither side".to_owned()
            }
            None => format!(
                "quote both sides alike, as {} and {}, or neither",
                quoted(&test.left.text),
                quoted(&right.text)
            ),
        };
        let message = format!(
            "the quotes of {} are compared too, and the other side has none like them",
            Shown(&side.text)
        );
        Some(warning(message, side.span, help))
    })
}

/// Where an operand may hold blanks, several words are joined into one.
fn separate_words(side: &Side, bare: &BareText) -> Option<Fault> {
    if !side.outline.contains(char::is_whitespace) || side.outline.contains('[') {
        return None;
    }
    let tokens = tokens(&side.outline);
    let keyword = tokens.iter().find_map(|&(at, token)| {
        let (length, help) = match token {
            Token::Sign('&' | '|') => (1, bare.connectives),
            Token::Word(word) => match word.to_ascii_lowercase().as_str() {
                "and" | "or" | "xor" => (word.len(), bare.connectives),
                "not" => (word.len(), bare.negation),
                _ => return None,
            },
            _ => return None,
        };
        Some(is_text(side, at, length, help))
    });
    keyword.or_else(|| {
        let is_word = |it: &(usize, Token)| matches!(it.1, Token::Word(_) | Token::Number(_));
        tokens.windows(2).any(|pair| pair.iter().all(is_word)).then(|| {
            let quoted = Shown(format!("{0}{1}{0}", bare.quote, side.text));
            let message = format!("the blanks in {} are dropped", Shown(&side.text));
            warning(message, side.span, format!("to keep them, write {quoted}"))
        })
    })
}

/// A variable that ends as another dialect's do.
fn foreign_sigil(side: &Side, other: Option<&Side>, spelling: &Spelling) -> Option<Fault> {
    let [before, after] = spelling.sigils;
    let is_guard = other.is_some_and(|other| other.text.contains('#'));
    (is_value(side.outline.strip_suffix('#')?) && !is_guard).then(|| {
        is_text(
            side,
            side.outline.len() - 1,
            1,
            format!("a variable is written `{before}name{after}`"),
        )
    })
}

/// A logical variable with other text than digits beside it is never zero.
fn no_operator(test: &WrittenTest, bare: &BareText) -> Option<Fault> {
    let outline = &test.left.outline;
    let has_text =
        outline.contains(|it: char| !matches!(it, VALUE | QUOTED | '0'..='9' | '.' | '-' | '+'));
    (test.operator == Operator::None && outline.contains(VALUE) && has_text).then(|| {
        let BareText { equal, not_equal, less_equal, greater_equal, .. } = bare;
        let help = format!(
            "write one such as `{equal}`, `{not_equal}`, `{less_equal}` or `{greater_equal}`"
        );
        warning("this test has no operator, so it is one text and holds", test.left.span, help)
    })
}
