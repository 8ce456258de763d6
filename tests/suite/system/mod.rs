//! `SystemHost` and the functions on files, against real files, pipes and programs.

use std::fs;
use std::io::{Read, Write};
use std::path::Path;
use std::process::{Command, Stdio};
use std::thread;
use std::time::{Duration, Instant};

use condc::{Compiler, Dialect, ErrorKind, Host, Limits, Status, SystemHost, Value, Vm};

use crate::process::Sandbox;

fn sample() -> Sandbox {
    Sandbox::new()
        .with("ab.c", "12345")
        .with("Read Me", "\u{feff}one\r\ntwo\r\n\r\nfour")
        .with("empty", "")
        .with("Sub/x1.txt", "x\n")
        .with("Sub/x2.txt", "yy\n")
        .with("Sub/deep/", "")
}

/// Evaluates a condition whose only variable, `d`, is the directory.
fn eval_under(
    limits: Limits,
    dialect: Dialect,
    root: &Path,
    condition: &str,
) -> Result<bool, condc::Error> {
    let program = Compiler::new(dialect).limits(limits).compile(condition)?;
    let value = |name| Value::from(root.to_str().filter(|_| name == "d"));
    let row: Vec<_> = program.variables().iter().map(|it| value(it.name())).collect();
    Vm::new(&program).eval_with(&row, &mut SystemHost::new(dialect))
}

#[track_caller]
fn assert_truths(dialect: Dialect, root: &Sandbox, truths: &[(&str, bool)]) {
    for &(condition, truth) in truths {
        let outcome = eval_under(Limits::default(), dialect, root.path(), condition);
        assert_eq!(outcome.map_err(|it| it.to_string()), Ok(truth), "{condition}");
    }
}

#[derive(Debug)]
struct Run {
    output: Vec<u8>,
    errors: String,
    status: Option<i32>,
}

/// Runs `condc run` with these options on a script, in a process of its own for its streams' sake.
fn run(root: &Sandbox, options: &str, script: &str, input: &[u8]) -> Run {
    let elsewhere = Sandbox::new().with("script", script);
    let mut child = Command::new(env!("CARGO_BIN_EXE_condc"))
        .arg("run")
        .args(options.split(' '))
        .arg(elsewhere.path().join("script"))
        .current_dir(root.path())
        .envs([("Colour", "red"), ("ERRORLEVEL", "9"), ("RANDOM", "x"), ("_dow", "x")])
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    let (mut stdin, mut stdout) = (child.stdin.take().unwrap(), child.stdout.take().unwrap());
    let (mut output, mut errors) = (Vec::new(), String::new());
    let status = thread::scope(|scope| {
        let (mut stderr, errors) = (child.stderr.take().unwrap(), &mut errors);
        scope.spawn(move || stdin.write_all(input));
        scope.spawn(|| stdout.read_to_end(&mut output));
        scope.spawn(move || stderr.read_to_string(errors));
        // Only a hang comes near this, and it should fail the test and not stall the suite.
        let deadline = Instant::now() + Duration::from_secs(120);
        while child.try_wait().unwrap().is_none() && Instant::now() < deadline {
            thread::sleep(Duration::from_millis(5));
        }
        child.kill().and_then(|()| child.wait()).unwrap().code()
    });
    Run { output, errors, status }
}

/// What a script prints. It must succeed, and not complain.
#[track_caller]
fn printed(root: &Sandbox, options: &str, script: &str, input: &str) -> String {
    let run = run(root, options, script, input.as_bytes());
    assert_eq!((run.status, &*run.errors), (Some(0), ""), "{script}");
    String::from_utf8(run.output).unwrap()
}

mod files;
#[cfg(unix)]
mod programs;
mod streams;

#[test]
fn compares_names_as_the_dialect_does() {
    let mut host = SystemHost::new(Dialect::Tcc).with_variable("Depth", 12);
    assert_eq!(host.variable("DEPTH").unwrap(), Some(b"12".to_vec()));
    assert!(host.variable("path").unwrap().is_some());
    assert_eq!(host.with_variable("Path", Value::Unset).variable("PATH").unwrap(), None);

    let mut host = SystemHost::new(Dialect::Golf).with_variable("Depth", 12);
    assert_eq!(host.variable("DEPTH").unwrap(), None);
    assert_eq!(host.variable("PATH").unwrap(), None);
}

#[test]
fn computed_variables_never_come_from_the_environment() {
    let root = Sandbox::new();
    let script = "echo %COLOUR% %errorlevel%\nif [ %random% GEQ 0 and %random% LSS 32768 ] echo ok";
    assert_eq!(printed(&root, "-d dos9", script, ""), "red 0\nok\n");
    let script = "echo %colour %errorlevel %@len[%_dow] [%_no_such]";
    assert_eq!(printed(&root, "-d tcc", script, ""), "red 0 3 []\n");
}

#[test]
fn a_computed_name_finds_a_computed_variable() {
    let root = Sandbox::new();
    let script = "for %%v in (random) do if !%%v! GEQ 0 if not defined %%v echo ok";
    assert_eq!(printed(&root, "-d dos9", script, ""), "ok\n");
    let script =
        "set p=_dow\nif not defined %p echo %@len[%[%p]]\nset p=colour\nunset %p\necho [%[%p]]";
    assert_eq!(printed(&root, "-d tcc", script, ""), "3\n[]\n");
}

#[test]
fn has_no_aliases_plugins_or_windows() {
    let mut host = SystemHost::new(Dialect::Tcc);
    for test in [Status::Alias, Status::Function, Status::Plugin, Status::WindowVisible] {
        assert!(!host.status(test, b".").unwrap());
    }
    let program = Compiler::new(Dialect::Tcc).function("f").compile("%@f[] == 1").unwrap();
    let error = Vm::new(&program).eval_with(&[], &mut host).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Host);
    assert!(error.message().contains("unknown"), "{error}");
}

#[test]
fn starts_and_writes_nothing_unless_allowed() {
    for dialect in ["-d tcc", "-d dos9"] {
        let root = Sandbox::new().with("kept", "old\n");
        let script =
            "(mkdir made) 2>nul && echo ok\necho a>kept\necho b>>new\necho c>nul\nerror\x1b";
        let run = run(&root, dialect, script, b"");
        let reports = "would run: mkdir made\nwould write: kept\nwould append to: new\n";
        assert_eq!(run.errors, format!("{reports}would run: error\\u{{1b}}\n"));
        assert_eq!((run.status, &*run.output), (Some(0), &b"ok\n"[..]));
        assert_eq!(fs::read_dir(root.path()).unwrap().count(), 1);
        assert_eq!(fs::read(root.path().join("kept")).unwrap(), b"old\n");
    }
}

#[test]
fn keeps_a_working_directory_of_its_own() {
    let (root, before) = (sample(), std::env::current_dir().unwrap());
    let script = "cd \"%d\"\ncd sub\\DEEP\ncd ..\necho %@filename[%_cwd]>here\ncd nowhere 2>nul";
    let script = Compiler::new(Dialect::Tcc).compile_script(script).unwrap();
    let host = SystemHost::new(Dialect::Tcc).with_variable("d", root.path().to_str());
    Vm::new(&script).run(&[], &mut host.execute(true)).unwrap();
    let written = fs::read_to_string(root.path().join("Sub/here")).unwrap();
    assert_eq!(written.to_lowercase(), "sub\n");
    assert_eq!(std::env::current_dir().unwrap(), before);
}
