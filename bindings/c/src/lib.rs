//! The C library of condc.
//!
//! `include/condc.h` is generated from these modules, in their order here, so exported items have
//! their C names and their comments speak to a C programmer. The header's conventions, which are in
//! `header/cbindgen.toml`, are the safety contract of every `unsafe extern` function.
//!
//! A pointer to one object arrives as an `Option` of a reference or a `Box`, so that only arrays
//! and Arrow's structs take `unsafe` code.

#![allow(non_camel_case_types)]

mod arrow;
mod boundary;
mod failure;
mod row;
mod system;

mod error;

mod bytes;
mod host;
mod limits;
mod value;
mod variable;

mod compiler;

mod program;

mod vm;

mod rules;

mod matcher;

mod report;
