//! Each limit gives a clear error, and below them size alone is no obstacle.

use condc::{Compiler, Dialect, Error, ErrorKind, Limits, SystemHost, Value, Vm};

use crate::support::Recorder;

fn limited(dialect: Dialect, change: impl FnOnce(&mut Limits)) -> Compiler {
    let mut limits = Limits::default();
    change(&mut limits);
    Compiler::new(dialect).limits(limits)
}

#[track_caller]
fn assert_limit<T>(outcome: Result<T, Error>, field: &str) {
    let error = outcome.err().expect("an error");
    assert_eq!(error.kind(), ErrorKind::Limit, "{error}");
    assert!(error.help().unwrap().contains(field) && error.line().is_some(), "{error}");
    assert!(error.to_string().len() < 800, "the excerpt is short");
}

fn run(compiler: Compiler, script: &str) -> Result<i32, Error> {
    Vm::new(&compiler.compile_script(script)?).run(&[], &mut Recorder::default())
}

#[test]
fn source_size() {
    for &dialect in Dialect::ALL {
        assert_limit(condc::compile(dialect, &"é".repeat((8 << 20) + 1)), "source_bytes");
    }
    let compiler = limited(Dialect::Tcc, |it| it.source_bytes = 6);
    assert!(compiler.compile("a == a").is_ok());
    assert_limit(compiler.compile("a == ab"), "source_bytes");
    assert_eq!(compiler.check_script("echo abc").errors().len(), 1);
}

#[test]
fn nesting() {
    let compiler = limited(Dialect::Golf, |it| it.nesting = 3);
    assert!(compiler.compile("(((1))) equal 1").is_ok());
    assert_limit(compiler.compile("((((1)))) equal 1"), "nesting");
}

#[test]
fn regex_size_for_written_patterns_and_for_those_from_variables() {
    let huge = "((a{255}){255}){255}";
    assert_limit(condc::compile(Dialect::Stx, &format!("a =RSR '{huge}'")), "regex_bytes");
    let program = condc::compile(Dialect::Stx, "a =RSR '$p'").unwrap();
    assert_limit(Vm::new(&program).eval(&[huge.into()]), "regex_bytes");
}

#[test]
fn value_size() {
    assert_limit(
        run(Compiler::new(Dialect::Tcc), "set a=x\ndo forever\nset a=%a%%a%\nenddo"),
        "value_bytes",
    );
    assert_limit(run(Compiler::new(Dialect::Tcc), "echo %@repeat[x,99999999999]"), "value_bytes");
    let small = limited(Dialect::Dos9, |it| it.value_bytes = 100);
    assert_limit(run(small, "set a=xx\n:l\nset a=%a:x=xxxx%\ngoto l"), "value_bytes");
}

#[test]
fn call_depth() {
    for (dialect, script) in [
        (Dialect::Tcc, ":s\ngosub s"),
        (Dialect::Stx, "s: gosub s"),
        (Dialect::Dos9, ":s\ncall :s"),
        (Dialect::Dos9, ":s\nsetlocal\ngoto s"),
    ] {
        assert_limit(run(Compiler::new(dialect), script), "call_depth");
    }
}

#[test]
fn steps_end_every_endless_script() {
    for (dialect, script) in [
        (Dialect::Tcc, "do forever\nenddo"),
        (Dialect::Tcc, "set t=l\n:l\ngoto %t"),
        (Dialect::Stx, "forever\nend"),
        (Dialect::Datamine, "!L:GOTO L"),
        (Dialect::Dos9, "for /l %%i in (1,0,2) do rem"),
        (Dialect::Golf, "start-loop\nend-loop"),
    ] {
        assert_limit(run(limited(dialect, |it| it.steps = Some(1000)), script), "steps");
    }
}

#[test]
fn a_step_is_a_backward_jump_a_call_or_a_stage() {
    let loop_in_stage = "(for /l %%i in (1,1,10) do set a=1)";
    for (dialect, script, steps) in [
        (Dialect::Tcc, "goto on\n:on", 0),
        (Dialect::Tcc, "goto main\n:s\nreturn\n:main\ngosub s\ngosub t\nquit\n:t\nreturn", 2),
        (Dialect::Tcc, "iff %a == 1 then\nelse\ngosub s\nendiff\nquit\n:s\nreturn", 1),
        (Dialect::Dos9, loop_in_stage, 10),
        (Dialect::Dos9, &[loop_in_stage; 3].join(" | "), 32),
    ] {
        for optimize in [true, false] {
            let run = |steps| {
                let compiler = limited(dialect, |it| it.steps = Some(steps)).optimize(optimize);
                Vm::new(&compiler.compile_script(script)?).run(&[], &mut SystemHost::new(dialect))
            };
            assert_eq!(run(steps).map_err(|error| error.to_string()), Ok(0), "{script}");
            steps.checked_sub(1).into_iter().for_each(|fewer| assert_limit(run(fewer), "steps"));
        }
    }
}

