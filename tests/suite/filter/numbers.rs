//! Numbers as people write them, and Golf's types.

use super::{Run, filter, ore};

/// Each holds for a number from 2.5 up to 100, and would not for `2,75` as text or as 275.
const IN_RANGE: [[&str; 3]; 3] = [
    ["-d", "datamine", "$au#>=2.5, $au#<100"],
    ["-d", "stx", "$#au >= 2.5 && $#au < 100"],
    ["-d", "tcc", "%au ge 2.5 .and. %au lt 100"],
];

fn over_1000(flags: &[&str], table: &str) -> Run {
    filter(&[&["-d", "datamine", "$t#>1000", "-c"], flags].concat(), "a.csv", table)
}

#[test]
fn a_number_is_one_in_every_spelling_and_dialect() {
    for condition in IN_RANGE {
        for table in [
            "id;au\n1;2,75\n2;0,75\n3;10,5\n",
            "id,au\n1,\"2,75\"\n2,\"0,75\"\n3,\" 10,5 \"\n",
            "au\n2,75\n0,75\n10,5\n",
            "id,au\n1, 2.75 \n2,7.5E-01\n3,1.05e1\n",
        ] {
            let run = filter(&[&condition[..], &["-c"]].concat(), "a.csv", table);
            assert_eq!(run.rows(), "2\n", "{condition:?} on {table}");
        }
    }
}

#[test]
fn other_numbers_settle_thousands() {
    for (table, count) in [
        ("x,t\n0.5,\"1,250\"\n1,980\n", "1\n"),
        ("x;t\na;1,250\nb;12,345.5\n", "2\n"),
        ("x;t\na;1.250\nb;12.345,5\n", "2\n"),
        ("x;t\na;1,250\nb;2,5\n", "0\n"),
        ("x;t\n0,5;1,250\n", "0\n"),
        ("x;t\na;1.250\n", "0\n"),
        ("x;t\na;1\u{a0}250\nb;1 250,5\n", "2\n"),
    ] {
        assert_eq!(over_1000(&[], table).rows(), count, "{table}");
    }
}

#[test]
fn an_unsettled_number_asks_for_the_decimal_mark() {
    let table = "x;t\na;1,250\n";
    over_1000(&[], table).fails_with(&["a.csv:2: `1,250` in `t` is ambiguous", "--decimal"]);
    assert_eq!(over_1000(&["--decimal", "point"], table).rows(), "1\n");
    assert_eq!(over_1000(&["--decimal", "comma"], table).rows(), "0\n");
    over_1000(&[], "x;t\n0,5;1.250\n").fails_with(&["`1.250`", "--decimal"]);
    over_1000(&["--decimal", "point"], "x;t\na;2,75\n").fails_with(&["`2,75`", "--decimal"]);
    over_1000(&[], "x;t\na;1,2,3\n").fails_with(&["`1,2,3`", "--type t=text"]);
}

#[test]
fn a_late_decimal_comma_casts_doubt_on_earlier_points() {
    let table = format!("x;t\na;1.250\n{}b;2,5\n", format!("{:50};7\n", "a").repeat(20_000));
    over_1000(&[], &table).fails_with(&["a.csv:2: `1.250`", "line 20003", "--decimal"]);
    assert_eq!(over_1000(&["--decimal", "comma"], &table).rows(), "1\n");
}

#[test]
fn a_column_of_text_keeps_its_commas() {
    let table = "x;codes\na;1,250\n";
    assert_eq!(filter(&["-d", "datamine", "$codes#='1,250'"], "a.csv", table).rows(), table);
}

#[test]
fn a_constant_needs_a_decimal_point() {
    let cut_off =
        |constant| filter(&["-d", "tcc", "%au ge %min", "-v", constant], "a.csv", "au\n2,75\n");
    assert_eq!(cut_off("min=2.5").rows(), "au\n2,75\n");
    cut_off("min=2,5").fails_with(&["`min`", "decimal point"]);
}

#[test]
fn text_ordered_against_a_number_earns_a_warning() {
    let run = ore(&[], "au,rock\n3,a\nn/a,b\n,c\n<0.01,d\n");
    run.reports(&["warning: a.csv:3: `n/a` in `au` is no number", "3 such cells"]);
    assert_eq!((run.status, run.text()), (0, "au,rock\n3,a\nn/a,b\n<0.01,d\n"));
}

#[test]
fn golf_converts_cells_to_the_types_that_it_needs() {
    let golf =
        |table| filter(&["-d", "golf", "ok equal true and n greater-than 9"], "a.csv", table);
    let run = golf("n,ok\n10,true\n9,true\n 12.0 ,TRUE\n,false\n");
    assert_eq!(run.reports(&["a.csv:5: "]).text(), "n,ok\n10,true\n 12.0 ,TRUE\n");
    golf("n,ok\n2.75,true\n").fails_with(&["a.csv:2: `2.75` in `n` is not of type int"]);
    golf("n,ok\n,true\n").fails_with(&["a.csv:2: ", "`n`"]);
}

#[test]
fn golf_never_orders_numbers_as_text_for_want_of_a_type() {
    let (less, table) = (["-d", "golf", "a lesser-than b"], "a,b\n9,10\n");
    filter(&less, "a.csv", table).fails_with(&["--type a=int"]);
    assert_eq!(filter(&[&less[..], &["--type", "a=int"]].concat(), "a.csv", table).rows(), table);
    assert_eq!(filter(&less, "a.csv", "a,b\nx,y\n").status, 0);
    assert_eq!(filter(&less, "a.jsonl", r#"{"a":9,"b":10}"#).status, 0);
}

#[test]
fn cells_are_read_alike_without_the_optimizer() {
    let table = "a;b\n2,75;1,5\n1 234;x\n1234;1,50\n";
    for (dialect, condition, rows) in [
        ("tcc", "%a gt 1000", "1 234;x\n1234;1,50\n"),
        ("tcc", r#""%b" == "1,5" .or. "%b" == "x""#, "2,75;1,5\n1 234;x\n"),
        ("datamine", "$a#=1234", "1 234;x\n1234;1,50\n"),
    ] {
        for flags in [&[][..], &["--no-optimize"]] {
            let run = filter(&[&["-d", dialect, condition], flags].concat(), "a.csv", table);
            assert_eq!(run.rows(), format!("a;b\n{rows}"), "{condition} {flags:?}");
        }
    }
}
