//! Which columns are wanted, as what, and which names answer to them.

use crate::{Type, slug};
use foldhash::HashMap;
use smallvec::SmallVec;
use unicode_normalization::UnicodeNormalization;

use super::charset::Alphabet;

pub struct Request {
    /// One column may be wanted several times, in different forms.
    pub wanted: Vec<Wanted>,
    pub alphabet: Alphabet,
    /// Indexes of `wanted`, by loose name.
    index: HashMap<String, SmallVec<[usize; 1]>>,
}

pub struct Wanted {
    /// That of a column or a key.
    pub name: String,
    /// From 0: the column to take if none has the name.
    pub position: Option<usize>,
    /// The name that options such as `--type` know it by.
    pub variable: String,
    pub is_required: bool,
    pub reading: Reading,
    pub truths: Truths,
}

/// What a cell becomes.
#[derive(Clone, Copy, PartialEq)]
pub enum Reading {
    Text,
    /// Text in which a number has a decimal point and no separators.
    Number {
        /// Otherwise what could also be a code or an address stays as it is.
        is_certain: bool,
        drops_zeros: bool,
    },
    Typed {
        ty: Type,
        /// A cell that is no number is unset, and no error.
        is_lenient: bool,
    },
    /// Text, or what JSON says that it is. If the type matters, text must not look like a number.
    Untyped {
        needs_type: bool,
    },
}

/// How `true` and `false` become text.
#[derive(Clone, Copy, PartialEq)]
pub enum Truths {
    Words,
    /// JSON's are digits.
    Digits,
    /// So are cells that hold the words.
    AllDigits,
}

impl Truths {
    pub fn spell(self, truth: bool) -> &'static str {
        (if self == Truths::Words { ["false", "true"] } else { ["0", "1"] })[usize::from(truth)]
    }
}

/// How well a name fits, from the best to the worst.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Fit {
    Exact,
    Padded,
    AnyCase,
    Slug,
}

impl Request {
    pub fn new(wanted: Vec<Wanted>, alphabet: Alphabet) -> Self {
        let mut index = HashMap::<_, SmallVec<_>>::default();
        for (number, it) in wanted.iter().enumerate() {
            index.entry(loose_name(&it.name)).or_default().push(number);
        }
        Self { wanted, alphabet, index }
    }

    /// Those that a header must name.
    pub fn required(&self) -> impl Iterator<Item = &Wanted> {
        self.wanted.iter().filter(|it| it.must_be_named())
    }

    /// The indexes of `wanted` that a column of this name could serve.
    pub fn fits(&self, name: &str) -> SmallVec<[(usize, Fit); 1]> {
        let loose = loose_name(name);
        let slug = Some(slug(&loose)).filter(|slug| *slug != loose && !slug.is_empty());
        let named =
            |name: Option<&String>| name.and_then(|it| self.index.get(it)).into_iter().flatten();
        let by_name = named(Some(&loose)).map(|&number| match &self.wanted[number].name {
            wanted if wanted == name => (number, Fit::Exact),
            wanted if wanted == trim_name(name) => (number, Fit::Padded),
            _ => (number, Fit::AnyCase),
        });
        by_name.chain(named(slug.as_ref()).map(|&number| (number, Fit::Slug))).collect()
    }
}

impl Wanted {
    pub fn must_be_named(&self) -> bool {
        self.is_required && self.position.is_none()
    }
}

/// The same for all spellings of a column's name.
pub fn loose_name(name: &str) -> String {
    match trim_name(name) {
        name if name.is_ascii() => name.to_ascii_lowercase(),
        name => name.nfc().flat_map(char::to_lowercase).collect(),
    }
}

pub fn trim_name(name: &str) -> &str {
    name.trim_matches(|it: char| it.is_whitespace() || it == '\u{feff}')
}
