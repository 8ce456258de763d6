//! Made-up sets of rules, and rows for them. The same seed gives the same of both.

// The benchmark and the tests each use a part.
#![allow(dead_code)]

use fastrand::Rng;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Shape {
    /// One rare equality among common tests.
    Routing,
    /// Only ranges, short lists and negations, on numbers given as text.
    Targeting,
    /// About seven substrings, prefixes and suffixes, as regexes, on long fields.
    Detection,
    /// Variables against each other, which no index can serve.
    Unindexed,
}

pub enum Clause {
    /// A field, its members, and whether it must be among them.
    Among(&'static str, Vec<String>, bool),
    Between(&'static str, u32, u32),
    /// A field, regexes, and whether one must match it.
    Matches(&'static str, Vec<String>, bool),
    /// In TCC's words.
    Other(String),
}

pub struct Set {
    pub fields: &'static [&'static str],
    pub rules: Vec<Vec<Clause>>,
    pub rows: Vec<Vec<String>>,
}

const REGIONS: [&str; 5] = ["north", "south", "east", "west", "centre"];
const METHODS: [&str; 4] = ["get", "post", "put", "delete"];
const NUMBERS: [&str; 40] = [
    "a", "b", "c", "d", "e", "f", "g", "h", "i", "j", "k", "l", "m", "n", "o", "p", "q", "r", "s",
    "t", "aa", "bb", "cc", "dd", "ee", "ff", "gg", "hh", "ii", "jj", "kk", "ll", "mm", "nn", "oo",
    "pp", "qq", "rr", "ss", "tt",
];

impl Shape {
    /// Only the first `live` of the rules are ones that the rows can match.
    pub fn set(self, count: usize, live: usize, rows: usize) -> Set {
        let fields: &[&str] = match self {
            Shape::Routing => &["tenant", "region", "method", "version"],
            Shape::Targeting => &["age", "income", "hour", "country", "device"],
            Shape::Detection => &["image", "command", "parent"],
            Shape::Unindexed => &NUMBERS,
        };
        let rules = (0..count).map(|number| self.rule(number, number < live)).collect();
        let mut rng = Rng::with_seed(1);
        Set { fields, rules, rows: (0..rows).map(|_| self.row(&mut rng, live)).collect() }
    }

    fn rule(self, number: usize, is_live: bool) -> Vec<Clause> {
        let rng = &mut Rng::with_seed(1000 + number as u64);
        let some = |rng: &mut Rng, count, range: std::ops::Range<u32>| {
            (0..count).map(|_| rng.u32(range.clone()).to_string()).collect()
        };
        let span = |rng: &mut Rng, field, most: u32| {
            let low = rng.u32(..most * 3 / 4);
            Clause::Between(field, low, low + rng.u32(most / 10..most / 2))
        };
        match self {
            Shape::Routing => vec![
                Clause::Among("region", vec![pick(rng, &REGIONS).into()], true),
                Clause::Among(
                    "method",
                    METHODS[rng.usize(..3)..][..2].iter().map(|&it| it.into()).collect(),
                    true,
                ),
                Clause::Among("tenant", vec![tenant(number)], true),
                Clause::Among("version", some(rng, 2, 1..4), true),
            ],
            Shape::Targeting => vec![
                span(rng, "age", 80),
                span(rng, "income", 200_000),
                Clause::Among("country", some(rng, 3, if is_live { 0..40 } else { 40..80 }), true),
                span(rng, "hour", 24),
                Clause::Among("device", some(rng, 2, 0..8), false),
            ],
            Shape::Detection => {
                let word = |index| word(7 * number + index);
                vec![
                    Clause::Matches(
                        "image",
                        vec![format!(r"\\{}\.exe$", word(0)), format!(r"\\{}\.exe$", word(1))],
                        true,
                    ),
                    Clause::Matches(
                        "command",
                        vec![format!("-{}", word(2)), word(3), format!("{} /", word(4))],
                        true,
                    ),
                    Clause::Matches("parent", vec![format!(r"^c:\\{}", word(5)), word(6)], false),
                ]
            }
            Shape::Unindexed => {
                let test = |_| {
                    let first = rng.usize(..NUMBERS.len());
                    let second = (first + rng.usize(1..NUMBERS.len())) % NUMBERS.len();
                    Clause::Other(format!(
                        "%{} {} %{}",
                        NUMBERS[first],
                        pick(rng, &["lt", "gt", "le", "ge"]),
                        NUMBERS[second]
                    ))
                };
                (0..3).map(test).collect()
            }
        }
    }

    fn row(self, rng: &mut Rng, live: usize) -> Vec<String> {
        match self {
            Shape::Routing => vec![
                tenant(rng.usize(..live)),
                pick(rng, &REGIONS).into(),
                pick(rng, &METHODS).into(),
                rng.u32(1..4).to_string(),
            ],
            Shape::Targeting => {
                [80, 200_000, 24, 40, 8].map(|most| rng.u32(..most).to_string()).into()
            }
            Shape::Detection => {
                // One row in four is what some rule looks for.
                let (rule, is_wanted) = (7 * rng.usize(..live), rng.u8(..4) == 0);
                let mut words = |count, joint| {
                    Vec::from_iter((0..count).map(|_| word(usize::MAX / 2 + rng.usize(..500))))
                        .join(joint)
                };
                let (name, flag) = if is_wanted {
                    (word(rule), word(rule + 3))
                } else {
                    (words(1, ""), words(1, ""))
                };
                vec![
                    format!(r"C:\Program Files\{}\{}.EXE", words(4, "\\"), name.to_uppercase()),
                    format!("{name}.exe --{} {flag} /{}", words(10, " --"), words(10, " /")),
                    format!(r"C:\Windows\System32\{}.exe", words(4, "\\")),
                ]
            }
            Shape::Unindexed => NUMBERS.map(|_| rng.u32(..1000).to_string()).into(),
        }
    }
}

fn pick(rng: &mut Rng, words: &[&'static str]) -> &'static str {
    words[rng.usize(..words.len())]
}

fn tenant(number: usize) -> String {
    format!("tenant-{number:06}")
}

/// Six to ten letters that could be spoken, so that words share many of their parts.
fn word(number: usize) -> String {
    let rng = &mut Rng::with_seed(number as u64);
    let syllables = rng.usize(3..=5);
    let mut letter = |letters: &[u8]| char::from(letters[rng.usize(..letters.len())]);
    (0..syllables).flat_map(|_| [letter(b"bcdfghklmnprstvw"), letter(b"aeiou")]).collect()
}

impl Set {
    /// Each rule's name and its condition in TCC.
    pub fn conditions(&self) -> Vec<(String, String)> {
        let any =
            |tests: Vec<String>, wanted: bool| match (&tests[..], if wanted { "" } else { "not " })
            {
                ([only], not) => format!("{not}{only}"),
                (_, not) => format!("{not}({})", tests.join(" .or. ")),
            };
        let clause = |clause: &Clause| match clause {
            Clause::Among(field, members, wanted) => {
                any(members.iter().map(|it| format!("%{field} == {it}")).collect(), *wanted)
            }
            Clause::Between(field, low, high) => {
                format!("%{field} ge {low} .and. %{field} le {high}")
            }
            Clause::Matches(field, regexes, wanted) => {
                any(regexes.iter().map(|it| format!(r#""%{field}" =~ "{it}""#)).collect(), *wanted)
            }
            Clause::Other(test) => test.clone(),
        };
        let rule = |(number, rule): (usize, &Vec<Clause>)| {
            (format!("rule {number}"), Vec::from_iter(rule.iter().map(clause)).join(" .and. "))
        };
        self.rules.iter().enumerate().map(rule).collect()
    }
}
