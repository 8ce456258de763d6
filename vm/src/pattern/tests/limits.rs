//! Deep, huge and hostile patterns.

use std::hint::black_box;
use std::thread;

use super::*;

const REGEXES: [Syntax; 2] = [Syntax::Tre, Syntax::Oniguruma];

fn assert_past_limit(syntax: Syntax, pattern: &str, field: &str) {
    let fault = compile(Style::new(syntax, Fold::Lower), pattern).unwrap_err();
    assert_eq!(fault.kind(), ErrorKind::Limit, "{}", fault.message());
    assert!(fault.help().unwrap().contains(field), "{}", fault.message());
}

#[test]
fn the_deepest_pattern_needs_little_of_the_callers_stack() {
    let nested = |opener: &str, closer: &str| opener.repeat(128) + "x" + &closer.repeat(128);
    let patterns = [
        nested("(a|b", ")*"),
        nested("(ab|c", "){1,}d"),
        nested("([ab]c|[ab]d", ")?"),
        nested("(", "){1,1}"),
        format!("x{}y", "{1,}".repeat(22)),
        format!("({0}|{0}z)", "(a|b".repeat(127) + &")+".repeat(127)),
    ];
    let run = move || {
        for opener in ["(a|b", "(?>a|b", "(?!a|b", "(?=(?<=a)|b"] {
            let pattern = opener.repeat(127) + "x" + &")*+".repeat(127);
            black_box(matches(Style::new(Syntax::Oniguruma, Fold::None), pattern, "abé"));
        }
        let loose = "(a|b".repeat(127) + &")*".repeat(127) + "{~1}";
        black_box(matches(Style::new(Syntax::Tre, Fold::None), loose, "abé"));
        for pattern in &patterns {
            black_box(matches(Style::new(Syntax::Tre, Fold::None), pattern, "abé"));
        }
    };
    thread::Builder::new().stack_size(512 << 10).spawn(run).unwrap().join().unwrap();
}

#[test]
fn groups_sets_and_stacked_repeats_count_as_nesting() {
    for syntax in REGEXES {
        assert_past_limit(syntax, &"(".repeat(129), "nesting");
        assert_past_limit(syntax, &format!("a{}", "{1,2}".repeat(130)), "nesting");
        let mixed = "(".repeat(100) + "a" + &"){1,2}{1,2}".repeat(100);
        assert_past_limit(syntax, &mixed, "nesting");
    }
    assert_past_limit(Syntax::Oniguruma, &"[".repeat(100_000), "nesting");
}

#[test]
fn huge_patterns_are_refused() {
    let limits = Limits { regex_bytes: 100_000, ..Limits::default() };
    let texts = ["a{255}{255}{255}{255}".into(), r"\w".repeat(100_000), "a|".repeat(100_000)];
    let regexes = REGEXES.into_iter().flat_map(|syntax| texts.clone().map(|text| (syntax, text)));
    for (syntax, text) in regexes.chain([(Syntax::Wildcard, "?".repeat(100_000))]) {
        let pattern =
            Pattern { style: Style::new(syntax, Fold::None), text: text.as_bytes().into() };
        let fault = CompiledPattern::new(&pattern, &limits).unwrap_err();
        assert_eq!(fault, crate::pattern::syntax::too_large(&limits));
    }
}

#[test]
fn a_large_class_can_be_repeated_often() {
    for syntax in REGEXES {
        let matcher = compile(Style::new(syntax, Fold::Lower), r"^\w{1,255}$").unwrap();
        let mut scratch = Scratch::default();
        for letter in ["a", "É", "漢"] {
            for (count, expected) in [(0, false), (1, true), (255, true), (256, false)] {
                assert_eq!(run(&matcher, letter.repeat(count), &mut scratch), expected);
            }
        }
        assert!(!run(&matcher, "é—", &mut scratch));
    }
}

