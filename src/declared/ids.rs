//! Makes each written comparison with an id one of texts.

use condc_vm::Type;
use condc_vm::functions::{Function, FunctionRef, bytes, columns, paths, regexes, text, words};
use condc_vm::number::Numbers;

use crate::ir::{Action, Condition, Constant, Operand, Predicate, Question, Role, Step, Unit};

/// What these make of an id is still one. What others do, such as its length, may be a number.
#[rustfmt::skip]
static RESHAPING: &[&Function] = &[
    &text::TRIM, &text::TRIM_END, &text::SQUEEZE, &text::STRIP, &bytes::TRIM,
    &text::UNQUOTE, &text::UNWRAP, &text::WITHOUT_OUTER_QUOTES, &text::WITHOUT_PREFIX,
    &text::OR_IF_BLANK, &text::UNLESS_BLANK, &text::UNSET_IF_EMPTY,
    &text::STRIP_START, &text::STRIP_END, &text::FIT, &text::QUOTE,
    &text::UPPER, &text::LOWER, &text::REPLACE, &text::REPEAT,
    &text::LEFT, &text::RIGHT, &text::MIDDLE, &text::SUBSTRING,
    &bytes::CUT, &bytes::HEAD, &bytes::SHORTEN, &columns::TAKE, &words::WORD, &words::FIELD,
    &regexes::REPLACE, &regexes::GROUP,
    &paths::DIRECTORY, &paths::FILE_NAME, &paths::STEM, &paths::EXTENSION,
    &paths::DRIVE, &paths::WITHOUT_DRIVE,
];

pub fn compare_ids_as_text(unit: &mut Unit) {
    let mut ids = Ids(unit.variables.iter().map(|it| it.ty() == Some(Type::Id)).collect());
    if !ids.0.contains(&true) {
        return;
    }
    for statement in &mut unit.statements {
        statement.action.conditions(&mut |condition| ids.visit(condition));
        // A front end may keep a variable's value for a later test.
        if let Action::Assign(slot, value) = &statement.action
            && unit.variables[slot.index()].role() == Role::Temporary
        {
            ids.0[slot.index()] = ids.is_id(value);
        }
    }
}

/// For each slot, whether it holds an id.
struct Ids(Vec<bool>);

impl Ids {
    fn visit(&self, condition: &mut Condition) {
        condition.children(&mut |child| self.visit(child));
        if let Condition::Test(test) = condition
            && test.span.is_some()
        {
            self.rewrite(&mut test.question);
        }
    }

    /// Says whether an id is compared.
    fn rewrite(&self, question: &mut Question) -> bool {
        match question {
            Question::Compare { left, right, rule, .. }
                if self.is_id(left) || self.is_id(right) =>
            {
                rule.numbers = Numbers::Never;
            }
            // The numbers among them are the values of written expressions, whose texts are there too.
            Question::Check { subject, predicate: Predicate::OneOf(rule, members) }
                if self.is_id(subject) =>
            {
                rule.numbers = Numbers::Never;
                members.retain(|member| matches!(member, Constant::Text(_)));
            }
            Question::CompareFinite { otherwise: Condition::Test(as_texts), .. } => {
                if !self.rewrite(&mut as_texts.question) {
                    return false;
                }
                *question = as_texts.question.clone();
            }
            _ => return false,
        }
        true
    }

    fn is_id(&self, operand: &Operand) -> bool {
        let mut stack = Vec::new();
        let any_of_latest =
            |stack: &mut Vec<bool>, count| stack.drain(stack.len() - count..).any(|it| it);
        for step in &operand.steps {
            let is_id = match step {
                Step::Constant(_) | Step::Fail(_) => false,
                Step::Read(read) => self.0[read.slot.index()],
                Step::Append => any_of_latest(&mut stack, 2),
                Step::Apply { function, count, .. } => {
                    any_of_latest(&mut stack, *count)
                        && RESHAPING.iter().any(|&it| FunctionRef(it) == *function)
                }
                Step::Run(routine) => self.is_id(&routine.result),
                Step::Choose(choice) => self.is_id(&choice.then) || self.is_id(&choice.otherwise),
            };
            stack.push(is_id);
        }
        stack == [true]
    }
}
