//! The virtual machine of [condc](https://docs.rs/condc), without any dialect's parser.
//!
//! A [`Program`] is a compiled condition or script. A [`Vm`] runs it, on one row of [`Value`]s or
//! on whole columns. A [`Matcher`] runs a whole [`RuleSet`] on a row. All that lies outside the program is reached through a [`Host`].
//!
//! The `condc` crate compiles programs and re-exports everything here. Depend on this crate alone
//! to run bytecode that was built elsewhere.

// Each folder uses only those above it.
mod error;

mod value;

#[doc(hidden)]
pub mod pattern;

mod variable;

mod host;

#[doc(hidden)]
pub mod functions;

#[doc(hidden)]
pub mod bytecode;

mod interpret;

mod link;

mod batch;
mod row;
mod script;

mod program;
mod vm;

mod rules;

pub use batch::{Column, Mask};
pub use error::{Error, ErrorKind, Limits};
pub use host::{
    Command, FileInfo, FileKind, Functions, Host, Redirection, Stage, Stamp, Status, Stream, Trace,
};
pub use program::Program;
pub use rules::{Matcher, Matches, Reach, RuleSet};
pub use value::{Type, Value};
pub use variable::{Variable, slug};
pub use vm::Vm;

// What is hidden serves the compiler and the tests. It is no part of the promised interface.
#[doc(hidden)]
pub use self::{
    batch::Kernels,
    bytecode::saved,
    error::{fault, source},
    host::files as search,
    rules::{RuleSetBuilder, is_saved_set},
    value::{compare, fold, number, scan::pack},
};

#[cfg(feature = "arrow")]
#[doc(hidden)]
pub use batch::arrow::{ArrowInput, Wanted, with_arrow_columns};
