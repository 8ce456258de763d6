//! The integration tests, as one binary.

mod datamine;
mod stx;
mod properties;
mod support;
