//! Taking C's pointers, and refusing those that are plainly wrong.

use std::ffi::{CString, c_char};
use std::mem::MaybeUninit;
use std::slice;

use crate::failure::{Failure, Outcome};

/// Stands for no row, rule or slot.
pub const CONDC_NONE: usize = -1_isize as usize;

#[inline]
pub(crate) fn required<T>(pointer: Option<T>, name: &str) -> Outcome<T> {
    pointer.ok_or_else(|| null(name))
}

#[cold]
fn null(name: &str) -> Failure {
    Failure::argument(format!("`{name}` is a null pointer"))
}

/// Gives a result its empty value first, so that the caller may read or free it after a failure.
#[inline]
pub(crate) fn output<'a, T: Default>(
    place: Option<&'a mut MaybeUninit<T>>,
    name: &str,
) -> Outcome<&'a mut T> {
    Ok(required(place, name)?.write(T::default()))
}

/// # Safety
/// `start` is null, or points to `count` items that stay as they are for `'a`.
#[inline]
pub(crate) unsafe fn items<'a, T>(start: *const T, count: usize, name: &str) -> Outcome<&'a [T]> {
    // SAFETY: passed on from the caller.
    unsafe { try_items(start, count) }.ok_or_else(|| no_array(start.is_null(), count, name))
}

/// # Safety
/// As for [`items`].
#[inline]
pub(crate) unsafe fn try_items<'a, T>(start: *const T, count: usize) -> Option<&'a [T]> {
    if start.is_null() {
        return (count == 0).then_some(&[]);
    }
    // SAFETY: the caller vouches for the items, and their size is one that a slice may have.
    (count <= isize::MAX as usize / size_of::<T>())
        .then(|| unsafe { slice::from_raw_parts(start, count) })
}

#[cold]
pub(crate) fn no_array(is_null: bool, count: usize, name: &str) -> Failure {
    match is_null {
        true => null(name),
        false => Failure::argument(format!("`{name}` has the impossible length {count}")),
    }
}

/// # Safety
/// As for [`items`].
pub(crate) unsafe fn utf8<'a>(start: *const c_char, length: usize, name: &str) -> Outcome<&'a str> {
    // SAFETY: passed on from the caller.
    let bytes = unsafe { items(start.cast(), length, name) }?;
    str::from_utf8(bytes).map_err(|error| {
        Failure::argument(format!("`{name}` is not UTF-8 at byte {}", error.valid_up_to()))
    })
}

/// A NUL in the text would cut it short, so it is replaced.
pub(crate) fn c_string(text: &str) -> CString {
    CString::new(text.replace('\0', "\u{fffd}")).unwrap_or_default()
}
