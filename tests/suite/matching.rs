//! `condc match`, and sets in `dump` and `build`.

use crate::process::{Done, Sandbox};

const RULES: &str = "# Two rules\nhigh: %n gt 5\n\neven, \"round\": %@eval[%n %% 10] == 0\n";
const TABLE: &str = "id,n\na,7\nb,3\nc,10\n";

fn run(rules: impl AsRef<[u8]>, flags: &[&str], (name, rows): (&str, impl AsRef<[u8]>)) -> Done {
    let sandbox = Sandbox::new().with("rules", rules).with(name, rows);
    sandbox.condc(&[&["match", "-d", "tcc", "rules", name], flags].concat())
}

#[track_caller]
fn prints(rules: impl AsRef<[u8]>, flags: &[&str], input: (&str, impl AsRef<[u8]>), output: &str) {
    let done = run(rules, flags, input);
    assert_eq!((done.status, &*done.output, &*done.errors), (Some(0), output, ""));
}

#[test]
fn the_flags_pick_rows_and_names() {
    let (table, both) = (("a.csv", TABLE), "c,10,\"high;even, \"\"round\"\"\"\n");
    prints(RULES, &[], table, &format!("id,n,rules\na,7,high\n{both}"));
    prints(RULES, &["--first"], table, "id,n,rules\na,7,high\nc,10,high\n");
    prints(RULES, &["--unmatched"], table, &format!("id,n,rules\na,7,high\nb,3,\n{both}"));
    prints(RULES, &["--invert"], table, "id,n,rules\nb,3,\n");
    prints(RULES, &["--count"], table, "high\t2\neven, \"round\"\t1\n");
    prints(RULES, &["--count", "--first"], table, "high\t2\neven, \"round\"\t0\n");
    run(RULES, &[], ("a.csv", "n\n3\n")).assert_prints(1, "n,rules\n");
}

#[test]
fn the_new_column_fits_each_kind_of_input() {
    let rule = "größer: %n gt 5";
    for (flags, input, output) in [
        (
            &[][..],
            ("a.csv", "\u{feff}n;Rules\r\n7,5;x"),
            "\u{feff}n;Rules;rules_2\r\n7,5;x;größer\r\n",
        ),
        (&[], ("a.csv", "n,m\n7,\"a\nb\",\n8,c,\n"), "n,m,rules\n7,\"a\nb\",größer\n8,c,größer\n"),
        (&["--ragged"], ("a.tsv", "n\tm\n7\n8\tx\n"), "n\tm\trules\n7\t\tgrößer\n8\tx\tgrößer\n"),
        (&[], ("a.csv", "n\n7,5\n\"8\"\n"), "n,rules\n\"7,5\",größer\n\"8\",größer\n"),
        (&["--no-header", "--column", "n=2"], ("a.csv", "a,7\n"), "a,7,größer\n"),
        (
            &["--delimiter", " ", "--unmatched"],
            ("a.txt", "m    n\nx    7\ny    1\n"),
            "m    n rules\nx    7 größer\ny    1 \"\"\n",
        ),
        (
            &["--unmatched"],
            ("a.jsonl", "{\"n\":7} \n{\"n\":1}"),
            "{\"n\":7,\"rules\":[\"gr\\u00f6\\u00dfer\"]} \n{\"n\":1,\"rules\":[]}\n",
        ),
        (
            &["--unmatched", "--missing", "keep"],
            ("a.json", "[{},{\"n\":7\n}]"),
            "[\n{\"rules\":[]},\n{\"n\":7,\"rules\":[\"gr\\u00f6\\u00dfer\"]\n}\n]\n",
        ),
    ] {
        prints(rule, flags, input, output);
    }
    prints("a;b: %line =~ x\nc: %line =~ y", &[], ("a.log", "xy\nz\n"), "xy\ta;b|c\n");
    let sandbox = Sandbox::new().with("r", rule).with("a.csv", b"n,m\n7,\xe9\n");
    let western = sandbox.command(&["match", "-d", "tcc", "r", "a.csv"]).output().unwrap();
    assert_eq!(western.stdout, b"n,m,rules\n7,\xe9,gr\xf6\xdfer\n");
}

