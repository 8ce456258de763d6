//! What a caller can declare about its rows: their order, ids, and missing values.

use condc::Dialect::{Datamine, Dos9, Golf, Stx, Tcc};
use condc::{Column, Compiler, Dialect, Error, ErrorKind, Mask, Type, Value, Vm};

use crate::support::{Recorder, both_ways};

/// The values for which a condition of one variable holds: by rows, by columns, and unoptimized.
#[track_caller]
fn chosen<'a>(
    dialect: Dialect,
    declare: impl Fn(Compiler) -> Compiler,
    condition: &str,
    values: &[Value<'a>],
) -> Result<Vec<Value<'a>>, String> {
    both_ways(dialect, |compiler| {
        let (mut vm, mut mask) = (Vm::new(&declare(compiler).compile(condition)?), Mask::new());
        let answers: Vec<bool> =
            values.iter().map(|&it| vm.eval(&[it])).collect::<Result<_, _>>()?;
        vm.eval_batch(&[Column::from(values)], &mut mask)?;
        assert!((0..values.len()).all(|row| mask.get(row) == answers[row]), "{condition}");
        Ok(mask.ones().map(|row| values[row]).collect())
    })
}

fn id(compiler: Compiler) -> Compiler {
    compiler.variable("c", Type::Id)
}

fn texts(words: &str) -> Vec<Value<'_>> {
    words.split_whitespace().map(Value::from).collect()
}

