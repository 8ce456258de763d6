//! TCC's nested scripts, handlers, FOR and redirections.

use std::fs;

use condc::Dialect;

use super::{assert_fails, assert_prints, run};
use crate::process::Sandbox;
use crate::support::check;

fn files() -> Sandbox {
    Sandbox::new()
        .with("one", "head\na,b c # d\n\n# e\n")
        .with("two", "head\nf g\n")
        .with("lib.btm", "set got=%1\nsetlocal\nset got=lost\nif %# gt 1 cancel 4\nquit 3")
}

#[track_caller]
fn prints(cases: &[(&str, &str)]) {
    assert_prints(&files(), "s.btm", cases);
}

#[test]
fn a_called_label_is_a_nested_script() {
    prints(&[
        (
            "call :f \"a b\" c\necho %# %?\nquit\n:f\necho %1 %# %_batch %~nx0",
            "\"a b\" 2 2 s.btm~0 0",
        ),
        ("set t=:f\ncall %t 1\ncall:f 2\nquit\n:f\necho %1\ngoto :eof\necho no", "1~2"),
        ("set v=1\ncall :f\necho %v\nquit\n:f\nsetlocal\nset v=2\nsetlocal\nquit", "1"),
        ("set v=1\ngosub f\necho %v\nquit\n:f\nsetlocal\nset v=2\nreturn", "2"),
        ("call :f\necho %?\nquit\n:f\ngosub g\necho no\n:g\nquit 7", "7"),
        ("call :f\necho b\nquit\n:f\ngosub g\necho a\nquit\n:g", "a~b"),
        ("call :f 2\nquit\n:f\nif %1 gt 0 call :f %@dec[%1]\necho %1", "0~1~2"),
        ("call :f >nul\necho b\nquit\n:f\necho a", "b"),
        ("call :f\necho no\n:f\ncancel", ""),
        ("call \"lib\" \"a b\"\necho %got %?", "\"a b\" 3"),
    ]);
    run(&files(), "s.btm", &[], "call lib a b\necho no").assert_prints(4, "");
    run(&files(), "s.btm", &[], "call :f\necho no\n:f\nexit 9").assert_prints(9, "");
}

#[test]
fn a_handler_has_its_turn_after_each_command() {
    prints(&[
        ("on condition %n == 2 echos !\ndo n = 1 to 3\nechos %n\nenddo", "12!3"),
        ("on condition 1 == 1 do 2 (echos .)\ndo 2\nechos a\nenddo", "a..a.."),
        ("on condition 1 == 1 gosub s\necho a\nquit\n:s\necho b\nreturn", "a~b"),
        (
            "on condition 1 == 1 echo b\non condition 1 == 1 echo c\necho a\non condition\necho d",
            "a~c~d",
        ),
        ("on condition 1 == 1 echo b\n(echo x & echo y) >nul", "b"),
        ("on condition 1 == 1 echo h\ncall :f\nquit\n:f\necho a\necho b", "a~b~h"),
        (
            "on condition %i == 2 (on condition & goto z)\nfor %i in (1 2 3) echo %i\n:z\necho [%i]",
            "1~2~[]",
        ),
        ("on errorlevel 3 echo three\ncall :f 2\ncall :f 3\necho a\nquit\n:f\nquit %1", "three~a"),
        ("on break leave\non close\non error goto z\necho a", "a"),
    ]);
}

#[test]
fn a_letter_hides_its_variable_only_while_its_loop_runs() {
    prints(&[
        ("set x=o\nfor %x in (a b) gosub s\necho %x\nquit\n:s\necho %x\nreturn", "a~b~o"),
        ("for %x in (a) (gosub s & echo %x)\nquit\n:s\nfor %x in (b) return", "a"),
        ("set x=o\nfor %x in (a) goto z\n:z\ngosub s\n:s\necho %x", "o~o"),
        ("for %long in (a) goto z\n:z\necho [%long]", "[]"),
        ("set x=o\nfor %x in (a) set x=%x%%x\necho %x", "aa"),
        ("for %a in (1) for %b in (2) echo %a%b %%a%%b %ab %a%", "12 12 1b 1"),
        ("set path=p\nfor %p in (1) echo %[path] %%pth", "p 1th"),
        ("for %f in (d\\a.b) echo %~nf_old%~xf", "a_old.b"),
        ("for %1 in (a) echo %1", "a"),
        ("for %a in (1 2) (for %b in (x y) (echo %a%b & leavefor))", "1x~2x"),
        ("for %a in (1 2) (do 3 (echo %a & leavefor))\necho z", "1~z"),
        ("for %a in (\n  x\n  y\n) do (\necho %a\n)", "x~y"),
    ]);
}

