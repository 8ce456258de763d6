//! Variables by computed name, a script's arguments, and what a script knows of its own calls.

use std::io;

use crate::error::{Fault, Shown, Span};
use crate::functions::{Arguments, Context, MANY, Outcome};
use crate::host::ask;
use crate::value::{OwnedValue, Value, list};
use crate::variable::Role;

functions! {
    /// The variable of this name, from its slot or else from the host, which may compute it.
    query GET "variables.get" (1) = |context, given, out| get(context, &given.text(0), out);
    /// As `get`, but a number names an argument, and a temporary called `%name` hides the variable
    /// while it is set.
    query GET_BOUND "variables.get_bound" (1) = get_bound;
    /// Of `name, reserved…`, the variable if it belongs to the environment: unset for an argument,
    /// an exit code or an internal variable. The host is not asked for a reserved name, in which
    /// a final `*` stands for any rest.
    query GET_DEFINED "variables.get_defined" (1, MANY) = get_defined;
    /// The host's variable of this name, whatever the script has assigned.
    query FROM_HOST "variables.from_host" (1) = |context, given, out| {
        out.give(ask(context.host, &given.text(0))?.as_deref())
    };
    /// The first value if it is set, and otherwise the second.
    pure OR_ELSE "variables.or_else" (2) = |_, given, out| {
        out.give(given.value(usize::from(given.value(0) == Value::Unset)))
    };
    /// Of `name, value`, assigns the value.
    action SET "variables.set" (2) = |context, given, _| {
        context.variables.set_named(&given.text(0), given.value(1));
        Ok(())
    };
    /// The list of `name=value` for each variable whose name starts so, sorted.
    query STARTING_WITH "variables.starting_with" (1) = starting_with;
    /// Unsets every variable that the script names or has set.
    action CLEAR "variables.clear" (0) = |context, _, _| {
        context.variables.clear_exported();
        Ok(())
    };
    /// Saves the environment.
    action SAVE "variables.save" (0) = |context, _, _| {
        let saved = context.variables.saved_count();
        context.limits.check_depth(saved, "sets of variables are saved")?;
        context.variables.save();
        Ok(())
    };
    /// Restores the environment that was saved last, and says whether there was one.
    action RESTORE "variables.restore" (0) = |context, _, out| out.give(context.variables.restore());
    /// The number of arguments, after shifting.
    query ARGUMENT_COUNT "variables.argument_count" (0) = |context, _, out| out.give(argument_count(context)?);
    /// Of `number[, separator]`, the arguments from that one on, after shifting, with the separator
    /// or a space between them.
    query ARGUMENTS_FROM "variables.arguments_from" (1, 2) = arguments_from;
    /// All arguments as they were given, with a space between them.
    query ALL_ARGUMENTS "variables.all_arguments" (0) = all_arguments;
    /// Moves the arguments left by this many, or back if it is negative.
    action SHIFT "variables.shift" (1) = shift;
    /// Deletes the argument of this number.
    action DELETE_ARGUMENT "variables.delete_argument" (1) = delete_argument;
    /// The number of pending calls.
    query CALL_DEPTH "variables.call_depth" (0) = |context, _, out| out.give(context.run.call_depth() as i64);
    /// Whether the script has a label of this name.
    query IS_LABEL "variables.is_label" (1) = |context, given, out| {
        out.give(context.run.has_label(&given.text(0)))
    };
    /// Of `name, offset`, whether a jump from that place in the source stays inside a block.
    query IS_LABEL_IN_BLOCK "variables.is_label_in_block" (2) = |context, given, out| {
        let start = u32::try_from(given.integer(1)?).unwrap_or_default();
        out.give(context.run.is_label_in_block(&given.text(0), Span { start, end: start }))
    };
}

fn get(context: &mut Context, name: &[u8], out: &mut OwnedValue) -> Outcome {
    lookup(context, name, out)?;
    if out.value() != Value::Unset || name.is_empty() {
        return Ok(());
    }
    let variables = &context.variables;
    match variables.find(name) {
        Some((_, Role::Status)) => out.give(0),
        Some((_, Role::Internal)) => compute(context, name, out),
        None if variables.named(context.row, name).is_none() => compute(context, name, out),
        _ => Ok(()),
    }
}

/// Any name may come here, so a host that computes no variables is not at fault.
fn compute(context: &mut Context, name: &[u8], out: &mut OwnedValue) -> Outcome {
    match context.host.internal_variable(&String::from_utf8_lossy(name)) {
        Ok(value) => out.give(value.as_deref()),
        Err(error) if error.kind() == io::ErrorKind::Unsupported => Ok(()),
        Err(error) => Err(Fault::host(format_args!("read {}", Shown(name)), error)),
    }
}

fn get_bound(context: &mut Context, given: Arguments, out: &mut OwnedValue) -> Outcome {
    let (name, variables) = (given.text(0), &context.variables);
    match (variables.bound(&name), argument_number(&name)) {
        (Some(value), _) => out.give(value),
        (None, Some(number)) if !in_condition(context) => {
            out.give(variables.parameters().from(number).first().map(Vec::as_slice))
        }
        _ => get(context, &name, out),
    }
}

