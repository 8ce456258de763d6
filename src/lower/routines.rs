//! Operands that run statements, and operands that are read from another text than the source.

use std::mem;

use foldhash::HashSet;

use super::{Builder, Findings};
use crate::ir::{Action, Fault, Kind, Node, Operand, Routine, Span, Step};

impl Builder<'_> {
    /// Takes back what was added since that `position`. It runs whenever the operand is computed,
    /// and `result` is then its value.
    pub fn routine(&mut self, position: usize, result: Operand) -> Result<Operand, Fault> {
        let statements = self.statements.split_off(position);
        if statements.is_empty() {
            return Ok(result);
        }
        let mut placed = HashSet::default();
        for statement in statements.iter().filter(|_| self.kind == Kind::Condition) {
            let goes_on = match statement.action {
                Action::Place(label) => placed.insert(label.0),
                Action::Jump(to) | Action::JumpUnless(_, to) => !placed.contains(&to.0),
                Action::Goto { .. } | Action::Call { .. } | Action::Return(_) => false,
                _ => true,
            };
            if !goes_on {
                let fault = Fault::syntax("a condition cannot loop or call", statement.span);
                return Err(fault.with_help("write a script for this"));
            }
        }
        Ok(Step::Run(Box::new(Routine { statements, result })).into())
    }

    /// Has `read` take `text` for the source. Whatever goes wrong in it, now or when it runs, marks
    /// `place`, and a message that is known now starts with `origin`.
    pub fn read_aside(
        &mut self,
        text: &str,
        (origin, place): (&str, Span),
        read: impl FnOnce(&mut Builder<'_>) -> Result<Operand, Fault>,
    ) -> Result<Operand, Fault> {
        let (source, options, span) = (self.source, self.options, self.span);
        let findings = mem::take(&mut self.findings);
        let outer = mem::replace(self, Self::new(self.front_end, self.kind, source, options));
        let mut inner = Builder { source: text, options, span: Span::default(), ..outer };
        let result = read(&mut inner);
        let Findings { errors, warnings, .. } = mem::take(&mut inner.findings);
        *self = Builder { source, options, span, findings, ..inner };

        let moved = |fault: &Fault| {
            // Of texts inside each other, the innermost is named.
            let is_named = fault.message().starts_with(ASIDE);
            let origin = if is_named { String::new() } else { format!("{ASIDE}{origin}: ") };
            let moved = Fault::new(fault.kind(), origin + fault.message()).at(place);
            fault.help().into_iter().fold(moved, Fault::with_help)
        };
        self.findings.errors.extend(errors.iter().map(moved));
        self.findings.warnings.extend(warnings.iter().map(moved));
        let mut operand = result.map_err(|fault| moved(&fault))?;
        // A warning about one of its tests could not show that test.
        let of_tests = (!self.is_checking()).then_some(place);
        operand.walk(&mut |node| match node {
            Node::Step(Step::Apply { span, .. }) => *span = Some(place),
            Node::Step(Step::Fail(fault)) => *fault = moved(fault),
            Node::Step(_) => {}
            Node::Test(test) => test.span = test.span.and(of_tests),
            Node::Statement(statement) => statement.span = place,
        });
        Ok(operand)
    }
}

const ASIDE: &str = "in the ";
