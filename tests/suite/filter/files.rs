//! Files as people save them, and broken ones.

use super::{ORE, filter, ore};

const CLEAN: &str = "id,au,rock\n1,2.75,basalt\n2,10,waste\n3,0.5,schist\n4,12.5,gneiß\n";
const SELECTED: &str = "id,au,rock\n1,2.75,basalt\n4,12.5,gneiß\n";

fn utf16(text: &str, unit: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(unit).collect()
}

#[test]
fn rows_come_out_as_they_were_written() {
    let changes: [fn(&str) -> String; 10] = [
        |it| format!("\u{feff}{it}"),
        |it| it.replace('\n', "\r\n"),
        |it| it.replace('\n', "\r"),
        |it| it.replace(',', ";"),
        |it| it.replace(',', "\t"),
        |it| it.replace(',', "|"),
        |it| it.replace(',', " , "),
        |it| it.replace('\n', ",\n"),
        |it| it.replace(',', ";").replace('.', ","),
        |it| it.lines().map(|row| format!("\"{}\"\n", row.replace(',', "\", \""))).collect(),
    ];
    for change in changes {
        assert_eq!(ore(&[], change(CLEAN)).rows(), change(SELECTED));
    }
}

#[test]
fn what_surrounds_the_table_is_dropped() {
    for above in
        ["sep=,\n", "Assays, 2024\n", "au,,\n,,\n", "\n\n", "# a\n# b\n", "a,b,c\n\n", "au\n"]
    {
        assert_eq!(ore(&[], format!("{above}{CLEAN}")).rows(), SELECTED, "{above}");
    }
    assert_eq!(ore(&[], CLEAN.replace("\n2", "\n\n  \n,,\n2") + ",,\n\x1a").rows(), SELECTED);
    for end in ["", "\x1a"] {
        assert_eq!(ore(&[], CLEAN.trim_end().to_owned() + end).rows(), SELECTED);
    }
    assert_eq!(ore(&[], "sep=:\nau:rock\n3:a,b\n").rows(), "au:rock\n3:a,b\n");
}

#[test]
fn details_above_the_table_may_name_a_column() {
    let run = filter(&["-d", "datamine", "$rock#=schist"], "a.csv", format!("rock,all,\n{CLEAN}"));
    assert_eq!(run.rows(), "id,au,rock\n3,0.5,schist\n");
}

#[test]
fn a_row_of_totals_earns_a_warning() {
    let run = ore(&["-c"], format!("{CLEAN}Total,25.75,\n\n"));
    assert_eq!(run.reports(&["warning: a.csv:6: ", "totals"]).text(), "3\n");
}

#[test]
fn utf16_comes_out_as_utf8() {
    for unit in [u16::to_le_bytes, u16::to_be_bytes] {
        for mark in ["\u{feff}", ""] {
            assert_eq!(ore(&[], utf16(&format!("{mark}{CLEAN}"), unit)).rows(), SELECTED);
        }
    }
    let cut_short = [utf16(CLEAN, u16::to_le_bytes), vec![b'5']].concat();
    assert_eq!(ore(&[], cut_short).fails_with(&["a.csv:6: ", "UTF-16LE"]).text(), SELECTED);
}

#[test]
fn a_legacy_byte_is_decoded_wherever_it_first_comes() {
    let table = [&b"id,rock\n"[..], &b"1,basalt\n".repeat(70_000), b"2,gnei\xdf\n"].concat();
    let run = filter(&["-d", "datamine", "$rock#=gneiß"], "a.csv", table);
    assert_eq!(run.out, b"id,rock\n2,gnei\xdf\n");
}

#[test]
fn another_code_page_must_be_named() {
    let (ore, table) = (["-d", "datamine", "$rock#=руда"], b"id,rock\n1,\xf0\xf3\xe4\xe0\n");
    filter(&ore, "a.csv", table).fails_with(&["a.csv:2: ", "--encoding"]);
    assert_eq!(filter(&[&ore[..], &["--encoding", "cp1251"]].concat(), "a.csv", table).out, table);
    let gbk = ["-d", "datamine", "$rock#=金", "--encoding", "gbk"];
    assert_eq!(filter(&gbk, "a.csv", b"id,rock\n1,\xbd\xf0\n").rows(), "id,rock\n1,金\n");
}

#[test]
fn separate_accents_match_composed_ones() {
    let table = "id,ro\u{302}che\n1,gre\u{300}s\n";
    assert_eq!(filter(&["-d", "tcc", "%[rôche] == grès"], "a.csv", table).rows(), table);
}

