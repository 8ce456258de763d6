//! User functions and aliases. A condition has the functions inlined, and a script calls them.

mod inline;
mod list;
mod statements;
mod subroutines;

use condc_vm::fault::Shown;
use condc_vm::fold::Fold;
use condc_vm::functions::{definitions, variables};
use condc_vm::{Status, Value};
use foldhash::HashMap;

pub use self::list::read_list;
use super::Reader;
use super::syntax::{Pair, Rule};
use super::terms::ask_host;
use super::word::Word;
use crate::ir::{Condition, Connective, Fault, Kind, Operand, Predicate, Span};
use crate::lower::syntax::next;

/// As in TCC.
const MOST_ARGUMENTS: usize = 511;

/// Calls inside each other can double the text at each level.
const MOST_REPEATED_BYTES: usize = 1 << 20;

#[derive(Clone, Copy, PartialEq)]
pub enum Sort {
    Function,
    Alias,
}

impl Sort {
    /// As the functions of `definitions` take it.
    fn kind(self) -> Operand {
        Operand::constant(if self == Sort::Function { "function" } else { "alias" })
    }
}

/// What a reader knows of the user functions.
#[derive(Default)]
pub struct UserFunctions {
    /// By folded name, the places of the definitions that the compiler was given.
    given: HashMap<Vec<u8>, usize>,
    /// The definitions that are being inlined, the innermost last.
    inlined: Vec<inline::Frame>,
    subroutines: subroutines::Subroutines,
    /// How much text has been compiled beyond the source.
    repeated_bytes: usize,
}

fn folded(name: impl AsRef<[u8]>) -> Vec<u8> {
    Fold::Upper.to_vec(name.as_ref())
}

impl<'s> Reader<'_, 's> {
    /// Comes before the source is read.
    pub fn prepare_user_functions(&mut self) {
        let given = self.builder.options.user_functions.iter().enumerate();
        self.context.user.given = given.map(|(index, (name, _))| (folded(name), index)).collect();
        if self.builder.kind == Kind::Script {
            self.survey_functions();
        }
    }

    /// The definition that the compiler was given.
    fn given(&self, name: impl AsRef<[u8]>) -> Option<&'s str> {
        let index = *self.context.user.given.get(&folded(name))?;
        Some(self.builder.options.user_functions[index].1.as_str()).filter(|it| !it.is_empty())
    }

    /// Whether a user function may have this name. It hides a built-in one.
    pub fn is_user_function(&self, name: &str) -> bool {
        self.given(name).is_some() || self.context.user.subroutines.may_define(name)
    }

    pub fn user_call(
        &mut self,
        name: &str,
        arguments: &[Pair<'s>],
        span: Span,
    ) -> Result<Operand, Fault> {
        if arguments.len() > MOST_ARGUMENTS {
            let message = format!("a function takes at most {MOST_ARGUMENTS} arguments");
            return Err(Fault::syntax(message, span));
        }
        match self.given(name).filter(|_| self.builder.kind == Kind::Condition) {
            Some(definition) => self.inline(name, definition, given_arguments(arguments), span),
            None => self.call_subroutine(name, arguments, span),
        }
    }

    /// Computes a function's argument now, for use further on.
    fn keep_argument(&mut self, index: usize, value: Operand) -> Operand {
        self.builder.keep("argument", self.context.depth * MOST_ARGUMENTS + index, value)
    }

    /// The value of a definition that is a part of the source.
    fn definition(&mut self, text: &'s str) -> Result<Operand, Fault> {
        self.check_nesting(text)?;
        Ok(self.word(next(&mut self.parse(Rule::function_body, text)?))?.typed())
    }

    /// As `definition`, for one that is not. Its errors mark `place`.
    fn definition_aside(&mut self, name: &str, text: &str, place: Span) -> Result<Operand, Fault> {
        let (origin, context) = (format!("function {}", Shown(name)), &mut *self.context);
        self.builder.read_aside(text, (&origin, place), |builder| {
            let text = builder.source;
            Reader { builder, context }.definition(text)
        })
    }

    /// Counts text that is compiled more than once.
    pub fn repeat(&mut self, bytes: usize, span: Span) -> Result<(), Fault> {
        self.context.user.repeated_bytes += bytes;
        if self.context.user.repeated_bytes <= MOST_REPEATED_BYTES {
            return Ok(());
        }
        let message = format!("calls of functions expand to more than {MOST_REPEATED_BYTES} bytes");
        Err(Fault::new(condc_vm::ErrorKind::Limit, message).at(span))
    }

    pub fn is_in_function(&self) -> bool {
        !self.context.user.inlined.is_empty() || self.context.user.subroutines.is_reading
    }

    /// What `%#`, `%$`, `%n$` and `%*` are in a definition. The arguments keep their commas.
    pub fn function_arguments(&mut self, reference: &Pair<'s>) -> Result<Option<Operand>, Fault> {
        let first = match reference.as_rule() {
            _ if !self.is_in_function() => return Ok(None),
            Rule::parameter_count => return Ok(self.inlined_count()),
            Rule::all_parameters => 1,
            Rule::parameters_from if reference.as_str() == "$" => 1,
            Rule::parameters_from => {
                reference.as_str().trim_end_matches('$').parse().unwrap_or(u32::MAX)
            }
            _ => return Ok(None),
        };
        let inlined = self.inlined_from(first as usize, self.reference_span(reference))?;
        let called = [Operand::constant(i64::from(first)), Operand::constant(",")];
        Ok(inlined.or_else(|| Some(Operand::apply(&variables::ARGUMENTS_FROM, called))))
    }

    /// The text of a definition. It is unset if there is none.
    pub fn definition_text(&mut self, sort: Sort, name: Operand) -> Result<Operand, Fault> {
        if self.builder.kind == Kind::Script {
            return Ok(Operand::apply(&definitions::TEXT, [sort.kind(), name]));
        }
        let given = &self.builder.options.user_functions;
        if sort == Sort::Alias || given.is_empty() {
            return Ok(Operand::constant(Value::Unset));
        }
        if let Some(name) = name.as_constant() {
            return Ok(Operand::constant(self.given(name.value().text())));
        }
        let (start, span) = (self.builder.position(), self.builder.span);
        self.repeat(given.iter().map(|(name, text)| name.len() + text.len()).sum(), span)?;
        self.define_given();
        self.builder.routine(start, Operand::apply(&definitions::TEXT, [sort.kind(), name]))
    }

    /// ISFUNCTION and ISALIAS. The host is asked about what the program has not defined.
    pub fn is_defined(&mut self, sort: Sort, name: Word) -> Result<Condition, Fault> {
        let test = if sort == Sort::Function { Status::Function } else { Status::Alias };
        let (start, mut name) = (self.builder.position(), name.unquoted());
        if !name.is_repeatable() {
            name = self.keep_argument(0, name);
        }
        let (text, asked) = (self.definition_text(sort, name.clone())?, ask_host(test, name));
        let answer = match text.as_constant().map(|it| it.value()) {
            Some(Value::Unset) => asked,
            _ => {
                let either = [Condition::check(text, Predicate::Set), Condition::holds(asked)];
                Operand::truth(Condition::join(Connective::Or, either))
            }
        };
        self.builder.routine(start, answer).map(Condition::holds)
    }
}

/// Empty brackets hold none.
fn given_arguments<'p, 's>(arguments: &'p [Pair<'s>]) -> &'p [Pair<'s>] {
    if matches!(arguments, [only] if only.as_str().is_empty()) { &[] } else { arguments }
}
