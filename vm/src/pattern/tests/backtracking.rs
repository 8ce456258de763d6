//! Look-around, back-references, atomic groups and possessive repeats.

use super::*;

#[test]
fn looking_ahead() {
    let rows: &[Row] = &[
        (r"^(?=.*\d)(?!.*é)...$", &["ab1", "1ßc"], &["abc", "é1c"]),
        ("a(?!b|$)", &["ac", "abac"], &["ab", "a"]),
        (r"(?=(a+))a*b\1", &["aba"], &["ab"]),
        (r"^(?!(a)b)a\1?c", &["ac"], &["aac"]),
        (r"(a\Z|b)\n", &["a\n", "b\nc"], &["a\n\n", "a"]),
        (r"\A(\Z|\n){2}\z", &["", "\n"], &["\n\n\n"]),
    ];
    check(Syntax::Oniguruma, Fold::None, rows);
}

#[test]
fn looking_behind() {
    let rows: &[Row] = &[
        ("(?<=é.|^v)x", &["é漢x", "vx"], &["éx", "avx", "x"]),
        ("(?<!a|bc)x", &["x", "cx"], &["ax", "bcx"]),
        ("(?<=(?:a|b){2}(?<!ab))x", &["bax"], &["abx", "ax"]),
        (r"(?<=\s*a+b)x", &["abx", " aabx"], &["bx"]),
        (r"(.)(?<=\1\1)", &["abb"], &["aba"]),
        (r"(?<=(.))-\1", &["a-a"], &["a-b"]),
    ];
    check(Syntax::Oniguruma, Fold::None, rows);
}

#[test]
fn what_is_atomic_gives_nothing_back() {
    let rows: &[Row] = &[
        ("^(?>a|ab)c", &["ac"], &["abc"]),
        ("^(?>a+?)b", &["ab"], &["aab"]),
        ("^(?>a)*a$", &["aaa"], &[""]),
        ("a*+a|b++b|^c?+c$", &["cc"], &["aaa", "bbb", "c"]),
        ("^(ab|a)++b", &["abb"], &["ab"]),
        ("^a{1,2}+a$", &["aa", "aaaa"], &["a"]),
    ];
    check(Syntax::Oniguruma, Fold::None, rows);
}

#[test]
fn references_of_oniguruma() {
    let rows: &[Row] = &[
        (r"^(a)?b\1$", &["aba"], &["b"]),
        (r"^(?:\1b|(a))+$", &["aab"], &["b"]),
        (r"^(.)(.)\k<-1>\k'1'$", &["abba"], &["abab"]),
        (r"^(?:(?<n>a)|(?<n>b))\k<n>(?P=n)$", &["aaa", "bbb"], &["aba"]),
        (r"^(a)()()()()()()()()(b)\10\11$", &["abb\t"], &["aba0\t"]),
        (r"^(k.)(?i)\1$", &["kéKÉ", "ks\u{212A}ſ"], &["kikı"]),
        (r"^(?i:(a))\1$", &["AA"], &["Aa"]),
        (r"^(ab){2,3}?\1{2}$", &["abababab", "ababababab"], &["ababab", "abababababab"]),
    ];
    check(Syntax::Oniguruma, Fold::None, rows);
}

#[test]
fn references_of_tre() {
    let rows: &[Row] = &[
        (r"^(a)?b\1$", &["aba", "b"], &["ab"]),
        (r"^((a)|b)+\2$", &["aba"], &["ab"]),
        (r"^(a*)+b\1$", &["aab", "aaba"], &["abaa"]),
        (r"^((a?)|(b?))*-\2\3$", &["ab-", "ab-ab", "ab-b"], &["ab-ba"]),
        (r"^(^|a){2}b\1$", &["aba"], &["ab"]),
        (r"^(a)[\1]\10$", &["a1a0", "a\\a0"], &["aaa0"]),
        (r"(?i)^(a)\1$", &["AA"], &["aA"]),
    ];
    check(Syntax::Tre, Fold::None, rows);
}

#[test]
fn an_invalid_byte_is_one_character() {
    let style = Style::new(Syntax::Oniguruma, Fold::None);
    assert!(matches(style, r"(?<=^.)(.)\1\B", b"\xe2\xff\xff"));
    assert!(!matches(style, r"(.)\1", b"\xc3\xc3\xa9"));
    assert!(matches(Style::new(Syntax::Tre, Fold::None), "^(abc){#1}$", b"a\xffc"));
}

#[test]
fn the_clues_are_needed_and_never_enough() {
    let style = Style::new(Syntax::Oniguruma, Fold::None);
    let matcher = compile(style, "(?<!un)done(?!x)").unwrap();
    let clues = matcher.clues().unwrap();
    assert_eq!(
        (clues.suffice, &clues.literals[..]),
        (false, &[b"done".map(|it| (it, 0)).to_vec()][..])
    );
    assert!(matcher.literal().is_none());
    assert!(compile(Style::new(Syntax::Tre, Fold::None), "(done){~1}").unwrap().clues().is_none());
}
