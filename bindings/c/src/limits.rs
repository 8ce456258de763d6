//! Bounds on compiling, loading and evaluating.

use std::ffi::c_char;

use condc::Limits;

use crate::boundary::{required, utf8};
use crate::error::{condc_error, guard};
use crate::failure::condc_status;

/// Bounds on what a source or its data may cost. A call that takes them copies them.
///
/// Threads: one at a time may change them; any number may read them.
#[derive(Default)]
pub struct condc_limits(Limits);

impl condc_limits {
    pub(crate) fn or_default(limits: Option<&Self>) -> Limits {
        limits.map_or_else(Limits::default, |it| it.0)
    }
}

/// Makes the default limits, which are far above real use.
#[unsafe(no_mangle)]
pub extern "C" fn condc_limits_new() -> Box<condc_limits> {
    Box::default()
}

/// Sets a limit by its name in the manual, such as `source_bytes`, `regex_bytes` or `value_bytes`.
/// Raise `nesting` only with the size of the stack.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn condc_limits_set(
    limits: Option<&mut condc_limits>,
    name: *const c_char,
    name_length: usize,
    most: u64,
    error: Option<&mut condc_error>,
) -> condc_status {
    guard(error, || {
        let limits = required(limits, "limits")?;
        // SAFETY: the header asks for text of this length.
        limits.0 = limits.0.with(unsafe { utf8(name, name_length, "name") }?, most)?;
        Ok(())
    })
}

/// Frees the limits.
#[unsafe(no_mangle)]
pub extern "C" fn condc_limits_free(limits: Option<Box<condc_limits>>) {
    drop(limits);
}
