//! The statements that open, divide and close blocks.
//!
//! Each does so even if it is faulty, so that its `END` is not reported too.

use super::condition::CONNECTIVES;
use super::{Pair, Reader, Rule, parse, parts};
use crate::ir::{Condition, Fault};
use crate::lower::BlockKind;

static IF: BlockKind = BlockKind { opener: "IF", closer: "END" };
static WHILE: BlockKind = BlockKind { opener: "WHILE", closer: "END" };
static FOREVER: BlockKind = BlockKind { opener: "FOREVER", closer: "END" };
static FOR: BlockKind = BlockKind { opener: "FOR", closer: "END" };

const FOR_SHAPE: &str = "write `FOR [assignment] TO condition STEP statement`";
const OWN_LINE: &str = "put the next statement on a line of its own";

impl Reader<'_, '_> {
    pub(super) fn line(&mut self, statement: Pair) {
        let mut inner = statement.clone().into_inner();
        let outcome = match (inner.next(), inner.next()) {
            (None, _) => Ok(()),
            (Some(first), second) => match (first.as_rule(), second) {
                (Rule::guard, Some(then)) if then.as_rule() == Rule::then && is_alone(&then) => {
                    let condition = self.guard(first);
                    let condition = self.or_report(condition);
                    self.builder.open_if(&IF, condition);
                    Ok(())
                }
                (Rule::else_, _) => self.clause(first),
                (Rule::end, _) => self.end(first),
                (Rule::while_, _) => self.while_loop(first),
                (Rule::forever, _) => self.forever(first),
                (Rule::for_, _) => self.for_loop(first),
                (Rule::do_, _) => {
                    self.builder.open_loop(&FOREVER);
                    let message = "expected `WHILE` or `FOREVER` after `DO`";
                    Err(Fault::syntax(message, self.builder.span))
                }
                _ => self.one_line(statement),
            },
        };
        outcome.unwrap_or_else(|fault| self.builder.error(fault));
    }

    /// A faulty IF that ends in THEN was meant to open a block.
    fn one_line(&mut self, statement: Pair) -> Result<(), Fault> {
        let mut words = statement.as_str().split_whitespace().map(str::to_ascii_lowercase);
        self.simple_statement(statement.clone()).inspect_err(|_| {
            if words.next().is_some_and(|first| first.starts_with("if"))
                && words.next_back().is_some_and(|last| last == "then")
            {
                self.builder.open_if(&IF, Condition::Constant(false));
            }
        })
    }

    fn or_report(&mut self, condition: Result<Condition, Fault>) -> Condition {
        condition.unwrap_or_else(|fault| {
            self.builder.error(fault);
            Condition::Constant(false)
        })
    }

    fn clause(&mut self, clause: Pair) -> Result<(), Fault> {
        if clause.clone().into_inner().len() == 1 {
            let [arguments] = parts(clause);
            self.builder.next_branch(&IF, "ELSE", None)?;
            return self.no_more(arguments.into_inner(), OWN_LINE);
        }
        let [guard, then] = parts(clause);
        let condition = self.guard(guard).and_then(|condition| {
            self.require(&then, "`THEN`", "write `ELSE IF condition THEN`")?;
            self.no_arguments(then).map(|()| condition)
        });
        let condition = self.or_report(condition);
        self.builder.next_branch(&IF, "ELSE IF", Some(condition))
    }

    fn end(&mut self, end: Pair) -> Result<(), Fault> {
        let Some(kind) = self.builder.open_blocks().next() else {
            let fault = Fault::syntax("`END` closes no block", self.builder.span);
            return Err(
                fault.with_help("remove it, or open a block above; only `THEN` makes an IF one")
            );
        };
        self.builder.close(kind)?;
        self.no_arguments(end)
    }

    pub(super) fn no_arguments(&self, command: Pair) -> Result<(), Fault> {
        let [arguments] = parts(command);
        self.no_more(arguments.into_inner(), OWN_LINE)
    }

    fn while_loop(&mut self, header: Pair) -> Result<(), Fault> {
        let [condition, arguments] = parts(header);
        let the_loop = self.builder.open_loop(&WHILE);
        self.builder.place(the_loop.next);
        let condition = self.condition(condition)?;
        self.builder.jump_unless(condition, the_loop.end);
        self.no_more(arguments.into_inner(), CONNECTIVES)
    }

    fn forever(&mut self, header: Pair) -> Result<(), Fault> {
        let the_loop = self.builder.open_loop(&FOREVER);
        self.builder.place(the_loop.next);
        self.no_arguments(header)
    }

    fn for_loop(&mut self, header: Pair) -> Result<(), Fault> {
        let [initial, to, condition, step, stepping] = parts(header);
        let (the_loop, test) = (self.builder.open_loop(&FOR), self.builder.label());
        self.require(&to, "`TO`", FOR_SHAPE)?;
        self.initial_assignment(&initial)?;
        let condition = self.condition(condition)?;
        self.require(&step, "`STEP`", FOR_SHAPE)?;
        self.builder.jump(test);
        self.builder.place(the_loop.next);
        for statement in parse(Rule::statement, stepping.as_str())? {
            self.simple_statement(statement)?;
        }
        self.builder.place(test);
        self.builder.jump_unless(condition, the_loop.end);
        Ok(())
    }

    fn initial_assignment(&mut self, initial: &Pair) -> Result<(), Fault> {
        match parse(Rule::assignment, initial.as_str()) {
            Ok(mut assignment) => assignment.try_for_each(|it| self.assignment(it)),
            Err(_) if initial.as_str().is_empty() => Ok(()),
            Err(_) => {
                let fault = Fault::syntax("this is no assignment", self.span(initial));
                Err(fault.with_help(FOR_SHAPE))
            }
        }
    }
}

fn is_alone(command: &Pair) -> bool {
    command.clone().into_inner().all(|arguments| arguments.as_str().is_empty())
}
