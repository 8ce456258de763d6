//! Wildcards, substrings and names.

use super::*;

#[test]
fn file_names() {
    let rows: &[Row] = &[
        ("ab?.c", &["ab.c", "ABé.C"], &["abcd.c"]),
        ("a?c??", &["abc", "a.cde"], &["ac", "abcdef"]),
        ("a?*.c", &["a.c", "abb.c"], &["a"]),
        ("ab[?].c", &["abc.c"], &["ab.c"]),
        ("[a-cx-]", &["B", "x", "-"], &["d", ""]),
        ("[!a-c]", &["d"], &["B", "dd"]),
        ("*.*", &["plain", "a.b"], &[]),
        ("a.*", &["a", "a.b.c"], &["ab"]),
        ("a[]b[", &["a[]b["], &["ab"]),
        (r"::^a\d+", &["A12.txt"], &["ba1"]),
        (r"::^(?!i)(k)\1", &["K\u{212A}"], &["ka"]),
    ];
    check(Syntax::FileWildcard, Fold::Upper, rows);
    check_errors(Syntax::FileWildcard, &[("backwards", &["[z-a]"]), ("character 3", &["::("])]);
}

#[test]
fn plain_wildcards_have_no_sets() {
    let rows: &[Row] = &[("[a]?.*", &["[a]é.", "[a]\n.\n"], &["ab.c", "[a].", "[a]b"])];
    check(Syntax::Wildcard, Fold::None, rows);
}

#[test]
fn a_substring_that_ignores_case_ends_at_nul() {
    check(Syntax::Substring, Fold::None, &[("b\0c", &["\0b\0c"], &["b"])]);
    let rows: &[Row] = &[("b\0c", &["aB", "B\0"], &["a\0b"]), ("", &["", "\0"], &[])];
    check(Syntax::Substring, Fold::AsciiLower, rows);
}

#[test]
fn only_names_match_a_name_pattern() {
    for (syntax, pattern) in [(Syntax::Wildcard, "*"), (Syntax::Tre, ".*")] {
        let style = Style { names_only: true, ..Style::new(syntax, Fold::Lower) };
        assert!(["a1", "#@&_"].iter().all(|name| matches(style, pattern, name)));
        assert!(!["", "1a", "a b", "é"].iter().any(|other| matches(style, pattern, other)));
        assert!(compile(style, pattern).unwrap().literal().is_none());
    }
}

#[test]
fn an_invalid_byte_is_one_character() {
    for syntax in [Syntax::Tre, Syntax::Oniguruma] {
        let style = Style::new(syntax, Fold::None);
        assert!(matches(style, r"^a.[^x]\W$", b"a\xff\xe2\x82"));
        assert!(matches(style, b"^[\xfe\xff]$", b"\xff"));
        assert!(matches(style, "a|^", b"\xa9"));
        assert!(matches(style, b"\xff+", b"a subject that is long enough for a search \xff"));
        assert!(!matches(style, b"\xa9", "é"));
        assert!(!matches(style, r"\w", b"\xe9"));
    }
}
