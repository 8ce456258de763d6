//! Datamine: the rules, messages and limits that the conformance cases leave out.

use std::io;

use condc::{Command, Compiler, Dialect, FileInfo, Host, Stream, Vm};

use crate::support::{self, Variables, on_small_stack};

const DATAMINE: Dialect = Dialect::Datamine;

#[track_caller]
fn eval(condition: &str, variables: Variables) -> Result<bool, String> {
    support::eval(DATAMINE, condition, variables)
}

#[track_caller]
fn run(script: &str, variables: Variables) -> Result<String, String> {
    support::run(DATAMINE, script, variables)
}

/// What `!LET` makes of a value.
#[track_caller]
fn assigned(value: &str, variables: Variables) -> Result<String, String> {
    let printed = run(&format!("!LET $v#={value}\n!ECHO [$v#]"), variables)?;
    Ok(printed[1..printed.len() - 2].to_owned())
}

#[test]
fn operands_are_built_from_pieces() {
    let variables = &[("a", "1"), ("p", "A B"), ("blank", " "), ("half", ".5")];
    for condition in [
        "$a# $a# = 11",
        "A B='AB'",
        "$p#='A' ' ' B",
        "''=$blank#",
        "$blank#<>''",
        "$half#=5.e-1",
        "'a,b'>a",
        "f(x)='f(x)'",
        "a! ='a!'",
        "{ -(-$a#) * (2 + 3) }=5",
        "x{$a#/4}='x0.25'",
        "{ $a# - 2 }",
        "$a#=1, # why\n\n $a#<2",
        "LETTER>GOTO1",
    ] {
        assert_eq!(eval(condition, variables), Ok(true), "{condition}");
    }
}

#[test]
fn numbers_are_floats_and_their_names_are_text() {
    assert_eq!(eval("$a#=9007199254740992", &[("a", "9007199254740993")]), Ok(true));
    assert_eq!(eval("$a#>5", &[("a", "-inf")]), Ok(false));
    assert_eq!(eval("$a#<=$a#, $a#>999", &[("a", "nan")]), Ok(true));
}

#[test]
fn a_faulty_test_says_what_would_be_right() {
    for (condition, advice) in [
        ("$a#!=1", "write `<>`"),
        ("$a#==1", "`=` is a second"),
        ("$a# EQ 1", "there is no OR or NOT"),
        (">1", "no operand on its left"),
        ("$a#='x", "end the text with `'`"),
        ("{1+}=1", "between `{` and `}`"),
        ("{1+2=3", "between `{` and `}`"),
        ("{(1}=1", "add a `)`"),
        ("{1)}=1", "closes nothing"),
        ("$a#=1\n$a#=2", "end a line with a comma"),
    ] {
        let error = condc::compile(DATAMINE, condition).unwrap_err().to_string();
        assert!(error.contains(advice), "{condition}: {error}");
    }
}

#[test]
fn an_error_is_placed_by_characters() {
    let error = condc::compile(DATAMINE, "\t'é漢'!=1").unwrap_err();
    assert_eq!((error.line(), error.column()), (Some(1), Some(6)));
}

#[test]
fn nothing_right_of_a_false_test_counts() {
    assert_eq!(eval("$a#=2, {1/0}=1, {, '", &[("a", "1")]), Ok(false));
    assert!(eval("$a#=1, {1/(1/0)}=0", &[("a", "1")]).unwrap_err().contains("division by zero"));
}

#[test]
fn an_undeclared_variable_is_refused_even_behind_a_test() {
    let compiler = Compiler::new(DATAMINE).variable("grade", condc::Type::Float);
    let error = compiler.compile("$grade#>1, $grad#<2").unwrap_err().to_string();
    assert!(error.contains("did you mean `grade`?"), "{error}");
}

#[test]
fn let_tries_a_function_then_an_operation_then_text() {
    let variables = &[("n", "-3"), ("t", "a b"), ("e", "")];
    for (value, expected) in [
        ("-2 * $n#", "6"),
        ("1e-3+1", "1.001"),
        ("1e-3", "1e-3"),
        ("1/3", "0.333333333333"),
        ("$t#-1", "ab-1"),
        ("$t#-01.50", "ab-01.50"),
        ("$u#+1", "$u#+1"),
        ("$e#-1", "-1"),
        ("{1+2}*3", "3*3"),
        ("(1+2)", "(1+2)"),
        ("", ""),
        ("a=b", "a=b"),
        ("F(1,(2,3))", "F(1,(2,3))"),
        ("ABS(1)+ABS(2)", "ABS(1)+ABS(2)"),
        ("max ( 1 , {$n#*-1} )", "3"),
        ("MOD(-7,3)", "-1"),
        ("LOGE(1)", "0"),
        ("LOGN({2.718281828459})", "1"),
        ("EXP(0)", "1"),
        ("COS(90)", "0"),
        ("TAN(45)", "1"),
        ("ASIN(.5)", "30"),
        ("ACOS(0)", "90"),
        ("ATAN(1)", "45"),
        ("UPC('$t#')", "A B"),
        ("UPC($t#)", "AB"),
        ("UPC(f(a,b))", "F(A,B)"),
        ("LENG(' é  ')", "2"),
        ("INDX('é,b',',')", "2"),
        ("SUBS(éab,2.0,1)", "a"),
        ("SUBS(abc,9)", ""),
        ("SUBS(abc,1,0)", ""),
        ("EVAR($e#)", "1"),
        ("EVAR(e)", "0"),
        ("ENV(HOME,1)", ""),
    ] {
        assert_eq!(assigned(value, variables).as_deref(), Ok(expected), "{value}");
    }
}

