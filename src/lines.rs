//! Line ends, tidied so that no front end needs to know of their kinds.

use std::borrow::Cow;

use crate::dialect::Dialect;

/// Undoes what editors add to a script, so that no front end needs to know of it.
pub fn plain_lines(script: &str) -> String {
    let script = script.trim_start_matches('\u{feff}');
    let unpadded = script.trim_end_matches(['\x1a', '\r', '\n', '\0']);
    let end = script[unpadded.len()..].find('\x1a').map_or(script.len(), |at| unpadded.len() + at);
    script[..end].replace("\r\n", "\n").replace('\r', "\n")
}

/// Makes blanks of the line breaks of a condition from a file, so that every place stays where it was.
/// A break inside quotes, after a comment or after a mark of continuation is left to the dialect.
pub fn one_line(condition: &str, dialect: Dialect) -> Cow<'_, str> {
    let (quotes, continuation, has_comments) = match dialect {
        Dialect::Tcc => ("\"`", '^', false),
        Dialect::Dos9 => ("\"", '^', false),
        Dialect::Stx => ("'", '`', true),
        Dialect::Golf => ("\"'", '\\', true),
        // A line goes on after any comma, so every test can have its own.
        Dialect::Datamine => return condition.into(),
    };
    let (mut quote, mut is_comment, mut before) = (None, false, ' ');
    let join = |character| {
        let is_free = quote.is_none() && !is_comment;
        match character {
            ' ' | '\t' => return character,
            '\n' if is_free && before != continuation => return ' ',
            '\n' => is_comment = false,
            '/' if is_free && has_comments && before == '/' => is_comment = true,
            _ if is_free && quotes.contains(character) => quote = Some(character),
            _ if quote == Some(character) && !(has_comments && before == continuation) => {
                quote = None
            }
            _ => {}
        }
        before = character;
        character
    };
    condition.chars().map(join).collect::<String>().into()
}
