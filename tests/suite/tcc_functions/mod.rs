//! TCC's formulas, functions and internal variables, where the conformance cases do not show them.

mod files;
mod formulas;
mod user;

use condc::{Compiler, Dialect::Tcc, Functions, Value, Vm};

use crate::process::Sandbox;
use crate::support::{check, run};

/// Each line is text, ` => `, and what ECHO prints for it, or `!` and a part of the error.
#[track_caller]
fn assert_expands_by(table: &str, echo: impl Fn(&str) -> Result<String, String>) {
    for (text, expected) in table.lines().map(|it| it.trim_start().split_once(" => ").unwrap()) {
        match (echo(&format!("echo [{text}]")), expected.strip_prefix('!')) {
            (Err(error), Some(cause)) => assert!(error.contains(cause), "{text}: {error}"),
            (outcome, _) => assert_eq!(outcome, Ok(format!("[{expected}]\n")), "{text}"),
        }
    }
}

#[track_caller]
fn assert_expands(table: &str) {
    assert_expands_by(table, |script| run(Tcc, script, &[("n", "5"), ("w", "a b")]));
}

#[track_caller]
fn assert_expands_in(sandbox: &Sandbox, table: &str) {
    assert_expands_by(table, |script| {
        let inputs = Sandbox::new().with("script.btm", script);
        let done = sandbox.condc(&["run", inputs.path().join("script.btm").to_str().unwrap()]);
        if done.status == Some(0) { Ok(done.output) } else { Err(done.errors) }
    });
}

#[test]
fn texts_are_trimmed_padded_and_classed() {
    assert_expands(
        r#"%@ltrim[" ,", ,é a];%@rtrim[é.,aé.é];%@ltrim[a,aaa] => é a;a;
        %@format[5,é];%@format[-04,5];%@format[4.2,abc];%@format[3,a,b] =>     é;5000;  ab;a,b
        %@format[x,a] => !expected a format
        %@format[99999999999,a] => !grew past
        %@quote[%w]%@quote["%w"]%@quote[] => "a b""a b"
        %@isupper[AB]%@isupper[A1]%@islower[é]%@isalpha[]%@isalnum[a1] => 10001
        %@isxdigit[0x7F]%@isxdigit[fg]%@isxdigit[0x] => 100"#,
    );
}

#[test]
fn numbers_are_laid_out() {
    assert_expands(
        "%@comma[-1234567.12345] %@comma[999] %@comma[1,23,4] => -1,234,567.12345 999 1,234
        %@comma[12a] => !expected a number
        %@formatn[07.2,-1.005];%@formatn[-05,1.50];%@formatn[.0,2.5] => -001.01;1.5  ;3
        %@formatn[4.2,-0.001];%@formatn[.3,0] => 0.00;0.000
        %@floor[10/3*3] %@ceiling[-0.5] %@ceiling[n+0.1] => 10 0 6",
    );
}

#[test]
fn dates_and_times() {
    assert_expands(
        "%@date[12/31/2099] %@date[2012.1.1,2] %@date[12-01-01,3] => 43829 11688 11688
        %@makedate[7924] %@makedate[7924,2] %@makedate[7924,3] => 09-11-01 11-09-01 01-09-11
        %@makedate[7924,4] %@makedate[7924,5] %@makedate[7924,6] => 2001-09-11 2001-W37-2 2001-254
        %@date[2001-W37-2] %@date[2001-254] => 7924 7924
        %@year[1-1-79] %@year[1-1-80] %@year[1969-07-20] => 2079 1980 1969
        %@doy[2024-12-31] %@dow[01-01-1980] %@dowi[01-01-1980] => 366 Tue 3
        %@date[2023-02-29] => !expected a date
        %@date[1979-12-31] => !from 1980 to 2099
        %@makedate[43830] => !from 0 to 43829
        %@day[1-2-03,7] => !a format of dates
        %@time[12:34:56] %@time[12:00:01am] %@time[1.02 PM] => 45296 1 46920
        %@time[24:00:00] => !expected a time
        %@maketime[0] %@maketime[86399] => 00:00:00 23:59:59
        %@maketime[86400] => !from 0 to 86399
        %@makeage[1601-01-02] %@makeage[02-01-1601,0:00:01,2] => 864000000000 864010000000",
    );
}

