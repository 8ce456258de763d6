//! How time grows with threads and with the size of a set, and the times of compiling and of scripts.

use std::hint::black_box;
use std::thread;

use condc::{Program, Vm};

use crate::engines::{self, by_hand};
use crate::timing::{Pass, race_apart};
use crate::workloads::{self, Mode, ROWS, Workload};

pub fn report() {
    println!("\nScaling\n");
    let workloads = workloads::main_eight();
    let named = |name| workloads.iter().find(|workload| workload.name == name).unwrap();
    threads(named("regex"));
    compiling(named("mixed"));
    sets();
}

pub fn scripts() {
    println!("\nCounting loops\n");
    let loops = workloads::counting_loops();
    let times = race_apart(loops.each_ref().map(|(_, program)| -> Pass {
        let mut vm = Vm::new(program);
        Box::new(move || workloads::count(&mut vm))
    }));
    for ((dialect, _), time) in loops.iter().zip(times) {
        println!("- {dialect}: {:.0} ns a round", time / workloads::ROUNDS as f64);
    }
}

fn threads(workload: &Workload) {
    /// So that starting a thread does not count.
    const PASSES: usize = 20;
    let (table, program) = (workload.table(Mode::Random, ROWS), workload.compile());
    let values = workloads::values(&table, ROWS);
    let regex = regex::Regex::new(by_hand::PATH_PATTERN).unwrap();
    let ours = || {
        let mut vm = Vm::new(&program);
        (0..PASSES).map(|_| engines::count_rows(&mut vm, &values, 1)).sum()
    };
    let by_hand = || {
        let own = regex.clone();
        (0..PASSES * ROWS).filter(|row| own.is_match(table[0].text(row % ROWS))).count()
    };
    fn on<'a>(count: usize, work: &'a (impl Fn() -> usize + Sync)) -> Pass<'a> {
        Box::new(move || {
            thread::scope(|scope| {
                let threads: Vec<_> = (0..count).map(|_| scope.spawn(work)).collect();
                threads.into_iter().map(|thread| thread.join().unwrap()).sum()
            })
        })
    }
    let [one, two, hand_one, hand_two] =
        race_apart([on(1, &ours), on(2, &ours), on(1, &by_hand), on(2, &by_hand)]);
    let (ours, by_hand) = (2.0 * one / two, 2.0 * hand_one / hand_two);
    println!("- Two threads on one regex: {ours:.2} times the rows of one; by hand {by_hand:.2}");
}

fn compiling(workload: &Workload) {
    let (environment, source) = (cel::Env::stdlib(), engines::cel::source(workload.name).unwrap());
    let [ours, cel] = race_apart([
        Box::new(|| black_box(workload.compile()).variables().len()),
        Box::new(|| usize::from(black_box(environment.compile(source)).is_ok())),
    ]);
    println!("- Compiling `{}`: {:.1} µs; cel {:.1} µs", workload.name, ours / 1e3, cel / 1e3);
}

fn sets() {
    for (kind, of_text) in [("integers", false), ("texts", true)] {
        let cases = [10, 1000].map(|count| workloads::equalities(count, of_text));
        fn pass((program, table): &(Program, Vec<workloads::Cells>)) -> Pass<'_> {
            let (mut vm, values) = (Vm::new(program), workloads::values(table, ROWS));
            Box::new(move || engines::count_rows(&mut vm, &values, 1))
        }
        let [few, many] = race_apart(cases.each_ref().map(pass)).map(|time| time / ROWS as f64);
        println!("- An OR of 1,000 {kind}: {many:.1} ns a row; of 10, {few:.1} ns");
    }
}
