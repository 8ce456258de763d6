//! The integration tests, as one binary.

mod datamine;
mod properties;
mod stx;
#[cfg(feature = "cli")]
mod cases;
#[cfg(feature = "cli")]
mod command;
mod datamine;
mod golf;
#[cfg(feature = "cli")]
mod process;
mod stx;
mod support;
