//! Making expressions, each in its plainest form. Whatever gives `None` is left to the interpreter.

use smallvec::smallvec;

use super::sketch::Sketch;
use crate::functions::{Function, FunctionRef, integer, paths, text, typed};
use crate::link::expression::{Expression, ExpressionId, MOST_PARTS, Parts, Sort};
use crate::link::forms;
use crate::value::{Constant, Fold, Tidy, Type, Value};
use crate::variable::{IfUnset, Read};

/// A longer result is cheaper to build when it is needed than to keep.
const LONGEST_RESULT: usize = 1024;

fn sort_of(ty: Option<Type>) -> Sort {
    match ty {
        Some(Type::Text) => Sort::Text,
        Some(Type::Int) => Sort::Int,
        _ => Sort::Any,
    }
}

impl Sketch<'_> {
    pub fn constant(&mut self, value: Value<'_>) -> Option<ExpressionId> {
        let sort = if let Value::Float(_) = value { Sort::Float } else { sort_of(value.ty()) };
        self.expressions.add(Expression::Constant(value.into()), sort)
    }

    pub fn read(&mut self, read: Read) -> Option<ExpressionId> {
        let ty = self.types[read.slot.index()].filter(|_| read.if_unset == IfUnset::Fail);
        self.expressions.add(Expression::Read(read), sort_of(ty))
    }

    pub fn append(&mut self, left: ExpressionId, right: ExpressionId) -> Option<ExpressionId> {
        let mut pieces: Parts = match self.expressions.get(left) {
            Expression::Join(pieces) if pieces.len() < MOST_PARTS => pieces.clone(),
            _ => smallvec![left],
        };
        pieces.push(right);
        self.expressions.add(Expression::Join(pieces), Sort::Text)
    }

    pub fn tidy(&mut self, tidy: Tidy, id: ExpressionId) -> Option<ExpressionId> {
        match (self.expressions.get(id), self.expressions.sort(id)) {
            (_, sort) if sort.is_number() => Some(id),
            (&Expression::Read(read @ Read { tidy: Tidy::None, .. }), _) => {
                self.read(Read { tidy, ..read })
            }
            (
                Expression::Read(Read { tidy: Tidy::Trim, .. }) | Expression::Tidy(Tidy::Trim, _),
                _,
            ) if tidy == Tidy::Trim => Some(id),
            (_, sort) => self.expressions.add(Expression::Tidy(tidy, id), sort),
        }
    }

    pub fn apply(
        &mut self,
        function: &'static Function,
        given: &[ExpressionId],
    ) -> Option<ExpressionId> {
        let constants = given.iter().map(|&id| self.expressions.constant(id).map(Constant::value));
        if let Some(values) = constants.collect::<Option<Vec<Value>>>() {
            let mut limits = self.limits;
            limits.value_bytes = limits.value_bytes.min(LONGEST_RESULT);
            return self.constant(function.compute(&values, &limits)?.ok()?.value());
        }
        if let Some(plainer) = self.plainer(FunctionRef(function), given) {
            return Some(plainer);
        }
        let function = Some(FunctionRef(function)).filter(|it| it.0.is_pure())?;
        let sort = forms::find(function).map_or(Sort::Any, |form| form.gives);
        self.expressions.add(Expression::Apply(function, given.into()), sort)
    }

    fn plainer(&mut self, function: FunctionRef, given: &[ExpressionId]) -> Option<ExpressionId> {
        let is = |other| function == FunctionRef(other);
        let all = &self.expressions;
        let all_are = |sort| given.iter().all(|&id| all.sort(id) == sort);
        let number = |index: usize| given.get(index).map_or(Some(i64::MAX), |&id| all.integer(id));
        let tidies = [Tidy::Trim, Tidy::Unquote, Tidy::Squeeze];
        if let Some(tidy) = tidies.into_iter().find(|&it| text::tidier(it).is_some_and(is)) {
            self.tidy(tidy, given[0])
        } else if is(&typed::NUMBER) && all_are(Sort::Int)
            || is(&typed::STRING) && all_are(Sort::Text)
        {
            Some(given[0])
        } else if is(&typed::SUM) && all_are(Sort::Int) {
            given[1..]
                .iter()
                .try_fold(given[0], |sum, &term| self.apply(&integer::ADD, &[sum, term]))
        } else if is(&typed::SUM) && all_are(Sort::Text) {
            given[1..].iter().try_fold(given[0], |joined, &piece| self.append(joined, piece))
        } else if is(&text::SUBSTRING) {
            match (number(1)?, number(2)?) {
                (0, count) => self.by_count(&text::LEFT, count, given[0]),
                (start @ ..0, count) if count >= start.checked_neg()? => {
                    self.by_count(&text::RIGHT, -start, given[0])
                }
                _ => None,
            }
        } else if is(&text::MIDDLE) {
            if all.text(given[1])?.is_empty() {
                let rest = self.constant(i64::MAX.into())?;
                return self.apply(&text::MIDDLE, &[given[0], rest, given[2]]);
            }
            match (number(0)?, number(1)?) {
                (0, count @ 0..) => self.by_count(&text::LEFT, count, given[2]),
                (start @ 1.., i64::MAX) => self.by_count(&text::RIGHT, -start, given[2]),
                _ => None,
            }
        } else if is(&text::INDEX) && number(2) == Some(1) {
            self.apply(&text::INDEX, &given[..2])
        } else if [&paths::DIRECTORY, &paths::FILE_NAME, &paths::STEM, &paths::EXTENSION]
            .into_iter()
            .any(is)
        {
            // They drop the quotes themselves.
            let &[path, stripped] = all.arguments(given[0], &text::STRIP)? else { return None };
            (all.text(stripped)? == b"\"").then(|| self.apply(function.0, &[path]))?
        } else {
            None
        }
    }

    fn by_count(
        &mut self,
        function: &'static Function,
        count: i64,
        text: ExpressionId,
    ) -> Option<ExpressionId> {
        let count = self.constant(count.into())?;
        self.apply(function, &[count, text])
    }

    /// The expression for a test that reads it as text under `fold`, without the changes of case that
    /// this undoes. `is_moot` says whether another fold before it can be told.
    pub fn uncased(
        &mut self,
        id: ExpressionId,
        fold: Fold,
        is_moot: &impl Fn(Fold) -> bool,
    ) -> Option<ExpressionId> {
        let cases = [(&text::UPPER, Fold::Upper), (&text::LOWER, Fold::Lower)];
        let cuts = [&text::LEFT, &text::RIGHT].map(FunctionRef);
        let parts = match self.expressions.get(id).clone() {
            Expression::Tidy(tidy, text) => {
                let text = self.uncased(text, fold, is_moot)?;
                return self.tidy(tidy, text);
            }
            Expression::Apply(function, given) if cuts.contains(&function) => {
                let text = self.uncased(given[1], fold, is_moot)?;
                return self.apply(function.0, &[given[0], text]);
            }
            Expression::Apply(function, given) => {
                let (_, case) = cases.into_iter().find(|it| FunctionRef(it.0) == function)?;
                return match case == fold || is_moot(case) {
                    true => Some(given[0]),
                    false => {
                        self.expressions.add(Expression::ForeignCase(case, given[0]), Sort::Text)
                    }
                };
            }
            Expression::Join(parts) => parts,
            _ => return None,
        };
        // Only ASCII parts the pieces so that no character can span two of them.
        let is_ascii = |&id: &ExpressionId| {
            self.expressions.text(id).is_some_and(|it| !it.is_empty() && it.is_ascii())
        };
        if !parts.windows(2).all(|pair| pair.iter().any(is_ascii)) {
            return None;
        }
        let parts = parts.into_iter().map(|part| self.uncased(part, fold, is_moot).unwrap_or(part));
        let joined = Expression::Join(parts.collect());
        self.expressions.add(joined, Sort::Text)
    }
}
