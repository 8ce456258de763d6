//! What a kernel is given, and what it gives back.

use crate::link::operand::{Rows, WORDS};

/// What a kernel says of 64 rows. Only the bits of the rows that it was given count.
#[derive(Clone, Copy, Default)]
pub(super) struct Verdict {
    pub holds: u64,
    /// Those that it could not decide.
    pub unsure: u64,
}

impl Verdict {
    pub const UNSURE: Self = Self { holds: 0, unsure: u64::MAX };

    #[inline(always)]
    pub fn sure(holds: u64) -> Self {
        Self { holds, unsure: 0 }
    }

    pub fn of_all(answer: Option<bool>) -> Self {
        answer.map_or(Self::UNSURE, |holds| Self::sure(if holds { u64::MAX } else { 0 }))
    }

    /// Takes the other's verdict on these rows.
    #[inline(always)]
    pub fn replace(&mut self, rows: u64, other: Self) {
        self.holds = self.holds & !rows | other.holds & rows;
        self.unsure = self.unsure & !rows | other.unsure & rows;
    }

    #[inline(always)]
    pub fn record(&mut self, bit: usize, answer: Option<bool>) {
        match answer {
            Some(holds) => self.holds |= u64::from(holds) << bit,
            None => self.unsure |= 1 << bit,
        }
    }
}

/// The rows that a kernel is to test, and the place for its verdicts.
pub(super) struct Block<'a> {
    pub first: usize,
    pub rows: &'a Rows,
    pub verdicts: &'a mut [Verdict; WORDS],
}

impl Block<'_> {
    /// Lets `judge` decide some of the rows, counting them from 0. The others are left unsure.
    pub fn within(&mut self, rows: &Rows, judge: impl FnOnce(&mut Block)) {
        judge(&mut Block { first: 0, rows, verdicts: self.verdicts });
        self.verdicts.iter_mut().zip(rows).for_each(|(verdict, rows)| verdict.unsure |= !rows);
    }
}

/// Sets the verdict of each word of a block that has rows to test.
macro_rules! each_word {
    ($block:expr, |$first:ident, $rows:ident| $verdict:expr) => {
        for (index, (&$rows, verdict)) in $block.rows.iter().zip(&mut *$block.verdicts).enumerate()
        {
            let $first = $block.first + index * 64;
            if $rows != 0 {
                *verdict = $verdict;
            }
        }
    };
}
pub(super) use each_word;
