//! Bare words that name a column, and so were probably meant to read it.

use condc_vm::fault::Shown;
use condc_vm::slug;
use foldhash::HashMap;

use super::tokens::{Token, is_decimal, is_value, tokens};
use super::warning;
use crate::ir::Fault;
use crate::lower::{Operator, QUOTED, Side, Spelling, VALUE, WrittenTest};

/// The names of columns, keys and constants, by their lower case and by their slugs.
pub struct Names<'a>(HashMap<String, &'a str>);

impl<'a> Names<'a> {
    pub fn new(names: &[&'a str]) -> Self {
        let trimmed = || names.iter().rev().map(|name| name.trim());
        // Of two with one key, the later stays: a whole name beats a slug, and the first column wins.
        let keys =
            trimmed().map(|it| (slug(it), it)).chain(trimmed().map(|it| (it.to_lowercase(), it)));
        Self(keys.filter(|(key, _)| !key.is_empty()).collect())
    }

    pub fn keys(&self) -> impl Iterator<Item = &str> {
        self.0.keys().map(String::as_str)
    }

    pub fn get(&self, text: &str) -> Option<&'a str> {
        self.0.get(&text.to_lowercase()).copied()
    }

    /// A number is never taken for a name, nor is `*.log` or `/status` for its slug.
    fn named_by(&self, word: &str) -> Option<&'a str> {
        if !word.contains(char::is_alphabetic) || word.contains([VALUE, QUOTED]) {
            return None;
        }
        let is_plain = word.starts_with(char::is_alphanumeric)
            && word.chars().all(|it| it.is_alphanumeric() || "_-./() ".contains(it));
        let ends_plainly = word.ends_with(|it: char| it.is_alphanumeric() || it == ')');
        self.get(word).or_else(|| self.get(&slug(word)).filter(|_| is_plain && ends_plainly))
    }

    pub fn forgotten_sigils(&self, test: &WrittenTest, spelling: &Spelling) -> Vec<Fault> {
        let Some(bare) = spelling.bare_text.as_ref().filter(|_| !self.0.is_empty()) else {
            return Vec::new();
        };
        let mut faults = Vec::new();
        let pattern = test.right.as_ref().filter(|_| test.operator == Operator::Pattern);
        for (side, other) in test.operands().chain(pattern.map(|it| (it, Some(&test.left)))) {
            let words = match self.whole(side, other, test.operator) {
                Some(name) => vec![(0, side.outline.as_str(), name)],
                None if test.operator == Operator::Pattern => Vec::new(),
                None => self.in_formula(side, other, test.operator),
            };
            faults.extend(words.into_iter().map(|(at, word, name)| {
                let message = format!(
                    "{} is text, and does not read the value of {}",
                    Shown(word),
                    Shown(name)
                );
                let quoted = Shown(format!("{0}{word}{0}", bare.quote));
                let both = if test.quote.is_none() { ", and quote the other side too" } else { "" };
                let help = format!(
                    "{}; to mean the text, write {quoted}{both}",
                    how_to_read(name, spelling)
                );
                warning(message, side.part(at, word.len()), help)
            }));
        }
        if faults.is_empty()
            && pattern.is_some_and(|it| it.constant.is_some())
            && test.left.constant.is_some()
        {
            let [before, after] = spelling.sigils;
            let help = format!("a variable is written `{before}name{after}`");
            faults.push(warning("this test reads no variable", test.span(), help));
        }
        faults
    }

    fn whole(&self, side: &Side, other: Option<&Side>, operator: Operator) -> Option<&'a str> {
        let word = side.outline.as_str();
        let name = self.named_by(word).or_else(|| self.named_by(without_sigils(word)))?;
        let Some(variable) =
            other.filter(|it| is_value(&it.outline) && word == without_sigils(word))
        else {
            return Some(name);
        };
        // Nobody compares a column with itself, and `Y` is more often a flag than the column `y`.
        let is_text = self.named_by(without_sigils(&variable.text)) == Some(name)
            || (operator == Operator::Equality && word.len() == 1 && word != name);
        (!is_text).then_some(name)
    }

    /// The names in `grade*2` or `(grade`. With any other word among them, as in `low-grade`, none.
    fn in_formula<'s>(
        &self,
        side: &'s Side,
        other: Option<&Side>,
        operator: Operator,
    ) -> Vec<(usize, &'s str, &'a str)> {
        let (mut names, mut computes) = (Vec::new(), false);
        let tokens = tokens(&side.outline);
        for (index, &(at, token)) in tokens.iter().enumerate() {
            match token {
                Token::Word(word) if side.outline[at + word.len()..].starts_with('(') => {}
                Token::Word(word) => match self.named_by(word) {
                    Some(name) => names.push((at, word, name)),
                    None => return Vec::new(),
                },
                // At either end, `*` is a wildcard.
                Token::Sign('*' | '+' | '^') if index > 0 && index + 1 < tokens.len() => {
                    computes = true
                }
                Token::Sign('(' | ')' | '≥' | '≤' | '≠') => computes = true,
                Token::Sign('-' | '/' | '$' | '%' | '#' | '{' | '}' | '<' | '>' | '!')
                | Token::Value
                | Token::Number(_) => {}
                _ => return Vec::new(),
            }
        }
        let meets_number = other.is_none_or(|it| it.constant.as_deref().is_some_and(is_decimal));
        if computes || meets_number || operator == Operator::Order { names } else { Vec::new() }
    }
}

/// Without the sigils of any dialect or shell, or half of them.
fn without_sigils(word: &str) -> &str {
    let name = word.trim_start_matches(['$', '%', '!']);
    if name.len() == word.len() {
        return word.trim_end_matches(['#', '%']);
    }
    let bracketed = |open, close| name.strip_prefix(open)?.strip_suffix(close);
    let inner = bracketed('{', '}').or_else(|| bracketed('[', ']'));
    inner.unwrap_or_else(|| name.trim_matches(['#', '%', '!']))
}

/// The help that gives a variable which reaches this name.
pub fn how_to_read(name: &str, spelling: &Spelling) -> String {
    let can_spell = |name: &str| {
        name.chars().all(spelling.is_name_character)
            && name.starts_with(|it: char| !it.is_ascii_digit())
    };
    let spelt = |[before, after]: [&str; 2], name: &str| Shown([before, name, after].concat());
    if can_spell(name) {
        return format!("write {}", spelt(spelling.sigils, name));
    }
    let slug = slug(name);
    let mut short: String = slug.chars().filter(char::is_ascii_alphanumeric).collect();
    if !can_spell(&short) {
        short.insert(0, 'c');
    }
    let binding = format!("give it a name with {}", Shown(format!("--column '{short}={name}'")));
    match spelling.any_name.filter(|_| !name.contains(['%', '[', ']'])) {
        _ if can_spell(&slug) => format!("write {}, or {binding}", spelt(spelling.sigils, &slug)),
        Some(sigils) => format!("write {}, or {binding}", spelt(sigils, name)),
        None => format!("{binding}, and write {}", spelt(spelling.sigils, &short)),
    }
}
