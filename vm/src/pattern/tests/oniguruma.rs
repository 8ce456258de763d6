//! Oniguruma's syntax.

use super::*;

#[test]
fn anchors_and_line_breaks() {
    let rows: &[Row] = &[
        ("^b+$", &["b", "a\nbb\nc", "é\nb"], &["ab", "b\r\n"]),
        (r"\Ab\z", &["b"], &["b\n", "\nb"]),
        (r"(b\Z|c)", &["b", "b\n", "cc"], &["b\n\n"]),
        (r"\Aa\Rb", &["a\r\nb", "a\rb", "a\u{2028}b"], &["a\n\rb"]),
        (r"\R\n", &["\n\n"], &["\r\n"]),
        (r"\ba\B", &["aé"], &["éab", "a"]),
    ];
    check(Syntax::Oniguruma, Fold::None, rows);
}

#[test]
fn groups_and_options() {
    let rows: &[Row] = &[
        (r"a.\N\O", &["abc\n"], &["a\ncd", "ab\nd"]),
        ("(?m:.)(?s).", &["\n\n"], &["\n"]),
        ("(?x) a + # note\n [ ] \\ b", &["aa  b"], &["aab"]),
        (r"^a(?#\))+$", &["aa"], &["a)"]),
        ("(?<x>a)(?'y'b)(?P<z>c)(?i:d)", &["abcD"], &["Abcd"]),
    ];
    check(Syntax::Oniguruma, Fold::None, rows);
}

#[test]
fn repeats() {
    let rows: &[Row] = &[
        ("^a{,2}$", &["", "aa"], &["aaa"]),
        ("{a{,}b{1", &["{a{,}b{1"], &["{ab"]),
        ("^a{2}?$", &["", "aa"], &["a"]),
        ("^a{2,2}?$", &["aa"], &[""]),
        ("^a{2}+b**$", &["aaaab"], &["aaa"]),
    ];
    check(Syntax::Oniguruma, Fold::None, rows);
}

#[test]
fn escapes() {
    let rows: &[Row] = &[
        (r"^\h\H\d\w\s$", &["fg٣é\u{a0}"], &["gg1a "]),
        (r"\101\x41\x{41}\u0041\o{101}\18", &["AAAAA\x018"], &[]),
        (r"\0\e\v\cA\C-b\c?\M-a[\b]", &["\0\x1b\x0b\x01\x02\x7fá\x08"], &[]),
        (r"^\xc3\xa9+$", &["éé"], &["Ã©"]),
        (r"\p{Lu}\p{^Alpha}\P{digit}\p{Greek}", &["É1aλ"], &["é1aλ", "É11λ"]),
        (r"^\Q(.\E+$", &["(.."], &["(a"]),
    ];
    check(Syntax::Oniguruma, Fold::None, rows);
    assert!(matches(Style::new(Syntax::Oniguruma, Fold::None), r"a\xe9", b"a\xe9"));
}

#[test]
fn sets() {
    let rows: &[Row] = &[
        ("[a-w&&[^c-g]z]", &["b", "h"], &["c", "z"]),
        (r"[]\d\]a-]", &["]", "5", "-"], &["d", "\\"]),
        ("[[:^alpha:]&&[:ascii:]]", &["1"], &["a", "€"]),
        ("[^[:word:][:space:]]", &["-"], &["_", " "]),
        (r"[\w-.]", &["-", "."], &[","]),
    ];
    check(Syntax::Oniguruma, Fold::None, rows);
}

#[test]
fn ignoring_case() {
    let rows: &[Row] = &[
        (r"^\x61[b-s]É$", &["ABé", "aſé", "a\u{212A}é"], &["aıé", "aİé"]),
        ("kiss", &["\u{212A}Iſs"], &["kıss", "kİss"]),
        ("ωσß", &["\u{2126}ςẞ"], &["ωσss"]),
        ("[^a]", &["b"], &["A"]),
        ("(?-i)a", &["a"], &["A"]),
    ];
    check(Syntax::Oniguruma, Fold::Simple, rows);
    // What older saved programs ask for.
    check(Syntax::Oniguruma, Fold::Upper, rows);
}

#[test]
fn errors() {
    let rows: &[(&str, &[&str])] = &[
        ("never closed", &["(", "[]", "[a[b]", "(?#", "(?i"]),
        ("closes no group", &["a)"]),
        ("nothing to repeat", &["*a", "a|+", "(?i)*", "{2}"]),
        ("backwards", &["[z-a]", "a{3,2}"]),
        ("ends in a class", &[r"[a-\d]"]),
        ("too high", &["a{100001}"]),
        ("not a character class", &["[[:none:]]"]),
        ("property", &[r"\p{None}", r"\p{L", r"\p{}"]),
        ("not the code", &[r"\u41", r"\x{110000}"]),
        ("more than a byte", &[r"\777"]),
        ("not an option", &["(?z)", "(?)"]),
        ("does not name", &["(?<1>a)", "(?<a"]),
        (
            "refers to no group",
            &[r"(a)\2", r"\8", r"\k<a>(?<a>)", r"()\k<0>", r"()\k<-2>", r"()\k<1"],
        ),
        ("refers by number", &[r"(?<a>x)\1", r"(x)\k<1>(?<a>y)"]),
        ("level of recursion", &[r"(?<a>x)\k<a+0>"]),
        ("length that varies", &["(?<=ab+)", "(?<!a(b|cd))", "(?<=(a|bc))", r"(a+)(?<=\1)"]),
        ("subexpression call", &[r"\g<a>", "(?R)", "(?1)", "(?-1)"]),
        ("conditional", &["(?(1)a|b)"]),
        (r"`\G` at character 2", &[r"a\G"]),
        ("keep", &[r"\K"]),
    ];
    check_errors(Syntax::Oniguruma, rows);
}
