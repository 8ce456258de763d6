//! The virtual machine.

#[doc(hidden)]
pub mod fault;
#[doc(hidden)]
pub mod fold;
mod limits;
#[doc(hidden)]
pub mod pattern;

pub use limits::Limits;
