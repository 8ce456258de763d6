//! Chains, pipes, blocks, IF and redirections.

use condc_vm::Stage;
use condc_vm::fault::Shown;
use condc_vm::functions::commands;

use super::Lowering;
use super::syntax::{Pair, Rule};
use super::tree::{Line, Link, Unit};
use crate::ir::{Condition, Fault, Operand, Relation};
use crate::lower::Builder;

/// Each is an operator of `commands::REDIRECT` and the word of its file, if it has one.
pub type Redirections<'t> = Vec<(&'t str, Option<Pair<'t>>)>;

impl Lowering {
    pub(super) fn line(&mut self, builder: &mut Builder, line: Line) {
        self.note_chain(builder, &line);
        for Link { operator, stages } in line {
            match operator.filter(|it| it.as_rule() != Rule::then) {
                None => self.pipe(builder, stages),
                Some(operator) => {
                    builder.span = self.span(&operator);
                    let runs = self.succeeded().negated_if(operator.as_rule() == Rule::on_failure);
                    let changed = builder.when(runs.written(builder.span), |builder| {
                        self.as_branch(|this| this.pipe(builder, stages))
                    });
                    self.changes.extend(changed);
                }
            }
        }
    }

    pub(super) fn succeeded(&self) -> Condition {
        Condition::compare(self.status(), Relation::Equal, Operand::constant(0), super::NUMERIC)
    }

    fn pipe(&mut self, builder: &mut Builder, mut stages: Vec<Unit>) {
        if let Some(Unit::Command(first)) = stages.first() {
            builder.span = self.span(first);
        }
        if stages.len() > 1 {
            return builder.pipe(Stage::Producer, stages, |builder, stage| {
                self.unit(builder, stage);
                self.status()
            });
        }
        self.unit(builder, stages.pop().unwrap_or(Unit::Empty));
    }

    fn unit(&mut self, builder: &mut Builder, unit: Unit) {
        let outcome = match unit {
            Unit::Broken(fault) => Err(fault),
            Unit::Command(command) => self.command(builder, command),
            Unit::Block { lines, redirections } => self.block(builder, lines, &redirections),
            Unit::For { head, body, depth } => self.for_loop(builder, head, body, depth),
            Unit::If { branches, otherwise } => return self.branches(builder, branches, otherwise),
            Unit::Empty => return self.succeed(builder),
        };
        outcome.unwrap_or_else(|fault| self.report(builder, fault));
    }

    fn block(
        &mut self,
        builder: &mut Builder,
        lines: Vec<Line>,
        redirections: &[Pair],
    ) -> Result<(), Fault> {
        if let Some(first) = redirections.first() {
            builder.span = self.span(first);
        }
        let redirections = self.redirections(redirections).unwrap_or_else(|fault| {
            self.report(builder, fault);
            Vec::new()
        });
        self.redirected(builder, redirections, |this, builder| {
            lines.into_iter().for_each(|line| this.line(builder, line));
            Ok(())
        })
    }

    fn branches(
        &mut self,
        builder: &mut Builder,
        branches: Vec<(Pair, Line)>,
        otherwise: Option<Line>,
    ) {
        let (end, mut head_span) = (builder.label(), builder.span);
        let mut changed = Vec::new();
        for (head, body) in branches {
            self.note_guarded(builder, &body);
            head_span = self.span(&head);
            builder.span = head_span;
            let condition = head.into_inner().next().map(|it| self.condition(builder, it));
            let condition = condition.transpose().unwrap_or_else(|fault| {
                self.report(builder, fault);
                None
            });
            builder.when(condition.unwrap_or(Condition::Constant(false)), |builder| {
                changed.extend(self.as_branch(|this| this.line(builder, body)));
                builder.jump(end);
            });
        }
        changed.extend(self.as_branch(|this| this.line(builder, otherwise.unwrap_or_default())));
        self.changes.extend(changed);
        builder.span = head_span;
        builder.place(end);
        self.succeed(builder);
    }

    /// Checks what was written. Merges go last, since the written order does not count.
    pub(super) fn redirections<'t>(&self, written: &[Pair<'t>]) -> Result<Redirections<'t>, Fault> {
        let (mut redirections, mut taken) = (Redirections::new(), [false; 3]);
        for redirection in written {
            let mut parts = redirection.clone().into_inner();
            let (spelt, file) = (parts.next().map_or("", |it| it.as_str()), parts.next());
            let operator = match spelt {
                ">&2" | "1>&2" => "1>&2",
                "2>&1" => spelt,
                _ if spelt.contains('&') => {
                    redirections.push((spelt, None));
                    continue;
                }
                _ => spelt.trim_start_matches('1'),
            };
            if file.is_none() && !operator.contains('&') {
                let message = format!("{} has no file", Shown(spelt));
                return Err(Fault::syntax(message, self.span(redirection))
                    .with_help("name a file or NUL; `^<` and `^>` are text"));
            }
            let (stream, name) = match operator.as_bytes()[0] {
                b'<' => (0, "input"),
                b'2' => (2, "error stream"),
                _ => (1, "output"),
            };
            if std::mem::replace(&mut taken[stream], true) {
                let message = format!("the {name} is redirected twice");
                return Err(Fault::syntax(message, self.span(redirection))
                    .with_help("remove one redirection; `^<` and `^>` are text"));
            }
            redirections.push((operator, file));
        }
        redirections.sort_by_key(|(_, file)| file.is_none());
        Ok(redirections)
    }

    /// What `body` adds is skipped, with the exit code 1, if a file cannot be opened.
    pub(super) fn redirected(
        &mut self,
        builder: &mut Builder,
        redirections: Redirections,
        body: impl FnOnce(&mut Self, &mut Builder) -> Result<(), Fault>,
    ) -> Result<(), Fault> {
        if redirections.is_empty() {
            return body(self, builder);
        }
        let mut values = Vec::new();
        for (operator, file) in redirections {
            if file.is_none() && !matches!(operator, "1>&2" | "2>&1") {
                let message = format!("the redirection {} is not supported", Shown(operator));
                let fault = Fault::syntax(message, builder.span);
                builder.defer_statement(fault.with_help("only `2>&1` and `1>&2` join streams"));
            }
            let path = file.map(|file| self.operand(builder, &file)).transpose()?;
            values.extend([Operand::constant(operator), path.unwrap_or(Operand::constant(""))]);
        }
        let end = builder.label();
        let opened = Condition::holds(Operand::apply(&commands::TRY_REDIRECT, values));
        let outcome = builder.when(opened, |builder| {
            let outcome = builder.redirected(|builder| body(self, builder));
            builder.jump(end);
            outcome
        });
        self.set_status(builder, Operand::constant(1));
        builder.place(end);
        outcome
    }
}