#[test]
fn rules_come_as_lines_a_table_or_json() {
    let utf16: Vec<_> =
        "\u{feff}x: \"%id\" == \"a\"\r\n".encode_utf16().flat_map(u16::to_le_bytes).collect();
    for rules in [
        &utf16[..],
        b"name,condition\nx,\"\"\"%id\"\" == \"\"a\"\"\"\n",
        b"My rules\r\n\r\nCondition;Owner;Name\r\n%id == a;me;x\r\n;;\r\n",
        b"name\tcondition\nx\t\"%id\" == \"a\"\n",
        b"{\"name\":\"x\",\"condition\":\"%id == a\"}\n",
        b"[\n {\"name\": \"x\",\n  \"condition\": \"%id == a\"}\n]",
    ] {
        prints(rules, &["-c"], ("a.csv", TABLE), "x\t1\n");
    }
    run("name,test\nx,%n gt 1\n", &[], ("a.csv", TABLE)).assert_fails("no column `condition`");
    run("# none\n", &[], ("a.csv", TABLE)).assert_fails("holds no rule");
}

#[test]
fn every_bad_rule_is_reported_with_its_line() {
    let done = run(
        "a: %n gt 1\nb: %n <> 1\nno colon\na: %n gt 2\n=1+1: %n gt 3\n: %n gt 4\nt\tb: %n gt 5\n",
        &[],
        ("a.csv", TABLE),
    );
    for part in [
        "rules:2: rule `b`",
        "rules:3: the line",
        "rules:4: rule `a`: an earlier",
        "rules:5: the name `=1+1`",
        "rules:6",
        "rules:7",
        "6 bad rules",
    ] {
        done.assert_fails(part);
    }
    assert_eq!(done.output, "");
    run("{\"name\":\"a\"}\n{\"name\":", &[], ("a.csv", TABLE)).assert_fails("2 bad rules");
    run(RULES, &["--limit", "rules=1"], ("a.csv", TABLE)).assert_fails("more than 1 rules");
}

#[test]
fn a_warning_names_its_rule_and_line() {
    let done = run("a: %n gt 1\nb: id == a .and. %n gt 1\n", &["--strict"], ("a.csv", TABLE));
    done.assert_fails("rules:2: rule `b`");
}

#[test]
fn a_rule_counts_the_rows_that_filter_gives_it() {
    let conditions = ["$a#>1", "$b#=x", "{1/$c#}>0", "$b#=x, $a#<9"];
    let rules: String =
        conditions.iter().enumerate().map(|(at, it)| format!("{at}: {it}\n")).collect();
    let rows = [
        "{\"a\":2,\"b\":\"x\",\"c\":0}",
        "{\"a\":\"NA\",\"b\":\"x\",\"c\":1}",
        "{\"b\":\"x\",\"c\":\"0,5\"}",
    ];
    let sandbox = Sandbox::new().with("rules", rules).with("a.jsonl", rows.join("\n"));
    for flags in [&["--skip-errors"][..], &["--skip-errors", "--missing", "skip"]] {
        let count = |first: [&str; 2]| {
            sandbox
                .condc(&[&first[..], &["a.jsonl", "-d", "datamine", "-c"], flags].concat())
                .output
        };
        let expected: String = conditions
            .iter()
            .enumerate()
            .map(|(at, it)| format!("{at}\t{}", count(["filter", it])))
            .collect();
        assert_eq!(count(["match", "rules"]), expected);
    }
    sandbox
        .condc(&["match", "-d", "datamine", "rules", "a.jsonl"])
        .assert_fails("a.jsonl:1: rule `2`");
    sandbox
        .condc(&[
            "match",
            "-d",
            "datamine",
            "--first",
            "-c",
            "--missing",
            "skip",
            "rules",
            "a.jsonl",
        ])
        .assert_prints(0, "0\t1\n1\t2\n2\t0\n3\t0\n");
}

#[test]
fn a_set_is_saved_listed_and_matched() {
    let sandbox = Sandbox::new().with("rules", RULES).with("a.csv", TABLE);
    sandbox.condc(&["build", "-d", "tcc", "--rules", "rules", "-o", "p"]).assert_prints(0, "");
    let fresh = |words: &[&str]| sandbox.condc(&[words, &["-d", "tcc"]].concat()).output;
    sandbox
        .condc(&["match", "-p", "p", "a.csv"])
        .assert_prints(0, &fresh(&["match", "rules", "a.csv"]));
    sandbox.condc(&["dump", "-p", "p"]).assert_prints(0, &fresh(&["dump", "--rules", "rules"]));
    assert!(fresh(&["dump", "--rules", "rules"]).starts_with("; 2 rules"));
    sandbox.condc(&["filter", "-p", "p", "a.csv"]).assert_fails("condc match -p");
    sandbox.condc(&["match", "-d", "tcc", "p", "a.csv"]).assert_fails("`-p`");
    sandbox
        .condc(&["build", "-d", "tcc", "--rules", "rules", "-o", "rules"])
        .assert_fails("itself");
}
