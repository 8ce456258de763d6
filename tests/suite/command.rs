//! The `condc` command: its options, its exit statuses and its handling of files and streams.

use std::io::{self, Read};
use std::process::Stdio;

use crate::process::{Done, Sandbox};

fn condc(arguments: &[&str]) -> Done {
    Sandbox::new().condc(arguments)
}

fn eval_golf(options: &[&str], condition: &str) -> Done {
    condc(&[&["eval", "-d", "golf"], options, &[condition]].concat())
}

fn eval_json(dialect: &str, json: &str, condition: &str) -> Done {
    let sandbox = Sandbox::new().with("v.json", json);
    sandbox.condc(&["eval", "-d", dialect, "--vars", "v.json", condition])
}

#[test]
fn eval_answers_in_its_output_and_its_status() {
    eval_golf(&["-v", "n=7"], "n greater-than 5").assert_prints(0, "true\n");
    eval_golf(&["-v", "n=7"], "n greater-than 10").assert_prints(1, "false\n");
    eval_golf(&["-v", "n=7"], "n > 5").assert_fails("line 1, column 3");
    condc(&["eval", "1 equal 1"]).assert_fails("add `-d`");
    condc(&["eval", "-d", "cobol", "1"]).assert_fails("datamine");
    condc(&[]).assert_fails("subcommand");
}

#[test]
fn a_condition_may_start_with_a_hyphen() {
    eval_golf(&[], "-1 lesser-than 0").assert_prints(0, "true\n");
    eval_golf(&["-v", "h=1"], "-h equal -1").assert_prints(0, "true\n");
    eval_golf(&["-v", "n=1"], "--n equal 1").assert_prints(0, "true\n");
    assert!(condc(&["dump", "-d", "golf", "-f equal 1"]).output.contains("$f"));
    condc(&["eval", "-dgolf", "-vn=1", "n equal 1"]).assert_prints(0, "true\n");
    eval_golf(&["--explian"], "1 equal 1").assert_fails("--explain");
}

#[test]
fn eval_explains_each_test() {
    let done = eval_golf(&["--explain", "-v", "n=7"], "n equal 7 or n every 2");
    done.assert_prints(0, "true     n equal 7    with 7, 7\nskipped  n every 2\ntrue\n");
}

#[test]
fn a_test_is_explained_with_its_not() {
    for (dialect, condition) in [("tcc", "not %a% == 1"), ("dos9", "not %a% equ 1")] {
        let done = condc(&["eval", "-d", dialect, "--explain", "-v", "a=1", condition]);
        done.assert_prints(1, &format!("false    {condition}    with `1`, `1`\nfalse\n"));
    }
}