#[test]
fn a_shrunk_pattern_matches_what_it_did() {
    let tight = Limits { regex_bytes: 100_000, ..Limits::default() };
    let mut pieces = ["a", "É", "é", "ß", "漢", "٣", "—", " ", "ª"].map(str::as_bytes).to_vec();
    pieces.push(b"\xff");
    for text in [r"^\w{2,9}$", r"\bé\w{1,9}\b", r"^[^\d]\w{0,9}\W$", r"ß|^.\w{1,9}\d"] {
        for fold in [Fold::None, Fold::Upper] {
            let style = Style::new(Syntax::Oniguruma, fold);
            let pattern = Pattern { style, text: text.as_bytes().into() };
            let mut both = [tight, Limits::default()]
                .map(|it| (CompiledPattern::new(&pattern, &it).unwrap(), Scratch::default()));
            for number in 0..1000 {
                let subject =
                    [number / 100, number / 10 % 10, number % 10].map(|it| pieces[it]).concat();
                let [shrunk, whole] =
                    both.each_mut().map(|(it, scratch)| run(it, &subject, scratch));
                assert_eq!(shrunk, whole, "{text} on {}", subject.escape_ascii());
            }
        }
    }
}

#[test]
fn nothing_backtracks() {
    let subject = "a".repeat(10_000);
    for (syntax, piece) in
        [(Syntax::Wildcard, "a*"), (Syntax::Wildcard, "?*"), (Syntax::Tre, "(a*)*")]
    {
        assert!(!matches(Style::new(syntax, Fold::Lower), piece.repeat(20) + "b", &subject));
    }
    let (needle, subject) = (format!("*{subject}b{subject}*"), subject.repeat(100));
    assert!(!matches(Style::new(Syntax::Wildcard, Fold::Lower), needle, subject));
}

#[test]
fn every_kind_of_work_counts_as_steps() {
    let limits = Limits::default().with_regex_steps(100_000);
    let rows = [
        (Syntax::Oniguruma, r"^(a|aa)+\1$", "a".repeat(60) + "b"),
        (Syntax::Tre, r"^(a*)*\1$", "a".repeat(60) + "b"),
        (Syntax::Oniguruma, "(?=a*+b)", "a".repeat(2000)),
        (Syntax::Oniguruma, "(?<=b.{900})", "a".repeat(2000)),
        (Syntax::Oniguruma, r"^(a{500}).*?\1(?=b)", "a".repeat(2000)),
        (Syntax::Oniguruma, "(?=(?:(?:){100000}){100000})", String::new()),
        (Syntax::Tre, "^((abc){60}){+50-50#50}$", "cab".repeat(9) + &"cba".repeat(200)),
    ];
    for (syntax, pattern, subject) in rows {
        let matcher = compile(Style::new(syntax, Fold::None), pattern).unwrap();
        let mut scratch = Scratch::default();
        let fault = matcher.is_match(subject.as_bytes(), &mut scratch, &limits).expect_err(pattern);
        assert_eq!(fault.kind(), ErrorKind::Limit);
        assert!(fault.help().unwrap().contains("regex_steps"));
    }
}

#[test]
fn a_search_that_ran_out_leaves_nothing_behind() {
    let matcher = compile(Style::new(Syntax::Oniguruma, Fold::None), r"^(?:(a|aa)+|b)\1$").unwrap();
    let (mut scratch, limits) = (Scratch::default(), Limits::default().with_regex_steps(1000));
    assert!(matcher.is_match(("a".repeat(60) + "b").as_bytes(), &mut scratch, &limits).is_err());
    assert!(!run(&matcher, "ba", &mut scratch));
    assert!(run(&matcher, "aa", &mut scratch));
}

#[test]
fn no_steps_go_to_what_takes_linear_time() {
    let (limits, subject) = (Limits::default().with_regex_steps(0), "a".repeat(5000));
    for (syntax, pattern) in [(Syntax::Tre, "(vowel){~2}"), (Syntax::Oniguruma, r"^(a|aa)+\1b")] {
        let matcher = compile(Style::new(syntax, Fold::None), pattern).unwrap();
        assert_eq!(
            matcher.is_match(subject.as_bytes(), &mut Scratch::default(), &limits),
            Ok(false)
        );
    }
}

#[test]
fn repeats_with_edits_count_against_the_size() {
    assert_past_limit(Syntax::Tre, "(a{255}{255}{255}){~1}", "regex_bytes");
    assert_past_limit(Syntax::Tre, &("(a{255}{255}){0}".repeat(100) + "b{~1}"), "regex_bytes");
}
