//! The linked code as text: how each test is answered.

use std::fmt;

use super::draft::{Ask, Next, Predicates, Sketch, Task};
use super::expression::{Expression, ExpressionId, Expressions};
use super::forms;
use super::op::{LinkedOp, Work};
use super::plan::Plan;
use super::pool::Pooled;
use super::quick::Quick;
use super::test::Test;
use crate::bytecode::{Listing, listing};
use crate::interpret::Executable;
use crate::value::Fold;

/// It follows the listing of the bytecode, as comments.
pub(crate) struct LinkedListing<'a> {
    pub program: &'a Executable,
    pub plan: &'a Plan,
    pub bytecode: &'a Listing<'a>,
}

/// Writes expressions and tests.
pub(crate) struct Notation<'a> {
    program: &'a Executable,
    bytecode: &'a Listing<'a>,
    expressions: &'a Expressions,
    predicates: &'a Predicates,
    kept: &'a [ExpressionId],
}

impl<'a> Notation<'a> {
    pub fn of_pool(pooled: &'a Pooled, bytecode: &'a Listing) -> Self {
        let Sketch { program, expressions, predicates, .. } = &pooled.sketch;
        Self { program, bytecode, expressions, predicates, kept: &[] }
    }

    pub fn expression(&self, id: ExpressionId) -> String {
        match self.kept.iter().position(|&kept| kept == id) {
            Some(memo) => format!("<shared.{memo}>"),
            None => self.definition(id),
        }
    }

    fn definition(&self, id: ExpressionId) -> String {
        let expression = self.expressions.get(id);
        let name = match expression {
            Expression::Constant(constant) => return listing::constant(constant),
            Expression::Read(read) => return self.bytecode.read(*read),
            Expression::Tidy(tidy, _) => format!("{tidy:?}").to_lowercase(),
            Expression::Join(_) => "join".to_owned(),
            Expression::Apply(function, _) if forms::find(*function).is_none() => {
                format!("call {}", function.0)
            }
            Expression::Apply(function, _) => function.0.to_string(),
            Expression::ForeignCase(Fold::Upper, _) => "upper_if_accented".to_owned(),
            Expression::ForeignCase(..) => "lower_if_accented".to_owned(),
            Expression::Gap(_) => "gap".to_owned(),
        };
        let parts: Vec<String> = expression.parts().iter().map(|&it| self.expression(it)).collect();
        format!("{name}({})", parts.join(", "))
    }

    pub fn ask(&self, ask: Ask) -> String {
        let operand = |index: usize| self.expression(ask.operands()[index]);
        match ask {
            Ask::Holds(_, predicate) | Ask::Finite(_, predicate) => {
                let (predicate, prepared) = self.predicates.get(self.program, predicate);
                format!("{} {}", operand(0), listing::predicate(predicate, prepared.method()))
            }
            Ask::Compare(_, relation, rule) => {
                format!("{} {relation} {} {}", operand(0), operand(1), listing::rule(rule))
            }
            Ask::Match(_, style) => {
                format!("{} matches {} {}", operand(0), operand(1), listing::style(style, None))
            }
        }
    }
}

impl LinkedListing<'_> {
    fn notation(&self) -> Notation<'_> {
        let (Self { program, bytecode, .. }, Plan { expressions, predicates, kept, .. }) =
            (self, self.plan);
        Notation { program, bytecode, expressions, predicates, kept }
    }

    /// The way in which it runs, and what it does.
    fn describe(&self, op: &LinkedOp) -> (&'static str, String) {
        match (&op.work, op.task) {
            (Work::Test { test, .. }, Task::Test { ask, exits: [no, yes], unsure }) => {
                let unsure = unsure.map(|it| format!("  else {}", place(it))).unwrap_or_default();
                (
                    method(test),
                    format!(
                        "{}  yes {}  no {}{unsure}",
                        self.notation().ask(ask),
                        place(yes),
                        place(no)
                    ),
                )
            }
            (_, Task::Store { slot, value, next }) => (
                "store",
                format!(
                    "{} = {}  to {}",
                    self.bytecode.variable(slot),
                    self.notation().expression(value),
                    place(next)
                ),
            ),
            (_, Task::Repeat(to)) => {
                ("repeat", format!("from {}", self.bytecode.offset(to as usize)))
            }
            _ => {
                let source = self
                    .program
                    .stretch(op.origin as usize)
                    .find_map(|pc| self.bytecode.source(pc));
                ("interpreter", source.map(|it| format!("; {it}")).unwrap_or_default())
            }
        }
    }
}

fn place(next: Next) -> String {
    next.answer().map_or_else(|| format!("#{}", next.0), |truth| truth.to_string())
}

fn method(test: &Test) -> &'static str {
    match test {
        Test::Variable(_, question) | Test::Operand(_, question) => match question.quick {
            Some(Quick::Range(_)) => "range",
            Some(Quick::Word(_)) => "word",
            Some(Quick::Texts(_) | Quick::Numbers(_)) => "hash",
            Some(Quick::MultipleOf(_)) => "remainder",
            Some(Quick::True | Quick::Set | Quick::NonEmpty) => "flag",
            None if question.exact.method().is_some() => "pattern",
            None => "compare",
        },
        Test::Number(..) => "range",
        Test::Formula(..) => "formula",
        Test::Variables(..) | Test::Operands(..) => "compare",
        Test::Match(..) => "pattern",
    }
}

impl fmt::Display for LinkedListing<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let ops = &self.plan.ops;
        let interpreted = ops.iter().filter(|op| matches!(op.work, Work::Interpret)).count();
        if let Some(truth) = self.plan.start().answer() {
            return write!(f, "; linked: always {truth}");
        } else if interpreted == ops.len() {
            return write!(f, "; linked: all on the interpreter");
        }
        write!(f, "; linked: {} typed, {interpreted} on the interpreter", ops.len() - interpreted)?;
        for (memo, &id) in self.plan.kept.iter().enumerate() {
            write!(f, "\n; <shared.{memo}> = {}", self.notation().definition(id))?;
        }
        let width = ops.len().ilog10() as usize + 1;
        for (index, op) in ops.iter().enumerate() {
            if !op.table.is_empty() {
                let tests: Vec<String> = op.table.iter().copied().map(place).collect();
                write!(f, "\n; table of {}", tests.join(" "))?;
            }
            let ((method, what), origin) =
                (self.describe(op), self.bytecode.offset(op.origin as usize));
            write!(
                f,
                "\n{}",
                format!("; #{index:<width$}  {origin}  {method:7}  {what}").trim_end_matches(' ')
            )?;
        }
        Ok(())
    }
}
