//! Bringing a row across the boundary without allocating.

use std::mem::MaybeUninit;
use std::slice;

use condc::{ErrorKind, Value};
use condc_vm::fault::Fault;

use crate::boundary::items;
use crate::failure::{Failure, Outcome};
use crate::value::condc_value;

/// Room for one value for each variable. Between calls it holds nothing.
pub(crate) struct RowBuffer(Box<[MaybeUninit<Value<'static>>]>);

impl RowBuffer {
    pub fn new(variables: usize) -> Self {
        Self(Box::new_uninit_slice(variables))
    }

    /// The row where it lies, if that needs no conversion and nothing is wrong with it.
    ///
    /// # Safety
    /// `values` is null or points to `count` values, each as [`condc_value::read`] needs it while
    /// the result is in use.
    #[inline(always)]
    pub unsafe fn in_place<'a>(
        &self,
        values: *const condc_value,
        count: usize,
    ) -> Option<&'a [Value<'a>]> {
        if count != self.0.len() || values.is_null() {
            return None;
        }
        // SAFETY: the caller vouches for the values, and each is found to be a `Value` too.
        unsafe {
            let fits = slice::from_raw_parts(values, count).iter().all(|it| it.is_in_place());
            fits.then(|| slice::from_raw_parts(values.cast(), count))
        }
    }

    /// # Safety
    /// As for [`in_place`](Self::in_place).
    pub unsafe fn read(
        &mut self,
        values: *const condc_value,
        count: usize,
    ) -> Outcome<&[Value<'_>]> {
        if count != self.0.len() {
            return Err(miscounted(count, self.0.len()));
        }
        // SAFETY: passed on from the caller.
        let values = unsafe { items(values, count, "values") }?;
        for (slot, (place, value)) in self.0.iter_mut().zip(values).enumerate() {
            // SAFETY: passed on from the caller. The text is lent only for this borrow of `self`.
            place.write(unsafe {
                value.read().ok_or_else(|| value.refusal(&format!("values[{slot}]")))
            }?);
        }
        // SAFETY: the loop wrote every place.
        Ok(unsafe { slice::from_raw_parts(self.0.as_ptr().cast(), count) })
    }
}

#[cold]
fn miscounted(given: usize, wanted: usize) -> Failure {
    let message = format!("the number of values is {given}, but that of variables is {wanted}");
    let help = "give one value for each variable, in their order";
    Fault::new(ErrorKind::Input, message).with_help(help).into()
}
