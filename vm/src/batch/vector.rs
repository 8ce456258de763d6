//! The vector kernels: each tests 64 rows. They are written once over `fearless_simd`, which
//! compiles them for each instruction set and for plain scalars.

use fearless_simd::prelude::*;
use fearless_simd::{Level, f64x8, i32x16, i64x8, u8x64, u64x8};

use super::block::Verdict;
use super::texts::Edges;
use crate::link::formula::FormulaTest;
use crate::link::quick::{Range, Word};
use crate::pattern::Anchor;
use crate::value::Relation;

/// The instruction set that the vector kernels use.
#[derive(Clone, Copy, Debug)]
pub struct Kernels(pub(super) Level);

/// The best that this processor has.
impl Default for Kernels {
    fn default() -> Self {
        Self(Level::new())
    }
}

impl Kernels {
    /// All that this processor can run, with their names, the portable twin first.
    pub fn available() -> Vec<(&'static str, Self)> {
        let best = Level::new();
        #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
        let vectors = [
            ("sse2", best.as_sse2().map(Level::Sse2)),
            ("sse4.2", best.as_sse4_2().map(Level::Sse4_2)),
            ("avx2", best.as_avx2().map(Level::Avx2)),
            ("avx512", best.as_avx512().map(Level::Avx512)),
        ];
        #[cfg(not(any(target_arch = "x86", target_arch = "x86_64")))]
        let vectors = [("native", Some(best))];
        let all = [("portable", Some(Level::fallback()))].into_iter().chain(vectors);
        all.filter_map(|(name, level)| Some((name, Self(level?)))).collect()
    }
}

/// Joins the bits that `$test` gives for each eight rows from `$at` on.
macro_rules! by_eights {
    (|$at:ident| $test:expr) => {{
        let mut bits = 0;
        for eighth in 0..8 {
            let $at = eighth * 8;
            bits |= $test.to_bitmask() << $at;
        }
        bits
    }};
}

#[inline(always)]
pub(super) fn integers_in_ranges<S: Simd>(simd: S, ints: &[i64; 64], ranges: &[Range]) -> Verdict {
    let mut holds = 0;
    for range in ranges {
        // Moved by 2^63, the unsigned comparison is the signed one that every instruction set has.
        let first = i64x8::splat(simd, range.first_integer ^ i64::MIN);
        let count = i64x8::splat(simd, range.integer_count as i64 ^ i64::MIN);
        holds |=
            by_eights!(|at| (i64x8::from_slice(simd, &ints[at..at + 8]) - first).simd_lt(count));
    }
    Verdict::sure(holds)
}

#[inline(always)]
pub(super) fn floats_in_ranges<S: Simd>(simd: S, floats: &[f64; 64], ranges: &[Range]) -> Verdict {
    let (mut holds, mut sum) = (0, f64x8::splat(simd, 0.0));
    for range in ranges {
        let (lowest, highest) =
            (f64x8::splat(simd, range.lowest), f64x8::splat(simd, range.highest));
        holds |= by_eights!(|at| {
            let floats = f64x8::from_slice(simd, &floats[at..at + 8]);
            sum += floats;
            lowest.simd_le(floats) & floats.simd_le(highest)
        });
    }
    // A sum is finite only if all its terms are, and one test of it costs less than eight.
    // Hidden, or the compiler would keep all 64 from the loop above, and spill them.
    let again = || not_finite(simd, std::hint::black_box(floats));
    Verdict { holds, unsure: if sum.is_finite().all_true() { 0 } else { again() } }
}

/// Judges a formula's results.
#[inline(always)]
pub(super) fn within<S: Simd>(simd: S, results: &[f64; 64], test: &FormulaTest) -> Verdict {
    let (limit, mut size) = (test.formula.domain.limit, f64x8::splat(simd, 0.0));
    let holds = by_eights!(|at| {
        let eight = f64x8::from_slice(simd, &results[at..at + 8]);
        size += eight.abs();
        eight.simd_ge(test.lowest) & eight.simd_le(test.highest)
    });
    let mut unsure = 0;
    // As in `floats_in_ranges`.
    if !size.simd_lt(limit).all_true() {
        let results = std::hint::black_box(results);
        unsure =
            !by_eights!(|at| f64x8::from_slice(simd, &results[at..at + 8]).abs().simd_lt(limit));
    }
    Verdict { holds: if test.is_inverted { !holds } else { holds }, unsure }
}

#[inline(always)]
fn not_finite<S: Simd>(simd: S, floats: &[f64; 64]) -> u64 {
    !by_eights!(|at| f64x8::from_slice(simd, &floats[at..at + 8]).is_finite())
}

/// The rows for which the relation holds, of those where the left is less and where it is greater.
#[inline(always)]
fn related(relation: Relation, less: u64, greater: u64) -> u64 {
    use std::cmp::Ordering::{Equal, Greater, Less};
    let kept = |ordering, rows| if relation.holds(ordering) { rows } else { 0 };
    kept(Less, less) | kept(Greater, greater) | kept(Equal, !(less | greater))
}

macro_rules! pairs {
    ($vector:ident, $simd:ident, $left:ident, $relation:ident, $right:ident) => {{
        let less = by_eights!(|at| {
            let left = $vector::from_slice($simd, &$left[at..at + 8]);
            left.simd_lt($vector::from_slice($simd, &$right[at..at + 8]))
        });
        let greater = by_eights!(|at| {
            let left = $vector::from_slice($simd, &$left[at..at + 8]);
            left.simd_gt($vector::from_slice($simd, &$right[at..at + 8]))
        });
        related($relation, less, greater)
    }};
}

