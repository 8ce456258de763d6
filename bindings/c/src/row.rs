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

    /// # Safety
    /// `values` is null or points to `count` values, each as [`condc_value::read`] needs it while
    /// the result is in use.
    #[inline(always)]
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
            match unsafe { value.read() } {
                Some(value) => place.write(value),
                // SAFETY: as for reading it.
                None => return Err(unsafe { refusal(value, slot) }),
            };
        }
        // SAFETY: the loop wrote every place.
        Ok(unsafe { slice::from_raw_parts(self.0.as_ptr().cast(), count) })
    }
}

/// # Safety
/// As for [`condc_value::read`].
#[cold]
unsafe fn refusal(value: &condc_value, slot: usize) -> Failure {
    // SAFETY: passed on from the caller.
    unsafe { value.refusal(&format!("values[{slot}]")) }
}

#[cold]
fn miscounted(given: usize, wanted: usize) -> Failure {
    let message = format!("the number of values is {given}, but that of variables is {wanted}");
    let help = "give one value for each variable, in their order";
    Fault::new(ErrorKind::Input, message).with_help(help).into()
}
