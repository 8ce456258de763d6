//! A set of rules, linked and indexed.

use std::fmt;
use std::sync::Arc;

use foldhash::HashMap;

use super::index::Index;
use super::rule::StoredRule;
use super::saved;
use crate::error::{Error, Limits};
use crate::interpret::Executable;
use crate::link::{Next, RuleStep};
use crate::pattern::{CompiledPattern, Pattern};
use crate::program::Program;
use crate::row::Runner;
use crate::value::{Type, Value};
use crate::variable::{Names, Variable};

/// Named conditions that share one row of variables. A [`Matcher`](crate::Matcher) finds those that
/// hold, in a time that depends on how many nearly do, and hardly on how many there are.
///
/// It is immutable and cheap to clone, and any number of threads can share it. It displays as its
/// listing, whose text may change between releases.
#[derive(Clone)]
pub struct RuleSet(pub(super) Arc<LinkedSet>);

pub(super) struct LinkedSet {
    pub rules: Vec<StoredRule>,
    /// A program that has all the variables, and asks nothing.
    pub frame: Executable,
    pub names: Names,
    /// The slots that have a type.
    pub types: Box<[(usize, Type)]>,
    /// One for each rule.
    pub starts: Vec<Next>,
    pub steps: Vec<RuleStep>,
    pub tests: Vec<Box<dyn Runner>>,
    pub predicate_count: usize,
    pub patterns: HashMap<Pattern, Arc<CompiledPattern>>,
    pub index: Index,
    pub limits: Limits,
}

impl RuleSet {
    /// The number of rules. They count from 0, in the order in which they were given.
    pub fn len(&self) -> usize {
        self.0.rules.len()
    }

    /// Whether there are no rules.
    pub fn is_empty(&self) -> bool {
        self.0.rules.is_empty()
    }

    /// The name of a rule.
    ///
    /// # Panics
    /// If there is no such rule.
    pub fn name(&self, rule: usize) -> &str {
        &self.0.rules[rule].name
    }

    /// The names of all rules.
    pub fn names(&self) -> impl ExactSizeIterator<Item = &str> {
        self.0.rules.iter().map(|rule| &*rule.name)
    }

    /// One rule by itself, with only its own variables. Each call links it anew.
    ///
    /// # Panics
    /// If there is no such rule.
    pub fn program(&self, rule: usize) -> Program {
        Program::unpack(&self.0.rules[rule].program, self.0.limits, &self.0.patterns)
            .expect("it was verified when it joined the set")
    }

    /// The set's variables that a rule reads.
    #[doc(hidden)]
    pub fn slots(&self, rule: usize) -> &[u32] {
        &self.0.rules[rule].slots
    }

    /// The variables of all rules, in the order in which a [`Matcher`](crate::Matcher) takes their
    /// values: those declared, or else in order of first use.
    pub fn variables(&self) -> &[Variable] {
        &self.0.frame.inputs
    }

    /// The place in [`variables`](Self::variables) of the one with this name, as by [`Program::slot`].
    pub fn slot(&self, name: &str) -> Option<usize> {
        self.0.names.slot(name)
    }

    /// Puts named values in the order of [`variables`](Self::variables), as
    /// [`Vm::eval_named`](crate::Vm::eval_named) does.
    ///
    /// # Errors
    /// If they name a variable twice, or do not name one that has no default.
    pub fn row<'a>(
        &self,
        named: impl IntoIterator<Item = (impl AsRef<str>, impl Into<Value<'a>>)>,
    ) -> Result<Vec<Value<'a>>, Error> {
        let row = self.0.names.row(named.into_iter(), false);
        row.map(|it| it.into_vec()).map_err(|fault| Error::new(fault, None))
    }

    /// The set in its saved form. One set always gives the same bytes.
    pub fn to_bytes(&self) -> Vec<u8> {
        saved::write(&self.0.rules)
    }
}

impl fmt::Debug for RuleSet {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("RuleSet").field("len", &self.len()).finish_non_exhaustive()
    }
}
