//! Calls of functions, written `%@name[arguments]`.

use condc_vm::fold::Fold;
use condc_vm::functions::{Function, decimal, text};
use condc_vm::pattern::{Locator, Style, Syntax};
use condc_vm::{Status, Value};

use super::Reader;
use super::signatures::{Form, Signature, signature};
use super::syntax::{Pair, Rule};
use super::terms::ask_host;
use super::user::Sort;
use super::word::Word;
use crate::ir::{Condition, Fault, Operand, Span};
use crate::lower::syntax::next;

impl<'s> Reader<'_, 's> {
    pub fn call(&mut self, call: Pair<'s>) -> Result<Operand, Fault> {
        self.expect_closer(&call, Rule::closer)?;
        let span = self.reference_span(&call);
        let mut pairs = call.into_inner();
        let name = next(&mut pairs).as_str().to_ascii_lowercase();
        let arguments: Vec<_> = pairs.filter(|it| it.as_rule() == Rule::argument).collect();
        self.nested(1, span, |this| match this.is_user_function(&name) {
            true => this.user_call(&name, &arguments, span),
            false => this.standard_call(&name, &arguments, span),
        })
    }

    /// A call of a built-in function, or else of the host's.
    pub fn standard_call(
        &mut self,
        name: &str,
        arguments: &[Pair<'s>],
        span: Span,
    ) -> Result<Operand, Fault> {
        let is_hosts = self.builder.options.functions.iter().any(|it| it == name);
        match signature(name).filter(|_| !is_hosts) {
            Some(Signature(usage, least, ..)) if arguments.len() < least => {
                Ok(self.too_few_arguments(name, usage, span))
            }
            Some(Signature(_, _, usize::MAX, _)) if self.has_joined_arguments(arguments) => {
                let fault =
                    Fault::syntax("the rest of a function's arguments is one value here", span);
                Ok(self.builder.defer(fault.with_help("name each of them, as in `%1,%2`")))
            }
            // These two read the source again, so they have small stack frames of their own.
            Some(Signature(.., Form::Choice)) => self.choice(arguments),
            Some(Signature(.., Form::Formula(adjust))) => self.formula(self.all(arguments), adjust),
            Some(signature) => Ok(self.built_in(signature, arguments, span)?.at(span)),
            None => {
                let arguments = self.operands(arguments, usize::MAX, Word::joined)?;
                Ok(self.builder.host_function(name, arguments, span))
            }
        }
    }

    /// The commas in a user function's `%$` would pass for those of one long number.
    fn has_joined_arguments(&self, arguments: &[Pair<'s>]) -> bool {
        let mut pieces = arguments.iter().flat_map(|it| it.clone().into_inner());
        self.is_in_function()
            && pieces.any(|it| matches!(it.as_rule(), Rule::parameters_from | Rule::all_parameters))
    }

    fn too_few_arguments(&mut self, name: &str, usage: &str, span: Span) -> Operand {
        let name = name.to_ascii_uppercase();
        let fault = Fault::syntax(format!("@{name} lacks an argument"), span);
        self.builder.defer(fault.with_help(format!("write `%@{name}[{usage}]`")))
    }

    fn built_in(
        &mut self,
        Signature(_, least, most, form): Signature,
        arguments: &[Pair<'s>],
        span: Span,
    ) -> Result<Operand, Fault> {
        match form {
            Form::Direct(function) => {
                Ok(Operand::apply(function, self.operands(arguments, most, Word::typed)?))
            }
            Form::Built(build) => Ok(build(self.operands(arguments, most, Word::typed)?)),
            Form::WithRegex(function, index) => {
                let mut given = self.operands(&arguments[..index], most, Word::typed)?;
                given.push(self.regex(&arguments[index])?);
                // A written one is refused now, as in a test.
                if let Some(written) = given[index].as_text() {
                    Locator::new(written, &self.builder.options.limits)
                        .map_err(|it| it.at(span))?;
                }
                given.extend(self.operands(
                    &arguments[index + 1..],
                    most - index - 1,
                    Word::joined,
                )?);
                Ok(Operand::apply(function, given))
            }
            Form::Separated(function) => self.separated(function, arguments, least),
            Form::Step(step) => self.step(self.all(arguments), step),
            Form::Ready => Ok(flag(Condition::holds(ask_host(
                Status::DriveReady,
                self.rest(arguments)?.unquoted(),
            )))),
            Form::QuotedFirst(function) => {
                let first = self.rest(&arguments[..1])?.joined().then(&text::UNWRAP);
                Ok(Operand::apply(function, [first, self.rest(&arguments[1..])?.joined()]))
            }
            Form::Selection(function) => self.selection(function, self.all(arguments)),
            Form::Checksum => self.checksum(arguments, span),
            Form::Capture => self.captured(arguments, span),
            Form::Definition => {
                let name = self.rest(arguments)?.unquoted();
                self.definition_text(Sort::Function, name)
            }
            _ => self.pattern_test(matches!(form, Form::Regex), arguments, span),
        }
    }

    /// The source of all the arguments, with their commas.
    pub fn all(&self, arguments: &[Pair<'s>]) -> &'s str {
        self.text(arguments.iter().map(|it| self.span(it)).reduce(Span::to).unwrap_or_default())
    }

    /// The arguments as one, with their commas.
    pub fn rest(&mut self, arguments: &[Pair<'s>]) -> Result<Word, Fault> {
        let mut word = Word::default();
        for (index, argument) in arguments.iter().enumerate() {
            word.write(if index > 0 { "," } else { "" });
            word.extend(self.word(argument.clone())?);
        }
        Ok(word)
    }

    pub fn operands(
        &mut self,
        mut arguments: &[Pair<'s>],
        most: usize,
        finish: fn(Word) -> Operand,
    ) -> Result<Vec<Operand>, Fault> {
        let mut operands = Vec::new();
        while !arguments.is_empty() {
            let taken = if operands.len() + 1 == most { arguments.len() } else { 1 };
            operands.push(finish(self.rest(&arguments[..taken])?));
            arguments = &arguments[taken..];
        }
        Ok(operands)
    }

    fn separated(
        &mut self,
        function: &'static Function,
        arguments: &[Pair<'s>],
        count: usize,
    ) -> Result<Operand, Fault> {
        let first = arguments[0].as_str().trim();
        let is_given = arguments.len() > count && first.starts_with('"') && first.ends_with('"');
        let (separators, others) = arguments.split_at(usize::from(is_given));
        let separators = match is_given {
            true => self.rest(separators)?.unquoted(),
            false => Operand::constant(Value::Unset),
        };
        let others = self.operands(others, count, Word::joined)?;
        Ok(Operand::apply(function, [separators].into_iter().chain(others)))
    }

    fn step(&mut self, formula: &'s str, step: i64) -> Result<Operand, Fault> {
        if formula.trim().is_empty() {
            return Ok(Operand::constant(step));
        }
        self.formula(formula, |it| Operand::apply(&decimal::ADD, [it, Operand::constant(step)]))
    }

    fn choice(&mut self, arguments: &[Pair<'s>]) -> Result<Operand, Fault> {
        let condition = self.lone_condition(arguments[0].as_str())?;
        let then = self.rest(&arguments[1..2])?.typed();
        Ok(Operand::choose(condition, then, self.rest(&arguments[2..])?.typed()))
    }

    fn pattern_test(
        &mut self,
        is_regex: bool,
        arguments: &[Pair<'s>],
        span: Span,
    ) -> Result<Operand, Fault> {
        let (subject, pattern, style) = if is_regex {
            let pattern = self.regex(&arguments[0])?;
            (self.rest(&arguments[1..])?.joined(), pattern, Locator::STYLE)
        } else {
            let (first, second) = (self.rest(&arguments[..1])?, self.rest(&arguments[1..])?);
            (first.joined(), second.joined(), Style::new(Syntax::FileWildcard, Fold::Upper))
        };
        self.builder.matches(subject, pattern, style, span).map(flag)
    }

    /// An argument that is a regex, without the quotes that it may have.
    fn regex(&mut self, argument: &Pair<'s>) -> Result<Operand, Fault> {
        let word = self.word(argument.clone())?;
        self.warn_of_caret(argument);
        let is_quoted = argument.as_str().starts_with('"') || !word.is_written();
        Ok(if is_quoted { word.unquoted() } else { word.joined() })
    }
}

fn flag(condition: Condition) -> Operand {
    Operand::choose(condition, Operand::constant(1), Operand::constant(0))
}
