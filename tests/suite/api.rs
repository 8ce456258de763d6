//! The library's contract: slots, types, errors and threads.

use condc::{Column, Compiler, Dialect, ErrorKind, Mask, Program, Type, Value, Vm};

fn slots(program: &Program) -> Vec<(&str, Option<Type>)> {
    program.variables().iter().map(|variable| (variable.name(), variable.ty())).collect()
}

fn requests() -> Compiler {
    Compiler::new(Dialect::Golf).variable("status", Type::Int).variable("path", Type::Text)
}

#[test]
fn variables_take_slots_in_order_of_first_use_without_their_sigils() {
    for (dialect, condition, names) in [
        (
            Dialect::Tcc,
            "%day == %_dow .and. errorlevel 1 .and. %DAY == x",
            &["day", "_dow", "errorlevel"][..],
        ),
        (Dialect::Stx, "1 == $#file && $@g == $file", &["#file", "@g", "file"]),
        (Dialect::Datamine, "$min# < $1, $min > 0", &["min", "1"]),
        (Dialect::Dos9, "[ %b% EQU !a! and defined c ]", &["b", "a", "c"]),
    ] {
        let untyped: Vec<_> = names.iter().map(|name| (*name, None)).collect();
        assert_eq!(slots(&condc::compile(dialect, condition).unwrap()), untyped);
    }
}

#[test]
fn declared_variables_keep_their_order_and_shut_out_others() {
    let program = requests().compile(r#"path equal "/""#).unwrap();
    assert_eq!(slots(&program), [("status", Some(Type::Int)), ("path", Some(Type::Text))]);
    let error = requests().compile("staus equal 1").unwrap_err();
    assert_eq!((error.help(), error.span()), (Some("did you mean `status`?"), Some(0..5)));
    let open = requests().allow_undeclared(true).compile("port equal status").unwrap();
    assert_eq!(slots(&open)[2], ("port", Some(Type::Int)));
    let twice = requests().variable("path", Type::Int).compile("status equal 1").unwrap_err();
    assert_eq!(twice.message(), "the variable `path` is declared twice");
}

#[test]
fn a_row_that_does_not_fit_is_an_error_even_where_it_is_not_read() {
    let mut vm = Vm::new(&requests().compile("status equal 1").unwrap());
    assert_eq!(vm.eval(&[1.into()]).unwrap_err().kind(), ErrorKind::Input);
    assert_eq!(vm.eval(&["1".into(), "/".into()]).unwrap_err().kind(), ErrorKind::Type);
    let unread = vm.eval(&[1.into(), 2.5.into()]).unwrap_err();
    assert_eq!(unread.message(), "`path` is of type text, but was given the float `2.5`");
    assert!(vm.eval(&[1.into(), Value::Unset, "spare".into()]).unwrap());
}

#[test]
fn without_a_host_whatever_needs_one_says_so() {
    for condition in ["exist a.txt", "isalias ll", "%_dow == Mon", "%[%a] == 1", "%@files[*] == 1"]
    {
        let program = condc::compile(Dialect::Tcc, condition).unwrap();
        let row = [if condition.contains("_dow") { Value::Unset } else { "b".into() }];
        let error = Vm::new(&program).eval(&row).unwrap_err();
        assert!(
            error.kind() == ErrorKind::Host && error.message().contains("needs a host"),
            "{error}"
        );
    }
}

#[test]
fn scripts_and_conditions_are_not_mistaken_for_each_other() {
    let compiler = Compiler::new(Dialect::Tcc);
    let mut script = Vm::new(&compiler.compile_script("set a=%1").unwrap());
    assert_eq!(script.eval(&[Value::Unset; 4]).unwrap_err().help(), Some("call `Vm::run`"));
    let mut host = crate::support::Recorder::default();
    assert_eq!(script.run(&["x".into()], &mut host).unwrap(), 0);
    assert_eq!(script.variable("A"), Value::from("x"));
    let mut condition = Vm::new(&compiler.compile("a == a").unwrap());
    assert_eq!(condition.run(&[], &mut host).unwrap_err().help(), Some("call `Vm::eval`"));
}

#[test]
fn threads_share_one_program() {
    let program = condc::compile(Dialect::Stx, r"'$s' =RSI '\<é[0-9]*7`$' && $n >= 100").unwrap();
    let count = || {
        let mut vm = Vm::new(&program);
        (0..1000)
            .filter(|n| vm.eval(&[Value::from(&format!("a É{n}")), (*n).into()]).unwrap())
            .count()
    };
    std::thread::scope(|scope| {
        let threads: Vec<_> = (0..16).map(|_| scope.spawn(count)).collect();
        assert!(threads.into_iter().all(|thread| thread.join().unwrap() == 90));
    });
    fn is_send(_: impl Send + 'static) {}
    is_send(Vm::new(&program));
}

#[test]
fn columns_must_fit_each_other_and_their_buffers() {
    let mut vm = Vm::new(&requests().compile("status equal 1").unwrap());
    let mut fail =
        |columns: &[Column]| vm.eval_batch(columns, &mut Mask::new()).unwrap_err().to_string();
    assert_eq!(
        fail(&[(&[1, 2]).into(), (&["a"]).into()]),
        "column 1 has 1 rows, but column 0 has 2"
    );
    assert!(fail(&[(&[1, 2]).into()]).starts_with("too few columns"));
    for (offsets, message) in [
        (&[0, 4][..], "offset 1 is 4, outside the 3 bytes of text"),
        (&[-1, 2], "offset 0 is -1, outside the 3 bytes of text"),
        (&[0, 2, 1, 3], "offset 2 is 1, which is below the one before it"),
    ] {
        assert_eq!(Column::utf8(offsets, b"abc").unwrap_err().message(), message);
    }
    assert!(Column::utf8(&[], b"").unwrap().is_empty());
    assert!(Column::from(&[1; 9]).with_validity(&[0xff], 0).is_err());
    assert!(Column::from(&[1]).with_validity(&[0xff], usize::MAX).is_err());
}

#[test]
fn a_batch_names_the_first_row_that_fails_whichever_test_it_fails_in() {
    let program = condc::compile(Dialect::Golf, "10/a equal 5 and 10/b equal 5").unwrap();
    let (mut a, mut b, mut mask) = (vec![2; 5000], vec![2; 5000], Mask::new());
    (a[3000], a[7], b[7], b[2999]) = (0, 1, 0, 0);
    let error = Vm::new(&program).eval_batch(&[(&a).into(), (&b).into()], &mut mask).unwrap_err();
    assert_eq!((error.row(), error.column()), (Some(2999), Some(20)));
    assert_eq!((mask.len(), mask.count(), mask.get(7)), (2999, 2998, false));
}

#[test]
fn a_clone_of_a_vm_keeps_its_limits_and_variables() {
    let script = Compiler::new(Dialect::Tcc).compile_script("set a=x\n:again\ngoto again").unwrap();
    let mut vm = Vm::new(&script).limits(condc::Limits::default().with_steps(5));
    let mut host = crate::support::Recorder::default();
    assert_eq!(vm.run(&[], &mut host).unwrap_err().kind(), ErrorKind::Limit);
    let mut clone = vm.clone();
    assert_eq!(clone.variable("a"), "x".into());
    assert_eq!(clone.run(&[], &mut host).unwrap_err().kind(), ErrorKind::Limit);
}
