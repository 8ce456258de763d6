//! Each kind of warning in each dialect that has it, and correct input that must stay quiet.

mod conditions;
mod names;
mod scripts;

use condc::{Compiler, Dialect, Error, ErrorKind, Report};

/// A source, the text that its one warning marks, and a part of that warning's message or help.
/// That the test then has only one result may be said too.
type Warned = (Dialect, &'static str, &'static str, &'static str);

#[track_caller]
fn assert_warned(cases: &[Warned], check: impl Fn(Compiler, &str) -> Report) {
    let is_wrong = |&(dialect, source, marked, said): &Warned| {
        let report = check(Compiler::new(dialect), source);
        let is_cause = |it: &&Error| !it.message().starts_with("this condition is always");
        let causes: Vec<_> = report.warnings().iter().filter(is_cause).collect();
        let is_right = matches!((report.errors(), &causes[..]), ([], [only])
            if only.span().map(|it| &source[it]) == Some(marked)
                && [only.message(), only.help().unwrap_or("")].iter().any(|it| it.contains(said)));
        (!is_right)
            .then(|| format!("{dialect}: {source}\n{:?}\n{:?}", report.errors(), report.warnings()))
    };
    let wrong: Vec<_> = cases.iter().filter_map(is_wrong).collect();
    assert!(wrong.is_empty(), "{}", wrong.join("\n\n"));
}

#[track_caller]
fn assert_quiet(cases: &[(Dialect, &str)], check: impl Fn(Compiler, &str) -> Report) {
    let reports = cases.iter().map(|&(dialect, source)| check(Compiler::new(dialect), source));
    let found: Vec<_> = reports.flat_map(|it| [it.errors(), it.warnings()].concat()).collect();
    assert!(found.is_empty(), "{found:#?}");
}

#[test]
fn a_call_of_a_declared_function_never_compiles_to_text() {
    for (dialect, condition) in [
        (Dialect::Stx, "double($a) > 3"),
        (Dialect::Datamine, "Double($a#) > 3"),
        (Dialect::Dos9, "%a% GTR double(2)"),
    ] {
        assert!(Compiler::new(dialect).compile(condition).is_ok());
        let error = Compiler::new(dialect).function("double").compile(condition).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Syntax);
        assert!(error.message().ends_with("is text here, and no call"), "{error}");
    }
    assert!(Compiler::new(Dialect::Stx).function("abs").compile("abs($a) == 'abs(1)'").is_ok());
}

#[test]
fn a_misspelt_function_is_told_the_declared_one() {
    let report = Compiler::new(Dialect::Tcc).function("double").check("%@duble[%a] GT 3");
    assert_eq!(report.warnings()[0].help(), Some("did you mean `double`?"));
}

#[test]
fn pasted_text_is_checked_as_what_it_is() {
    for text in ["%a == 'x'", "if %a == 'x' echo y"] {
        let report = Compiler::new(Dialect::Tcc).check_pasted(text);
        assert_eq!((report.errors().len(), report.warnings().len()), (0, 1));
    }
}
