//! Finds where a regex and its groups match.

use std::ops::{ControlFlow, Range};

use super::backtrack::{Backtracker, Memory};
use super::linear::Linear;
use super::regex::{Effort, Regex};
use super::steps::Steps;
use super::syntax::{self, Power};
use super::{Scratch, Style, Syntax, stand_in};
use crate::error::{Fault, Limits};
use crate::value::Fold;
use crate::value::characters::{self, characters};

/// An Oniguruma regex in which case counts, with what one thread needs to run it.
#[derive(Debug)]
pub struct Locator {
    engine: Finder,
    /// The engine's group for each of the user's, from the whole match on.
    numbered: Vec<usize>,
    scratch: Scratch,
}

#[derive(Debug)]
enum Finder {
    Automaton { regex: Regex, final_newline: usize },
    Backtracking { outline: Linear, backtracker: Box<Backtracker> },
}

/// Where the whole match and each group that took part lie in the subject.
pub(crate) type Groups = [Option<Range<usize>>];

impl Locator {
    pub const STYLE: Style = Style::new(Syntax::Oniguruma, Fold::None);

    pub fn new(text: &[u8], limits: &Limits) -> Result<Self, Fault> {
        let pattern = syntax::translate(Self::STYLE, text, limits)?;
        let engine = if pattern.power == Power::Automaton {
            // A search keeps every group for every state.
            let share = limits.regex_bytes / (1 + pattern.groups / 8);
            let regex =
                Regex::new(&pattern.with_groups(), &limits.with_regex_bytes(share), Effort::Quick);
            let regex = regex.map_err(|_| syntax::too_large(limits))?;
            Finder::Automaton { regex, final_newline: pattern.final_newline() }
        } else {
            let (outline, _) = Linear::of_outline(&pattern, limits, Effort::Quick)?;
            Finder::Backtracking { outline, backtracker: Box::new(Backtracker::new(&pattern)) }
        };
        let numbered = [0].into_iter().chain(pattern.numbered).collect();
        Ok(Self { engine, numbered, scratch: Scratch::default() })
    }

    /// Visits the matches from left to right. After an empty one the search moves on by a character.
    /// All share one allowance of steps.
    pub(crate) fn each_match(
        &mut self,
        subject: &[u8],
        limits: &Limits,
        mut visit: impl FnMut(&Groups) -> Result<ControlFlow<()>, Fault>,
    ) -> Result<(), Fault> {
        let Self { engine, numbered, scratch } = self;
        let mut groups = vec![None; numbered.len()];
        let mut search_in = |text: &[u8], find: &mut Find| {
            let (origins, mut from) = (Origins::new(text, subject), 0);
            while from <= text.len()
                && find(from, &mut groups)?
                && let Some(whole) = groups[0].clone()
            {
                let next = characters::first(&text[whole.end..]).map_or(1, char::len_utf8);
                from = whole.end + if whole.is_empty() { next } else { 0 };
                groups.iter_mut().flatten().for_each(|group| origins.restore(group));
                if visit(&groups)?.is_break() {
                    break;
                }
            }
            Ok(())
        };
        match engine {
            Finder::Automaton { regex, final_newline } => {
                let text = regex.as_read(subject, &mut scratch.subject);
                let mut search = regex.search(text, &mut scratch.regex);
                search_in(text, &mut |from, groups| {
                    let found = search.next_from(from);
                    let end = found.get_group(*final_newline).map_or(text.len(), |it| it.start);
                    for (range, &group) in groups.iter_mut().zip(&*numbered) {
                        *range =
                            found.get_group(group).map(|it| it.start.min(end)..it.end.min(end));
                    }
                    Ok(found.is_match())
                })
            }
            Finder::Backtracking { outline, .. } if !outline.is_match(subject, scratch) => Ok(()),
            Finder::Backtracking { backtracker, .. } => {
                let text = stand_in::decode(subject);
                let (mut memory, mut steps) = (Memory::default(), Steps::new(limits));
                search_in(text.as_bytes(), &mut |from, groups| {
                    let is_found = backtracker.search(&text, from, &mut memory, &mut steps)?;
                    steps.take(groups.len())?;
                    groups.iter_mut().zip(&*numbered).for_each(|(it, &n)| *it = memory.group(n));
                    Ok(is_found)
                })
            }
        }
    }
}

/// Fills in the first match from an offset on, and says whether there is one.
type Find<'a> = dyn FnMut(usize, &mut Groups) -> Result<bool, Fault> + 'a;

/// Leads back from a text that has other characters in place of some of the subject's.
struct Origins(
    /// The offsets in both, after each character whose length has changed.
    Vec<(usize, usize)>,
);

impl Origins {
    fn new(text: &[u8], subject: &[u8]) -> Self {
        let (mut shifts, mut ends) = (Vec::new(), (0, 0));
        if !std::ptr::eq(text, subject) {
            for (read, given) in characters(text).zip(characters(subject)) {
                ends = (ends.0 + read.len(), ends.1 + given.len());
                shifts.extend((read.len() != given.len()).then_some(ends));
            }
        }
        Self(shifts)
    }

    fn restore(&self, range: &mut Range<usize>) {
        for at in [&mut range.start, &mut range.end] {
            let earlier = &self.0[..self.0.partition_point(|shift| shift.0 <= *at)];
            *at = earlier.last().map_or(*at, |(read, given)| *at - read + given);
        }
    }
}
