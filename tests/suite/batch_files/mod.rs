//! The statements of Dos9 and TCC that reach files, commands and other scripts, through the command.

mod calls;
mod tcc;
mod tokens;
mod walks;

use crate::process::{Done, Sandbox};

/// Runs a script that lies outside the working directory. Its name tells the dialect.
fn run(work: &Sandbox, name: &str, options: &[&str], script: &str) -> Done {
    let elsewhere = Sandbox::new().with(name, script);
    let path = elsewhere.path().join(name);
    work.condc(&[&["run"], options, &[path.to_str().unwrap()]].concat())
}

/// Each script prints these lines, given with `~` between them, with the optimizer and without.
#[track_caller]
fn assert_prints(work: &Sandbox, name: &str, cases: &[(&str, &str)]) {
    for (script, expected) in cases {
        for options in [&[][..], &["--no-optimize"]] {
            let done = run(work, name, options, script);
            let lines: Vec<_> = done.output.lines().map(str::trim_end).collect();
            assert_eq!(lines.join("~").replace('\\', "/"), *expected, "{script}\n{}", done.errors);
            assert!(!done.errors.starts_with("error"), "{script}\n{}", done.errors);
        }
    }
}

#[track_caller]
fn assert_fails(work: &Sandbox, name: &str, cases: &[(&str, &str)]) {
    for (script, cause) in cases {
        run(work, name, &[], script).assert_fails(cause);
    }
}
