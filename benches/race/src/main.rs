//! Races condc against other engines. Run it with `cargo run --release` in this folder.
//!
//! Arguments narrow it down: the parts `random`, `steady`, `others`, `everyday`, `further`, `patterns`,
//! `scaling` and `scripts`, the names of workloads, and `quick` to leave out the scripting engines. The
//! variable `KERNELS` picks the vector kernels, such as `avx2` or `portable`.

mod engines;
mod growth;
mod scaling;
mod timing;
#[path = "../../workloads/mod.rs"]
mod workloads;

use engines::ENGINES;
use timing::{Contender, race};
use workloads::{Mode, ROWS, Workload};

/// Nanoseconds a row for each of `ENGINES`, where it can express the workload.
type Times = Vec<Option<f64>>;

const SCRIPTING: [&str; 3] = ["LuaJIT", "cel", "rhai"];

fn main() {
    let words: Vec<String> = std::env::args().skip(1).collect();
    let asked = |word: &str| words.iter().any(|it| it == word);
    let parts =
        ["random", "steady", "others", "everyday", "further", "patterns", "scaling", "scripts"];
    let wanted = |part: &str| asked(part) || !parts.into_iter().any(asked);
    let named = |mut workloads: Vec<Workload>| {
        if workloads.iter().any(|workload| asked(workload.name)) {
            workloads.retain(|workload| asked(workload.name));
        }
        workloads
    };
    if wanted("random") {
        compare("Random rows", &named(workloads::main_eight()), Mode::Random, !asked("quick"));
    }
    if wanted("steady") {
        compare("Steady rows", &named(workloads::main_eight()), Mode::Steady, false);
    }
    if wanted("others") {
        compare("Other conditions, random rows", &named(workloads::others()), Mode::Random, false);
    }
    for (part, title, workloads) in [
        ("everyday", "Everyday conditions", workloads::everyday::twelve()),
        ("further", "Further everyday conditions", workloads::everyday::further()),
        ("patterns", "Patterns", workloads::patterns()),
    ] {
        if wanted(part) {
            compare(&format!("{title}, random rows"), &named(workloads), Mode::Random, false);
        }
    }
    if wanted("scaling") {
        scaling::report();
        growth::report();
    }
    if wanted("scripts") {
        scaling::scripts();
    }
}

fn compare(title: &str, workloads: &[Workload], mode: Mode, with_scripting: bool) {
    let columns: Vec<Times> =
        workloads.iter().map(|it| measure(it, mode, with_scripting)).collect();
    let names: Vec<_> = workloads.iter().map(|workload| workload.name).collect();
    println!("\n{title}, nanoseconds a row\n\n| | {} | mean |", names.join(" | "));
    println!("|---|{}", "--:|".repeat(names.len() + 1));
    let times_of = |name: &str| -> Times {
        let engine = ENGINES.iter().position(|engine| engine.0 == name).unwrap();
        columns.iter().map(|times| times[engine]).collect()
    };
    ENGINES.iter().for_each(|(name, _)| print_row(name, &times_of(name)));

    let combine = |a: Times, b: Times, how: fn(Option<f64>, Option<f64>) -> Option<f64>| -> Times {
        a.into_iter().zip(b).map(|(a, b)| how(a, b)).collect()
    };
    let fastest = |a, b| combine(a, b, |a, b| a.into_iter().chain(b).reduce(f64::min));
    let scripting = SCRIPTING.map(times_of).into_iter().reduce(fastest).unwrap();
    for (label, slower, faster) in [
        ("wirefilter ÷ `eval`", times_of("wirefilter"), "`eval`"),
        ("fastest scripting ÷ `eval`", scripting, "`eval`"),
        ("`eval` ÷ by hand", times_of("`eval`"), "Rust by hand"),
        ("`eval_batch` ÷ by hand", times_of("`eval_batch`"), "Rust by hand"),
        ("the loop in LuaJIT ÷ `eval`", times_of("A loop inside LuaJIT"), "`eval`"),
        ("Arrow ÷ `eval_batch`", times_of("Arrow kernels"), "`eval_batch`"),
    ] {
        print_row(
            &format!("**{label}**"),
            &combine(slower, times_of(faster), |a, b| Some(a? / b?)),
        );
    }
}

fn measure(workload: &Workload, mode: Mode, with_scripting: bool) -> Times {
    let table = workload.table(mode, ROWS);
    let entered = ENGINES.iter().map(|(name, enter)| {
        let takes_part = with_scripting || !SCRIPTING.contains(name);
        Some(Contender { name, pass: takes_part.then(|| enter(workload, &table))?? })
    });
    let mut contenders: Vec<Option<Contender>> = entered.collect();
    let mut times = race(workload.name, contenders.iter_mut().flatten().collect()).into_iter();
    contenders
        .iter()
        .map(|it| it.as_ref().and_then(|_| Some(times.next()? / ROWS as f64)))
        .collect()
}

/// With the geometric mean of the figures that there are.
fn print_row(label: &str, figures: &[Option<f64>]) {
    let logs: Vec<f64> = figures.iter().flatten().map(|figure| figure.ln()).collect();
    if logs.is_empty() {
        return;
    }
    let mean = (logs.iter().sum::<f64>() / logs.len() as f64).exp();
    let cell = |figure: &Option<f64>| match figure {
        None => "-".to_owned(),
        Some(figure @ 10.0..) => format!("{figure:.0}"),
        Some(figure @ 2.0..) => format!("{figure:.1}"),
        Some(figure) => format!("{figure:.2}"),
    };
    let cells: Vec<String> = figures.iter().chain([&Some(mean)]).map(cell).collect();
    println!("| {label} | {} |", cells.join(" | "));
}
