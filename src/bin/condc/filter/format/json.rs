//! JSON Lines: one object on each line, whose keys are the variables.

use std::borrow::Cow;
use std::fmt;

use condc::Value;
use condc_vm::fault::Shown;
use serde::Deserialize;
use serde::de::{Deserializer, MapAccess, Visitor};
use serde_json::value::RawValue;

use super::lines::Splitter;
use super::{Row, Rows, Sample, is_blank_row};
use crate::failure::{Failure, Outcome};
use crate::filter::cell::Cells;
use crate::filter::condition::{Condition, Field};

/// How many rows are searched for keys that differ only in case or padding.
const SAMPLE_ROWS: usize = 100;

const ONE_A_LINE: &str = "write one whole JSON object on each line, as `jq -c` does";

pub struct Json {
    /// For each field: a similar key is known to be another one, so only its own name will do.
    is_exact: Vec<bool>,
}

impl Json {
    pub fn new(sample: &Sample, condition: &Condition) -> Outcome<Self> {
        if sample.text.trim_ascii_start().starts_with(b"[") {
            let cause = "it holds a JSON array, not JSON Lines";
            return Err(Failure::reading(sample.path, cause).help("pipe it through `jq -c '.[]'`"));
        }
        let objects: Vec<_> = sample_keys(sample).take(SAMPLE_ROWS).collect();
        let has_rival = |field: &Field| {
            let similar = |keys: &[String]| keys.iter().filter(|key| field.answers_to(key)).count();
            objects.iter().any(|keys| keys.contains(&field.name) && similar(keys) > 1)
        };
        Ok(Self { is_exact: condition.fields.iter().map(has_rival).collect() })
    }

    /// Whether the input starts as JSON objects do, in an array or not.
    pub fn starts(sample: &Sample) -> bool {
        let mut signs = sample.text.iter().filter(|byte| !byte.is_ascii_whitespace());
        matches!(
            (signs.next(), signs.next()),
            (Some(b'{'), Some(b'"' | b'}')) | (Some(b'['), Some(b'{'))
        )
    }

    /// Whether the first object has all the keys that the condition needs.
    pub fn first_has(sample: &Sample, condition: &Condition) -> bool {
        let keys = sample_keys(sample).next().unwrap_or_default();
        condition.required().all(|field| keys.iter().any(|key| field.answers_to(key)))
    }

    pub fn rows<'a>(&'a self, block: &'a [u8], newline: u8) -> impl Rows<'a> {
        JsonRows { json: self, lines: Splitter::new(block, newline), found: Vec::new() }
    }
}

fn sample_keys(sample: &Sample) -> impl Iterator<Item = Vec<String>> {
    Splitter::new(sample.text, sample.newline).filter_map(|row| {
        let mut keys = Vec::new();
        members(&sample.charset.decode(row.text), |key, _| keys.push(key.to_owned())).ok()?;
        Some(keys)
    })
}

struct JsonRows<'a> {
    json: &'a Json,
    lines: Splitter<'a>,
    /// One for each field.
    found: Vec<Found<'a>>,
}

/// The best of the members that a field answers to.
#[derive(Clone, Copy, Default)]
struct Found<'a> {
    json: Option<&'a str>,
    is_exact: bool,
    is_tied: bool,
}

impl<'a> Found<'a> {
    fn offer(&mut self, json: &'a str, is_exact: bool) {
        if self.json.is_none() || is_exact && !self.is_exact {
            *self = Self { json: Some(json), is_exact, is_tied: false };
        } else if is_exact == self.is_exact {
            self.is_tied = true;
        }
    }
}

impl<'a> Rows<'a> for JsonRows<'a> {
    fn next(&mut self, cells: &mut Cells<'a>) -> Option<(Row<'a>, Outcome<()>)> {
        let row = self.lines.find(|row| !is_blank_row(row.text, b' '))?;
        Some((row, self.read(row, cells)))
    }

    fn lines(&self) -> u64 {
        self.lines.count
    }
}

impl<'a> JsonRows<'a> {
    fn read(&mut self, row: Row<'a>, cells: &mut Cells<'a>) -> Outcome<()> {
        let (fields, found) = (cells.fields(), &mut self.found);
        found.clear();
        found.resize(fields.len(), Found::default());
        let text = cells.unicode(row.text)?;
        let offer = |key: &str, json| {
            for ((field, found), &only_exact) in
                fields.iter().zip(&mut *found).zip(&self.json.is_exact)
            {
                let is_exact = key == field.name;
                if is_exact || !only_exact && field.answers_to(key) {
                    found.offer(json, is_exact);
                }
            }
        };
        // Files that were joined keep their byte-order marks.
        members(text.trim_start_matches('\u{feff}'), offer).map_err(malformed)?;

        for (index, (field, found)) in fields.iter().zip(&*found).enumerate() {
            if found.is_tied {
                let message = format!("more than one key could be {}", Shown(&field.name));
                return Err(Failure::new(message).help("spell it exactly as one key, and one only"));
            }
            match found.json {
                Some(json) => push_member(cells, index, json, row.line)?,
                None => cells.push(index, Value::Unset)?,
            }
        }
        Ok(())
    }
}

fn push_member<'a>(cells: &mut Cells<'a>, field: usize, json: &'a str, line: u64) -> Outcome<()> {
    cells.mark_present(field);
    match json.as_bytes() {
        b"null" => cells.push(field, Value::Unset),
        b"true" | b"false" => cells.push(field, Value::Bool(json == "true")),
        [b'"', plain @ .., b'"'] if !plain.contains(&b'\\') => {
            cells.push_string(field, plain, line)
        }
        [b'"', ..] => {
            let text: String = serde_json::from_str(json).map_err(malformed)?;
            cells.push_string(field, cells.store(text.as_bytes()), line)
        }
        nested @ [b'[' | b'{', ..] => cells.push_string(field, nested, line),
        number => cells.push_number(field, number),
    }
}

#[cold]
fn malformed(error: serde_json::Error) -> Failure {
    let text = error.to_string();
    // Its own line number is always 1, and it would quote a string of any length.
    let cause = text.rsplit_once(" at line ").map_or(&*text, |(cause, _)| cause);
    let message = if error.is_data() {
        "the row is no JSON object".to_owned()
    } else if error.is_eof() {
        "the JSON object does not end on its line".to_owned()
    } else {
        format!("invalid JSON at column {}: {cause}", error.column())
    };
    Failure::new(message).help(ONE_A_LINE)
}

/// Checks an object, and visits each key with its value still unparsed.
fn members<'a>(text: &'a str, visit: impl FnMut(&str, &'a str)) -> serde_json::Result<()> {
    let mut parser = serde_json::Deserializer::from_str(text);
    parser.deserialize_map(Members(visit))?;
    parser.end()
}

struct Members<F>(F);

#[derive(Deserialize)]
struct Key<'a>(#[serde(borrow)] Cow<'a, str>);

impl<'a, F: FnMut(&str, &'a str)> Visitor<'a> for Members<F> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an object")
    }

    fn visit_map<M: MapAccess<'a>>(mut self, mut map: M) -> Result<(), M::Error> {
        while let Some((Key(key), value)) = map.next_entry::<Key, &RawValue>()? {
            (self.0)(&key, value.get());
        }
        Ok(())
    }
}
