//! The loops whose rows come from the host: `read-line` and `run-query`.
//!
//! The host steers them by two exit codes, which are SQLite's. To any other the body runs once.

use condc_vm::functions::{commands, lists};

use super::Reader;
use super::flow::LOOP;
use super::other::HostCommand;
use crate::ir::{self, Condition, Fault, Operand, Relation};
use crate::lower::BlockKind;

pub static READ_LINE: BlockKind = BlockKind { opener: "read-line", closer: "end-read-line" };
pub static QUERY: BlockKind = BlockKind { opener: "run-query", closer: "end-query" };

/// From the closing statement: the host has set another row.
const ANOTHER_ROW: i64 = 100;
/// From the opening statement: there is no row at all.
const NO_ROW: i64 = 101;

impl Reader<'_, '_> {
    /// The loop that a statement opens, by its name and its other words.
    pub(super) fn loop_of<'t>(
        &self,
        name: &str,
        mut words: impl Iterator<Item = &'t str>,
    ) -> Option<&'static BlockKind> {
        // The manual's examples also leave out `end-query` without saying `no-loop`.
        let has_end = self.hints.last_query_end.is_some_and(|end| end > self.base);
        match name {
            "read-line" => Some(&READ_LINE),
            "run-query" | "run-prepared-query" if has_end && words.all(|it| it != "no-loop") => {
                Some(&QUERY)
            }
            _ => None,
        }
    }

    pub(super) fn open_host_loop(&mut self, kind: &'static BlockKind, opener: HostCommand) {
        let (the_loop, body, checks) =
            (self.builder.open_loop(kind), self.builder.label(), opener.checks);
        self.enter(kind);
        self.builder.jump_unless(gives(opener.run, NO_ROW), body);
        self.builder.jump(the_loop.end);
        self.builder.place(the_loop.next);
        self.builder.jump_unless(gives(run(kind.closer), ANOTHER_ROW), the_loop.end);
        self.builder.place(body);
        checks.into_iter().for_each(|check| self.builder.perform(check));
    }

    /// The host is told when one of its loops is left.
    pub(super) fn break_loop(&mut self, word: &str) -> Result<(), Fault> {
        if self.scopes.innermost(&[&READ_LINE, &QUERY]) > self.scopes.innermost(&[&LOOP]) {
            self.builder.perform(run(word));
        }
        self.builder.leave_loops(1, word)
    }
}

fn run(word: &str) -> Operand {
    Operand::apply(
        &commands::RUN,
        [Operand::constant(word), Operand::constant(word).then(&lists::OF)],
    )
}

fn gives(command: Operand, code: i64) -> Condition {
    Condition::compare(command, Relation::Equal, Operand::constant(code), ir::Rule::TYPED)
}
