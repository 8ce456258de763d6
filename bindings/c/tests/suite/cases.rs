//! The dialects' condition cases give the same answers through the header as in Rust.

use std::fmt::Write;
use std::fs::{self, File};
use std::path::PathBuf;
use std::process::Command;

use condc::{Compiler, Error, ErrorKind, SystemHost, Value, Vm};
use serde_json::Value as Json;

use crate::INSTALLED;
use crate::installation::{C99, output, scratch, source};

/// Only the `condc` command gives these their expected answer: it refuses Golf's unknown variable
/// where it is not read, counts arguments, and serves variables that the source does not name.
const NEED_THE_COMMAND: [&str; 4] =
    ["n equal 0 and nosuch equal 1", "%# == 2", "%[%p] == 5", "defined !n!"];

struct Case {
    place: String,
    json: Json,
    directory: PathBuf,
}

impl Case {
    fn all() -> Vec<Self> {
        let root = scratch().join("cases");
        if root.exists() {
            fs::remove_dir_all(&root).unwrap();
        }
        let files = fs::read_dir(source("../../tests/cases")).unwrap().map(|it| it.unwrap().path());
        let mut cases = Vec::new();
        for path in files.filter(|path| path.extension().is_some_and(|it| it == "jsonl")) {
            for (line, number) in fs::read_to_string(&path).unwrap().lines().zip(1..) {
                let place = format!("{}-{number}", path.file_stem().unwrap().display());
                let json = serde_json::from_str(line).unwrap();
                cases.push(Self { directory: root.join(&place), place, json });
            }
        }
        cases.retain(|case| case.json["source"].is_string());
        cases.iter().for_each(Self::write_files);
        cases
    }

    fn write_files(&self) {
        fs::create_dir_all(&self.directory).unwrap();
        for (name, content) in self.members("files") {
            let path = self.directory.join(name);
            if name.ends_with('/') {
                fs::create_dir_all(path).unwrap();
            } else {
                fs::create_dir_all(path.parent().unwrap()).unwrap();
                fs::write(path, content.as_str().unwrap()).unwrap();
            }
        }
    }

    fn text(&self, key: &str) -> &str {
        self.json[key].as_str().unwrap()
    }

    fn members(&self, key: &str) -> impl Iterator<Item = (&String, &Json)> {
        self.json[key].as_object().into_iter().flatten()
    }

    /// Whether it goes by the manual, and its user functions.
    fn options(&self) -> (bool, &str) {
        let options = self.json["options"].as_array().into_iter().flatten();
        match options.map(|it| it.as_str().unwrap()).collect::<Vec<_>>()[..] {
            [] => (false, ""),
            ["--by-the-manual"] => (true, ""),
            ["--functions", file] => (false, self.json["files"][file].as_str().unwrap()),
            _ => panic!("{}: the options have no counterpart here", self.place),
        }
    }

    fn variables(&self) -> impl Iterator<Item = (&str, Value<'_>)> {
        self.members("vars").map(|(name, json)| match json {
            Json::Bool(truth) => (&**name, Value::Bool(*truth)),
            Json::Number(number) => (&**name, Value::Int(number.as_i64().unwrap())),
            _ => (&**name, Value::from(json.as_str().unwrap())),
        })
    }

    fn in_rust(&self) -> Result<bool, Error> {
        let (dialect, (by_the_manual, functions)) =
            (self.text("dialect").parse().unwrap(), self.options());
        let mut compiler = Compiler::new(dialect).by_the_manual(by_the_manual);
        if !functions.is_empty() {
            compiler = compiler.user_functions(functions)?;
        }
        std::env::set_current_dir(&self.directory).unwrap();
        let mut vm = Vm::new(&compiler.compile(self.text("source"))?).absent_is_unset(true);
        vm.eval_named_with(self.variables(), &mut SystemHost::new(dialect))
    }

    /// As `tests/c/cases.c` reads it.
    fn record(&self) -> String {
        let mut record = String::new();
        let mut field = |text: &str| write!(record, "{}:{text}", text.len()).unwrap();
        let (by_the_manual, functions) = self.options();
        field(self.directory.to_str().unwrap());
        field(self.text("dialect"));
        field(if by_the_manual { "by the manual" } else { "" });
        field(functions);
        field(self.text("source"));
        for (name, value) in self.variables() {
            field(name);
            field(&format!("{:?}", value.ty().unwrap()));
            field(str::from_utf8(&value.text()).unwrap());
        }
        field("");
        record
    }
}

/// An error must be the same to the letter, but for the line in which a host words its refusal.
fn is_same(in_c: &str, in_rust: &Result<bool, Error>) -> bool {
    match in_rust {
        Ok(holds) => in_c == holds.to_string(),
        Err(error) if error.kind() == ErrorKind::Host => {
            in_c.starts_with("cannot ")
                && in_c.lines().skip(1).eq(error.to_string().lines().skip(1))
        }
        Err(error) => in_c == error.to_string(),
    }
}

#[test]
fn give_the_answers_of_rust() {
    let sanitized = format!("{C99} -fsanitize=address,undefined -fno-sanitize-recover=all");
    let driver = INSTALLED.build("cases", &sanitized, "tests/c/cases.c");
    let (cases, records) = (Case::all(), scratch().join("records"));
    fs::write(&records, cases.iter().map(Case::record).collect::<String>()).unwrap();
    let printed = output(Command::new(driver).stdin(File::open(records).unwrap()));
    let answers: Vec<_> = printed.split_terminator('\0').collect();
    assert!(cases.len() > 1000 && answers.len() == cases.len(), "{} answers", answers.len());

    let mut failures = Vec::new();
    for (case, answer) in cases.iter().zip(answers) {
        let in_rust = case.in_rust();
        let verdict = in_rust.as_ref().map_or(Json::from("error"), |&holds| holds.into());
        let is_expected =
            verdict == case.json["expect"] || NEED_THE_COMMAND.contains(&case.text("source"));
        if !is_same(answer, &in_rust) || !is_expected {
            failures.push(format!("{}: {}\nC: {answer}\nRust: {in_rust:?}", case.place, case.json));
        }
    }
    assert!(
        failures.is_empty(),
        "{} of {} failed:\n{}",
        failures.len(),
        cases.len(),
        failures.join("\n")
    );
}
