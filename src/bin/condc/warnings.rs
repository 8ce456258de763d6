//! Shows each warning once, hides it, or makes it an error.

use std::fmt::Display;

use clap::Args;
use condc::Report;
use condc::driver::failure::{Failure, Outcome};
use foldhash::HashSet;

use crate::output;

#[derive(Args, Clone, Copy)]
pub struct WarningOptions {
    /// Make every warning an error
    #[arg(long)]
    pub strict: bool,

    /// Show no warning
    #[arg(long)]
    pub no_warnings: bool,
}

pub struct Warnings {
    options: WarningOptions,
    shown: HashSet<String>,
}

impl Warnings {
    pub fn new(options: WarningOptions) -> Self {
        Self { options, shown: HashSet::default() }
    }

    pub fn are_errors(&self) -> bool {
        self.options.strict
    }

    pub fn are_none_yet(&self) -> bool {
        self.shown.is_empty()
    }

    pub fn are_unwanted(&self) -> bool {
        self.options.no_warnings && !self.options.strict
    }

    /// The source is checked only if somebody wants to know.
    pub fn check(&mut self, check: impl FnOnce() -> Report) -> Outcome<()> {
        if self.are_unwanted() {
            return Ok(());
        }
        self.warn(check().warnings())
    }

    pub fn warn(&mut self, warnings: impl IntoIterator<Item = impl Display>) -> Outcome<()> {
        let mut new: Vec<_> = warnings.into_iter().map(|it| it.to_string()).collect();
        new.retain(|text| self.shown.insert(text.clone()));
        if !self.options.strict {
            new.iter().for_each(|text| self.tell(text));
        } else if let Some(last) = new.pop() {
            new.iter().for_each(output::error);
            return Err(Failure::new(last).help("this is a warning without `--strict`"));
        }
        Ok(())
    }

    /// Reports what the user has allowed, and so is never an error.
    pub fn tell(&self, message: impl Display) {
        if !self.options.no_warnings {
            output::warning(message);
        }
    }
}
