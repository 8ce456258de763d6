//! The entry points for matching rows against a set.

use std::fmt;

#[cfg(feature = "arrow")]
use arrow_array::RecordBatch;

use super::index::Notes;
use super::matches::Matches;
use super::own_vms::OwnVms;
use super::set::{LinkedSet, RuleSet};
use crate::batch::{Column, count_rows};
use crate::error::Error;
use crate::host::{Host, NoHost};
use crate::link::operand::recycle;
use crate::link::{Next, Workspace};
use crate::value::Value;

/// Finds the rules of one [`RuleSet`] that hold for a row.
///
/// The results are those of [`Vm::eval`](crate::Vm::eval) on each rule in order. So is an error, and
/// [`Error::rule`] names its rule. Make one for each thread and keep it: once warm, matching neither
/// locks nor allocates.
pub struct Matcher {
    rules: RuleSet,
    workspace: Workspace,
    notes: Notes,
    own_vms: OwnVms,
    found: Vec<usize>,
    skips_errors: bool,
    errors: Vec<Error>,
    /// Empty between batches.
    row: Vec<Value<'static>>,
    #[cfg(feature = "arrow")]
    binding: crate::batch::arrow::Binding,
}

/// How many of the rules that hold are wanted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reach {
    /// Every one.
    All,
    /// The first. No rule after it runs.
    First,
}

impl Matcher {
    /// Prepares to match `rules`, under the limits that they were compiled or loaded with.
    pub fn new(rules: &RuleSet) -> Self {
        let mut workspace = Workspace::new(rules.0.limits, rules.0.predicate_count);
        workspace.reserve(1024);
        Self {
            rules: rules.clone(),
            workspace,
            notes: rules.0.index.notes(),
            own_vms: OwnVms::default(),
            found: Vec::with_capacity(rules.len()),
            skips_errors: false,
            errors: Vec::new(),
            row: Vec::new(),
            #[cfg(feature = "arrow")]
            binding: Default::default(),
        }
    }

    /// The set that it matches.
    pub fn rules(&self) -> &RuleSet {
        &self.rules
    }

    /// Makes it go on past a rule that fails, as if that were false. [`errors`](Self::errors) has them.
    #[must_use]
    pub fn skip_errors(mut self, skip: bool) -> Self {
        self.skips_errors = skip;
        self
    }

    /// The errors that the latest call went past, in order.
    pub fn errors(&self) -> &[Error] {
        &self.errors
    }

