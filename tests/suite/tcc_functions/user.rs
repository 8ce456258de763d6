//! User functions and aliases.

use condc::{Compiler, Dialect, Dialect::Tcc, ErrorKind, Program, SystemHost, Type, Vm};

use crate::process::Sandbox;
use crate::support::{both_ways, check, on_small_stack, run};

const LIST: &str = ": a comment\r\nnet=%@eval[%1-%2]\r\n\r\n  same `%@if[%1 == %1,y,n]`\r\n\
                    rest=%0:%#:%2$^\r\n!\r\nsign=%@if[%1 lt 0,-,+]\r\nlen=own\r\nloop=%@loop[]\r\n\
                    bad=%@left[1]\r\ntwice=%1%1\r\ngone=x\r\ngone=";

fn compiler() -> Compiler {
    Compiler::new(Tcc).user_functions(LIST).unwrap()
}

#[track_caller]
fn assert_prints(script: &str, lines: &str) {
    let output = run(Tcc, script, &[("v", "a,%w")]).map(|it| it.replace('\n', "/"));
    assert_eq!(output.as_deref(), Ok(lines), "{script}");
}

#[test]
fn the_definition_that_ran_last_counts() {
    assert_prints(
        "goto d\n:u\necho %@f[]\nquit\n:d\nfunction f=1\nif a == b function f=2\ngoto u",
        "1/",
    );
    assert_prints(
        "function f=`%@g[]!`\nfunction g=1\necho %@f[]\nfunction G 2\necho %@f[]",
        "1!/2!/",
    );
    assert_prints("function f=1\nsetlocal\nfunction f=2\necho %@f[]\nendlocal\necho %@f[]", "2/1/");
    assert_prints(
        "echo %@len[ab]\nfunction len=`<%1>`\necho %@len[ab]\nfunction len=\necho %@len[ab]",
        "2/<ab>/2/",
    );
    assert_prints("function f=%%@eval[%%1*2]\necho %@f[4] %@function[F]", "8 %@eval[%1*2]/");
    assert_prints(
        "function fa=1\nfunction fb=2\nunfunction /q (fb) f*\necho [%@function[fa]%@function[fb]]",
        "[2]/",
    );
    assert!(run(Tcc, "echo %@f[]\nfunction f=1", &[]).unwrap_err().contains("Host::function"));
}

#[test]
fn arguments_are_data() {
    assert_prints(
        "function f=`%0 %# %1|%~2|%3|%2$`\necho %@f[%v,\"b,c\"]",
        "f 2 a,%w|b,c||\"b,c\"/",
    );
    assert_prints(
        "function f=`%1`\ngosub s x\nquit\n:s [p]\necho %@f[%p]%p%%@f[%@f[1]%@f[2]]",
        "xx12/",
    );
    assert!(
        run(Tcc, "function f=`%@max[%$]`\necho %@f[1,2]", &[]).unwrap_err().contains("one value")
    );
}

#[test]
fn a_script_recurses_up_to_the_limit_on_calls() {
    let fib = "function fib=`%@if[%1 lt 2,%1,%@eval[%@fib[%@dec[%1]]+%@fib[%@eval[%1-2]]]]`";
    assert_prints(
        &format!("{fib}\nif x%@fib[10] == x55 .xor. %@fib[2] == 0 echo a%@fib[12]b"),
        "a144b/",
    );
    let endless = run(Tcc, "function a=`%@a[]%@a[]`\necho %@a[]", &[]).unwrap_err();
    assert!(endless.contains("more than 1000 calls"), "{endless}");
}

#[test]
fn what_cannot_be_compiled_is_a_warning_and_an_error_if_called() {
    for (definition, cause) in [("f=%v", "built from values"), ("f=`%@len[a`", "never closed")] {
        let (errors, warnings) = check(Tcc, &format!("function {definition}"));
        assert!(
            errors.is_empty() && warnings.len() == 1 && warnings[0].contains(cause),
            "{warnings:?}"
        );
        assert_prints(&format!("function {definition}\nif isfunction f echo there"), "there/");
        let called = run(Tcc, &format!("function {definition}\necho %@f[]"), &[("v", "1")]);
        assert!(called.unwrap_err().contains(cause));
    }
}

#[test]
fn aliases_are_remembered_and_change_no_line() {
    let script = "alias a=`echo 1 & echo 2`\nalias b echo\nif isalias A .and. not isfunction a a\n\
                  unalias *\nif not isalias b echo gone";
    let done = Sandbox::new().with("a.btm", script).condc(&["run", "a.btm"]);
    assert_eq!((&*done.output, &*done.errors), ("gone\n", "would run: a\n"));
}

