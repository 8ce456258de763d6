//! Where a regex and its groups match.

use std::ops::ControlFlow;

use super::*;
use crate::pattern::Locator;

/// Each match as its groups with commas between them, and `-` for one that took no part.
fn found(pattern: &str, subject: &[u8], limits: &Limits) -> Vec<String> {
    let mut all = Vec::new();
    let mut locator = Locator::new(pattern.as_bytes(), limits).unwrap();
    let visited = locator.each_match(subject, limits, |groups| {
        let shown = groups.iter().cloned().map(|group| {
            group.map_or("-".into(), |range| String::from_utf8_lossy(&subject[range]))
        });
        all.push(shown.collect::<Vec<_>>().join(","));
        Ok(ControlFlow::Continue(()))
    });
    visited.map(|()| all).unwrap()
}

#[test]
fn both_engines_find_the_same_groups() {
    let rows: &[(&str, &[u8], &[&str])] = &[
        ("(a)|(b)", b"ab", &["a,a,-", "b,-,b"]),
        ("<(.+?)>", b"<a><b>", &["<a>,a", "<b>,b"]),
        ("[a-c]|ab", b"ab", &["a", "b"]),
        ("a+ab|a+b?c?", b"aabc", &["aab"]),
        ("b*", "ébb".as_bytes(), &["", "bb", ""]),
        (r"(a\Z)", b"a\n", &["a,a"]),
        (r"\Z", b"a\n", &["", ""]),
        (r"^a|\bb", b"aab\nab b", &["a", "a", "b"]),
        ("(a)(?<n>b)", b"ab", &["ab,b"]),
        ("(a){0}(b)", b"b", &["b,-,b"]),
        ("(.)x(y)", b"\xff\xfexy", &["\u{FFFD}xy,\u{FFFD},y"]),
    ];
    for &(pattern, subject, expected) in rows {
        for pattern in [pattern, &format!("(?=)(?:{pattern})")] {
            assert_eq!(found(pattern, subject, &Limits::default()), expected, "{pattern}");
        }
    }
}

#[test]
fn a_shrunk_pattern_keeps_its_groups() {
    let tight = Limits::default().with_regex_bytes(100_000);
    assert_eq!(found(r"(\w{1,9})—(\d)", "—漢é—٣".as_bytes(), &tight), ["漢é—٣,漢é,٣"]);
}

#[test]
fn many_groups_count_against_the_size() {
    let fault = Locator::new("(a?)".repeat(5000).as_bytes(), &Limits::default()).unwrap_err();
    assert_eq!(fault.kind(), ErrorKind::Limit);
}
