//! FOR /F: a loop over the lines of a text, of files or of a command's output, cut into tokens.

use condc_vm::Stage;
use condc_vm::compare::Rule as Comparison;
use condc_vm::fault::Shown;
use condc_vm::functions::files::PathStyle;
use condc_vm::functions::{Function, commands, lists, tokens};

use super::Builder;
use crate::ir::{
    Action, Condition, Constant, Fault, IfUnset, Label, Operand, Relation, Slot, Span,
};

/// How many variables stand ready for a list of tokens that comes from a value.
const MOST_COMPUTED: usize = 26;

/// What stands between the parentheses of the loop.
#[derive(Clone, Copy, PartialEq)]
pub enum LineSource {
    Text,
    /// A list of names.
    Files,
    Command,
}

pub struct TokenOptions {
    /// The first arguments of the functions in `tokens`.
    given: [Operand; 2],
    /// The number of variables. Like the next it is a constant, unless a value may bear on it.
    count: Operand,
    uses_back_quotes: Operand,
    /// Holds the tokens that are still to come.
    list: Slot,
    depth: usize,
}

/// A variable of a loop that one character names.
#[derive(Clone, Copy)]
pub struct Letter {
    pub name: char,
    pub slot: Slot,
    /// If not, the loop may lack it, and then it is unset.
    pub is_certain: bool,
}

impl Letter {
    /// The one variable of a loop.
    pub fn only(name: char, slot: Slot) -> Self {
        Self { name, slot, is_certain: true }
    }

    /// What `make` gives for its value, or `otherwise` where the loop lacks it.
    pub fn read(self, make: impl FnOnce(Operand) -> Operand, otherwise: Operand) -> Operand {
        let value = make(Operand::read(self.slot, IfUnset::Empty));
        if self.is_certain {
            value
        } else {
            Operand::choose(Condition::is_set(self.slot), value, otherwise)
        }
    }
}

impl TokenOptions {
    /// The names of the loop's variables, in ASCII order and around again, each with whether the
    /// loop surely has it. Those that it only might have stop at one that is `taken`.
    pub fn names(&self, first: char, is_taken: impl Fn(char) -> bool) -> Vec<(char, bool)> {
        let after = |&name: &char| match name {
            '\x7f' => Some('!'),
            _ => char::from_u32(u32::from(name) + 1),
        };
        let known = self.known_count();
        let names = std::iter::successors(Some(first), after).take(known.unwrap_or(MOST_COMPUTED));
        let names = names.map(|name| (name, known.is_some() || name == first));
        names.take_while(|&(name, is_certain)| is_certain || !is_taken(name)).collect()
    }

    fn known_count(&self) -> Option<usize> {
        let Constant::Int(count) = *self.count.as_constant()? else { return None };
        count.try_into().ok()
    }
}