/// Also crosses 255 and 65,535 in jumps, constants and slots.
#[test]
fn a_flat_chain_of_70_000_tests_is_not_nesting() {
    const TESTS: usize = 70_000;
    let chain =
        |test: fn(usize) -> String, between| (0..TESTS).map(test).collect::<Vec<_>>().join(between);
    let sources = [
        (Dialect::Tcc, chain(|n| format!("%v{n} == {n}"), " .and. ")),
        (Dialect::Datamine, chain(|n| format!("$v{n}#={n}"), ",")),
    ];
    for (dialect, source) in sources {
        let mut vm = Vm::new(&condc::compile(dialect, &source).unwrap());
        let mut row: Vec<Value> = (0..TESTS as i64).map(Value::from).collect();
        assert!(vm.eval(&row).unwrap());
        for wrong in [TESTS - 1, 65_536, 256, 0] {
            row[wrong] = Value::from(-1);
            assert!(!vm.eval(&row).unwrap());
            row[wrong] = Value::from(wrong as i64);
        }
    }
}

#[test]
fn the_deepest_input_goes_through_every_stage_on_a_small_stack() {
    fn wrap(open: &str, core: &str, close: &str) -> String {
        format!("{}{core}{}", open.repeat(128), close.repeat(128))
    }
    crate::support::on_small_stack(|| {
        for (dialect, condition, statement) in [
            (Dialect::Tcc, wrap("(%a == 2 .xor. ", "%a == 1", ")"), "if C echo"),
            (Dialect::Tcc, wrap("%@if[", "%a", " == 1,1,0]") + " == 1", "if C echo"),
            (Dialect::Stx, wrap("(", "$a", "*1)") + " == 1", "if C writelog"),
            (Dialect::Dos9, wrap("[ %a% equ 2 or ", "%a% equ 1", " ]"), ""),
            (Dialect::Golf, wrap("(false || ", "a", ")") + " equal true", ""),
        ] {
            let value = if dialect == Dialect::Golf { Value::from(true) } else { Value::from(1) };
            let compiler = Compiler::new(dialect);
            for compiler in
                [compiler.clone(), compiler.clone().optimize(false), compiler.explain(true)]
            {
                let program =
                    condc::load(&compiler.compile(&condition).unwrap().to_bytes()).unwrap();
                assert!(
                    program.to_string().contains("answer")
                        && program.dot().to_string().contains("->")
                );
                assert!(Vm::new(&program).eval(&[value]).unwrap());
                if !statement.is_empty() {
                    // The statement may itself count as a level.
                    let report = compiler.check_script(&statement.replace('C', &condition));
                    assert!(report.errors().iter().all(|error| error.kind() == ErrorKind::Limit));
                }
            }
        }
    });
}

#[test]
fn each_limit_can_be_set_by_its_name() {
    let named = Limits::NAMES.iter().zip(1..);
    let limits = named.fold(Limits::default(), |all, (name, most)| all.with(name, most).unwrap());
    assert_eq!(
        format!("{limits:?}"),
        "Limits { source_bytes: 1, nesting: 2, regex_bytes: 3, value_bytes: 4, call_depth: 5, steps: Some(6), regex_steps: 7, rules: 8, rule_set_bytes: 9 }"
    );
    assert!(limits.with("step", 1).unwrap_err().help().unwrap().contains("steps, regex_steps"));
}

#[test]
fn a_long_word_fits_the_default_size_of_a_pattern() {
    for (dialect, condition) in
        [(Dialect::Tcc, r#"%a =~ "^\w{1,255}$""#), (Dialect::Stx, r"'$a' =RSI '^\w{1,255}`$'")]
    {
        let mut vm = Vm::new(&condc::compile(dialect, condition).unwrap());
        let subjects = ["é".repeat(255), "a".repeat(256), "a-b".into()];
        assert_eq!(subjects.map(|it| vm.eval(&[Value::from(&it)]).unwrap()), [true, false, false]);
    }
}

#[test]
fn a_lower_limit_holds_for_the_patterns_that_a_warm_vm_has_seen() {
    let mut vm = Vm::new(&condc::compile(Dialect::Tcc, "%a =~ %b").unwrap());
    let row = ["abc".into(), "^[a-z]{1,200}$".into()];
    assert!(vm.eval(&row).unwrap());
    assert_limit(vm.limits(Limits::default().with_regex_bytes(500)).eval(&row), "regex_bytes");
}

#[test]
fn a_huge_exponent_is_too_large_only_if_the_power_is() {
    let holds = |condition| crate::support::eval(Dialect::Tcc, condition, &[]);
    for condition in [
        "%@eval[1**1e20] == 1",
        "%@eval[1.000**1e19999] == 1",
        "%@eval[(0-1)**(1e20+1)] == -1",
        "%@eval[0**1e20] == 0",
        "%@eval[0.5**1e20] == 0",
        "%@eval[2**(0-1e20)] == 0",
        "%@eval[(1+1e-20)**1e20] == 2.7182818285",
    ] {
        assert_eq!(holds(condition), Ok(true), "{condition}");
    }
    assert!(holds("%@eval[2**1e20] == 0").unwrap_err().contains("20000 digits"));
}
