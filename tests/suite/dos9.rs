//! Dos9: the rules that the conformance cases leave out, messages, and limits.

use std::io;

use condc::{Command, Compiler, Dialect, Host, Type, Value, Vm};

use crate::support::{self, Recorder, Variables, on_small_stack};

const HOSTILE: &str = r#"a&b|c>d"%x%!x!^$x)"#;

#[track_caller]
fn holds(condition: &str, variables: Variables) -> bool {
    support::eval(Dialect::Dos9, condition, variables).unwrap()
}

#[track_caller]
fn refusal(condition: &str) -> String {
    support::eval(Dialect::Dos9, condition, &[]).unwrap_err()
}

/// The lines that a script prints, with `/` between them.
#[track_caller]
fn prints(script: &str, variables: Variables) -> String {
    let output = support::run(Dialect::Dos9, script, variables).unwrap();
    output.lines().collect::<Vec<_>>().join("/")
}

#[track_caller]
fn assert_prints(cases: &[(&str, &str)], variables: Variables) {
    for (script, expected) in cases {
        assert_eq!(prints(script, variables), *expected, "{script}");
    }
}

fn errors(script: &str) -> Vec<String> {
    support::check(Dialect::Dos9, script).0
}

fn warnings(script: &str) -> Vec<String> {
    let (errors, warnings) = support::check(Dialect::Dos9, script);
    assert_eq!(errors, [""; 0], "{script}");
    warnings
}

