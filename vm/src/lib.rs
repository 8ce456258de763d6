//! The virtual machine of [condc](https://docs.rs/condc), without any dialect's parser.
//!
//! A [`Program`] is a compiled condition or script. A [`Vm`] runs it, on one row of [`Value`]s or
//! on whole columns. All that lies outside the program is reached through a [`Host`].
//!
//! The `condc` crate compiles programs and re-exports everything here. Depend on this crate alone
//! to run bytecode that was built elsewhere.

#[cfg(feature = "arrow")]
mod arrow;
mod batch;
mod bitset;
mod cell;
mod check;
mod error;
mod host;
mod interpret;
mod limits;
mod list;
mod program;
mod quick;
mod row;
mod value;
mod vm;

// What the compiler builds on. It is no part of the promised interface.
#[doc(hidden)]
pub mod bytecode;
#[doc(hidden)]
pub mod compare;
#[doc(hidden)]
pub mod fault;
#[doc(hidden)]
pub mod fold;
#[doc(hidden)]
pub mod functions;
#[doc(hidden)]
pub mod number;
#[doc(hidden)]
pub mod pattern;
#[doc(hidden)]
pub mod saved;
#[doc(hidden)]
pub mod search;
#[doc(hidden)]
pub mod source;

#[doc(hidden)]
pub use batch::Kernels;
pub use batch::{Column, Mask};
pub use bytecode::variable::Variable;
pub use error::Error;
pub use fault::ErrorKind;
pub use host::{Command, FileInfo, FileKind, Host, Redirection, Stage, Status, Stream, Trace};
pub use limits::Limits;
pub use program::Program;
pub use value::{Type, Value};
pub use vm::Vm;
