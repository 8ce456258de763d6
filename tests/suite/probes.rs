//! Faults that users reported against similar engines, tried on every dialect that has the
//! construct. The dialects' own tests hold those that bear on one grammar.

use condc::{Dialect, Value, Vm};

use crate::support::{both_ways, eval};

/// With the six relations, in the order `<`, `<=`, `==`, `!=`, `>=`, `>`.
const COMPARISONS: [(Dialect, &str, [&str; 6]); 5] = [
    (Dialect::Tcc, "%a OP %b", ["lt", "le", "==", "!=", "ge", "gt"]),
    (Dialect::Stx, "$a OP $b", ["<", "<=", "==", "!=", ">=", ">"]),
    (Dialect::Datamine, "$a# OP $b#", ["<", "<=", "=", "<>", ">=", ">"]),
    (Dialect::Dos9, "%a% OP %b%", ["lss", "leq", "equ", "neq", "geq", "gtr"]),
    (
        Dialect::Golf,
        "a OP b",
        ["lesser-than", "lesser-equal", "equal", "not-equal", "greater-equal", "greater-than"],
    ),
];
const LESS: [bool; 6] = [true, true, false, true, false, false];
const EQUAL: [bool; 6] = [false, true, true, false, true, false];
const GREATER: [bool; 6] = [false, false, false, true, true, true];

fn relations(dialect: Dialect, row: [Value; 2]) -> [bool; 6] {
    let (_, template, operators) = COMPARISONS.iter().find(|it| it.0 == dialect).unwrap();
    operators.map(|operator| {
        let condition = template.replace("OP", operator);
        both_ways(dialect, |compiler| Vm::new(&compiler.compile(&condition)?).eval(&row)).unwrap()
    })
}

#[test]
fn integers_past_2_to_the_53_are_exact_where_the_dialect_is() {
    let (above, at) = ((1 << 53) + 1, 1 << 53);
    assert_eq!(relations(Dialect::Golf, [above.into(), at.into()]), GREATER);
    for smaller in [Value::Int(at), Value::Float(at as f64), "9007199254740992.0".into()] {
        assert_eq!(relations(Dialect::Tcc, [above.into(), smaller]), GREATER);
        assert_eq!(relations(Dialect::Tcc, [smaller, "9007199254740993".into()]), LESS);
        for floats in [Dialect::Stx, Dialect::Datamine, Dialect::Dos9] {
            assert_eq!(relations(floats, [above.into(), smaller]), EQUAL);
        }
    }
    assert_eq!(relations(Dialect::Tcc, [i64::MAX.into(), 2f64.powi(63).into()]), LESS);
    assert_eq!(eval(Dialect::Golf, "71111112902814738 % 10 equal 8", &[]), Ok(true));
    assert_eq!(
        eval(Dialect::Tcc, "%@eval[%n %% 10] == 8", &[("n", "71111112902814738")]),
        Ok(true)
    );
}

#[test]
fn nan_and_the_infinities_are_text() {
    for dialect in [Dialect::Tcc, Dialect::Stx, Dialect::Datamine, Dialect::Dos9] {
        assert_eq!(relations(dialect, [f64::NAN.into(), "NaN".into()]), EQUAL);
        assert_eq!(relations(dialect, [f64::NAN.into(), 5.into()]), GREATER);
        assert_eq!(relations(dialect, ["inf".into(), "infinity".into()]), LESS);
        assert_eq!(relations(dialect, [f64::NEG_INFINITY.into(), (-5).into()]), GREATER);
    }
}

#[test]
fn each_dialect_folds_case_as_its_page_says() {
    let blind = [
        (Dialect::Tcc, "%a == TEXT"),
        (Dialect::Stx, "$a == TEXT"),
        (Dialect::Dos9, "/i %a% equ TEXT"),
        (Dialect::Golf, "a equal \"TEXT\" case-insensitive"),
    ];
    for (value, written, expected) in [
        ("ſ", "s", [true, false, false, false]),
        ("\u{212a}", "k", [false, true, false, false]),
        ("İ", "i", [false, true, false, false]),
        ("É", "é", [true, true, false, false]),
        ("ß", "SS", [false; 4]),
    ] {
        let found =
            blind.map(|(dialect, it)| eval(dialect, &it.replace("TEXT", written), &[("a", value)]));
        assert_eq!(found, expected.map(Ok), "{value}");
    }
}

