//! Work that must take ten times as long at ten times the size, or no longer at all.

use std::sync::Arc;

use arrow_array::types::Int32Type;
use arrow_array::{ArrayRef, DictionaryArray, Int32Array, RecordBatch};
use condc::{Column, Compiler, Dialect, Mask, Vm};

use crate::timing::{Pass, race_apart};

type OfSize = fn(usize) -> Pass<'static>;

pub fn report() {
    println!("\nTen times the size\n");
    let cases: [(&str, usize, OfSize); 5] = [
        ("Columns, each with a function's test", 50, wide_batch),
        ("Entries of a dictionary, for one slice of it", 10_000, sliced_dictionary),
        ("Calls and variables, with TCC's SETLOCAL", 300, setlocal),
        ("Calls and variables, with STx's locals", 300, locals),
        ("Appending to a variable", 10_000, appending),
    ];
    for (what, size, pass) in cases {
        let [small, large] = race_apart([pass(size), pass(10 * size)]);
        println!("- {what}: {:.1} times the time", large / small);
    }
}

fn wide_batch(width: usize) -> Pass<'static> {
    let tests: Vec<_> = (0..width).map(|it| format!("%@len[%c{it}] == 1")).collect();
    let mut vm = Vm::new(&condc::compile(Dialect::Tcc, &tests.join(" .and. ")).unwrap());
    let (columns, mut mask) = (vec![Column::from(&["x"; 1000]); width], Mask::new());
    Box::new(move || vm.eval_batch(&columns, &mut mask).map(|()| mask.count()).unwrap())
}

fn sliced_dictionary(entries: usize) -> Pass<'static> {
    let numbers = Int32Array::from_iter_values(0..entries as i32);
    let dictionary = DictionaryArray::<Int32Type>::new(numbers.clone(), Arc::new(numbers));
    let slice: ArrayRef = Arc::new(dictionary.slice(0, 1000));
    let batch = RecordBatch::try_from_iter([("n", slice)]).unwrap();
    let mut vm = Vm::new(&condc::compile(Dialect::Tcc, "%n gt 5").unwrap());
    Box::new(move || vm.eval_arrow(&batch).unwrap().true_count())
}

fn setlocal(size: usize) -> Pass<'static> {
    let sets: String = (0..size).map(|it| format!("set v{it}=x\n")).collect();
    script(Dialect::Tcc, format!("{sets}do i=1 to {size}\nsetlocal\nset v0=y\nendlocal\nenddo"))
}

fn locals(size: usize) -> Pass<'static> {
    let sets: String = (0..size).map(|it| format!("#v{it} := set x\n")).collect();
    let calls = format!("for #i := 1 to $#i <= {size} step #i := int $#i+1\ngosub sub\nend");
    script(Dialect::Stx, format!("{sets}{calls}\nexit\nsub: #v0 := set y\nexit"))
}

fn appending(size: usize) -> Pass<'static> {
    script(Dialect::Tcc, format!("do i=1 to {size}\nset v=%v%,%i\nenddo"))
}

fn script(dialect: Dialect, source: String) -> Pass<'static> {
    struct Nothing;
    impl condc::Host for Nothing {}
    let mut vm = Vm::new(&Compiler::new(dialect).compile_script(&source).unwrap());
    Box::new(move || usize::from(vm.run(&[], &mut Nothing).unwrap() == 0))
}