fn get_defined(context: &mut Context, given: Arguments, out: &mut OwnedValue) -> Outcome {
    let (name, variables) = (given.text(0), &context.variables);
    let covers = |reserved: Value| match &*reserved.text() {
        [start @ .., b'*'] => name.starts_with(start),
        whole => name.eq_ignore_ascii_case(whole),
    };
    let is_outside = match variables.find(&name) {
        Some((_, role)) => matches!(role, Role::Argument(_) | Role::Status | Role::Internal),
        None if variables.named(context.row, &name).is_some() => false,
        None => argument_number(&name).is_some() || given.values().skip(1).any(covers),
    };
    if is_outside { out.give(Value::Unset) } else { lookup(context, &name, out) }
}

fn argument_number(name: &[u8]) -> Option<usize> {
    str::from_utf8(name).ok().filter(|it| !it.starts_with('+'))?.parse().ok()
}

pub(super) fn lookup(context: &mut Context, name: &[u8], out: &mut OwnedValue) -> Outcome {
    match context.variables.named(context.row, name) {
        Some(value) => out.give(value),
        None if name.is_empty() => out.give(Value::Unset),
        None => out.give(ask(context.host, name)?.as_deref()),
    }
}

/// The host's and the script's, set or not.
pub(super) fn known_names(context: &mut Context) -> Result<Vec<String>, Fault> {
    let refused = |error| Fault::host("list the variables", error);
    let mut names = context.host.variable_names().map_err(refused)?;
    names.extend(context.variables.exported().map(|(name, _)| name.to_owned()));
    Ok(names)
}

fn starting_with(context: &mut Context, given: Arguments, out: &mut OwnedValue) -> Outcome {
    let mut names = known_names(context)?;
    let fold = context.variables.directory().names;
    let prefix = fold.to_vec(&given.text(0));
    names.retain(|name| fold.to_vec(name.as_bytes()).starts_with(&prefix));
    names.sort_by(|a, b| fold.compare(a.as_bytes(), b.as_bytes()));
    names.dedup_by(|a, b| fold.compare(a.as_bytes(), b.as_bytes()).is_eq());
    let (items, mut value) = (out.write(), OwnedValue::default());
    for name in names {
        lookup(context, name.as_bytes(), &mut value)?;
        if value.value() != Value::Unset {
            list::push(items, &[name.as_bytes(), b"=", &value.value().text()].concat());
            context.limits.check_value(items.len())?;
        }
    }
    Ok(())
}

/// A condition has no arguments of its own: they are the variables `#`, `*`, `1`, `2` and so on.
fn in_condition(context: &Context) -> bool {
    context.run.is_condition()
}

fn argument_count(context: &mut Context) -> Result<i64, Fault> {
    if !in_condition(context) {
        return Ok(context.variables.parameters().from(1).len() as i64);
    }
    let mut count = OwnedValue::default();
    lookup(context, b"#", &mut count)?;
    Ok(count.value().parse_integer().unwrap_or(0))
}

fn arguments_from(context: &mut Context, given: Arguments, out: &mut OwnedValue) -> Outcome {
    /// Far above any system's limit on a command line.
    const MOST_ARGUMENTS: i64 = 1 << 16;
    let first = given.integer(0)?.max(0);
    let separator = given.text(1).first().copied().unwrap_or(b' ');
    if !in_condition(context) {
        return out.give(&*context.variables.parameters().from(first as usize).join(&separator));
    }
    let (joined, mut word) = (out.write(), OwnedValue::default());
    for number in first..=argument_count(context)?.min(MOST_ARGUMENTS) {
        lookup(context, &Value::Int(number).text(), &mut word)?;
        joined.extend((number > first).then_some(separator));
        joined.extend_from_slice(&word.value().text());
        context.limits.check_value(joined.len())?;
    }
    Ok(())
}

fn all_arguments(context: &mut Context, _: Arguments, out: &mut OwnedValue) -> Outcome {
    if in_condition(context) {
        return lookup(context, b"*", out);
    }
    let words = &context.variables.parameters().words;
    out.give(&*words.get(1..).unwrap_or_default().join(&b' '))
}

fn shift(context: &mut Context, given: Arguments, _: &mut OwnedValue) -> Outcome {
    let by = given.integer(0)?;
    context.variables.change_parameters(|parameters| {
        let shift = (parameters.shift as i64).saturating_add(by);
        parameters.shift = shift.clamp(0, parameters.words.len() as i64) as usize;
    });
    Ok(())
}

fn delete_argument(context: &mut Context, given: Arguments, _: &mut OwnedValue) -> Outcome {
    let number = usize::try_from(given.integer(0)?).unwrap_or(usize::MAX);
    context.variables.change_parameters(|parameters| {
        if !parameters.from(number).is_empty() {
            parameters.words.remove(number + parameters.shift);
        }
    });
    Ok(())
}
