//! An embedder that gives Dos9 scripts commands of its own.
//!
//! Run it with `cargo run --example commands`.

use std::collections::HashMap;
use std::io;
use std::sync::Arc;

use condc::{Command, Compiler, Dialect, Host, Limits, Stage, Stream, SystemHost, Value, Vm};

const SCRIPT: &str = r#"
for %%I in (bolts nuts washers) do (
    in-stock %%I 10 && echo %%I: enough || echo %%I: order more, only !left! left
)
inventory | find "ts"
"#;

/// Adds `in-stock` and `inventory`, and leaves all else to the system.
struct Warehouse {
    stock: Arc<HashMap<&'static str, i64>>,
    system: SystemHost,
}

impl Warehouse {
    /// `in-stock ITEM COUNT` succeeds if there are that many, and sets `left`.
    fn in_stock(&self, command: &mut Command<'_>) -> io::Result<i32> {
        let mut words = command.arguments().map(String::from_utf8_lossy);
        let (Some(item), Some(Ok(wanted))) = (words.next(), words.next().map(|it| it.parse()))
        else {
            return Err(io::Error::other("write `in-stock ITEM COUNT`"));
        };
        let left = self.stock.get(&*item).copied().unwrap_or(0);
        command.set_variable("left", left);
        Ok(i32::from(left < wanted))
    }

    /// Prints through the host, so that redirections and pipes apply.
    fn inventory(&mut self) -> io::Result<i32> {
        let mut lines: Vec<_> =
            self.stock.iter().map(|it| format!("{} {}\n", it.0, it.1)).collect();
        lines.sort();
        self.system.print(Stream::Output, lines.concat().as_bytes()).map(|()| 0)
    }
}

impl Host for Warehouse {
    fn fallback(&mut self) -> Option<&mut dyn Host> {
        Some(&mut self.system)
    }

    fn command(&mut self, command: &mut Command<'_>) -> io::Result<i32> {
        match command.name() {
            b"in-stock" => self.in_stock(command),
            b"inventory" => self.inventory(),
            _ => self.system.command(command),
        }
    }

    /// Each stage of a pipe gets a host that knows the same commands.
    fn fork(&mut self, stage: Stage) -> io::Result<Box<dyn Host + Send>> {
        let system = self.system.fork_system(stage)?;
        Ok(Box::new(Warehouse { stock: Arc::clone(&self.stock), system }))
    }
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let stock = Arc::new(HashMap::from([("bolts", 40), ("nuts", 3), ("washers", 12)]));
    let mut host = Warehouse { stock, system: SystemHost::new(Dialect::Dos9) };

    // The budget stops a script that would never end.
    let mut limits = Limits::default();
    limits.steps = Some(10_000);
    let script = Compiler::new(Dialect::Dos9).compile_script(SCRIPT)?;
    Vm::new(&script).limits(limits).run(&[], &mut host)?;
    host.system.flush()?;

    // A chain is a condition too: true if it leaves ERRORLEVEL at 0.
    let chain = condc::compile(Dialect::Dos9, "in-stock bolts %n% && in-stock washers %n%")?;
    let mut vm = Vm::new(&chain);
    let mut row = vec![Value::Unset; chain.variables().len()];
    let slot = chain.variables().iter().position(|it| it.name() == "n").ok_or("no variable n")?;
    let mut possible = 0;
    for size in 1..=100 {
        row[slot] = Value::Int(size);
        possible += i32::from(vm.eval_with(&row, &mut host)?);
    }
    println!("{possible} of 100 order sizes can be filled");
    Ok(())
}
