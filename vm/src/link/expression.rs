//! What a program computes, as a graph in which equal expressions are one.

use foldhash::HashMap;
use smallvec::SmallVec;

use crate::functions::{Function, FunctionRef};
use crate::value::{Constant, Fold, Tidy};
use crate::variable::Read;

/// Operands are built and computed by recursion, so a deeper one is left to the interpreter.
const DEEPEST: u8 = 64;

/// The most values that one expression takes.
pub(crate) const MOST_PARTS: usize = 8;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct ExpressionId(u32);

impl ExpressionId {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

pub(crate) type Parts = SmallVec<[ExpressionId; 4]>;

/// It has no effect, so it may be computed early, twice or never.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Expression {
    Constant(Constant),
    Read(Read),
    Tidy(Tidy, ExpressionId),
    Join(Parts),
    Apply(FunctionRef, Parts),
    /// A text folded, unless it is all ASCII. That is enough for a test which ignores case.
    ForeignCase(Fold, ExpressionId),
    /// The difference of two floats, or NaN if rounding them to 12 digits could change its sign.
    Gap([ExpressionId; 2]),
}

impl Expression {
    pub fn parts(&self) -> &[ExpressionId] {
        match self {
            Expression::Constant(_) | Expression::Read(_) => &[],
            Expression::Tidy(_, only) | Expression::ForeignCase(_, only) => {
                std::slice::from_ref(only)
            }
            Expression::Join(parts) | Expression::Apply(_, parts) => parts,
            Expression::Gap(sides) => sides,
        }
    }

    /// `parts` are as many as it has.
    pub fn with_parts(&self, parts: Parts) -> Self {
        match *self {
            Expression::Constant(_) | Expression::Read(_) => self.clone(),
            Expression::Tidy(tidy, _) => Expression::Tidy(tidy, parts[0]),
            Expression::ForeignCase(fold, _) => Expression::ForeignCase(fold, parts[0]),
            Expression::Join(_) => Expression::Join(parts),
            Expression::Apply(function, _) => Expression::Apply(function, parts),
            Expression::Gap(_) => Expression::Gap([parts[0], parts[1]]),
        }
    }
}

/// See [`Expression::Gap`]. Rounding moves a number by at most 5e-12 of itself, and leaves a short
/// whole one as it is.
#[inline(always)]
pub(crate) fn gap(left: f64, right: f64) -> f64 {
    /// Adding it drops the fraction of a smaller number.
    const NO_FRACTION: f64 = (3_u64 << 51) as f64;
    let is_settled =
        (left == right) & (left + NO_FRACTION - NO_FRACTION == left) & (left.abs() < 1e12);
    let is_wide = (left - right).abs() > 1e-11 * (left.abs() + right.abs()) + f64::MIN_POSITIVE;
    if is_wide | is_settled { left - right } else { f64::NAN }
}

/// What is known of an expression's value before it is computed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Sort {
    Text,
    Int,
    Float,
    /// An integer, or the text of a decimal.
    Fraction,
    Any,
}

impl Sort {
    pub fn is_number(self) -> bool {
        matches!(self, Sort::Int | Sort::Float | Sort::Fraction)
    }
}

#[derive(Default)]
pub(crate) struct Expressions {
    /// Each with its sort and its depth. Its parts stand before it.
    all: Vec<(Expression, Sort, u8)>,
    known: HashMap<Expression, ExpressionId>,
}

impl Expressions {
    pub fn with_capacity(capacity: usize) -> Self {
        let known = HashMap::with_capacity_and_hasher(capacity, Default::default());
        Self { all: Vec::with_capacity(capacity), known }
    }

    /// Gives nothing for one that is too deep or too wide.
    pub fn add(&mut self, expression: Expression, sort: Sort) -> Option<ExpressionId> {
        let depths = expression.parts().iter().map(|part| self.all[part.index()].2 + 1);
        let depth = depths.max().unwrap_or(0);
        if depth > DEEPEST || expression.parts().len() > MOST_PARTS {
            return None;
        }
        Some(*self.known.entry(expression).or_insert_with_key(|expression| {
            self.all.push((expression.clone(), sort, depth));
            ExpressionId(self.all.len() as u32 - 1)
        }))
    }

    /// Frees what only `add` needs.
    pub fn finish(&mut self) {
        self.known = HashMap::default();
    }

    pub fn are_all_leaves(&self) -> bool {
        self.all.iter().all(|&(_, _, depth)| depth == 0)
    }

    pub fn count(&self) -> usize {
        self.all.len()
    }

    pub fn get(&self, id: ExpressionId) -> &Expression {
        &self.all[id.index()].0
    }

    pub fn sort(&self, id: ExpressionId) -> Sort {
        self.all[id.index()].1
    }

    pub fn constant(&self, id: ExpressionId) -> Option<&Constant> {
        if let Expression::Constant(constant) = self.get(id) { Some(constant) } else { None }
    }

    /// The constant as a function would read it for an integer.
    pub fn integer(&self, id: ExpressionId) -> Option<i64> {
        self.constant(id)?.value().parse_integer()
    }

    /// The constant as a function would read it for a text.
    pub fn text(&self, id: ExpressionId) -> Option<Vec<u8>> {
        Some(self.constant(id)?.value().text().to_vec())
    }

    pub fn read(&self, id: ExpressionId) -> Option<Read> {
        if let Expression::Read(read) = self.get(id) { Some(*read) } else { None }
    }

    /// Its arguments, if it applies this function.
    pub fn arguments(&self, id: ExpressionId, of: &'static Function) -> Option<&[ExpressionId]> {
        match self.get(id) {
            Expression::Apply(function, arguments) if *function == FunctionRef(of) => {
                Some(arguments)
            }
            _ => None,
        }
    }

    /// Visits an expression and its parts, but not the parts of one for which `visit` says no.
    pub fn walk(&self, id: ExpressionId, visit: &mut impl FnMut(ExpressionId) -> bool) {
        if visit(id) {
            self.get(id).parts().iter().for_each(|&part| self.walk(part, visit));
        }
    }
}
