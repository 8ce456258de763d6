//! The input is a byte for the style, a pattern, and subjects, with NUL between the last two and
//! among the subjects. The compiled matcher and the one for patterns from variables must agree,
//! and so must the functions that locate a match.

#![no_main]

use condc::Value;
use condc_vm::fold::Fold;
use condc_vm::functions::regexes;
use condc_vm::pattern::{Cache, CompiledPattern, Locator, Pattern, Scratch, Style, Syntax};

const SYNTAXES: [Syntax; 5] =
    [Syntax::Tre, Syntax::Oniguruma, Syntax::Wildcard, Syntax::FileWildcard, Syntax::Substring];
const FOLDS: [Fold; 5] = [Fold::None, Fold::Lower, Fold::Upper, Fold::AsciiLower, Fold::Simple];

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let Some((&choice, rest)) = input.split_first() else { return };
    let choice = usize::from(choice);
    let style = Style {
        syntax: SYNTAXES[choice % 5],
        fold: FOLDS[choice / 5 % 5],
        names_only: choice >= 240,
    };
    let mut parts = rest.split(|&byte| byte == 0);
    let (text, limits) = (parts.next().unwrap_or_default(), condc_fuzz::limits());
    let Ok(matcher) = CompiledPattern::new(&Pattern { style, text: text.into() }, &limits) else {
        return;
    };
    let (mut scratch, mut cache) = (Scratch::default(), Cache::default());
    for subject in parts.chain([text]) {
        let cached = cache.is_match(style, text, subject, &limits);
        assert_eq!(cached, matcher.is_match(subject, &mut scratch, &limits), "{subject:?}");
        if style == Locator::STYLE {
            let [regex, new, subject] = [text, br"\1\0", subject].map(Value::Text);
            regexes::REPLACE.compute(&[regex, new, subject], &limits);
            if let (Ok(found), Some(Ok(index))) =
                (cached, regexes::INDEX.compute(&[regex, subject], &limits))
            {
                assert_eq!(found, index.value() != Value::Int(-1), "{subject:?}");
            }
        }
    }
});
