//! Status tests: ERRORLEVEL, DEFINED, EXIST and their kin.

use std::cmp::Ordering;

use condc_vm::Status;
use condc_vm::fault::Shown;
use condc_vm::fold::Fold;
use condc_vm::functions::{decimal, files, text, variables};
use condc_vm::number::Numbers;

use super::Reader;
use super::jumps::label_name;
use super::names::{self, EXIT_CODE, INTERNAL_COMMANDS};
use super::syntax::Pair;
use super::terms::{USUAL, ask_host, on_files, relation};
use super::user::Sort;
use super::word::Word;
use crate::ir::{
    Condition, Constant, Fault, IfUnset, Kind, Operand, Predicate, Relation, Role, Rule, Span,
};
use crate::lower::syntax::next;

impl<'s> Reader<'_, 's> {
    pub fn errorlevel_test(&mut self, test: Pair<'s>) -> Result<Condition, Fault> {
        let (whole, mut pairs) = (self.span(&test), test.into_inner());
        let code = self.builder.read(EXIT_CODE, self.span(&next(&mut pairs)))?;
        let bound = next(&mut pairs.by_ref().rev());
        let (span, bound) = (self.span(&bound), self.operand(bound)?);
        let relation = match pairs.next().map(|it| (relation(it.as_rule()), it)) {
            None => {
                self.builder.note_exit_code(whole, span);
                Relation::GreaterEqual
            }
            Some((Some(relation), _)) => relation,
            Some((None, operator)) => return self.relate(code.into(), &operator, bound, span),
        };
        let bound = bound.trimmed();
        Ok(match bound.as_text() {
            Some(text) if Numbers::Grouped.accepts(text) => {
                Condition::compare(code, relation, bound, USUAL)
            }
            Some(text @ [_, ..]) => {
                let fault = Fault::syntax(format!("{} is no exit code", Shown(text)), span);
                let fault = fault.with_help("write a number, as in `ERRORLEVEL 1`");
                Condition::holds(self.builder.defer(fault))
            }
            _ => {
                let orders = [Ordering::Less, Ordering::Equal, Ordering::Greater].into_iter();
                let wanted = orders.filter(|&it| relation.holds(it)).map(|it| it as i64);
                let order = Operand::apply(&decimal::ORDER, [code, bound]).at(span);
                Condition::check(
                    order,
                    Predicate::OneOf(USUAL, wanted.map(Constant::Int).collect()),
                )
            }
        })
    }

    pub fn status_test(&mut self, test: Pair<'s>) -> Result<Condition, Fault> {
        let mut pairs = test.into_inner();
        let (keyword, subject) = (next(&mut pairs), next(&mut pairs));
        if keyword.as_str().eq_ignore_ascii_case("defined") {
            self.warn_of_defined_value(&subject);
        }
        let (span, subject) = (self.span(&subject), self.operand(subject)?);
        let search = |function, subject: Word| on_files(function, [subject.trimmed()]);
        let answer = match keyword.as_str().to_ascii_lowercase().as_str() {
            "defined" => return self.defined(subject.trimmed(), span),
            "isinternal" => return Ok(is_internal(subject.unquoted())),
            "islabel" => label_name(subject.trimmed()).then(&variables::IS_LABEL),
            "exist" => search(&files::EXISTS, subject),
            "isfile" => search(&files::IS_FILE, subject),
            "isdir" | "direxist" => search(&files::IS_DIRECTORY, subject),
            "isreadable" => search(&files::IS_READABLE, subject),
            "iswriteable" => search(&files::IS_WRITABLE, subject),
            "issymlink" => search(&files::IS_LINK, subject),
            "isbatch" => {
                let endings = [".bat", ".btm", ".cmd"].map(Operand::constant);
                let arguments = [subject.unquoted()].into_iter().chain(endings);
                on_files(&files::IS_FILE, [Operand::apply(&text::IF_ENDING, arguments)])
            }
            "isalias" => return self.is_defined(Sort::Alias, subject),
            "isfunction" => return self.is_defined(Sort::Function, subject),
            "islibrary" => ask_host(Status::LibraryFunction, subject.unquoted()),
            "isplugin" => ask_host(Status::PluginFeature, subject.unquoted()),
            "plugin" => ask_host(Status::Plugin, subject.unquoted()),
            "isapp" => ask_host(Status::Running, subject.unquoted()),
            "isvisible" => ask_host(Status::WindowVisible, subject.unquoted()),
            _ => ask_host(Status::WindowHung, subject.unquoted()),
        };
        Ok(Condition::holds(answer))
    }

    fn defined(&mut self, name: Operand, span: Span) -> Result<Condition, Fault> {
        let value = match name.as_text().map(String::from_utf8_lossy) {
            None => {
                let reserved = [EXIT_CODE, "_*"].map(Operand::constant);
                Operand::apply(&variables::GET_DEFINED, [name].into_iter().chain(reserved))
            }
            Some(name) => {
                if name.is_empty() || names::role(&name) != Role::Global || self.is_hosts(&name) {
                    return Ok(Condition::Constant(false));
                }
                Operand::read(self.builder.variable(&name, span)?, IfUnset::Empty)
            }
        };
        Ok(Condition::check(value, Predicate::NonEmpty))
    }

    /// A condition sets no variable, so there any name with a leading `_` is the host's.
    pub fn is_hosts(&self, name: &str) -> bool {
        self.builder.kind == Kind::Condition && name.starts_with('_') && name != names::RESULT
    }
}

fn is_internal(name: Operand) -> Condition {
    let commands = INTERNAL_COMMANDS.split(' ').map(|it| Constant::Text(it.into())).collect();
    Condition::check(name, Predicate::OneOf(Rule::new(Numbers::Never, Fold::Upper), commands))
}
