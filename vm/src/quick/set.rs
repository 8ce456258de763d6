//! Sets of numbers and of texts, in which a look-up takes the same time at any size.

use super::hash::{Keys, PerfectHash, mix};
use super::range::Bound;
use super::word::{HIGH_BITS, LOW_BITS, or_filler, pack};
use super::{QuickNumbers, lowest_tidy_edge};
use crate::bytecode::Tidy;
use crate::check::Members;
use crate::compare::Number;
use crate::fold::Fold;
use crate::value::Value;

#[derive(Debug)]
pub(crate) struct NumberSet {
    pub numbers: QuickNumbers,
    /// For a rule under which integers are exact.
    integers: Keys,
    /// Only the members that some float equals.
    floats: Keys,
}

/// Adding zero turns -0 into 0.
#[inline(always)]
fn float_key(float: f64) -> u64 {
    (float + 0.0).to_bits()
}

impl NumberSet {
    pub(super) fn new(members: &Members) -> Option<Self> {
        let numbers = QuickNumbers::new(members.rule.numbers)?;
        let decimals = members.numbers.iter().filter_map(|member| match member.number {
            Some(Number::Decimal(_, integer)) => integer,
            _ => None,
        });
        let integers = members.integers.iter().copied().chain(decimals).map(|int| int as u64);
        let bounds = members.numbers.iter().filter_map(|member| Bound::new(member, numbers));
        let floats = bounds.filter(|it| it.nearest_order.is_eq()).map(|it| float_key(it.nearest));
        Some(Self { numbers, integers: Keys::new(integers)?, floats: Keys::new(floats)? })
    }

    #[inline(always)]
    pub fn contains(&self, value: &Value<'_>) -> Option<bool> {
        match *value {
            Value::Int(int) if self.numbers.has_exact_integers() => {
                Some(self.integers.contains(int as u64))
            }
            _ => self.numbers.float(value).map(|float| self.floats.contains(float_key(float))),
        }
    }
}

#[derive(Debug)]
pub(crate) struct TextSet {
    keying: Keying,
    /// `HIGH_BITS` if folding a character outside ASCII could make a member.
    foreign: u64,
    lowest_edge: u8,
    /// Up to seven bytes and their number are one key.
    short: Keys,
    long: PerfectHash<Box<[u8]>>,
    /// A bit for the length of each long member, modulo 64.
    long_lengths: u64,
}

#[derive(Clone, Copy, Debug)]
struct Keying {
    /// `HIGH_BITS` if case is ignored.
    blind: u64,
}

impl Keying {
    #[inline(always)]
    fn lower(self, word: u64) -> u64 {
        let from = |letter: u8| (word & !HIGH_BITS) + LOW_BITS * u64::from(0x80 - letter);
        let capitals = (from(b'A') ^ from(b'Z' + 1)) & !word & self.blind;
        word | capitals >> 2
    }

    #[inline(always)]
    fn short(self, text: &[u8]) -> u64 {
        let word = pack(std::hint::select_unpredictable(text.is_empty(), &[0], text));
        self.lower(word) | (text.len() as u64) << 56
    }

    #[inline(always)]
    fn long(self, text: &[u8]) -> u64 {
        let words = text[..text.len() - 1].as_chunks().0.iter().chain(text.last_chunk());
        words
            .fold(text.len() as u64, |hash, word| mix(hash) ^ self.lower(u64::from_le_bytes(*word)))
    }
}

impl TextSet {
    /// The members are folded, and distinct.
    pub(super) fn new(members: &[Box<[u8]>], fold: Fold, tidy: Tidy) -> Option<Self> {
        let keying = Keying { blind: if fold == Fold::None { 0 } else { HIGH_BITS } };
        let is_foreign = |&byte: &u8| !byte.is_ascii() || fold.has_foreign_twin(byte);
        let has_foreign = fold.is_unicode() && members.iter().flatten().any(is_foreign);
        let (short, long): (Vec<_>, Vec<_>) = members.iter().partition(|member| member.len() < 8);
        let long: Vec<_> = long.into_iter().map(|it| (keying.long(it), it.clone())).collect();
        Some(Self {
            keying,
            foreign: if has_foreign { HIGH_BITS } else { 0 },
            lowest_edge: lowest_tidy_edge(tidy)?,
            short: Keys::new(short.into_iter().map(|member| keying.short(member)))?,
            long_lengths: long.iter().fold(0, |lengths, it| lengths | 1 << (it.1.len() % 64)),
            long: PerfectHash::new(&long, Box::default())?,
        })
    }

    #[inline(always)]
    pub fn contains(&self, text: &[u8]) -> Option<bool> {
        if self.lowest_edge != 0 {
            let edges = or_filler(text, 1);
            if *edges.first()?.min(edges.last()?) < self.lowest_edge {
                return None;
            }
        }
        if text.len() >= 8 {
            return self.contains_long(text);
        }
        let key = self.keying.short(text);
        (key & self.foreign == 0).then(|| self.short.contains(key))
    }

    #[inline(never)]
    fn contains_long(&self, text: &[u8]) -> Option<bool> {
        if self.foreign != 0 && !text.is_ascii() {
            return None;
        }
        if self.long_lengths >> (text.len() % 64) & 1 == 0 {
            return Some(false);
        }
        let member = self.long.candidate(self.keying.long(text));
        let differs = |(a, b): (&[u8; 8], &[u8; 8])| {
            self.keying.lower(u64::from_le_bytes(*a)) ^ self.keying.lower(u64::from_le_bytes(*b))
        };
        // The text stands in for a member of another length, so the loop runs alike either way.
        let fits = member.len() == text.len();
        let member = std::hint::select_unpredictable(fits, &member[..], text);
        let words = text.as_chunks().0.iter().zip(member.as_chunks().0);
        let words = words.chain(text.last_chunk().zip(member.last_chunk()));
        Some(fits & (words.map(differs).fold(0, |all, bits| all | bits) == 0))
    }
}
