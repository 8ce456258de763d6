//! Operands: text, references and arithmetic in braces.

use condc_vm::functions::{float, numerals};
use condc_vm::number::Numbers;

use super::{Pair, Reader, Rule};
use crate::ir::{Condition, Fault, IfUnset, Operand, Slot, Tidy};
use crate::lower::Infix;
use crate::lower::syntax::span;

/// Of a variable's name, with its `$` and `#`.
pub(super) const LONGEST_NAME: usize = 16;

/// Where an operand stands.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Place {
    /// In a test. Unquoted values keep their blanks.
    Left,
    /// In a test. Unquoted values lose their blanks.
    Right,
    /// As `Right`, but outside a test, so an undefined reference is no error.
    Value,
}

/// What an undefined reference means.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Undefined {
    Fails,
    Stays,
}

/// The name in a reference.
pub(super) fn name_of<'a>(reference: &Pair<'a>) -> &'a str {
    reference.as_str().trim_matches(['$', '#'])
}

impl<'a> Reader<'_, 'a> {
    /// Joins the pieces inside a pair.
    pub(super) fn operand(&mut self, operand: Pair<'a>, place: Place) -> Result<Operand, Fault> {
        let undefined = if place == Place::Value { Undefined::Stays } else { Undefined::Fails };
        let tidy = if place == Place::Left { Tidy::None } else { Tidy::Squeeze };
        let mut pieces = Vec::new();
        for piece in operand.into_inner() {
            pieces.push(match piece.as_rule() {
                Rule::gap => continue,
                Rule::reference => self.reference(&piece, undefined, tidy),
                Rule::quoted => self.quoted(piece, undefined)?,
                Rule::braces => self.braces(piece)?,
                Rule::comma => Operand::constant(","),
                _ => Operand::constant(piece.as_str()),
            });
        }
        Ok(Operand::concat(pieces))
    }

    fn quoted(&mut self, quoted: Pair<'a>, undefined: Undefined) -> Result<Operand, Fault> {
        let (place, mut pieces) = (span(&quoted), Vec::new());
        for piece in quoted.into_inner() {
            pieces.push(match piece.as_rule() {
                Rule::reference if piece.as_str().ends_with('#') => {
                    self.reference(&piece, undefined, Tidy::None)
                }
                Rule::reference => self.reference(&piece, Undefined::Stays, Tidy::None),
                Rule::broken_line => Operand::constant(","),
                Rule::unclosed => {
                    let fault = Fault::syntax("this quote is never closed", place);
                    return Err(fault.with_help("end the text with `'`"));
                }
                _ => Operand::constant(piece.as_str()),
            });
        }
        Ok(Operand::concat(pieces))
    }

    pub(super) fn slot(&mut self, name: &str, reference: &Pair) -> Slot {
        self.builder.variable(name, span(reference)).unwrap_or_else(|fault| {
            self.builder.error(fault);
            Slot(0)
        })
    }

    /// Tries the whole word, and then from the longest down each open name that starts it.
    pub(super) fn reference(
        &mut self,
        pair: &Pair<'a>,
        undefined: Undefined,
        tidy: Tidy,
    ) -> Operand {
        let name = name_of(pair);
        let slot = self.slot(name, pair);
        let read = |slot| Operand::read(slot, IfUnset::Fail).tidy(tidy);
        let mut fallback =
            (undefined == Undefined::Stays).then(|| Operand::constant(pair.as_str()));
        let may_be_longer = !pair.as_str().ends_with('#') && !self.open_names.is_empty();
        for length in (1..name.len().min(LONGEST_NAME)).filter(|_| may_be_longer) {
            let (start, rest) = name.split_at(length);
            if self.open_names.contains(start) {
                let start = self.slot(start, pair);
                let value = Operand::concat([read(start), Operand::constant(rest)]);
                let shorter = fallback.unwrap_or_else(|| read(slot));
                fallback = Some(Operand::choose(Condition::is_set(start), value, shorter));
            }
        }
        match fallback {
            Some(fallback) => Operand::choose(Condition::is_set(slot), read(slot), fallback),
            None => read(slot),
        }
    }

    fn braces(&mut self, braces: Pair<'a>) -> Result<Operand, Fault> {
        let (place, options) = (span(&braces), self.builder.options);
        let mut formula = Infix::new(&options.limits);
        for token in braces.into_inner() {
            match (token.as_rule(), token.as_str()) {
                (Rule::number, _) => formula.value(self.number(token)?),
                (Rule::sign, sign) => {
                    formula.prefix((sign == "-").then_some(&float::NEGATE), span(&token))?;
                }
                (Rule::open, _) => formula.open(None, span(&token))?,
                (Rule::close, _) => formula.close(span(&token))?,
                (Rule::arithmetic_operator, "+") => formula.binary(&float::ADD, 1),
                (Rule::arithmetic_operator, "-") => formula.binary(&float::SUBTRACT, 1),
                (Rule::arithmetic_operator, "*") => formula.binary(&float::MULTIPLY, 2),
                (Rule::arithmetic_operator, _) => formula.binary(&float::QUOTIENT, 2),
                _ => {
                    let help = "put numbers, variables, `+ - * /` and brackets between `{` and `}`";
                    return Err(Fault::syntax("this is no arithmetic", place).with_help(help));
                }
            }
        }
        Ok(formula.finish()?.then(&numerals::ROUNDED).at(place))
    }

    fn number(&mut self, number: Pair<'a>) -> Result<Operand, Fault> {
        if let Some(written) = Numbers::Plain.float(number.as_str().into()) {
            return Ok(Operand::constant(written));
        }
        let place = span(&number);
        Ok(self.operand(number, Place::Left)?.then(&numerals::DECIMAL).at(place))
    }
}
