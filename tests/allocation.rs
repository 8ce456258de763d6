//! A warm `Vm` allocates nothing. This is a binary of its own, since it replaces the allocator.

#[path = "../benches/workloads/mod.rs"]
mod workloads;

use allocation_counter::measure;
use condc::{Dialect, Mask, Value, Vm};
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
