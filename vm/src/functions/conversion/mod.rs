//! From text to numbers and back, and checks of type.

pub mod literals;
pub mod numerals;
pub mod typed;

pub(super) static TABLES: &[super::Table] = &[literals::ALL, numerals::ALL, typed::ALL];