#[test]
fn twenty_stars_do_not_backtrack() {
    let (pattern, subject) = ("a*".repeat(20) + "?b", "a".repeat(10_000));
    for (dialect, condition) in
        [(Dialect::Stx, "$s =SI '$p'"), (Dialect::Tcc, "%@wild[%s,%p] == 1")]
    {
        assert_eq!(eval(dialect, condition, &[("s", &subject), ("p", &pattern)]), Ok(false));
    }
}

#[test]
fn only_a_test_that_is_reached_can_fail() {
    for (dialect, [yes, no, failing], and, or) in [
        (Dialect::Tcc, ["%t == 1", "%t == 2", "%@eval[1/0] == 1"], "L .and. R", Some("L .or. R")),
        (Dialect::Stx, ["$t == 1", "$t == 2", "$(int 1/0) == 1"], "L && R", Some("L || R")),
        (Dialect::Datamine, ["$t#=1", "$t#=2", "{1/0}=1"], "L, R", None),
        (Dialect::Dos9, ["%t% equ 1", "%t% equ 2", "a fequ 1"], "[ L and R ]", Some("[ L or R ]")),
        (
            Dialect::Golf,
            ["t equal \"1\"", "t equal \"2\"", "1/0 equal 1"],
            "L and R",
            Some("L or R"),
        ),
    ] {
        let terms = [(yes, Some(true)), (no, Some(false)), (failing, None)];
        for (template, decisive) in [(Some(and), false), (or, true)] {
            let Some(template) = template else { continue };
            for ((left, first), (right, second)) in
                terms.iter().flat_map(|&it| terms.map(|other| (it, other)))
            {
                let condition = template.replace('L', left).replace('R', right);
                let expected =
                    first.and_then(|truth| if truth == decisive { first } else { second });
                assert_eq!(eval(dialect, &condition, &[("t", "1")]).ok(), expected, "{condition}");
            }
        }
    }
}

#[test]
fn every_tree_of_up_to_four_tests_agrees_with_rust() {
    /// A condition over the variables `first..end`, and its truth table.
    fn trees(first: usize, end: usize) -> Vec<(String, u16)> {
        if end == first + 1 {
            let table = (0..16).fold(0, |table, row| table | (row >> first & 1) << row);
            return vec![(format!("%v{first} == 1"), table)];
        }
        let mut all = Vec::new();
        for middle in first + 1..end {
            for ((left, a), (right, b)) in trees(first, middle)
                .iter()
                .flat_map(|it| trees(middle, end).into_iter().map(move |other| (it, other)))
            {
                for (word, table) in [("and", a & b), ("or", a | b), ("xor", a ^ b)] {
                    all.push((format!("({left} .{word}. {right})"), table));
                    all.push((format!("not ({left} .{word}. {right})"), !table));
                }
            }
        }
        all
    }
    for (condition, expected) in (1..=4).flat_map(|tests| trees(0, tests)) {
        let table = both_ways(Dialect::Tcc, |compiler| {
            let mut vm = Vm::new(&compiler.compile(&condition)?);
            let bit = |row: i64| {
                Ok(u16::from(vm.eval(&[0, 1, 2, 3].map(|it| (row >> it & 1).into()))?) << row)
            };
            (0..16).map(bit).sum()
        });
        assert_eq!(table, Ok(expected), "{condition}");
    }
}

#[test]
fn rewrites_do_not_undo_each_other() {
    let limits = condc::Limits::default();
    for condition in [
        "(%a == 1 .or. %b == 1) .and. not (%a == 2 .or. %b == 2)",
        "not (%b == 2 .or. %a == 2) .and. (%b == 1 .or. %a == 1)",
        "\"%a\" == \"x\" .or. %b gt 1 .or. \"%a\" == \"y\" .or. %b lt 0",
    ] {
        let mut unit = condc::Compiler::new(Dialect::Tcc).lower(condition).unwrap();
        condc::optimize::optimize(&mut unit, &limits);
        let once = unit.statements.clone();
        condc::optimize::optimize(&mut unit, &limits);
        assert_eq!(unit.statements, once);
    }
}

#[test]
fn the_caret_stands_under_its_text_after_tabs_and_wide_characters() {
    let script = "@echo off\r\nif\t\"é漢\" <> 2 echo a\r\n";
    let error = condc::Compiler::new(Dialect::Tcc).compile_script(script).unwrap_err();
    assert_eq!((error.line(), error.column()), (Some(2), Some(9)));
    let shown = error.to_string();
    assert!(shown.contains("2 | if    \"é漢\" <> 2 echo a\n  |             ^"), "{shown}");
}
