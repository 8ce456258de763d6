//! TRE's syntax.

use super::*;

#[test]
fn anchors_groups_and_flags() {
    let rows: &[Row] = &[
        ("a #|c", &["xa #", "c"], &["a#"]),
        ("^a.[^x]$", &["a\n\n", "aéé"], &["a\n\n\n", "\naaa", "aé"]),
        ("a^b|a$b", &[], &["a^b", "a$b"]),
        ("^(a||b)()$", &["", "a"], &["c"]),
        ("a)]}", &["a)]}"], &["a"]),
        ("((?i)a)b", &["Ab"], &["AB"]),
        ("x(?i)y|z", &["xY", "Z"], &["XY"]),
        ("(?i:a(?-i)b)(?#note)(?rU:c)", &["Abc"], &["ABc", "AbC"]),
        ("(?n)a.b", &["a b"], &["a\nb"]),
    ];
    check(Syntax::Tre, Fold::None, rows);
}

#[test]
fn sets() {
    let rows: &[Row] = &[
        (r"^[\d[&&~~]$", &["\\", "d", "[", "&", "~"], &["5"]),
        ("[]a-]", &["]", "-"], &["b"]),
        ("[^]-a]", &["b"], &["]", "_"]),
        ("[+--]", &[",", "-"], &["."]),
        ("[--/]", &["."], &[","]),
        ("[[:alpha:]]", &["é", "z"], &["1", "_"]),
        ("[[:punct:]]", &["$", "_", "€"], &["a", " "]),
        ("[[:blank:][:xdigit:]]", &["\t", " ", "F"], &["\n", "g"]),
        ("^[[:print:]][[:graph:]][[:cntrl:]]$", &[" é\n"], &["  \n", "\ta\n", "aaa"]),
        ("[[:lower:]][[:upper:]][[:digit:]][[:space:]][[:alnum:]]", &["éÉ1\né"], &["ÉÉ1 a"]),
    ];
    check(Syntax::Tre, Fold::None, rows);
}

#[test]
fn escapes() {
    let rows: &[Row] = &[
        (r"^\d\w\s\D\W\S$", &["1é\t٣-x"], &["٣é\t٣-x", "1é\t٣_x"]),
        (r"\<fox\>", &["a fox.", "fox"], &["foxé", "_fox"]),
        (r"\b-\b", &["-", "a-é"], &[" -"]),
        (r"\Box", &["fox", "éox"], &["ox"]),
        (r"\t\n\r\f\a\e\x41\x{20AC}\xe9", &["\t\n\r\x0c\x07\x1bA€é"], &[]),
        (r"\A\z\v\p\u\E\x{}", &["AzvpuE\0"], &[]),
        (r"\Qa.\E.\Q+(", &["a.x+("], &["axx+("]),
    ];
    check(Syntax::Tre, Fold::None, rows);
}

#[test]
fn repeats() {
    let rows: &[Row] = &[
        ("^a{,3}$", &["", "aaa"], &["aaaa"]),
        ("^a{,}b{2 }c{1, }$", &["bbc", "aaabbcc"], &["abc"]),
        ("^a{2}{3}$", &["aaaaaa"], &["aaaa"]),
        ("^a{2,}?b+?c??$", &["aaab"], &["ab", "aa"]),
        ("^a{2}?$", &["aa"], &[""]),
        ("*a|(+b)|{2}c", &["a", "b", "c"], &["d"]),
    ];
    check(Syntax::Tre, Fold::None, rows);
}

#[test]
fn ignoring_case() {
    let rows: &[Row] = &[
        ("^[a-k]é$", &["CÉ", "\u{212A}é", "İé"], &["ıé"]),
        ("[^a]", &["b"], &["A"]),
        ("[[:lower:]][[:upper:]]", &["Aa"], &["A1"]),
        (r"\x41", &["A"], &["a"]),
        ("ß|s", &["ẞ", "S"], &["ſ"]),
        ("^ß$", &[], &["SS"]),
    ];
    check(Syntax::Tre, Fold::Lower, rows);
}

#[test]
fn errors() {
    let rows: &[(&str, &[&str])] = &[
        ("`(a` at character 2 of the pattern is never closed", &["é(a"]),
        ("never closed", &["[]", "[^]", "[a-", "(?i", "(?#"]),
        ("backwards", &["[z-a]", "[a--b]", "a{3,2}"]),
        ("in no range", &["[a-c-e]"]),
        ("collating", &["[[.a.]]", "[[=a=]]"]),
        ("not a character class", &["[[:word:]]", "[[:alpha]"]),
        ("escapes nothing", &["a\\"]),
        ("not the code", &[r"\x{d800}", r"\x{41", r"\x{99999999999}"]),
        ("repeats a repeat", &["a**", "a++", "a?*", "a{2}+"]),
        ("not a repeat", &["a{", "a{x}", "a{}", "a{1, 2}", r"\p{L}"]),
        ("too high", &["a{256}", "a{1,99999999999}"]),
        ("refers to no group", &[r"(a)\2", r"(a)\0", r"\1(a)", r"(a\1)", r"(?:a)\1"]),
        ("unknown flag", &["(?s)", "(?m)", "(?x)"]),
        ("look-around", &["(?=a)", "(?!a)", "(?<=a)", "(?<!a)"]),
        ("named group", &["(?P<n>a)", "(?<n>a)"]),
        ("not a repeat", &["a{1i<2}", "a{ 1x<2}", "a{ 2}", "a{~1"]),
        ("repeats a repeat", &["a{~1}*", "a{~1}+"]),
        ("both a count and settings", &["a{2~1}", "a{1,2~1}", "a{,2 #1}"]),
        ("already has them", &["(a{~1}b){~1}", "a{+1}{-1}", "((a{#1})*){~}"]),
        ("both edits and a back-reference", &[r"(a){~1}\1", r"(a)\1b{~1}"]),
    ];
    check_errors(Syntax::Tre, rows);
}
