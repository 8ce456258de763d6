//! A warm `Vm` allocates nothing. This is a binary of its own, since it replaces the allocator.

#[path = "../benches/workloads/sets.rs"]
mod sets;
#[path = "../benches/workloads/mod.rs"]
mod workloads;

use allocation_counter::measure;
use condc::{Column, Compiler, Dialect, Mask, Matcher, Matches, Reach, Value, Vm};
use sets::Shape;
use workloads::Mode;

const ROWS: usize = 3000;

#[test]
fn the_counter_sees_an_allocation() {
    assert_eq!(measure(|| drop(std::hint::black_box(Box::new(1)))).count_total, 1);
}

#[test]
fn warm_rows_and_batches_allocate_nothing() {
    let everyday = [workloads::everyday::twelve(), workloads::everyday::further()];
    let others = [workloads::main_eight(), workloads::others(), workloads::patterns()];
    for workload in everyday.into_iter().chain(others).flatten() {
        let (table, mut vm) = (workload.table(Mode::Random, ROWS), Vm::new(&workload.compile()));
        let (values, mut mask) = (workloads::values(&table, ROWS), Mask::new());
        let columns: Vec<_> = table.iter().map(|cells| cells.column(0..ROWS)).collect();
        let mut pass = || {
            let hits = values.chunks(table.len()).filter(|row| vm.eval(row).unwrap()).count();
            vm.eval_batch(&columns, &mut mask).unwrap();
            assert_eq!(mask.count(), hits);
        };
        pass();
        assert_eq!(measure(pass).count_total, 0, "{}", workload.name);
    }
}

#[test]
fn neither_do_functions_text_building_and_patterns_from_variables() {
    for (dialect, condition, row) in [
        (Dialect::Tcc, "%@upper[%a]-%b == %@left[3,%b]", [Value::from("abc"), 2.5.into()]),
        (Dialect::Tcc, "%@eval[%a * 2] GT %b", [21.into(), " 1,000 ".into()]),
        (Dialect::Tcc, "%@eval[%a+%b] == 3000", ["1,000".into(), "2,000".into()]),
        (Dialect::Tcc, "%@eval[%a/%b] GT 0.3333333333", ["1,000.5".into(), "3,001.5".into()]),
        (Dialect::Tcc, r#"%a =~ "\b\d+\b" .and. %b =~ "\bé""#, ["café 12".into(), "x é".into()]),
        (Dialect::Stx, "'$a' =RSI '$b'", ["Äther".into(), "^ä.*r".into()]),
        (Dialect::Stx, "$a+1 == $b", ["x".into(), 4.into()]),
        (Dialect::Datamine, "{$a#/2}<$b#", ["3".into(), "1 000".into()]),
        (Dialect::Dos9, "%a:~1,2% EQU %b:x=y%", ["0x10".into(), "y1".into()]),
        (Dialect::Golf, "a+b contain b+a", ["ab".into(), "ba".into()]),
    ] {
        let mut vm = Vm::new(&condc::compile(dialect, condition).unwrap());
        let first = vm.eval(&row).unwrap();
        let again = || (0..100).for_each(|_| assert_eq!(vm.eval(&row).unwrap(), first));
        assert_eq!(measure(again).count_total, 0, "{condition}");
    }
}

#[test]
fn nor_does_a_row_with_names() {
    let mut vm = Vm::new(&condc::compile(Dialect::Tcc, "%SIZE gt %least").unwrap());
    let mut again = || assert!(vm.eval_named([("least", 0.1_f32), ("size", 0.2)]).unwrap());
    again();
    assert_eq!(measure(again).count_total, 0);
}

#[test]
fn a_call_or_a_setlocal_copies_only_what_it_changes() {
    struct Nothing;
    impl condc::Host for Nothing {}
    let tcc = ("set v@=some text\n", "do i=1 to 50\nsetlocal\nset v0=y\nendlocal\nenddo");
    let stx = (
        "#v@ := set some text\n",
        "for #i := 1 to $#i <= 50 step #i := int $#i+1\ngosub sub\nend\nexit\nsub: #v0 := set y",
    );
    for (dialect, (set, calls)) in [(Dialect::Tcc, tcc), (Dialect::Stx, stx)] {
        let sets: String = (0..1000).map(|it| set.replace('@', &it.to_string())).collect();
        let [without, with] = [sets.clone(), sets + calls].map(|script| {
            let mut vm = Vm::new(&condc::Compiler::new(dialect).compile_script(&script).unwrap());
            measure(|| assert_eq!(vm.run(&[], &mut Nothing).unwrap(), 0)).bytes_total
        });
        assert!(with < without + 20_000, "{dialect}: {with} bytes, and {without} without calls");
    }
}

#[cfg(feature = "arrow")]
#[test]
fn a_slice_of_a_dictionary_converts_only_its_own_rows() {
    use std::sync::Arc;

    use arrow_array::{ArrayRef, DictionaryArray, Int32Array, RecordBatch};

    let numbers = Int32Array::from_iter_values(0..100_000);
    let slice: ArrayRef =
        Arc::new(DictionaryArray::new(numbers.clone(), Arc::new(numbers)).slice(7, 10));
    let batch = RecordBatch::try_from_iter([("n", slice)]).unwrap();
    let mut vm = Vm::new(&condc::compile(Dialect::Tcc, "%n gt 9").unwrap());
    let used = measure(|| assert_eq!(vm.eval_arrow(&batch).unwrap().true_count(), 7));
    assert!(used.bytes_total < 10_000, "{used:?}");
}

#[test]
fn nor_does_a_warm_matcher() {
    for shape in [Shape::Routing, Shape::Targeting, Shape::Detection, Shape::Unindexed] {
        let set = shape.set(if shape == Shape::Detection { 40 } else { 500 }, 40, 200);
        let own_vm =
            ("on the interpreter".into(), "%errorlevel == 1 .or. %@index[%[1],a] gt 0".into());
        let compiler = Compiler::new(Dialect::Tcc).variables(set.fields).allow_undeclared(true);
        let rules = compiler.compile_rules(set.conditions().into_iter().chain([own_vm])).unwrap();
        let cells: Vec<Vec<Value>> = (0..rules.variables().len())
            .map(|slot| {
                set.rows.iter().map(|row| row.get(slot).map(String::as_str).into()).collect()
            })
            .collect();
        let rows: Vec<Vec<_>> =
            (0..200).map(|row| cells.iter().map(|it| it[row]).collect()).collect();
        let columns: Vec<_> = cells.iter().map(Column::from).collect();
        let (mut matcher, mut matches) = (Matcher::new(&rules), Matches::new());
        let mut pass = || {
            matcher.batch(&columns, Reach::All, &mut matches).unwrap();
            for (row, expected) in rows.iter().zip(matches.iter()) {
                assert_eq!(matcher.all(row).unwrap(), expected);
                assert_eq!(matcher.first(row).unwrap(), expected.first().copied());
            }
            assert!(matches.iter().any(|it| !it.is_empty()));
        };
        pass();
        assert_eq!(measure(pass).count_total, 0, "{shape:?}");
    }
}
