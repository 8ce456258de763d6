//! `cel`, with a context for each row. It compiles a regex anew at each call, so it does not run
//! the workloads that need one.

use std::sync::Arc;

use cel::{Context, Env, Value};

use super::{Cell, named_cells};
use crate::timing::Pass;
use crate::workloads::{Cells, ROWS, Workload};

pub fn source(workload: &str) -> Option<&'static str> {
    Some(match workload {
        "ints" => "status >= 400 && bytes > 1000 && port != 22",
        "floats" => "lo > 0.0 && lo <= 210.0 && hi <= 297.0",
        "mixed" => "(origin == 'VIE' || country == 'PT') && (score >= 600 || adults == 1)",
        "wildcard" => "(file.endsWith('.wav') || file.endsWith('.WAV')) && rate >= 44100",
        "contains" => "agent.contains('bot')",
        "text-nums" => "int(a) < int(b) && int(a) >= 100",
        _ => return None,
    })
}

pub fn enter<'a>(workload: &'a Workload, table: &'a [Cells]) -> Option<Pass<'a>> {
    let environment = Arc::new(Env::stdlib());
    let program = environment.compile(source(workload.name)?).unwrap();
    let context = |row| {
        let mut context = Context::with_env(Arc::clone(&environment));
        for (name, cell) in named_cells(workload, table, row) {
            let value: Value = match cell {
                Cell::Unset => Value::Null,
                Cell::Int(int) => int.into(),
                Cell::Float(float) => float.into(),
                Cell::Bool(truth) => truth.into(),
                Cell::Text(text) => text.into(),
            };
            context.add_variable_from_value(name, value);
        }
        context
    };
    let contexts: Vec<_> = (0..ROWS).map(context).collect();
    let holds = move |context: &&Context| program.execute(context).unwrap() == Value::Bool(true);
    Some(Box::new(move || contexts.iter().filter(&holds).count()))
}
