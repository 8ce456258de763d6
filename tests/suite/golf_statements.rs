//! Golf's statements beyond branches and loops, where the conformance cases do not show them.

use std::io;

use condc::{Command, Compiler, Dialect, Host, Stream, Vm};

use crate::support::{self, Recorder, Variables, both_ways, check};

const GOLF: Dialect = Dialect::Golf;

/// Statements are parted by `;`, and so are the lines printed.
#[track_caller]
fn run(script: &str, variables: Variables) -> Result<String, String> {
    support::run(GOLF, &script.replace("; ", "\n"), variables)
        .map(|it| it.trim_end().replace('\n', "; "))
}

#[track_caller]
fn assert_prints(rows: &[(&str, &str)]) {
    let variables = [("LEVEL", "0x10"), ("_EMPTY", ""), ("WORD", "x"), ("p", " given ")];
    for (script, expected) in rows {
        assert_eq!(run(script, &variables).as_deref(), Ok(*expected), "{script}");
    }
}

#[test]
fn symbols() {
    assert_prints(&[
        ("if-defined _EMPTY; @a; end-defined; if-not-defined _EMPTY; @b; end-defined", "a"),
        (
            "if-defined LEVEL equal 16; if-defined NONE greater-than -1; @a; end-defined; end-defined",
            "a",
        ),
        ("if-defined LEVEL lesser-equal 15; @a; end-defined", ""),
        ("set-number OWN = 1; if-defined OWN; @a; end-defined", ""),
        ("if-defined LEVEL; set-number n = 1; end-defined; print-out n", "1"),
    ]);
}

#[test]
fn what_runs_once() {
    assert_prints(&[
        (
            "start-loop repeat 2; do-once; @a; end-do-once; do-once; @b; end-do-once; end-loop",
            "a; b",
        ),
        (
            "start-loop repeat 3; set-number p process-scope; set-number p = p+1; print-out p; end-loop",
            "123",
        ),
        (
            "do-once; set-number a; {; set-number b; set-string s process-scope = \"x\"; }; \
             set-bool t = true process-scope; end-do-once; if-true t equal true; print-out s; end-if",
            "x",
        ),
        (
            "start-loop repeat 2; {; set-number n = 1 process-scope; print-out n; }; \
             set-string n = \"-\"; print-out n; end-loop",
            "1-1-",
        ),
    ]);
}

#[test]
fn parameters() {
    assert_prints(&[
        ("get-param p default-value \"d\", q default-value \" d\"; print-out p+q", "given d"),
        ("get-param WORD default-value \"d\", b type bool default-value true; print-out WORD", "x"),
        ("set-number n = 2; set-param n, p = \"new\"; {; get-param p; print-out p; }", "new"),
        ("set-param n = 4+1; get-param n type number default-value 0; print-out n", "5"),
        ("start-loop repeat 2; get-param p; print-out p; set-param p = \"!\"; end-loop", "given!"),
        ("set-string p = \"own\"; set-param p = \"new\"; print-out p", "own"),
    ]);
}