#[test]
fn let_fails_with_the_cause() {
    for (value, cause) in [
        ("1/0", "division by zero"),
        ("1e308*10", "not a finite number"),
        ("TAN(90)", "not a finite number"),
        ("MOD(1,0)", "not a finite number"),
        ("ABS(x)", "expected a number"),
        ("{$u#}", "undefined"),
        ("SUBS(abc,0)", "a position of 1 or more"),
        ("SUBS(abc)", "it takes 2 or 3"),
        ("1, 2", "no assignment"),
        ("1, $abcdefghijklmno#=2", "too long"),
    ] {
        let error = assigned(value, &[]).unwrap_err();
        assert!(error.contains(cause), "{value}: {error}");
    }
}

#[test]
fn assignments_run_from_left_to_right_across_lines() {
    let script = "!LET $a#=1, # first\n $b#=$a#+1, $c#=MAX($b#,\n 5)\n!ECHO $a#$b#$c#";
    assert_eq!(run(script, &[]).as_deref(), Ok("125\n"));
}

#[test]
fn the_longest_defined_open_name_starts_a_word() {
    let script = "!LET $s=1\n!ECHO $sab $sab#\n!LET $sa=2\n!ECHO $sab\n\
        !IF $sab=2b, LET $sab#=3\n!ECHO $sab";
    assert_eq!(run(script, &[]).as_deref(), Ok("1ab $sab#\n2b\n3\n"));
    assert!(
        run("!IF $sab=1, GOTO L\n!L:LET $s=1", &[]).unwrap_err().contains("`sab` is undefined")
    );
}

#[test]
fn a_comment_needs_a_blank_and_no_quotes() {
    let script = "!ECHO a#b 'c #d' # e\n!ECHO it's # kept  \n!ECHO\t# nothing";
    assert_eq!(run(script, &[]).as_deref(), Ok("a#b 'c #d'\nit's # kept\n\n"));
}

#[test]
fn a_label_on_a_divider_is_in_the_branch_that_ends_there() {
    let block = "!IF 1, THEN\n!GOTO L\n!ECHO skipped\n!L:ELSE\n!ECHO no\n!M:ENDIF\n!ECHO done";
    assert_eq!(run(block, &[]).as_deref(), Ok("done\n"));
    for label in ["L", "M"] {
        assert!(
            run(&format!("!GOTO {label}\n{block}"), &[]).unwrap_err().contains("into the block")
        );
    }
    let computed = run(&format!("!GOTO $to#\n{block}"), &[("to", "L")]);
    assert!(computed.unwrap_err().contains("into the block"));
}

#[test]
fn a_value_stays_one_piece_of_text() {
    let value = "%x $b# 'q', \"r\" & | {1} <>";
    let script = "!IF $a#='$a#', THEN !COPY &IN($a#),'x y'\n!ENDIF\n!LET $c#='$a#'\n!ECHO $c#";
    let words = ["COPY".to_owned(), format!("&IN({value})"), "x y".to_owned()];
    assert_eq!(run(script, &[("a", value), ("b", "2")]), Ok(format!("{words:?}\n{value}\n")));
}

/// Keeps each command's text and each path that is looked for.
#[derive(Default)]
struct Studio(Vec<String>);

impl Host for Studio {
    fn command(&mut self, command: &mut Command) -> io::Result<i32> {
        self.0.push(String::from_utf8_lossy(command.text()).into());
        command.set_variable("x", 7);
        Ok(0)
    }

    fn file(&mut self, path: &[u8]) -> io::Result<Option<FileInfo>> {
        self.0.push(String::from_utf8_lossy(path).into());
        Ok(None)
    }

    fn print(&mut self, _: Stream, text: &[u8]) -> io::Result<()> {
        self.0.push(String::from_utf8_lossy(text).into());
        Ok(())
    }
}

fn in_studio(script: &str) -> Vec<String> {
    let mut studio = Studio::default();
    let program = Compiler::new(DATAMINE).compile_script(script).unwrap();
    Vm::new(&program).run(&[], &mut studio).unwrap();
    studio.0
}

#[test]
fn a_process_with_its_data_is_one_command() {
    let script =
        "!LET $f#=a\n!EXTRA &IN($f#), # in\n &OUT(b)\nif (x>$f#)\n# note\nend\nGO\n!ECHO $x#";
    assert_eq!(in_studio(script), ["EXTRA &IN(a), &OUT(b)\nif (x>a)\nend\nGO", "7\n"]);
}

