//! Notices a header among the rows, as joining two files leaves one.

use fearless_simd::{Level, Simd, SimdBase, SimdMask, dispatch, u8x64};
use foldhash::HashMap;

use super::notation::Notation;
use crate::driver::table::cell::{is_number, is_placeholder};
use crate::driver::table::charset::Charset;
use crate::driver::table::record::csv::Scanner;
use crate::driver::table::request::loose_name;

pub struct Lookout {
    /// A few of the header's names, as they are written. Only a row that has one is looked at.
    anchors: Vec<Vec<u8>>,
    /// Loose ones.
    names: Vec<String>,
    columns: HashMap<String, usize>,
    /// By column.
    pub holds_numbers: Vec<bool>,
    pub gaps_are_rare: bool,
    notation: Notation,
    charset: Charset,
}

#[derive(PartialEq)]
pub enum Verdict {
    Row,
    SameHeader,
    OtherHeader,
}

impl Lookout {
    pub fn new(
        names: &[String],
        mut anchors: Vec<Vec<u8>>,
        notation: Notation,
        charset: Charset,
    ) -> Self {
        anchors.retain(|anchor| !anchor.is_empty());
        anchors.dedup();
        let names: Vec<_> = names.iter().map(|name| loose_name(name)).collect();
        let columns = names.iter().cloned().zip(0..).filter(|(name, _)| !name.is_empty()).collect();
        Self {
            anchors,
            names,
            columns,
            holds_numbers: Vec::new(),
            gaps_are_rare: true,
            notation,
            charset,
        }
    }

    /// The offsets at which an anchor stands as a word, in any case, from the last to the first.
    pub fn suspects(&self, block: &[u8]) -> Vec<usize> {
        let (mut found, delimiter) = (Vec::new(), self.notation.syntax.delimiter);
        for anchor in &self.anchors {
            let is_edge = |byte: Option<&u8>| {
                byte.is_none_or(|it| *it == delimiter || !it.is_ascii_alphanumeric())
            };
            let mut confirm = |at: usize| {
                if is_edge(block[..at].last())
                    && is_edge(block.get(at + anchor.len()))
                    && block[at..at + anchor.len()].eq_ignore_ascii_case(anchor)
                {
                    found.push(at);
                }
            };
            let swept = dispatch!(Level::new(), simd => sweep(simd, block, anchor, &mut confirm));
            (swept..(block.len() + 1).saturating_sub(anchor.len())).for_each(confirm);
        }
        found.sort_unstable_by(|a, b| b.cmp(a));
        found
    }

    /// Of the record that the scanner has read.
    pub fn judge(&self, scanner: &Scanner, follows_gap: bool) -> Verdict {
        let mut cells = Vec::new();
        for cell in scanner.cells() {
            let cell =
                self.notation.content(cell.strip_prefix("\u{feff}".as_bytes()).unwrap_or(cell));
            let name = loose_name(&self.charset.decode(&cell));
            if is_number(&cell) && !self.columns.contains_key(&name) {
                return Verdict::Row;
            }
            cells.push(name);
        }
        while cells.pop_if(|name| name.is_empty()).is_some() {}
        if cells == self.names {
            return Verdict::SameHeader;
        }
        let is_word =
            |cell: &String| !is_placeholder(cell.as_bytes()) && !is_number(cell.as_bytes());
        let words = cells.iter().filter(|cell| is_word(cell));
        let mut shared: Vec<_> = words.filter_map(|cell| self.columns.get(cell)).collect();
        shared.sort_unstable();
        shared.dedup();
        // One cell may hold a column's name by chance, so that takes a second sign.
        let is_header = match shared.len() {
            0 => false,
            count if count > 1 && 2 * count >= cells.len().min(self.names.len()) => true,
            _ => {
                let mut numeric =
                    cells.iter().zip(&self.holds_numbers).filter(|it| *it.1).peekable();
                let has_words_for_numbers =
                    numeric.peek().is_some() && numeric.all(|it| is_word(it.0));
                cells.len() > 1
                    && cells.iter().all(is_word)
                    && (has_words_for_numbers || follows_gap && self.gaps_are_rare)
            }
        };
        if is_header { Verdict::OtherHeader } else { Verdict::Row }
    }
}

/// Reports each place that has the anchor's first and last letter, and gives how far it has looked.
#[inline(always)]
fn sweep<S: Simd>(simd: S, block: &[u8], anchor: &[u8], report: &mut impl FnMut(usize)) -> usize {
    const CASE: u8 = 0x20;
    let last = anchor.len() - 1;
    let (firsts, lasts) =
        (block.as_chunks::<64>().0, block.get(last..).unwrap_or_default().as_chunks::<64>().0);
    let has = |chunk: &[u8; 64], letter: u8| {
        (u8x64::from_slice(simd, chunk) | CASE).simd_eq(letter | CASE)
    };
    for (number, (start, end)) in firsts.iter().zip(lasts).enumerate() {
        let mut places = (has(start, anchor[0]) & has(end, anchor[last])).to_bitmask();
        while places != 0 {
            report(64 * number + places.trailing_zeros() as usize);
            places &= places - 1;
        }
    }
    64 * lasts.len()
}
