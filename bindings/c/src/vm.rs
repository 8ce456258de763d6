//! Evaluating a condition on a row or a batch.

use std::mem::MaybeUninit;
use std::ptr::NonNull;

use condc::Vm;

use crate::arrow::{self, ArrowArray, ArrowSchema};
use crate::boundary::{output, required};
use crate::error::{condc_error, guard};
use crate::failure::{Failure, condc_status};
use crate::host::{ForeignHost, condc_host};
use crate::program::condc_program;
use crate::row::RowBuffer;
use crate::value::condc_value;

/// Evaluates one program, and owns the scratch space for that. Keep it: once it is warm, a row
/// neither locks nor, as a rule, allocates.
///
/// Threads: one at a time. Make one for each.
pub struct condc_vm {
    vm: Vm,
    row: RowBuffer,
    host: ForeignHost,
}

/// Makes a VM. It copies `host`, which may be null.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn condc_vm_new(
    program: Option<&condc_program>,
    host: Option<&condc_host>,
    vm: Option<&mut MaybeUninit<Option<Box<condc_vm>>>>,
    error: Option<&mut condc_error>,
) -> condc_status {
    guard(error, || {
        let vm = output(vm, "vm")?;
        let program = &required(program, "program")?.program;
        // SAFETY: the header says how the host's function must behave.
        let host = unsafe { ForeignHost::new(host, || Some(program.clone())) }?;
        let row = RowBuffer::new(program.variables().len());
        *vm = Some(Box::new(condc_vm { vm: Vm::new(program), row, host }));
        Ok(())
    })
}

/// Tells whether the condition holds for a row, which has exactly one value for each variable. The
/// row is read in place, unless it has a `CONDC_VALUE_BOOL` or a null text.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn condc_vm_eval(
    vm: Option<&mut condc_vm>,
    values: *const condc_value,
    count: usize,
    holds: Option<&mut MaybeUninit<bool>>,
    error: Option<&mut condc_error>,
) -> condc_status {
    // The usual call has none of the code that converts or refuses.
    match (vm, holds) {
        // SAFETY: the header asks for this many values, which last for the call.
        (Some(vm), Some(holds)) => match unsafe { vm.row.in_place(values, count) } {
            Some(row) => guard(error, || {
                let holds = holds.write(false);
                *holds = vm.vm.eval_with(row, &mut vm.host)?;
                Ok(())
            }),
            // SAFETY: as above.
            None => unsafe { eval_converted(Some(vm), values, count, Some(holds), error) },
        },
        // SAFETY: as above.
        (vm, holds) => unsafe { eval_converted(vm, values, count, holds, error) },
    }
}

/// It is `extern`, and so cannot unwind, so that its caller can end in a jump to it.
///
/// # Safety
/// As for [`RowBuffer::read`].
#[inline(never)]
unsafe extern "C" fn eval_converted(
    vm: Option<&mut condc_vm>,
    values: *const condc_value,
    count: usize,
    holds: Option<&mut MaybeUninit<bool>>,
    error: Option<&mut condc_error>,
) -> condc_status {
    guard(error, || {
        let holds = output(holds, "holds")?;
        let condc_vm { vm, row, host } = required(vm, "vm")?;
        // SAFETY: passed on from the caller.
        *holds = vm.eval_with(unsafe { row.read(values, count) }?, host)?;
        Ok(())
    })
}

/// Evaluates each row of a record batch in Arrow's C data interface: a struct array without null
/// rows, whose children are the columns. Any array may be a slice.
///
/// The structs are only borrowed. Whatever the outcome, condc changes nothing in them, calls no
/// `release` and keeps no pointer, so you release both as you would without this call.
///
/// A variable takes the column of its name, or else the only one that differs just in case or
/// padding, or else the only one whose slug it is, as `au_g_t` is of `Au (g/t)`. That may hold
/// booleans, numbers, decimals, strings, binaries, dates, times, timestamps or a dictionary of
/// those. A null is unset. Of other columns only the names are read. Counts, offsets and keys are
/// checked, but the interface does not tell the size of a buffer, so you must get that right.
///
/// `mask` needs `(array->length + 7) / 8` bytes. Row `i` becomes `mask[i / 8] >> i % 8 & 1`, as in
/// an Arrow bitmap, and `count` the number of rows that hold. A failure leaves `mask` as it was.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn condc_vm_eval_arrow(
    vm: Option<&mut condc_vm>,
    schema: Option<&ArrowSchema>,
    array: Option<&ArrowArray>,
    mask: *mut u8,
    mask_length: usize,
    count: Option<&mut MaybeUninit<usize>>,
    error: Option<&mut condc_error>,
) -> condc_status {
    guard(error, || {
        let count = output(count, "count")?;
        let condc_vm { vm, host, .. } = required(vm, "vm")?;
        let (schema, array) = (required(schema, "schema")?, required(array, "array")?);
        // SAFETY: the header asks for the C data interface, and the batch ends with this call.
        let batch = unsafe { arrow::borrow_batch(schema, array, vm.program().variables()) }?;
        let (rows, needed) = (batch.num_rows(), batch.num_rows().div_ceil(8));
        let mask = required(NonNull::new(mask).or((rows == 0).then(NonNull::dangling)), "mask")?;
        if mask_length < needed {
            let message = format!("`mask_length` is {mask_length}, but {rows} rows need {needed}");
            return Err(Failure::argument(message));
        }
        let results = vm.eval_arrow_with(&batch, host)?;
        let bits = results.values().sliced();
        // SAFETY: `mask` has room for these bytes, and cannot overlap a buffer that was just made.
        unsafe { mask.as_ptr().copy_from_nonoverlapping(bits[..needed].as_ptr(), needed) };
        *count = results.true_count();
        Ok(())
    })
}

/// Frees the VM.
#[unsafe(no_mangle)]
pub extern "C" fn condc_vm_free(vm: Option<Box<condc_vm>>) {
    drop(vm);
}