#[test]
fn strings_and_printing() {
    assert_prints(&[
        (r#"set-string s unquoted = a "b\n /* c // d; print-out s"#, r#"a "b\n /* c // d"#),
        ("set-string s process-scope unquoted =a\\\\;   b \\; c; print-out s", "a; b c"),
        (
            "set-string s = \"abc\"; set-string s[1+1] = 65; set-string s length 3; print-out s",
            "abA",
        ),
        ("set-string s = \"abc\"; set-string s length 0; print-out s+\".\"", "."),
        (
            r#"print-out "é~ \"'" url-encode; print-out "\"'<>" length 3 web-encode"#,
            "%C3%A9~%20%22%27&quot;&apos;&lt;",
        ),
        ("/* a; b */; @<<print-out source-line>>; print-out \\; source-line", "3; 4"),
    ]);
    let program = Compiler::new(GOLF).file_name("a.golf").compile_script("print-out source-file");
    let mut host = Recorder::default();
    Vm::new(&program.unwrap()).run(&[], &mut host).unwrap();
    assert_eq!(host.output, "a.golf");
}

#[test]
fn errors() {
    for (script, cause) in [
        ("if-defined A; @a", "never closed"),
        ("if-not-defined A equal 1; end-defined", "expected"),
        ("if-defined A contain 1; end-defined", "expected"),
        ("if-defined WORD equal 1; end-defined", "cannot read `x` as a number"),
        ("if-defined A; set-string WORD; end-defined; print-out WORD", "undefined"),
        ("do-once; do-once; end-do-once; end-do-once", "cannot stand inside"),
        (
            "do-once; set-number a; set-number b process-scope; end-do-once; print-out a",
            "unknown variable",
        ),
        ("exit-status \"1\"", "needs a number"),
        ("read-line \"f\" to x", "never closed"),
        ("@a; end-query", "belongs to no `run-query`"),
        ("run-query = \"q\" no-loop; break-loop", "not inside a loop"),
        ("get-param n type number default-value \"1\"", "needs a number"),
        ("print-out 1 web-encode", "needs a string"),
        ("print-out \"a\" web-encode url-encode", "twice"),
        ("set-string s = \"a\"; set-string s[1] = 65", "index 1 is outside"),
        ("set-string s = \"a\"; set-string s[0] = 256", "from 0 to 255"),
        ("set-string s = \"a\"; set-string s length 2", "length 2 is outside"),
        ("set-string s[0] = 65", "unknown variable"),
        ("set-number a; unused-var a, b", "unknown variable"),
    ] {
        let error = run(script, &[("WORD", "x")]).expect_err(script);
        assert!(error.contains(cause), "{script}: {error}");
    }
}

#[test]
fn the_last_status_counts() {
    for (script, expected) in [
        ("exit-status 4\nexit-status 5", 5),
        ("exit-status 4\nreturn-handler", 4),
        ("exit-status 4\nexit-handler 1+1", 2),
        ("%% /a public\nexit-status 4\n%%", 4),
        ("start-loop use i\nif-true i equal 3\nexit-handler\nend-if\nexit-status i\nend-loop", 2),
        ("if-true 1 equal 2\nexit-status 4\nend-if", 0),
    ] {
        let status = both_ways(GOLF, |it| {
            Vm::new(&it.compile_script(script)?).run(&[], &mut Recorder::default())
        });
        assert_eq!(status, Ok(expected), "{script}");
    }
}

/// Gives `read-line` the characters of its first argument as lines.
#[derive(Default)]
struct Lines {
    rest: Vec<u8>,
    log: String,
}

impl Host for Lines {
    fn print(&mut self, _: Stream, text: &[u8]) -> io::Result<()> {
        self.log += &String::from_utf8_lossy(text);
        Ok(())
    }

    fn command(&mut self, command: &mut Command) -> io::Result<i32> {
        match command.name() {
            b"read-line" => self.rest = command.arguments().next().unwrap().to_vec(),
            b"break-loop" => {
                self.log += "|";
                return Ok(0);
            }
            _ => {}
        }
        if self.rest.is_empty() {
            return Ok(101);
        }
        command.set_variable("x", &[self.rest.remove(0)][..]);
        Ok(100)
    }
}

#[test]
fn the_host_steers_its_loops() {
    let body = "if-true x equal \"b\"\ncontinue-loop\nelse-if x equal \"d\"\nbreak-loop\nend-if\nprint-out x";
    for (lines, expected) in [("abcde", "ac|.ac|."), ("ab", "a.a."), ("", "..")] {
        let script = format!(
            "start-loop repeat 2\nread-line \"{lines}\" to x\n{body}\nend-read-line\nprint-out \".\"\nend-loop"
        );
        let log = both_ways(GOLF, |compiler| {
            let mut host = Lines::default();
            Vm::new(&compiler.compile_script(&script)?).run(&[], &mut host).map(|_| host.log)
        });
        assert_eq!(log.as_deref(), Ok(expected));
    }
    let printed = run("run-prepared-query = \"q\"; @row; end-query", &[]).unwrap();
    assert_eq!(printed, r#"["run-prepared-query", "=", "q"]; row; ["end-query"]"#);
    assert_eq!(run("run-query = \"q\"", &[]).unwrap(), r#"["run-query", "=", "q"]"#);
}

#[test]
fn a_malformed_opener_is_one_error() {
    let (errors, _) = check(GOLF, "if-defined 1\nend-defined\ndo-once now\nend-do-once");
    assert_eq!(errors.len(), 2, "{errors:?}");
}
