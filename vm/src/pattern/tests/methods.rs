//! Which method each shape of pattern gets.

use super::*;

#[test]
fn each_shape_gets_its_method() {
    let rows = [
        (Syntax::Wildcard, "**", "anything"),
        (Syntax::Wildcard, "ab", "whole"),
        (Syntax::Wildcard, "ab*", "prefix"),
        (Syntax::FileWildcard, "*.wav", "suffix"),
        (Syntax::Wildcard, "*bot**", "substring"),
        (Syntax::Wildcard, "a*b*c", "segments"),
        (Syntax::Wildcard, "a?c", "dfa"),
        (Syntax::Tre, "", "anything"),
        (Syntax::Tre, r"^kiss\.é$", "whole"),
        (Syntax::Tre, "^(ab)", "prefix"),
        (Syntax::Tre, "^.*abc?", "substring"),
        (Syntax::Oniguruma, r"ab\z", "suffix"),
        (Syntax::Oniguruma, "a[b]", "substring"),
        (Syntax::Oniguruma, "^ab", "line"),
        (Syntax::Oniguruma, r"\.exe$", "line"),
        (Syntax::Oniguruma, r"^a\nb", "dfa"),
        (Syntax::Oniguruma, r"^ab\z", "dfa"),
        (Syntax::Tre, r"\<\w+@\w+\>", "dfa"),
        (Syntax::Tre, "a[ab]{20}c", "regex"),
        (Syntax::Oniguruma, "kiss", "substring"),
        (Syntax::Oniguruma, r"(a)b?\Z", "dfa"),
        (Syntax::Oniguruma, "a(?=b)", "backtracking"),
        (Syntax::Tre, r"(a)\1", "backtracking"),
        (Syntax::Tre, "(ab){~1}", "approximate"),
    ];
    for (syntax, pattern, method) in rows {
        for fold in [Fold::None, Fold::Lower, Fold::Upper] {
            let matcher = compile(Style::new(syntax, fold), pattern).unwrap();
            assert_eq!(matcher.method(), method, "{pattern} {fold:?}");
            assert_eq!(matcher.can_fail(), matches!(method, "backtracking" | "approximate"));
            let written =
                Pattern { style: Style::new(syntax, fold), text: pattern.as_bytes().into() };
            assert_eq!(written.can_fail(), matcher.can_fail());
        }
    }
}
