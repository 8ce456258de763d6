//! A file of user functions, as `FUNCTION /R` reads it.

use crate::dialect::tcc::syntax::{Grammar, Rule};
use crate::ir::{Fault, Span};
use crate::lower::syntax::{attempt, next, span};

/// Each name with its definition.
pub fn read_list(text: &str) -> Result<Vec<(String, String)>, Fault> {
    let mut functions = Vec::new();
    for line in attempt::<Grammar, _>(Rule::function_list, text).into_iter().flatten() {
        if line.as_rule() == Rule::no_function {
            return Err(refusal(span(&line)));
        }
        let mut parts = line.into_inner();
        let (name, text) = (next(&mut parts).as_str(), next(&mut parts).as_str());
        let text = text.replace("^\n", "");
        let quoted = text.trim_end().strip_prefix('`').and_then(|it| it.strip_suffix('`'));
        let text = quoted.filter(|it| !it.contains('`')).unwrap_or(text.trim_end());
        functions.push((name.to_owned(), text.to_owned()));
    }
    Ok(functions)
}

fn refusal(line: Span) -> Fault {
    Fault::syntax("this line defines no function", line)
        .with_help("write `name=definition`, or start a comment with `:`")
}
