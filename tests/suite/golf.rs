//! Golf's rules, messages and limits, where the conformance cases do not show them.

use std::io;

use condc::{Command, Compiler, Dialect, ErrorKind, Host, Type, Value, Vm};

use crate::support::{self, Recorder, both_ways};

const GOLF: Dialect = Dialect::Golf;

/// Evaluates on values for the variables in order of first use.
#[track_caller]
fn eval(condition: &str, row: &[Value]) -> Result<bool, String> {
    both_ways(GOLF, |compiler| Vm::new(&compiler.compile(condition)?).eval(row))
}

#[track_caller]
fn run(script: &str) -> Result<String, String> {
    support::run(GOLF, script, &[])
}

#[track_caller]
fn assert_error<T: std::fmt::Debug>(outcome: Result<T, String>, cause: &str) {
    let error = outcome.unwrap_err();
    assert!(error.contains(cause), "expected {cause:?} in {error}");
}

fn error_lines(script: &str) -> Vec<usize> {
    let report = Compiler::new(GOLF).check_script(script);
    report.errors().iter().filter_map(condc::Error::line).collect()
}

#[test]
fn true_comparisons() {
    for condition in [
        r#""\q\é" equal "qé""#,
        r#""\u0041\1011" equal "AA1""#,
        r#""\x000041" equal "A""#,
        r#"(("a")) + "b" equal ( "ab" )"#,
        r#""a\0b" not-equal "a\0c" and "a\0b" greater-equal "a\0c""#,
        r#""A\0b" equal "a\0c" case-insensitive and "a\0b" not-contain "b" case-insensitive"#,
        r#""ſ" not-equal "s" case-insensitive and "\u212a" not-contain "k" case-insensitive"#,
        r#""abc" not-equal "abd" length -1"#,
        r#"'"' equal 34 and '(' equal 40 and '\'' equal 39 and '/'/'/' equal 1"#,
        "0xe+1 equal 15 and 9--3 equal 12 and --9 equal 9 and 00 equal 0",
        "2147483647+1 equal 2147483648 and -0x80000000 lesser-than 0",
        "18446744073709551615 equal -1 and 9223372036854775807+1 lesser-than 0",
        "-9223372036854775808 % -1 equal 0 and -9223372036854775808 / -1 lesser-than 0",
        "-9223372036854775808 every -1 and 0 every 5 and -9%4 equal -1",
        "71111112902814738 % 10 equal 8",
        "2-3*4+10/2%3-1 equal -9 and 100/10/5 equal 2",
        "true || false && false equal true and !(true && !true) equal true",
        "RIM_ERR_EXIST equal GG_ERR_EXIST and EPERM equal 1 and ETIMEDOUT equal 110",
        "1\u{a0}equal\u{a0}1\t and \t1 +\t1 equal 2",
        "\r\n 1 equal 1\\\r\n\t0 - 9 \r\n",
    ] {
        assert_eq!(eval(condition, &[]), Ok(true), "{condition}");
    }
}

