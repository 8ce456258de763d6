//! Rust's own values and slices, as values and columns.

use condc::{Column, Compiler, Dialect, Mask, Type, Value, Vm};

#[test]
fn a_bare_literal_is_an_i64_or_an_f64() {
    let side = 3_000_000;
    assert_eq!(Value::from(side * side), Value::Int(9_000_000_000_000));
    assert_eq!(Value::from(5_000_000_000), Value::Int(5_000_000_000));
    assert_eq!([Value::from(5), 5.into(), Some(5).into()], [Value::Int(5); 3]);
    assert_eq!(Value::from(0.123_456_789_012), Value::Float(0.123_456_789_012));
    assert_eq!([Value::from(1e300), 1e300.into()], [Value::Float(1e300); 2]);
    assert_eq!(Value::from(&[104, 105]), Value::from("hi"));
    assert_eq!(Column::from(&[1, 2, 5_000_000_000]).len(), Column::from(&[1.5, 2.5, 1e300]).len());
}

#[test]
fn ordinary_values_convert_by_reference() {
    let ints = [
        (&7_u8).into(),
        (&7_i32).into(),
        (&7_i64).into(),
        (&7_usize).into(),
        (&Some(7_u64)).into(),
    ];
    assert_eq!([Value::Int(7); 5], ints);
    assert_eq!(Value::from(&u64::MAX), Value::Float(u64::MAX as f64));
    assert_eq!([Value::from(0.1_f32), Value::from(&Some(0.1_f32))], [Value::Float(0.1); 2]);
    assert_eq!(Value::from(f32::NEG_INFINITY), Value::Float(f64::NEG_INFINITY));
    let (name, none) = (Some("a".to_owned()), None::<String>);
    assert_eq!([Value::from(&name), Value::from(&none)], ["a".into(), Value::Unset]);
}

#[cfg(feature = "json")]
#[test]
fn json_converts_and_an_object_is_a_row() {
    let json = serde_json::json!([null, true, 3, 2.5, "é", [1], {}]);
    let values: Vec<_> = json.as_array().unwrap().iter().map(Value::from).collect();
    let unset = Value::Unset;
    assert_eq!(values, [unset, true.into(), 3.into(), 2.5.into(), "é".into(), unset, unset]);
    let program = Compiler::new(Dialect::Datamine).variable("au", Type::Float).compile("$au#>2.5");
    let row = serde_json::json!({"au": 3, "tags": []});
    assert!(Vm::new(&program.unwrap()).eval_named(row.as_object().unwrap()).unwrap());
}

#[test]
fn text_is_read_as_a_type() {
    for (ty, text, expected) in [
        (Type::Int, " -07\r", Some(Value::Int(-7))),
        (Type::Int, "7.0", None),
        (Type::Int, "9223372036854775808", None),
        (Type::Float, "1e3", Some(Value::Float(1000.0))),
        (Type::Float, "", None),
        (Type::Bool, "TRUE", Some(Value::Bool(true))),
        (Type::Bool, "0", Some(Value::Bool(false))),
        (Type::Bool, "2", None),
        (Type::Id, " 07", Some(" 07".into())),
    ] {
        assert_eq!(ty.read(text.as_bytes()), expected, "{text:?} as {ty}");
    }
    assert_eq!([" 21", "2.5", "x"].map(|it| Value::from(it).to_int()), [Some(21), None, None]);
    assert_eq!(["2.5", "1e999", "x"].map(|it| Value::from(it).to_float()), [Some(2.5), None, None]);
}

#[test]
fn values_print_readably() {
    let values = [Value::Unset, 2.into(), 2.0.into(), true.into(), "2\"é".into(), b"a\xff".into()];
    assert_eq!(values.map(|it| it.to_string()), ["", "2", "2", "true", "2\"é", "a\u{fffd}"]);
    assert_eq!(
        format!("{values:?}"),
        r#"[Unset, Int(2), Float(2.0), Bool(true), Text("2\"é"), Text(b"a\xff")]"#
    );
}

#[test]
fn owned_and_optional_items_make_columns() {
    fn repeated<T: Clone>(items: [T; 3]) -> Vec<T> {
        items.into_iter().cycle().take(3000).collect()
    }
    let strings = repeated(["1", "2", ""].map(String::from));
    let buffers = repeated([b"1".to_vec(), b"2".to_vec(), Vec::new()]);
    let optional_strings = repeated([Some("1".to_owned()), Some("2".to_owned()), None]);
    let (ints, floats) =
        (repeated([Some(1), Some(2), None]), repeated([Some(1.0), Some(2.0), None]));
    let (bools, strs) =
        (repeated([Some(true), Some(false), None]), repeated([Some("1"), Some("2"), None]));
    let narrow = repeated([1.0_f32, 2.0, 0.1]);
    let columns: [Column; 8] = [
        (&strings).into(),
        (&buffers).into(),
        (&optional_strings).into(),
        (&ints).into(),
        (&floats).into(),
        (&bools).into(),
        (&strs).into(),
        (&narrow).into(),
    ];
    for condition in ["%a == 1", r#""%a" == "1""#, "%a%%a% == 11", r#"%a =~ "^1$""#] {
        let (mut vm, mut mask) =
            (Vm::new(&condc::compile(Dialect::Tcc, condition).unwrap()), Mask::new());
        for (index, column) in columns.into_iter().enumerate() {
            vm.eval_batch(&[column], &mut mask).unwrap();
            assert!(mask.ones().eq((0..3000).step_by(3)), "{condition} on column {index}");
        }
    }
    let typed = Compiler::new(Dialect::Golf).variable("a", Type::Int).compile("a equal 1").unwrap();
    let error = Vm::new(&typed).eval_batch(&columns[..1], &mut Mask::new()).unwrap_err();
    assert_eq!(error.message(), "`a` is of type int, but was given the text `1`");
}
