//! Trimming and joining lines, which Golf does before it looks for strings or comments.

use crate::lower::Spliced;

pub fn is_blank(character: char) -> bool {
    matches!(character, ' ' | '\t'..='\r' | '\u{a0}')
}

pub fn join(source: &str) -> Spliced {
    let mut lines = Spliced::new(source);
    let mut offset = source.len() - source.trim_start_matches(is_blank).len();
    for line in source[offset..].split('\n') {
        let unindented = line.trim_start_matches(is_blank);
        let start = offset + line.len() - unindented.len();
        offset += line.len() + 1;
        let trimmed = unindented.trim_end_matches(is_blank);
        let continued = trimmed.strip_suffix('\\');
        lines.push(continued.unwrap_or(trimmed), start);
        if continued.is_none() {
            lines.push("\n", start + trimmed.len());
        }
    }
    lines.trim_line_ends();
    lines
}

/// The text of `set-string … unquoted`, from its source. A line that ends in two `\` keeps its break.
pub fn unquoted(source: &str) -> String {
    let mut lines = source.split('\n').map(|line| line.trim_matches(is_blank));
    let last = lines.next_back();
    let continued = lines.flat_map(|line| match line.strip_suffix(r"\\") {
        Some(text) => [text, "\n"],
        None => [line.strip_suffix('\\').unwrap_or(line), ""],
    });
    continued.chain(last).collect()
}
