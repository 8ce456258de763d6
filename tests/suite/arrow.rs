//! Record batches.

use std::sync::Arc;

use arrow_array::types::{Float16Type, Int8Type};
use arrow_array::*;
use condc::{Compiler, Dialect, Error, Type, Vm};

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
    let spans = Arc::new(DurationSecondArray::from(vec![1]));
    assert_eq!(error(vec![("au", spans)]).message(), "the column `au` is of the type Duration(s)");
    assert_eq!(error(vec![("AU", ints()), ("au", ints())]).row(), Some(1));
}

fn cents(cents: Vec<i128>) -> ArrayRef {
    Arc::new(Decimal128Array::from(cents).with_precision_and_scale(10, 2).unwrap())
}

#[test]
fn golf_gets_each_number_as_one_or_fails_at_its_row() {
    let unsigned = |items: &[u64]| Arc::new(UInt64Array::from(items.to_vec())) as ArrayRef;
    let less = |a, b| hits(Dialect::Golf, "a lesser-than b", vec![("a", a), ("b", b)]);
    assert_eq!(less(cents(vec![900, 1000]), cents(vec![1000, 900])).unwrap(), [0]);
    assert_eq!(less(cents(vec![900, 950]), cents(vec![1000, 1025])).unwrap_err().row(), Some(1));
    assert_eq!(
        less(unsigned(&[9, u64::MAX]), unsigned(&[10, u64::MAX])).unwrap_err().row(),
        Some(1)
    );
    let guarded =
        vec![("ok", unsigned(&[1, 0])), ("a", unsigned(&[9, u64::MAX])), ("b", unsigned(&[10, 1]))];
    assert_eq!(hits(Dialect::Golf, "ok equal 1 and a lesser-than b", guarded).unwrap(), [0]);

    let one = |a| hits(Dialect::Golf, "a equal 1", vec![("a", a)]);
    assert_eq!(one(cents(vec![200, 100])).unwrap(), [1]);
    assert_eq!(one(cents(vec![100, 150])).unwrap_err().row(), Some(1));
    let error = one(unsigned(&[1, 2, u64::MAX])).unwrap_err();
    assert!(error.row() == Some(2) && error.message().contains("18446744073709551615"), "{error}");
    assert_eq!(
        hits(Dialect::Tcc, r#""%a" == "9.00""#, vec![("a", cents(vec![900]))]).unwrap(),
        [0]
    );
}

#[test]
fn a_half_float_is_its_shortest_spelling() {
    let narrowed = <Float16Type as ArrowPrimitiveType>::Native::from_f64;
    let spellings = ["0.1", "-2.7", "0.333", "1001", "60000", "0.00007", "0", "inf", "NaN"];
    let halves = Float16Array::from_iter_values(spellings.map(|it| narrowed(it.parse().unwrap())));
    let columns: Vec<(&str, ArrayRef)> =
        vec![("a", Arc::new(halves)), ("b", Arc::new(StringArray::from(spellings.to_vec())))];
    assert_eq!(hits(Dialect::Tcc, "%a eqc %b", columns.clone()).unwrap().len(), spellings.len());
    assert_eq!(hits(Dialect::Datamine, "$a#=0.1", columns).unwrap(), [0]);
}

#[test]
fn dates_times_and_fixed_binaries_are_text() {
    let dates = Date32Array::from(vec![None, Some(18266)]);
    let binaries = [None, Some(b"ab")].into_iter();
    let arrays: [(ArrayRef, &str); 8] = [
        (Arc::new(dates.clone()), "2020-01-05"),
        (
            Arc::new(DictionaryArray::new(Int8Array::from(vec![0, 1]), Arc::new(dates))),
            "2020-01-05",
        ),
        (Arc::new(Date64Array::from(vec![None, Some(-86_400_000)])), "1969-12-31"),
        (Arc::new(TimestampSecondArray::from(vec![None, Some(61)])), "1970-01-01T00:01:01"),
        (Arc::new(TimestampMicrosecondArray::from(vec![0, -500_000])), "1969-12-31T23:59:59.500"),
        (
            Arc::new(TimestampNanosecondArray::from(vec![1, 0]).with_timezone("+02:00")),
            "1970-01-01T00:00:00",
        ),
        (Arc::new(Time32SecondArray::from(vec![0, 3600])), "01:00:00"),
        (
            Arc::new(FixedSizeBinaryArray::try_from_sparse_iter_with_size(binaries, 2).unwrap()),
            "ab",
        ),
    ];
    for (array, text) in arrays {
        assert_eq!(
            hits(Dialect::Tcc, &format!("%a eqc {text}"), vec![("a", array)]).unwrap(),
            [1],
            "{text}"
        );
    }
    let since = |days| {
        hits(Dialect::Stx, "$d >= 2020-01-05", vec![("d", Arc::new(Date32Array::from(days)))])
    };
    assert_eq!(since(vec![18265, 18266, 20000]).unwrap(), [1, 2]);
    for far in [3_000_000, i32::MAX, i32::MIN] {
        assert_eq!(since(vec![0, far]).unwrap_err().row(), Some(1));
    }
}

#[test]
fn a_column_is_found_by_its_slug_when_no_name_fits() {
    let int = |int| Arc::new(Int64Array::from(vec![int])) as ArrayRef;
    let find = |columns| hits(Dialect::Datamine, "$au_g_t#=1", columns);
    assert_eq!(find(vec![("Ag (g/t)", int(2)), ("Au (g/t)", int(1))]).unwrap(), [0]);
    assert_eq!(find(vec![("Au (g/t)", int(2)), ("AU_G_T", int(1))]).unwrap(), [0]);
    assert_eq!(
        find(vec![("x", int(1)), ("Au (g/t)", int(1)), ("au.g.t", int(1))]).unwrap_err().message(),
        "columns 2 and 3 both fit the variable `au_g_t`"
    );
}

#[test]
fn a_null_can_be_false_and_a_number_an_id() {
    let compiler = Compiler::new(Dialect::Datamine).variable("a", Type::Id).missing_is_false(true);
    let ids: ArrayRef =
        Arc::new(UInt64Array::from(vec![Some(u64::MAX), None, Some(u64::MAX - 1), Some(7)]));
    let mut vm = Vm::new(&compiler.compile("$a#<>18446744073709551615").unwrap());
    let found = vm.eval_arrow(&RecordBatch::try_from_iter([("a", ids)]).unwrap()).unwrap();
    assert_eq!(found, BooleanArray::from(vec![false, false, true, true]));
}
