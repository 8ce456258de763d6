//! The options that the subcommands share.

use crate::process::Sandbox;

const HABIT: &str = "$rock#=\"ore\"";

#[test]
fn each_subcommand_warns_keeps_quiet_or_refuses() {
    let sandbox = Sandbox::new().with("a.csv", "rock\nore\n");
    for words in [
        &["eval", "-v", "rock=ore", HABIT][..],
        &["filter", HABIT, "a.csv"],
        &["dump", HABIT],
        &["build", HABIT, "-o", "p"],
    ] {
        let with = |flags: &[&str]| sandbox.condc(&[words, &["-d", "datamine"], flags].concat());
        let (usual, quiet, strict) = (with(&[]), with(&["--no-warnings"]), with(&["--strict"]));
        assert!(usual.errors.starts_with("warning") && usual.errors.contains('^'), "{usual:?}");
        assert_eq!(
            (quiet.status, &quiet.output, &*quiet.errors),
            (usual.status, &usual.output, "")
        );
        strict.assert_fails("without `--strict`");
        assert_eq!(strict.output, "");
    }
}

#[test]
fn eval_takes_values_that_a_shell_wrote_into_the_condition() {
    let done = Sandbox::new().condc(&["eval", "-d", "tcc", "--strict", "7 gt 5"]);
    done.assert_prints(0, "true\n");
}

#[test]
fn a_condition_comes_from_a_file_over_several_lines() {
    for (dialect, condition) in [
        ("tcc", "%n gt 1\r\n.and. %n lt 9\r\n"),
        ("stx", "$n > 1 &&\n  $n < 9\n"),
        ("datamine", "\u{feff}$n#>1,\n$n#<9\n"),
        ("dos9", "[ %n% GTR 1\nAND %n% LSS 9 ]\n"),
        ("golf", "n greater-than 1\nand n lesser-than 9\n\n"),
    ] {
        let sandbox = Sandbox::new().with("c.txt", condition).with("a.csv", "n\n5\n10\n");
        let with = |words: &[&str]| {
            sandbox.condc(&[words, &["-d", dialect, "--condition-file", "c.txt"]].concat())
        };
        with(&["eval", "-v", "n=5"]).assert_prints(0, "true\n");
        with(&["filter", "a.csv"]).assert_prints(0, "n\n5\n");
        assert_eq!(with(&["dump"]).status, Some(0));
        with(&["build", "-o", "p"]).assert_prints(0, "");
        sandbox.condc(&["filter", "-p", "p", "a.csv"]).assert_prints(0, "n\n5\n");
    }
}

#[test]
fn a_line_break_joins_nothing_to_a_text_or_a_comment() {
    for (dialect, condition) in [
        ("tcc", "\"%s\" == \"a\nb\""),
        ("stx", "'$s' == 'a\nb'"),
        ("golf", "s equal \"a b\" // why\nand s equal \"c\""),
    ] {
        let done = Sandbox::new().with("c.txt", condition).condc(&[
            "eval",
            "-d",
            dialect,
            "-v",
            "s=a b",
            "--condition-file",
            "c.txt",
        ]);
        done.assert_fails("c.txt:");
    }
}

#[test]
fn an_error_names_the_line_of_the_condition_s_file() {
    let sandbox = Sandbox::new().with("c.txt", "%n gt 1 .and.\n%n <> 9\n").with("empty", "\n");
    let eval = |words: &[&str]| {
        sandbox.condc(&[&["eval", "-d", "tcc", "--condition-file"], words].concat())
    };
    eval(&["c.txt"]).assert_fails("c.txt:2");
    eval(&["empty"]).assert_fails("empty");
    eval(&["c.txt", "%n gt 1"]).assert_fails("both `--condition-file` and the condition");
}

#[test]
fn every_limit_can_be_set() {
    let sandbox = Sandbox::new();
    let deep = format!("{}1{} == 1", "%@abs[".repeat(300), "]".repeat(300));
    sandbox.condc(&["eval", "-d", "tcc", &deep]).assert_fails("--limit");
    let raised = sandbox.condc(&["eval", "-d", "tcc", "--limit", "nesting=1K", &deep]);
    raised.assert_prints(0, "true\n");
    let endless = ["run", "--limit", "steps=9", "-d", "dos9", "-e", ":a\ngoto a"];
    sandbox.condc(&endless).assert_fails("steps");
    for name in condc::Limits::NAMES {
        let setting = format!("{name}=1M");
        sandbox
            .condc(&["--limit", &setting, "eval", "-d", "tcc", "1 == 1"])
            .assert_prints(0, "true\n");
    }
    sandbox
        .condc(&["eval", "--limit", "depth=1", "-d", "tcc", "1 == 1"])
        .assert_fails("call_depth");
}

#[cfg(unix)]
#[test]
fn a_failure_never_wraps_round_to_success() {
    Sandbox::new().condc(&["run", "-d", "dos9", "-e", "exit /b 256"]).assert_prints(1, "");
}

#[test]
fn a_vars_file_in_doubt_is_refused_briefly() {
    let eval = |dialect, condition, vars: &[u8]| {
        let sandbox = Sandbox::new().with("v.json", vars);
        sandbox.condc(&["eval", "-d", dialect, "--vars", "v.json", condition])
    };
    eval("tcc", "%a == 1", br#"{"a":1,"A":2}"#).assert_fails("`A`");
    eval("datamine", "$A#=2", br#"{"a":1,"A":2}"#).assert_prints(0, "true\n");
    let long = eval("tcc", "%a == 1", format!("\"{}\"", "x".repeat(9000)).as_bytes());
    long.assert_fails("v.json");
    assert!(long.errors.len() < 400);
    let mixed = ["{\"a\":\"\u{fffd}\",\r\"b\":1,\r\"c\":\"".as_bytes(), b"\xff\"}"].concat();
    let sandbox = Sandbox::new().with("a.bat", mixed);
    sandbox.condc(&["check", "--encoding", "utf-8", "a.bat"]).assert_fails("line 3");
}

#[test]
fn a_script_reads_a_truth_value_as_it_tests_it() {
    let sandbox = Sandbox::new().with("v.json", r#"{"a":true,"b":true}"#);
    let script = "if %a == true if %b == 1 echo both";
    sandbox
        .condc(&["run", "-d", "tcc", "--vars", "v.json", "-e", script])
        .assert_prints(0, "both\n");
}

#[test]
fn a_wrong_argument_is_shown_without_its_control_characters() {
    let done = Sandbox::new().condc(&["eval", "-d", "tcc", "-v", "\x1b[2Jx", "a"]);
    done.assert_fails("[2Jx");
    assert!(!done.errors.contains('\x1b'));
}

#[test]
fn run_warns_only_where_control_is_lost() {
    let run = |script| Sandbox::new().condc(&["run", "-d", "tcc", "-e", script]);
    assert!(run("global (echo a)").errors.starts_with("warning: `global` goes to the host"));
    assert_eq!(run("if 1 == 1 echo a").errors, "");
}
