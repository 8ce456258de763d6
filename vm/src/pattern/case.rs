//! Compares and searches bytes with no preparation, with or without regard to ASCII case.

use memchr::memmem;

/// The longest needle that is checked afresh at each likely place. The bound keeps that linear.
pub(super) const SHORT_NEEDLE: usize = 32;

/// How many places are tried at once.
const BLOCK: usize = 16;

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
        let Some(last) = needle.len().checked_sub(1) else { return Some(0) };
        if self == Case::Exact && needle.len() > SHORT_NEEDLE {
            return memmem::find(text, needle);
        }
        // Letters of either case differ only in this bit. What else it lets through fails later.
        let case_bit = if self == Case::Blind { 0x20 } else { 0 };
        let middle = last / 2;
        let wanted = (needle[0] | case_bit, needle[middle] | case_bit, needle[last] | case_bit);
        let is_likely = |a: u8, m: u8, z: u8| {
            (a | case_bit == wanted.0) & (m | case_bit == wanted.1) & (z | case_bit == wanted.2)
        };
        let occurs_at = |&at: &usize| {
            let window = &text[at..at + needle.len()];
            is_likely(window[0], window[middle], window[last]) && self.equal(window, needle)
        };

        let Some(last_block) = places.checked_sub(BLOCK) else {
            return (0..places).find(occurs_at);
        };
        let mut start = 0;
        loop {
            // Plain indexing and no branch, so that this compiles to vector instructions.
            let (firsts, middles, lasts) =
                (block(text, start), block(text, start + middle), block(text, start + last));
            let mut any = false;
            for lane in 0..BLOCK {
                any |= is_likely(firsts[lane], middles[lane], lasts[lane]);
            }
            if any && let Some(at) = (start..start + BLOCK).find(occurs_at) {
                return Some(at);
            }
            if start == last_block {
                return None;
            }
            start = last_block.min(start + BLOCK);
        }
    }
}

#[inline]
fn block(text: &[u8], at: usize) -> [u8; BLOCK] {
    let mut bytes = [0; BLOCK];
    bytes.copy_from_slice(&text[at..at + BLOCK]);
    bytes
}
