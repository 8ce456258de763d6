//! What a condition does with each variable, which decides how a cell must be spelt for it.
//!
//! A cell `2,75` has to become `2.75` for a comparison with a number, and stay as it is for a
//! pattern. So a condition can be compiled with one input for each spelling of a variable.

mod comparison;
mod flow;
mod functions;
mod inputs;
mod walk;

use condc_vm::{Error, Program, Type, Value, Variable};

pub(crate) use self::walk::split;
use crate::compiler::Compiler;
use crate::ir::Kind;

/// How a condition uses a variable.
///
/// ```
/// let compiler = condc::Compiler::new(condc::Dialect::Tcc);
/// let [size, name] = &compiler.usage("%size gt 5 .and. %name =~ wav")?[..] else { panic!() };
/// assert!(size.as_number && size.is_ordered && !size.as_text);
/// assert!(name.as_text && !name.as_number);
/// # Ok::<(), condc::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Usage {
    /// It is matched, cut, measured or compared with text.
    pub as_text: bool,
    /// It is computed with, or compared as a number if it is one.
    pub as_number: bool,
    /// It is tested for being less or greater.
    pub is_ordered: bool,
}

impl Usage {
    fn absorb(&mut self, other: Self) {
        self.as_text |= other.as_text;
        self.as_number |= other.as_number;
        self.is_ordered |= other.is_ordered;
    }
}

/// The form in which a use needs a value.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Spelling {
    /// As it is written, and a truth value as a word.
    Text,
    /// As it is written, and a truth value as a digit.
    Digit,
    /// It is compared with a truth value, so the words `true` and `false` are digits too.
    Truth,
    /// Nothing tells, as when two variables are tested for equality.
    #[default]
    Either,
    Number,
}

/// All the uses of one variable that need the same spelling.
#[derive(Clone, Debug, Default)]
pub struct Input {
    /// The variable's first input.
    pub origin: usize,
    pub spelling: Spelling,
    pub usage: Usage,
    /// It is ordered against a number or computed with, so text gives an answer that nobody meant.
    pub is_quantity: bool,
    /// Golf orders or adds it, which means one thing for numbers and another for text.
    pub depends_on_type: bool,
    /// A leading zero would make it octal.
    pub is_octal: bool,
    /// The condition asks whether it is set.
    pub is_guarded: bool,
    /// The condition asks whether it is a number.
    pub is_probed: bool,
    /// The texts that it is tested for being equal to.
    pub equals: Vec<Vec<u8>>,
    /// The texts that it is ordered against.
    pub bounds: Vec<Bound>,
    /// What it is compared with as a float: constants, and other inputs.
    pub float_constants: Vec<Vec<u8>>,
    pub float_peers: Vec<usize>,
}

impl Input {
    /// Adds another rule's uses. `slot` gives the set's input for one of that rule's.
    pub(crate) fn absorb(&mut self, other: Input, slot: impl Fn(usize) -> usize) {
        /// Each cell is held against these, so a large set has only a sample of them.
        const MOST_BOUNDS: usize = 16;
        self.usage.absorb(other.usage);
        self.is_quantity |= other.is_quantity;
        self.depends_on_type |= other.depends_on_type;
        self.is_octal |= other.is_octal;
        self.is_guarded |= other.is_guarded;
        self.is_probed |= other.is_probed;
        self.equals.extend(other.equals);
        let bounds = other.bounds.into_iter().map(|it| Bound { input: it.input.map(&slot), ..it });
        self.bounds.extend(bounds.take(MOST_BOUNDS.saturating_sub(self.bounds.len())));
        self.float_constants.extend(other.float_constants);
        for peer in other.float_peers.into_iter().map(&slot) {
            self.float_peers.extend(Some(peer).filter(|it| !self.float_peers.contains(it)));
        }
    }

    fn note(&mut self, spelling: Spelling) {
        self.usage.as_number |= matches!(spelling, Spelling::Number | Spelling::Either);
        self.usage.as_text |= spelling != Spelling::Number;
    }
}

/// The variables that are compared with the word `true` or `false`, and never with a digit.
pub fn reading_truths_as_words<'v>(
    variables: &'v [Variable],
    inputs: &[Input],
) -> impl Iterator<Item = &'v Variable> + use<'v> {
    let is_word = |text: &Vec<u8>| text.len() > 1 && Type::Bool.read(text).is_some();
    let mut uses = vec![(false, false); variables.len()];
    for input in inputs {
        let Some((as_word, as_digit)) = uses.get_mut(input.origin) else { continue };
        *as_word |= input.equals.iter().any(is_word);
        *as_digit |= matches!(input.spelling, Spelling::Digit | Spelling::Number);
    }
    variables.iter().zip(uses).filter(|(_, uses)| *uses == (true, false)).map(|it| it.0)
}

/// A text that a variable is ordered against.
#[derive(Clone, Debug, PartialEq)]
pub struct Bound {
    pub text: Vec<u8>,
    /// The input that holds it, unless it is written in the condition.
    pub input: Option<usize>,
}

/// The value of each variable that is the same for all rows.
pub type Given<'a> = &'a dyn Fn(&Variable) -> Option<Value<'a>>;

impl Compiler {
    /// How a condition uses each of its [variables](Program::variables).
    ///
    /// # Errors
    /// As [`compile`](Self::compile).
    pub fn usage(&self, condition: &str) -> Result<Vec<Usage>, Error> {
        let inputs = split(&mut self.read_whole(Kind::Condition, condition)?.1, &|_| None);
        let count = inputs.iter().map(|input| input.origin + 1).max().unwrap_or(0);
        let mut usages = vec![Usage::default(); count];
        for Input { origin, usage, .. } in inputs {
            usages[origin].absorb(usage);
        }
        Ok(usages)
    }

    #[doc(hidden)]
    pub fn script_inputs(&self, script: &str) -> Result<Vec<Input>, Error> {
        Ok(split(&mut self.read_whole(Kind::Script, script)?.1, &|_| None))
    }

    /// A program whose variables are the inputs: the usual ones, and then their further spellings.
    #[doc(hidden)]
    pub fn compile_by_spelling(
        &self,
        condition: &str,
        given: Given<'_>,
    ) -> Result<(Program, Vec<Input>), Error> {
        let (source, mut unit) = self.read_whole(Kind::Condition, condition)?;
        let inputs = split(&mut unit, given);
        Ok((self.assemble(&source, unit)?, inputs))
    }
}
