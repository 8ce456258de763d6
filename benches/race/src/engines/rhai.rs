//! `rhai`, with a scope for each row. It has no regexes.

use rhai::{Engine, Scope};

use super::{Cell, named_cells};
use crate::timing::Pass;
use crate::workloads::{Cells, ROWS, Workload};

fn source(workload: &str) -> Option<&'static str> {
    Some(match workload {
        "ints" => "status >= 400 && bytes > 1000 && port != 22",
        "floats" => "lo > 0.0 && lo <= 210.0 && hi <= 297.0",
        "mixed" => r#"(origin == "VIE" || country == "PT") && (score >= 600 || adults == 1)"#,
        "any-of" => {
            r#"switch day.to_lower() { "mon" | "tue" | "wed" | "thu" => true, _ => false }"#
        }
        "wildcard" => r#"file.to_lower().ends_with(".wav") && rate >= 44100"#,
        "contains" => r#"agent.contains("bot")"#,
        "text-nums" => "parse_int(a) < parse_int(b) && parse_int(a) >= 100",
        _ => return None,
    })
}

pub fn enter<'a>(workload: &'a Workload, table: &'a [Cells]) -> Option<Pass<'a>> {
    let engine = Engine::new();
    let tree = engine.compile(source(workload.name)?).unwrap();
    let scope = |row| {
        let mut scope = Scope::new();
        for (name, cell) in named_cells(workload, table, row) {
            match cell {
                Cell::Unset => scope.push(name, ()),
                Cell::Int(int) => scope.push(name, int),
                Cell::Float(float) => scope.push(name, float),
                Cell::Bool(truth) => scope.push(name, truth),
                Cell::Text(text) => scope.push(name, text.to_owned()),
            };
        }
        scope
    };
    let mut scopes: Vec<_> = (0..ROWS).map(scope).collect();
    let holds = move |scope: &mut Scope| engine.eval_ast_with_scope::<bool>(scope, &tree).unwrap();
    Some(Box::new(move || scopes.iter_mut().map(|scope| usize::from(holds(scope))).sum()))
}
