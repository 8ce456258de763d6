//! The error object, and the guard that fills it.

use std::ffi::{CString, c_char};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::OnceLock;

use condc::Error;

use crate::boundary::{CONDC_NONE, c_string};
use crate::failure::{Failure, Outcome, condc_status};

/// The details of a failure or a warning. Its texts are UTF-8, end in a NUL, and last until it is
/// freed or filled again. While it is empty or null they are "".
///
/// Threads: one at a time may fill it; any number may read it.
#[derive(Default)]
pub struct condc_error {
    failure: Option<Failure>,
    // Spelt when they are asked for, since a caller may go past many failing rows.
    message: OnceLock<CString>,
    help: OnceLock<CString>,
    display: OnceLock<CString>,
}

impl From<Failure> for condc_error {
    fn from(failure: Failure) -> Self {
        Self { failure: Some(failure), ..Self::default() }
    }
}

/// Runs the body of an exported function, so that neither an error nor a panic escapes it.
#[inline(always)]
pub(crate) fn guard(
    error: Option<&mut condc_error>,
    body: impl FnOnce() -> Outcome,
) -> condc_status {
    match catch_unwind(AssertUnwindSafe(body)) {
        Ok(Ok(())) => condc_status::CONDC_OK,
        Ok(Err(failure)) => fill(error, failure),
        Err(payload) => fill(error, Failure::panic(&*payload)),
    }
}

#[cold]
fn fill(error: Option<&mut condc_error>, failure: Failure) -> condc_status {
    let status = failure.status;
    if let Some(error) = error {
        *error = failure.into();
    }
    status
}

/// There is no status to report a panic with, so that gives nothing too.
fn detail<T>(error: Option<&condc_error>, read: impl FnOnce(&Error) -> Option<T>) -> Option<T> {
    let error = &error?.failure.as_ref()?.error;
    catch_unwind(AssertUnwindSafe(|| read(error))).ok()?
}

fn text(
    error: Option<&condc_error>,
    kept: fn(&condc_error) -> &OnceLock<CString>,
    spell: fn(&Error) -> String,
) -> *const c_char {
    let text = detail(error, |it| Some(kept(error?).get_or_init(|| c_string(&spell(it))).as_ptr()));
    text.unwrap_or(c"".as_ptr())
}

/// Makes an empty error, which can serve any number of calls.
#[unsafe(no_mangle)]
pub extern "C" fn condc_error_new() -> Box<condc_error> {
    Box::default()
}

/// Frees an error that `condc_error_new` made.
#[unsafe(no_mangle)]
pub extern "C" fn condc_error_free(error: Option<Box<condc_error>>) {
    drop(error);
}

/// The broad cause, or `CONDC_OK` while it is empty.
#[unsafe(no_mangle)]
pub extern "C" fn condc_error_status(error: Option<&condc_error>) -> condc_status {
    error.and_then(|it| it.failure.as_ref()).map_or(condc_status::CONDC_OK, |it| it.status)
}

/// The cause, in one line.
#[unsafe(no_mangle)]
pub extern "C" fn condc_error_message(error: Option<&condc_error>) -> *const c_char {
    text(error, |it| &it.message, |it| it.message().to_owned())
}

/// What would be right, or "".
#[unsafe(no_mangle)]
pub extern "C" fn condc_error_help(error: Option<&condc_error>) -> *const c_char {
    text(error, |it| &it.help, |it| it.help().unwrap_or_default().to_owned())
}

/// All of it for a person to read: the cause, the place, the marked source line and the help.
#[unsafe(no_mangle)]
pub extern "C" fn condc_error_display(error: Option<&condc_error>) -> *const c_char {
    text(error, |it| &it.display, Error::to_string)
}

/// The line of the source from 1, or 0 if it has no place.
#[unsafe(no_mangle)]
pub extern "C" fn condc_error_line(error: Option<&condc_error>) -> usize {
    detail(error, Error::line).unwrap_or(0)
}

/// The column of the source in characters from 1, or 0 if it has no place.
#[unsafe(no_mangle)]
pub extern "C" fn condc_error_column(error: Option<&condc_error>) -> usize {
    detail(error, Error::column).unwrap_or(0)
}

/// The first row of a batch that fails, from 0, or `CONDC_NONE`.
#[unsafe(no_mangle)]
pub extern "C" fn condc_error_row(error: Option<&condc_error>) -> usize {
    detail(error, Error::row).unwrap_or(CONDC_NONE)
}

/// The rule of a set that is at fault, from 0, or `CONDC_NONE`.
#[unsafe(no_mangle)]
pub extern "C" fn condc_error_rule(error: Option<&condc_error>) -> usize {
    detail(error, Error::rule).unwrap_or(CONDC_NONE)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_panic_becomes_a_status() {
        let panics: [fn() -> Outcome; 2] = [|| panic!("slot 7"), || panic!("slot {}", 3 + 4)];
        for body in panics {
            let mut error = condc_error::default();
            assert_eq!(guard(Some(&mut error), body), condc_status::CONDC_ERROR_PANIC);
            assert_eq!(error.failure.unwrap().error.message(), "condc panicked: slot 7");
        }
    }
}
