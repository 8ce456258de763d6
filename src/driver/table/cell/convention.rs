//! Settles `1,234` and `1.234` by the other numbers of their column and their file.

use condc_vm::fault::Shown;

use super::number::{Mark, Numeral, Shape};
use crate::driver::failure::Failure;

pub const STATE_THE_MARK: &str =
    "say which is the decimal mark: `--decimal comma` or `--decimal point`";

/// What the numbers that leave no doubt have shown.
#[derive(Clone, Copy, Default)]
pub struct Evidence {
    point: bool,
    comma: bool,
    /// One of the two parts thousands.
    grouping: bool,
}

impl Evidence {
    pub fn add(&mut self, cell: &[u8]) {
        if !cell.iter().any(|byte| b".,".contains(byte)) {
            return;
        }
        let (mark, grouping) = match Numeral::parse(cell).map(|numeral| numeral.shape) {
            Some(Shape::Decimal { mark, is_grouped }) => (mark, is_grouped),
            // With points it could be an IP address.
            Some(Shape::Grouped(Mark::Comma)) => (Mark::Point, true),
            _ => return,
        };
        *self =
            self.join(Self { point: mark == Mark::Point, comma: mark == Mark::Comma, grouping });
    }

    pub fn join(self, other: Self) -> Self {
        Self {
            point: self.point | other.point,
            comma: self.comma | other.comma,
            grouping: self.grouping | other.grouping,
        }
    }
}

/// How one column writes its numbers.
#[derive(Clone, Copy)]
pub struct Convention {
    /// What `--decimal` said, which no number may contradict.
    pub stated: Option<Mark>,
    /// The decimal mark of a number like `1.234`, if it is settled.
    pub with_point: Option<Mark>,
    /// That of a number like `1,234`.
    pub with_comma: Option<Mark>,
    /// `with_point` is only the default, which a decimal comma further down would overturn.
    pub is_presumed: bool,
}

impl Convention {
    pub fn new(stated: Option<Mark>, column: Evidence, file: Evidence, delimiter: u8) -> Self {
        if stated.is_some() {
            return Self { stated, with_point: stated, with_comma: stated, is_presumed: false };
        }
        let has_own = column.point || column.comma;
        let seen = if has_own { column } else { file };
        // Among decimal points, a lone `2,750` could be a slip of the hand, and the other way round.
        let (with_point, with_comma) = match (seen.point, seen.comma) {
            (true, false) => {
                (Some(Mark::Point), (file.grouping || delimiter == b',').then_some(Mark::Point))
            }
            (false, true) => (file.grouping.then_some(Mark::Comma), Some(Mark::Comma)),
            _ => ((!has_own).then_some(Mark::Point), None),
        };
        let is_presumed = !has_own && with_point == Some(Mark::Point);
        Self { stated, with_point, with_comma, is_presumed }
    }

    /// For a format that has no columns to learn from.
    pub fn unseen(stated: Option<Mark>) -> Self {
        Self::new(stated, Evidence::default(), Evidence::default(), 0)
    }

    /// Whether digits with one point can be taken as they stand.
    pub fn trusts_points(self) -> bool {
        self.with_point == Some(Mark::Point)
    }
}

/// A cell worth mentioning.
#[derive(Clone)]
pub struct Sighting {
    pub line: u64,
    pub shown: String,
}

impl Sighting {
    #[cold]
    pub fn new(line: u64, cell: &[u8]) -> Self {
        Self { line, shown: Shown(cell).to_string() }
    }

    /// Keeps the first: the one seen so far, or else that of the block which starts at `first_line`.
    pub fn merge(seen: &mut Option<Self>, new: Option<Self>, first_line: u64) {
        *seen = seen.take().or(new.map(|it| it.below(first_line)));
    }

    /// With its line counted from the start of the input.
    pub fn below(self, first_line: u64) -> Self {
        Self { line: first_line + self.line, ..self }
    }
}

/// What a column's cells have shown that only the whole file can judge: the first of each kind.
#[derive(Default)]
pub struct Sightings {
    /// A number like `1.234`, read under a presumed convention.
    pub presumed_point: Option<Sighting>,
    pub decimal_comma: Option<Sighting>,
    /// Some JSON object had the key.
    pub is_present: bool,
}

impl Sightings {
    /// Adds those of the block that starts at `first_line`.
    pub fn merge(&mut self, block: Self, first_line: u64) {
        Sighting::merge(&mut self.presumed_point, block.presumed_point, first_line);
        Sighting::merge(&mut self.decimal_comma, block.decimal_comma, first_line);
        self.is_present |= block.is_present;
    }

    /// The line of a number that may have been misread, and why.
    pub fn conflict(&self) -> Option<(u64, Failure)> {
        let (point, comma) = (self.presumed_point.as_ref()?, self.decimal_comma.as_ref()?);
        let message = format!(
            "{} is ambiguous: its point may part thousands, since {} in line {} has a decimal comma",
            point.shown, comma.shown, comma.line
        );
        Some((point.line, Failure::new(message).help(STATE_THE_MARK)))
    }
}
