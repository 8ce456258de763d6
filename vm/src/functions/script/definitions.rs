//! What a script defines beside its variables: its functions and aliases.
//!
//! A `kind` is any text, and keeps the names of one sort apart from the others. Names ignore case.

use super::environment::chosen;
use crate::functions::{Arguments, Context, Outcome};
use crate::value::OwnedValue;
use crate::variable::Definition;

functions! {
    /// Of `kind, name, text[, number]`, remembers the text and the number under that name. Empty
    /// text forgets them.
    action DEFINE "definitions.define" (3, 4) = |context, given, _| {
        let number = if given.count() > 3 { given.integer(3)? } else { 0 };
        let definition = Definition { text: given.text(2).to_vec(), number };
        context.variables.definitions_mut().set(&given.text(0), &given.text(1), definition);
        Ok(())
    };
    /// Of `kind, patterns, spared`, forgets the names that match the first list of wildcard
    /// patterns, and not the second.
    action FORGET "definitions.forget" (3) = forget;
    /// Of `kind, name`, the text. It is unset if there is none.
    query TEXT "definitions.text" (2) = |context, given, out| out.give(find(context, given).map(|it| &*it.text));
    /// Of `kind, name`, the number. It is unset if there is none.
    query NUMBER "definitions.number" (2) = |context, given, out| out.give(find(context, given).map(|it| it.number));
    /// Leaves the value for the caller of a subroutine.
    action GIVE "definitions.give" (1) = |context, given, _| context.variables.definitions_mut().result.give(given.value(0));
    /// The value that was left last.
    query RESULT "definitions.result" (0) = |context, _, out| out.give(context.variables.definitions().result.value());
}

fn find<'a>(context: &'a Context, given: Arguments) -> Option<&'a Definition> {
    context.variables.definitions().get(&given.text(0), &given.text(1))
}

fn forget(context: &mut Context, given: Arguments, _: &mut OwnedValue) -> Outcome {
    let kind = given.text(0);
    let names = context.variables.definitions().names(&kind);
    for name in chosen(context, names, [&given.text(1), &given.text(2)])? {
        context.variables.definitions_mut().set(&kind, &name, Definition::default());
    }
    Ok(())
}
