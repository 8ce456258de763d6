//! The conformance cases of `tests/cases`, through the real command.

use std::fs;
use std::path::Path;

use serde_json::Value as Json;

use crate::process::{Done, Sandbox};

/// What the Dos9 scripts start.
const UNIX_PROGRAMS: [&str; 9] = ["true", "false", "cat", "sort", "tr", "head", "sh", "yes", "wc"];

fn texts(list: &Json) -> impl Iterator<Item = &str> {
    list.as_array().into_iter().flatten().filter_map(Json::as_str)
}

fn needs_unix(case: &Json) -> bool {
    let script = case["script"].as_str().filter(|_| case["dialect"] == "dos9").unwrap_or_default();
    script.split(|it: char| !it.is_alphanumeric()).any(|word| UNIX_PROGRAMS.contains(&word))
}

fn execute(case: &Json, extra_options: &[&str]) -> Done {
    let files = case["files"].as_object().into_iter().flatten();
    let work = files
        .fold(Sandbox::new(), |work, (name, it)| work.with(name, it.as_str().unwrap_or_default()));
    // Kept apart, since a case may list its working directory.
    let inputs = Sandbox::new()
        .with("vars.json", case["vars"].to_string())
        .with("script", format!("{}\n", case["script"].as_str().unwrap_or_default()));
    let [vars, script] = ["vars.json", "script"].map(|name| inputs.path().join(name));
    let [vars, script] = [&vars, &script].map(|path| path.to_str().unwrap());

    let dialect = case["dialect"].as_str().unwrap();
    let (subcommand, last) = match case["source"].as_str() {
        Some(condition) => ("eval", vec!["--", condition]),
        None if dialect == "dos9" => ("run", vec!["--exec", script]),
        None => ("run", vec![script]),
    };
    let options: Vec<_> = texts(&case["options"]).collect();
    let first = [subcommand, "-d", dialect, "--vars", vars];
    work.condc(&[&first[..], &options, extra_options, &last].concat())
}

fn holds(case: &Json, done: &Done) -> bool {
    let Some(status) = done.status.filter(|_| !done.errors.contains("panicked")) else {
        return false;
    };
    let lines = done.output.lines().map(str::trim_end);
    match &case["expect"] {
        Json::Bool(truth) => status == i32::from(!truth) && lines.eq([truth.to_string()]),
        Json::String(_) => status == 2 && done.errors.lines().any(|it| it.starts_with("error")),
        _ => {
            let is_status = |wanted: i64| (wanted - i64::from(status)) % 256 == 0;
            case["status"].as_i64().map_or(status != 2, is_status)
                && lines.eq(texts(&case["output"]).map(str::trim_end))
        }
    }
}

fn run_all(dialect: &str) {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join(format!("tests/cases/{dialect}.jsonl"));
    let lines = fs::read_to_string(path).unwrap();
    assert!(!lines.is_empty());
    let mut failures = Vec::new();
    for (line, number) in lines.lines().zip(1..) {
        let case: Json = serde_json::from_str(line).unwrap();
        if !cfg!(unix) && needs_unix(&case) {
            continue;
        }
        for options in [&[][..], &["--no-optimize"]] {
            let done = execute(&case, options);
            if !holds(&case, &done) {
                failures.push(format!("{dialect}.jsonl:{number} {options:?}: {line}\n  {done:?}"));
            }
        }
    }
    assert!(failures.is_empty(), "{} runs failed:\n{}", failures.len(), failures.join("\n"));
}

macro_rules! dialects {
    ($($dialect:ident)*) => {$(
        #[test]
        fn $dialect() {
            run_all(stringify!($dialect));
        }
    )*};
}

dialects! { tcc tcc_functions stx datamine dos9 dos9_loops tcc_statements golf regexes }
