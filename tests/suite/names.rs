//! Rows that come with names.

use std::collections::{BTreeMap, HashMap};

use condc::{Dialect, ErrorKind, Value, Vm};

use crate::support::Recorder;

fn vm(dialect: Dialect, condition: &str) -> Vm {
    Vm::new(&condc::compile(dialect, condition).unwrap())
}

#[test]
fn a_slot_is_found_by_the_dialects_rule() {
    for (dialect, condition, name, slot) in [
        (Dialect::Tcc, "%a == %SIZE", "size", Some(1)),
        (Dialect::Tcc, "%a == %SIZE", "sise", None),
        (Dialect::Golf, "a equal SIZE", "size", None),
        (Dialect::Stx, "$a == $#File", "file", Some(1)),
        (Dialect::Stx, "$#file == $file", "file", Some(1)),
        (Dialect::Stx, "$#file == $file", "#FILE", Some(0)),
    ] {
        assert_eq!(vm(dialect, condition).program().slot(name), slot, "{name} in {condition}");
    }
}

#[test]
fn maps_and_pairs_bind_by_name_in_any_order() {
    let mut vm = vm(Dialect::Tcc, "%SIZE gt %least .and. not errorlevel 1");
    assert!(vm.eval_named([("least", 2), ("other", 9), ("size", 3)]).unwrap());
    assert!(!vm.eval_named([("size", Value::from("2")), ("least", 2.5.into())]).unwrap());
    assert!(vm.eval_named(&HashMap::from([("size", 3_u32), ("least", 2)])).unwrap());
    let texts =
        [("Size", "10"), ("LEAST", "9")].map(|(name, text)| (name.to_owned(), text.to_owned()));
    assert!(vm.eval_named(&BTreeMap::from(texts)).unwrap());
}

#[test]
fn a_name_that_the_row_lacks_is_an_error_unless_asked_for() {
    let mut vm = vm(Dialect::Tcc, "%a == 1 .and. not defined size");
    let error = vm.eval_named([("a", 1), ("sise", 1)]).unwrap_err();
    assert_eq!(
        (error.kind(), error.message()),
        (ErrorKind::Input, "the row has no value for the variable `size`")
    );
    assert!(vm.eval_named([("a", Some(1)), ("size", None)]).unwrap());
    assert!(vm.absent_is_unset(true).clone().eval_named([("a", 1)]).unwrap());
}

#[test]
fn the_exact_name_wins_and_a_tie_is_an_error() {
    let mut vm = vm(Dialect::Tcc, "%size == 1");
    assert!(vm.eval_named([("SIZE", 2), ("Size", 3), ("size", 1), ("sizE", 4)]).unwrap());
    let error = vm.eval_named([("SIZE", 1), ("Size", 1)]).unwrap_err();
    assert_eq!(error.message(), "the row has two values for the variable `size`");
}

#[test]
fn the_compilers_own_variables_take_no_slot() {
    let (mut vm, mut host) = (vm(Dialect::Dos9, "set a=%a%1 && echo %a% %b%"), Recorder::default());
    assert!(vm.eval_named_with([("b", "y"), ("a", "x")], &mut host).unwrap());
    assert_eq!(host.output, "x y\n");
}
