//! Rewrites the ways in which scripts spell a plain test: `@LEFT` against a constant is a prefix,
//! `@INDEX` against 0 is a substring, and so on. Each holds for every value.

use super::sketch::{Ask, Draft, Next, Sketch, Task};
use crate::bytecode::{IfUnset, Predicate, PredicateId};
use crate::functions::{bytes, text};
use crate::link::expression::{Expression, ExpressionId, Sort};
use crate::link::quick::Quick;
use crate::pattern::{Anchor, Pattern, Style, Syntax};
use crate::value::characters::length;
use crate::value::number::{Numbers, trim_blanks};
use crate::value::{Constant, Fold, Relation, Rule, Tidy};

/// A longer constant is not searched for the separators of a joined text.
const LONGEST_SPLIT: usize = 256;

/// Also drops the drafts that are absorbed.
pub(super) fn rewrite(sketch: &mut Sketch, is_absorbed: &[bool]) {
    let mut moved: Vec<Option<Next>> = Vec::with_capacity(is_absorbed.len());
    let follow =
        |moved: &[Option<Next>], next: Next| moved.get(next.index()).copied().unwrap_or(Some(next));
    for (Draft { origin, mut task }, &is_absorbed) in
        std::mem::take(&mut sketch.drafts).into_iter().zip(is_absorbed)
    {
        for next in task.successors() {
            // Only another absorbed draft leads to one.
            *next = follow(&moved, *next).unwrap_or(*next);
        }
        moved.push(
            (!is_absorbed).then(|| {
                sketch.rewritten(origin, task).unwrap_or_else(|| sketch.push(origin, task))
            }),
        );
    }
    sketch.entries.iter_mut().for_each(|entry| *entry = entry.and_then(|it| follow(&moved, it)));
}

/// An expression is, or is not, a constant text.
struct Equality {
    subject: ExpressionId,
    /// Folded.
    text: Vec<u8>,
    fold: Fold,
    is_negated: bool,
}

