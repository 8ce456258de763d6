//! Compiles the conditions and scripts of TCC, STx, Datamine, Dos9 and Golf to one bytecode, and
//! runs it fast.
//!
//! Compile a condition once, then evaluate it on as many rows as you like:
//!
//! ```
//! use condc::{Compiler, Dialect, Value, Vm};
//!
//! let program = Compiler::new(Dialect::Datamine)
//!     .variables(["grade", "rock"])
//!     .compile("$grade# >= 2.5, $rock# <> 'waste'")?;
//! let mut vm = Vm::new(&program);
//! assert!(vm.eval(&[Value::from(3.1), Value::from("basalt")])?);
//! assert!(!vm.eval(&[Value::from("2.75"), Value::from("waste")])?);
//! # Ok::<(), condc::Error>(())
//! ```
//!
//! [`Compiler`] has the options and compiles scripts. A [`Host`] gives a program its files and
//! commands.

mod check;
mod compiler;
mod declared;
mod dialect;
mod emit;
mod explain;
mod lines;
mod lint;
mod load;
mod lower;
mod report;
mod rules;
#[cfg(any(unix, windows))]
mod system;

// For the command, the playground and the tests' own evaluator. They are no part of the promised
// interface.
#[cfg(feature = "driver")]
#[doc(hidden)]
pub mod driver;
#[doc(hidden)]
pub mod internal;
#[doc(hidden)]
pub mod ir;
#[doc(hidden)]
pub mod optimize;
#[doc(hidden)]
pub mod usage;

pub use compiler::{Compiler, compile};
#[doc(hidden)]
pub use condc_vm::Kernels;
pub use condc_vm::{
    Column, Command, Error, ErrorKind, FileInfo, FileKind, Functions, Host, Limits, Mask, Matcher,
    Matches, Program, Reach, Redirection, RuleSet, Stage, Stamp, Status, Stream, Trace, Type,
    Value, Variable, Vm, slug,
};
pub use dialect::{Dialect, UnknownDialect};
pub use load::{load, load_with};
pub use report::Report;
#[cfg(any(unix, windows))]
pub use system::SystemHost;
#[doc(inline)]
pub use usage::Usage;

/// The examples in the manual run as tests.
#[cfg(doctest)]
#[doc = include_str!("../README.md")]
#[doc = include_str!("../docs/library.md")]
#[doc = include_str!("../docs/embedding.md")]
#[doc = include_str!("../docs/limits.md")]
#[doc = include_str!("../docs/rules.md")]
struct Manual;
