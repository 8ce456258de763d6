//! Arithmetic, one file for each kind of number.

mod big;
pub mod decimal;
pub mod float;
pub mod int32;
pub mod integer;
pub mod layout;
pub mod precise;
mod precision;
mod real;
pub mod whole;

pub(super) static TABLES: &[super::Table] =
    &[decimal::ALL, float::ALL, int32::ALL, integer::ALL, layout::ALL, precise::ALL, whole::ALL];
