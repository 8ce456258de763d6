//! The options that say how lines are cut into tokens, such as `skip=1 tokens=2,* delims=,`.

use smallvec::SmallVec;

use crate::error::{Fault, Shown};
use crate::functions::Arguments;
use crate::host::files::PathStyle;
use crate::value::list;
use crate::value::number::{is_blank, trim_blanks};

/// One for each character that can name a variable.
const MOST_VARIABLES: usize = 95;
/// As the last token of a selection: the end of the line.
pub const REST: usize = usize::MAX;

const NAMES: [&str; 5] = ["skip=", "eol=", "delims=", "tokens=", "usebackq"];

pub struct Options<'a> {
    pub style: PathStyle,
    pub skip: u64,
    pub comment_marks: &'a [u8],
    pub delimiters: &'a [u8],
    /// For each variable, its first and its last token, counted from 1.
    pub selections: SmallVec<[(usize, usize); 8]>,
    pub uses_back_quotes: bool,
}

impl<'a> Options<'a> {
    /// `words` is the text of the second argument, and the first names the style.
    pub fn parse(given: Arguments, words: &'a [u8]) -> Result<Self, Fault> {
        let style = PathStyle::named(given.value(0))?;
        let (comment_marks, delimiters): (&[u8], &[u8]) =
            if style.is_dos() { (b"", b" \t,") } else { (b";", b" \t") };
        let selections = smallvec::smallvec![(1, 1)];
        let mut options =
            Self { style, skip: 0, comment_marks, delimiters, selections, uses_back_quotes: false };
        for mut word in list::items(words) {
            while let Some(start) = word.iter().position(|&byte| !is_blank(byte)) {
                word = options.take(&word[start..])?;
            }
        }
        Ok(options)
    }

    /// Applies the option that the text starts with, and gives the rest.
    fn take(&mut self, text: &'a [u8]) -> Result<&'a [u8], Fault> {
        let name = name_at(text).ok_or_else(|| unknown(text))?;
        let after = &text[name.len()..];
        let ends_value = |&at: &usize| is_blank(after[at]) && name_at(&after[at + 1..]).is_some();
        let (value, rest) =
            after.split_at((0..after.len()).find(ends_value).unwrap_or(after.len()));
        match name {
            "skip=" => {
                let wrong = || Fault::evaluation(format!("{} is no number of lines", Shown(value)));
                self.skip = number(value).ok_or_else(|| wrong().with_help("write `skip=2`"))?;
            }
            "eol=" => self.comment_marks = value,
            "delims=" => {
                self.delimiters = value;
                if !self.style.is_dos() && self.comment_marks == b";" && value.contains(&b';') {
                    self.comment_marks = b"";
                }
            }
            "tokens=" => self.select(value)?,
            _ => {
                self.uses_back_quotes = true;
                return Ok(after);
            }
        }
        Ok(rest)
    }

    fn select(&mut self, written: &[u8]) -> Result<(), Fault> {
        self.selections.clear();
        let mut items = written.split(|&byte| byte == b',');
        if items.all(|item| self.select_item(trim_blanks(item)).is_some()) {
            return Ok(());
        }
        Err(Fault::evaluation(format!("{} is no list of tokens", Shown(written))).with_help(format!(
            "write `n`, `n-p`, `n.p`, `n.*` or `*`, counting from 1, for at most {MOST_VARIABLES} variables"
        )))
    }

    fn select_item(&mut self, item: &[u8]) -> Option<()> {
        let position = |digits| usize::try_from(number(digits)?).ok().filter(|&it| it > 0);
        let (numbers, takes_rest) = item.strip_suffix(b"*").map_or((item, false), |it| (it, true));
        match numbers.iter().position(|byte| b"-.".contains(byte)).map(|at| numbers.split_at(at)) {
            None if numbers.is_empty() && takes_rest => {}
            None => self.add(position(numbers)?, position(numbers)?)?,
            Some((first, b".")) if takes_rest => return self.add(position(first)?, REST),
            Some((first, signed)) => {
                let first = position(first)?;
                let last = position(&signed[1..]).filter(|&last| last >= first)?;
                match signed[0] {
                    b'.' => self.add(first, last)?,
                    _ => (first..=last).try_for_each(|token| self.add(token, token))?,
                }
            }
        }
        let following = self.selections.last().map_or(1, |it| it.1.saturating_add(1));
        if takes_rest { self.add(following, REST) } else { Some(()) }
    }

    fn add(&mut self, first: usize, last: usize) -> Option<()> {
        (self.selections.len() < MOST_VARIABLES).then(|| self.selections.push((first, last)))
    }
}

fn name_at(text: &[u8]) -> Option<&'static str> {
    NAMES.into_iter().find(|name| {
        text.split_at_checked(name.len()).is_some_and(|(start, after)| {
            start.eq_ignore_ascii_case(name.as_bytes())
                && (name.ends_with('=') || after.first().is_none_or(|&byte| is_blank(byte)))
        })
    })
}

fn number(digits: &[u8]) -> Option<u64> {
    str::from_utf8(trim_blanks(digits)).ok().filter(|it| !it.starts_with('+'))?.parse().ok()
}

fn unknown(text: &[u8]) -> Fault {
    let word = text.split(|&byte| is_blank(byte)).next().unwrap_or(text);
    Fault::evaluation(format!("unknown option {}", Shown(word)))
        .with_help("the options are `skip=`, `eol=`, `delims=`, `tokens=` and `usebackq`")
}
