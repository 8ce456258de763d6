//! A word as a set of up to 64 positions.

/// The positions of a word's set bits, from the lowest.
#[inline(always)]
pub(crate) fn ones(mut word: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let bit = (word != 0).then(|| word.trailing_zeros() as usize)?;
        word &= word - 1;
        Some(bit)
    })
}

/// The set bits whose positions pass `test`, without a branch on its answer.
#[inline(always)]
pub(crate) fn those(mut word: u64, mut test: impl FnMut(usize) -> bool) -> u64 {
    let mut passed = 0;
    while word != 0 {
        let rest = word & (word - 1);
        passed |=
            std::hint::select_unpredictable(test(word.trailing_zeros() as usize), word ^ rest, 0);
        word = rest;
    }
    passed
}

/// A word with its lowest `count` bits set, or all of them.
#[inline(always)]
pub(crate) fn first_bits(count: usize) -> u64 {
    if count >= 64 { u64::MAX } else { (1 << count) - 1 }
}
