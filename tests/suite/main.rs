//! The integration tests, as one binary.

mod datamine;
mod properties;
mod stx;
mod support;
