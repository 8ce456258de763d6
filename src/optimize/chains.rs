//! Removes needless grouping, negation and constants from chains.

use crate::ir::{Chain, Condition, Connective};

pub(super) fn negate(condition: Condition) -> Condition {
    match condition {
        Condition::Test(mut test) => {
            test.negated = !test.negated;
            Condition::Test(test)
        }
        other => !other,
    }
}

pub(super) fn flatten(condition: &mut Condition) {
    let Condition::Chain(chain) = condition else { return };
    let terms = std::mem::take(&mut chain.rest);
    let (mut first, mut rest) = parts(chain.first.take());
    for (connective, term) in terms {
        match (&first, connective, term) {
            (Condition::Constant(so_far), _, term) if rest.is_empty() => match (so_far, connective)
            {
                (false, Connective::And) | (true, Connective::Or) => {}
                (true, Connective::Xor) => first = negate(term),
                _ => (first, rest) = parts(term),
            },
            (_, Connective::And, Condition::Constant(true)) => {}
            (_, Connective::Or | Connective::Xor, Condition::Constant(false)) => {}
            (_, _, Condition::Chain(inner)) if inner.rest.iter().all(|it| it.0 == connective) => {
                rest.push((connective, inner.first));
                rest.extend(inner.rest);
            }
            (_, _, term) => rest.push((connective, term)),
        }
    }
    *condition = Condition::chain(first, rest);
}

/// A group at the start of a chain changes nothing, since chains fold from the left.
fn parts(condition: Condition) -> (Condition, Vec<(Connective, Condition)>) {
    match condition {
        Condition::Chain(chain) => (chain.first, chain.rest),
        single => (single, Vec::new()),
    }
}

/// The result if there can be only one. The condition may still have to run, for its errors.
pub(crate) fn foregone(condition: &Condition) -> Option<bool> {
    match condition {
        Condition::Constant(truth) => Some(*truth),
        Condition::Test(_) => None,
        Condition::Not(inner) => foregone(inner).map(|truth| !truth),
        Condition::Chain(chain) => {
            let Chain { first, rest } = &**chain;
            rest.iter().fold(foregone(first), |so_far, (connective, term)| {
                match (connective, so_far, foregone(term)) {
                    (Connective::And, Some(false), _) | (Connective::And, _, Some(false)) => {
                        Some(false)
                    }
                    (Connective::Or, Some(true), _) | (Connective::Or, _, Some(true)) => Some(true),
                    (Connective::Xor, a, b) => Some(a? != b?),
                    (_, a, b) => a.and(b),
                }
            })
        }
    }
}