#[test]
fn chance_is_drawn_anew_each_time() {
    let script = "do 200 (echo %@random[1,3])\ndo 200 (echo %random)";
    let done = Sandbox::new().with("a.btm", script).condc(&["run", "a.btm"]);
    let drawn: Vec<u16> = done.output.lines().map(|it| it.parse().unwrap()).collect();
    let kinds = |part: &[u16]| part.iter().copied().collect::<std::collections::BTreeSet<_>>();
    assert_eq!(kinds(&drawn[..200]), [1, 2, 3].into());
    assert!(kinds(&drawn[200..]).len() > 100);
    assert_expands("%@random[2,1] => !no number from 2 up to 1");
}

#[test]
fn execstr_gives_a_line_of_a_command() {
    assert_expands_in(
        &Sandbox::new(),
        "a%@execstr[echo b,c]d%@execstr[1,echo x & echo y] => ab,cdy
        %@execstr[-1,do i = 1 to 5 (echo %i)]%@execstr[-5,do i = 1 to 5 (echo %i)] => 51
        x%@execstr[3,echo a]%@execstr[-2,echo a] => x
        %@eval[1+%@execstr[echo %@len[a%@execstr[echo bc]]]*2] => 7
        %@if[1 == 2,%@execstr[echo %@eval[1/0]],skipped] => skipped
        %@execstr[set v=1 & echo %v]%v => 1
        %@execstr[] => !has no command",
    );
    let sandbox = Sandbox::new();
    let done = sandbox.condc(&["eval", "-d", "tcc", "x%@execstr[tool now] == x"]);
    assert_eq!((&*done.output, &*done.errors), ("true\n", "would run: tool now\n"));
    let looping = sandbox.condc(&["eval", "-d", "tcc", "%@execstr[do 2 (echo a)] == a"]);
    looping.assert_fails("a condition cannot loop");
    let declared = Compiler::new(Tcc).variables(["a"]).compile("%@execstr[tool %a] == 1");
    assert_eq!(declared.unwrap().variables().len(), 1);
}

#[test]
fn internal_variables() {
    let script = "echo %_batch %_pipe %@filename[%_batchname]\necho a | echo %_pipe\n\
                  if %cd == %_cwd .and. not defined date echo computed\n\
                  set date=mine\nif defined date echo %date %time";
    let sandbox = Sandbox::new().with("a.btm", script);
    let done = crate::process::Done::of(sandbox.command(&["run", "a.btm"]).env("TIME", "late"));
    done.assert_prints(0, "1 0 a.btm\n1\ncomputed\nmine late\n");
    sandbox.condc(&["eval", "-d", "tcc", "x%_batchname == x"]).assert_prints(0, "true\n");
    let without_host = condc::compile(Tcc, "x%date == x").unwrap();
    assert!(Vm::new(&without_host).eval(&[Value::Unset]).unwrap());
}

#[test]
fn check_tells_of_an_internal_variable_that_stays_empty() {
    let (_, warnings) = check(Tcc, "echo %_dow %_columns %_batch %_own\necho %_winver %_winver");
    assert_eq!(warnings, ["2: the internal variable `_winver` is empty here"]);
    assert_eq!(check(Tcc, "set _row=1\necho %_row").1, [""; 0]);
    assert!(Compiler::new(Tcc).check_against("%_host == a", &["_host"]).warnings().is_empty());
}

#[test]
fn a_function_that_the_host_declares_hides_a_built_in_one() {
    let program = Compiler::new(Tcc).function("quote").compile("%@quote[a] == 'a'").unwrap();
    let mut host = Functions::new().with("quote", |[it]| format!("'{it}'"));
    assert!(Vm::new(&program).eval_with(&[], &mut host).unwrap());
}
