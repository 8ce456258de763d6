//! Turns the members of objects into cells.

use condc_vm::fault::Shown;

use super::keys::{Keys, Rank};
use crate::driver::failure::{Failure, Outcome};
use crate::driver::table::cell::Cells;
use crate::driver::table::format::sample::Rows;
use crate::driver::table::record::objects::{Objects, advice};
use crate::driver::table::record::{Broken, Row};

pub struct JsonRows<'a, 'k, 'r> {
    objects: Objects<'a>,
    keys: &'k mut Keys<'r>,
    /// These two have one entry for each wanted column.
    worst: &'a [Rank],
    found: Vec<Option<Found<'a>>>,
    /// Anywhere in the block.
    has_escapes: bool,
}

/// The best of the members that could serve a column.
#[derive(Clone, Copy)]
struct Found<'a> {
    json: &'a [u8],
    rank: Rank,
    is_tied: bool,
}

impl<'a, 'k, 'r> JsonRows<'a, 'k, 'r> {
    pub fn new(objects: Objects<'a>, worst: &'a [Rank], keys: &'k mut Keys<'r>) -> Self {
        let has_escapes = memchr::memchr(b'\\', objects.text()).is_some();
        Self { objects, keys, worst, found: vec![None; worst.len()], has_escapes }
    }

    fn push_row(&self, row: Row<'a>, cells: &mut Cells<'a>) -> Outcome<()> {
        for (lane, found) in self.found.iter().enumerate() {
            let Some(Found { json, is_tied, .. }) = *found else {
                cells.push_unset(lane);
                continue;
            };
            if is_tied {
                return Err(Failure::new(format_args!(
                    "more than one key could be {}",
                    self.keys.shown(lane)
                ))
                .help("spell it exactly as one key, and one only, or pick one with `--column`"));
            }
            cells.mark_present(lane);
            match json {
                b"null" => cells.push_unset(lane),
                [truth @ (b't' | b'f'), ..] => cells.push_truth(lane, *truth == b't'),
                [b'"', plain @ .., b'"'] if !self.has_escapes || !plain.contains(&b'\\') => {
                    cells.push_text(lane, plain, row.line)?
                }
                [b'"', ..] => {
                    let text = serde_json::from_str::<String>(&cells.charset.decode_safely(json)?);
                    let text = text.map_err(|_| self.lone_surrogate(lane, row, json))?;
                    cells.push_decoded(lane, &text, row.line)?;
                }
                [b'[' | b'{', ..] => cells.push_text(lane, json, row.line)?,
                number => cells.push_number(lane, number)?,
            }
        }
        Ok(())
    }

    /// That is all that can be wrong with a string which the scanner has passed.
    #[cold]
    fn lone_surrogate(&self, lane: usize, row: Row, json: &[u8]) -> Failure {
        let is_half = |at: usize, digits: &[u8]| matches!(json.get(at..at + 4), Some([b'\\', b'u', b'd' | b'D', it]) if digits.contains(&it.to_ascii_lowercase()));
        let mut at = 0;
        while at < json.len()
            && (!is_half(at, b"89abcdef") || is_half(at, b"89ab") && is_half(at + 6, b"cdef"))
        {
            at += if is_half(at, b"89ab") { 12 } else { 1 + usize::from(json[at] == b'\\') };
        }
        let escape = Shown(json.get(at..at + 6).unwrap_or(json));
        let offset = json.as_ptr().addr() - row.text.as_ptr().addr() + at.min(json.len());
        let place = self.objects.column(row, offset).map(|it| format!(" at column {it}"));
        let (place, name) = (place.unwrap_or_default(), self.keys.shown(lane));
        Failure::new(format_args!(
            "invalid JSON{place}: {escape} in {name} is half a surrogate pair"
        ))
    }
}

impl<'a> Rows<'a> for JsonRows<'a, '_, '_> {
    #[inline]
    fn next(&mut self, cells: &mut Cells<'a>) -> Option<Result<Row<'a>, Broken>> {
        self.found.fill(None);
        let mut offer = |lane: usize, rank: Rank, json| match &mut self.found[lane] {
            _ if rank > self.worst[lane] => {}
            Some(best) if best.rank <= rank => best.is_tied |= best.rank == rank,
            best => *best = Some(Found { json, rank, is_tied: false }),
        };
        Some(match self.objects.next(|scanner| self.keys.walk(scanner, &mut offer))? {
            Ok(row) => {
                self.push_row(row, cells).map(|()| row).map_err(|it| Broken::row(row.line, it))
            }
            Err((broken, text)) => {
                let encoding =
                    "the row is not UTF-8: name the encoding, as in `--encoding shift_jis`";
                let help =
                    if cells.charset.must_guess(text) { Some(encoding) } else { advice(text) };
                Err(Broken {
                    failure: help.into_iter().fold(broken.failure, Failure::help),
                    ..broken
                })
            }
        })
    }

    fn lines(&self) -> u64 {
        self.objects.lines()
    }
}
