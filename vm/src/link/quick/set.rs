//! Sets of numbers and of texts, in which a look-up takes the same time at any size.

use std::hint::select_unpredictable;

use super::hash::{Keys, PerfectHash, mix};
use super::range::{Bound, Range};
use super::word::{Word, cover_narrow, cover_wide};
use super::{QuickNumbers, lowest_tidy_edge};
use crate::interpret::Members;
use crate::pattern::Anchor;
use crate::value::scan::{HIGH_BITS, LOW_BITS, is_ascii};
use crate::value::{Comparand, Constant, Fold, Relation, Tidy, Value};

const FEW: usize = 8;

#[derive(Debug)]
pub(crate) struct NumberSet {
    pub numbers: QuickNumbers,
    /// For a rule under which integers are exact.
    integers: Keys,
    /// Only the members that some float equals.
    floats: Keys,
    /// A range for each member, if there are so few that a vector kernel should try them all.
    pub few: Option<Box<[Range]>>,
}

/// Adding zero turns -0 into 0.
#[inline(always)]
fn float_key(float: f64) -> u64 {
    (float + 0.0).to_bits()
}

impl NumberSet {
    pub(super) fn new(members: &Members) -> Option<Self> {
        let numbers = QuickNumbers::new(members.rule.numbers)?;
        let decimals = members.numbers.iter().filter_map(|member| member.integer);
        let integers = members.integers.iter().copied().chain(decimals).map(|int| int as u64);
        let bounds = members.numbers.iter().filter_map(Bound::new);
        let floats = bounds.filter(|it| it.nearest_order.is_eq()).map(|it| float_key(it.nearest));
        let typed =
            members.integers.iter().map(|&it| Comparand::new(members.rule, &Constant::Int(it)));
        let sides: Vec<_> = members.numbers.iter().cloned().chain(typed).take(FEW + 1).collect();
        let few =
            sides.iter().map(|side| Range::new([(Relation::Equal, side)])).collect::<Option<_>>();
        let few = few.filter(|_| sides.len() <= FEW);
        Some(Self { numbers, few, integers: Keys::new(integers)?, floats: Keys::new(floats)? })
    }

    #[inline(always)]
    pub fn contains_number(&self, value: &Value<'_>) -> Option<bool> {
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
    fold: Fold,
    /// `HIGH_BITS` if folding a character outside ASCII could make a member.
    foreign: u64,
    lowest_edge: u8,
    /// Those of up to eight bytes.
    short: PerfectHash<Short>,
    long: PerfectHash<Box<[u8]>>,
    /// A bit for the length of each long member, modulo 64.
    long_lengths: u64,
    /// A word for each member, if there are so few that a vector kernel should try them all.
    pub few: Option<Box<[Word]>>,
}

/// A text as one word, with `case` set in it.
#[derive(Clone, Copy, Debug)]
struct Short {
    word: u64,
    /// The bit in which the two cases of each letter differ, if they are to match.
    case: u64,
    length: usize,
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

    /// Blind to case in every byte, letter or not, which is cheaper. The length is spread over all
    /// bytes, so that it cannot make up for a difference in one.
    #[inline(always)]
    fn short(self, word: u64, length: usize) -> u64 {
        (word | self.blind >> 2).wrapping_add((length as u64).wrapping_mul(0x2545_f491_4f6c_dd1d))
    }

    fn member(self, text: &[u8]) -> (u64, Short) {
        let word = cover_short(&text.to_ascii_uppercase());
        let case = self.lower(word) ^ word;
        let (word, length) = (cover_short(text) | case, text.len());
        (self.short(word, length), Short { word, case, length })
    }

    #[inline(always)]
    fn long(self, text: &[u8]) -> u64 {
        let words = text[..text.len() - 1].as_chunks().0.iter().chain(text.last_chunk());
        words
            .fold(text.len() as u64, |hash, word| mix(hash) ^ self.lower(u64::from_le_bytes(*word)))
    }
}

#[inline(always)]
fn cover_short(text: &[u8]) -> u64 {
    if matches!(text.len(), 1..=3) { cover_narrow(text) } else { cover_wide(text) }
}

impl TextSet {
    /// The members are folded, and distinct.
    pub(super) fn new(members: &[Box<[u8]>], fold: Fold, tidy: Tidy) -> Option<Self> {
        let is_foreign = |&byte: &u8| !byte.is_ascii() || fold.has_foreign_twin(byte);
        let has_foreign = fold.is_unicode() && members.iter().flatten().any(is_foreign);
        let (short, long): (Vec<_>, Vec<_>) = members.iter().partition(|member| member.len() <= 8);
        let keying = Keying { blind: if fold == Fold::None { 0 } else { HIGH_BITS } };
        let short: Vec<_> = short.into_iter().map(|member| keying.member(member)).collect();
        let long: Vec<_> = long.into_iter().map(|it| (keying.long(it), it.clone())).collect();
        let words = members.iter().map(|member| Word::new(Anchor::Whole, fold, member, tidy));
        Some(Self {
            keying,
            fold,
            foreign: if has_foreign { HIGH_BITS } else { 0 },
            lowest_edge: lowest_tidy_edge(tidy)?,
            short: PerfectHash::new(&short, Short { word: 0, case: 0, length: usize::MAX })?,
            long_lengths: long.iter().fold(0, |lengths, it| lengths | 1 << (it.1.len() % 64)),
            long: PerfectHash::new(&long, Box::default())?,
            few: if members.len() <= FEW { words.collect() } else { None },
        })
    }

    #[inline(always)]
    pub fn contains(&self, text: &[u8]) -> Option<bool> {
        let is_padded = |edge: Option<&u8>| edge.is_some_and(|&byte| byte < self.lowest_edge);
        if self.lowest_edge != 0 && (is_padded(text.first()) || is_padded(text.last())) {
            return None;
        }
        if text.len() > 8 {
            return self.contains_any(text);
        }
        let word = cover_short(text);
        if word & self.foreign != 0 {
            return self.contains_any(text);
        }
        Some(self.contains_short(text, word))
    }

    #[inline(always)]
    fn contains_short(&self, text: &[u8], word: u64) -> bool {
        let member = self.short.candidate(self.keying.short(word, text.len()));
        (word | member.case == member.word) & (text.len() == member.length)
    }

    #[inline(never)]
    fn contains_any(&self, text: &[u8]) -> Option<bool> {
        if self.foreign == 0 || is_ascii(text) {
            return Some(self.contains_long(text));
        }
        let mut buffer = [0; 64];
        let length = self.fold.write_into(text, &mut buffer)?;
        let text = &buffer[..length];
        Some(if length > 8 {
            self.contains_long(text)
        } else {
            self.contains_short(text, cover_short(text))
        })
    }

    #[inline(always)]
    fn contains_long(&self, text: &[u8]) -> bool {
        if self.long_lengths >> (text.len() % 64) & 1 == 0 {
            return false;
        }
        let member = self.long.candidate(self.keying.long(text));
        let differs = |(a, b): (&[u8; 8], &[u8; 8])| {
            self.keying.lower(u64::from_le_bytes(*a)) ^ self.keying.lower(u64::from_le_bytes(*b))
        };
        // The text stands in for a member of another length, so the loop runs alike either way.
        let fits = member.len() == text.len();
        let member = select_unpredictable(fits, &member[..], text);
        let words = text.as_chunks().0.iter().zip(member.as_chunks().0);
        let words = words.chain(text.last_chunk().zip(member.last_chunk()));
        fits & (words.map(differs).fold(0, |all, bits| all | bits) == 0)
    }
}
