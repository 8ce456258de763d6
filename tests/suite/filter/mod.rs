//! `condc filter`, driven as a user drives it.

mod cells;
mod files;
mod gzip;
mod json;
mod numbers;
mod streams;

use std::fs;
use std::process::{Command, Stdio};

const ORE: &[&str] = &["-d", "datamine", "$au#>=2.5, $rock#<>waste"];

#[derive(Debug)]
struct Run {
    status: i32,
    out: Vec<u8>,
    errors: String,
}

impl Run {
    /// What a run printed that had nothing to report.
    #[track_caller]
    fn rows(&self) -> &str {
        assert!(self.status < 2 && self.errors.is_empty(), "{}", self.errors);
        self.text()
    }

    fn text(&self) -> &str {
        str::from_utf8(&self.out).unwrap()
    }

    #[track_caller]
    fn fails_with(&self, parts: &[&str]) -> &Self {
        assert_eq!(self.status, 2, "{self:?}");
        assert!(self.errors.starts_with("error"), "{}", self.errors);
        self.reports(parts)
    }

    #[track_caller]
    fn reports(&self, parts: &[&str]) -> &Self {
        for part in parts {
            assert!(self.errors.contains(part), "no {part:?} in {}", self.errors);
        }
        self
    }
}

fn command(arguments: &[&str]) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_condc"));
    command.arg("filter").args(arguments).stdin(Stdio::null());
    command
}

fn finish(command: &mut Command) -> Run {
    let output = command.output().unwrap();
    let errors = String::from_utf8(output.stderr).unwrap();
    Run { status: output.status.code().unwrap(), out: output.stdout, errors }
}

fn filter_files(arguments: &[&str], files: &[(&str, &[u8])]) -> Run {
    let folder = tempfile::tempdir().unwrap();
    for (name, content) in files {
        fs::write(folder.path().join(name), content).unwrap();
    }
    finish(command(arguments).args(files.iter().map(|file| file.0)).current_dir(&folder))
}

fn filter(arguments: &[&str], name: &str, content: impl AsRef<[u8]>) -> Run {
    filter_files(arguments, &[(name, content.as_ref())])
}

fn ore(flags: &[&str], content: impl AsRef<[u8]>) -> Run {
    filter(&[ORE, flags].concat(), "a.csv", content)
}

#[test]
fn the_sample_gives_its_ore() {
    let run = finish(command(ORE).arg("samples/assays.csv"));
    let holes: Vec<_> = run.rows().lines().map(|row| &row[..9]).collect();
    assert_eq!(holes, ["hole,from", "DH001,1.5", "DH002,2.0", "DH002,4.0", "DH003,1.0"]);
}

#[test]
fn count_invert_and_the_exit_status_are_those_of_grep() {
    let table = "au,rock\n3,ore\n1,ore\n9,waste\n";
    assert_eq!(ore(&["--count"], table).rows(), "1\n");
    assert_eq!(ore(&["--invert"], table).rows(), "au,rock\n1,ore\n9,waste\n");
    assert_eq!(ore(&[], table).status, 0);
    let none = ore(&[], "au,rock\n1,ore\n");
    assert_eq!((none.status, none.rows()), (1, "au,rock\n"));
    let empty_pipe = finish(command(ORE).arg("--count"));
    assert_eq!((empty_pipe.status, empty_pipe.rows()), (1, "0\n"));
    let constant = filter(&["-d", "datamine", "1=1", "-c"], "a.csv", table);
    assert_eq!(constant.reports(&["always true"]).text(), "3\n");
}

#[test]
fn names_bind_exactly_first_and_then_loosely() {
    assert_eq!(ore(&["-c"], " AU ,Rock\n3,ore\n").rows(), "1\n");
    assert_eq!(ore(&[], "AU,au,rock\n1,3,ore\n3,1,ore\n").rows(), "AU,au,rock\n1,3,ore\n");
    assert_eq!(ore(&["-c"], "x,x,au,rock\n1,1,3,ore\n").rows(), "1\n");
    for header in ["Au,AU,rock", "au,au,rock"] {
        ore(&[], format!("{header}\n1,3,ore\n")).fails_with(&["`au` is ambiguous", "1 or 2"]);
    }
    assert_eq!(filter(&["-d", "stx", "$#au > 2"], "a.csv", "au\n3\n1\n").rows(), "au\n3\n");
}

