//! Times compiling and evaluating conditions.

// Criterion's macros make public functions without documentation.
#![allow(missing_docs)]

mod workloads;

use condc::{Mask, Vm};
use criterion::{Criterion, Throughput, criterion_group, criterion_main};
use workloads::{Mode, ROWS, Workload, everyday, main_eight};

fn twenty() -> impl Iterator<Item = Workload> {
    main_eight().into_iter().chain(everyday::twelve())
}

fn compile(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("compile");
    for workload in twenty() {
        group.bench_function(workload.name, |bencher| bencher.iter(|| workload.compile()));
    }
}

fn evaluate(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("evaluate");
    group.throughput(Throughput::Elements(ROWS as u64));
    for workload in twenty() {
        let (table, mut vm) = (workload.table(Mode::Random, ROWS), Vm::new(&workload.compile()));
        let values = workloads::values(&table, ROWS);
        group.bench_function(format!("rows/{}", workload.name), |bencher| {
            bencher.iter(|| values.chunks(table.len()).filter(|row| vm.eval(row).unwrap()).count());
        });
        let columns: Vec<_> = table.iter().map(|cells| cells.column(0..ROWS)).collect();
        let mut mask = Mask::new();
        group.bench_function(format!("columns/{}", workload.name), |bencher| {
            bencher.iter(|| vm.eval_batch(&columns, &mut mask).map(|()| mask.count()).unwrap());
        });
    }
}

criterion_group! {
    name = benches;
    config = Criterion::default().sample_size(30).measurement_time(std::time::Duration::from_secs(2));
    targets = compile, evaluate
}
criterion_main!(benches);