#[test]
fn conditions_follow_each_rule() {
    for condition in [
        "notes NEQ order",
        "android NEQ existing",
        "defined1==defined1",
        "defined==defined",
        "==",
        "[%no%]==[]",
        "1\u{a0}EQU\u{a0}1",
        "1,EQU;1",
        "1e999 FGTR 1e308",
        "0x10 FEQU 16",
        "0 FEQU 1e-13",
        "0 FNEQ 2e-13",
        "1 FLSS 1.00000000000001",
        "nan LEQ nan",
        "not errorlevel 0x1",
        "not defined random",
        "[ 1 EQU 1 or 1 EQU 2 and 1 EQU 2 ]",
        "[ 1 EQU 1 or a FLSS b ]",
        r#"not exist """#,
    ] {
        assert!(holds(condition, &[]), "{condition}");
    }
    assert!(holds("%1==%~2", &[("1", "a"), ("2", "\"a\"")]));
    assert!(holds("!t[%i%]! EQU 7", &[("i", "2"), ("t[2]", "7")]));
    assert!(holds(r#""!s:~%i%,1!"=="c""#, &[("i", "2"), ("s", "abcd")]));
    assert!(holds(r#"%s:"=%==ab"#, &[("s", "\"a\"b")]));
    assert!(!holds("/i É==é", &[]));
}

#[test]
fn a_bad_condition_says_what_would_be_right() {
    for (condition, expected) in [
        ("1 EQU", "expected an operand"),
        ("a ==b", "unknown operator `==b`"),
        ("1 <> 2", "EQU, NEQ"),
        ("1 foo 2", "unknown operator `foo`"),
        ("a==a && b==b", "[ a EQU b AND c EQU d ]"),
        ("[ 1 EQU 1 || 2 EQU 2 ]", "[ a EQU b AND c EQU d ]"),
        ("1 EQU 1 and 2 EQU 2", "[ a EQU b AND c EQU d ]"),
        ("[ 1 EQU 1", "this `[` is never closed"),
        ("[ 1 EQU 1 ] or [ 2 EQU 2 ]", "`or` stands outside the brackets"),
        ("[ not [ defined a ] ]", "NOT cannot stand before an inner `[`"),
        ("[ a==a ]", "write blanks around `==`"),
        ("not not EQU a", "`not` is out of place"),
        ("/i exist a", "`/I` applies only to comparisons"),
        ("errorlevel 1.5", "expected a whole number"),
        ("1 %op% 2", "comes from a variable"),
        ("\té漢 foo 2", "column 5"),
    ] {
        let message = refusal(condition);
        assert!(message.contains(expected), "{condition}: {message}");
    }
}

#[test]
fn a_plain_condition_has_its_variables_in_order_of_use() {
    let program = condc::compile(Dialect::Dos9, "[ %B% LSS !a! or errorlevel 1 or defined b ]");
    let program = program.unwrap();
    let names: Vec<_> = program.variables().iter().map(|it| it.name()).collect();
    assert_eq!(names, ["B", "a", "errorlevel"]);
}

/// Answers `make` with a given exit code, and any other command with 0.
struct Build(i32);

impl Host for Build {
    fn command(&mut self, command: &mut Command) -> io::Result<i32> {
        Ok(if command.name() == b"make" { self.0 } else { 0 })
    }
}

#[test]
fn a_chain_is_a_condition() {
    let compiler = Compiler::new(Dialect::Dos9).variable("target", Type::Text);
    let program = compiler.compile("make %target% && deploy %target%").unwrap();
    let mut vm = Vm::new(&program);
    for code in [0, 2, 0] {
        let outcome = vm.eval_with(&[Value::from("all")], &mut Build(code));
        assert_eq!(outcome.unwrap(), code == 0);
    }
    let warm = allocation_counter::measure(|| {
        assert!(vm.eval_with(&[Value::from("all")], &mut Build(0)).unwrap());
    });
    assert_eq!(warm.count_total, 0);
    assert!(holds("rem & if %errorlevel% EQU 3 (exit 0) else exit 1", &[("errorlevel", "3")]));
    assert!(!holds("() && echo !errorlevel!", &[("errorlevel", "3")]));
    assert!(refusal("a && goto b").contains("GOTO cannot stand in a condition"));
    assert!(refusal("a && for %%i in (1) do b").contains("FOR cannot stand in a condition"));
}

#[test]
fn pasted_statements_are_told_from_conditions() {
    let pasted = |text| Compiler::new(Dialect::Dos9).compile_pasted(text).map(|it| it.is_script());
    for statement in ["if %a%==1 echo x", "make && echo ok || echo failed", "@make", "set a=1"] {
        assert!(pasted(statement).unwrap(), "{statement}");
    }
    for condition in ["set EQU 1", "(a)==(b)", "\"a&b\"==c", "not exist echo"] {
        assert!(!pasted(condition).unwrap(), "{condition}");
    }
    assert!(pasted("%a% EQ 1").unwrap_err().message().contains("unknown operator"));
}

#[test]
fn percent_is_expanded_once_for_a_line() {
    let cases = [
        ("(\nset a=2\necho %a% !a!\n)\necho %a%", "1 2/2"),
        ("for %%i in (x y) do echo %a%& set a=%%i", "1/1"),
        ("set n=a\nset !n!=5& echo %a% !a!", "1 5"),
        ("call :f & echo %a% !a!\nexit\n:f\nset a=2& echo %a%", "1/1 2"),
        ("setlocal\nset a=2\nendlocal & set b=%a%\necho %a% %b%", "1 2"),
        ("call :f x y\nexit\n:f\nshift & echo %1\necho %1 %*", "x/y x y"),
        ("call :none & echo %errorlevel% !errorlevel!", "0 6"),
        ("set /a a=5,b=%a%,c=!a!,d=a\necho %b% %c% %d%", "1 1 5"),
        (
            "set n=errorlevel& echo\nfor %%n in (errorlevel) do echo !%%n!",
            "Echo command disabled/0",
        ),
        ("echo 5% off", "5 off"),
        ("echo ^%a^% %%a %a:=x% %no:a b%", "%a% %a 1 a b"),
        ("set 1=one\ncall :f two\nexit\n:f\necho !1! %1", "one two"),
    ];
    assert_prints(&cases, &[("a", "1")]);
}

#[test]
fn a_value_stays_text() {
    let variables = [("v", HOSTILE), ("x", "expanded")];
    for script in ["echo %v%", "(echo !v!)", "set w=%v%\necho %w%", "for %%i in (%v%) do echo %%i"]
    {
        assert_eq!(prints(script, &variables), HOSTILE, "{script}");
    }
    let expected = format!("{:?}", ["run", HOSTILE, HOSTILE, HOSTILE]);
    assert_eq!(prints(r#"run %v% "%v%" !v!"#, &variables), expected);
    assert!(holds(r#"[ %v% EQU !v! and "%v%" == %v% ]"#, &variables));
    assert_eq!(prints("%c% a", &[("c", "echo")]), r#"["echo", "a"]"#);
    assert_eq!(prints("echo %c%", &[("c", "off")]), "off");
}

#[test]
fn only_an_unquoted_percent_value_is_cut() {
    let cases = [
        (r#"run x%v%y "%v%" !v! %no% !no! """#, r#"["run", "xa", "by", "a b", "a b", "", ""]"#),
        ("run %q%", r#"["run", "\"c", "d\"", "e"]"#),
        ("%no%\necho %errorlevel%", "0"),
        (r#"for %%i in (%q% "%v%" 'f g' h:i j^ k) do echo %%i"#, r#""c d"/e/"a b"/'f g'/h/i/j k"#),
    ];
    assert_prints(&cases, &[("v", "a b"), ("q", r#""c d" e"#)]);
}

#[test]
fn arithmetic_wraps_or_turns_to_floats() {
    for (expression, expected) in [
        ("-7/2", "-3"),
        ("-7%%2", "-1"),
        ("(-2147483647-1)/-1", "-2147483648"),
        ("(-2147483647-1)%%-1", "0"),
        ("-(-2147483647-1)", "-2147483648"),
        ("0xFFFFFFFF", "-1"),
        ("71111112902814738", "807906322"),
        ("\"1+2<<1&7^^1|8\"", "15"),
        ("\"^!0+^!5\"", "1"),
        ("\"0&&1/0\"", "0"),
        ("\"1||1/0\"", "1"),
        ("half*2", "2"),
        ("half*2.0", "3"),
        ("%half%*2", "3"),
        ("octal+%octal%", "18"),
        ("word+%no%+1%octal%", "1010"),
        ("7/2.", "3.5"),
        ("1/3.0", "0.33333333333333"),
        ("sqrt(16)+ABS(-1)", "5"),
        ("pi", "3.1415926535898"),
        ("1.e+20", "1e+20"),
    ] {
        let variables = [("half", "1.5"), ("octal", "010"), ("word", "x")];
        let printed = prints(&format!("set /a x={expression}\necho %x%"), &variables);
        assert_eq!(printed, expected, "{expression}");
    }
}

#[test]
fn bad_arithmetic_fails_only_its_command() {
    for expression in
        ["1/0", "1%%0", "1/(1.0/0)", "sqrt(-1)", "1x", "(1", "1)", "f(1)", "%sum%", ""]
    {
        let script = format!("set /a a=2,x={expression},b=3\necho %errorlevel% %a% %x% [%b%]");
        assert_eq!(prints(&script, &[("x", "old"), ("sum", "1+2")]), "26 2 old []", "{expression}");
    }
}

#[test]
fn small_commands_follow_each_rule() {
    let cases = [
        ("echo on\necho\necho off\necho", "Echo command enabled/Echo command disabled"),
        ("echo !\necho(a\necho.off", "/a/off"),
        ("set \"n=a\"b\" junk\necho %n%", "a\"b"),
        ("set ab=1\nset AC=2\nset b=3\nset a", "ab=1/AC=2"),
        ("set/a n=1\nif/i a==A for/l %%i in (1 1 %n%) do echo %%i", "1"),
        ("for /l %%i in (0,1) do echo %%i", "0"),
        ("for %%i in (a) do for %%I in (b) do echo %%i%%I%%j", "ab%j"),
        ("for %%f in (\"d/a.b\") do echo %%~f %%~nf %%~xf", "d/a.b a .b"),
        ("for %%i in (\n a\n :: no\n b\n) do echo %%i", "a/b"),
        ("for %%i in (a) do call :f\nexit\n:f\necho %%i", "%i"),
        ("call :f a b c\nexit\n:f\nshift /2\necho %0 %1 %2", ":f a c"),
        ("set t=:f\ncall %t% a\nexit\n:f\necho %1\nset t=:EOF\ngoto %t%\necho no", "a"),
        ("goto l\n:L\necho 1\nexit\n:l\necho 2", "1"),
        ("call :f\necho %errorlevel%\nexit\n:f\ncall :none\nexit /b %no%", "6"),
        ("call other.bat a", r#"["other.bat", "a"]"#),
        ("rem usage: <a> <b>\necho a^\nb", "a/b"),
    ];
    assert_prints(&cases, &[]);
}

#[test]
fn a_jump_into_a_block_reads_its_lines_anew() {
    let counting =
        "if 1==1 (\n:again\nset /a i+=1\necho [%i%]\nif !i! LSS 3 goto again\n)\necho end";
    assert_eq!(prints(counting, &[]), r#"[]/[2]/[3]/[")"]/end"#);
    let in_loop = "goto in\nfor %%i in (a b) do (\n:in\necho %%i\nexit\n)";
    assert_eq!(prints(in_loop, &[]), "%i");
}

#[test]
fn set_p_reads_one_line() {
    let script = "set /p a=?\nset /p \"b=\"\necho %a% [%b%] %errorlevel%";
    let program = Compiler::new(Dialect::Dos9).compile_script(script).unwrap();
    let mut host = Recorder::new(&[("b", "old")]);
    host.input = io::Cursor::new(b"one\r\n\n".to_vec());
    Vm::new(&program).run(&[], &mut host).unwrap();
    assert_eq!(host.output, "?one [] 1\n");
}

#[test]
fn a_misread_condition_is_blamed_and_not_the_command() {
    assert_eq!(errors("if not not a==b echo x"), ["1: `not` is out of place"]);
    assert_eq!(errors("if a ==b cls"), ["1: unknown operator `==b`"]);
}

#[test]
fn every_error_is_reported_without_a_cascade() {
    let script = "(\nif a (\necho x\n) else (\necho y\n)\n(echo a) b\nfor %i in (a) do b\n)\n\
        for %%i in (a) do for %%i in (b) do c\nfor /l %%i in (1,2,3,4) do a>b>c\nif a==b\n(";
    let expected = [
        "2: unexpected end of the line",
        "7: unexpected `b` after a block",
        "8: this FOR has no variable and list",
        "10: an outer FOR already uses `%%i`",
        "11: expected only a start, a step and an end, found the text `4`",
        "11: the output is redirected twice",
        "12: no command follows",
        "13: this `(` is never closed",
    ];
    assert_eq!(errors(script), expected);
    assert_eq!(errors("if a==b (c) else(d)"), ["1: unexpected `else(d)` after a block"]);
    assert_eq!(errors("(a) else b"), ["1: this ELSE belongs to no IF"]);
}

#[test]
fn what_fails_only_when_reached_is_a_warning() {
    for (script, expected) in [
        ("goto nowhere", "there is no label `nowhere`"),
        ("if a==a b", "this condition is always true"),
        ("if 1 %op% 2 b", "the operator `%op%` comes from a variable"),
        ("echo %~s1", "the modifier `~s` is not supported"),
        ("a 3>&1 >nul", "the redirection `>&1` is not supported"),
        ("set /a x=1+", "bad SET /A: unexpected end of the line"),
        ("set errorlevel=0", "setting `errorlevel` has no effect"),
        ("setlocal DisableDelayedExpansion", "`DisableDelayedExpansion` has no effect"),
        ("def f=(echo $1)", "DEF is not supported"),
        ("goto a b.bat\n:a", "GOTO ignores the words after its label"),
    ] {
        assert_eq!(warnings(script), [format!("1: {expected}")]);
    }
    assert_eq!(warnings("goto /q nowhere"), [""; 0]);
}

/// Each is a script of this many levels, which prints `1`.
fn nested(depth: usize) -> [String; 5] {
    let around = |open: &str, inner: &str, close: &str| {
        format!("{}{inner}{}", open.repeat(depth), close.repeat(depth))
    };
    [
        around("rem && (", "echo 1", ")"),
        around("if not defined a (\n", "echo 1", "\n)"),
        around("if not defined a rem & ", "echo 1", ""),
        format!("set /a x={}\necho %x%", around("(1*", "1", ")")),
        format!("if {} echo 1", around("[ defined a or not defined b and ", "1 EQU 1", " ]")),
    ]
}

#[test]
fn nesting_is_limited_before_the_stack_is() {
    on_small_stack(|| {
        for script in nested(128) {
            assert_eq!(prints(&script, &[]), "1");
        }
        let piped = format!("{}a{}", "if defined a (a | (".repeat(64), ") >f)".repeat(64));
        assert!(
            Compiler::new(Dialect::Dos9)
                .compile_script(&piped)
                .unwrap()
                .to_string()
                .contains("fork")
        );
        for script in nested(129).into_iter().chain(nested(20_000)) {
            assert!(errors(&script)[0].contains("nested more than 128 levels deep"));
        }
        for opener in ["(", "if [ ", "for %%i in (\n", "\"(", "!%", "if not "] {
            assert!(errors(&opener.repeat(20_000)).len() <= 129, "{opener}");
        }
    });
}

#[test]
fn flat_input_is_not_nesting() {
    on_small_stack(|| {
        const COUNT: usize = 10_000;
        assert_eq!(prints(&format!("{}echo !n!", "set /a n+=1 && ".repeat(COUNT)), &[]), "10000");
        let ladder: String =
            (0..COUNT).map(|it| format!("if %n%=={it} (echo {it}) else ")).collect();
        assert_eq!(prints(&format!("{ladder}echo none"), &[("n", "9999")]), "9999");
        assert_eq!(prints(&format!("set /a x=0{}\necho %x%", "+1".repeat(COUNT)), &[]), "10000");
        let tests = format!("[ {}%n% EQU 1 ]", "%n% EQU 0 or ".repeat(COUNT));
        assert!(holds(&tests, &[("n", "1")]));
        let labels: String = (0..COUNT).map(|it| format!("(\n:l{it}\n) & ")).collect();
        assert_eq!(errors(&format!("goto %n%\n{labels}")), [""; 0]);
    });
}

#[test]
fn an_assignment_is_an_operand() {
    let cases = [
        ("set /a a=b=c=1+2\necho %a%%b%%c%", "333"),
        ("set /a b=1, a=b+(b=5)+b\necho %a%", "11"),
        ("set /a b=1, a=(b+=2)*(c=b)\necho %a% %b% %c%", "9 3 3"),
        ("set /a a=(b=1)/2.0\necho %a% %b%", "0.5 1"),
        ("set /a a=(b=1/0)\necho %errorlevel% [%a%%b%]", "26 []"),
        ("set v=-0X1f\nset w=010\nset /a v+=w\necho %v%", "-21"),
        ("set /a a=pi_2*2-pi+sqrt2*SQRT1_2+ln2*log2e\necho %a%", "2"),
    ];
    assert_prints(&cases, &[]);
}

#[test]
fn a_remark_keeps_only_its_own_parentheses() {
    let cases = [
        ("if 1==2 (rem nothing) else echo a", "a"),
        ("if 1==2 (rem (a) b) else echo c", "c"),
        ("(\nrem open ( twice (\necho a\n)\necho b", "a/b"),
        ("(\nrem a -> (b) & echo c\n)", "c"),
    ];
    assert_prints(&cases, &[]);
}

#[test]
fn a_script_may_carry_text_for_another_program() {
    let payload = "if (a < 2) {\nfor (;;) {}\n}\n";
    let hybrid = format!("cscript %~nx0\necho done& exit /b\n{payload}");
    assert_eq!(warnings(&hybrid).len(), 1);
    assert_eq!(prints(&hybrid, &[]), r#"["cscript"]/done"#);
    for start in ["exit /b", "a %0 && exit /b", "a %0\nexit /b\n:label", "a %~dp0\nexit"] {
        assert_eq!(errors(&format!("{start}\n{payload}")).len(), 2, "{start}");
    }
}
