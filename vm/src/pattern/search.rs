//! Compares and searches bytes with no preparation, with or without regard to ASCII case.

use memchr::memmem;

/// The longest needle that is checked afresh at each likely place. The bound keeps that linear.
pub(super) const SHORT_NEEDLE: usize = 32;

/// How many places are tried at once.
const BLOCK: usize = size_of::<u64>();

/// Whether `A` to `Z` differ from `a` to `z`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Case {
    Exact,
    Blind,
}

impl Case {
    #[inline]
    pub(super) fn equal(self, left: &[u8], right: &[u8]) -> bool {
        match self {
            // `memcmp` can be very slow on the dangling address of an empty slice.
            Case::Exact => left.len() == right.len() && (left.is_empty() || left == right),
            Case::Blind => left.eq_ignore_ascii_case(right),
        }
    }

    #[inline]
    pub(super) fn strip_prefix<'a>(self, text: &'a [u8], prefix: &[u8]) -> Option<&'a [u8]> {
        let (head, rest) = text.split_at_checked(prefix.len())?;
        self.equal(head, prefix).then_some(rest)
    }

    #[inline]
    pub(super) fn strip_suffix<'a>(self, text: &'a [u8], suffix: &[u8]) -> Option<&'a [u8]> {
        let (rest, tail) = text.split_at(text.len().checked_sub(suffix.len())?);
        self.equal(tail, suffix).then_some(rest)
    }

    /// Where `needle` first occurs. A blind search is linear only for a [`SHORT_NEEDLE`].
    pub(super) fn find(self, text: &[u8], needle: &[u8]) -> Option<usize> {
        let places = (text.len() + 1).checked_sub(needle.len())?;
        let (Some(&first), Some(&last)) = (needle.first(), needle.last()) else { return Some(0) };
        if self == Case::Exact && needle.len() > SHORT_NEEDLE {
            return memmem::find(text, needle);
        }
        // Letters of either case differ only in this bit. What else it lets through fails later.
        let case_bit = if self == Case::Blind { 0x20 } else { 0 };
        let (first, last) = (first | case_bit, last | case_bit);
        let (firsts, lasts) = (&text[..places], &text[needle.len() - 1..]);
        let likely = |a: u8, z: u8| (a | case_bit == first) & (z | case_bit == last);
        let occurs_at = |at: usize| self.equal(&text[at..at + needle.len()], needle);

        let Some(last_block) = places.checked_sub(BLOCK) else {
            return (0..places).find(|&at| likely(firsts[at], lasts[at]) && occurs_at(at));
        };
        let (case_bits, first, last) = (spread(case_bit), spread(first), spread(last));
        let mut start = 0;
        loop {
            let misfits = ((word(firsts, start) | case_bits) ^ first)
                | ((word(lasts, start) | case_bits) ^ last);
            // The top bit of each byte that is zero, and perhaps of some after it.
            let mut candidates = misfits.wrapping_sub(spread(1)) & !misfits & spread(0x80);
            while candidates != 0 {
                let at = start + candidates.trailing_zeros() as usize / 8;
                if occurs_at(at) {
                    return Some(at);
                }
                candidates &= candidates - 1;
            }
            if start == last_block {
                return None;
            }
            start = last_block.min(start + BLOCK);
        }
    }
}

#[inline]
fn spread(byte: u8) -> u64 {
    u64::from_le_bytes([byte; BLOCK])
}

#[inline]
fn word(text: &[u8], at: usize) -> u64 {
    let mut bytes = [0; BLOCK];
    bytes.copy_from_slice(&text[at..at + BLOCK]);
    u64::from_le_bytes(bytes)
}
