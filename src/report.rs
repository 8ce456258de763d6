//! What checking a source finds.

use std::sync::Arc;

use condc_vm::Error;
use condc_vm::source::Source;
use foldhash::HashSet;

use crate::ir::Fault;
use crate::lower::Findings;

/// The errors and warnings of one source, each in the order of their places.
#[derive(Clone, Debug, Default)]
pub struct Report {
    errors: Vec<Error>,
    warnings: Vec<Error>,
}

impl Report {
    pub(crate) fn new(mut findings: Findings, source: &Arc<Source>) -> Self {
        let errors: HashSet<_> = findings.errors.iter().collect();
        findings.warnings.retain(|warning| !errors.contains(warning));
        let sorted = |mut faults: Vec<Fault>| {
            let mut seen = HashSet::default();
            faults.retain(|fault| seen.insert(fault.clone()));
            faults.sort_by_key(|fault| fault.span().map(|span| span.start));
            faults.into_iter().map(|fault| Error::new(fault, Some(source))).collect()
        };
        Self { errors: sorted(findings.errors), warnings: sorted(findings.warnings) }
    }

    /// Adds a rule's own report, and why the set refused it if that report does not say.
    pub(crate) fn add_rule(
        &mut self,
        (number, name): (usize, &str),
        own: Self,
        refusal: Option<Error>,
    ) {
        self.errors.extend(refusal.filter(|_| own.errors.is_empty()));
        self.errors.extend(own.errors.into_iter().map(|it| it.in_rule(number, name)));
        self.warnings.extend(own.warnings.into_iter().map(|it| it.in_rule(number, name)));
    }

    /// What keeps the source from compiling.
    pub fn errors(&self) -> &[Error] {
        &self.errors
    }

    /// What compiles, but fails if it is reached or is probably not what was meant. A statement
    /// that should steer control, but only goes to the host, is of the kind [`Host`](crate::ErrorKind::Host).
    pub fn warnings(&self) -> &[Error] {
        &self.warnings
    }
}
