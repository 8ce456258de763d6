//! Times a row from C, through the installed shared library, against `Vm::eval` in Rust.

#[path = "../tests/suite/installation.rs"]
mod installation;
#[path = "../../../benches/workloads/mod.rs"]
mod workloads;

use std::hint::black_box;
use std::time::Instant;

use condc::{Program, Value, Vm};
use libloading::Library;

use self::installation::{C99, Installation};
use self::workloads::{Mode, ROWS};

const WORKLOADS: [&str; 6] = ["ints", "floats", "substring", "contains", "regex", "ten-tests"];
const PASSES: usize = 200;

/// Calls a function of `row.c`, whose signature the caller must get right.
macro_rules! call {
    ($library:expr, $name:ident($($argument:expr => $ty:ty),*) -> $result:ty) => {
        $library.get::<unsafe extern "C" fn($($ty),*) -> $result>(stringify!($name))
            .unwrap()($($argument),*)
    };
}

/// The C side, with a VM and rows of its own. It borrows their texts.
struct InC<'a>(&'a Library);

impl<'a> InC<'a> {
    fn new(library: &'a Library, program: &Program, values: &[Value<'a>]) -> Self {
        let saved = program.to_bytes();
        // SAFETY: the signatures are those of `row.c`, and it gets as many values as it is told.
        unsafe {
            let (bytes, length, count) = (saved.as_ptr(), saved.len(), values.len());
            call!(library, start(bytes => *const u8, length => usize, count => usize) -> ());
            for &value in values {
                match value {
                    Value::Int(it) => call!(library, add_int(it => i64) -> ()),
                    Value::Float(it) => call!(library, add_float(it => f64) -> ()),
                    Value::Text(it) => {
                        call!(library, add_text(it.as_ptr() => *const u8, it.len() => usize) -> ())
                    }
                    _ => unreachable!("no workload here has {value:?}"),
                }
            }
        }
        Self(library)
    }

    fn count(&self, width: usize) -> usize {
        // SAFETY: the signature is that of `row.c`, and the texts are still there.
        unsafe { call!(self.0, count_rows(width => usize) -> usize) }
    }
}

impl Drop for InC<'_> {
    fn drop(&mut self) {
        // SAFETY: the signature is that of `row.c`.
        unsafe { call!(self.0, finish() -> ()) }
    }
}

/// Lowers `best` to this pass's nanoseconds a row, if those are fewer.
fn time(best: &mut f64, pass: impl FnOnce() -> usize) -> usize {
    let start = Instant::now();
    let count = black_box(pass());
    *best = best.min(start.elapsed().as_secs_f64() * 1e9 / ROWS as f64);
    count
}

fn main() {
    let compiler = format!("{C99} -O2 -shared -fPIC");
    let path = Installation::new("release").build("row.so", &compiler, "benches/row.c");
    // SAFETY: loading it runs no code of ours.
    let library = unsafe { Library::new(path) }.unwrap();

    println!("| | Variables | `eval` in Rust | From C | More |\n|---|--:|--:|--:|--:|");
    let all = || workloads::main_eight().into_iter().chain(workloads::others());
    for name in WORKLOADS {
        let workload = all().find(|it| it.name == name).unwrap();
        let (program, table) = (workload.compile(), workload.table(Mode::Random, ROWS));
        let (values, width) = (workloads::values(&table, ROWS), table.len());
        let (mut vm, in_c) = (Vm::new(&program), InC::new(&library, &program, &values));
        let (mut rust, mut c) = (f64::MAX, f64::MAX);
        for _ in 0..PASSES {
            let rows = values.chunks_exact(width);
            let count = time(&mut rust, || rows.filter(|row| vm.eval(row).unwrap()).count());
            assert_eq!(time(&mut c, || in_c.count(width)), count, "{name}");
        }
        println!("| {name} | {width} | {rust:.1} | {c:.1} | **{:.1}** |", c - rust);
    }
}
