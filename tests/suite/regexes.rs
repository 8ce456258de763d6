//! Regexes in whole programs: TCC's functions, and the limit on steps wherever a test can run.

use condc::{Column, Compiler, Dialect, Error, ErrorKind, Limits, Mask, Value, Vm};

use crate::support::{Recorder, Variables, both_ways, row};

/// It tries every way of splitting a run of `a`, if something else ends the subject.
const ENDLESS: &str = r"^(a|aa)+\1$";

fn awkward() -> String {
    "a".repeat(80) + "b"
}

fn limits() -> Limits {
    Limits::default().with_regex_steps(50_000)
}

#[track_caller]
fn assert_ran_out<T: std::fmt::Debug>(outcome: Result<T, Error>) {
    let error = outcome.unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Limit, "{error}");
    assert!(error.help().unwrap().contains("regex_steps") && error.line().is_some(), "{error}");
}

fn echo(text: &str, variables: Variables) -> Result<String, String> {
    both_ways(Dialect::Tcc, |compiler| {
        let mut host = Recorder::new(variables);
        Vm::new(&compiler.compile_script(&format!("echos {text}"))?).run(&[], &mut host)?;
        Ok(host.output)
    })
}

#[test]
fn tcc_takes_text_apart() {
    for (call, expected) in [
        (r#"%@rereplace["(\w+), (\w+)",\2 \1,Doe, Jane]"#, "Jane Doe"),
        (r"%@rereplace[b+,<\0\7>,abbcB]", "a<bb>cB"),
        (r"%@rereplace[/,\,a/b]", r"a\b"),
        ("%@rereplace[x*,-,aé]", "-a-é-"),
        (r"%@rereplace[(?<=\d)(?=(\d{3})+$),.,1234567]", "1.234.567"),
        ("%@rereplace[%p,,%s]", "a&b"),
        (r"%@regexsub[0,\d+,a12b3]/%@regexsub[2,(a)|(b),a]/%@regexsub[1,(x),a]", "12//"),
        ("%@regexindex[b,éab]/%@regexindex[B,ab]/%@regexindex[(?i)B,ab]", "2/-1/1"),
    ] {
        assert_eq!(
            echo(call, &[("p", "\"x+\""), ("s", "ax&xxb")]).as_deref(),
            Ok(expected),
            "{call}"
        );
    }
    assert!(echo("%@regexsub[-1,a,a]", &[]).unwrap_err().contains("negative"));
    assert!(echo("%@regexindex[%p,a]", &[("p", "(")]).unwrap_err().contains("never closed"));
}

#[test]
fn a_written_regex_of_a_function_is_checked_though_never_reached() {
    let error = Compiler::new(Dialect::Tcc).compile("1 == 2 .and. %@regexindex[a**(,%s] == 1");
    assert_eq!(error.unwrap_err().kind(), ErrorKind::Pattern);
}

#[test]
fn a_replacement_cannot_outgrow_the_limit_on_values() {
    let compiler = Compiler::new(Dialect::Tcc).limits(limits().with_value_bytes(1000));
    let program = compiler.compile("%@rereplace[,%s,%s] == x").unwrap();
    let error = Vm::new(&program).eval(&[awkward().as_str().into()]).unwrap_err();
    assert!(error.help().unwrap().contains("value_bytes"), "{error}");
}

#[test]
fn running_out_of_steps_is_an_error_by_rows_and_by_columns() {
    let subject = awkward();
    let variables = [("s", subject.as_str()), ("p", ENDLESS), ("n", "2")];
    for (dialect, condition) in [
        (Dialect::Tcc, format!(r#"%s =~ "{ENDLESS}""#)),
        (Dialect::Tcc, format!(r#"%@lower[%s] !~ "{ENDLESS}""#)),
        (Dialect::Tcc, format!(r#"%n == 1 .or. %s =~ "{ENDLESS}" .or. %n == 2"#)),
        (Dialect::Tcc, format!(r#"%n == 2 .and. {subject} =~ "{ENDLESS}""#)),
        (Dialect::Tcc, format!(r#"%n == %@regexindex["{ENDLESS}",{subject}]"#)),
        (Dialect::Tcc, "%s =~ %p".into()),
        (Dialect::Tcc, "%@regex[%p,%s] == 0".into()),
        (Dialect::Tcc, "%@wild[%s,::%p] == 0".into()),
        (Dialect::Tcc, "%@rereplace[%p,,%s] == x".into()),
        (Dialect::Stx, "$s !RSR $p".into()),
    ] {
        for optimize in [true, false] {
            let compiler = Compiler::new(dialect).limits(limits()).optimize(optimize);
            let program = compiler.compile(&condition).unwrap();
            let (values, mut vm) = (row(&program, &variables), Vm::new(&program));
            assert_ran_out(vm.eval(&values));
            let text =
                |it: &condc::Variable| variables.iter().find(|pair| pair.0 == it.name()).unwrap().1;
            let texts: Vec<[&str; 20]> =
                program.variables().iter().map(|it| [text(it); 20]).collect();
            let columns: Vec<Column> = texts.iter().map(|it| Column::from(&it[..])).collect();
            assert_ran_out(vm.eval_batch(&columns, &mut Mask::new()));
        }
    }
}

#[test]
fn what_linked_code_gives_up_on_the_interpreter_answers() {
    let program = Compiler::new(Dialect::Tcc).compile(&format!(r#"%s =~ "{ENDLESS}""#)).unwrap();
    let subject = "a".repeat(20) + "b";
    let values = [Value::from(subject.as_str())];
    assert!(!Vm::new(&program).eval(&values).unwrap());
    assert_ran_out(Vm::new(&program).limits(limits()).eval(&values));
}

#[test]
fn running_out_of_steps_stops_a_script() {
    let subject = awkward();
    for (dialect, script) in [
        (Dialect::Tcc, format!("if %s !~ \"{ENDLESS}\" echo no\necho after")),
        (Dialect::Stx, "if $s !RSR $p writelog no\nwritelog after".into()),
    ] {
        let program = Compiler::new(dialect).limits(limits()).compile_script(&script).unwrap();
        let mut host = Recorder::new(&[("s", &subject), ("p", ENDLESS)]);
        assert_ran_out(Vm::new(&program).run(&[], &mut host));
        assert_eq!(host.output, "");
    }
}

#[cfg(feature = "cli")]
#[test]
fn running_out_of_steps_stops_a_search_for_files() {
    let work = crate::process::Sandbox::new().with(&awkward(), "");
    let done = work.condc(&["eval", "-d", "tcc", &format!(r#"exist "::{ENDLESS}""#)]);
    assert_eq!(done.status, Some(2));
    assert!(done.errors.contains("more than 30000000 steps"), "{done:?}");
}
