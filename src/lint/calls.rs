//! A call of a function, written in a form that the dialect takes for text.

use condc_vm::fault::Shown;

use super::tokens::{Token, tokens};
use super::warning;
use crate::ir::Fault;
use crate::lower::{BareText, Findings, Side, VALUE, WrittenTest};

/// A word before a bracket, with a variable in the brackets. Any other may well be meant as text.
pub(super) fn as_text(test: &WrittenTest, bare: &BareText) -> Option<Fault> {
    test.operands().find_map(|(side, other)| {
        let (at, name) = calls(side).next()?;
        let arguments = &side.outline[at + name.len()..];
        let is_call = arguments.contains(VALUE)
            && arguments.contains([')', ']'])
            && (arguments.starts_with('(') || side.outline[..at].ends_with('@'))
            && !name.eq_ignore_ascii_case("not")
            && other.is_none_or(|other| calls(other).all(|it| it.1 != name));
        is_call.then(|| not_called(side, at, name, bare))
    })
}

/// Makes an error of each such call of a function that the host has declared.
pub fn refuse(declared: &[String], bare: &BareText, findings: &mut Findings) {
    for (side, _) in findings.written.tests.iter().flat_map(WrittenTest::operands) {
        let wanted = calls(side).filter(|(_, name)| declared.contains(&name.to_lowercase()));
        findings.errors.extend(wanted.map(|(at, name)| not_called(side, at, name, bare)));
    }
}

fn calls(side: &Side) -> impl Iterator<Item = (usize, &str)> {
    tokens(&side.outline).into_iter().filter_map(|(at, token)| match token {
        Token::Word(name) if side.outline[at + name.len()..].starts_with(['(', '[']) => {
            Some((at, name))
        }
        _ => None,
    })
}

fn not_called(side: &Side, at: usize, name: &str, bare: &BareText) -> Fault {
    let help = match bare.call {
        Some([before, open, close]) => {
            format!("write {}", Shown([before, name, open, "…", close].concat()))
        }
        None => {
            "a test cannot call it in this dialect: put the result in a variable first".to_owned()
        }
    };
    warning(format!("{} is text here, and no call", Shown(name)), side.part(at, name.len()), help)
}
