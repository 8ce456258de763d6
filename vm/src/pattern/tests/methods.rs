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
        (Syntax::Oniguruma, "^ab", "dfa"),
        (Syntax::Tre, r"\<\w+@\w+\>", "dfa"),
        (Syntax::Tre, "a[ab]{20}c", "regex"),
    ];
    for (syntax, pattern, method) in rows {
        for fold in [Fold::None, Fold::Lower, Fold::Upper] {
            let matcher = compile(Style::new(syntax, fold), pattern).unwrap();
            assert_eq!(matcher.method(), method, "{pattern} {fold:?}");
        }
    }
}