#[test]
fn padding_is_kept_in_quotes_or_on_request() {
    let table = "au,rock\n3, waste\u{a0}\n4,\" waste\"\n";
    assert_eq!(ore(&["-c"], table).rows(), "1\n");
    assert_eq!(ore(&["-c", "--keep-blanks"], table).rows(), "2\n");
}

#[test]
fn quotes_are_special_only_around_a_cell() {
    let table = "note,au,rock\n6\" pipe,3,a\n\"x\r\n\"\"y\"\",\",4,b\n2\" nail,5,c\n";
    assert_eq!(ore(&[], table).rows(), table);
    let said =
        filter(&["-d", "datamine", "$a#='say \"hi\"'", "-c"], "a.csv", "a\n\"say \"\"hi\"\"\"\n");
    assert_eq!(said.rows(), "1\n");
    assert_eq!(filter(ORE, "a.tsv", "au\trock\n3\t\"Blue\" schist\n").status, 0);
}

#[test]
fn a_broken_row_costs_only_its_own_line() {
    for (row, cause) in [
        ("2,4", "the row has 2 cells, but the header has 3"),
        ("2,4,5,ore", "the row has 4 cells"),
        ("2,4,\"ore", "the quote that opens cell 3 is never closed"),
        ("2,4,\"ore\"s", "text follows the closing quote of cell 3"),
    ] {
        for after in ["3,5,ore\n", "3,5,ore\n4,6,\"ore\"\n"] {
            let before = "id,au,rock\n1,3,\"a\nb\"\n";
            let table = format!("{before}{row}\n{after}");
            assert_eq!(ore(&[], &table).fails_with(&["a.csv:4: ", cause]).text(), before);
            let skipping = ore(&["--skip-errors"], &table);
            assert_eq!(skipping.reports(&["skipped 1 row "]).text(), format!("{before}{after}"));
        }
    }
    assert_eq!(ore(&["--no-quotes", "-c"], "au,rock\n3,\"a\n4,b\"\n").rows(), "2\n");
}

#[test]
fn an_ambiguous_file_names_the_flag_that_settles_it() {
    let (one, table) = (["-d", "datamine", "$a#=1", "-c"], "a;b,a\n1;2,3\n");
    filter(&one, "a.csv", table).fails_with(&["`,` and `;`", "--delimiter"]);
    assert_eq!(filter(&[&one[..], &["--delimiter", ";"]].concat(), "a.csv", table).rows(), "1\n");

    let table = "element,medium\ncu,soil\nau,rock\n3,ore\n";
    ore(&[], table).fails_with(&["`element`, `medium`", "--header-line 3"]);
    assert_eq!(ore(&["--header-line", "3"], table).rows(), "au,rock\n3,ore\n");
}

#[test]
fn what_is_no_table_is_refused() {
    ore(&[], "").fails_with(&["empty"]);
    ore(&[], b"PK\x03\x04\x14\0").fails_with(&["workbook"]);
    ore(&["missing.csv"], CLEAN).fails_with(&["cannot read `missing.csv`"]);
}

#[test]
fn a_record_past_the_limit_is_refused() {
    let table = format!("au,rock\n3,a\n4,\"{}\"\n5,b\n", format!("{:999}\n", "long").repeat(1500));
    assert!(ore(&[], &table).rows() == table);
    let run = ore(&["--max-record", "1"], &table);
    assert_eq!(run.fails_with(&["a.csv:3: ", "1 MiB", "--max-record"]).text(), "au,rock\n3,a\n");
}

#[test]
fn a_row_past_a_million_cells_is_refused() {
    let table = format!("au,rock\n3,a{}\n", ",".repeat(1_000_000));
    ore(&[], table).fails_with(&["a.csv:2: ", "more than 1000000 cells"]);
}

/// Nearly every line end is in quotes, and the quoted lines look like rows that match.
#[test]
fn quoted_line_breaks_straddle_the_shares_of_threads() {
    let (mut table, mut selected) = ("au,rock\r\n".to_owned(), "au,rock\r\n".to_owned());
    for index in 0..3000 {
        let ending = ["", "\"\"", "x"][index % 3];
        let row = format!("{},\"{}{ending}\"\r\n", index % 5, "9,ore\r\n".repeat(index % 97));
        selected += if index % 5 > 2 { &row } else { "" };
        table += &row;
    }
    assert!(ore(&[], &table).rows() == selected);

    let line = table.lines().count() + 1;
    let run = ore(&[], format!("{table}3\r\n{table}"));
    assert!(run.fails_with(&[&format!("a.csv:{line}: ")]).text() == selected);
}
