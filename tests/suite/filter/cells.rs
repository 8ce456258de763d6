//! Cells that need care: two spellings, missing values, and other scripts.

use super::{filter, ore};

#[test]
fn each_use_of_a_cell_gets_its_own_spelling() {
    let both = ["-d", "tcc", "\"%a\" =~ \",\" .and. %a gt 1 .and. %a lt 3"];
    assert_eq!(filter(&both, "a.csv", "a;b\n2,75;x\n2;y\n0,5;z\n").rows(), "a;b\n2,75;x\n");
}

#[test]
fn missing_cells_are_kept_skipped_or_an_error() {
    let table = "au,rock\n3,a\nNA,b\n1,c\n";
    assert_eq!(ore(&["--missing", "keep"], table).rows(), "au,rock\n3,a\nNA,b\n");
    assert_eq!(ore(&["--no-warnings"], table).rows(), "au,rock\n3,a\nNA,b\n");
    assert_eq!(ore(&["--missing", "skip", "--invert"], table).rows(), "au,rock\n1,c\n");
    assert!(!ore(&["--strict"], table).fails_with(&["a.csv:3", "--missing"]).text().contains("NA"));
}

#[test]
fn a_header_explains_the_error_of_a_name_that_was_cut() {
    let run = filter(&["-d", "tcc", "%Au (g/t) gt 2"], "a.csv", "hole,Au (g/t)\na,3\n");
    assert_eq!(run.reports(&["the name ends after", "au_g_t", "error"]).status, 2);
}

#[test]
fn utf_16_is_known_with_little_ascii() {
    let cell = "東京都千代田区丸の内一丁目東京駅前広場".repeat(3);
    let table = format!("住所\n{cell}\n大阪府大阪市\n");
    for order in [u16::to_le_bytes, u16::to_be_bytes] {
        let bytes: Vec<_> = table.encode_utf16().flat_map(order).collect();
        let run = filter(&["-d", "tcc", "--column", "a=1", "%a =~ 東京"], "a.csv", bytes);
        assert_eq!(run.rows(), format!("住所\n{cell}\n"));
    }
}

#[test]
fn a_table_may_be_in_a_dos_code_page() {
    let words = ["-d", "datamine", "$name#=café", "--encoding", "cp437", "-c"];
    assert_eq!(filter(&words, "a.csv", b"name\ncaf\x82\ncafe\n").rows(), "1\n");
}
