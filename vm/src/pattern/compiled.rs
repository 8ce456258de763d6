//! A compiled pattern: a method in linear time, and after it a slower engine if that cannot decide.

use super::approximate::{Approximator, Ways};
use super::backtrack::{Backtracker, Memory};
use super::linear::Linear;
use super::plain::{Plain, has_only_stars};
use super::regex::{Caches, Dfa, Effort};
use super::steps::Steps;
use super::syntax::{self, Power};
use super::{Anchor, Clues, Literal, Pattern, Style, Syntax, stand_in};
use crate::error::{Fault, Limits};

/// A compiled pattern. It is immutable, so threads share it freely.
#[derive(Debug)]
pub struct CompiledPattern {
    method: Linear,
    /// For the subjects that `method` lets through, where that matches only the pattern's outline.
    engine: Option<Box<Engine>>,
    names_only: bool,
    clues: Option<Clues>,
}

#[derive(Debug)]
enum Engine {
    Backtracking(Box<Backtracker>),
    Approximate(Approximator),
}

/// What one thread needs to run one [`CompiledPattern`]. It allocates on first use, if at all.
#[derive(Debug, Default)]
pub struct Scratch {
    /// A copy of the subject, folded or with stand-ins for its invalid bytes.
    pub(super) subject: Vec<u8>,
    pub(super) regex: Caches,
    engine: Option<Box<(Memory, Ways)>>,
}

impl CompiledPattern {
    pub fn new(pattern: &Pattern, limits: &Limits) -> Result<Self, Fault> {
        Self::build(pattern.style, &pattern.text, limits, Effort::Thorough)
    }

    pub(super) fn build(
        style: Style,
        text: &[u8],
        limits: &Limits,
        effort: Effort,
    ) -> Result<Self, Fault> {
        let mut engine = None;
        let (method, clues) = if style.syntax == Syntax::Substring {
            Linear::plain(Plain::substring(text, style.fold))
        } else if has_only_stars(style.syntax, text) {
            Linear::plain(Plain::stars(text, style.fold))
        } else {
            let pattern = syntax::translate(style, text, limits)?;
            engine = match pattern.power {
                Power::Automaton => None,
                Power::Backtracking => {
                    Some(Engine::Backtracking(Box::new(Backtracker::new(&pattern))))
                }
                Power::Edits => Some(Engine::Approximate(Approximator::new(&pattern, limits)?)),
            };
            Linear::of_outline(&pattern, limits, effort)?
        };
        let asks_more = style.names_only || engine.is_some();
        let clues = clues.map(|it| if asks_more { it.only_needed() } else { it });
        Ok(Self { method, engine: engine.map(Box::new), names_only: style.names_only, clues })
    }

    /// `scratch` must have served no other matcher. The only error is for `regex_steps`.
    #[inline]
    pub fn is_match(
        &self,
        subject: &[u8],
        scratch: &mut Scratch,
        limits: &Limits,
    ) -> Result<bool, Fault> {
        let found = self.method.is_match(subject, scratch);
        let found = if self.names_only { found && is_name(subject) } else { found };
        match &self.engine {
            Some(engine) if found => engine.is_match(subject, scratch, limits),
            _ => Ok(found),
        }
    }

    /// Whether [`is_match`](Self::is_match) can give an error. It never does for a subject that
    /// lacks the clues.
    pub fn can_fail(&self) -> bool {
        self.engine.is_some()
    }

    /// Whether it can fail, but only for a subject that has its [required](super::Required) literals.
    pub(crate) fn fails_only_with_literals(&self) -> bool {
        self.can_fail() && !matches!(&self.method, Linear::Plain(plain) if plain.takes_anything())
    }

    /// The pattern as a plain literal, if it is no more than that.
    pub fn literal(&self) -> Option<Literal<'_>> {
        let (Linear::Plain(plain), None) = (&self.method, &self.engine) else { return None };
        // Whatever equals a name is one, unless a foreign letter folds into it.
        let implies_name = |literal: &Literal<'_>| {
            literal.anchor == Anchor::Whole && !literal.fold.is_unicode() && is_name(literal.text)
        };
        plain.literal().filter(|literal| !self.names_only || implies_name(literal))
    }

    /// What to search a column for, if that pays.
    pub(crate) fn clues(&self) -> Option<&Clues> {
        self.clues.as_ref()
    }

    /// Its DFA, if that can match many subjects at once.
    pub(crate) fn for_many(&self) -> Option<&Dfa> {
        let (Linear::Regex(regex), None) = (&self.method, &self.engine) else { return None };
        regex.dfa().filter(|dfa| dfa.takes_turns() && !self.names_only)
    }

    /// Roughly how much memory it takes.
    pub(crate) fn bytes(&self) -> usize {
        let linear = if let Linear::Regex(regex) = &self.method { regex.bytes() } else { 0 };
        let approximate = match self.engine.as_deref() {
            Some(Engine::Approximate(approximator)) => approximator.bytes(),
            _ => 0,
        };
        size_of::<Self>() + linear + approximate
    }

    /// The method chosen, for the listing.
    pub fn method(&self) -> &'static str {
        match (self.engine.as_deref(), &self.method) {
            (Some(Engine::Backtracking(_)), _) => "backtracking",
            (Some(Engine::Approximate(_)), _) => "approximate",
            (None, Linear::Plain(plain)) => plain.method(),
            (None, Linear::Regex(regex)) => regex.method(),
        }
    }
}

impl Engine {
    #[inline(never)]
    fn is_match(
        &self,
        subject: &[u8],
        scratch: &mut Scratch,
        limits: &Limits,
    ) -> Result<bool, Fault> {
        let (text, steps) = (stand_in::decode(subject), &mut Steps::new(limits));
        let (memory, ways) = &mut **scratch.engine.get_or_insert_default();
        match self {
            Engine::Backtracking(backtracker) => backtracker.search(&text, 0, memory, steps),
            Engine::Approximate(approximator) => approximator.is_match(&text, ways, steps),
        }
    }
}

pub(super) fn is_name(text: &[u8]) -> bool {
    let belongs =
        |byte: &u8| byte.is_ascii_alphanumeric() | matches!(byte, b'#' | b'@' | b'&' | b'_');
    text.first().is_some_and(|first| !first.is_ascii_digit()) && text.iter().all(belongs)
}