#[test]
fn an_id_compares_as_text_however_it_is_written() {
    for (dialect, condition, values, expected) in [
        (Tcc, "%c == 007", "007 7 7.0 07", "007"),
        (Tcc, "7 != %c", "007 7", "007"),
        (Tcc, "%c == 1 .or. %c == 2 .or. %c == ab", "1 01 2.0 AB", "1 AB"),
        (Tcc, "%c gt 10 .and. %c lt 3", "2 100 9", "2 100"),
        (Tcc, "%@left[2,%c] == 07", "071 7 7.", "071"),
        (Tcc, "%@upper[%@trim[%c]]0 == 70", "7 07", "7"),
        (Tcc, "%@if[%c == 7,%c,7.0] == 7", "7 07", "7"),
        (Tcc, "%@len[%c] lt 10", "007", "007"),
        (Tcc, "%@eval[%c+1] == 8.0", "007 8", "007"),
        (Stx, "$c == 12E3", "12E3 12e3 12000 120E2", "12E3 12e3"),
        (Stx, "'$c' == '007'", "007 7", "007"),
        (Stx, "$c == 2020-01-05", "2020-01-05 2014", "2020-01-05"),
        (Stx, "$c != 2020-01-05", "2020-01-05 2014", "2014"),
        (Stx, "2020-01-05 == $c", "2020-01-05 2014", "2020-01-05"),
        (Stx, "$c < 2020-01-05", "2019 30", "2019"),
        (Stx, "'$c-1' == '7-1'", "7 07", "7"),
        (
            Stx,
            "$c == 90000000000000121",
            "90000000000000121 90000000000000122",
            "90000000000000121",
        ),
        (Datamine, "$c#='007'", "007 7 7.0", "007"),
        (Datamine, "007=$c#", "007 7 7.0", "007"),
        (Datamine, "'$c#'<9", "10 91", "10"),
        (Dos9, "%c% EQU 010", "010 8 0x8", "010"),
        (Dos9, "/i %c% EQU 1e1", "1E1 10", "1E1"),
        (Dos9, "%c:~0,2% LSS 9", "100 91", "100"),
        (Golf, r#"c equal "007""#, "007 7", "007"),
        (Golf, r#"c lesser-than "9""#, "10 91", "10"),
    ] {
        assert_eq!(
            chosen(dialect, id, condition, &texts(values)),
            Ok(texts(expected)),
            "{condition}"
        );
    }
    let text = |compiler: Compiler| compiler.variable("c", Type::Text);
    assert_eq!(chosen(Tcc, text, "%c == 007", &texts("007 7")), Ok(texts("007 7")));
}

#[test]
fn an_integer_given_for_an_id_is_its_digits_and_a_float_is_refused() {
    for (dialect, condition) in [
        (Tcc, "%c lt 9 .and. %c != 010"),
        (Stx, "$c < 9 && $c != 1E1"),
        (Datamine, "$c#<9, $c#<>10.0"),
        (Dos9, "%c% LSS 9"),
        (Golf, r#"c equal "10""#),
        (Golf, r#"c contain "0" and c+"x" equal "10x" and c equal "19" length 1"#),
        (Golf, "c[0] equal '1'"),
    ] {
        let found = chosen(dialect, id, condition, &[10.into(), 91.into()]);
        assert_eq!(found, Ok(vec![10.into()]), "{condition}");
        let (mut vm, mut mask) =
            (Vm::new(&id(Compiler::new(dialect)).compile(condition).unwrap()), Mask::new());
        vm.eval_batch(&[Column::from(&[10, 91])], &mut mask).unwrap();
        assert_eq!(mask.words(), [1], "{condition}");
        assert_eq!(vm.eval(&[10.0.into()]).unwrap_err().kind(), ErrorKind::Type, "{condition}");
    }
}

#[test]
fn golf_takes_an_id_for_a_string() {
    let error = id(Compiler::new(Golf)).compile("c equal 007").unwrap_err();
    assert_eq!(error.help(), Some("a string goes in double quotes"));
    let program = id(Compiler::new(Golf)).allow_undeclared(true).compile("c equal d").unwrap();
    assert!(Vm::new(&program).eval(&[7.into(), "7".into()]).unwrap());
}

#[test]
fn an_id_is_one_in_a_script_too() {
    for (dialect, script) in [
        (Tcc, "switch %c\ncase 7\necho wrong\ncase 007\necho right\nendswitch"),
        (Dos9, "set x=1 & if %c% EQU 7 (echo wrong) else echo right"),
    ] {
        let printed = both_ways(dialect, |compiler| {
            let mut host = Recorder::new(&[("c", "007")]);
            Vm::new(&id(compiler).compile_script(script)?).run(&[], &mut host).map(|_| host.output)
        });
        assert_eq!(printed.unwrap(), "right\n");
    }
}

#[test]
fn an_int_fits_a_float() {
    let float = |compiler: Compiler| compiler.variable("c", Type::Float);
    let values = [3.into(), 2.5.into(), 2.into()];
    for (dialect, condition) in [(Tcc, "%c gt 2.6"), (Stx, "$c/2 == 1.5"), (Dos9, "%c%x==3x")] {
        assert_eq!(chosen(dialect, float, condition, &values), Ok(vec![3.into()]), "{condition}");
        assert!(chosen(dialect, float, condition, &["3".into()]).is_err());
    }
}

#[test]
fn variables_can_be_ordered_without_types() -> Result<(), Error> {
    let compiler = Compiler::new(Golf).variables(["name", "size"]);
    let program = compiler.compile(r#"size greater-than 9 and name equal "a""#)?;
    assert!(Vm::new(&program).eval(&["a".into(), 10.into()])?);
    assert_eq!(compiler.compile("sise equal 1").unwrap_err().help(), Some("did you mean `size`?"));
    Ok(())
}

#[test]
fn a_row_with_a_missing_value_can_be_false() {
    let lenient = |compiler: Compiler| compiler.missing_is_false(true);
    for (dialect, condition) in [
        (Tcc, "not %c == 2"),
        (Stx, "$c+0 != 2"),
        (Datamine, "$c#<>2"),
        (Dos9, "not %c%==2"),
        (Golf, "c not-equal 2"),
    ] {
        let found = chosen(dialect, lenient, condition, &[Value::Unset, 1.into(), 2.into()]);
        assert_eq!(found, Ok(vec![1.into()]), "{condition}");
    }
}

#[test]
fn only_what_is_read_and_has_no_default_can_be_missing() -> Result<(), Error> {
    let compiler = Compiler::new(Tcc).variables(["unread"]).allow_undeclared(true);
    let program = compiler.missing_is_false(true).compile("%a == 1 .and. not errorlevel 1")?;
    assert!(Vm::new(&program).eval(&[Value::Unset, 1.into(), Value::Unset])?);

    let chain = Compiler::new(Dos9).missing_is_false(true).compile("echo %a% && echo b")?;
    let (mut vm, mut host) = (Vm::new(&chain), Recorder::default());
    assert!(!vm.eval_with(&[Value::Unset; 2], &mut host)? && host.output.is_empty());
    assert!(vm.eval_with(&[1.into(); 2], &mut host)? && host.output.ends_with("b\n"));
    Ok(())
}
