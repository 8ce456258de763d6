//! Every method gives the answers of a naive matcher.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;

use super::*;
use crate::pattern::Anchor;

const FOLDS: &[Fold] = &[Fold::None, Fold::AsciiLower, Fold::Lower, Fold::Upper, Fold::Simple];

/// Text with awkward cases and invalid bytes, and runs long enough for the block search.
fn piece() -> impl Strategy<Value = &'static [u8]> {
    const ASCII: &[&str] = &["a", "A", "s", "SS", "k", "K", "i", "I", "ff", "@", "`", "\n", "\0"];
    const FOREIGN: &[&str] = &["ß", "ẞ", "ﬀ", "ſ", "\u{212A}", "İ", "ı", "é", "É"];
    const INVALID: &[&[u8]] = &[b"\xff", b"\xc3", b"\xa9", b"\xe2\x84"];
    prop_oneof![
        8 => select(ASCII).prop_map(str::as_bytes),
        3 => select(FOREIGN).prop_map(str::as_bytes),
        1 => select(INVALID),
        2 => Just(&b"aaaaaaaaAaaaaaaaa"[..]),
    ]
}

/// A pattern, and a subject that differs from it only in places, so that many pairs match.
fn pair(wild: &'static [&'static str]) -> impl Strategy<Value = (Vec<u8>, Vec<u8>)> {
    let run = || vec(piece(), 0..3).prop_map(|pieces| pieces.concat());
    let step = prop_oneof![
        4 => (piece(), select(FOLDS)).prop_map(|(piece, fold)| (piece.to_vec(), fold.to_vec(piece))),
        3 => (select(wild), run()).prop_map(|(wild, run)| (wild.into(), run)),
        1 => (piece(), piece()).prop_map(|(one, other)| (one.into(), other.into())),
    ];
    vec(step, 0..6).prop_map(|steps| {
        let (pattern, subject): (Vec<Vec<u8>>, Vec<Vec<u8>>) = steps.into_iter().unzip();
        (pattern.concat(), subject.concat())
    })
}

/// The folded characters and the invalid bytes of `text`.
fn units(text: &[u8], fold: Fold) -> Vec<Result<char, u8>> {
    let mut units = Vec::new();
    for chunk in text.utf8_chunks() {
        units.extend(chunk.valid().chars().map(|character| Ok(fold.character(character))));
        units.extend(chunk.invalid().iter().copied().map(Err));
    }
    units
}

fn naive_wildcard(pattern: &[Result<char, u8>], subject: &[Result<char, u8>]) -> bool {
    match (pattern, subject) {
        ([], _) => subject.is_empty(),
        ([Ok('*'), rest @ ..], _) => {
            (0..=subject.len()).any(|at| naive_wildcard(rest, &subject[at..]))
        }
        ([wanted, rest @ ..], [first, others @ ..]) => {
            (*wanted == Ok('?') || wanted == first) && naive_wildcard(rest, others)
        }
        (_, []) => false,
    }
}

fn stands_at(anchor: Anchor, text: &[u8], subject: &[u8]) -> bool {
    match anchor {
        Anchor::Whole => subject == text,
        Anchor::Start => subject.starts_with(text),
        Anchor::End => subject.ends_with(text),
        Anchor::Anywhere => (0..=subject.len()).any(|at| subject[at..].starts_with(text)),
    }
}

fn assert_answer(style: Style, pattern: &[u8], subject: &[u8], expected: bool) {
    assert_eq!(matches(style, pattern, subject), expected);
    if let Some(literal) = compile(style, pattern).unwrap().literal() {
        assert_eq!(
            stands_at(literal.anchor, literal.text, &literal.fold.to_vec(subject)),
            expected
        );
    }
}

