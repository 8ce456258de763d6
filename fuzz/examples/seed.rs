//! Fills `corpus/` from the conformance cases and the everyday workloads.

use std::fs;
use std::path::Path;

use condc::{Compiler, Dialect};

#[path = "../../benches/workloads/mod.rs"]
mod workloads;

/// Empty, padded, numeric, huge, accented and invalid, with NUL between them. `null` is unset.
const VALUES: &[u8] = b"5\x00010\x00-2.5\x000.1\x00abc\x00 A \x00\x00null\x009007199254740993\x00\
    C:\\temp\\a.MP3\x00z\xc3\xbcrich\x00\xc5\xbf\xff\x001,000";

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let mut cases = String::new();
    for file in fs::read_dir(root.join("../tests/cases"))? {
        cases += &fs::read_to_string(file?.path())?;
    }
    for (number, &dialect) in (0u8..).zip(Dialect::ALL) {
        let mut recent = Vec::new();
        let label = format!(r#""dialect": "{dialect}""#);
        for (index, line) in cases.lines().filter(|line| line.contains(&label)).enumerate() {
            let seed = |target: &str, bytes: &[u8]| {
                let folder = root.join("corpus").join(target);
                fs::create_dir_all(&folder)?;
                fs::write(folder.join(format!("{dialect}-{index}")), bytes)
            };
            let case: serde_json::Value = serde_json::from_str(line)?;
            let source = case["source"].as_str().or(case["script"].as_str()).unwrap_or_default();
            seed(dialect.name(), source.as_bytes())?;
            let compiler = Compiler::new(dialect);
            if let Ok(program) =
                compiler.compile(source).or_else(|_| compiler.compile_script(source))
            {
                let saved = program.to_bytes();
                seed("loader", &saved[..saved.len() - 4])?;
            }
            if case["source"].is_string() {
                seed("differential", &differential(number, source))?;
                recent.drain(..recent.len().saturating_sub(2));
                recent.push(source.to_owned());
                seed("rules", &differential(number, &recent.join("\n")))?;
            }
            if let Some((subject, pattern)) = source.split_once(" =RSR '") {
                let pattern = pattern.trim_end_matches('\'').replace('`', "");
                seed(
                    "patterns",
                    format!("{}{pattern}\0{subject}", char::from(index as u8 % 4 * 5)).as_bytes(),
                )?;
            }
            if let Some((_, pattern)) = source.split_once(" =~ ") {
                let subject = case["vars"]["s"].as_str().unwrap_or_default();
                seed(
                    "patterns",
                    format!("\x01{}\0{subject}", pattern.trim_matches('"')).as_bytes(),
                )?;
            }
        }
        let everyday = [workloads::everyday::twelve(), workloads::everyday::further()];
        for workload in everyday.iter().flatten().filter(|it| it.dialect == dialect) {
            let path = root.join("corpus/differential").join(workload.name);
            fs::write(path, differential(number, &workload.condition))?;
        }
    }
    let folder = root.join("corpus/tables");
    fs::create_dir_all(&folder)?;
    for (index, line) in include_str!("../../tests/cases/commands.jsonl").lines().enumerate() {
        let case: serde_json::Value = serde_json::from_str(line)?;
        let first = case["files"].as_object().and_then(|files| files.values().next()?.as_str());
        fs::write(folder.join(index.to_string()), format!("\0\x0f{}", first.unwrap_or_default()))?;
    }
    Ok(())
}

fn differential(dialect: u8, condition: &str) -> Vec<u8> {
    [&[dialect], condition.as_bytes(), b"\0", VALUES].concat()
}
