//! Truth values and timestamps have no text of their own, so they are spelt as the condition spells
//! the constants that it compares them with.

use condc::usage::{Input, reading_truths_as_words};
use condc::{Compiler, Type};
use foldhash::{HashMap, HashSet};

const DAY: &[u8] = b"0000-00-00";
const MINUTE: usize = "0000-00-00T00:00".len();

#[derive(Clone, Copy, Default)]
pub struct Spelling {
    /// For false and true, in place of `0` and `1`.
    pub truths: Option<&'static [&'static str; 2]>,
    /// It is compared with such a word, but also with a number.
    pub has_mixed_truths: bool,
    /// Some of its timestamps have a blank, and some a `T`.
    pub has_mixed_moments: bool,
    /// Midnight is spelt as its day alone.
    has_days: bool,
    /// A whole minute is spelt without its seconds.
    has_minutes: bool,
    /// A blank stands for the `T`.
    has_blanks: bool,
}

impl Spelling {
    fn new(uses: &[&Input], has_words: bool) -> Self {
        let bounds = uses.iter().flat_map(|it| &it.bounds).map(|it| &it.text);
        let constants = || uses.iter().flat_map(|it| &it.equals).chain(bounds.clone());
        let word = constants().find(|it| it.len() > 1 && Type::Bool.read(it).is_some());
        let truths = word.map(|word| match [word[0], word[1]].map(|it| it.is_ascii_uppercase()) {
            [true, true] => &["FALSE", "TRUE"],
            [true, false] => &["False", "True"],
            [false, _] => &["false", "true"],
        });
        let moments = || constants().filter(|it| starts_with_a_day(it));
        let has_separator = |byte| moments().any(|it| it.get(DAY.len()) == Some(&byte));
        Self {
            truths: truths.filter(|_| has_words),
            has_mixed_truths: truths.is_some() && !has_words,
            has_mixed_moments: has_separator(b' ') && (has_separator(b'T') || has_separator(b't')),
            has_days: moments().any(|it| it.len() == DAY.len()),
            has_minutes: moments().any(|it| it.len() == MINUTE),
            has_blanks: has_separator(b' '),
        }
    }

    pub fn respells_moments(self) -> bool {
        self.has_days || self.has_minutes || self.has_blanks
    }

    /// `iso` is a timestamp with its seconds.
    pub fn moment(self, iso: &[u8]) -> Box<[u8]> {
        let day = iso.strip_suffix(b"T00:00:00").filter(|_| self.has_days);
        let minute = iso.strip_suffix(b":00").filter(|_| self.has_minutes);
        let spell = |&byte| if byte == b'T' && self.has_blanks { b' ' } else { byte };
        day.or(minute).unwrap_or(iso).iter().map(spell).collect()
    }
}

fn starts_with_a_day(text: &[u8]) -> bool {
    let fits =
        |(byte, model): (&u8, &u8)| byte == model || (byte.is_ascii_digit() && *model == b'0');
    text.len() >= DAY.len() && text.iter().zip(DAY).all(fits)
}

/// Whether a source is worth reading again for its [`spellings`].
pub fn may_have_spellings(text: &[u8]) -> bool {
    let has = |word: &[u8]| text.windows(word.len()).any(|it| it.eq_ignore_ascii_case(word));
    has(b"true") || has(b"false") || text.windows(DAY.len()).any(starts_with_a_day)
}

/// By the variable's name.
pub fn spellings(
    compiler: &Compiler,
    conditions: impl Iterator<Item = impl AsRef<str>>,
) -> HashMap<String, Spelling> {
    let mut probe = compiler.start_rules(Some(&|_| None));
    for (number, condition) in conditions.enumerate() {
        // A saved condition runs even if this release would refuse its source.
        let _ = probe.add(&number.to_string(), condition.as_ref());
    }
    let (set, inputs) = probe.finish();
    let worded: HashSet<_> =
        reading_truths_as_words(set.variables(), &inputs).map(|it| it.name()).collect();
    let mut uses = HashMap::<_, Vec<_>>::default();
    inputs
        .iter()
        .for_each(|it| uses.entry(set.variables()[it.origin].name()).or_default().push(it));
    let spelling = |(name, uses): (&str, Vec<_>)| {
        (name.to_owned(), Spelling::new(&uses, worded.contains(name)))
    };
    uses.into_iter().map(spelling).collect()
}
