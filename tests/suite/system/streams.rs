//! Redirections, pipes, and the built-in commands that read streams.

use std::fs;

use super::{printed, run, sample};
use crate::process::Sandbox;

#[test]
fn redirects_and_restores() {
    let root = Sandbox::new().with("Sub/", "");
    let script = "echo a>f\n(echo b& echo c 1>&2) >>f 2>&1\necho d\ntype f\nset /p v=<f\necho %v%";
    assert_eq!(printed(&root, "-d dos9 --exec", script, ""), "d\na\nb\nc \na\n");
    assert_eq!(printed(&root, "-d tcc --exec", "echo a>SUB\\new\necho b>>sub\\NEW", ""), "");
    assert_eq!(fs::read(root.path().join("Sub/new")).unwrap(), b"a\nb\n");
}

#[test]
fn a_failed_redirection_names_its_path() {
    let run = run(&Sandbox::new(), "-d dos9 --exec", "echo a>no/f || echo failed", b"");
    assert_eq!(run.output, b"failed\n");
    assert!(run.errors.contains("`no/f`"), "{run:?}");
}

#[test]
fn copies_any_bytes() {
    let bytes: Vec<u8> = (0..=255).cycle().take(300_000).collect();
    assert_eq!(run(&Sandbox::new(), "-d dos9", "more | more | more", &bytes).output, bytes);
}

#[test]
fn a_missing_file_is_reported_and_the_script_goes_on() {
    let script = "type none\necho %errorlevel%\nfind x none\necho %errorlevel%";
    let run = run(&Sandbox::new(), "-d dos9", script, b"");
    assert_eq!(run.output, b"42\n42\n");
    assert_eq!(run.errors.matches("cannot read `none`").count(), 2, "{run:?}");
}

#[test]
fn a_file_added_to_itself_only_doubles() {
    let root = Sandbox::new().with("f", "x".repeat(100_000));
    printed(&root, "-d dos9 --exec", "type f >>f\nmore <f >>f", "");
    assert_eq!(fs::metadata(root.path().join("f")).unwrap().len(), 400_000);
}

#[test]
fn find_selects_lines() {
    let root = Sandbox::new();
    for (command, output, status) in [
        ("find b", &b"ab\r\n\xffb\n"[..], 0),
        ("find /i /n b", b"[1]ab\r\n[2]\0B\n[4]\xffb\n", 0),
        ("find /v /c b", b"2\n", 0),
        ("find /e a?", b"ab\r\n", 0),
        ("find /c z", b"0\n", 1),
        ("find \"\"", b"", 1),
    ] {
        let run = run(&root, "-d dos9", command, b"ab\r\n\0B\n\n\xffb");
        assert_eq!((&*run.output, run.status), (output, Some(status)), "{command}");
    }
    let headed = "---------- Sub/x1.txt\n---------- Sub/x2.txt\nyy\n";
    assert_eq!(printed(&sample(), "-d dos9", "find y Sub/*.txt", ""), headed);
}

#[test]
fn readers_of_one_input_take_turns() {
    let script = "(set /p a=& echo x>nul& set /p b=& more | more& echo !a!!b!)";
    let root = Sandbox::new().with("f", "1\n2\r\n3\n");
    assert_eq!(printed(&root, "-d dos9", script, "1\n2\r\n3\n"), "3\n12\n");
    assert_eq!(printed(&root, "-d dos9", &format!("{script} <f"), ""), "3\n12\n");
}

#[test]
fn an_endless_script_ends_with_its_reader() {
    let root = Sandbox::new();
    let script = "call :yes | more | set /p v=\necho %v%\nexit\n:yes\necho y\ngoto yes";
    assert_eq!(printed(&root, "-d dos9", script, ""), "y\n");
    let script = "gosub yes | (input %%v & echo %v)\necho done\nquit\n:yes\necho y\ngoto yes";
    assert_eq!(printed(&root, "-d tcc", script, ""), "y\ndone\n");
}

#[test]
fn tcc_redirects_one_command() {
    for (script, output) in [
        ("echo a > f & echo b >> f & echo c\ndo l in @f (echo [%l])", "c\n[a]\n[b]\n"),
        ("(echo a & echo b) > \"x y\"\n(input %%v & input %%w) < \"x y\"\necho %w%%v", "ba\n"),
        ("> f echo a\ninput %%v < f\necho %v", "a\n"),
        ("(echo a & echo b >&2) >& f\ndo l in @f (echo [%l])", "[a]\n[b]\n"),
        ("(echo a & echo b >&2) >&> f\necho [%@line[f,0]]", "a\n[b]\n"),
        ("(echo a >&2) 2> f\n(echo b >&2) 2>> f\necho %@lines[f]", "1\n"),
        ("(echo a >&2) 2>&1\necho b > NUL\nif not exist NUL* echo c", "a\nc\n"),
        ("if 1 == 2 echo a > f\nif not exist f echo b", "b\n"),
        ("echo \"a > f\" `|` %@len[<&>] ^> g", "\"a > f\" | 3 > g\n"),
    ] {
        assert_eq!(printed(&Sandbox::new(), "-d tcc --exec", script, ""), output, "{script}");
    }
}

#[test]
fn the_right_side_of_a_tcc_pipe_is_a_child() {
    for (script, output) in [
        ("echo a | (input %%v & echo [%v])\necho [%v]", "[a]\n[]\n"),
        ("set v=1 | set w=2\necho [%v][%w]", "[1][]\n"),
        ("echo a | (input %%v & echo %v%b) | (input %%v & echo %v%c)", "abc\n"),
        ("(echo a >&2) |& (input %%v & echo [%v])", "[a]\n"),
        ("echo a | quit 3 || echo failed %?\nquit 0", "failed 3\n"),
    ] {
        assert_eq!(printed(&Sandbox::new(), "-d tcc", script, ""), output, "{script}");
    }
}