    /// The rules that hold for one value for each of [`RuleSet::variables`], ascending.
    ///
    /// # Errors
    /// If there are too few values, or else the error of the first rule that fails.
    pub fn all(&mut self, values: &[Value<'_>]) -> Result<&[usize], Error> {
        self.all_with(values, &mut NoHost)
    }

    /// As [`all`](Self::all), with a host.
    ///
    /// # Errors
    /// As for `all`, and if the host fails.
    pub fn all_with(
        &mut self,
        values: &[Value<'_>],
        host: &mut dyn Host,
    ) -> Result<&[usize], Error> {
        self.errors.clear();
        self.find(values, Reach::All, host)
    }

    /// The first rule that holds.
    ///
    /// # Errors
    /// If there are too few values, or a rule before that one fails.
    pub fn first(&mut self, values: &[Value<'_>]) -> Result<Option<usize>, Error> {
        self.first_with(values, &mut NoHost)
    }

    /// As [`first`](Self::first), with a host.
    ///
    /// # Errors
    /// As for `first`, and if the host fails.
    pub fn first_with(
        &mut self,
        values: &[Value<'_>],
        host: &mut dyn Host,
    ) -> Result<Option<usize>, Error> {
        self.errors.clear();
        Ok(self.find(values, Reach::First, host)?.first().copied())
    }

    /// Matches many rows, given as one column for each of [`RuleSet::variables`]. Further columns are
    /// ignored, except that they too give the number of rows.
    ///
    /// # Errors
    /// If there are too few columns or their lengths differ. If a row fails, [`Error::row`] names it,
    /// and `matches` ends before it.
    pub fn batch(
        &mut self,
        columns: &[Column<'_>],
        reach: Reach,
        matches: &mut Matches,
    ) -> Result<(), Error> {
        self.batch_with(columns, reach, matches, &mut NoHost)
    }

    /// As [`batch`](Self::batch), with a host.
    ///
    /// # Errors
    /// As for `batch`, and if the host fails.
    pub fn batch_with(
        &mut self,
        columns: &[Column<'_>],
        reach: Reach,
        matches: &mut Matches,
        host: &mut dyn Host,
    ) -> Result<(), Error> {
        matches.clear();
        self.errors.clear();
        let rows =
            count_rows(&self.rules.0.frame, columns).map_err(|fault| Error::new(fault, None))?;
        let (columns, mut values) =
            (&columns[..self.rules.variables().len()], recycle(std::mem::take(&mut self.row)));
        let outcome = (0..rows).try_for_each(|row| {
            values.clear();
            values.extend(columns.iter().map(|column| column.value(row)));
            let earlier = self.errors.len();
            matches.push(self.find(&values, reach, host).map_err(|error| error.in_row(row))?);
            self.errors[earlier..].iter_mut().for_each(|error| error.set_row(row));
            Ok(())
        });
        self.row = recycle(values);
        outcome
    }

    fn find(
        &mut self,
        row: &[Value<'_>],
        reach: Reach,
        host: &mut dyn Host,
    ) -> Result<&[usize], Error> {
        let Self { rules, workspace, notes, own_vms, found, skips_errors, errors, .. } = self;
        let set = &*rules.0;
        if row.len() < set.frame.inputs.len() {
            set.frame.check_count(row.len(), "value").map_err(|fault| Error::new(fault, None))?;
        }
        // A value of the wrong type fails each rule that has its variable, even one that never reads it.
        let has_misfit = set.types.iter().any(|&(slot, ty)| !row[slot].fits(ty));
        if has_misfit {
            notes.agenda.clear();
            (0..set.rules.len()).for_each(|rule| notes.agenda.add(rule as u32, false));
        } else {
            set.index.wake(row, &set.tests, workspace, notes);
        }
        found.clear();
        let stop = notes.agenda.try_for_each(|rule, must_run| {
            let linked = match must_run {
                false => Some(true),
                true if has_misfit && set.misfits(rule, row) => None,
                true => set.walk(rule, row, workspace),
            };
            let holds = match linked.map_or_else(|| own_vms.eval(rules, rule, row, host), Ok) {
                Ok(holds) => holds,
                Err(error) if *skips_errors => {
                    errors.push(error);
                    false
                }
                Err(error) => return Err(Some(error)),
            };
            found.extend(holds.then_some(rule));
            if holds && reach == Reach::First { Err(None) } else { Ok(()) }
        });
        stop.err().flatten().map_or(Ok(found), Err)
    }
}

#[cfg(feature = "arrow")]
impl Matcher {
    /// As [`batch_with`](Self::batch_with), on the columns that [`Vm::eval_arrow`](crate::Vm::eval_arrow)
    /// would take of a record batch.
    ///
    /// # Errors
    /// As for `batch_with`, and if a variable has no column, or one of a type that cannot be read.
    pub fn arrow_with(
        &mut self,
        batch: &RecordBatch,
        reach: Reach,
        matches: &mut Matches,
        host: &mut dyn Host,
    ) -> Result<(), Error> {
        matches.clear();
        let (rules, mut binding) = (self.rules.clone(), std::mem::take(&mut self.binding));
        let outcome = binding
            .with_columns(&rules.0.frame, batch, |it| self.batch_with(it, reach, matches, host));
        self.binding = binding;
        outcome
    }

    /// As [`arrow_with`](Self::arrow_with), without a host.
    ///
    /// # Errors
    /// As for `arrow_with`.
    pub fn arrow(
        &mut self,
        batch: &RecordBatch,
        reach: Reach,
        matches: &mut Matches,
    ) -> Result<(), Error> {
        self.arrow_with(batch, reach, matches, &mut NoHost)
    }
}

impl LinkedSet {
    /// Gives nothing if the linked code cannot tell.
    #[inline(always)]
    fn walk(&self, rule: usize, row: &[Value<'_>], workspace: &mut Workspace) -> Option<bool> {
        let mut next = self.starts[rule];
        while let Some(step) = self.steps.get(next.index()) {
            next = match self.tests[step.test as usize].run(row, workspace).answer() {
                Some(holds) => step.ways[usize::from(holds)],
                None => step.ways[2],
            };
        }
        if next == Next::SURPRISE {
            workspace.grow_if_cramped();
        }
        next.answer()
    }

    fn misfits(&self, rule: usize, row: &[Value<'_>]) -> bool {
        let misfits =
            |slot: usize| self.frame.inputs[slot].ty().is_some_and(|ty| !row[slot].fits(ty));
        self.rules[rule].slots.iter().any(|&slot| misfits(slot as usize))
    }
}

/// The clone has scratch space of its own.
impl Clone for Matcher {
    fn clone(&self) -> Self {
        Self::new(&self.rules).skip_errors(self.skips_errors)
    }
}

impl fmt::Debug for Matcher {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Matcher").field("rules", &self.rules).finish_non_exhaustive()
    }
}
