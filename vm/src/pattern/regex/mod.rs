//! Runs any pattern in linear time: by a small DFA where that is best, or else by the full engine.

mod alphabet;
mod dfa;
mod landmark;
mod table;

use std::sync::OnceLock;
use std::{panic, thread};

use regex_automata::nfa::thompson::WhichCaptures;
use regex_automata::util::captures::Captures;
use regex_automata::{Input, meta};
use regex_syntax::hir::{Class, Hir, HirKind};

use self::alphabet::Alphabet;
pub(crate) use self::dfa::Dfa;
use super::{Scratch, stand_in, syntax};
use crate::error::{ErrorKind, Fault, Limits};

/// `regex-automata` compiles by recursion, which in a debug build takes up to half of this for
/// each level of the tree.
const STACK_PER_LEVEL: usize = 32 << 10;

/// A deeper tree is compiled on a stack of its own, since the caller's may be nearly full.
const MOST_LEVELS_IN_PLACE: usize = 24;

/// How much work to spend on building a matcher.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Effort {
    /// The pattern may serve only once.
    Quick,
    Thorough,
}

/// One for each of a regex's engines.
pub(super) type Caches = [Option<Box<meta::Cache>>; 2];

#[derive(Debug)]
pub(super) struct Regex {
    dfa: Option<Box<Dfa>>,
    engine: meta::Regex,
    for_accents: Option<Box<Spare>>,
    /// Only for a pattern that is too large without. The engines then read subjects in it.
    alphabet: Option<Box<Alphabet>>,
    /// Whether invalid bytes need their stand-ins. If not, they just match nothing.
    needs_stand_ins: bool,
}

/// The lazy DFA cannot see a word boundary outside ASCII, and allocates an error each time it gives
/// up. So such text gets an engine without one, which is built when the first comes.
#[derive(Debug)]
struct Spare {
    tree: Hir,
    levels: usize,
    limits: Limits,
    engine: OnceLock<Option<meta::Regex>>,
}

impl Spare {
    fn engine(&self) -> Option<&meta::Regex> {
        let build = || on_a_fitting_stack(self.levels, || engine(&self.tree, &self.limits, false));
        self.engine.get_or_init(|| build().ok()).as_ref()
    }
}

fn on_a_fitting_stack<T: Send>(
    levels: usize,
    build: impl FnOnce() -> Result<T, Fault> + Send,
) -> Result<T, Fault> {
    // WebAssembly has no threads, so whoever links it must give it a stack that fits.
    if levels <= MOST_LEVELS_IN_PLACE || cfg!(target_family = "wasm") {
        return build();
    }
    thread::scope(|scope| {
        let builder = thread::Builder::new().stack_size(levels * STACK_PER_LEVEL);
        let helper = builder.spawn_scoped(scope, build).map_err(|error| {
            let message = format!("cannot get a stack for so deeply nested a pattern: {error}");
            Fault::new(ErrorKind::Limit, message)
        })?;
        helper.join().unwrap_or_else(|payload| panic::resume_unwind(payload))
    })
}

fn engine(tree: &Hir, limits: &Limits, has_lazy_dfa: bool) -> Result<meta::Regex, Fault> {
    let config = meta::Config::new()
        .nfa_size_limit(Some(limits.regex_bytes))
        .which_captures(WhichCaptures::All)
        .utf8_empty(false)
        .hybrid(has_lazy_dfa)
        .dfa(false);
    let built = meta::Builder::new().configure(config).build_from_hir(tree);
    built.map_err(|error| match error.size_limit() {
        Some(_) => syntax::too_large(limits),
        None => Fault::new(ErrorKind::Pattern, format!("cannot compile the pattern: {error}")),
    })
}

impl Regex {
    pub(super) fn new(tree: &Hir, limits: &Limits, effort: Effort) -> Result<Self, Fault> {
        let Survey { levels, highest } = Survey::of(tree);
        on_a_fitting_stack(levels, || {
            let (engine, shrunk) = match engine(tree, limits, true) {
                Ok(engine) => (engine, None),
                Err(fault) => {
                    let alphabet = Alphabet::of(tree).ok_or(fault)?;
                    let small = alphabet.shrink(tree);
                    (engine(&small, limits, true)?, Some((Box::new(alphabet), small)))
                }
            };
            let (alphabet, small) = shrunk.unzip();
            let dfa = match effort {
                Effort::Quick => None,
                Effort::Thorough => Dfa::new(tree, highest.is_ascii()).map(Box::new),
            };
            let spare = || {
                Box::new(Spare {
                    tree: small.unwrap_or_else(|| tree.clone()),
                    levels,
                    limits: *limits,
                    engine: OnceLock::new(),
                })
            };
            let for_accents = tree.properties().look_set().contains_word_unicode().then(spare);
            Ok(Self {
                dfa,
                engine,
                for_accents,
                alphabet,
                needs_stand_ins: highest >= stand_in::FIRST,
            })
        })
    }