#[test]
fn only_file_tries_the_endings_of_data_files() {
    let script = "!FILE $e#=a,$n#=recs\n!SYSFILE $s#=b\n!ECHO $e#$n#$s#";
    assert_eq!(in_studio(script), ["a", "a.dm", "a.dmx", "b", "000\n"]);
}

#[test]
fn check_warns_of_what_only_fails_when_reached() {
    let script = "!IF $a#, $a#==1, GOTO GONE\n!IF $a#, ECHO x\n!LET 1\n!ABCDEFGHIJKLMNOPQ:REM\nstray\n\
        !END\n!START SECOND\n!ENDIF\n!END";
    let (errors, warnings) = support::check(DATAMINE, script);
    assert_eq!(errors, [""; 0]);
    assert_eq!(
        warnings,
        [
            "1: there is no label `GONE`",
            "1: a test has one operator, and `=` is a second",
            "2: this `!IF` has no action",
            "3: this is no assignment",
            "4: this label is too long to be found",
            "5: this line belongs to no command",
            "8: `!ENDIF` belongs to no `!IF`",
        ]
    );
}

#[test]
fn check_reports_all_broken_structure() {
    let script = "!ELSE\n!IF $a#, THEN\n!ELSEIF $b#\n!ELSE\n!ELSE\n!ENDIF\n!IF $a#, THEN";
    assert_eq!(
        support::check(DATAMINE, script).0,
        [
            "1: `!ELSE` belongs to no `!IF`",
            "3: this `!ELSEIF` has no `THEN`",
            "5: `!ELSE` follows the last branch of its `!IF`",
            "7: this `!IF` is never closed",
        ]
    );
}

#[test]
fn a_pasted_statement_is_a_script() {
    let pasted = |text| Compiler::new(DATAMINE).compile_pasted(text).map(|it| it.is_script());
    assert!(pasted(" !IF $1 = 3, GOTO END").unwrap());
    assert!(!pasted("$1 = 3").unwrap());
    assert!(pasted("$1 != 3").is_err());
}

#[test]
fn nesting_is_limited_and_fits_a_small_stack() {
    on_small_stack(|| {
        let groups = |depth| format!("1, {{{}1{}}}=1", "(".repeat(depth), ")".repeat(depth));
        let blocks = |depth| "!IF 1, THEN ".repeat(depth) + "!ECHO x" + &"\n!ENDIF".repeat(depth);
        assert_eq!(eval(&groups(128), &[]), Ok(true));
        assert_eq!(run(&blocks(128), &[]).as_deref(), Ok("x\n"));
        assert!(run(&blocks(129), &[]).unwrap_err().contains("128 levels"));
        for deep in [groups(129), groups(100_000), format!("{{{}1}}", "-".repeat(100_000))] {
            assert!(eval(&deep, &[]).unwrap_err().contains("128 levels"));
        }
    });
}

#[test]
fn flat_input_is_no_nesting() {
    on_small_stack(|| {
        let many = |text: &str| text.repeat(10_000);
        assert_eq!(eval(&(many("$a#>0, ") + "$a#"), &[("a", "1")]), Ok(true));
        assert_eq!(assigned(&format!("{{{}0}}", many("1+")), &[]).as_deref(), Ok("10000"));
        assert_eq!(assigned(&many("ABS("), &[]), Ok(many("ABS(")));
        let branches = format!("!IF 0, THEN\n{}!ELSE !ECHO x\n!ENDIF", many("!ELSEIF 0, THEN\n"));
        assert_eq!(run(&branches, &[]).as_deref(), Ok("x\n"));
    });
}

#[test]
fn arguments_are_the_first_values_of_ordinary_variables() {
    let script = "!IF $1=3, $2<>'Xyz', GOSUB S\n!ECHO $1 $2 $3 $4\n!GOTO E\n\
        !S:LET $1=4\n!RETURN\n!E:VARINIT\n!ECHO $1 $3";
    let output = crate::support::both_ways(Dialect::Datamine, |compiler| {
        let mut host = crate::support::Recorder::new(&[("2", "hidden"), ("3", "host")]);
        let mut vm = condc::Vm::new(&compiler.compile_script(script)?);
        vm.run(&["3.0".into(), "x".into()], &mut host).map(|_| host.output)
    });
    assert_eq!(output.as_deref(), Ok("4 x host $4\n$1 $3\n"));
}

#[test]
fn backto_jumps_and_defines_no_label() {
    let run = |script| crate::support::run(Dialect::Datamine, script, &[("to", "B")]);
    assert_eq!(run("!A:backto:$to#\n!ECHO no\n!B:ECHO yes").as_deref(), Ok("yes\n"));
    assert!(run("!GOTO BACKTO\n!BACKTO:B\n!B:REM").unwrap_err().contains("no label `BACKTO`"));
    assert!(run("!BACKTO:").unwrap_err().contains("a label is missing"));
}
