//! STx: the rules, messages and limits that the conformance cases leave out.

use condc::{Compiler, Dialect, Vm};

use crate::support::{self, Recorder, Variables, on_small_stack};

const STX: Dialect = Dialect::Stx;

#[track_caller]
fn eval(condition: &str, variables: Variables) -> Result<bool, String> {
    support::eval(STX, condition, variables)
}

#[track_caller]
fn run(script: &str, variables: Variables) -> Result<String, String> {
    support::run(STX, script, variables)
}

#[track_caller]
fn all_hold(conditions: &[&str], variables: Variables) {
    for condition in conditions {
        assert_eq!(eval(condition, variables), Ok(true), "{condition}");
    }
}

#[test]
fn tokens_and_references() {
    let conditions = [
        "a` b == 'a b'",
        "a\u{a0}==\u{a0}a",
        "'a\u{a0}b' != 'a b'",
        "`` == '``'",
        "$#a == 1 and $#A == 1",
        "'$1 $# $' == '`$1 `$# `$'",
        "$#1 == one",
        "order != android or notes == not",
        "then == THEN",
        "a/*b == 'a/*b'",
        "a == a// b",
        "$(set a  b) == 'a b'",
        "'<$(set 'x)' $(num $(int 7/2)/2))>' == '<x)1.5>'",
    ];
    all_hold(&conditions, &[("#a", "1"), ("#1", "one")]);
}

#[test]
fn expressions_follow_their_levels() {
    let conditions = [
        "2^3^2 == 64",
        "2^-1 == .5",
        "1|2*2 == 6",
        "2*6&3 == 4",
        "0xFFFFFFFF&0xFFFFFFFF == -1",
        "-7%3 == -1",
        "!0+!5 == 1",
        "+-+1 == -1",
        "'ABS (-2) ^ 2' == 4",
        "round(-2.5) == -3",
        "floor(-.5)+sign(0)+sign(-3) == -1",
        "log(100)+ln(e)+exp(0)+sqrt(4) == 6",
        "sin(0)+cos(0)+tan(0)+asin(0)+acos(1)+atan(0) == 1",
        "71111112902814738%10 == 6",
        "-2147483648%-1 == 0",
    ];
    all_hold(&conditions, &[]);
}

#[test]
fn what_is_not_numerical_on_both_sides_is_text() {
    let conditions = [
        "1/0 == '1/0'",
        "1/0 != 2/0",
        "inf > 1e9 && nan >= nan && rand == RAND",
        "$#t+1 == 'x+1'",
        "!$#t == '!x'",
        "$#t^0 != 1",
        "$#sum != 3",
        "$#sum == 1+2",
        "$#three == 1+2",
        "$#t != 1+2",
        "$#t > e && $#three > e",
        "$#three+0 < a",
        "$#unset+1 == 3-2",
        "(1 == '(1'",
        "'`$+1' != 1",
    ];
    all_hold(&conditions, &[("#t", "x"), ("#sum", "1+2"), ("#three", "3.0")]);
}

#[test]
fn case_is_ignored_by_lowering_each_character() {
    all_hold(&["\u{212a} == k", "İ == i", "ſ != s", "ß != SS", "\u{212a} =SI k"], &[]);
}

#[test]
fn a_skipped_comparison_is_checked_but_not_run() {
    assert_eq!(eval("1 == 1 || $(int 1/0) == $(other)", &[]), Ok(true));
    assert_eq!(eval("1 == 1 || a =RSR $#p", &[("#p", "(")]), Ok(true));
    assert!(eval("1 == 2 || $(other) == 1", &[]).unwrap_err().contains("inside `$( )`"));
    assert!(eval("1 == 1 || 1 = 1", &[]).is_err());
}

#[test]
fn an_error_says_what_would_be_right() {
    for (condition, advice) in [
        ("$#a==7", "three tokens with blanks"),
        ("a = b", "the operators are `==`"),
        ("a `== b", "unknown operator"),
        ("a ==", "expected an operand"),
        ("a == b c", "join comparisons with"),
        ("a == b`", "write two back-ticks"),
        ("a == $(int 1", "add a `)`"),
    ] {
        let error = condc::compile(STX, condition).unwrap_err().to_string();
        assert!(error.contains(advice), "{condition}: {error}");
    }
    let error = condc::compile(STX, "\t'é漢' <> 1").unwrap_err();
    assert_eq!((error.line(), error.column()), (Some(1), Some(7)));
}

