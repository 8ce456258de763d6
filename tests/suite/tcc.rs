//! The rules of TCC that the conformance cases do not show.

use std::io;

use condc::{Compiler, Dialect::Tcc, Host, Vm};

use crate::support::{Recorder, check, eval, on_small_stack, run};

#[track_caller]
fn assert_all_hold(conditions: &str) {
    for condition in conditions.lines().map(str::trim) {
        assert_eq!(eval(Tcc, condition, &[("n", "5"), ("w", "a b")]), Ok(true), "{condition}");
    }
}

#[track_caller]
fn assert_prints(scripts: &[(&str, &str)]) {
    for (script, lines) in scripts {
        let output = run(Tcc, script, &[("w", "a b")]).map(|it| it.replace('\n', "/"));
        assert_eq!(output.as_deref(), Ok(*lines), "{script}");
    }
}

#[test]
fn words_and_groups() {
    assert_all_hold(
        "notes != order .and. android != existing .and. defined1 == DEFINED1
        ! a == b .and. !%e == ! .and. a === a .and. a=b == a=b
        not(a == b .or. a == c)
        ((a) == (a) .and. (b == c .or. f(x) == f(x)))
        not ((1 == 1) .or. (2 == 2))
        a] == a] .and. [ == [
        %w:~-1% == b .and. \"%w: =_%\" == \"a_b\"
        9007199254740993 gt 9007199254740992 .and. nan lt 1e3x .xor. 1 == 1
        not errorlevel %e .and. errorlevel lt %n",
    );
}

