//! A loop that stays inside LuaJIT, over columns that are Lua tables: no call for each row.

use mlua::{Function, Lua, MultiValue, Value};

use crate::timing::Pass;
use crate::workloads::{Cells, ROWS, Workload};

/// Lua has no case but ASCII's, so it sits `accents` out.
fn test(workload: &str) -> Option<&'static str> {
    Some(match workload {
        "left" => "code:sub(1, 3):upper() == 'ERR'",
        "upper" => "name:upper() == 'README.TXT'",
        "ext" => "file:sub(-4):lower() == '.mp3' or file:sub(-5):lower() == '.flac'",
        "index" => "path:lower():find('temp', 1, true)",
        "regex-fn" => "name:find('^[a-z]+[0-9]+$')",
        "eval" => "tonumber(price) * count > 100.501",
        "float-math" => "stop - start > 25.05",
        "replace" => "path:find('temp', 1, true)",
        "two-texts" => "old == new or #old == #new and old:upper() == new:upper()",
        "joined" => "os == 'linux' and arch == 'x64'",
        "unset" => "mode and mode:lower() == 'fast' or retries and tonumber(retries) >= 3",
        _ => return None,
    })
}

pub fn enter<'a>(workload: &'a Workload, table: &'a [Cells]) -> Option<Pass<'a>> {
    let (lua, test) = (Lua::new(), test(workload.name)?);
    let list = |pattern: &str| {
        let items: Vec<_> =
            workload.variables.iter().map(|(name, _)| pattern.replace('@', name)).collect();
        items.join(", ")
    };
    let source = format!(
        "local tonumber = tonumber
         return function({})
           local hits = 0
           for row = 1, {ROWS} do
             local {} = {}
             if {test} then hits = hits + 1 end
           end
           return hits
         end",
        list("all_@"),
        list("@"),
        list("all_@[row]"),
    );
    let function: Function = lua.load(source).eval().unwrap();
    let column = |cells: &Cells| {
        // `false` for unset keeps the table an array.
        let cell = |row: usize| match cells {
            Cells::Ints(ints) => Value::Number(ints[row] as f64),
            Cells::Floats(floats) => Value::Number(floats[row]),
            Cells::Bools(bools, _) => Value::Boolean(bools[row]),
            Cells::Texts(..) => cells
                .maybe_text(row)
                .map_or(Value::Boolean(false), |it| Value::String(lua.create_string(it).unwrap())),
        };
        Value::Table(lua.create_sequence_from((0..ROWS).map(cell)).unwrap())
    };
    let columns: MultiValue = table.iter().map(column).collect();
    Some(Box::new(move || {
        let _keep_alive = &lua;
        function.call(columns.clone()).unwrap()
    }))
}