#[test]
fn right_hand_sides() {
    for (side, expected) in [
        ("set a 'b' c  d '' e", "abc de"),
        ("set $#unset a $#unset b $#unset", "a b"),
        ("", ""),
        ("'int' 1", "int1"),
        ("EVAL $#n^2", "4"),
        ("num $#unset+1", "1"),
        ("num 1e20", "100000000000000000000"),
        ("num 1234567.5", "1.23457e+06"),
        ("num 1/3e6", "3.33333e-07"),
        ("int -0.5", "0"),
        ("intcheck 2.5", "2"),
        ("numcheck $#t", ""),
        ("numcheck 1/0", ""),
        ("cond a == b ? : ':'", ":"),
        ("cond '?' == ? ? int 1 : int 1/0", "1"),
    ] {
        let printed = run(&format!("v := {side}\nwritelog '$v'"), &[("#n", "-2"), ("#t", "1+1")]);
        assert_eq!(printed, Ok(format!("{expected}\n")), "{side}");
    }
}

#[test]
fn a_failed_computation_ends_the_run_unless_it_is_checked() {
    assert!(run("v := int $#t", &[("#t", "1+1")]).unwrap_err().contains("expected a number"));
    assert!(run("v := num 1/0", &[]).unwrap_err().contains("not a finite number"));
    assert!(run("v := goto x", &[]).unwrap_err().contains("put `set` before it"));
    let program = Compiler::new(STX).compile_script("v := intcheck 1/0").unwrap();
    let mut host = Recorder::default();
    Vm::new(&program).run(&[], &mut host).unwrap();
    assert_eq!(host.errors, "warning: `intcheck 1/0` gives no number\n");
}

#[test]
fn statements() {
    for (script, expected) in [
        ("writelog /Raw a '/b' / $#option", "a/b/ /x\n"),
        ("writelog 'a`\nb' c`\nd", "abcd\n"),
        ("writelog a /* it's */ b '/* c */' // /* d\nwritelog e", "a b/* c */\ne\n"),
        ("!if x\n]end\nwritelog a", "a\n"),
        ("writelog no\n[Table t]\nit's\n[Macro m x]\nwritelog a\n[Macro n]\nend", "a\n"),
        ("if 1 == 1 ifnot 1 == 2 writelog 'then'", "then\n"),
        ("if 1 == 2 then\nelse ifnot 1 == 2 then // why\nwritelog a\nend", "a\n"),
        ("#n := x\n$#n := 1\nwritelog $x", "1\n"),
        ("for #i := cond a == a ? 1 : 2 to $#i < 3 step #i := int $#i+1\nend\nwritelog $#i", "3\n"),
        ("while $#i != xx\n#i := $#i'x'\nif $#i == x continue\nwritelog $#i\nend", "xx\n"),
        ("goto A b\nb: writelog no\na: writelog yes", "yes\n"),
        (
            "gosub a\nwritelog $result\nexit\na: gosub b\nwritelog no\nb: exit $#two$two deep",
            "deep\n",
        ),
        ("gosub a\nwritelog no\na: exit 5", ""),
        ("gosub a x 'y'\nwritelog back\nexit\na: writelog $#argv", "xy\nback\n"),
        ("@g := 1\n&m := 2\ngosub a\nexit\na: writelog $@g $&m", "1 2\n"),
    ] {
        let printed = run(script, &[("#option", "/x"), ("two", "2")]);
        assert_eq!(printed.as_deref(), Ok(expected), "{script}");
    }
}

