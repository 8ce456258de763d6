//! Finds a table's delimiter and header, or says what leaves them in doubt.

use std::ops::Range;

use condc_vm::fault::Shown;

use super::Table;
use super::bind::bind;
use super::trial::{Record, SEARCHED, Start, Trial};
use crate::driver::failure::{Failure, Outcome};
use crate::driver::table::format::sample::{Sample, listed};
use crate::driver::table::options::ReadOptions;
use crate::driver::table::record::{CODE_FENCE, Row, code_fence};

/// Of very long records, fewer are searched.
const SEARCHED_BYTES: usize = 512 << 10;

pub struct Head {
    pub table: Table,
    /// Where the header is in the sample. Without one, this is empty and lies before the first row.
    pub bytes: Range<usize>,
    /// How many lines it and those above it take.
    pub lines: u64,
}

/// Gives nothing if the header may be still to come.
pub fn find(sample: &Sample, options: &ReadOptions, prefers_tabs: bool) -> Outcome<Option<Head>> {
    let is_fence = |line: &Row| line.text.starts_with(CODE_FENCE) && options.header_line.is_none();
    if let Some(fence) = sample.leading(&[CODE_FENCE]).find(is_fence) {
        return Err(code_fence().at(sample.path, fence.line + 1));
    }
    let trials = trials(sample, options, prefers_tabs);
    let Some(best) = trials.first() else {
        let cause = match options.header_line {
            Some(line) => format!("no header starts at line {line}"),
            None if options.no_header => "it is empty".into(),
            None => "it is empty, and so has no header".into(),
        };
        return if sample.is_whole { Err(Failure::reading(sample.path, cause)) } else { Ok(None) };
    };
    let header = best.header();
    // A title can name a column too, so a lone cell is a header only once a row follows.
    let is_likely =
        is_bound(best, sample) && (header.filled > 1 || best.records.len() > best.header + 1);
    let is_searched = best.records.len() == SEARCHED || sample.text.len() > SEARCHED_BYTES;
    let is_stated = options.header_line.is_some() || options.no_header;
    if !(is_likely || is_stated || is_searched || sample.is_whole) {
        return Ok(None);
    }
    let is_settled = header.width == 1 || prefers_tabs && best.notation.syntax.delimiter == b'\t';
    let rival = trials.get(1).filter(|it| !is_settled && it.merit() == best.merit());
    let table = bind(best, sample, options)?;
    let doubt =
        rival.map(|rival| two_delimiters([best, rival])).or_else(|| rows_above(best, sample));
    if let Some(failure) = doubt {
        return Err(failure.at(sample.path, header.lines.start + 1));
    }
    Ok(Some(match options.no_header {
        true => {
            Head { table, bytes: header.bytes.start..header.bytes.start, lines: header.lines.start }
        }
        false => Head { table, bytes: header.bytes.clone(), lines: header.lines.end },
    }))
}

/// Whether the first record is a header of several columns that has the required ones.
pub fn starts(sample: &Sample, options: &ReadOptions) -> bool {
    trials(sample, options, false).first().is_some_and(|best| {
        let (header, fitting) = (best.header(), best.merit().2);
        header.named.1 == sample.request.required().count()
            && header.filled > 1
            && !header.has_number
            && best.header == 0
            && 2 * fitting > best.records.len()
    })
}

fn is_bound(trial: &Trial, sample: &Sample) -> bool {
    trial.header().named.0 == sample.request.required().count()
}

/// Leading lines that start with `#` are comments if the table is whole without them. Otherwise the last
/// of them may be its header, as `#CHROM POS` is, or any.
fn trials(sample: &Sample, options: &ReadOptions, prefers_tabs: bool) -> Vec<Trial> {
    let from = |start| Trial::all(sample, options, prefers_tabs, start);
    let (mut below, mut last) = (Start::default(), None);
    for line in sample.leading(&[b"#", b"\"#"]) {
        last = if line.text.trim_ascii().is_empty() { last } else { Some((below, line.text)) };
        below = Start { offset: below.offset + line.text.len(), line: line.line + 1 };
    }
    let Some((last, comment)) = last.filter(|_| options.header_line.is_none()) else {
        return from(Start::default());
    };
    let without = from(below);
    let is_whole = without.first().map_or(!sample.is_whole, |best| {
        if options.no_header {
            // A first column may hold colours or numbered items.
            let is_row =
                |it: &Trial| it.header().width == best.header().width && it.header().width > 1;
            return comment.starts_with(b"# ") || !from(last).first().is_some_and(is_row);
        }
        is_bound(best, sample) && (best.header().named.0 > 0 || !best.header().has_number)
    });
    if is_whole {
        return without;
    }
    let with_last = from(last);
    let is_header =
        !options.no_header && with_last.first().is_some_and(|best| is_bound(best, sample));
    match (is_header, from(Start::default())) {
        (true, _) => with_last,
        (_, all)
            if options.no_header
                || without.is_empty()
                || all.first().is_some_and(|it| is_bound(it, sample)) =>
        {
            all
        }
        // The error should list the columns, and not the words of a comment.
        _ if comment.starts_with(b"# ") => without,
        _ => with_last,
    }
}

fn two_delimiters(trials: [&Trial; 2]) -> Failure {
    let [one, other] = trials.map(|trial| Shown([trial.notation.syntax.delimiter]));
    Failure::new(format_args!("both {one} and {other} could be the delimiter"))
        .help("name the right one with `--delimiter`")
}

/// Refuses to drop as titles what may be rows.
fn rows_above(trial: &Trial, sample: &Sample) -> Option<Failure> {
    let (header, above) = (trial.header(), &trial.records[..trial.header]);
    let line = header.lines.start + 1;
    let is_table = |pair: &&[_]| {
        let [first, row]: &[Record] = pair else { return false };
        first.named.0 == header.named.0
            && first.width == row.width
            && (first.named == header.named || row.has_number)
    };
    if let Some([first, _]) = above.windows(2).find(is_table).filter(|_| header.named.0 > 0) {
        let first = first.lines.start + 1;
        return Some(
            Failure::new(format_args!(
                "a second table starts here, and the one at line {first} has the columns too"
            ))
            .help(format_args!(
                "keep each in a file of its own, or read only this one with `--header-line {line}`"
            )),
        );
    }
    (!header.follows_gap && above.iter().any(|record| record.filled >= header.filled)).then(|| {
        let names = listed(&trial.names(&above[0], sample));
        Failure::new(format_args!(
            "this line names the condition's columns, but those above it may be the header ({names}) and rows"
        ))
        .help(format_args!("if this is the header, add `--header-line {line}`"))
    })
}
