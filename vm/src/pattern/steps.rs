//! Counts the work of the engines that may need more than linear time.

use crate::error::{Fault, Limits};

/// What is left of `Limits::regex_steps`.
pub(super) struct Steps {
    left: u64,
    most: u64,
}

impl Steps {
    pub fn new(limits: &Limits) -> Self {
        Self { left: limits.regex_steps, most: limits.regex_steps }
    }

    #[inline(always)]
    pub fn take(&mut self, count: usize) -> Result<(), Fault> {
        self.require(count)?;
        self.left -= count as u64;
        Ok(())
    }

    /// Checks that so many are left, and takes none.
    #[inline(always)]
    pub fn require(&self, count: usize) -> Result<(), Fault> {
        if count as u64 <= self.left { Ok(()) } else { Err(self.exhausted()) }
    }

    pub fn grant(&mut self, count: u64) {
        self.left = self.left.saturating_add(count);
    }

    #[cold]
    fn exhausted(&self) -> Fault {
        let most = self.most;
        Fault::limit(format_args!("matching the regex takes more than {most} steps"), "regex_steps")
    }
}
