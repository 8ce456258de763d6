//! The steps of one run, which all stages of its pipes take from one budget.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use crate::error::Fault;

/// A clone is for a stage or a called script, and counts with the original.
#[derive(Clone, Default)]
pub(super) struct Budget {
    most: Option<u64>,
    taken: Arc<AtomicU64>,
}

impl Budget {
    pub fn restart(&mut self, most: Option<u64>) {
        self.most = most;
        self.taken.store(0, Ordering::Relaxed);
    }

    /// Counts what could make a run endless: a backward jump, a call, or the start of a stage.
    #[inline]
    pub fn take_step(&self) -> Result<(), Fault> {
        match self.most {
            Some(most) if self.taken.fetch_add(1, Ordering::Relaxed) >= most => Err(spent(most)),
            _ => Ok(()),
        }
    }

    pub fn running_stages(&self) -> usize {
        Arc::strong_count(&self.taken) - 1
    }
}

#[cold]
fn spent(most: u64) -> Fault {
    Fault::limit(format_args!("the program took more than {most} steps"), "steps")
}
