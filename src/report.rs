//! What checking a script finds.

use std::sync::Arc;

use condc_vm::Error;
use condc_vm::source::Source;

use crate::ir::Fault;
use crate::lower::Findings;

/// The errors and warnings of one source, each in the order of their places.
#[derive(Clone, Debug)]
pub struct Report {
    errors: Vec<Error>,
    warnings: Vec<Error>,
}

impl Report {
    pub(crate) fn new(findings: Findings, source: &Arc<Source>) -> Self {
        let sorted = |mut faults: Vec<Fault>| {
            faults.sort_by_key(|fault| fault.span().map(|span| span.start));
            faults.dedup();
            faults.into_iter().map(|fault| Error::new(fault, Some(source))).collect()
        };
        Self { errors: sorted(findings.errors), warnings: sorted(findings.warnings) }
    }

    /// What keeps the source from compiling.
    pub fn errors(&self) -> &[Error] {
        &self.errors
    }

    /// What compiles, but fails if it is reached or is probably not what was meant.
    pub fn warnings(&self) -> &[Error] {
        &self.warnings
    }
}
