//! Counts the lines of a file for which a condition holds: compile once, evaluate for every line.
//!
//!     cargo run --release --example count_lines -- stx "'\$line' =SR '*error*'" /var/log/syslog
//!
//! The variable `line` is the whole line, and `f1`, `f2`… are its blank-separated fields, as in awk.

use std::error::Error;
use std::process::ExitCode;
use std::time::Instant;

use condc::{Value, Vm};

fn main() -> ExitCode {
    count().map(|()| ExitCode::SUCCESS).unwrap_or_else(|error| {
        eprintln!("error: {error}");
        ExitCode::from(2)
    })
}

fn count() -> Result<(), Box<dyn Error>> {
    let arguments = std::env::args_os().skip(1).collect::<Vec<_>>();
    let [dialect, condition, path] = &arguments[..] else {
        return Err("usage: count_lines DIALECT CONDITION FILE".into());
    };
    let program = condc::compile(dialect.to_string_lossy().parse()?, &condition.to_string_lossy())?;
    let fields = program.variables().iter().map(|variable| field_number(variable.name()));
    let fields: Vec<Option<usize>> = fields.collect::<Result<_, _>>()?;
    let text = std::fs::read(path).map_err(|error| format!("{}: {error}", path.display()))?;

    let (mut vm, mut row) = (Vm::new(&program), Vec::new());
    let (mut lines, mut hits, start) = (0, 0, Instant::now());
    for line in text.split_inclusive(|&byte| byte == b'\n') {
        let line = line.strip_suffix(b"\n").unwrap_or(line);
        let line = line.strip_suffix(b"\r").unwrap_or(line);
        row.clear();
        row.extend(
            fields.iter().map(|&number| Value::from(number.map_or(line, |it| field(line, it)))),
        );
        lines += 1;
        hits += usize::from(vm.eval(&row).map_err(|error| format!("in line {lines}: {error}"))?);
    }
    println!("{hits}");
    eprintln!("of {lines} lines, in {:.1?}", start.elapsed());
    Ok(())
}

/// From 0, or `None` for the whole line.
fn field_number(name: &str) -> Result<Option<usize>, String> {
    let name = name.trim_start_matches('#');
    let number = name.strip_prefix('f').and_then(|digits| digits.parse::<usize>().ok());
    match number.and_then(|number| number.checked_sub(1)) {
        None if name != "line" => Err(format!("unknown variable {name:?}: use line, f1, f2…")),
        number => Ok(number),
    }
}

fn field(line: &[u8], number: usize) -> &[u8] {
    let mut fields = line.split(u8::is_ascii_whitespace).filter(|field| !field.is_empty());
    fields.nth(number).unwrap_or_default()
}
