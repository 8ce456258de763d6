//! Times a counting loop of a million IFs in each dialect.

// Criterion's macros make public functions without documentation.
#![allow(missing_docs)]

mod workloads;

use condc::Vm;
use criterion::{Criterion, Throughput, criterion_group, criterion_main};

fn counting_loops(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("a million rounds");
    group.throughput(Throughput::Elements(workloads::ROUNDS as u64)).sample_size(10);
    for (dialect, program) in workloads::counting_loops() {
        let mut vm = Vm::new(&program);
        group.bench_function(dialect.name(), |bencher| bencher.iter(|| workloads::count(&mut vm)));
    }
}

criterion_group!(benches, counting_loops);
criterion_main!(benches);
