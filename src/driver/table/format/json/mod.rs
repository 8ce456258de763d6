//! JSON objects, whose keys are the columns.

mod keys;
mod rows;

use std::collections::BTreeSet;

pub use self::keys::Keys;
use self::keys::{Rank, collect_paths};
use self::rows::JsonRows;
use super::sample::{Rows, Sample};
use crate::driver::table::record::array::Array;
use crate::driver::table::record::objects::{self, Objects};
use crate::driver::table::record::{CODE_FENCE, Row};
use crate::driver::table::request::{Fit, Wanted};

/// How many rows are searched for keys.
const SAMPLE_ROWS: usize = 100;

pub struct Json {
    pub is_array: bool,
    /// The keys of the first rows. A nested one is its path, as in `res.status`.
    pub names: Vec<String>,
    /// The first row has all that is required.
    pub first_fits: bool,
    /// For each wanted column: a key that fits worse is known to be another one.
    worst: Vec<Rank>,
}

impl Json {
    /// Gives nothing if the first row is still to come.
    pub fn new(sample: &Sample) -> Option<Self> {
        let (wanted, is_array) = (&sample.request.wanted, signs(sample).next() == Some(b'['));
        let text = first_records(sample, is_array)?;
        let mut objects = Objects::new(&text, sample.newline, is_array);
        let mut keys = Keys::new(sample.request, sample.charset);
        let (mut names, mut first_fits) = (BTreeSet::new(), None);
        let mut worst = vec![(Fit::Slug, usize::MAX); wanted.len()];
        for _ in 0..SAMPLE_ROWS {
            let (mut paths, mut ranks) = (Vec::new(), vec![Vec::new(); wanted.len()]);
            let row = objects.next(|scanner| {
                collect_paths(&mut scanner.clone(), "", sample.charset, &mut paths).ok();
                keys.walk(scanner, &mut |wanted, rank, _| ranks[wanted].push(rank))
            });
            match row {
                Some(Ok(_)) => names.extend(paths),
                Some(Err(_)) => continue,
                None => break,
            }
            let is_served = |(it, ranks): (&Wanted, &Vec<_>)| !it.is_required || !ranks.is_empty();
            first_fits.get_or_insert(wanted.iter().zip(&ranks).all(is_served));
            for (worst, ranks) in worst.iter_mut().zip(ranks).filter(|(_, ranks)| ranks.len() > 1) {
                *worst = ranks.into_iter().fold(*worst, Rank::min);
            }
        }
        let (names, first_fits) = (names.into_iter().collect(), first_fits == Some(true));
        Some(Self { is_array, names, first_fits, worst })
    }

    /// Whether the input starts as JSON objects do, in an array or not. That may be too soon to tell.
    pub fn starts(sample: &Sample) -> Option<bool> {
        let mut signs = signs(sample);
        match (signs.next(), signs.next()) {
            (Some(b'{' | b'['), None) if !sample.is_whole => None,
            (Some(b'{'), Some(b'"' | b'}')) | (Some(b'['), Some(b'{' | b']')) => Some(true),
            _ => Some(false),
        }
    }

    /// The bytes and the lines that leading `#` comments take.
    pub fn comments(sample: &Sample) -> (usize, u64) {
        let add = |(bytes, lines), line: Row| (bytes + line.text.len(), lines + 1);
        sample.leading(&[b"#"]).fold((0, 0), add)
    }

    pub fn rows<'a>(&'a self, block: &'a [u8], newline: u8, keys: &mut Keys<'_>) -> impl Rows<'a> {
        JsonRows::new(Objects::new(block, newline, self.is_array), &self.worst, keys)
    }
}

/// The whole records that have arrived, or nothing if it is worth waiting for the first.
fn first_records(sample: &Sample, is_array: bool) -> Option<Vec<u8>> {
    let (newline, mut text) = (sample.newline, sample.arrived[Json::comments(sample).0..].to_vec());
    let (mut end, mut is_final) = (text.len(), sample.is_whole);
    if is_array {
        let mut array = Array::default();
        let mut whole = |text: &mut [u8]| array.whole_items(text, newline, sample.is_whole);
        end = whole(&mut text).ok().flatten().unwrap_or(0);
        is_final |= whole(&mut text[end..]).is_err();
    } else if !is_final {
        end = objects::whole_records(&text, newline)?;
    }
    text.truncate(end);
    (is_final || !text.trim_ascii().is_empty()).then_some(text)
}

/// It looks past `//` and a code fence, so that the error names them.
fn signs<'a>(sample: &Sample<'a>) -> impl Iterator<Item = u8> + use<'a> {
    let above: usize = sample.leading(&[b"#", b"//", CODE_FENCE]).map(|line| line.text.len()).sum();
    sample.arrived[above..].iter().copied().filter(|byte| !byte.is_ascii_whitespace())
}
