//! What people write in a cell for which they have no value.

use super::number::is_number;

const WORDS: [&str; 20] = [
    "", "-", "--", "---", "–", "—", ".", "?", "na", "n/a", "n.a.", "#n/a", "<na>", "nan", "nat",
    "n.d.", "null", "none", "nil", "\\n",
];

/// As `NA` is, and `<0.01` for an amount too small to be measured.
#[inline]
pub fn is_placeholder(cell: &[u8]) -> bool {
    match cell {
        [b'0'..=b'9', ..] => false,
        [b'<' | b'>', limit @ ..] if is_number(limit) => true,
        _ => cell.len() <= 4 && WORDS.iter().any(|word| cell.eq_ignore_ascii_case(word.as_bytes())),
    }
}