impl Sketch<'_> {
    fn rewritten(&mut self, origin: u32, task: Task) -> Option<Next> {
        let Task::Test { ask, exits: [no, yes], unsure: None } = task else { return None };
        if ask.operands().iter().all(|&it| self.expressions.read(it).is_some()) {
            return None;
        }
        let exits = |is_negated| if is_negated { [yes, no] } else { [no, yes] };
        let (ask, is_negated) = match ask {
            Ask::Holds(subject, predicate) => {
                let equality = self.equality(subject, predicate);
                if let Some(equality) = &equality
                    && let Some(asks) = self.pieces(equality)
                {
                    return Some(self.all_of(origin, &asks, exits(equality.is_negated)));
                }
                let predicate =
                    equality.as_ref().and_then(|it| self.as_number(it)).unwrap_or(predicate);
                (equality.and_then(|it| Some((self.affix(&it)?, it.is_negated))))
                    .or_else(|| self.search(subject, predicate))
                    .or_else(|| self.widened(subject, predicate))
                    .unwrap_or((Ask::Holds(subject, predicate), false))
            }
            Ask::Compare(sides, relation, rule) => match self.roughly(sides, relation, rule) {
                Some(ask) => {
                    let unsure = Some(self.push(origin, task));
                    return Some(self.push(origin, Task::Test { ask, exits: [no, yes], unsure }));
                }
                None => self.replacement(sides, relation, rule)?,
            },
            Ask::Finite(..) | Ask::Match(..) => return None,
        };
        Some(self.push(origin, Task::test(ask, exits(is_negated))))
    }

    fn equality(&self, subject: ExpressionId, predicate: PredicateId) -> Option<Equality> {
        let Predicate::Compare(rule, relation, Constant::Text(text)) = self.predicate(predicate)
        else {
            return None;
        };
        let is_about_text = match rule.numbers {
            Numbers::Typed => {
                self.expressions.sort(subject) == Sort::Text
                    && !text.contains(&0)
                    && !rule.fold.is_unicode()
            }
            numbers => !numbers.accepts(text),
        };
        let is_negated = *relation == Relation::NotEqual;
        (is_about_text && relation.is_equality()).then(|| Equality {
            subject,
            text: rule.fold.to_vec(text),
            fold: rule.fold,
            is_negated,
        })
    }

    /// An integer has one spelling, so `"%@len[%a]" == "5"` need not spell it.
    fn as_number(
        &mut self,
        Equality { subject, text, is_negated, .. }: &Equality,
    ) -> Option<PredicateId> {
        let int: i64 = str::from_utf8(text).ok()?.parse().ok()?;
        if self.expressions.sort(*subject) != Sort::Int || int.to_string().as_bytes() != text {
            return None;
        }
        let relation = if *is_negated { Relation::NotEqual } else { Relation::Equal };
        self.add_predicate(Predicate::Compare(Rule::TYPED, relation, Constant::Int(int)))
    }

    /// The subject has the literal there.
    fn has(
        &mut self,
        subject: ExpressionId,
        anchor: Anchor,
        literal: &[u8],
        fold: Fold,
    ) -> Option<Ask> {
        if literal.is_empty()
            || literal.iter().any(|byte| b"*?".contains(byte))
            || str::from_utf8(literal).is_err()
        {
            return None;
        }
        let star = |unless| if anchor == unless { &b""[..] } else { b"*" };
        let text = [star(Anchor::Start), literal, star(Anchor::End)].concat().into();
        let pattern = Pattern { style: Style::new(Syntax::Wildcard, fold), text };
        Some(Ask::Holds(subject, self.add_predicate(Predicate::Matches(pattern))?))
    }

    /// So many characters from one end as the constant has.
    fn affix(&mut self, Equality { subject, text, fold, .. }: &Equality) -> Option<Ask> {
        let all = &self.expressions;
        // Trimming can only shorten the part, and then it differs either way.
        let subject = match *all.get(*subject) {
            Expression::Tidy(Tidy::Trim, part) if trim_blanks(text) == text => part,
            _ => *subject,
        };
        let (whole, count, anchor, wanted) =
            if let Some(&[count, whole]) = all.arguments(subject, &text::LEFT) {
                (whole, count, Anchor::Start, length(text))
            } else if let Some(&[count, whole]) = all.arguments(subject, &text::RIGHT) {
                (whole, count, Anchor::End, length(text))
            } else {
                let &[whole, count] =
                    all.arguments(subject, &bytes::CUT).filter(|_| !fold.is_unicode())?
                else {
                    return None;
                };
                (whole, count, Anchor::Start, text.len())
            };
        (all.integer(count)? == wanted as i64).then(|| self.has(whole, anchor, text, *fold))?
    }

    /// A position or a count, of which it only matters whether there is any, or whether it is 0.
    fn search(&mut self, subject: ExpressionId, predicate: PredicateId) -> Option<(Ask, bool)> {
        let all = &self.expressions;
        let (whole, wanted, fold, none) =
            match (all.arguments(subject, &text::INDEX), all.arguments(subject, &text::COUNT)) {
                (Some(&[whole, wanted]), _) => (whole, wanted, Fold::Upper, -1),
                (_, Some(&[wanted, whole])) => (whole, wanted, Fold::None, 0),
                _ => return None,
            };
        let (Quick::Range(range), is_negated) = Quick::new(self.prepared(predicate), Tidy::None)?
        else {
            return None;
        };
        let first = i128::from(range.first_integer).max(none);
        let end = i128::from(range.first_integer) + i128::from(range.integer_count);
        let (anchor, is_absence) = match (first - none, end - none) {
            (0, 1) => (Anchor::Anywhere, true),
            (1, _) if end > i128::from(i64::MAX) => (Anchor::Anywhere, false),
            (1, 2) if none == -1 => (Anchor::Start, false),
            _ => return None,
        };
        Some((self.has(whole, anchor, &all.text(wanted)?, fold)?, is_negated != is_absence))
    }

    /// Replacing something in a text changes it just if it is there.
    fn replacement(
        &mut self,
        [a, b]: [ExpressionId; 2],
        relation: Relation,
        rule: Rule,
    ) -> Option<(Ask, bool)> {
        let all = &self.expressions;
        let (whole, old, new) =
            [(a, b), (b, a)].into_iter().find_map(|(changed, whole)| {
                match *all.arguments(changed, &text::REPLACE)? {
                    [same, old, new] if same == whole => {
                        Some((whole, all.text(old)?, all.text(new)?))
                    }
                    _ => None,
                }
            })?;
        // Under a Unicode fold only a deletion is sure to show.
        let shows =
            if rule.fold.is_unicode() { new.is_empty() } else { !rule.fold.equal(&old, &new) };
        if !shows || rule.numbers != Numbers::Never || !relation.is_equality() {
            return None;
        }
        Some((self.has(whole, Anchor::Anywhere, &old, Fold::None)?, relation == Relation::Equal))
    }

    /// A test for each variable of a joined text, if the constants between them fit in only one way.
    fn pieces(&mut self, Equality { subject, text, fold, .. }: &Equality) -> Option<Vec<Ask>> {
        let all = &self.expressions;
        let Expression::Join(pieces) = all.get(*subject) else { return None };
        // Each variable is followed by a separator. The first and the last may be empty.
        let (mut variables, mut separators) = (Vec::new(), vec![Vec::new()]);
        for &piece in pieces {
            match all.text(piece) {
                Some(constant) => separators
                    .last_mut()?
                    .extend(fold.to_vec(str::from_utf8(&constant).ok()?.as_bytes())),
                None => {
                    variables.push(piece);
                    separators.push(Vec::new());
                }
            }
        }
        let [head, between @ .., tail] = &separators[..] else { return None };
        let rest = text
            .strip_prefix(&head[..])?
            .strip_suffix(&tail[..])
            .filter(|it| it.len() <= LONGEST_SPLIT)?;
        let equals = |part: &[u8]| {
            Predicate::Compare(
                Rule::new(Numbers::Never, *fold),
                Relation::Equal,
                Constant::Text(part.into()),
            )
        };
        let parts = only_split(rest, between)?.into_iter().zip(variables);
        parts
            .map(|(part, variable)| Some(Ask::Holds(variable, self.add_predicate(equals(part))?)))
            .collect()
    }

    /// After a test that is false, those whose operand might fail are still asked.
    fn all_of(&mut self, origin: u32, asks: &[Ask], [mut no, mut yes]: [Next; 2]) -> Next {
        for (index, &ask) in asks.iter().enumerate().rev() {
            let read = self.expressions.read(ask.operands()[0]);
            let is_safe =
                read.is_some_and(|it| matches!(it.if_unset, IfUnset::Empty | IfUnset::Zero));
            let after_false = if is_safe || index == 0 {
                no
            } else {
                self.push(origin, Task::test(ask, [no; 2]))
            };
            (no, yes) = (after_false, self.push(origin, Task::test(ask, [no, yes])));
        }
        yes
    }
}

/// The parts between the separators, if taking each as early and as late as can be gives the same.
fn only_split<'a>(text: &'a [u8], separators: &[Vec<u8>]) -> Option<Vec<&'a [u8]>> {
    let (mut parts, mut rest) = (Vec::new(), text);
    for separator in separators {
        let at = memchr::memmem::find(rest, separator).filter(|_| !separator.is_empty())?;
        parts.push(&rest[..at]);
        rest = &rest[at + separator.len()..];
    }
    parts.push(rest);
    rest = text;
    for (separator, part) in separators.iter().zip(&parts[1..]).rev() {
        let at = memchr::memmem::rfind(rest, separator)
            .filter(|at| at + separator.len() + part.len() == rest.len())?;
        rest = &rest[..at];
    }
    Some(parts)
}
