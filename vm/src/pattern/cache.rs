//! Matches the patterns that are known only at run time.

use super::matcher::is_name;
use super::plain::{Unprepared, has_only_stars};
use super::regex::Effort;
use super::{Matcher, Pattern, Scratch, Style, Syntax};
use crate::error::{Fault, Limits};

const CAPACITY: usize = 32;

/// Matchers for the patterns that come from variables; small and bounded.
#[derive(Debug, Default)]
pub struct Cache {
    unprepared: Unprepared,
    entries: Vec<Entry>,
    /// The entry that goes next, once the cache is full.
    oldest: usize,
    /// The limits on size and nesting under which the entries were built.
    built_under: (usize, usize),
}

#[derive(Debug)]
struct Entry {
    pattern: Pattern,
    matcher: Matcher,
    scratch: Scratch,
}

impl Cache {
    pub fn is_match(
        &mut self,
        style: Style,
        pattern: &[u8],
        subject: &[u8],
        limits: &Limits,
    ) -> Result<bool, Fault> {
        let found = if style.syntax == Syntax::Substring {
            self.unprepared.substring(pattern, style.fold, subject)
        } else if has_only_stars(style.syntax, pattern) {
            self.unprepared.stars(pattern, style.fold, subject)
        } else {
            self.forget_unless_under(limits);
            let is_wanted =
                |entry: &Entry| *entry.pattern.text == *pattern && entry.pattern.style == style;
            let index = match self.entries.iter().position(is_wanted) {
                Some(index) => index,
                None => self.insert(style, pattern, limits)?,
            };
            let entry = &mut self.entries[index];
            return entry.matcher.is_match(subject, &mut entry.scratch, limits);
        };
        Ok(found && (!style.names_only || is_name(subject)))
    }

    fn forget_unless_under(&mut self, limits: &Limits) {
        let built_under = (limits.regex_bytes, limits.nesting);
        if self.built_under != built_under {
            *self = Self { built_under, ..Self::default() };
        }
    }

    #[cold]
    fn insert(&mut self, style: Style, text: &[u8], limits: &Limits) -> Result<usize, Fault> {
        let matcher = Matcher::build(style, text, limits, Effort::Quick)?;
        let pattern = Pattern { style, text: text.into() };
        let entry = Entry { pattern, matcher, scratch: Scratch::default() };
        let index = self.oldest;
        self.oldest = (index + 1) % CAPACITY;
        match self.entries.get_mut(index) {
            Some(evicted) => *evicted = entry,
            None => self.entries.push(entry),
        }
        Ok(index)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::value::Fold;

    #[test]
    fn stays_bounded_and_tells_styles_apart() {
        let mut cache = Cache::default();
        for number in (0..3 * CAPACITY).chain(0..CAPACITY) {
            let (pattern, subject) = (format!("^a+{number}$"), format!("AA{number}"));
            for fold in [Fold::None, Fold::Lower] {
                let style = Style::new(Syntax::Tre, fold);
                let found = cache.is_match(
                    style,
                    pattern.as_bytes(),
                    subject.as_bytes(),
                    &Limits::default(),
                );
                assert_eq!(found, Ok(fold == Fold::Lower));
            }
        }
        assert_eq!(cache.entries.len(), CAPACITY);
    }
}
