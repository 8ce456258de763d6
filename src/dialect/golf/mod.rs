//! The front end of Golf: typed comparisons, and the statements of a request handler.

mod assignment;
mod comparison;
mod defined;
mod expression;
mod flow;
mod host_loops;
mod lines;
mod literal;
mod names;
mod notes;
mod once;
mod other;
mod output;
mod parameters;
mod scope;
mod script;
mod syntax;
mod types;

use condc_vm::bytecode::LabelRules;
use condc_vm::fold::Fold;

use self::syntax::{Pair, Rule};
use crate::ir::{Condition, Fault, Role, Span};
use crate::lower::syntax::whole_statement;
use crate::lower::{Builder, FrontEnd, Spliced};

pub static FRONT_END: FrontEnd = FrontEnd {
    names: Fold::None,
    role: |_| Role::Global,
    labels: LabelRules { fold: Fold::None, search_onward: false },
    condition,
    script: |builder| {
        let lines = lines::join(builder.source);
        Reader::new(builder, &lines).script();
    },
    is_statement: script::is_statement,
    spelling: notes::SPELLING,
};

fn condition(builder: &mut Builder<'_>) -> Result<Condition, Fault> {
    let lines = lines::join(builder.source);
    let mut reader = Reader::new(builder, &lines);
    let pair = match reader.parse(Rule::lone_condition, lines.text()) {
        Err(_) if script::is_statement(lines.text()) => {
            return Err(whole_statement(builder.source));
        }
        parsed => parsed?,
    };
    let condition = reader.condition(pair)?;
    reader.settle_types()?;
    Ok(condition)
}

/// Turns pairs into IR. Each module adds the methods for its part of the grammar.
struct Reader<'r, 's> {
    builder: &'r mut Builder<'s>,
    lines: &'r Spliced,
    /// Where, in `lines`, the text starts that the current pairs were parsed from.
    base: usize,
    inference: types::Inference,
    scopes: scope::Scopes,
    hints: script::Hints,
    /// A place in the source that was asked for, and the line breaks before it.
    counted_lines: (usize, usize),
}

impl<'r, 's> Reader<'r, 's> {
    fn new(builder: &'r mut Builder<'s>, lines: &'r Spliced) -> Self {
        Self {
            builder,
            lines,
            base: 0,
            inference: Default::default(),
            scopes: Default::default(),
            hints: Default::default(),
            counted_lines: (0, 0),
        }
    }

    fn span(&self, pair: &Pair) -> Span {
        self.in_source(crate::lower::syntax::span(pair))
    }

    fn in_source(&self, span: Span) -> Span {
        self.lines.in_source(self.base + span.start as usize..self.base + span.end as usize)
    }

    /// Reports a fault, so that reading can go on.
    fn reported<T>(&mut self, outcome: Result<T, Fault>) -> Option<T> {
        outcome.map_err(|fault| self.builder.error(fault)).ok()
    }
}
