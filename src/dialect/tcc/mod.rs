//! The front end of TCC, the batch language of Take Command, 4NT and 4DOS.

mod condition;
mod formula;
mod function;
mod names;
mod status;
mod syntax;
mod word;

use std::collections::HashMap;

use condc_vm::bytecode::LabelRules;
use condc_vm::fold::Fold;

use crate::ir::{Condition, Fault, Slot};
use crate::lower::{Builder, FrontEnd};

pub static FRONT_END: FrontEnd = FrontEnd {
    names: Fold::Upper,
    role: names::role,
    labels: LabelRules { fold: Fold::Upper, search_onward: true },
    condition,
    script: |builder| builder.error(Fault::syntax("this dialect has no grammar", builder.span)),
    is_statement: |_| false,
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
    /// By folded name, the temporary of each GOSUB parameter. While set, it hides the variable.
    parameters: HashMap<Vec<u8>, Slot>,
    /// The variables of the FOR loops around, which `%%v` reads too.
    loop_variables: Vec<String>,
}

fn condition(builder: &mut Builder<'_>) -> Result<Condition, Fault> {
    let source = builder.source;
    Reader { builder, context: &mut Context::default() }.lone_condition(source)
}