#[test]
fn errors_say_what_would_be_right() {
    for (condition, advice) in [
        ("n == 9", "`equal`"),
        ("n less-than 9", "`lesser-than`"),
        ("b", "compares two operands"),
        ("(n equal 9)", "never a comparison"),
        ("not n equal 9", "no `not`"),
        ("n EQUAL 9", "lower case"),
        ("n equal\t9", "a space on each side"),
        ("n + length equal 9", "in parentheses"),
        ("n equal 1e3", "a number is whole"),
        ("n equal 18446744073709551616", "64 bits"),
        ("n equal 'é'", "one byte"),
        (r#"s equal "\400""#, "up to 255"),
        (r#"s equal "\x100""#, "up to 255"),
        (r#"s equal "\ud800""#, "surrogate"),
        (r#"s equal "\u12""#, "four of them"),
        ("s equal t length 1 length 2", "given twice"),
        ("s case-insensitive equal t case-insensitive", "given twice"),
        ("n every 2 length 1", "takes no `length`"),
        ("true greater-than false", "not a bool"),
        ("a + b && c equal true", "is mixed with"),
        ("true + true equal true", "not a bool"),
        ("n equal 1\nand n equal 2", "end the line with"),
        ("int equal 1", "keyword of C"),
        ("gg_x equal 1", "Golf's own"),
        ("n equal GG_OKY", "`GG_OKAY`"),
    ] {
        assert_error(eval(condition, &[]), advice);
    }
}

#[test]
fn errors_point_into_continued_lines() {
    let error = condc::compile(GOLF, "\"é漢\" equal s \\\r\n\t and s equal 9").unwrap_err();
    assert_eq!((error.line(), error.column(), error.kind()), (Some(2), Some(15), ErrorKind::Type));
}

#[test]
fn names_may_start_like_keywords() {
    let condition = "order equal android and lengthy equal equals and length+1 equal every_1";
    assert_eq!(eval(condition, &[1, 1, 2, 2, 3, 4].map(Value::Int)), Ok(true));
}

#[test]
fn undeclared_variables_take_their_types_from_their_uses() {
    let types = |condition| {
        let program = condc::compile(GOLF, condition).unwrap();
        Vec::from_iter(program.variables().iter().map(condc::Variable::ty))
    };
    let [int, text, bool] = [Type::Int, Type::Text, Type::Bool].map(Some);
    assert_eq!(types("a equal b and c equal b and c equal 1"), [int; 3]);
    assert_eq!(types("a + b equal c and c contain d"), [text; 4]);
    assert_eq!(types("s[i] equal n and !p equal q"), [text, int, int, bool, bool]);
    assert_eq!(types("a equal b length n"), [text, text, int]);
    assert_eq!(types("a lesser-than b"), [None; 2]);
    assert_error(eval(r#"a equal b or a equal 1 or b equal "x""#, &[]), "needs a number");
    assert_error(eval("a lesser-than b and b equal true", &[]), "not a bool");
}

#[test]
fn failing_that_their_values_decide() {
    assert_eq!(eval("a lesser-than b", &[9.into(), 10.into()]), Ok(true));
    assert_eq!(eval("a lesser-than b", &["9".into(), "10".into()]), Ok(false));
    assert_eq!(eval("a + a equal b", &[1.into(), 2.into()]), Ok(true));
    assert_eq!(eval("a + a equal b", &["1".into(), "11".into()]), Ok(true));
    assert_error(eval("a equal b", &[9.into(), "9".into()]), "cannot compare");
    assert_error(eval("a + b equal a", &["9".into(), 9.into()]), "expected a string");
    assert_error(eval("a lesser-than b", &[false.into(), true.into()]), "cannot compare");
    assert_error(eval("a equal 1", &[Value::Unset]), "undefined");
}

#[test]
fn a_skipped_test_raises_nothing() {
    assert_eq!(eval("1 equal 1 or 1/0 equal a", &[Value::Unset]), Ok(true));
    assert_eq!(eval("false && a equal false", &[Value::Unset]), Ok(true));
}

#[test]
fn flat_input_is_not_nesting() {
    let tests = Vec::from_iter((0..20_000).map(|number| format!("(n) equal {number}")));
    assert_eq!(eval(&tests.join(" or "), &[19_999.into()]), Ok(true));
    assert_eq!(eval(&format!("{}0 equal 20000", "n+".repeat(20_000)), &[1.into()]), Ok(true));
    let branches = "else-if 1 equal 2\n".repeat(5_000);
    assert_eq!(
        run(&format!("if-true 1 equal 2\n{branches}else-if\n@last\nend-if")).unwrap(),
        "last\n"
    );
}

#[test]
fn nesting_is_limited_and_fits_a_small_stack() {
    let nested = |open: &str, inner, close: &str, depth| {
        format!("{}{inner}{} equal {inner}", open.repeat(depth), close.repeat(depth))
    };
    let probe = move || {
        for (open, inner, close, value) in [
            ("(0+", "x", ")", Value::Int(0)),
            ("x[", "0", "]", Value::from("\0")),
            ("!(x || x && ", "x", ")", Value::Bool(true)),
            ("-", "x", "", Value::Int(0)),
        ] {
            let deepest = nested(open, inner, close, 128);
            assert!(eval(&deepest, &[value]).is_ok());
            assert!(condc::compile(GOLF, &deepest).unwrap().to_string().contains("answer"));
            assert_error(eval(&nested(open, inner, close, 129), &[]), "128 levels");
            assert_error(eval(&nested(open, inner, "", 100_000), &[]), "128 levels");
        }
        assert_error(eval(&nested("(", "?", "", 100), &[]), "unexpected `?`");
        assert_error(eval(&nested("(')'+\")\"/*)*/+", "1", "", 1000), &[]), "128 levels");
        assert_eq!(eval(&format!("\"{}\" contain \"(\"", "(".repeat(1000)), &[]), Ok(true));
        assert_error(run(&"{\n".repeat(1000)), "never closed");
    };
    support::on_small_stack(probe);
}

#[test]
fn scripts_print() {
    for (script, output) in [
        ("@  a // b /* c \\n\n!<<x>> \"\n@", "  a // b /* c \\n\n<<x>> \"\n\n"),
        ("@<<print-out \">>\">> >>", ">> >>\n"),
        ("@a<<if-true 1 equal 2>>b<<else-if>>c<<end-if>>d", "acd\n"),
        ("print-out \"abc\" new-line length 2\nprint-out \"abc\" length 0", "ab\nabc"),
        ("print-out 1 /* a\nb */ + 1\\\n  0 // c \\\n@hidden", "11"),
        ("%% /a public\n@a\n%%\nbegin-handler /b\n@b\n%%", "a\n"),
        ("start-loop use i\nif-true i equal 3\nreturn-handler\nend-if\np-num i\nend-loop", "12"),
        ("set-number n = 2\nstart-loop repeat n\nset-number n = 9\np-out n\nend-loop", "99"),
        ("start-loop add 2 use i repeat 2\ncontinue-loop\nend-loop\nunused-var i\np-out i", "5"),
        ("set-number b = 16\nstring-number \"1fx\" status s base b to b\np-out b*100+s", "3094"),
        ("string-number \"0x\" to n status s\np-out n+s", "-6"),
        ("string-number \"\\n-0x8000000000000000\" to n\np-out n", "-9223372036854775808"),
        ("string-number \"+Zz\" to n base 36\np-out n", "1295"),
    ] {
        assert_eq!(run(script).as_deref(), Ok(output), "{script}");
    }
}

#[test]
fn scripts_fail() {
    for (script, cause) in [
        ("print-out true", "not a bool"),
        ("print-out \"abc\" length 4", "whose length is 3"),
        ("print-out 123 length 1", "needs a string"),
        ("string-number \"12 \" to n", "follows its digits"),
        ("string-number \"1\"", "has no `to`"),
        ("start-loop add 2\nend-loop", "need `use`"),
        ("start-loop repeat 1 repeat 2\nend-loop", "given twice"),
        ("set-number n = n + 1", "unknown variable `n`"),
        ("set-number count\nprint-out cuont", "did you mean `count`"),
        ("set-number GG_OKAY = 1", "constant"),
        ("{\nset-number n\n}\nprint-out n", "unknown variable"),
        ("%% /a public\nset-number n\n%%\n%% /b\nprint-out n\n%%", "unknown variable"),
        ("%% /a.b public\n%%", "unexpected `.b`"),
        ("%% /a\n%%", "private"),
        ("if-true 1 equal 1\nend-if x", "unexpected `x`"),
        ("@a\n/* open", "close the comment"),
        ("/* a\nb */ @c", "comment precedes"),
    ] {
        assert_error(run(script), cause);
    }
}

#[test]
fn each_error_is_reported_once() {
    let script = "set-number n = 1.5\nif-true n == 1\nset-string s = 1\nprint-out s\nelse\nend-if";
    assert_eq!(error_lines(script), [1, 2, 3, 5]);
    assert_eq!(error_lines("start-loop\nif-true 1 equal 1\nend-loop\n@fine"), [2]);
    assert_eq!(error_lines("@a\n@b\n%% /a public\n%% /b public\n%%"), [1, 3]);
}

#[test]
fn a_value_stays_one_word_of_an_other_command() {
    let value = r#"a" %b $c & d | <<e>>"#;
    let script = "get-param p\nsend p \"x y\"+p to-file 0x10, status st // note";
    let words = ["send", value, &format!("x y{value}"), "to-file", "16", ",", "status", "st"];
    assert_eq!(support::run(GOLF, script, &[("p", value)]), Ok(format!("{words:?}\n")));
}

/// Its commands set `st`.
struct Setter(Value<'static>, Recorder);

impl Host for Setter {
    fn fallback(&mut self) -> Option<&mut dyn Host> {
        Some(&mut self.1)
    }

    fn command(&mut self, command: &mut Command) -> io::Result<i32> {
        command.set_variable("st", self.0);
        Ok(0)
    }
}

#[test]
fn what_a_command_sets_is_checked_when_it_is_used() {
    let run_setting = |value, script: &str| {
        both_ways(GOLF, |compiler| {
            let mut host = Setter(value, Recorder::default());
            Vm::new(&compiler.compile_script(script)?).run(&[], &mut host)?;
            Ok(host.1.output)
        })
    };
    let script = "delete-file \"x\" status st\nprint-out st * 2";
    assert_eq!(run_setting(Value::Int(-7), script).unwrap(), "-14");
    assert_error(run_setting("7".into(), script), "expected a number");
    assert_error(run_setting(true.into(), "set-number st\nfetch st"), "expected a number");
    assert_error(support::run(GOLF, script, &[("st", "0")]), "`st` is undefined");
    assert_error(run("{\nset-number k\n}\nfetch k\nprint-out k"), "`k` is undefined");
    assert_eq!(error_lines("fetch \"k\" // k\nprint-out k"), [2]);
}

#[test]
fn pasted_text_may_be_a_statement() {
    let is_script = |text| Compiler::new(GOLF).compile_pasted(text).unwrap().is_script();
    assert!(is_script("if-true n equal 1") && is_script(" @hello") && is_script("print-out s"));
    assert!(!is_script("n equal 1") && !is_script("!b equal true"));
}
