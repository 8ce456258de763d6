//! The front end of TCC, the batch language of Take Command, 4NT and 4DOS.

#![allow(bindings_with_variant_name, reason = "pest names its rules in lower case, like locals")]

mod arguments;
mod blocks;
mod calls;
mod capture;
mod commands;
mod condition;
mod cursor;
mod environment;
mod file_functions;
mod for_loop;
mod for_variables;
mod formula;
mod function;
mod handlers;
mod host_commands;
mod internal;
mod jumps;
mod loops;
mod names;
mod notes;
mod outline;
mod parentheses;
mod redirections;
mod script;
mod shape;
mod signatures;
mod status;
mod syntax;
mod terms;
mod user;
mod word;

use condc_vm::bytecode::LabelRules;
use condc_vm::fold::Fold;
use foldhash::{HashMap, HashSet};

pub use self::user::read_list;
use crate::ir::{Condition, Fault, Label, Slot};
use crate::lower::syntax::attempt;
use crate::lower::{Builder, FrontEnd};

pub static FRONT_END: FrontEnd = FrontEnd {
    names: Fold::Upper,
    role: names::role,
    labels: LabelRules { fold: Fold::Upper, search_onward: true },
    condition,
    script,
    is_statement,
    spelling: notes::SPELLING,
};

/// Turns pairs into IR. Each module adds the methods for its part of the language.
struct Reader<'b, 's> {
    builder: &'b mut Builder<'s>,
    context: &'b mut Context,
}

/// What a reader knows beyond its builder.
#[derive(Default)]
struct Context {
    /// The levels of nesting around what is being read.
    depth: usize,
    /// The most that they have been.
    deepest: usize,
    user: user::UserFunctions,
    /// By folded name, the temporary of each GOSUB parameter. While set, it hides the variable.
    parameters: HashMap<Vec<u8>, Slot>,
    for_variables: for_variables::ForVariables,
    handlers: handlers::Handlers,
    /// Whether the script may have a CALL of a label.
    has_calls: bool,
    /// The addresses of the redirections that are only text, in a group of a host's command.
    plain_redirections: HashSet<usize>,
    /// The folded names of the script's labels.
    labels: HashSet<Vec<u8>>,
    /// Where each false IF of this line goes on, and how many blocks were open at it.
    skips: Vec<(Label, usize)>,
    /// Whether `&&` or `||` will ask how the command being read went.
    wants_outcome: bool,
    /// Whether the script reads `%_?`, which is otherwise not kept.
    wants_result: bool,
}

fn condition(builder: &mut Builder<'_>) -> Result<Condition, Fault> {
    let source = builder.source;
    let mut reader = Reader { builder, context: &mut Context::default() };
    reader.prepare_user_functions();
    reader.lone_condition(source)
}

fn script(builder: &mut Builder<'_>) {
    let wants_result = builder.source.contains(names::RESULT);
    Reader { builder, context: &mut Context { wants_result, ..Context::default() } }.script();
}

fn is_statement(text: &str) -> bool {
    attempt::<syntax::Grammar, _>(syntax::Rule::pasted_statement, text).is_some()
}
