//! Right-hand sides: what an assignment, an EXIT or a `$( )` computes.

use condc_vm::ErrorKind;
use condc_vm::fault::Shown;
use condc_vm::functions::{Function, commands, float, numerals};

use super::condition::CONNECTIVES;
use super::word::{self, Word};
use super::{Pair, Reader, Rule, expression, parse, parts};
use crate::ir::{Condition, Fault, Operand, Span};
use crate::lower::syntax::{Nesting, too_deep};

pub(super) const CHOICE: &str = "write `cond CONDITION ? A : B`, with blanks around `?` and `:`";

impl Reader<'_, '_> {
    pub(super) fn right_side(&mut self, side: Pair) -> Result<Operand, Fault> {
        if side.as_rule() != Rule::choice {
            return self.value(side);
        }
        let [condition, question, then, colon, otherwise] = parts(side);
        let condition = self.chooser(condition, [question, colon])?;
        Ok(Operand::choose(condition, self.value(then)?, self.value(otherwise)?))
    }

    /// The condition of a COND, which must have both its marks.
    pub(super) fn chooser(
        &mut self,
        condition: Pair,
        [question, colon]: [Pair; 2],
    ) -> Result<Condition, Fault> {
        let condition = self.condition(condition)?;
        self.require(&question, "`?`", &format!("{CHOICE}; {CONNECTIVES}"))?;
        self.require(&colon, "`:`", CHOICE).map(|()| condition)
    }

    pub(super) fn substitution(&mut self, substitution: Pair) -> Result<Operand, Fault> {
        let span = self.span(&substitution);
        let value = self.substituted(substitution, span)?;
        let verb = verb_of(&value);
        if !matches!(verb.as_deref(), Some("set" | "int" | "num" | "eval")) {
            let fault = Fault::syntax("this command does not work inside `$( )`", span);
            return Ok(self.builder.defer(fault.with_help("use `set`, `int`, `num` or `eval`")));
        }
        self.depth += 1;
        let result = self.value(value);
        self.depth -= 1;
        result
    }

    fn substituted<'t>(&self, substitution: Pair<'t>, span: Span) -> Result<Pair<'t>, Fault> {
        let limits = &self.builder.options.limits;
        if self.depth >= limits.nesting {
            return Err(too_deep(limits, span));
        }
        let unclosed = || Fault::syntax("this `$(` is never closed", span).with_help("add a `)`");
        // Each level is parsed anew, so what is plainly too deep is refused at the first.
        let mut nesting = Nesting::new(limits);
        for part in substitution.clone().into_inner().flatten() {
            match part.as_rule() {
                Rule::inner_open => nesting.enter(self.span(&part))?,
                Rule::inner_close => nesting.leave(),
                Rule::unclosed => return Err(unclosed()),
                _ => {}
            }
        }
        let [command] = parts(substitution);
        parse(Rule::whole_value, command.as_str())
            .ok()
            .and_then(|mut it| it.next())
            .ok_or_else(unclosed)
    }

    fn value(&mut self, value: Pair) -> Result<Operand, Fault> {
        let (span, verb) = (self.span(&value), verb_of(&value));
        let words = self.words(value.into_inner().skip(usize::from(verb.is_some())))?;
        self.apply_verb(verb.as_deref(), &words, span)
    }

    fn apply_verb(
        &mut self,
        verb: Option<&str>,
        words: &[Word],
        span: Span,
    ) -> Result<Operand, Fault> {
        Ok(match verb {
            Some("set") => word::join(words),
            Some("num" | "eval") => self.computed(words, &numerals::BRIEF, span),
            Some("int") => self.computed(words, &numerals::WHOLE, span),
            Some("numcheck") => self.checked(words, &numerals::BRIEF, span)?,
            Some("intcheck") => self.checked(words, &numerals::WHOLE, span)?,
            Some("cond") => return Err(nested_cond(span)),
            Some(command) => {
                let fault = Fault::syntax(format!("{} gives no value", Shown(command)), span);
                self.builder
                    .defer(fault.with_help("to assign the word itself, put `set` before it"))
            }
            None => {
                self.warn_of_missing_set(words, span);
                word::join(words)
            }
        })
    }

    fn warn_of_missing_set(&mut self, words: &[Word], span: Span) {
        if words.iter().filter(|word| !word.is_quoted).count() > 1 {
            let fault =
                Fault::syntax("these words are assigned as text, but may be a command", span);
            self.builder.warn(fault.with_help("if they are text, put `set` before them"));
        }
    }

    /// A failure is an error when it is reached.
    fn computed(&mut self, words: &[Word], spelling: &'static Function, span: Span) -> Operand {
        match expression::compile(words, &numerals::REQUIRED, span, &self.builder.options.limits) {
            Ok(number) => number.then(spelling).at(span),
            Err(fault) => self.builder.defer(fault),
        }
    }

    /// A failure prints a warning, and gives empty text.
    fn checked(
        &mut self,
        words: &[Word],
        spelling: &'static Function,
        span: Span,
    ) -> Result<Operand, Fault> {
        let warning =
            format!("warning: {} gives no number\n", Shown(&self.builder.source[span.range()]));
        let complaint = Operand::constant(warning.as_str()).then(&commands::COMPLAIN);
        match expression::compile(words, &numerals::LOOSELY, span, &self.builder.options.limits) {
            Ok(number) => {
                let works = Condition::holds(number.clone().then(&float::IS_FINITE));
                Ok(Operand::choose(works, number.then(spelling), complaint))
            }
            Err(fault) if fault.kind() == ErrorKind::Limit => Err(fault),
            Err(fault) => {
                self.builder.warn(fault);
                Ok(complaint)
            }
        }
    }
}

pub(super) fn nested_cond(span: Span) -> Fault {
    Fault::syntax("`cond` cannot stand inside `cond`", span)
        .with_help("use `IF … THEN` with `ELSE IF`")
}

/// In lower case.
fn verb_of(value: &Pair) -> Option<String> {
    let first = value.clone().into_inner().next()?;
    (first.as_rule() == Rule::verb).then(|| first.as_str().to_ascii_lowercase())
}
