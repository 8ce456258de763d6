//! Sets of rules in the library: errors, limits, the index, and the saved form.

use condc::{Compiler, Dialect, ErrorKind, Limits, Matcher, RuleSet, Value, Vm};

use crate::sets::Shape;
use crate::support::on_small_stack;

fn set(dialect: Dialect, conditions: &[&str]) -> RuleSet {
    let named = conditions.iter().enumerate().map(|(at, it)| (format!("r{at}"), it));
    Compiler::new(dialect).compile_rules(named).unwrap()
}

fn all(rules: &RuleSet, row: &[(&str, &str)]) -> Vec<usize> {
    Matcher::new(rules).all(&rules.row(row.iter().copied()).unwrap()).unwrap().to_vec()
}

#[test]
fn keys_are_read_as_the_dialect_reads_them() {
    let tcc =
        set(Dialect::Tcc, &["%a == 1000", r#""%a" == "1000""#, "%a gt 5", "%a == sys", "%a =~ k$"]);
    for (value, expected) in [
        ("1,000.0", &[0, 2][..]),
        (" 1000", &[0, 2]),
        ("abc", &[2]),
        ("ſYS", &[2, 3]),
        ("", &[]),
        ("0K", &[4]),
        ("0\u{212a}", &[4]),
    ] {
        assert_eq!(all(&tcc, &[("A", value)]), expected, "{value}");
    }
    assert_eq!(all(&set(Dialect::Dos9, &["%a% EQU 10", "%a% EQU 8"]), &[("a", "010")]), [1]);
}

#[test]
fn a_rule_fails_although_its_rare_test_is_false() {
    let rules = set(Dialect::Golf, &["b equal 7", "a equal 1 and b equal 2", "b equal 7"]);
    let row = rules.row([("a", Value::Unset), ("b", 7.into())]).unwrap();
    let error = Matcher::new(&rules).all(&row).unwrap_err();
    assert_eq!((error.rule(), error.rule_name(), error.column()), (Some(1), Some("r1"), Some(1)));
    assert!(error.to_string().starts_with("rule `r1`: the variable `a` is undefined"), "{error}");
    assert_eq!(Matcher::new(&rules).first(&row).unwrap(), Some(0));
    let mut lenient = Matcher::new(&rules).skip_errors(true);
    assert_eq!(lenient.all(&row).unwrap(), [0, 2]);
    assert_eq!(lenient.errors().len(), 1);
    assert!(lenient.all(&row[..1]).unwrap_err().message().contains("too few values"));
}

#[test]
fn every_bad_rule_is_reported() {
    let rules = [
        ("a", "n equal 1"),
        ("b", "n equal"),
        ("a", "n equal 2"),
        ("c", "n equal \"x\""),
        ("d", "n equal 3"),
    ];
    let report = Compiler::new(Dialect::Golf).check_rules(rules);
    let found: Vec<_> = report.errors().iter().map(|it| (it.rule().unwrap(), it.kind())).collect();
    assert_eq!(found, [(1, ErrorKind::Syntax), (2, ErrorKind::Input), (3, ErrorKind::Type)]);
    assert_eq!(
        Compiler::new(Dialect::Golf).compile_rules(rules).unwrap_err().rule_name(),
        Some("b")
    );
}

#[test]
fn an_endless_set_meets_a_limit() {
    let endless = || (0..).map(|it: u64| (it.to_string(), format!("%a == {it}")));
    let saved = Compiler::new(Dialect::Tcc).compile_rules(endless().take(200)).unwrap().to_bytes();
    for (name, most) in [("rules", 100), ("rule_set_bytes", 100_000)] {
        let limits = Limits::default().with(name, most).unwrap();
        let compiler = Compiler::new(Dialect::Tcc).limits(limits);
        let checked = compiler.check_rules(endless()).errors()[0].clone();
        for error in [
            compiler.compile_rules(endless()).unwrap_err(),
            RuleSet::from_bytes_with(&saved, limits).unwrap_err(),
            checked,
        ] {
            assert!(
                error.kind() == ErrorKind::Limit && error.help().unwrap().contains(name),
                "{error}"
            );
        }
    }
}

#[test]
fn each_shape_gets_its_index_and_the_answers_of_a_loop() {
    for (shape, count, summary) in [
        (Shape::Routing, 600, "600 under triggers"),
        (Shape::Targeting, 600, "600 in the matrix"),
        (Shape::Detection, 30, "30 under triggers"),
    ] {
        let made = shape.set(count, count, 100);
        let compiler = Compiler::new(Dialect::Tcc).variables(made.fields);
        let rules = compiler.compile_rules(made.conditions()).unwrap();
        assert!(rules.to_string().lines().next().unwrap().contains(summary), "{shape:?}");
        let mut vms: Vec<_> = (0..count).map(|rule| Vm::new(&rules.program(rule))).collect();
        let (mut matcher, mut matches) = (Matcher::new(&rules), 0);
        for row in &made.rows {
            let row: Vec<Value> = row.iter().map(|it| it.as_str().into()).collect();
            let expected: Vec<_> =
                (0..count).filter(|&rule| vms[rule].eval(&row).unwrap()).collect();
            assert_eq!(matcher.all(&row).unwrap(), expected);
            matches += expected.len();
        }
        assert!(matches > 0, "{shape:?}");
    }
}

#[test]
fn the_listing_names_what_runs_on_every_row() {
    let rules = set(
        Dialect::Tcc,
        &[
            r#""%@ext[%f]" == "wav""#,
            r#""%f" =~ "kiss(?!ed).*goodbye""#,
            "%a gt %b",
            "exist %f .and. %a == 1",
        ],
    );
    let listing = rules.to_string();
    let always: Vec<_> =
        listing.lines().filter_map(|it| it.strip_prefix("; runs on every row: ")).collect();
    assert_eq!(always, ["r2", "r3"]);
    assert!(
        listing.contains("paths.extension($f), 1): ") && listing.contains("$f: literals"),
        "{listing}"
    );
}

#[test]
fn a_long_chain_in_turns_needs_no_stack() {
    on_small_stack(|| {
        let term = |it: usize| format!(" {} %v{} == {it}", [".and.", ".or."][it % 2], it % 3);
        let condition = format!("%v0 == 0{}", (0..6000).map(term).collect::<String>());
        let rules = set(Dialect::Tcc, &[&condition]);
        let mut vm = Vm::new(&rules.program(0));
        for row in [[0, 1, 2], [0, 0, 5999]] {
            let row = row.map(Value::from);
            assert_eq!(Matcher::new(&rules).first(&row).unwrap().is_some(), vm.eval(&row).unwrap());
        }
    });
}

#[test]
fn a_saved_set_runs_in_the_vm_alone_and_damage_is_refused() {
    let saved = include_bytes!("../saved/rules/v2.cbr");
    let rules = condc_vm::RuleSet::from_bytes(saved).unwrap();
    let row = [("path", "/api/.git/a.WAV"), ("status", "503"), ("ms", "900"), ("bytes", "2000000")];
    assert_eq!(
        Vec::from_iter(all(&rules, &row).into_iter().map(|it| rules.name(it))),
        ["server error", "slow api", "large media"]
    );
    for at in 0..saved.len() {
        let mut damaged = saved.to_vec();
        damaged[at] ^= 1;
        for bytes in [&damaged[..], &saved[..at]] {
            assert_eq!(RuleSet::from_bytes(bytes).unwrap_err().kind(), ErrorKind::Bytecode);
        }
    }
    assert!(condc::load(saved).unwrap_err().message().contains("set of rules"));
    let program = condc::compile(Dialect::Tcc, "%a == 1").unwrap().to_bytes();
    assert!(RuleSet::from_bytes(&program).unwrap_err().message().contains("not a saved set"));
}

#[test]
fn threads_share_a_set_and_an_empty_one_matches_nothing() {
    let rules = set(Dialect::Datamine, &["$a#=1", "$a#=2"]);
    std::thread::scope(|scope| {
        for (value, rule) in [("1", 0), ("2", 1)] {
            let rules = &rules;
            scope.spawn(move || assert_eq!(all(rules, &[("a", value)]), [rule]));
        }
    });
    let empty = RuleSet::from_bytes(&set(Dialect::Stx, &[]).to_bytes()).unwrap();
    assert_eq!(Matcher::new(&empty).first(&[]).unwrap(), None);
}

#[cfg(feature = "arrow")]
#[test]
fn a_record_batch_binds_by_name() {
    use std::sync::Arc;

    use arrow_array::{ArrayRef, Int32Array, RecordBatch};

    let column = |numbers: [i32; 2]| Arc::new(Int32Array::from(numbers.to_vec())) as ArrayRef;
    let batch = RecordBatch::try_from_iter([("b", column([2, 0])), ("a", column([1, 1]))]).unwrap();
    let (rules, mut matches) = (set(Dialect::Tcc, &["%a == 1", "%b == 2"]), condc::Matches::new());
    Matcher::new(&rules).arrow(&batch, condc::Reach::All, &mut matches).unwrap();
    assert_eq!(Vec::from_iter(matches.iter()), [&[0, 1][..], &[0]]);
}
