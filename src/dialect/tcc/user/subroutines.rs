//! A script's user functions. Each written definition becomes a subroutine, and has a number.
//! FUNCTION stores that under the name, and a call goes by the number that it then finds there.

use std::collections::{BTreeMap, VecDeque};

use condc_vm::fault::Shown;
use condc_vm::functions::{definitions, lists};
use foldhash::HashSet;

use super::{Sort, folded, given_arguments};
use crate::dialect::tcc::Reader;
use crate::dialect::tcc::signatures::is_built_in;
use crate::dialect::tcc::syntax::{Pair, Rule};
use crate::dialect::tcc::terms::USUAL;
use crate::ir::{Action, Condition, Fault, Label, Operand, Predicate, Relation, Span};
use crate::lower::host_call;

/// The number of a definition that the compiler was given. One that was built from values has 0.
const GIVEN: i64 = 1;

#[derive(Default)]
pub struct Subroutines {
    /// The folded names that a FUNCTION may define.
    names: HashSet<Vec<u8>>,
    /// By folded name, where the calls go.
    entries: BTreeMap<Vec<u8>, Label>,
    unread: VecDeque<Definition>,
    written_count: i64,
    pub is_reading: bool,
}

struct Definition {
    name: String,
    number: i64,
    /// Without it, the text is that at `place`.
    text: Option<String>,
    place: Span,
}

impl Subroutines {
    pub fn may_define(&self, name: &str) -> bool {
        !self.names.is_empty() && self.names.contains(&folded(name))
    }

    /// Gives the definition's number.
    pub fn add(&mut self, name: &str, text: Option<&str>, place: Span) -> i64 {
        self.written_count += 1;
        let (name, number) = (name.to_owned(), GIVEN + self.written_count);
        self.unread.push_back(Definition { name, number, text: text.map(str::to_owned), place });
        number
    }
}

fn number_of(name: &[u8]) -> Operand {
    Operand::apply(&definitions::NUMBER, [Sort::Function.kind(), Operand::constant(name)])
}

fn has_number(number: Operand, wanted: i64) -> Condition {
    Condition::compare(number, Relation::Equal, Operand::constant(wanted), USUAL)
}

impl<'s> Reader<'_, 's> {
    /// Notes the names, since a call may stand above its definition. A name too many only costs time.
    pub(super) fn survey_functions(&mut self) {
        const KEYWORD: &str = "function";
        let source = self.builder.source;
        for at in memchr::memmem::find_iter(source.to_ascii_lowercase().as_bytes(), KEYWORD) {
            let is_word = !source[..at].ends_with(char::is_alphanumeric);
            let named = self.attempt(Rule::defined_function, &source[at + KEYWORD.len()..]);
            let names = named.into_iter().flatten().filter(|_| is_word);
            self.context.user.subroutines.names.extend(names.map(|name| folded(name.as_str())));
        }
        self.define_given();
    }

    pub(super) fn define_given(&mut self) {
        for (name, text) in &self.builder.options.user_functions {
            let [name, text] = [name, text].map(Operand::constant);
            let values = [Sort::Function.kind(), name, text, Operand::constant(GIVEN)];
            self.builder.perform(Operand::apply(&definitions::DEFINE, values));
        }
    }

    pub(super) fn call_subroutine(
        &mut self,
        name: &str,
        written: &[Pair<'s>],
        span: Span,
    ) -> Result<Operand, Fault> {
        let (start, mut arguments) = (self.builder.position(), Vec::new());
        for (index, argument) in given_arguments(written).iter().enumerate() {
            let value = self.word(argument.clone())?.joined();
            // The value is used in two places. A built-in function does not use it.
            arguments.push(if is_built_in(name) {
                value
            } else {
                self.keep_argument(index, value)
            });
        }
        let call = self.call_defined(name, &arguments, span)?;
        let otherwise = if is_built_in(name) {
            // It reads its arguments in a way of its own, so they are compiled twice.
            self.repeat(span.range().len(), span)?;
            self.standard_call(name, written, span)?
        } else {
            host_call(name, arguments, span)
        };
        let is_defined = Condition::check(number_of(name.as_bytes()), Predicate::Set);
        let choice = Operand::choose(is_defined, call, otherwise);
        self.builder.routine(start, choice)
    }

    fn call_defined(
        &mut self,
        name: &str,
        arguments: &[Operand],
        span: Span,
    ) -> Result<Operand, Fault> {
        let (start, to) = (self.builder.position(), self.entry(name, span));
        let message = format!("the function {} was built from values", Shown(name));
        let failure = Operand::fail(Fault::evaluation(message).at(span).with_help(QUOTE_IT));
        self.builder
            .when(has_number(number_of(name.as_bytes()), 0), |builder| builder.perform(failure));
        let words = [Operand::constant(name)].into_iter().chain(arguments.iter().cloned());
        let outer = std::mem::replace(&mut self.builder.span, span);
        self.builder.add(Action::Enter { to, arguments: Operand::apply(&lists::OF, words) });
        self.builder.span = outer;
        self.builder.routine(start, Operand::apply(&definitions::RESULT, []))
    }

    /// A given definition is compiled only if something calls it, and its errors mark that call.
    fn entry(&mut self, name: &str, call: Span) -> Label {
        let (given, subroutines) = (self.given(name), &mut self.context.user.subroutines);
        *subroutines.entries.entry(folded(name)).or_insert_with(|| {
            subroutines.unread.extend(given.map(|text| Definition {
                name: name.to_owned(),
                number: GIVEN,
                text: Some(text.to_owned()),
                place: call,
            }));
            self.builder.label()
        })
    }

    /// Comes after the script's last line.
    pub fn add_subroutines(&mut self) {
        if self.context.user.subroutines.entries.is_empty()
            && self.context.user.subroutines.unread.is_empty()
        {
            return;
        }
        let (end, mut bodies) = (self.builder.label(), BTreeMap::<_, Vec<_>>::new());
        self.builder.jump(end);
        self.context.user.subroutines.is_reading = true;
        while let Some(definition) = self.context.user.subroutines.unread.pop_front() {
            self.builder.span = definition.place;
            let value = match &definition.text {
                Some(text) => self.definition_aside(&definition.name, text, definition.place),
                None => self.definition(self.text(definition.place)),
            };
            let value = value.or_else(|fault| self.put_off(fault));
            let body = self.report(value).map(|value| (definition.number, definition.place, value));
            bodies.entry(folded(&definition.name)).or_default().extend(body);
        }
        for (name, entry) in std::mem::take(&mut self.context.user.subroutines.entries) {
            self.builder.place(entry);
            self.choose_body(&name, bodies.remove(&name).unwrap_or_default());
        }
        self.builder.place(end);
    }

    fn choose_body(&mut self, name: &[u8], bodies: Vec<(i64, Span, Operand)>) {
        let is_only = bodies.len() == 1;
        for (number, place, value) in bodies {
            self.builder.span = place;
            let is_current = if is_only {
                Condition::Constant(true)
            } else {
                has_number(number_of(name), number)
            };
            self.builder.when(is_current, |builder| {
                builder.perform(value.then(&definitions::GIVE));
                builder.return_from_call();
            });
        }
    }
}

pub const QUOTE_IT: &str = "write the name itself, and put the definition in back quotes";
