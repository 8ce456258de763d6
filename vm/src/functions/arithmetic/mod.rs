//! Arithmetic, one file for each kind of number.

pub mod decimal;
pub mod float;
pub mod int32;
pub mod integer;

pub(super) static TABLES: &[super::Table] = &[decimal::ALL, float::ALL, int32::ALL, integer::ALL];
