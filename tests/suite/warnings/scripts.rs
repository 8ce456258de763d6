//! The traps of scripts.

use condc::Dialect::{Datamine, Dos9, Golf, Stx, Tcc};

use super::{Warned, assert_quiet, assert_warned};

#[track_caller]
fn warned(cases: &[Warned]) {
    assert_warned(cases, |compiler, source| compiler.check_script(source));
}

#[test]
fn a_variable_that_is_read_before_its_line_changes_it() {
    warned(&[
        (Dos9, "make & if %errorlevel% neq 0 echo x", "%errorlevel%", "`!errorlevel!`"),
        (Dos9, "if exist f (\nset v=1\nif %v%==1 echo x\n)", "%v%", "`!v!`"),
        (Dos9, "for %%i in (a b) do set s=%s%%%i", "set s=%s%%%i", "`!s!`"),
        (Dos9, "(if exist f set /a n+=1)&echo %n:~1%", "echo %n:~1%", "`!n:~1!`"),
    ]);
}

#[test]
fn tests_that_ask_something_else() {
    warned(&[
        (Dos9, "if errorlevel 0 echo ok", "errorlevel 0", "EQU 0"),
        (Tcc, "if errorlevel 0 echo ok", "errorlevel 0", "EQU 0"),
        (Dos9, "if defined %NODE% echo yes", "%NODE%", "`DEFINED NODE`"),
        (Tcc, "if defined %NODE echo yes", "%NODE", "`DEFINED NODE`"),
        (Dos9, "if %a% gtr 2,5 echo x", "2,5", "`2.5`"),
        (Datamine, "!START a\n!END\n!IF $a#=\"x\", THEN\n!ENDIF", "\"x\"", "`'x'`"),
    ]);
}

#[test]
fn blanks_that_join_an_assignment() {
    warned(&[
        (Dos9, "set v=1 & echo x", "set v=1 ", "ends with a blank"),
        (Dos9, "set v= & echo x", "set v= ", "ends with a blank"),
        (Dos9, "set v = %1", "set v = %1", "starts with a blank"),
        (Tcc, "set v = 1", "v ", "in its name"),
        (Tcc, "set v= 1", " 1", "starts with a blank"),
        (Stx, "v = 1", "=", "`:=`"),
    ]);
}

#[test]
fn lines_that_are_cut_otherwise_than_they_read() {
    warned(&[
        (Dos9, "make || echo failed & exit /b 1", "&", "(b & exit)"),
        (Tcc, "make || echo failed & quit 1", "&", "(b & quit)"),
        (Dos9, "if defined v echo a else echo b", "else", "parentheses"),
        (Dos9, "if defined v (echo a)\nelse echo b", "else", "no IF"),
        (Tcc, "if defined v del a else copy a b", "else", "parentheses"),
        (Stx, "IF $a == 1 writelog a ELSE writelog b", "ELSE", "THEN"),
        (Datamine, "!IF $a#=1, LET $b#=1 ELSE LET $b#=2", "ELSE", "THEN"),
        (Dos9, "if %a%==1 and %b%==2 echo x", "and", "brackets"),
        (Dos9, "if %a%==1 && %b%==2 echo x", "&&", "brackets"),
        (Tcc, "if %a == 1 OR %b == 2 echo x", "OR", "`.OR.`"),
        (Tcc, "if %a == 1 then echo x", "then", "no THEN"),
        (Stx, "IF $a == $b + 1 writelog x", "+", "one word"),
    ]);
}

#[test]
fn correct_scripts_are_quiet() {
    let cases = [
        (Dos9, "set \"v=1\" & if \"!v!\"==\"1\" echo yes\necho %v%\nset v=%v%x"),
        (Dos9, "if exist f (set v=1) else (echo %v%)\nendlocal & set r=%r%& echo %r%"),
        (Dos9, "(\nif exist f (set v=1& goto :eof)\necho %v%\n)"),
        (Dos9, "if errorlevel 1 (echo failed & exit /b %errorlevel%)"),
        (Dos9, "if errorlevel 0 if not errorlevel 1 echo ok"),
        (Dos9, "make || (echo failed & exit /b 1)\nmake && goto :eof & exit /b 1"),
        (Dos9, "if defined v (echo a) else (echo b)\nif defined %1 echo something else here"),
        (Dos9, "set /p v=Name: \nset pad=   x\nset blank= \nset list= %list%"),
        (Tcc, "set v=1 & echo %v\nif errorlevel == 0 echo ok\nfor %n in (a) if defined %n echo x"),
        (Stx, "IF $a == 1 writelog or else nothing"),
    ];
    assert_quiet(&cases, |compiler, source| compiler.check_script(source));
}

#[test]
fn control_that_only_goes_to_the_host() {
    let cases = [
        (Golf, "call-handler \"/b\"", "call-handler", "call a handler"),
        (Golf, "quit-process", "quit-process", "end the script"),
        (Golf, "report-error \"%s\", \"x\"", "report-error", "end the script"),
        (Datamine, "!onerr GOTO L\n!L:REM", "onerr", "jump after an error"),
        (Datamine, "!XRUN other.mac", "XRUN", "call a macro"),
        (Stx, "MacroX other 1", "MacroX", "call a macro"),
        (Stx, "[Macro main]\nhelper 1\n[Local:Macro Helper #a]\nexit", "helper", "call a macro"),
    ];
    assert_warned(&cases, |compiler, source| compiler.check_script(source));
}