#[inline(always)]
pub(super) fn integer_pairs<S: Simd>(
    simd: S,
    left: &[i64; 64],
    relation: Relation,
    right: &[i64; 64],
) -> Verdict {
    Verdict::sure(pairs!(i64x8, simd, left, relation, right))
}

#[inline(always)]
pub(super) fn float_pairs<S: Simd>(
    simd: S,
    left: &[f64; 64],
    relation: Relation,
    right: &[f64; 64],
) -> Verdict {
    let unsure = not_finite(simd, left) | not_finite(simd, right);
    Verdict { holds: pairs!(f64x8, simd, left, relation, right), unsure }
}

#[inline(always)]
pub(super) fn truths<S: Simd>(simd: S, bools: &[bool; 64]) -> Verdict {
    Verdict::sure(u8x64::from_fn(simd, |row| u8::from(bools[row])).simd_eq(1).to_bitmask())
}

/// The rows between these offsets that have this length.
#[inline(always)]
pub(super) fn of_length<S: Simd>(simd: S, offsets: &[i32; 65], length: i32) -> u64 {
    let mut rows = 0;
    for at in (0..64).step_by(16) {
        let starts = i32x16::from_slice(simd, &offsets[at..at + 16]);
        rows |= (i32x16::from_slice(simd, &offsets[at + 1..at + 17]) - starts)
            .simd_eq(length)
            .to_bitmask()
            << at;
    }
    rows
}

/// Compares the texts' first bytes with those of a constant that holds no NUL, and is unsure where
/// they are the same.
#[inline(always)]
pub(super) fn starts<S: Simd>(
    simd: S,
    edges: &Edges,
    relation: Relation,
    constant: &[u8],
) -> Verdict {
    // With the first byte highest, texts order as numbers. Seven keep each shift below 64.
    let start = &constant[..constant.len().min(7)];
    let bound = start.iter().rev().fold(0, |bound, &byte| bound >> 8 | u64::from(byte) << 56);
    let (mut less, mut greater) = (0, 0);
    for at in (0..64).step_by(8) {
        let compared = u64x8::from_slice(simd, &edges.lengths[at..at + 8]).min(start.len() as u64);
        let beyond = u64x8::splat(simd, u64::MAX) >> (compared << 3);
        let keys = u64x8::from_slice(simd, &edges.words[at..at + 8]).swap_bytes() & !beyond;
        less |= keys.simd_lt(bound).to_bitmask() << at;
        greater |= keys.simd_gt(bound).to_bitmask() << at;
    }
    Verdict { holds: related(relation, less, greater), unsure: !(less | greater) }
}

/// A [`Word`] as it lies in the eight bytes at a text's anchored end.
pub(super) struct EdgeWord {
    bytes: u64,
    case: u64,
    /// The bytes that the literal covers.
    kept: u64,
    /// The byte at the very end, and the least that tidying leaves there.
    edge: u64,
    lowest_edge: u64,
    foreign: u64,
    length: u64,
    is_whole: bool,
}

impl EdgeWord {
    pub fn new(word: &Word) -> Self {
        let (is_end, covered) = (word.anchor == Anchor::End, word.length.min(8));
        let place = |bytes: &[u8]| {
            let mut placed = [0; 8];
            match is_end {
                true => placed[8 - covered..]
                    .copy_from_slice(&bytes[word.length - covered..word.length]),
                false => placed[..covered].copy_from_slice(&bytes[..covered]),
            }
            u64::from_le_bytes(placed)
        };
        let (kept, edge_shift) = (place(&[0xff; Word::LONGEST]), if is_end { 56 } else { 0 });
        Self {
            bytes: place(&word.bytes),
            case: place(&word.case),
            kept,
            edge: 0xff << edge_shift,
            lowest_edge: u64::from(word.lowest_edge) << edge_shift,
            foreign: word.foreign & kept,
            length: word.length as u64,
            is_whole: word.anchor == Anchor::Whole,
        }
    }
}

#[inline(always)]
pub(super) fn words<S: Simd>(simd: S, edges: &Edges, word: &EdgeWord) -> Verdict {
    macro_rules! rows {
        ($field:ident, |$lanes:ident| $test:expr) => {
            by_eights!(|at| {
                let $lanes = u64x8::from_slice(simd, &edges.$field[at..at + 8]);
                $test
            })
        };
    }
    let agrees = rows!(words, |words| ((words | word.case) & word.kept).simd_eq(word.bytes));
    let is_wary = word.foreign != 0 || word.lowest_edge != 0 || word.length > 8;
    let fits = match word.is_whole {
        true => rows!(lengths, |lengths| lengths.simd_eq(word.length)),
        false => rows!(lengths, |lengths| lengths.simd_ge(word.length)),
    };
    if !is_wary {
        return Verdict::sure(agrees & fits);
    }
    let is_odd = rows!(words, |words| {
        (words & word.edge).simd_lt(word.lowest_edge) | (words & word.foreign).simd_ne(0)
    });
    // A longer text may be a padded one, and of a long literal only a part was compared.
    let is_open = match (word.length > 8, word.lowest_edge != 0) {
        (true, _) => u64::MAX,
        (false, true) => !fits,
        (false, false) => 0,
    };
    Verdict { holds: agrees & fits, unsure: is_odd | agrees & is_open }
}
