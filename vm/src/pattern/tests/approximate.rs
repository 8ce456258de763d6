//! TRE's matching with edits.

use super::*;

#[test]
fn limits() {
    let rows: &[Row] = &[
        ("^(abc){+1}$", &["abc", "xabc", "aébc", "abcx"], &["ab", "axc", "xabcx"]),
        ("^(abc){-2,#1}$", &["x", "é", "ab"], &["", "abcx", "xy"]),
        ("^(abc){~2 #1 +}$", &["xbcy", "abcxy"], &["xyc", "ab", "abcxyz"]),
        ("^(abc){~}$", &["", "anything"], &[]),
        ("^(abc){#0}$", &["abc"], &["abx"]),
        ("^(a{255}b){-256}$", &[""], &["c"]),
        (r"^(\d[[:alpha:]]){#1}?$", &["xa", "11"], &["x1"]),
    ];
    check(Syntax::Tre, Fold::None, rows);
}

#[test]
fn costs() {
    let rows: &[Row] = &[
        ("^(abc){ 2i +1d 3s < 4 }$", &["", "xab", "axc"], &["xabcx", "ax"]),
        ("^(abc){ 5d }$", &[""], &["abx"]),
        ("^(abc){<3}$", &["a", "xbcx"], &["", "xyz"]),
        ("^(abc){#2<1}$", &["xyc"], &["xyz", "ab"]),
        ("^(abc){ 1d<2 +1}$", &["xbc"], &["a", "xxabc"]),
        ("^(abc){-1 1d1i<4}$", &["xxbc"], &["a", "xxxbc"]),
        ("^(abc){<0}$", &[], &["abc"]),
    ];
    check(Syntax::Tre, Fold::None, rows);
}

#[test]
fn each_atom_has_its_own_budget() {
    let rows: &[Row] = &[
        ("^(ab){#1}(cd){#1}$", &["xbcx"], &["xxcd"]),
        ("^((ab){#1}-)+$", &["xb-ax-"], &["ab-xx-"]),
        ("^(ab){#1}{2}$", &["xbxb"], &["xxab"]),
        ("^(ab){2}{#1}$", &["abxb"], &["xbxb"]),
        ("^(a|bc*|d{2,3}){-1}e$", &["e", "cce", "de"], &["dddde"]),
        ("(^ab$){+1}", &["xab", "abx"], &["xabx"]),
    ];
    check(Syntax::Tre, Fold::None, rows);
}

#[test]
fn another_case_is_no_edit() {
    check(Syntax::Tre, Fold::Lower, &[("^(été){#1}$", &["ÉTA"], &["ETA"])]);
}
