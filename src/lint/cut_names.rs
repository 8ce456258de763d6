//! A variable whose name ends sooner than that of the column which was meant.
//!
//! This reads the source itself, since what follows the cut is often a syntax error.

use condc_vm::fault::Shown;
use foldhash::HashSet;

use super::names::{Names, how_to_read};
use super::warning;
use crate::ir::{Fault, Span};
use crate::lower::Spelling;

/// In characters. It bounds the work for each variable.
const LONGEST_NAME: usize = 100;

pub fn find(source: &str, names: &Names, spelling: &Spelling) -> Vec<Fault> {
    let head = |text: &str| text.find(|it| !(spelling.is_name_character)(it)).unwrap_or(text.len());
    let cut: HashSet<_> =
        names.keys().filter(|it| head(it) < it.len()).map(|it| &it[..head(it)]).collect();
    if cut.is_empty() {
        return Vec::new();
    }
    let cut_name = |start: usize| {
        let rest = &source[start..];
        let short = &rest[..head(rest)];
        if short.is_empty() || !cut.contains(&*short.to_lowercase()) {
            return None;
        }
        let (long, name) = longest_name(rest, short.len(), names)?;
        // The closing sigil of a variable that exists is no part of a name.
        if matches!(&long[short.len()..], "%" | "#")
            && names.get(short).is_some_and(|it| it != name)
        {
            return None;
        }
        let message =
            format!("the name ends after {}, so this does not read {}", Shown(short), Shown(name));
        Some(warning(message, Span::new(start, start + long.len()), how_to_read(name, spelling)))
    };
    starts_of_names(source, spelling).into_iter().filter_map(cut_name).collect()
}

/// The longest start of the text that is a name, has more than `least` bytes, and cuts no word.
fn longest_name<'t, 'n>(
    text: &'t str,
    least: usize,
    names: &Names<'n>,
) -> Option<(&'t str, &'n str)> {
    let characters = text.char_indices().chain([(text.len(), ' ')]).take(LONGEST_NAME + 1);
    let ends = characters.filter(|&(at, next)| at > least && !next.is_alphanumeric());
    ends.filter_map(|(end, _)| Some((&text[..end], names.get(&text[..end])?))).last()
}

fn starts_of_names(source: &str, spelling: &Spelling) -> Vec<usize> {
    let [sigil, _] = spelling.sigils;
    if !sigil.is_empty() {
        return source.match_indices(sigil).map(|(at, _)| at + sigil.len()).collect();
    }
    // Without sigils, any word outside a string is a variable.
    let (mut starts, mut in_string, mut before) = (Vec::new(), false, ' ');
    for (at, character) in source.char_indices() {
        let is_escaped = in_string && before == '\\';
        in_string ^= character == '"' && !is_escaped;
        if !in_string && character.is_alphabetic() && !(spelling.is_name_character)(before) {
            starts.push(at);
        }
        before = if is_escaped { ' ' } else { character };
    }
    starts
}
