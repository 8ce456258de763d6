//! `condc build`, and `-p` in the other subcommands.

use std::fs;

use crate::process::Sandbox;

fn with_saved_condition() -> Sandbox {
    let sandbox = Sandbox::new().with("a.csv", "au,rock\n3,basalt\n1,basalt\n4,waste\n");
    sandbox
        .condc(&["build", "-d", "datamine", "$au#>=2.5, $rock#<>waste", "-o", "p"])
        .assert_prints(0, "");
    sandbox
}

#[test]
fn a_saved_condition_serves_every_subcommand() {
    let sandbox = with_saved_condition();
    sandbox.condc(&["eval", "-p", "p", "-v", "au=3", "-v", "rock=ore"]).assert_prints(0, "true\n");
    sandbox.condc(&["filter", "-p", "p", "a.csv"]).assert_prints(0, "au,rock\n3,basalt\n");
    sandbox.condc(&["filter", "--count", "a.csv", "a.csv", "-p", "p"]).assert_prints(0, "2\n");
    let listing = sandbox.condc(&["dump", "-d", "datamine", "$au#>=2.5, $rock#<>waste"]).output;
    sandbox.condc(&["dump", "-p", "p"]).assert_prints(0, &listing);
    assert!(sandbox.condc(&["dump", "-p", "p", "--no-optimize"]).output.contains("load"));
    assert!(
        sandbox.condc(&["eval", "-p", "p", "--explain", "-v", "au=1"]).output.contains("skipped")
    );
}

#[test]
fn a_saved_script_runs_with_its_arguments() {
    let sandbox = Sandbox::new().with("s.btm", "echo %1 %2\nquit 3\n");
    sandbox.condc(&["build", "-f", "s.btm", "-o", "p"]).assert_prints(0, "");
    sandbox.condc(&["run", "-p", "p", "a", "b"]).assert_prints(3, "a b\n");
    sandbox.condc(&["eval", "-p", "p"]).assert_fails("is a script");
    sandbox.condc(&["build", "-f", "s.btm", "-o", "./s.btm"]).assert_fails("the script itself");
}

#[test]
fn options_and_types_are_kept_and_can_be_added() {
    let sandbox = Sandbox::new();
    sandbox
        .condc(&[
            "build",
            "-d",
            "golf",
            "--by-the-manual",
            r#"s contain "abc" and a lesser-than b"#,
            "-o",
            "p",
        ])
        .assert_prints(0, "");
    let eval = ["eval", "-p", "p", "-v", "s=b", "-v", "a=9", "-v", "b=10"];
    sandbox.condc(&eval).assert_fails("--type");
    sandbox.condc(&[&eval[..], &["--type", "a=int"]].concat()).assert_prints(0, "true\n");
}

#[test]
fn what_does_not_fit_is_refused() {
    let sandbox = with_saved_condition();
    sandbox.condc(&["eval", "-p", "a.csv"]).assert_fails("not a saved program");
    sandbox.condc(&["eval", "-p", "p", "-d", "tcc"]).assert_fails("is in datamine, not tcc");
    sandbox.condc(&["eval", "-p", "p", "$a#"]).assert_fails("both `-p` and the condition");
    sandbox.condc(&["run", "-p", "p"]).assert_fails("is a condition");
    sandbox
        .condc(&["build", "-p", "p", "-o", "missing/p"])
        .assert_fails("cannot write `missing/p`");
}

#[test]
fn a_failed_build_leaves_the_older_file_whole() {
    let sandbox = with_saved_condition();
    let older = fs::read(sandbox.path().join("p")).unwrap();
    sandbox.condc(&["build", "-d", "tcc", "1 <> 2", "-o", "p"]).assert_fails("<>");
    #[cfg(unix)]
    {
        // With no room for any file, the write itself fails.
        let script = r#"trap '' XFSZ; ulimit -f 0; exec "$0" build -d tcc 'a == %a' -o p"#;
        let mut shell = std::process::Command::new("sh");
        shell.args(["-c", script, env!("CARGO_BIN_EXE_condc")]).current_dir(sandbox.path());
        crate::process::Done::of(&mut shell).assert_fails("cannot write `p`");
    }
    assert_eq!(fs::read(sandbox.path().join("p")).unwrap(), older);
    assert_eq!(fs::read_dir(sandbox.path()).unwrap().count(), 2, "no draft is left behind");
}

#[test]
fn values_are_not_saved_and_a_warning_says_so() {
    let sandbox = Sandbox::new();
    let built = sandbox.condc(&["build", "-d", "tcc", "defined a", "-v", "a=5", "-o", "p"]);
    assert!(built.errors.starts_with("warning") && built.errors.contains("no values"), "{built:?}");
    sandbox.condc(&["eval", "-p", "p"]).assert_prints(1, "false\n");
}

#[cfg(unix)]
#[test]
fn a_link_stays_a_link() {
    let sandbox = Sandbox::new().with("sub/", "");
    for (link, target) in [("p", "sub/link"), ("sub/link", "new"), ("circle", "circle")] {
        std::os::unix::fs::symlink(target, sandbox.path().join(link)).unwrap();
    }
    for (condition, status, answer) in [("1 == 1", 0, "true\n"), ("1 == 2", 1, "false\n")] {
        sandbox.condc(&["build", "-d", "tcc", condition, "-o", "p"]).assert_prints(0, "");
        sandbox.condc(&["eval", "-p", "sub/new"]).assert_prints(status, answer);
    }
    sandbox.condc(&["build", "-d", "tcc", "%a == 1", "-o", "circle"]).assert_fails("cannot write");
}