#[test]
fn a_final_back_tick_joins_even_a_word() {
    for script in [
        "write`\nlog 5",
        "#x := 5\nwritelog $#`\nx",
        "if 1 =`\n= 1 writelog '$(int `\n5)'",
        "goto a\nexit\na`\n: writelog 5 // `\nexit",
    ] {
        assert_eq!(run(script, &[]).as_deref(), Ok("5\n"), "{script}");
    }
    assert_eq!(eval("$#`\na == 1 `\n&& 2 == 2", &[("#a", "1")]), Ok(true));
    let (errors, _) = support::check(STX, "/* a\nb */\nif 1 == 1 `\n&& 2 = 2 exit");
    assert_eq!(errors, ["4: unknown operator `=`"]);
}

#[test]
fn a_variable_may_be_named_if() {
    assert_eq!(run("if := 5\nwritelog $if", &[]).as_deref(), Ok("5\n"));
}

#[test]
fn a_missing_operator_is_traced_to_its_slip() {
    for (script, words) in [
        ("if $#a==7 writelog x", "`$#a==7` is one token"),
        ("for #i := 0 to 9 step exit\nend", "not a limit"),
        ("if $#a", "expected an operator"),
    ] {
        assert!(run(script, &[]).unwrap_err().contains(words), "{script}");
    }
}

#[test]
fn a_value_stays_one_piece_of_text() {
    let value = "%x $b 'q' ` & | // then";
    let script = "if $a == '$a' show $a 'x y'\nc := $a\nwritelog $c";
    let words = ["show", value, "x y"];
    assert_eq!(run(script, &[("a", value), ("b", "2")]), Ok(format!("{words:?}\n{value}\n")));
    assert_eq!(run("$a x", &[("a", "writelog")]).as_deref(), Ok("[\"writelog\", \"x\"]\n"));
}

#[test]
fn check_reports_each_error_once() {
    let lines = [
        ("if $#a == then", Some("`THEN` must end its line, right after a whole condition")),
        ("else if $#a == 1", Some("expected `THEN` here")),
        ("else x", Some("unexpected `x`")),
        ("end", None),
        ("while $#a", Some("expected an operator here")),
        ("end", None),
        ("for #i := 0 to $#i < 3", Some("expected `STEP` here")),
        ("end", None),
        (
            "for to $#i < 3 step forever",
            Some("a block cannot open or close inside another statement"),
        ),
        ("end", None),
        ("if $#a == 1 end", Some("a block cannot open or close inside another statement")),
        (
            "if $#a == 1 writelog then x",
            Some("`THEN` must end its line, right after a whole condition"),
        ),
        ("#a_b := 1", Some("`#a_b` is no variable")),
        ("v := cond $#a == 1 ? 1 : cond", Some("`cond` cannot stand inside `cond`")),
        ("continue", Some("`CONTINUE` is not inside a loop")),
        ("goto", Some("a label is missing")),
        ("/* open", Some("this comment is never closed")),
    ];
    let numbered =
        lines.iter().zip(1..).filter_map(|(line, at)| Some(format!("{at}: {}", line.1?)));
    let script = lines.map(|line| line.0).join("\n");
    assert_eq!(support::check(STX, &script).0, numbered.collect::<Vec<_>>());
}

#[test]
fn check_warns_of_likely_slips() {
    let script = "[Macro a]\nv := load file\nv:=1\ngosub gone\nv := int 1+\n\
        if $a == 1 || $b == 2 && $c == 3 exit\n[Macro b]\nbreak";
    let (errors, warnings) = support::check(STX, script);
    assert_eq!(errors, [""; 0]);
    assert_eq!(
        warnings,
        [
            "2: these words are assigned as text, but may be a command",
            "3: this is a command, and no assignment",
            "4: there is no label `gone`",
            "5: this is no numerical expression",
            "6: AND follows OR, but does not bind tighter in this dialect",
            "8: `BREAK` is not inside a loop",
        ]
    );
}

#[test]
fn a_pasted_statement_is_a_script() {
    let pasted = |text| Compiler::new(STX).compile_pasted(text).map(|it| it.is_script());
    assert!(pasted("if $#a == 1 writelog x").unwrap());
    assert!(pasted("#a := int 1").unwrap());
    assert!(!pasted("if == IF").unwrap());
    assert!(pasted("end = 1").unwrap_err().to_string().contains("unknown operator"));
}

