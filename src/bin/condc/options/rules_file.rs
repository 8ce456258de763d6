//! A file of rules: lines of `name: condition`, or a table or JSON with those two columns.

use std::io::Cursor;
use std::ops::ControlFlow;
use std::path::Path;

use condc::driver::failure::{Failure, Outcome};
use condc::driver::table::{
    Alphabet, Blocks, GZIP_SIGNATURE, Input, Layout, ReadOptions, Reader, Reading, Request, Truths,
    Wanted,
};
use condc::driver::text_file;
use condc::{Limits, Value, slug};

pub struct WrittenRule {
    pub name: String,
    pub condition: String,
    /// In a file, from 1.
    pub line: u64,
}

/// Each rule, or why its line holds none.
pub type Entries = Vec<Result<WrittenRule, (u64, Failure)>>;

const COLUMNS: [&str; 2] = ["name", "condition"];

pub fn read(path: &Path, limits: &Limits) -> Outcome<Entries> {
    let bytes = text_file::read_within(path, limits.rule_set_bytes, "rule_set_bytes")?;
    if condc_vm::is_saved_set(&bytes) {
        return Err(Failure::reading(path, "it is a saved set, and not its source")
            .help("name it with `-p`"));
    }
    if !bytes.starts_with(GZIP_SIGNATURE) {
        let text =
            text_file::decode(path, bytes.clone(), None)?.replace("\r\n", "\n").replace('\r', "\n");
        let lines = || {
            text.trim_end_matches('\x1a')
                .lines()
                .map(str::trim)
                .zip(1..)
                .filter(|it| !it.0.is_empty() && !it.0.starts_with('#'))
        };
        if !lines().take(1).any(|it| it.0.starts_with(['{', '[']) && !it.0.contains("]:"))
            && !lines().take(100).any(|it| is_header(it.0))
        {
            return Ok(lines().map(|(text, line)| from_line(text, line)).collect());
        }
    }
    let with_quotes = from_table(path, &bytes, false)?;
    if with_quotes.iter().all(Result::is_ok) {
        return Ok(with_quotes);
    }
    // People who type a table do not quote a cell for starting with `"%name"`.
    Ok(from_table(path, &bytes, true)
        .ok()
        .filter(|it| it.iter().all(Result::is_ok))
        .unwrap_or(with_quotes))
}

/// One that lacks a column is still a header, so that the error can say so.
fn is_header(line: &str) -> bool {
    let mut cells = line.split([',', ';', '\t', '|']).map(slug);
    !line.contains(':') && cells.any(|cell| COLUMNS.contains(&cell.as_str()))
}

fn from_line(text: &str, line: u64) -> Result<WrittenRule, (u64, Failure)> {
    let unnamed = || {
        Failure::new("the line names no rule")
            .help("write `name: condition`, as in `large: %size gt 1000`")
    };
    let (name, condition) = text.split_once(':').ok_or_else(|| (line, unnamed()))?;
    Ok(WrittenRule { name: name.trim().to_owned(), condition: condition.trim().to_owned(), line })
}

fn from_table(path: &Path, bytes: &[u8], no_quotes: bool) -> Outcome<Entries> {
    let wanted = COLUMNS.map(|name| Wanted {
        name: name.into(),
        position: None,
        variable: name.into(),
        is_required: true,
        reading: Reading::Text,
        truths: Truths::Words,
    });
    let (request, options) =
        (Request::new(wanted.into(), Alphabet::of("")), ReadOptions::usual(no_quotes));
    let mut input = Input::new(path, Box::new(Cursor::new(bytes.to_vec())), options.decoding())?;
    let mut layout = Layout::read(&mut input, &request, &options).map_err(|failure| {
        // Its own help names options, which are for the rows and not for the rules.
        let help = "start a table of rules with the header `name,condition`";
        Failure::new(failure.to_string().lines().next().unwrap_or_default()).help(help)
    })?;
    let mut blocks = Blocks::new(input, &mut layout, &options);
    let (mut reader, mut first_line) = (Reader::new(&layout, &request), layout.lines_above + 1);
    let (mut entries, mut buffer) = (Entries::new(), Vec::new());
    while let Some(block) =
        blocks.next(&mut buffer).map_err(|it| it.failure.at(path, first_line + it.line))?
    {
        let summary = reader.read(block, &mut |batch| {
            for (index, row) in batch.rows.iter().enumerate() {
                let cell = |lane: usize| match batch.cells.value(lane, index) {
                    Value::Text(text) => Ok(String::from_utf8_lossy(text).into_owned()),
                    _ => Err(Failure::new(format_args!("the rule has no `{}`", COLUMNS[lane]))),
                };
                let line = first_line + row.line;
                let rule =
                    cell(0).and_then(|name| Ok(WrittenRule { name, condition: cell(1)?, line }));
                entries.push(rule.map_err(|failure| (line, failure)));
            }
            entries.extend(batch.broken.take().map(|it| Err((first_line + it.line, it.failure))));
            ControlFlow::Continue(())
        });
        first_line += summary.lines;
    }
    Ok(entries)
}
