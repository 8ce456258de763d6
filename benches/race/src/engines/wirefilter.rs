//! `wirefilter-engine`, with a context for each row. It has no floats, no arithmetic, and no way
//! to read text as a number.

use wirefilter::{ExecutionContext, LhsValue, Scheme, Type};

use super::{Cell, named_cells};
use crate::timing::Pass;
use crate::workloads::{Cells, ROWS, Workload};

fn source(workload: &str) -> Option<&'static str> {
    Some(match workload {
        "ints" => "status >= 400 && bytes > 1000 && port != 22",
        "mixed" => r#"(origin == "VIE" || country == "PT") && (score >= 600 || adults == 1)"#,
        "any-of" => r#"day matches "(?i)^(mon|tue|wed|thu)$""#,
        "wildcard" => r#"file matches "(?i)\.wav$" && rate >= 44100"#,
        "regex" => r#"path matches "^/api/v[0-9]+/(users|orders)/[0-9]+""#,
        "contains" => r#"agent contains "bot""#,
        "one-test" => "port == 443",
        "flags" => "secure && !cached",
        "first-fails" => r#"status == 999 && method == "GET" && host == "localhost" && port == 80"#,
        "ten-tests" => {
            "a<50 || b<50 || c<50 || d<50 || e<50 || f<50 || g<50 || h<50 || i<50 || j<50"
        }
        "xor" => "a < 500 ^^ (b < 500 && c < 500)",
        "ports" => "port in {22 25 443}",
        "long-text" => r#"host == "accounts.internal.example.org""#,
        "text-order" => r#"method < "OPTIONS""#,
        "substring" => r#"path contains "/orders/""#,
        "search" => r#"agent matches "(?i)bot|crawler|spider""#,
        _ => return None,
    })
}

fn convert(cell: Cell<'_>) -> (Type, LhsValue<'_>) {
    match cell {
        Cell::Int(int) => (Type::Int, LhsValue::Int(int as i32)),
        Cell::Bool(truth) => (Type::Bool, LhsValue::Bool(truth)),
        Cell::Text(text) => (Type::Bytes, text.into()),
        Cell::Float(_) | Cell::Unset => unreachable!("no workload with those has a source"),
    }
}

pub fn enter<'a>(workload: &'a Workload, table: &'a [Cells]) -> Option<Pass<'a>> {
    let source = source(workload.name)?;
    let fields = named_cells(workload, table, 0).map(|(name, cell)| (name.into(), convert(cell).0));
    // The filter and the contexts borrow it for as long as the pass lives.
    let scheme: &Scheme = Box::leak(Box::new(Scheme::try_from_iter(fields).unwrap()));
    let filter = scheme.parse(source).unwrap().compile();
    let context = |row| {
        let mut context = ExecutionContext::new(scheme);
        for (name, cell) in named_cells(workload, table, row) {
            context.set_field_value(name, convert(cell).1).unwrap();
        }
        context
    };
    let contexts: Vec<_> = (0..ROWS).map(context).collect();
    Some(Box::new(move || contexts.iter().map(|it| usize::from(filter.execute(it).unwrap())).sum()))
}