#[test]
fn nesting_is_limited_and_fits_a_small_stack() {
    on_small_stack(|| {
        for (open, close) in
            [("(", ")"), ("abs(", ")"), ("+", ""), ("$(int ", ")"), ("$(set '", "')")]
        {
            let nested = |depth| format!("{}$#a{} == 1", open.repeat(depth), close.repeat(depth));
            assert_eq!(eval(&nested(128), &[("#a", "1")]), Ok(true), "{open}");
            for depth in [129, 5_000] {
                assert!(eval(&nested(depth), &[]).unwrap_err().contains("128 levels"), "{open}");
            }
        }
        let guards = |depth| "if 1 == 1 ".repeat(depth) + "writelog x";
        assert_eq!(run(&guards(128), &[]).as_deref(), Ok("x\n"));
        assert!(run(&guards(129), &[]).unwrap_err().contains("128 levels"));
    });
}

#[test]
fn flat_input_is_no_nesting() {
    on_small_stack(|| {
        let many = |text: &str| text.repeat(10_000);
        all_hold(
            &[&(many("$#a == 2 || ") + "1 == 1"), &(many("$#a+") + "0 == 1e4")],
            &[("#a", "1")],
        );
        let clauses =
            format!("if 1 == 2 then\n{}else\nwritelog x\nend", many("else if 1 == 2 then\n"));
        assert_eq!(run(&clauses, &[]).as_deref(), Ok("x\n"));
    });
}

#[test]
fn a_call_hides_the_callers_locals_however_many_they_are() {
    let calls = "gosub outer 1\nwritelog back $#v0 $#v1 $#v2 [$#new] [$#argv]\ngosub quit\n\
        outer: writelog outer [$#v0] $#argv\n#v0 := set o\n#new := set n\ngosubx shared\ngosub inner\n\
        writelog outer $#v0 $#v1 $#new\nexit\n\
        shared: writelog shared $#v0 [$#v1]\n#v1 := set s\nexit\n\
        inner: writelog inner [$#v0] [$#v2] [$#new]\n#v2 := set i\nexit\n\
        quit: #v1 := set last\nexit 0";
    let printed = "outer [] 1\nshared o []\ninner [] [] []\nouter o s n\nback 0 1 2 [] []\n";
    for count in [3, 500] {
        let sets: String = (0..count).map(|it| format!("#v{it} := set {it}\n")).collect();
        let program = Compiler::new(STX).compile_script(&(sets + calls)).unwrap();
        let (mut vm, mut host) = (Vm::new(&program), Recorder::default());
        vm.run(&[], &mut host).unwrap();
        assert_eq!(host.output, printed);
        assert_eq!(
            ["#v1", "#v2"].map(|name| vm.variable(name)),
            ["last".into(), condc::Value::Unset]
        );
    }
}

#[test]
fn cond_runs_one_of_two_statements() {
    let run = |script| crate::support::run(Dialect::Stx, script, &[]);
    for (script, expected) in [
        ("cond 1 == 2 ? #a := x : #a := ':'\nwritelog $#a", ":\n"),
        (
            "for #i := 1 to $#i < 5 step #i := int $#i+1\ncond $#i == 3 ? break : writelog $#i\nend",
            "1\n2\n",
        ),
        ("if 1 == 1 COND a == A ? if 1 == 2 writelog a : writelog b // c", ""),
        ("cond 1 == 1 ? goto on : exit\nwritelog no\non: writelog yes", "yes\n"),
        ("cond := 1\nwritelog $cond", "1\n"),
    ] {
        assert_eq!(run(script).as_deref(), Ok(expected), "{script}");
    }
    for (script, cause) in [
        ("cond 1 == 1 ? writelog a", "expected `:`"),
        ("cond 1 == 1 writelog a", "expected `?`"),
        ("cond 1 == 1 ? : exit", "a command is missing"),
        ("cond 1 == 1 ? exit :", "a command is missing"),
        ("cond 1 == 1 ? exit : cond 1 == 1 ? exit : exit", "inside `cond`"),
        ("cond 1 == 1 ? exit : forever", "a block cannot open"),
    ] {
        let error = run(script).unwrap_err();
        assert!(error.contains(cause), "{script}: {error}");
    }
}