/// The TRE regex that means the same as a wildcard.
fn as_regex(wildcard: &[u8]) -> Vec<u8> {
    let body = wildcard.iter().flat_map(|byte| match byte {
        b'*' => b".*",
        b'?' => &b"."[..],
        _ => std::slice::from_ref(byte),
    });
    let regex: Vec<u8> = b"^".iter().chain(body).chain(b"$").copied().collect();
    let regex = regex.strip_prefix(b"^.*").unwrap_or(&regex);
    regex.strip_suffix(b".*$").unwrap_or(regex).to_vec()
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 500,
        rng_seed: RngSeed::Fixed(14),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn wildcards((pattern, subject) in pair(&["*", "*", "*", "?"]), fold in select(FOLDS)) {
        let expected = naive_wildcard(&units(&pattern, fold), &units(&subject, fold));
        assert_answer(Style::new(Syntax::Wildcard, fold), &pattern, &subject, expected);
        assert_answer(Style::new(Syntax::Tre, fold), &as_regex(&pattern), &subject, expected);
    }

    #[test]
    fn substrings((pattern, subject) in pair(&[""]), fold in select(FOLDS)) {
        let seen = |text: &[u8]| {
            let end = text.iter().position(|&byte| byte == 0 && fold != Fold::None);
            fold.to_vec(&text[..end.unwrap_or(text.len())])
        };
        let expected = stands_at(Anchor::Anywhere, &seen(&pattern), &seen(&subject));
        assert_answer(Style::new(Syntax::Substring, fold), &pattern, &subject, expected);
    }

    /// An empty look-ahead sends the same pattern to another engine.
    #[test]
    fn literals_in_a_line(
        (text, line) in pair(&[""]),
        (before, after) in (vec(piece(), 0..2), vec(piece(), 0..2)),
        (start, end) in select(&[("^", ""), ("", "$"), ("^", "$")][..]),
        breaks in vec(select(&["", "\n"][..]).prop_map(str::as_bytes), 2),
        fold in select(FOLDS),
    ) {
        let style = Style::new(Syntax::Oniguruma, fold);
        let pattern = [start.as_bytes(), &text, end.as_bytes()].concat();
        let subject = [&before.concat(), breaks[0], &line, breaks[1], &after.concat()].concat();
        let expected = matches(style, [b"(?=)", &pattern[..]].concat(), &subject);
        assert_answer(style, &pattern, &subject, expected);
    }

    /// A pattern from a variable has no DFA, so `matches` compares the two engines.
    #[test]
    fn the_dfa_and_the_full_engine(
        tokens in vec(select(TOKENS), 0..7),
        subjects in vec(vec(piece(), 0..8), 3),
        syntax in select(&[Syntax::Tre, Syntax::Oniguruma][..]),
        fold in select(FOLDS),
    ) {
        let (style, pattern) = (Style::new(syntax, fold), tokens.concat());
        match compile(style, &pattern) {
            Ok(_) => subjects.iter().for_each(|subject| _ = matches(style, &pattern, subject.concat())),
            Err(fault) => prop_assert_eq!(fault.kind(), ErrorKind::Pattern),
        }
    }

    /// An empty look-ahead, or an allowance of no edits, changes only the engine.
    #[test]
    fn the_automata_and_the_other_engines(
        tokens in vec(select(TOKENS), 0..7),
        subjects in vec(vec(piece(), 0..8), 3),
        (syntax, moot) in select(&[(Syntax::Tre, "(){~0}()"), (Syntax::Oniguruma, "(?=)")][..]),
        fold in select(FOLDS),
    ) {
        let (style, pattern) = (Style::new(syntax, fold), tokens.concat());
        for subject in subjects.iter().filter(|_| compile(style, &pattern).is_ok()) {
            let other = matches(style, format!("{moot}{pattern}"), subject.concat());
            prop_assert_eq!(matches(style, &pattern, subject.concat()), other);
        }
    }
}

const TOKENS: &[&str] = &[
    "a", "k", "é", "\n", ".", "*", "+", "?", "|", "^", "$", "(", ")", "(a|^)", "[^a]", "[i-s]",
    "[", "{2}", "\\", r"\b", r"\B", r"\<", r"\S", r"\R", r"\Z",
];
