//! Each condition as a Rust function, called once a row.

use std::hint::black_box;

use memchr::memmem::Finder;
use regex::Regex;

use crate::timing::Pass;
use crate::workloads::{Cells, ROWS, Workload};

pub const PATH_PATTERN: &str = "^/api/v[0-9]+/(users|orders)/[0-9]+";
pub const INNER_PATTERN: &str = "[a-m]+bot[a-z]{2}";

pub fn pass<'a, R: 'a>(
    row: impl Fn(usize) -> R,
    test: impl Fn(&R) -> bool + 'a,
) -> Option<Pass<'a>> {
    let rows: Vec<R> = (0..ROWS).map(row).collect();
    Some(Box::new(move || {
        // Hidden, or the compiler would inline the test and turn the loop into a column kernel.
        let test: &dyn Fn(&R) -> bool = black_box(&test);
        rows.iter().map(|row| usize::from(test(row))).sum()
    }))
}

pub fn enter<'a>(workload: &'a Workload, table: &'a [Cells]) -> Option<Pass<'a>> {
    use Cells::{Floats, Ints};
    match (workload.name, table) {
        ("ints", [Ints(status), Ints(bytes), Ints(port)]) => pass(
            |row| (status[row], bytes[row], port[row]),
            |row| row.0 >= 400 && row.1 > 1000 && row.2 != 22,
        ),
        ("floats", [Floats(lo), Floats(hi)]) => {
            pass(|row| (lo[row], hi[row]), |row| row.0 > 0.0 && row.0 <= 210.0 && row.1 <= 297.0)
        }
        ("mixed", [origin, country, Ints(score), Ints(adults)]) => pass(
            |row| (origin.text(row), country.text(row), score[row], adults[row]),
            |row| (row.0 == "VIE" || row.1 == "PT") && (row.2 >= 600 || row.3 == 1),
        ),
        ("any-of", [day]) => pass(
            |row| day.text(row),
            |day| ["Mon", "Tue", "Wed", "Thu"].iter().any(|it| day.eq_ignore_ascii_case(it)),
        ),
        ("wildcard", [file, Ints(rate)]) => pass(
            |row| (file.text(row).as_bytes(), rate[row]),
            |row| {
                row.0.last_chunk::<4>().is_some_and(|it| it.eq_ignore_ascii_case(b".wav"))
                    && row.1 >= 44100
            },
        ),
        ("regex", [path]) => {
            let regex = Regex::new(PATH_PATTERN).unwrap();
            pass(|row| path.text(row), move |path| regex.is_match(path))
        }
        ("contains", [agent]) => {
            let finder = Finder::new("bot");
            pass(|row| agent.text(row), move |agent| finder.find(agent.as_bytes()).is_some())
        }
        ("text-nums", [a, b]) => pass(
            |row| (a.text(row), b.text(row)),
            |row| matches!((row.0.parse::<i64>(), row.1.parse::<i64>()), (Ok(a), Ok(b)) if a < b && a >= 100),
        ),
        ("blind" | "blind-long" | "blind-short" | "stars" | "inner", [text]) => {
            let regex = Regex::new(match workload.name {
                "blind" => "(?i)bot",
                "blind-long" => "(?i)spider",
                "blind-short" => "(?i)wav",
                "stars" => r"compatible.*bot.*\)$",
                _ => INNER_PATTERN,
            })
            .unwrap();
            pass(|row| text.text(row), move |text| regex.is_match(text))
        }
        _ => None,
    }
}
