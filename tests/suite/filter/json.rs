//! The shapes in which JSON comes.

use super::{ORE, filter};

#[test]
fn an_array_comes_out_as_an_array() {
    let items = r#"[{"au":3,"rock":"a]"}, {"au":1,"rock":"b"},
  {"au":4,
   "rock":"c,\"}"}]"#;
    let kept: serde_json::Value =
        serde_json::from_str(filter(ORE, "a.json", items).rows()).unwrap();
    assert_eq!(kept, serde_json::json!([{"au": 3, "rock": "a]"}, {"au": 4, "rock": "c,\"}"}]));
    let none = filter(ORE, "a.json", " [ ] ");
    assert_eq!((none.status, none.rows()), (1, "[\n]\n"));
}

#[test]
fn an_array_and_pretty_objects_may_span_many_blocks() {
    let item = "{\n  \"au\": 3,\n  \"rock\": \"{\"\n}";
    let count = |text: String| filter(&[ORE, &["-c"]].concat(), "a.json", text).rows().to_owned();
    assert_eq!(count(format!("[{}]", [item; 20_000].join(","))), "20000\n");
    assert_eq!(count([item; 20_000].join("\n")), "20000\n");
}

#[test]
fn a_broken_array_is_refused_with_its_line() {
    let item = r#"{"au":3,"rock":"a"}"#;
    for text in [
        format!("[\n{item}"),
        format!("[\n{item},"),
        format!("[\n{item},]"),
        format!("[\n{item} {item}]"),
        format!("[\n{item}] x"),
        format!("[\n{item},7]"),
    ] {
        filter(ORE, "a.json", text).fails_with(&["a.json:2"]);
    }
}

#[test]
fn a_row_is_checked_as_closely_after_others_like_it() {
    let row =
        |au: &str| format!("{{\"au\": {au}, \"rock\": \"basalt\", \"padding\": \"{:40}\"}}\n", "");
    for au in ["3", "3.5", "1234567", "12345678", "30e-1", "0.3E1", "\"3\"", "\"\\u0033\""] {
        let rows = row("3") + &row(au);
        assert_eq!(filter(ORE, "a.jsonl", &rows).rows(), rows);
    }
    for au in ["03", "3.", ".5", "3.5.1", "3e", "+3", "", "3 3", "3x", "\"3", "3{\"au\": 3"] {
        filter(ORE, "a.jsonl", row("3") + &row(au)).fails_with(&["a.jsonl:2: "]);
    }
}

#[test]
fn a_row_without_a_date_does_not_get_today_s() {
    let rows = "{\"date\":\"x\"}\n{\"date\":null}\n{}\n";
    let undated = filter(&["-d", "tcc", "-c", "\"%date\" == \"\""], "a.jsonl", rows);
    assert_eq!(undated.rows(), "2\n");
}

#[test]
fn a_nested_key_binds_by_its_slug_or_by_column() {
    let rows = "{\"res\":{\"status\":500}}\n{\"res\":{\"status\":200}}\n";
    for words in [&["$res_status#>400"][..], &["$s#>400", "--column", "s=res.status"]] {
        let run = filter(&[&["-d", "datamine"], words].concat(), "a.jsonl", rows);
        assert_eq!(run.rows(), "{\"res\":{\"status\":500}}\n");
    }
}

#[test]
fn an_error_counts_its_column_from_the_line() {
    let row = r#"{"padding_padding":1,"a":"x\ud83d"}"#;
    filter(&["-d", "datamine", "$a#=x"], "a.jsonl", row).fails_with(&["a.jsonl:1", "column 28"]);
}

#[test]
fn a_truth_value_equals_its_digit_and_its_word() {
    let rows = "{\"on\":true}\n{\"on\":false}\n";
    for condition in ["%on == 1", "%on == true", "%on == 1 .and. \"%on\" == \"true\""] {
        assert_eq!(filter(&["-d", "tcc", condition], "a.jsonl", rows).rows(), "{\"on\":true}\n");
    }
}
