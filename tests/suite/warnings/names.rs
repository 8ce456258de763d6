//! Conditions that mean a column, and do not read it.

use condc::Dialect::{Datamine, Dos9, Golf, Stx, Tcc};
use condc::{Compiler, Report};

use super::{assert_quiet, assert_warned};

fn against_columns(compiler: Compiler, condition: &str) -> Report {
    let names = [
        " Grade",
        "cutoff",
        "rock",
        "Au (g/t)",
        "cu",
        "cu-ox",
        "res.status",
        "y",
        "2024",
        "t:utc",
        "größe",
    ];
    compiler.check_against(condition, &names)
}

#[test]
fn a_bare_word_that_names_a_column() {
    let cases = [
        (Datamine, "grade>=2.5", "grade", "write `$Grade#`; to mean the text, write `'grade'`"),
        (Datamine, "$grade#>=cutoff", "cutoff", "`$cutoff#`"),
        (Datamine, "%cutoff%>1", "%cutoff%", "`$cutoff#`"),
        (Datamine, "cutoff#>1", "cutoff#", "`$cutoff#`"),
        (Datamine, "Au (g/t)>1", "Au (g/t)", "`$au_g_t#`"),
        (Tcc, "$cutoff GE 2.5", "$cutoff", "`%cutoff`"),
        (Tcc, "cutoff*2 GE %a", "cutoff", "`%cutoff`"),
        (Tcc, "rock =~ bas", "rock", "`%rock`"),
        (Tcc, "stone =~ bas", "stone =~ bas", "reads no variable"),
        (Stx, "${cutoff} > 1", "${cutoff}", "`$cutoff`"),
        (Stx, "res_status == 500", "res_status", "--column 'resstatus=res.status'"),
        (Dos9, "%cutoff GTR 1", "%cutoff", "`%cutoff%`"),
    ];
    assert_warned(&cases, against_columns);
}

#[test]
fn a_name_that_is_cut_short() {
    let cases = [
        (Tcc, "%res.status GE 500", "res.status", "`%res_status`"),
        (Datamine, "$cu-ox#>=1", "cu-ox", "`$cu_ox#`"),
        (Datamine, "$Au (g/t)#>=2.5", "Au (g/t)", "--column"),
        (Datamine, "$größe#>1", "größe", "--column"),
        (Stx, "$cu_ox > 1", "cu_ox", "`$cuox`"),
        (Dos9, "%t:utc% GTR 1", "t:utc", "`%t_utc%`"),
        (Golf, "cu-ox greater-than 1", "cu-ox", "`cu_ox`"),
    ];
    assert_warned(&cases, against_columns);
}

#[test]
fn a_cut_name_is_named_beside_the_error_that_it_causes() {
    let report = against_columns(Compiler::new(Tcc), "%Au (g/t) GE 2.5");
    assert_eq!(report.errors().len(), 1);
    assert!(report.warnings()[0].message().ends_with("does not read `Au (g/t)`"));
}

#[test]
fn text_and_whole_names_are_quiet() {
    let cases = [
        (Datamine, "$kind#='rock', $kind#=low-grade, $rock#<>rock, $flag#=Y, $year#>2024"),
        (Datamine, "{$cu#-$ox#}>1, $cu_ox#>1, $path#=/rock, $id#=rock-1"),
        (
            Tcc,
            r#"%[Au (g/t)] GE 2.5 .AND. "%kind" == "rock" .AND. %a =~ rock.* .AND. [%a] == [rock]"#,
        ),
        (Stx, "$cu-oxide == $b && $file =SI *.rock"),
        (Dos9, r#"[ %res.status% GEQ 500 and %kind% == "rock" ]"#),
        (Golf, r#"rock equal "cu-ox" and cu - ox equal 1"#),
    ];
    assert_quiet(&cases, against_columns);
}

#[test]
fn thousands_of_names_meet_thousands_of_tests() {
    let names: Vec<_> = (0..5000).map(|index| format!("a.k{index}")).collect();
    let tests: Vec<_> = names.iter().map(|name| format!("${name}#>1")).collect();
    let names: Vec<_> = names.iter().map(String::as_str).collect();
    let report = Compiler::new(Datamine).check_against(&tests.join(","), &names);
    assert_eq!(report.warnings().len(), 5000);
}