#[test]
fn given_functions_serve_conditions_and_scripts() {
    let condition = "%@net[%@net[9,2],3] == 4 .and. %@rest[a,b,c] == `rest:3:b,c!` .and. \
                     %@same[%@random[1,999999]] == y .and. %@len[abc] == own .and. \
                     isfunction %@execstr[echo NET] .and. not isfunction gone .and. \
                     %@function[twice] == `%1%1`";
    let outcomes = both_ways(Tcc, |compiler| {
        let (compiler, host) = (compiler.user_functions(LIST)?, &mut SystemHost::new(Tcc));
        let script = compiler.compile_script(&format!("if {condition} quit 7"))?;
        let truth = Vm::new(&compiler.compile(condition)?).eval_with(&[], host)?;
        Ok((truth, Vm::new(&script).run(&[], host)?))
    });
    assert_eq!(outcomes, Ok((true, 7)));
}

#[test]
fn an_inlined_function_costs_no_more_than_its_text() {
    let ops = |source| compiler().compile(source).unwrap().bytecode().ops.clone();
    assert_eq!(ops("%@net[%a,%b] gt 10"), ops("%@eval[%a-%b] gt 10"));
    assert_eq!(ops("%@sign[%@sign[%a]1] == -"), ops("%@if[%@if[%a lt 0,-,+]1 lt 0,-,+] == -"));
    assert!(compiler().check("%@sign[5] == %a").warnings().is_empty());
    let by_id = compiler().variable("a", Type::Id).user_functions("is1=%@if[%1 == 1,y,n]").unwrap();
    assert!(Vm::new(&by_id.compile("%@is1[%a] == n").unwrap()).eval(&["01".into()]).unwrap());
}

#[test]
fn errors_in_a_given_function_mark_its_call() {
    let failure = |source| Vm::new(&compiler().compile(source)?).eval(&[]);
    let error = failure("1 == %@bad[]").unwrap_err();
    assert_eq!(
        (error.message(), error.span()),
        ("in the function `bad`: @LEFT lacks an argument", Some(5..12))
    );
    assert_eq!(failure("1 == %@net[x,1]").unwrap_err().span(), Some(5..15));
    assert!(failure("%@loop[] == 1").unwrap_err().message().contains("calls itself"));
    assert_eq!(Compiler::new(Tcc).user_functions("a=1\n= 2").unwrap_err().line(), Some(2));
    assert!(Compiler::new(Dialect::Golf).user_functions("a=1").is_err());
}

#[test]
fn inlining_is_bounded_in_size_and_in_depth() {
    on_small_stack(|| {
        let nested = |name: &str, depth| {
            format!("{}%a{} == 1", format!("%@{name}[").repeat(depth), "]".repeat(depth))
        };
        let limit =
            |name, depth| compiler().compile(&nested(name, depth)).err().map(|it| it.kind());
        assert_eq!((limit("twice", 8), limit("twice", 60)), (None, Some(ErrorKind::Limit)));
        assert_eq!((limit("sign", 60), limit("sign", 127)), (None, Some(ErrorKind::Limit)));
        let doubling = format!("echo {}a{}", "%@execstr[gosub ".repeat(60), "]".repeat(60));
        assert_eq!(compiler().compile_script(&doubling).unwrap_err().kind(), ErrorKind::Limit);
        let chain = |count: usize| {
            let list: String = (0..count).map(|it| format!("f{it}=%@f{}[%1]\n", it + 1)).collect();
            Compiler::new(Tcc).user_functions(&list)?.compile("%@f0[%a] == 1")
        };
        assert!(chain(126).is_ok() && chain(500).unwrap_err().message().contains("nested"));
    });
}

#[test]
fn given_functions_are_saved() {
    let program = compiler().compile("%@net[%a,%b] gt 10").unwrap();
    let loaded = Program::from_bytes(&program.to_bytes()).unwrap();
    let again = Compiler::of(&loaded).unwrap().compile(loaded.source()).unwrap();
    assert_eq!(again.to_bytes(), program.to_bytes());

    let sandbox = Sandbox::new().with("my.fn", LIST).with("t.csv", "a,b\n20,1\n5,1\n");
    let build = ["build", "-d", "tcc", "--functions", "my.fn", "%@net[%a,%b] gt 10", "-o", "p.cbc"];
    sandbox.condc(&build).assert_prints(0, "");
    sandbox
        .condc(&["filter", "-p", "p.cbc", "--no-optimize", "t.csv"])
        .assert_prints(0, "a,b\n20,1\n");
    sandbox.condc(&["eval", "-d", "tcc", "--functions", "t.csv", "1 == 1"]).assert_fails("`t.csv`");
}
