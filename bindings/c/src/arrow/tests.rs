//! What Arrow's own exporter gives must come back as the same rows.

use std::sync::Arc;

use arrow_array::ffi::to_ffi;
use arrow_array::types::{Int8Type, Int32Type};
use arrow_array::*;
use condc::{Dialect, Vm};

use super::{ArrowArray, ArrowSchema, borrow_batch};

const ROWS: usize = 20;

/// Every third row is null.
fn cells<T>(cell: impl Fn(i32) -> T) -> impl Iterator<Item = Option<T>> {
    (0..ROWS as i32).map(move |row| (row % 3 != 0).then(|| cell(row)))
}

fn columns() -> Vec<ArrayRef> {
    let long = |row| format!("a text too long for a view, {row}");
    let words = || cells(|row| ["1", "b", "c1", "d"][row as usize % 4]);
    let decimals = Decimal128Array::from_iter(cells(i128::from));
    vec![
        Arc::new(BooleanArray::from_iter(cells(|row| row % 2 == 0))),
        Arc::new(Int16Array::from_iter(cells(|row| row as i16))),
        Arc::new(Int64Array::from_iter(cells(i64::from))),
        Arc::new(Float64Array::from_iter(cells(f64::from))),
        Arc::new(decimals.with_precision_and_scale(5, 1).unwrap()),
        Arc::new(Date32Array::from_iter(cells(|row| row))),
        Arc::new(TimestampSecondArray::from_iter(cells(i64::from)).with_timezone("+02:00")),
        Arc::new(StringArray::from_iter(words())),
        Arc::new(LargeStringArray::from_iter(cells(long))),
        Arc::new(StringViewArray::from_iter(words())),
        Arc::new(StringViewArray::from_iter(cells(long))),
        Arc::new(DictionaryArray::<Int8Type>::from_iter(words())),
        Arc::new(NullArray::new(ROWS)),
    ]
}

#[test]
fn slices_of_each_type_give_the_rows_that_they_give_in_rust() {
    let program = condc::compile(Dialect::Stx, "'$x' =SR '*1'").unwrap();
    let unused = ListArray::from_iter_primitive::<Int32Type, _, _>(cells(|row| [Some(row)]));
    let mut vm = Vm::new(&program);
    for column in columns() {
        let ty = column.data_type().clone();
        let named = [("unused", Arc::new(unused.clone()) as ArrayRef), ("X", column)];
        let whole = RecordBatch::try_from_iter(named).unwrap();
        assert_eq!(vm.eval_arrow(&whole).unwrap().true_count() == 0, ty.is_null(), "{ty}");
        for (child_offset, offset, length) in
            [(0, 0, ROWS), (3, 0, 11), (0, 9, 10), (2, 7, 5), (1, 4, 0)]
        {
            let sliced = StructArray::from(whole.slice(child_offset, ROWS - child_offset));
            let (array, schema) = to_ffi(&sliced.to_data()).unwrap();
            // SAFETY: both pairs of types are the interface's structs, which outlive the batch.
            let borrowed = unsafe {
                let array = (&raw const array).cast::<ArrowArray>().read();
                let array = ArrowArray { offset: offset as i64, length: length as i64, ..array };
                borrow_batch(
                    &*(&raw const schema).cast::<ArrowSchema>(),
                    &array,
                    program.variables(),
                )
            };
            let expected = vm.eval_arrow(&whole.slice(child_offset + offset, length)).unwrap();
            assert_eq!(vm.eval_arrow(&borrowed.unwrap()).unwrap(), expected, "{ty} at {offset}");
        }
    }
}
