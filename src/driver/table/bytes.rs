//! Eight bytes at a time. A result has the top bit of each byte that is meant.

pub const fn each(byte: u8) -> u64 {
    u64::from_le_bytes([byte; 8])
}

#[inline(always)]
pub fn non_digits(word: u64) -> u64 {
    above(word ^ each(b'0'), 9)
}

#[inline(always)]
pub fn other_than(word: u64, byte: u8) -> u64 {
    above(word ^ each(byte), 0)
}

#[inline(always)]
fn above(word: u64, bound: u8) -> u64 {
    (word | ((word & each(0x7f)) + each(0x7f - bound))) & each(0x80)
}
