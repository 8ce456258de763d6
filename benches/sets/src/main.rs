//! Races rule sets. Run it with `cargo run --release` in this folder.
//!
//! The arguments `loop`, `peers`, `growth` and `build` pick parts. `RULES.jsonl ROWS.jsonl` races a set
//! of your own: TCC conditions under the key `condition`, on rows of text.

mod peers;
#[path = "../../race/src/timing.rs"]
mod timing;
#[path = "../../workloads/sets.rs"]
mod workloads;

use std::time::Instant;

use condc::{Compiler, Dialect, Limits, Matcher, Value, Vm};
use timing::{Contender, Pass, race, race_apart};
use workloads::{Set, Shape};

const INDEXED: [Shape; 3] = [Shape::Routing, Shape::Targeting, Shape::Detection];

fn main() {
    let words: Vec<String> = std::env::args().skip(1).collect();
    if let [rules, rows] = &words[..]
        && rules.ends_with(".jsonl")
    {
        return of_files(rules, rows);
    }
    let parts: [(&str, fn()); 4] =
        [("build", build), ("loop", against_a_loop), ("growth", growth), ("peers", against_peers)];
    for (name, part) in parts {
        if words.is_empty() || words.iter().any(|it| it == name) {
            part();
        }
    }
}

fn compiler(fields: &[impl AsRef<str>]) -> Compiler {
    // 100,000 rules for detection are a little past the default.
    let limits = Limits::default().with_rule_set_bytes(2 << 30);
    Compiler::new(Dialect::Tcc).limits(limits).variables(fields)
}

fn values(rows: &[Vec<String>]) -> Vec<Vec<Value<'_>>> {
    rows.iter().map(|row| row.iter().map(|it| it.as_str().into()).collect()).collect()
}

fn by_set<'a>(
    compiler: &Compiler,
    rules: Vec<(String, String)>,
    rows: &'a [Vec<String>],
) -> Pass<'a> {
    let (mut matcher, rows) = (Matcher::new(&compiler.compile_rules(rules).unwrap()), values(rows));
    Box::new(move || rows.iter().map(|row| matcher.all(row).unwrap().len()).sum())
}

fn by_loop<'a>(
    compiler: &Compiler,
    rules: &[(String, String)],
    rows: &'a [Vec<String>],
) -> Pass<'a> {
    let mut vms: Vec<_> =
        rules.iter().map(|rule| Vm::new(&compiler.compile(&rule.1).unwrap())).collect();
    let rows = values(rows);
    Box::new(move || {
        rows.iter()
            .map(|row| vms.iter_mut().map(|vm| usize::from(vm.eval(row).unwrap())).sum::<usize>())
            .sum()
    })
}

fn of_set(set: &Set) -> Pass<'_> {
    by_set(&compiler(set.fields), set.conditions(), &set.rows)
}

/// Nanoseconds a row for each pass. They must all find the same number of matches.
fn times(passes: Vec<Pass>, rows: usize) -> Vec<f64> {
    let mut contenders: Vec<_> =
        passes.into_iter().map(|pass| Contender { name: "a contender", pass }).collect();
    race("its rows", contenders.iter_mut().collect())
        .iter()
        .map(|time| time / rows as f64)
        .collect()
}

fn loop_and_set(
    title: &str,
    compiler: &Compiler,
    rules: Vec<(String, String)>,
    rows: &[Vec<String>],
) {
    let (count, looped, mut set) =
        (rules.len(), by_loop(compiler, &rules, rows), by_set(compiler, rules, rows));
    let matches = set() as f64 / rows.len() as f64;
    let [slow, fast] = times(vec![looped, set], rows.len())[..] else { return };
    println!("| {title} | {count} | {matches:.2} | {slow:.0} | {fast:.0} | {:.2} |", slow / fast);
}

fn against_a_loop() {
    println!(
        "\n| Set | Rules | Matches a row | A loop of `eval`, ns | `all`, ns | Times as fast |"
    );
    for shape in INDEXED.into_iter().chain([Shape::Unindexed]) {
        for count in [1000, 10_000] {
            let set = shape.set(count, count, 500_000 / count);
            loop_and_set(&format!("{shape:?}"), &compiler(set.fields), set.conditions(), &set.rows);
        }
    }
}

/// Neither peer can express a negated substring, and so the rules for detection.
fn against_peers() {
    println!("\n| Set | Rules | `all`, ns | a-tree | quamina |");
    for (shape, count) in
        [Shape::Routing, Shape::Targeting].into_iter().flat_map(|it| [(it, 1000), (it, 10_000)])
    {
        let set = shape.set(count, count, 1000);
        let passes = [Some(of_set(&set)), peers::a_tree(&set), peers::quamina(&set)];
        let takes_part = passes.each_ref().map(Option::is_some);
        let mut times = times(passes.into_iter().flatten().collect(), set.rows.len()).into_iter();
        let cells = takes_part.map(|it| {
            it.then(|| times.next()).flatten().map_or("-".into(), |it| format!("{it:.0}"))
        });
        println!("| {shape:?} | {count} | {} |", cells.join(" | "));
    }
}

fn growth() {
    println!("\n| Set | Rules | A hundred times as many, with the same matches |");
    for (shape, count) in INDEXED.into_iter().flat_map(|it| [(it, 10), (it, 100), (it, 1000)]) {
        let sets = [count, 100 * count].map(|it| shape.set(it, count, 2000));
        let [few, many] = race_apart(sets.each_ref().map(of_set));
        println!("| {shape:?} | {count} | {:.1} times the time |", many / few);
    }
}

fn build() {
    let set = Shape::Routing.set(100_000, 100_000, 1);
    let (compiler, rules) = (compiler(set.fields), set.conditions());
    drop(set);
    let start = Instant::now();
    rules.iter().for_each(|rule| drop(compiler.compile(&rule.1).unwrap()));
    let (apart, start) = (start.elapsed(), Instant::now());
    drop(Matcher::new(&compiler.compile_rules(rules).unwrap()));
    println!(
        "\n100,000 routing rules: {apart:.2?} to compile one by one, {:.2?} as a set",
        start.elapsed()
    );
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    status.lines().filter(|it| it.starts_with("VmHWM")).for_each(|it| println!("{it}"));
}

fn of_files(rules: &str, rows: &str) {
    let objects = |path| -> Vec<serde_json::Value> {
        std::fs::read_to_string(path)
            .unwrap()
            .lines()
            .map(|it| serde_json::from_str(it).unwrap())
            .collect()
    };
    let text = |it: &serde_json::Value| it.as_str().unwrap_or_default().to_owned();
    let rules: Vec<_> = objects(rules)
        .iter()
        .enumerate()
        .map(|(at, it)| (at.to_string(), text(&it["condition"])))
        .collect();
    let set = Compiler::new(Dialect::Tcc).compile_rules(rules.clone()).unwrap();
    let fields: Vec<_> = set.variables().iter().map(|it| it.name()).collect();
    let rows: Vec<_> =
        objects(rows).iter().map(|row| fields.iter().map(|it| text(&row[it])).collect()).collect();
    loop_and_set("Yours", &compiler(&fields), rules, &rows);
}
