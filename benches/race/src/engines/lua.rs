//! LuaJIT through `mlua`: one call a row, with the cells as arguments and the strings interned.

use mlua::{Function, Lua, RegistryKey, Value};

use super::{Cell, named_cells};
use crate::timing::Pass;
use crate::workloads::{Cells, ROWS, Workload};

fn source(workload: &str) -> Option<&'static str> {
    Some(match workload {
        "ints" => "return status >= 400 and bytes > 1000 and port ~= 22",
        "floats" => "return lo > 0 and lo <= 210 and hi <= 297",
        "mixed" => "return (origin == 'VIE' or country == 'PT') and (score >= 600 or adults == 1)",
        "any-of" => {
            "local d = day:lower() return d == 'mon' or d == 'tue' or d == 'wed' or d == 'thu'"
        }
        "wildcard" => "return file:sub(-4):lower() == '.wav' and rate >= 44100",
        "regex" => {
            "local kind = path:match('^/api/v%d+/(%l+)/%d') return kind == 'users' or kind == 'orders'"
        }
        "contains" => "return agent:find('bot', 1, true) ~= nil",
        "text-nums" => "local n = tonumber(a) return n < tonumber(b) and n >= 100",
        _ => return None,
    })
}

pub fn enter<'a>(workload: &'a Workload, table: &'a [Cells]) -> Option<Pass<'a>> {
    let (lua, body) = (Lua::new(), source(workload.name)?);
    let names: Vec<_> = workload.variables.iter().map(|(name, _)| *name).collect();
    let function = format!("return function({}) {body} end", names.join(", "));
    let function: Function = lua.load(function).eval().unwrap();
    // A handle is the fastest way to pass a string, but Rust can hold only some thousands. So equal
    // strings share one, and those beyond wait in Lua's registry.
    let mut interned = std::collections::HashMap::new();
    let mut convert = |cell: Cell<'a>| match cell {
        Cell::Unset => Argument::Ready(Value::Nil),
        Cell::Int(int) => Argument::Ready(Value::Number(int as f64)),
        Cell::Float(float) => Argument::Ready(Value::Number(float)),
        Cell::Bool(truth) => Argument::Ready(Value::Boolean(truth)),
        Cell::Text(text) if interned.len() >= 4000 && !interned.contains_key(text) => {
            Argument::Registered(lua.create_registry_value(text).unwrap())
        }
        Cell::Text(text) => {
            let string = || Value::String(lua.create_string(text).unwrap());
            Argument::Ready(interned.entry(text).or_insert_with(string).clone())
        }
    };
    let cells = (0..ROWS).flat_map(|row| named_cells(workload, table, row));
    let arguments: Vec<Argument> = cells.map(|(_, cell)| convert(cell)).collect();
    Some(Box::new(move || {
        let _keep_alive = &lua;
        let call = |row: &[Argument]| match row {
            [a] => function.call::<bool>(a),
            [a, b] => function.call((a, b)),
            [a, b, c] => function.call((a, b, c)),
            [a, b, c, d] => function.call((a, b, c, d)),
            _ => unreachable!("no workload with a source has more variables"),
        };
        arguments.chunks(table.len()).map(|row| usize::from(call(row).unwrap())).sum()
    }))
}

enum Argument {
    Ready(Value),
    Registered(RegistryKey),
}

impl mlua::IntoLua for &Argument {
    fn into_lua(self, lua: &Lua) -> mlua::Result<Value> {
        match self {
            Argument::Ready(value) => Ok(value.clone()),
            Argument::Registered(key) => key.into_lua(lua),
        }
    }
}