#[test]
fn a_variable_without_a_column_is_an_error_before_any_output() {
    let files = [("a.csv", &b"au,rock\n3,ore\n"[..]), ("b.csv", b"Title\ngold;rock\n3;ore\n")];
    let run = filter_files(ORE, &files);
    assert_eq!(run.fails_with(&["`b.csv` has no column `au`", "`gold`, `rock`"]).text(), "");
    assert_eq!(ore(&["-v", "rock=ore"], "au\n3\n2\n").rows(), "au\n3\n");
}

#[test]
fn several_files_share_one_header_or_are_refused() {
    let first = ("a.csv", &b"au,rock\n3,ore"[..]);
    let alike = [first, ("b.csv", b"\xef\xbb\xbfAU,rock\n4,ore\n")];
    assert_eq!(filter_files(ORE, &alike).rows(), "au,rock\n3,ore\n4,ore\n");
    for other in [&b"rock,au\nore,4\n"[..], b"au;rock\n4;ore\n"] {
        let files = [first, ("b.csv", other)];
        assert_eq!(filter_files(ORE, &files).fails_with(&["b.csv", "a.csv"]).text(), "");
        assert_eq!(filter_files(&[ORE, &["-c"]].concat(), &files).rows(), "2\n");
    }
}

#[test]
fn json_keys_bind_like_columns() {
    let ore_rows =
        "{\"au\": 2.75, \"rock\": \"ore\"}\r\n{\"ROCK\":\"ore\",\"\\u0061u\":1e1,\"x\":[{}]}\n";
    let rest =
        "\n{\"au\":\"3\",\"rock\":\"wast\\u0065\"}\n{\"AU\":9,\"au\":1.234,\"rock\":\"ore\"}";
    for name in ["a.jsonl", "a.log"] {
        assert_eq!(filter(ORE, name, format!("\u{feff}{ore_rows}{rest}")).rows(), ore_rows);
    }
}

#[test]
fn json_null_and_a_missing_key_are_unset() {
    for row in [r#"{"au":null,"rock":"ore"}"#, r#"{"rock":"ore"}"#] {
        let rows = format!("{{\"au\":1}}\n{row}\n");
        filter(ORE, "a.jsonl", rows).fails_with(&["a.jsonl:2: ", "undefined"]);
    }
    let run = filter(&["-d", "stx", "$#gold == 1"], "a.jsonl", "{\"au\":1}\n");
    assert_eq!(run.reports(&["no row of `a.jsonl` has the key `gold`"]).status, 1);
}

#[test]
fn broken_json_is_an_error_with_its_line() {
    for (row, cause) in [
        (r#"{"au":3,}"#, "invalid JSON at column 9"),
        (r#"{"au":3"#, "does not end on its line"),
        (r#"{"au":3,"rock":"a"} {}"#, "trailing characters"),
        ("7", "no JSON object"),
        (r#"{"au":3,"au":1,"rock":"a"}"#, "more than one key"),
    ] {
        filter(ORE, "a.jsonl", format!("\n{row}\n")).fails_with(&["a.jsonl:2: ", cause]);
    }
}

#[test]
fn plain_lines_are_the_variable_line() {
    let is_not_b = ["-d", "datamine", "$line#<>b"];
    assert_eq!(filter(&is_not_b, "a.log", "a, \"x\r\nb\r\n\r\nc").rows(), "a, \"x\r\n\r\nc\r\n");
    assert_eq!(filter(&is_not_b, "a.log", "line\nb\n").rows(), "line\n");
    assert_eq!(filter(&is_not_b, "a.txt", "id,line\n1,a\n2,b\n").rows(), "id,line\n1,a\n");
    filter(&is_not_b, "a.csv", "id,x\n1,a\n").fails_with(&["--format lines"]);
    let as_lines = [&is_not_b[..], &["--format", "lines", "-c"]].concat();
    assert_eq!(filter(&as_lines, "a.csv", "id,x\n1,a\n").rows(), "2\n");
}

#[test]
fn a_failed_evaluation_is_an_error_with_its_line() {
    let (inverse, table) = (["-d", "datamine", "{1/$n#}>0"], "n\n1\n0\n2\n0\n-1\n3\n");
    assert_eq!(filter(&inverse, "a.csv", table).fails_with(&["a.csv:3: "]).text(), "n\n1\n");
    let run = filter(&[&inverse[..], &["--skip-errors"]].concat(), "a.csv", table);
    run.reports(&["a.csv:3: ", "a.csv:5: ", "skipped 2 rows"]);
    assert_eq!((run.status, run.text()), (0, "n\n1\n2\n3\n"));
}
