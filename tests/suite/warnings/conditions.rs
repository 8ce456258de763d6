//! Habits from other languages, and constants that are read against expectation.

use condc::Dialect::{Datamine, Dos9, Golf, Stx, Tcc};

use super::{Warned, assert_quiet, assert_warned};

#[track_caller]
fn warned(cases: &[Warned]) {
    assert_warned(cases, |compiler, source| compiler.check(source));
}

#[test]
fn quotes_that_are_text() {
    warned(&[
        (Datamine, r#"$rock#="basalt""#, r#""basalt""#, "`'basalt'`"),
        (Datamine, "$rock#=‘basalt’", "‘basalt’", "`'basalt'`"),
        (Stx, r#"$rock == "basalt""#, r#""basalt""#, "`'basalt'`"),
        (Stx, r#"$file =SI "*.wav""#, r#""*.wav""#, "`'*.wav'`"),
        (Tcc, r#"%rock == "basalt""#, r#""basalt""#, r#"`"%rock"`"#),
        (Tcc, r#""%rock" == basalt"#, r#""%rock""#, r#"`"basalt"`"#),
        (Tcc, "%rock =~ 'bas'", "'bas'", r#"`"bas"`"#),
        (Dos9, r#"%v%=="""#, r#""""#, r#"`"%v%"`"#),
        (Dos9, "%rock% EQU “basalt”", "“basalt”", r#"`"basalt"`"#),
    ]);
}

#[test]
fn brackets_that_are_text() {
    warned(&[
        (Datamine, "($grade#>=2.5)", "(", "no grouping"),
        (Datamine, "($grade#)>2", "(", "no grouping"),
        (Datamine, "$grade#>2)", ")", "no grouping"),
        (Stx, "($grade > 1)", "(", "no grouping"),
        (Tcc, "NOT (%n == 1)", "(", ".AND."),
        (Dos9, "[%a% EQU 1]", "[", "a blank on each side"),
        (Dos9, r#"("%a%"=="1")"#, "(", "`[`"),
        (Tcc, "len(%a) GT 3", "len", "`%@len[…]`"),
        (Datamine, "ABS($a#)>3", "ABS", "in a variable"),
    ]);
}

#[test]
fn operators_that_are_text() {
    warned(&[
        (Datamine, "$a# && $b#>2", "&&", "commas"),
        (Datamine, "$rock#=basalt OR shale", "OR", "commas"),
        (Datamine, "NOT $a#=1", "NOT", "`<>`"),
        (Datamine, "!$done#", "!", "`<>`"),
        (Datamine, "$grade#≥2.5", "≥", "`>=`"),
        (Datamine, "$grade#.GT.2", "$grade#.GT.2", "no operator"),
        (Datamine, "$rock#=fine grained", "fine grained", "`'fine grained'`"),
        (Datamine, "$a#>50, $b#==1", "=", "one operator"),
        (Stx, "$a == x||y", "||", "a blank on each side"),
        (Stx, "$grade# > 2", "#", "`$name`"),
        (Tcc, "%a==1.and.%b==2", ".and.", "a blank on each side"),
        (Tcc, "%a!=1", "%a!=1", "`!=`"),
        (Tcc, "%a>=5", "%a>=5", "`GE`"),
        (Tcc, "%a=<5", "%a=<5", "`LE`"),
        (Tcc, "%a=~x", "%a=~x", "`=~`"),
        (Tcc, "!%a == 1", "!", "NOT"),
        (Tcc, "%a =~ ^abc", "^a", r#"`"^abc"`"#),
        (Tcc, "%@regex[x[^0-9],%a] == 1", "^0", "regex"),
        (Dos9, "%a%!==1", "%a%!==1", "`NEQ`"),
        (Dos9, "%a%===1", "%a%===1", "`==`"),
    ]);
}

#[test]
fn numbers_and_formulas_that_are_misread() {
    warned(&[
        (Datamine, "$a# * 2 > 5", "$a# * 2", "`{$a# * 2}`"),
        (Datamine, "$a#>$b#-1", "$b#-1", "`{$b#-1}`"),
        (Tcc, "%a/%b GT 0.5", "%a/%b", "`%@EVAL[%a/%b]`"),
        (Tcc, "%size GT 4*1024", "4*1024", "@EVAL"),
        (Dos9, "%a%+1 EQU 5", "%a%+1", "SET /A"),
        (Stx, "{$a*2} > 5", "{$a*2}", "round brackets"),
        (Datamine, "$grade#>=2,9", "2,9", "`2.9`"),
        (Datamine, "2,5<$grade#", "2,5", "`2.5`"),
        (Datamine, "$n#>1,000", "1,000", "`1000`"),
        (Tcc, "%grade GE 2,5", "2,5", "the number `25`"),
        (Stx, "$grade > 2,5", "2,5", "`2.5`"),
        (Datamine, "$t#>−5", "−5", "`-5`"),
        (Dos9, "%t% GTR –5", "–5", "`-5`"),
        (Dos9, "%bay% EQU 010", "010", "means 8"),
        (Golf, "bay + 1 equal 010", "010", "means 8"),
    ]);
}

#[test]
fn constants_that_are_ordered_as_text() {
    warned(&[
        (Dos9, r#""%v%" GEQ "9.0.1""#, r#""9.0.1""#, "version"),
        (Tcc, "%v GE 6.1.7601", "6.1.7601", "version"),
        (Stx, "$v < v1.2", "v1.2", "version"),
        (Datamine, "$day#>=01/06/2024", "01/06/2024", "date"),
        (Datamine, "$day#>='1 Jun 2024'", "'1 Jun 2024'", "date"),
        (Golf, r#"day lesser-than "01.06.2024""#, r#""01.06.2024""#, "date"),
        (Datamine, "$share#>=50%", "50%", "unit"),
        (Tcc, "%cost GT $100", "$100", "unit"),
        (Stx, "$size > 10MB", "10MB", "unit"),
        (Tcc, "%start GE 9:30", "9:30", "padded"),
        (Tcc, r#""%n" GT "10""#, r#""10""#, "quotes"),
        (Tcc, "%n GT 1e3", "1e3", "plain digits"),
    ]);
}

#[test]
fn correct_conditions_are_quiet() {
    let cases = [
        (Datamine, "$a#>=2.5,$b#<5, {$a#*2}>$b#, -5<$t#,5<$b#, $ok#"),
        (Datamine, "$state#=OR, $name#='salt AND pepper', $note#='\"x\"', $kind#=(none)"),
        (Datamine, "$day#>=2024-06-01, $day#<'2024-06-01 08:30', $day#=05/03/2024, $g#=-"),
        (Datamine, "$id#=$site#-01, $day#=$y#-$m#-$d#, $unit#=g/t, $years#=1990–1999"),
        (Stx, "$a*2 > 6 && ($a+1)/2 < abs($b) && $rock != O’Brien && $a == 010"),
        (Stx, "$line =RSI (a||b)+ && $day >= 2024-06-01 && $a > 1e+3"),
        (Tcc, r#""%a" == "x" .AND. ([%1] == [] .OR. %n GT 1,000,000.5) .AND. %a!==x!"#),
        (Tcc, r#"%a =~ "^abc" .OR. %a =~ ^^x^sy .OR. '%a' == 'b' .OR. (%a) == (b)"#),
        (Tcc, "%dir/%file == a/b .OR. %lang == c++ .OR. %tag==<b> .OR. %time GE 08:30"),
        (Tcc, r#"%@eval[%a*2] GT 5 .OR. %n == 010 .OR. "%day" GE "20240601" .OR. %a == 1,2,3"#),
        (Dos9, r#"[ %a% == "x" and %m% GEQ 07 and %n% FEQU 010 and "%n%" GTR "9" ]"#),
        (Tcc, "%@if[%a==0,32,64] == 32"),
        (Dos9, "[%1]==[]"),
        (Dos9, "%v%==010"),
        (Golf, r#"n * 2 equal 0 and id equal "010" and day greater-than "2024-06-01""#),
    ];
    assert_quiet(&cases, |compiler, source| compiler.check(source));
}
