//! Pipes and outputs that are slow, closed or full.

use std::fs::{self, File};
use std::io::{BufRead, BufReader, Write};
use std::process::{Child, Stdio};

use super::{ORE, command, finish};

fn piped(arguments: &[&str]) -> Child {
    let mut command = command(arguments);
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap()
}

#[test]
fn rows_from_a_pipe_come_out_before_it_ends() {
    let json = "{\"au\":3,\"rock\":\"a\"}\n";
    for (arguments, exchanges) in [
        (ORE, [("Title\nau,rock\r\n", "au,rock\r\n"), ("1,a\r\n3,b\r\n4,\"c\n", "3,b\r\n")]),
        (ORE, [(json, json), (json, json)]),
        (&["-d", "datamine", "$line#<>b"], [("a\n", "a\n"), ("b\nc\nd", "c\n")]),
    ] {
        let mut child = piped(arguments);
        let (mut input, mut output) =
            (child.stdin.take().unwrap(), BufReader::new(child.stdout.take().unwrap()));
        for (sent, expected) in exchanges {
            input.write_all(sent.as_bytes()).unwrap();
            let mut line = String::new();
            output.read_line(&mut line).unwrap();
            assert_eq!(line, expected);
        }
        drop(input);
        child.wait().unwrap();
    }
}

#[test]
fn an_error_does_not_wait_for_the_pipe_to_end() {
    let mut child = piped(ORE);
    let mut input = child.stdin.take().unwrap();
    input.write_all(b"au,rock\n3\n").unwrap();
    let output = child.wait_with_output().unwrap();
    assert!(output.stderr.starts_with(b"error: <stdin>:2: "));
}

#[test]
fn a_closed_output_ends_an_endless_input_quietly() {
    let mut child = piped(ORE);
    drop(child.stdout.take());
    let mut input = child.stdin.take().unwrap();
    input.write_all(b"au,rock\n").unwrap();
    while input.write_all(b"3,ore\n").is_ok() {}
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(0), Vec::new()));
}

#[cfg(target_os = "linux")]
#[test]
fn a_failed_write_is_an_error() {
    for flag in ["--invert", "--count"] {
        let full = File::options().write(true).open("/dev/full").unwrap();
        finish(command(ORE).args([flag, "samples/assays.csv"]).stdout(full))
            .fails_with(&["cannot write"]);
    }
}

#[test]
fn the_output_may_not_be_an_input() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("a.csv");
    fs::write(&path, "au,rock\n3,ore\n").unwrap();
    let appending = File::options().append(true).open(&path).unwrap();
    finish(command(ORE).arg(&path).stdout(appending)).fails_with(&["also the output"]);
}