#[test]
fn for_counts_and_cuts_lines() {
    prints(&[
        ("set e=010\nfor /l %n in (8, 1, %e) echo %n", "8~9~10"),
        ("for /l %n in (1,-1,2) echo %n", ""),
        ("for /f %word in (two) echo %word", "head~f"),
        (
            "for /f \"skip=1 eol=# tokens=1,2*\" %a in (ONE two) echo [%a][%b][%c]",
            "[a][b][c ]~[f][g][]",
        ),
        ("set v=x y;z\nfor /f \"tokens=2 delims=; \" %a in (\"%v\") echo %a", "y"),
        ("set t=1-2\nset name=n\nfor /f \"tokens=%t\" %a in (\"x,y\") echo %a%b %name", "xy n"),
        ("set v=a^&b\nfor /f %a in ('echo %v^& echo c') echo %a", "a&b~c"),
        ("for /f \"usebackq\" %a in (`echo x y`) echo %a", "x"),
        ("for /f %a in ('echo x | (input %%v ^& echo got%v^)') echo %a", "gotx"),
    ]);
}

#[test]
fn unset_and_endlocal_take_patterns() {
    prints(&[
        (
            "set a1=1\nset a2=2\nset n=a\nset %[n]3=3\nunset (a2) A?\necho [%a1][%a2][%[%[n]3]]",
            "[][2][]",
        ),
        ("set a1=1\nset ab=2\nunset a[0-9]\necho [%a1%%ab]", "[2]"),
        ("set a=1\nset b=2\nset both=a b\nunset %both /q\necho [%a%%b]", "[]"),
        (
            "set b=1\nsetlocal\nset a1=x\nset c=y\nunset b\nendlocal a* b\necho [%a1][%b][%c]",
            "[x][][]",
        ),
        ("setlocal\nsetlocal\nset a=1\nendlocal a\necho %a\nendlocal\necho [%a]", "1~[]"),
    ]);
}

#[test]
fn a_false_if_fails() {
    prints(&[
        ("(if 1 == 1 echo a) && echo b", "a~b"),
        ("(if 1 == 2 (echo a) else (echo b)) && echo c", "b~c"),
        ("if 1 == 2 echo a || echo b\necho c", "c"),
    ]);
}

#[test]
fn a_redirection_writes_in_its_encoding() {
    let work = files();
    let script =
        "echo é >:u wide\necho € >>:u wide\necho é€ >:anarrow\necho é >:u8 plain\nif 1 == 1 >two";
    run(&work, "s.btm", &["--exec"], script).assert_prints(0, "");
    let written =
        ["wide", "narrow", "plain", "two"].map(|it| fs::read(work.path().join(it)).unwrap());
    let wide = b"\xff\xfe\xe9\0\n\0\xac\x20\n\0";
    assert_eq!(written, [&wide[..], b"\xe9?\n", "é\n".as_bytes(), b""]);
}

#[test]
fn a_pipe_can_take_only_the_errors() {
    prints(&[("(echo out & echo err >&2) |&| (input %%v & echo got %v)", "out~got err")]);
}

#[test]
fn a_group_belongs_to_the_command_before_it() {
    let script = "(global (a %1 & b > c) >nul & echo x)\nglobal (\nd\n)\ntool ( & echo y";
    let done = run(&files(), "s.btm", &[], script);
    let reports = ["global (a  & b > c)", "global (\\nd\\n)", "tool ("]
        .map(|it| format!("would run: {it}\n"));
    assert_eq!(done.output, "x\ny\n");
    assert!(done.errors.starts_with("warning") && done.errors.ends_with(&reports.concat()));
}

#[test]
fn what_is_malformed_is_an_error() {
    assert_fails(
        &files(),
        "s.btm",
        &[
            ("leavefor", "not inside a FOR"),
            ("on nothing echo a", "an event such as"),
            ("call :none", "there is no label `none`"),
            ("call :f\n:f\nreturn", "`RETURN` without `GOSUB`"),
            ("for /l %n in (1,1) echo %n", "three numbers"),
            ("for /f %a in (none) echo %a", "cannot read `none`"),
            ("for /f \"tokens=1,2\" %ab in (one) echo %ab", "must be one letter"),
            ("echo %~nq", "names no parameter"),
        ],
    );
}

#[test]
fn control_that_is_left_undone_is_warned_of() {
    for (script, cause) in [
        ("global del x", "`global` goes to the host"),
        ("defer del x", "`defer` goes to the host"),
        ("other.btm a", "does not take over"),
        ("a |! b", "`|!` is not supported"),
        ("gosub \"lib.btm\" f", "another file"),
        ("on error goto :eof", "never runs"),
        ("for /o:d %f in (*) echo %f", "only a host can serve `/o:d`"),
        ("do f in /p dir\nenddo", "only a host can serve `/p`"),
        ("for %p in (a) echo %path%", "the FOR's `%p` and then text"),
    ] {
        let (errors, warnings) = check(Dialect::Tcc, script);
        assert!(
            errors.is_empty() && warnings.iter().any(|it| it.contains(cause)),
            "{script}: {errors:?} {warnings:?}"
        );
    }
}