#[test]
fn functions() {
    assert_all_hold(
        "%@word[-0,a b c] == c .and. %@word[1-2,a b c d] == `b c` .and. %@word[\"=\",1,k=v] == v
        %@fields[,a,,b] == 3 .and. %@fields[\",\",,a,,b] == 4
        %@substr[abcdef,2] == cdef .and. %@right[-2,abc] == c .and. %@count[^,,a,b,c] == 2
        %@repeat[x,3] == xxx .and. %@strip[ab,abc] == c .and. %@index[aéb,B] == 2
        %@max[1,%n,2.5] == 5 .and. %@int[-7/2] == -3 .and. %@dec[] == -1
        %@eval[71111112902814738 %% 10] == 8 .and. %@eval[1/3*3] eqc 1 .and. %@eval[-2**2] == 4
        %@eval[-9223372036854775808\\-1] == 9223372036854775808
        %@eval[1 shl 2+1] == 8 .and. %@eval[6 ^ 3] == 5 .and. %@eval[255=H] eqc FF
        %@eval[2/3=1.3] eqc 0.667 .and. %@eval[15e-1*1,000] eqc 1500 .and. %@eval[(n+1)*2] == 12
        %@eval[2**0.5] eqc 1.4142135624 .and. %@eval[2**-2] eqc 0.25",
    );
}

#[test]
fn errors_name_their_cause() {
    for (condition, cause) in [
        ("%a", "lone word"),
        ("\"a == a", "double quote is never closed"),
        ("%@len[a == 1", "bracket is never closed"),
        ("1 <> 2", "an operator between blanks"),
        ("(a == a .or. b == b", "`)`"),
        ("1 %op 2", "operator cannot come from"),
        ("%@left[1] == a", "%@LEFT[n,text]"),
        ("%@eval[9**(9**9)] == 1", "more than 20000 digits"),
        ("%@repeat[x,99999999999] == x", "grew past"),
    ] {
        let error = eval(Tcc, condition, &[]).unwrap_err();
        assert!(error.contains(cause), "{condition}: {error}");
    }
}

#[test]
fn statements() {
    assert_prints(&[
        ("(\nif a == b echo x & echo y\necho z\n)", "z/"),
        ("if a == a (echo x) else (echo y) & echo z", "x/z/"),
        ("iff a == b then & echo x & elseiff a == a then echo y & else & echo z & endiff", "y/"),
        ("do i in /l %w \"c d\" (echo %i)", "a/b/\"c d\"/"),
        ("do c in /c xy\necho %c\nenddo\ndo 2 (echos n)", "x/y/nn"),
        ("for %%v in (1,2) do if %v == 2 echo %%v", "2/"),
        ("set i=0\ndo until %i ge 2\nset /a i=i+1\niterate\nenddo\necho %i", "2/"),
        ("set s=-1\ndo i = 2 to 1 by %s (echo %i)", "2/1/"),
        ("set n=2\ndo 2\ndo 2\nleave %n\nenddo\necho x\nenddo\necho y", "y/"),
        ("gosub s || echo failed\nquit\n:s\nreturn 1", "failed/"),
        ("gosub s 1\nquit\n:s [p]\ngosub t\necho %p\nreturn\n:t\necho [%p]", "[]/1/"),
        ("set t=:EOF\ngoto %t\necho x", ""),
        ("goto a\necho x\n:a remark\nif islabel \"a remark\" echo y", "y/"),
        ("set _own=1\nif defined _own echo %_own\nunset _own\necho %_own", "1/ECHO is OFF/"),
        ("set \"v=a&b\" %+ echo %v %e\nset %w=1\necho %[a b]", "a&b/1/"),
        ("input /e Name? %%v\necho [%v]", "Name? []/"),
    ]);
}

#[test]
fn a_value_stays_data() {
    let value = [("v", "%w&\"|^n`$")];
    let output = run(Tcc, "echo %v\ntool %v \"%v x\"", &value).unwrap();
    let words = ["tool", value[0].1, &format!("{} x", value[0].1)];
    assert_eq!(output, format!("{}\n{words:?}\n", value[0].1));
}

#[test]
fn a_computed_name_reads_what_the_written_one_does() {
    assert_prints(&[
        ("set p=w\ngosub s 1\necho %[%p]\nquit\n:s [W]\necho %[%p]", "1/a b/"),
        ("set p=k\ngosub s 1\nquit\n:s [k]\nif not defined %p echo no", "no/"),
        ("set p=errorlevel\necho %[%p]\nset p=outcome\necho a && echo [%[%p]]", "0/a/[]/"),
    ]);
    let program = Compiler::new(Tcc).compile_script("do i = 1 to %# (echos %[%i])").unwrap();
    let mut host = Recorder::default();
    Vm::new(&program).run(&["a".into(), "b".into()], &mut host).unwrap();
    assert_eq!(host.output, "ab");
    for name in ["_dow", "errorlevel", "1"] {
        assert_eq!(eval(Tcc, "defined %p", &[("p", name), (name, "1")]), Ok(false), "{name}");
    }
}

#[test]
fn only_goto_i_stays_in_a_block() {
    let script = |jump| format!("set t=x\ndo 2\n{jump}\necho no\n:x\necho y\nenddo\n:z");
    assert_prints(&[(&script("goto /i x"), "y/y/"), (&script("goto /I %t"), "y/y/")]);
    assert_prints(&[(&script("goto z"), ""), (&script("goto z%e"), "")]);
    for jump in ["goto x", "goto %t"] {
        assert!(run(Tcc, &script(jump), &[]).unwrap_err().contains("GOTO /I"), "{jump}");
    }
    assert_eq!(check(Tcc, &script("goto x")).1, ["3: `GOTO` ends the block that holds its label"]);
}

#[test]
fn a_command_is_expanded_once() {
    struct Ticking(u32, Recorder);

    impl Host for Ticking {
        fn fallback(&mut self) -> Option<&mut dyn Host> {
            Some(&mut self.1)
        }

        fn internal_variable(&mut self, _: &str) -> io::Result<Option<Vec<u8>>> {
            self.0 += 1;
            Ok(Some(self.0.to_string().into()))
        }
    }

    let script = "tool %_time \"%@trim[%_time]\" %@if[%_time == 3,a b,c]";
    let mut host = Ticking(0, Recorder::default());
    Vm::new(&Compiler::new(Tcc).compile_script(script).unwrap()).run(&[], &mut host).unwrap();
    assert_eq!((host.0, &*host.1.output), (3, "[\"tool\", \"1\", \"2\", \"a\", \"b\"]\n"));
}

#[test]
fn a_broken_head_earns_one_error_that_names_the_cause() {
    for (script, cause) in [
        ("if %a <> 1 echo x", "`<` redirects"),
        ("iff %a >= 1 then\nendiff", "`>` redirects"),
        ("if \"%a == 1 echo x", "never closed"),
        ("do i = 1 too 3\nenddo", "`too`"),
    ] {
        let (errors, _) = check(Tcc, script);
        assert!(matches!(&errors[..], [only] if only.contains(cause)), "{errors:?}");
    }
}

#[test]
fn a_trap_between_constants_is_told_with_its_effect() {
    for (script, cause) in [("if a!=b echo x", "equality"), ("if (a == a) echo x", "parentheses")] {
        let warnings = check(Tcc, script).1.join("\n");
        assert!(warnings.contains(cause) && warnings.contains("always false"), "{warnings}");
    }
}

#[test]
fn check_reports_each_error_once() {
    let (errors, _) = check(Tcc, "iff a b then\nendiff\nif a b c (\necho x\n)\nleave\nenddo");
    let lines: Vec<_> = errors.iter().map(|error| &error[..1]).collect();
    assert_eq!(lines, ["1", "3", "6", "7"], "{errors:?}");
}

#[test]
fn traps_and_foreign_syntax_earn_one_warning() {
    for (script, cause) in [
        ("if (%a == 1) echo x", "parentheses are part"),
        ("if %a!=1 echo x", "tests for equality"),
        ("if %a == 1 .xor. %b == 1 .and. %c == 1 echo x", "AND follows XOR"),
        ("iff %a == 1 then^ echo x ^endiff", "only in 4DOS"),
        ("mytext\nendtext", "belongs to no"),
        ("draw `x", "never closed"),
    ] {
        let (errors, warnings) = check(Tcc, script);
        assert!(errors.is_empty(), "{errors:?}");
        assert!(matches!(&warnings[..], [only] if only.contains(cause)), "{warnings:?}");
    }
}

#[test]
fn a_pasted_statement_is_told_from_a_condition() {
    let compiles = |text| Compiler::new(Tcc).compile_pasted(text).is_ok();
    assert!(["if %a == 1 echo x", "make && install", "text == a"].into_iter().all(compiles));
    assert!(!["%a == 1 && %b == 2", "a b c"].into_iter().any(compiles));
}

#[test]
fn nesting_is_limited_and_fits_a_small_stack() {
    on_small_stack(|| {
        let shapes = [
            ("if ", "(%a == 1 .or. ", "1 == 1", ")", " echo x"),
            ("if ", "not ", "%a == 1", "", " echo x"),
            ("echo ", "\"%@upper[", "%a", "]\"", ""),
            ("echo ", "%@if[", "%a", " == 1,1,2]", ""),
            ("echo ", "%@eval[1+", "%a", "]", ""),
            ("if ", "[", "%a", "]", " == 1 echo x"),
            ("", "if 1 == 1 (\n", "echo x", "\n)", ""),
            ("", "if 1 == 1 ", "echo x", "", ""),
        ];
        for (before, opener, core, closer, after) in shapes {
            let compile = |depth| {
                let (open, close) = (opener.repeat(depth), closer.repeat(depth));
                Compiler::new(Tcc).compile_script(&format!("{before}{open}{core}{close}{after}"))
            };
            let program = compile(128).unwrap();
            assert!(!program.to_string().is_empty());
            Vm::new(&program).run(&[], &mut Recorder::default()).unwrap();
            assert!(compile(2000).unwrap_err().message().contains("nested"), "{opener}");
        }
    });
}

#[test]
fn flat_input_is_not_nesting() {
    let chain = "(%a == 1 .and. %b == 2) .or. ".repeat(2000) + "1 == 1";
    assert_eq!(eval(Tcc, &chain, &[]), Ok(true));
    let arms = "if %a == 1 (echo x) else ".repeat(2000) + "echo y";
    assert_prints(&[(&arms, "y/"), (&("set a=1 && ".repeat(2000) + "echo y"), "y/")]);
}
