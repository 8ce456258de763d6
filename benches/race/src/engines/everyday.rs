//! The everyday conditions as a careful programmer would write them in Rust: on borrowed slices, with
//! no allocation, and with no thought for values that the rows do not hold.

use memchr::memmem::Finder;
use regex::Regex;

use super::by_hand::pass;
use crate::timing::Pass;
use crate::workloads::{Cells, Workload};

fn contains_blind(text: &[u8], needle: &[u8]) -> bool {
    let firsts = memchr::memchr2_iter(needle[0], needle[0].to_ascii_uppercase(), text);
    { firsts }
        .any(|at| text[at..].get(..needle.len()).is_some_and(|it| it.eq_ignore_ascii_case(needle)))
}

fn equals_upper(text: &str, upper: &str) -> bool {
    text.chars().flat_map(char::to_uppercase).eq(upper.chars())
}

pub fn enter<'a>(workload: &'a Workload, table: &'a [Cells]) -> Option<Pass<'a>> {
    use Cells::{Floats, Ints};
    let one = |row| table[0].text(row);
    let two = |row| (table[0].text(row), table[1].text(row));
    match (workload.name, table) {
        ("left", _) => pass(one, |code| {
            code.as_bytes().get(..3).is_some_and(|it| it.eq_ignore_ascii_case(b"ERR"))
        }),
        ("upper", _) => pass(one, |name| name.eq_ignore_ascii_case("README.TXT")),
        ("ext", _) => pass(one, |file| {
            let file = file.as_bytes();
            let extension =
                file.iter().rposition(|&byte| byte == b'.').map_or(&[][..], |at| &file[at + 1..]);
            extension.eq_ignore_ascii_case(b"mp3") || extension.eq_ignore_ascii_case(b"flac")
        }),
        ("index", _) => pass(one, |path| contains_blind(path.as_bytes(), b"temp")),
        ("regex-fn", _) => {
            let regex = Regex::new("^[a-z]+[0-9]+$").unwrap();
            pass(one, move |name| regex.is_match(name))
        }
        ("eval", [price, Ints(count)]) => pass(
            |row| (price.text(row), count[row]),
            |row| row.0.parse::<f64>().is_ok_and(|price| price * row.1 as f64 > 100.501),
        ),
        ("float-math", [Floats(stop), Floats(start)]) => {
            pass(|row| (stop[row], start[row]), |row| row.0 - row.1 > 25.05)
        }
        ("replace", _) => {
            let finder = Finder::new("temp");
            pass(one, move |path| finder.find(path.as_bytes()).is_some())
        }
        ("two-texts", _) => pass(two, |row| row.0.eq_ignore_ascii_case(row.1)),
        ("joined", _) => pass(two, |row| row.0 == "linux" && row.1 == "x64"),
        ("unset", [mode, retries]) => pass(
            |row| (mode.maybe_text(row), retries.maybe_text(row)),
            |row| {
                row.0.is_some_and(|mode| mode.eq_ignore_ascii_case("fast"))
                    || row.1.is_some_and(|retries| retries.parse::<i64>().is_ok_and(|it| it >= 3))
            },
        ),
        ("accents", _) => {
            pass(one, |city| equals_upper(city, "ZÜRICH") || equals_upper(city, "KÖLN"))
        }

        ("length", _) => pass(one, |name| name.chars().count() > 8),
        ("word", _) => pass(one, |line| {
            line.split_ascii_whitespace().nth(2).is_some_and(|it| it.eq_ignore_ascii_case("error"))
        }),
        ("stem", _) => pass(one, |file| {
            let name = file.rsplit(['/', '\\']).next().unwrap_or(file);
            let stem = name.bytes().rposition(|byte| byte == b'.').map_or(name, |at| &name[..at]);
            stem.eq_ignore_ascii_case("readme") || stem.chars().count() > 12
        }),
        ("modulo", [Ints(a), Ints(b)]) => {
            pass(|row| (a[row], b[row]), |row| (row.0 + row.1) % 7 == 0)
        }
        ("share", [Ints(a), Ints(b)]) => {
            pass(|row| (a[row], b[row]), |row| row.0 as f64 / row.1 as f64 * 100.0 >= 50.0)
        }
        ("distance", [Floats(a), Floats(b), Floats(c)]) => pass(
            |row| (a[row], b[row], c[row]),
            |row| (row.0 - row.1).abs() < 5.0 && row.0 * 2.0 > row.2,
        ),
        ("product", [Floats(au), Floats(width)]) => {
            pass(|row| (au[row], width[row]), |row| row.0 * row.1 >= 100.0)
        }
        ("margin", [Floats(au), Floats(price), Floats(cost)]) => {
            pass(|row| (au[row], price[row], cost[row]), |row| row.0 * row.1 - 1.0 > row.2)
        }
        ("middle", _) => pass(one, |code| {
            code.as_bytes().get(1..3).is_some_and(|it| it.eq_ignore_ascii_case(b"rr"))
        }),
        ("padded", _) => pass(two, |row| {
            row.0.trim_ascii().parse::<i64>().is_ok_and(|size| size > 100)
                && row.1.trim_ascii().eq_ignore_ascii_case("file")
        }),
        ("full-name", _) => pass(two, |row| row.0 == "Ada" && row.1 == "Stone"),
        ("glued", _) => pass(two, |row| "AdaStone".strip_prefix(row.0) == Some(row.1)),
        ("formula", [Ints(a), Ints(b), Ints(c)]) => {
            pass(|row| (a[row], b[row], c[row]), |row| (row.0 * 3 + row.1) % 10 < row.2 / 100)
        }
        _ => None,
    }
}
