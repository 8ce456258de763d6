//! The whole command lines of `tests/cases/commands.jsonl`.

use base64::prelude::{BASE64_STANDARD, Engine};
use serde_json::Value as Json;

use crate::process::{Done, Sandbox};

fn texts(list: &Json) -> Vec<&str> {
    list.as_array().into_iter().flatten().filter_map(Json::as_str).collect()
}

fn execute(case: &Json) -> Done {
    let mut sandbox = Sandbox::new();
    for (name, text) in case["files"].as_object().into_iter().flatten() {
        sandbox = sandbox.with(name, text.as_str().unwrap());
    }
    for (name, text) in case["files_base64"].as_object().into_iter().flatten() {
        sandbox = sandbox.with(name, BASE64_STANDARD.decode(text.as_str().unwrap()).unwrap());
    }
    sandbox.condc(&texts(&case["args"]))
}

fn holds(case: &Json, done: &Done) -> bool {
    let statuses = if case["refused"] == true { 2..=2 } else { 0..=1 };
    let is_printed = |text: &str| done.output.lines().map(str::trim_end).eq(text.lines());
    done.status.is_some_and(|status| statuses.contains(&status))
        && case["stdout"].as_str().is_none_or(is_printed)
        && texts(&case["stderr_has"]).iter().all(|part| done.errors.contains(part))
        && (case["quiet"] != true || done.errors.is_empty())
}

#[test]
fn each_prints_warns_or_refuses_as_it_should() {
    let failure = |line: &str| {
        let case: Json = serde_json::from_str(line).unwrap();
        let done = execute(&case);
        (!holds(&case, &done)).then(|| format!("{line}\n  {done:?}"))
    };
    let failures: Vec<_> =
        include_str!("../cases/commands.jsonl").lines().filter_map(failure).collect();
    assert!(failures.is_empty(), "{} failed:\n{}", failures.len(), failures.join("\n"));
}