impl Builder<'_> {
    /// Each word is its written texts and its values. `depth` tells the loop from those around it.
    pub fn token_options(
        &mut self,
        style: PathStyle,
        words: Vec<Vec<Operand>>,
        depth: usize,
        span: Span,
    ) -> Result<TokenOptions, Fault> {
        let (style, limits) = (Operand::constant(style.constant()), self.options.limits);
        let samples: Option<Vec<_>> = words.iter().map(|word| sample(word)).collect();
        let words = Operand::apply(&lists::OF, words.into_iter().map(Operand::concat));
        let given = [style.clone(), self.keep("options", depth, words.computed(&limits))];
        let samples = samples.map(|it| Operand::apply(&lists::OF, it).computed(&limits));
        let ask = |function: &'static Function| match &samples {
            Some(samples) => self.applied(function, vec![style.clone(), samples.clone()], span),
            None => Ok(Operand::apply(function, given.clone()).at(span)),
        };
        let (count, uses_back_quotes) = (ask(&tokens::COUNT)?, ask(&tokens::USES_BACK_QUOTES)?);
        let (count, list) = (self.keep("count", depth, count), self.scratch("items", depth));
        Ok(TokenOptions { given, count, uses_back_quotes, list, depth })
    }

    /// Reads all lines of the source that starts with `first`, and gives the exit code of that.
    /// `lower` gives a text or a list of files, or adds a command and gives its status.
    pub fn read_tokens(
        &mut self,
        options: &TokenOptions,
        first: Option<char>,
        span: Span,
        mut lower: impl FnMut(&mut Self, LineSource) -> Result<Operand, Fault>,
    ) -> Result<Operand, Fault> {
        let (plain, with_back_quotes) = match first {
            Some('"') => (Some(LineSource::Text), LineSource::Files),
            Some('\'') => (Some(LineSource::Command), LineSource::Text),
            Some('`') => (None, LineSource::Command),
            _ => (Some(LineSource::Files), LineSource::Files),
        };
        let refusal = Fault::syntax("back quotes need the option `usebackq`", span)
            .with_help("add it, or put the command between apostrophes");
        match options.uses_back_quotes.as_constant() {
            Some(Constant::Bool(true)) => {
                self.read_source(options, with_back_quotes, &mut lower)?
            }
            Some(_) => self.read_source(options, plain.ok_or(refusal)?, &mut lower)?,
            None => {
                let uses = Condition::holds(options.uses_back_quotes.clone());
                self.when(uses.clone(), |it| {
                    it.read_source(options, with_back_quotes, &mut lower)
                })?;
                self.when(!uses, |this| {
                    let Some(source) = plain else {
                        this.perform(Operand::fail(refusal));
                        return Ok(());
                    };
                    this.read_source(options, source, &mut lower)
                })?;
            }
        }
        let (code, done) = (self.scratch("read", options.depth), self.label());
        self.add(Action::Next { list: options.list, item: code, done });
        self.place(done);
        Ok(Operand::read(code, IfUnset::Zero))
    }

    fn read_source(
        &mut self,
        options: &TokenOptions,
        source: LineSource,
        lower: &mut impl FnMut(&mut Self, LineSource) -> Result<Operand, Fault>,
    ) -> Result<(), Fault> {
        let cut = |function, more: Option<Operand>| {
            Operand::apply(function, options.given.clone().into_iter().chain(more))
        };
        if source != LineSource::Command {
            let function =
                if source == LineSource::Text { &tokens::OF_TEXT } else { &tokens::OF_FILES };
            let lines = cut(function, Some(lower(self, source)?));
            self.assign(options.list, lines);
            return Ok(());
        }
        let (span, mut outcome) = (self.span, Ok(()));
        self.pipe(Stage::Producer, vec![true, false], |this, is_command| {
            if is_command {
                outcome = lower(this, source).map(drop);
                this.span = span;
            } else {
                this.assign(options.list, cut(&tokens::OF_INPUT, None));
            }
            Operand::constant(0)
        });
        outcome
    }

    /// Places `next`, and adds what fills the variables for each line.
    pub fn take_tokens(
        &mut self,
        options: &TokenOptions,
        letters: &[Letter],
        next: Label,
        done: Label,
    ) {
        let has_more_than = |count: usize| {
            let count = Operand::constant(count as i64);
            Condition::compare(options.count.clone(), Relation::Greater, count, Comparison::TYPED)
        };
        if options.known_count().is_none() {
            self.when(has_more_than(letters.len()), |this| {
                let message =
                    Operand::constant("this FOR has too few free letters for tokens, namely");
                let free = Operand::constant(letters.len() as i64);
                this.perform(Operand::apply(&commands::RAISE, [message, free]));
            });
            letters.iter().for_each(|it| self.assign(it.slot, Operand::constant(None::<i64>)));
        }
        let filled = self.label();
        self.place(next);
        for (index, letter) in letters.iter().enumerate() {
            if !letter.is_certain {
                self.jump_unless(has_more_than(index), filled);
            }
            self.add(Action::Next { list: options.list, item: letter.slot, done });
        }
        self.place(filled);
    }
}

/// For a source that starts with a quote and has no other.
pub fn unclosed_source(quote: char, span: Span) -> Fault {
    Fault::syntax(format!("this {} is never closed", Shown(quote.to_string())), span)
        .with_help("close it before the `)`; `^)` is a plain one")
}

/// The word with `1` for each value, unless a value may hold an option's name or choose tokens.
fn sample(word: &[Operand]) -> Option<Operand> {
    let mut text = Vec::new();
    for part in word {
        let option = text.rsplit(u8::is_ascii_whitespace).next().unwrap_or_default();
        let is_setting = ["skip=", "eol=", "delims="].iter().any(|name| {
            option.get(..name.len()).is_some_and(|it| it.eq_ignore_ascii_case(name.as_bytes()))
        });
        text.extend_from_slice(part.as_text().or(is_setting.then_some(b"1"))?);
    }
    Some(Operand::constant(&*text))
}
