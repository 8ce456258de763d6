//! Conditions whose logic is not what it seems.

use super::Lint;
use crate::ir::{Chain, Condition, Connective, Fault, Unit};
use crate::optimize;

pub fn find(mut unit: Unit, lint: &Lint, warnings: &mut Vec<Fault>) {
    for statement in &mut unit.statements {
        statement.action.conditions(&mut |condition| inspect(condition, lint, warnings));
    }
}

/// Folds as it goes, innermost first, so that each test is folded and warned of once.
fn inspect(condition: &mut Condition, lint: &Lint, warnings: &mut Vec<Fault>) {
    if let Condition::Chain(chain) = condition {
        warnings.extend(misleading_order(chain));
    }
    let span = condition.span();
    let warned = warnings.len();
    condition.children(&mut |child| inspect(child, lint, warnings));
    optimize::simplify(condition, lint.limits);
    if let (Some(truth), Some(span)) = (optimize::foregone(condition), span)
        && warnings.len() == warned
        && !lint.is_constant
    {
        warnings.push(Fault::syntax(format!("this condition is always {truth}"), span));
    }
}

/// Reading from the left differs from the usual precedence just where an AND follows an OR or XOR.
fn misleading_order(chain: &Chain) -> Option<Fault> {
    let mut after_or =
        chain.rest.iter().skip_while(|(connective, _)| *connective == Connective::And);
    let or = if after_or.next()?.0 == Connective::Xor { "XOR" } else { "OR" };
    let (_, term) = after_or.find(|(connective, _)| *connective == Connective::And)?;
    let span = chain.first.span()?.to(term.span()?);
    let message = format!("AND follows {or}, but does not bind tighter in this dialect");
    let help = format!("`a {or} b AND c` is read from the left, as `(a {or} b) AND c`");
    Some(Fault::syntax(message, span).with_help(help))
}
