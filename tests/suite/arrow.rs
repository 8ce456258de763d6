//! Record batches.

use std::sync::Arc;

use arrow_array::types::Int8Type;
use arrow_array::*;
use condc::{Dialect, Error, Vm};

fn hits(
    dialect: Dialect,
    condition: &str,
    columns: Vec<(&str, ArrayRef)>,
) -> Result<Vec<usize>, Error> {
    let batch = RecordBatch::try_from_iter(columns).unwrap();
    let result = Vm::new(&condc::compile(dialect, condition).unwrap()).eval_arrow(&batch)?;
    assert_eq!((result.len(), result.null_count()), (batch.num_rows(), 0));
    Ok(result.values().set_indices().collect())
}

#[test]
fn every_type_is_right_with_nulls_at_every_slice() {
    let numbers: Vec<Option<u8>> = (0..200).map(|row| (row % 7 != 3).then_some(row % 10)).collect();
    // Some are too long to lie inside a view.
    let spell = |number: u8| format!("{number:0width$}", width = usize::from(number) * 3);
    let texts: Vec<Option<String>> = numbers.iter().map(|it| it.map(spell)).collect();
    let texts = || texts.iter().map(Option::as_deref);
    let cents =
        numbers.iter().map(|it| it.map(|it| i128::from(it) * 100)).collect::<Decimal128Array>();
    let arrays: Vec<ArrayRef> = vec![
        Arc::new(numbers.iter().map(|it| it.map(i64::from)).collect::<Int64Array>()),
        Arc::new(numbers.iter().map(|it| it.map(f64::from)).collect::<Float64Array>()),
        Arc::new(numbers.iter().map(|it| it.map(f32::from)).collect::<Float32Array>()),
        Arc::new(numbers.iter().map(|it| it.map(i16::from)).collect::<Int16Array>()),
        Arc::new(numbers.iter().map(|it| it.map(u64::from)).collect::<UInt64Array>()),
        Arc::new(numbers.iter().copied().collect::<UInt8Array>()),
        Arc::new(cents.with_precision_and_scale(10, 2).unwrap()),
        Arc::new(texts().collect::<StringArray>()),
        Arc::new(texts().collect::<LargeStringArray>()),
        Arc::new(texts().collect::<StringViewArray>()),
        Arc::new(texts().collect::<BinaryArray>()),
        Arc::new(texts().collect::<DictionaryArray<Int8Type>>()),
    ];
    for array in arrays {
        for (start, length) in [(0, 200), (1, 64), (13, 130), (67, 0)] {
            let expected =
                (0..length).filter(|row| numbers[start + row].is_none_or(|it| it == 2 || it > 6));
            let condition = "%n == 2 .or. %n gt 6 .or. not defined n";
            let found = hits(Dialect::Tcc, condition, vec![("n", array.slice(start, length))]);
            assert_eq!(found.unwrap(), expected.collect::<Vec<_>>(), "{}", array.data_type());
        }
    }
}

#[test]
fn booleans_and_views_work_at_an_offset() {
    let flags: BooleanArray = (0..150).map(|row| Some(row % 3 == 0)).collect();
    let name = |row: usize| Some(["a.wav", "a rather long name.wav", "b.xml", ""][row % 4]);
    let names: StringViewArray = (0..150).map(name).collect();
    let columns: Vec<(&str, ArrayRef)> =
        vec![("ok", Arc::new(flags.slice(5, 140))), ("name", Arc::new(names.slice(5, 140)))];
    let expected: Vec<_> = (0..140).filter(|row| (row + 5) % 3 == 0 && (row + 5) % 4 < 2).collect();
    assert_eq!(
        hits(Dialect::Golf, r#"ok equal true and name contain ".wav""#, columns.clone()).unwrap(),
        expected
    );
    assert_eq!(hits(Dialect::Stx, "$#OK == 1 && '$#name' =SI '*.WAV'", columns).unwrap(), expected);
}

#[test]
fn conversions_are_exact() {
    let huge = Arc::new(UInt64Array::from(vec![u64::MAX, u64::MAX - 1]));
    assert_eq!(hits(Dialect::Tcc, "%n == 18446744073709551615", vec![("n", huge)]).unwrap(), [0]);
    let narrow = Arc::new(Float32Array::from(vec![0.1, f32::NAN]));
    assert_eq!(hits(Dialect::Datamine, "$n#=0.1", vec![("n", narrow)]).unwrap(), [0]);
    let entries = Arc::new(Int32Array::from(vec![None, Some(4)]));
    let coded =
        Arc::new(DictionaryArray::new(Int8Array::from(vec![Some(1), Some(0), None]), entries));
    assert_eq!(hits(Dialect::Tcc, "not defined n", vec![("n", coded)]).unwrap(), [1, 2]);
}

#[test]
fn a_column_that_is_missing_ambiguous_or_of_no_use_is_an_error() {
    let ints = || Arc::new(Int64Array::from(vec![Some(1), None])) as ArrayRef;
    let error = |columns| hits(Dialect::Datamine, "$au#=1", columns).unwrap_err();
    assert_eq!(
        error(vec![("ag", ints()), ("cu", ints())]).help(),
        Some("the columns are `ag`, `cu`")
    );
    assert_eq!(
        error(vec![("AU", ints()), ("Au", ints())]).message(),
        "columns 1 and 2 both fit the variable `au`"
    );
    let dates = Arc::new(Date32Array::from(vec![1]));
    assert_eq!(error(vec![("au", dates)]).message(), "the column `au` is of the type Date32");
    assert_eq!(error(vec![("AU", ints()), ("au", ints())]).row(), Some(1));
}