    #[inline]
    pub(super) fn is_match(&self, subject: &[u8], scratch: &mut Scratch) -> bool {
        let answer = self.dfa.as_ref().and_then(|dfa| dfa.is_match(subject));
        answer.unwrap_or_else(|| self.run_engine(subject, scratch))
    }

    fn run_engine(&self, subject: &[u8], scratch: &mut Scratch) -> bool {
        let text = self.as_read(subject, &mut scratch.subject);
        let (engine, cache) = self.engine_for(text, &mut scratch.regex);
        engine.search_half_with(cache, &Input::new(text).earliest(true)).is_some()
    }

    /// `text` comes from [`as_read`](Self::as_read).
    pub(super) fn search<'a>(&'a self, text: &'a [u8], caches: &'a mut Caches) -> Searcher<'a> {
        let (engine, cache) = self.engine_for(text, caches);
        Searcher { text, engine, cache, groups: engine.create_captures() }
    }

    /// The subject as the engines read it, with one character for each of its own.
    #[inline]
    pub(super) fn as_read<'a>(&self, subject: &'a [u8], buffer: &'a mut Vec<u8>) -> &'a [u8] {
        buffer.clear();
        if let Some(alphabet) = self.alphabet.as_ref().filter(|_| !subject.is_ascii()) {
            alphabet.write(subject, buffer);
        } else if self.needs_stand_ins && !subject.is_ascii() && str::from_utf8(subject).is_err() {
            stand_in::write(subject, |piece| buffer.extend_from_slice(piece.as_bytes()));
        } else {
            return subject;
        }
        buffer
    }

    #[inline]
    fn engine_for<'a>(
        &'a self,
        text: &[u8],
        caches: &'a mut Caches,
    ) -> (&'a meta::Regex, &'a mut meta::Cache) {
        let spare =
            self.for_accents.as_ref().filter(|_| !text.is_ascii()).and_then(|it| it.engine());
        let (engine, cache) =
            (spare.unwrap_or(&self.engine), &mut caches[usize::from(spare.is_some())]);
        // With a cache of our own, the engine never touches the pool that threads would share.
        (engine, cache.get_or_insert_with(|| Box::new(engine.create_cache())))
    }

    pub(super) fn dfa(&self) -> Option<&Dfa> {
        self.dfa.as_deref()
    }

    pub(super) fn bytes(&self) -> usize {
        self.engine.memory_usage() + self.dfa.as_deref().map_or(0, Dfa::bytes)
    }

    pub(super) fn method(&self) -> &'static str {
        if self.dfa.is_some() { "dfa" } else { "regex" }
    }
}

/// Finds the groups of one match after another.
pub(super) struct Searcher<'a> {
    text: &'a [u8],
    engine: &'a meta::Regex,
    cache: &'a mut meta::Cache,
    groups: Captures,
}

impl Searcher<'_> {
    pub(super) fn next_from(&mut self, from: usize) -> &Captures {
        let input = Input::new(self.text).range(from..);
        self.engine.search_captures_with(self.cache, &input, &mut self.groups);
        &self.groups
    }
}

struct Survey {
    levels: usize,
    /// The highest character that can play a part in a match.
    highest: char,
}

impl Survey {
    fn of(tree: &Hir) -> Self {
        // Any character may decide whether a word ends.
        let has_boundary = tree.properties().look_set().contains_word();
        let mut survey = Self { levels: 0, highest: if has_boundary { char::MAX } else { '\0' } };
        let mut pending = vec![(tree, 1)];
        while let Some((node, level)) = pending.pop() {
            let highest = match node.kind() {
                HirKind::Literal(literal) => String::from_utf8_lossy(&literal.0).chars().max(),
                HirKind::Class(Class::Unicode(class)) => {
                    class.ranges().last().map(|range| range.end())
                }
                _ => None,
            };
            survey.highest = survey.highest.max(highest.unwrap_or('\0'));
            survey.levels = survey.levels.max(level);
            pending.extend(node.kind().subs().iter().map(|sub| (sub, level + 1)));
        }
        survey
    }
}
