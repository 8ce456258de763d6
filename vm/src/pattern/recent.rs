//! Keeps what was built from the latest few patterns.

use super::{Pattern, Style};
use crate::error::{Fault, Limits};

const CAPACITY: usize = 32;

#[derive(Debug)]
pub(crate) struct Recent<T> {
    entries: Vec<(Pattern, T)>,
    /// The entry that goes next, once it is full.
    oldest: usize,
    /// The limits on size and nesting under which the entries were built.
    built_under: (usize, usize),
}

impl<T> Default for Recent<T> {
    fn default() -> Self {
        Self { entries: Vec::new(), oldest: 0, built_under: (0, 0) }
    }
}

impl<T> Recent<T> {
    #[inline]
    pub fn get_or_build(
        &mut self,
        (style, text): (Style, &[u8]),
        limits: &Limits,
        build: impl FnOnce() -> Result<T, Fault>,
    ) -> Result<&mut T, Fault> {
        let built_under = (limits.regex_bytes, limits.nesting);
        if self.built_under != built_under {
            *self = Self { built_under, ..Self::default() };
        }
        let is_wanted = |(it, _): &(Pattern, T)| *it.text == *text && it.style == style;
        let index = match self.entries.iter().position(is_wanted) {
            Some(index) => index,
            None => self.insert((Pattern { style, text: text.into() }, build()?)),
        };
        Ok(&mut self.entries[index].1)
    }

    #[cold]
    fn insert(&mut self, entry: (Pattern, T)) -> usize {
        let index = self.oldest;
        self.oldest = (index + 1) % CAPACITY;
        match self.entries.get_mut(index) {
            Some(evicted) => *evicted = entry,
            None => self.entries.push(entry),
        }
        index
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::pattern::Syntax;
    use crate::value::Fold;

    #[test]
    fn stays_bounded_and_tells_styles_apart() {
        let mut recent = Recent::default();
        for number in (0..3 * CAPACITY).chain(0..CAPACITY) {
            for fold in [Fold::None, Fold::Lower] {
                let key = (Style::new(Syntax::Tre, fold), &number.to_le_bytes()[..]);
                let built = recent.get_or_build(key, &Limits::default(), || Ok((number, fold)));
                assert_eq!(built, Ok(&mut (number, fold)));
            }
        }
        assert_eq!(recent.entries.len(), CAPACITY);
    }
}
