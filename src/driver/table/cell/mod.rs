//! Turns cells into the values that are wanted, and gathers them into columns.

mod convention;
mod lane;
mod number;
mod placeholder;

use crate::{Column, Value};
use bumpalo::Bump;

pub use self::convention::{Convention, Evidence, Sighting, Sightings};
use self::lane::Lane;
pub use self::number::{Mark, has_comma_as_mark, is_number};
pub use self::placeholder::is_placeholder;
use super::charset::Charset;
use super::request::Wanted;
use crate::driver::failure::Outcome;

/// A batch of rows, with one lane of cells for each wanted column.
pub struct Cells<'a> {
    lanes: Vec<Lane<'a>>,
    pub(super) charset: Charset,
    /// Holds the cells that are not a part of the block.
    arena: &'a Bump,
    /// The whole block is, so no cell needs decoding.
    is_ascii: bool,
}

impl<'a> Cells<'a> {
    pub(super) fn new(
        (wanted, conventions): (&'a [Wanted], &[Convention]),
        charset: Charset,
        arena: &'a Bump,
        is_ascii: bool,
    ) -> Self {
        let lane = |(wanted, &convention)| Lane::new(wanted, convention, arena);
        Self { lanes: wanted.iter().zip(conventions).map(lane).collect(), charset, arena, is_ascii }
    }

    pub fn column(&self, lane: usize) -> Column<'_> {
        let Lane { texts, values, .. } = &self.lanes[lane];
        if values.is_empty() { Column::from(&texts[..]) } else { Column::from(&values[..]) }
    }

    #[inline]
    pub fn value(&self, lane: usize, row: usize) -> Value<'a> {
        let Lane { texts, values, .. } = &self.lanes[lane];
        if values.is_empty() { Value::Text(texts[row]) } else { values[row] }
    }

    /// The rows, in order, in which a lane that is read as numbers holds none.
    pub fn non_numbers(&self, lane: usize) -> &[usize] {
        &self.lanes[lane].non_numbers
    }

    /// Keeps the rows for which `is_kept` is true.
    pub(super) fn retain(&mut self, is_kept: &[bool]) {
        self.lanes.iter_mut().for_each(|lane| lane.retain(is_kept));
    }

    pub(super) fn truncate(&mut self, rows: usize) {
        self.lanes.iter_mut().for_each(|lane| lane.truncate(rows));
    }

    pub(super) fn store(&self, text: &[u8]) -> &'a [u8] {
        self.arena.alloc_slice_copy(text)
    }

    pub(super) fn push_unset(&mut self, lane: usize) {
        self.lanes[lane].push_unset();
    }

    /// Adds a cell that is still in the input's encoding.
    #[inline(always)]
    pub(super) fn push_text(&mut self, lane: usize, text: &'a [u8], line: u64) -> Outcome<()> {
        let text = if self.is_ascii { text } else { self.respell(text, false)? };
        self.lanes[lane].read(text, line)
    }

    /// Adds cells as long as they can be taken as they stand, and gives their number.
    #[inline(always)]
    pub(super) fn push_standing(
        &mut self,
        lane: usize,
        texts: impl Iterator<Item = &'a [u8]>,
    ) -> usize {
        let is_ascii = self.is_ascii;
        self.lanes[lane].push_standing(texts.take_while(|it| is_ascii || it.is_ascii()))
    }

    pub(super) fn push_decoded(&mut self, lane: usize, text: &str, line: u64) -> Outcome<()> {
        let text = self.respell(self.store(text.as_bytes()), true)?;
        self.lanes[lane].read(text, line)
    }

    /// Adds a JSON number, whose point is always a decimal point.
    #[inline]
    pub(super) fn push_number(&mut self, lane: usize, text: &'a [u8]) -> Outcome<()> {
        self.lanes[lane].read_number(text)
    }

    pub(super) fn push_truth(&mut self, lane: usize, truth: bool) {
        self.lanes[lane].read_truth(truth);
    }

    pub(super) fn mark_present(&mut self, lane: usize) {
        self.lanes[lane].sightings.is_present = true;
    }

    #[inline(never)]
    fn respell(&self, text: &'a [u8], is_decoded: bool) -> Outcome<&'a [u8]> {
        if text.is_ascii() {
            return Ok(text);
        }
        Ok(self.charset.respell(text, is_decoded)?.map_or(text, |it| self.store(it.as_bytes())))
    }

    pub(super) fn into_sightings(self) -> Vec<Sightings> {
        self.lanes.into_iter().map(|lane| lane.sightings).collect()
    }
}