#[test]
fn golf_converts_text_to_the_type_that_is_needed() {
    eval_golf(&["-v", "n=007", "-v", "s=007"], r#"n equal 7 and s equal "007""#)
        .assert_prints(0, "true\n");
    eval_golf(&["-v", "b=true"], "b equal true").assert_prints(0, "true\n");
    eval_golf(&["-v", "n=2.5"], "n equal 2").assert_fails("`n` is of type int");
    eval_golf(&["-v", "a=1"], "a equal 1 or n equal 2").assert_fails("`n` has no value");
    eval_golf(&["-v", "n"], "n equal 2").assert_fails("as in `n=7`");
    eval_golf(&["--type", "n=real"], "n equal 2").assert_fails("as in `n=int`");
}

#[test]
fn golf_never_orders_numbers_as_text_for_want_of_a_type() {
    let with = |more: &[&str], condition| {
        eval_golf(&[&["-v", "a=9", "-v", "b=10"], more].concat(), condition)
    };
    with(&[], "a lesser-than b").assert_fails("--type a=int");
    with(&[], "a + b equal b + a").assert_fails("--type a=int");
    with(&["--type", "b=int"], "a lesser-than b").assert_prints(0, "true\n");
    with(&["--type", "a=text"], "a lesser-than b").assert_prints(1, "false\n");
    with(&[], "a lesser-than b and b every 5").assert_prints(0, "true\n");
    with(&[], "a not-equal b").assert_prints(0, "true\n");
    eval_golf(&["-v", "a=x", "-v", "b=y"], "a lesser-than b").assert_prints(0, "true\n");
}

#[test]
fn json_types_are_declared_types_in_golf() {
    eval_json("golf", r#"{"n": "9"}"#, "n equal 9").assert_fails("needs a string");
    eval_json("golf", r#"{"x": 1.5, "n": 1}"#, "n equal 1").assert_prints(0, "true\n");
    eval_json("golf", r#"{"x": 1.5}"#, "x equal 1").assert_fails("float");
    eval_json("golf", r#"{"n": null}"#, "n equal 1").assert_fails("undefined");
}

#[test]
fn json_values_keep_their_text_elsewhere() {
    let json = r#"{"big": 123456789012345678901234567890, "x": 2.50, "e": 1e3, "b": true}"#;
    let condition = r#""%big %x %e %b" == "123456789012345678901234567890 2.50 1000 1""#;
    eval_json("tcc", json, condition).assert_prints(0, "true\n");
    eval_json("tcc", r#"{"path": null}"#, "defined PATH").assert_prints(1, "false\n");
}

#[test]
fn a_variables_file_is_one_flat_object() {
    eval_json("golf", r#"{"list": [1]}"#, "1 equal 1").assert_fails("`list` is an array");
    eval_json("golf", "[1]", "1 equal 1").assert_fails("flat JSON object");
    eval_json("golf", "{\n\"a\" 1}", "1 equal 1").assert_fails("line 2");
    eval_json("golf", "\u{feff}{\"n\": 1}", "n equal 1").assert_prints(0, "true\n");
    eval_golf(&["--vars", "absent.json"], "1 equal 1").assert_fails("`absent.json`");
}

#[test]
fn only_the_shells_fall_back_on_the_environment() {
    let sandbox = Sandbox::new();
    let eval = |words: &[&str]| {
        Done::of(sandbox.command(&[&["eval", "-d"], words].concat()).env("day", "mon"))
    };
    eval(&["tcc", "%DAY == mon"]).assert_prints(0, "true\n");
    eval(&["dos9", "%day% == mon"]).assert_prints(0, "true\n");
    eval(&["tcc", "-v", "Day=tue", "%day == tue"]).assert_prints(0, "true\n");
    eval(&["golf", r#"day equal "mon""#]).assert_fails("no value");
}

#[test]
fn numbered_variables_are_arguments() {
    let given = ["-d", "tcc", "-v", "1=a", "-v", "2=b"];
    condc(&[&["eval"][..], &given, &[r#""%# %*" == "2 a b""#]].concat()).assert_prints(0, "true\n");
    condc(&[&["run"][..], &given, &["-e", "echo %# %1 %2", "x"]].concat())
        .assert_prints(0, "2 x b\n");
}

#[test]
fn a_script_takes_arguments_and_sets_the_status() {
    let sandbox = Sandbox::new().with("a.BTM", "echo %1 %2\nquit 7");
    sandbox.condc(&["run", "a.BTM", "-x", "--exec"]).assert_prints(7, "-x --exec\n");
    sandbox.condc(&["run", "a.BTM", "--", "-v", "2"]).assert_prints(7, "-v 2\n");
}

#[test]
fn run_explains_on_the_error_stream() {
    let script = "@a\nif-true 1 equal 2\n@b\nend-if";
    let done = condc(&["run", "-d", "golf", "--explain", "-e", script]);
    done.assert_prints(0, "a\n");
    assert_eq!(done.errors, "line 2: false    1 equal 2    with 1, 2\n");
}

#[test]
fn a_stray_byte_does_not_garble_the_utf8_around_it() {
    let sandbox = Sandbox::new()
        .with("mixed.btm", b"echo caf\xc3\xa9 No\xebl")
        .with("legacy.btm", b"echo \xabCAF\xc9\xbb No\xebl");
    sandbox.condc(&["run", "mixed.btm"]).assert_prints(0, "café Noël\n");
    sandbox.condc(&["run", "legacy.btm"]).assert_prints(0, "«CAFÉ» Noël\n");
}

#[test]
fn output_before_an_error_is_kept() {
    let done = condc(&["run", "-d", "golf", "-e", "@before\nprint-out 1/0"]);
    done.assert_fails("division by zero");
    assert_eq!(done.output, "before\n");
}

#[test]
fn nothing_is_written_or_started_without_exec() {
    let sandbox = Sandbox::new();
    let done = sandbox.condc(&["run", "-d", "dos9", "-e", "echo a> made.txt & no-such-program"]);
    assert_eq!(done.errors, "would write: made.txt\nwould run: no-such-program\n");
    assert!(!sandbox.path().join("made.txt").exists());
    sandbox.condc(&["run", "-d", "dos9", "--exec", "-e", "echo a> made.txt"]).assert_prints(0, "");
    assert!(sandbox.path().join("made.txt").exists());
}

#[test]
fn dump_lists_conditions_statements_and_files() {
    let sandbox = Sandbox::new().with("a.golf", "@hello").with("a.txt", "@hello");
    let dump = |words: &[&str]| sandbox.condc(&[&["dump"], words].concat());
    let condition = "n equal 1 or n equal 2 or n equal 3";
    let optimized = dump(&["-d", "golf", condition]).output;
    assert!(optimized.starts_with("; condition"));
    assert!(dump(&["-d", "golf", "--no-optimize", condition]).output.len() > optimized.len());
    assert!(dump(&["-d", "golf", "--format", "dot", condition]).output.starts_with("digraph"));
    assert!(dump(&["-d", "golf", "if-true n equal 1"]).output.starts_with("; script"));
    assert!(dump(&["-f", "a.golf"]).output.contains("hello"));
    dump(&["-f", "a.txt"]).assert_fails("extension of `a.txt`");
    dump(&["-f", "a.golf", condition]).assert_fails("cannot be used with");
}

#[test]
fn check_reports_everything_in_every_file() {
    let sandbox = Sandbox::new()
        .with("bad.golf", "end-if\n@fine\nbreak-loop")
        .with("odd.golf", "if-true 1 equal 1\n@ran\nend-if");
    let odd = sandbox.condc(&["check", "odd.golf"]);
    odd.assert_prints(0, "checked 1 file: 1 warning\n");
    assert!(odd.errors.starts_with("warning: this condition is always true"));
    let both = sandbox.condc(&["check", "bad.golf", "odd.golf"]);
    both.assert_prints(1, "checked 2 files: 2 errors, 1 warning\n");
    let unread = sandbox.condc(&["check", "absent.golf", "bad.golf"]);
    unread.assert_fails("`absent.golf`");
    assert!(unread.errors.contains("bad.golf:1:1") && unread.errors.contains("bad.golf:3:1"));
    assert_eq!(sandbox.condc(&["run", "odd.golf"]).errors, "");
}

#[test]
fn a_script_means_the_same_however_it_was_saved() {
    let clean = "if-true \"é\" equal \"\\u00e9\"\n  @café €\nend-if\n";
    let marked = format!("\u{feff}{clean}");
    let utf16 =
        |text: &str, unit: fn(u16) -> [u8; 2]| Vec::from_iter(text.encode_utf16().flat_map(unit));
    let forms = [
        marked.clone().into_bytes(),
        clean.replace('\n', "\r\n").replace("  ", "\t").into_bytes(),
        format!("{clean}\x1a").into_bytes(),
        clean.trim_end().into(),
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(clean, u16::to_le_bytes),
        utf16(clean, u16::to_be_bytes),
        [utf16(&marked, u16::to_le_bytes), vec![0x1a]].concat(),
        clean.replace('€', "\u{80}").chars().map(|it| it as u8).collect(),
    ];
    for form in forms {
        Sandbox::new().with("a.golf", form).condc(&["run", "a.golf"]).assert_prints(0, "café €\n");
    }
}

#[test]
fn an_encoding_can_be_named() {
    let sandbox = Sandbox::new().with("a.golf", b"\n@\x84\xa0").with("b.golf", b"\xff\xfe\0\0");
    let run = |encoding| sandbox.condc(&["run", "--encoding", encoding, "a.golf"]);
    run("cp866").assert_prints(0, "Да\n");
    run("cp437").assert_prints(0, "äá\n");
    run("utf-8").assert_fails("line 2 is not valid UTF-8");
    run("klingon").assert_fails("windows-1252");
    sandbox.condc(&["run", "b.golf"]).assert_fails("UTF-32");
}

#[test]
fn a_closed_output_ends_it_quietly() {
    let endless = ["run", "-d", "golf", "-e", "start-loop\n@y\nend-loop"];
    let sandbox = Sandbox::new();
    for (words, status) in [(&endless[..], 0), (&["eval", "-d", "golf", "1 equal 2"], 1)] {
        let (reader, closed) = io::pipe().unwrap();
        drop(reader);
        let mut command = sandbox.command(words);
        let mut child = command.stdout(closed).stderr(Stdio::piped()).spawn().unwrap();
        let mut errors = String::new();
        child.stderr.take().unwrap().read_to_string(&mut errors).unwrap();
        let ended = child.wait().unwrap().code();
        assert_eq!((ended, &*errors), (Some(status), ""));
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_failed_write_and_an_endless_file_are_errors() {
    let commands = [
        &["eval", "-d", "golf", "1 equal 1"][..],
        &["dump", "-d", "golf", "n equal 1"],
        &["run", "-d", "golf", "-e", "@a"],
        &["completions", "bash"],
        &["--help"],
    ];
    for words in commands {
        let full = std::fs::File::options().write(true).open("/dev/full").unwrap();
        Done::of(Sandbox::new().command(words).stdout(full)).assert_fails("cannot write");
    }
    condc(&["check", "-d", "golf", "/dev/zero"]).assert_fails("longer than the limit");
}

#[cfg(unix)]
#[test]
fn arguments_need_not_be_utf8() {
    use std::os::unix::ffi::OsStrExt;
    let condc = |words: &[&[u8]]| {
        let words: Vec<_> = words.iter().map(|word| std::ffi::OsStr::from_bytes(word)).collect();
        Done::of(&mut Sandbox::new().command(&words))
    };
    condc(&[b"eval", b"-dgolf", b"-v", b"s=\xff", b"s[0] equal 255"]).assert_prints(0, "true\n");
    condc(&[b"eval", b"-dgolf", b"\xff"]).assert_fails("UTF-8");
    condc(&[b"check", b"\xff\x1b.golf"]).assert_fails("`\\xff\\u{1b}.golf`");
}

#[test]
fn every_subcommand_has_examples_and_completions() {
    let (overview, completions) =
        (condc(&["--help"]).output, condc(&["completions", "zsh"]).output);
    for name in ["eval", "dump", "run", "check", "completions"] {
        let example = format!("\n  condc {name} ");
        assert!(overview.contains(&example), "{name}");
        assert!(condc(&[name, "--help"]).output.contains(&example), "{name}");
        assert!(completions.contains(&format!("({name})")), "{name}");
    }
    assert!(!overview.contains('\x1b'));
}
