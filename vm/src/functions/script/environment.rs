//! Removing and keeping variables by wildcard patterns, and undoing several saves.

use super::files::is_wild;
use super::variables::{known_names, lookup};
use crate::error::Fault;
use crate::functions::{Arguments, Context, Outcome};
use crate::pattern::{Cache, Style, Syntax};
use crate::value::{Fold, OwnedValue, Value, list};

functions! {
    /// Of `patterns, spared`, unsets the variables whose names match the first list, and not the
    /// second.
    action UNSET "variables.unset" (2) = unset;
    /// As `variables.restore`, but the variables whose names match this list keep their values.
    action RESTORE_KEEPING "variables.restore_keeping" (1) = restore_keeping;
    /// The number of environments that are saved.
    query SAVED_COUNT "variables.saved_count" (0) = |context, _, out| {
        out.give(context.variables.saved_count() as i64)
    };
    /// Restores environments until at most this many are saved.
    action RESTORE_TO "variables.restore_to" (1) = |context, given, _| {
        let kept = usize::try_from(given.integer(0)?).unwrap_or(0);
        while context.variables.saved_count() > kept && context.variables.restore() {}
        Ok(())
    };
}

/// Those of the names that a pattern of the first list matches, and none of the second.
pub(super) fn chosen(
    context: &Context,
    names: Vec<Vec<u8>>,
    [wanted, spared]: [&[u8]; 2],
) -> Result<Vec<Vec<u8>>, Fault> {
    let (style, mut cache) = (Style::new(Syntax::FileWildcard, Fold::Upper), Cache::default());
    let mut is_listed = |patterns, name: &[u8]| {
        list::items(patterns)
            .map(|pattern| cache.is_match(style, pattern, name, context.limits))
            .find(|outcome| *outcome != Ok(false))
            .unwrap_or(Ok(false))
    };
    let mut kept = Vec::new();
    for name in names {
        if is_listed(wanted, &name)? && !is_listed(spared, &name)? {
            kept.push(name);
        }
    }
    Ok(kept)
}

/// A name without `*` and `?` stands for itself, even if it also has a set such as `[0-9]`.
fn matching(context: &mut Context, given: Arguments) -> Result<Vec<Vec<u8>>, Fault> {
    let (patterns, spared) = (given.text(0), given.text(1));
    let (mut names, mut wild) = (Vec::new(), Vec::new());
    for pattern in list::items(&patterns) {
        names.extend((!is_wild(pattern)).then(|| pattern.to_vec()));
        if is_wild(pattern) || pattern.contains(&b'[') {
            list::push(&mut wild, pattern);
        }
    }
    if !wild.is_empty() {
        let known = known_names(context)?.into_iter().map(String::into_bytes).collect();
        names.extend(chosen(context, known, [&wild, b""])?);
    }
    chosen(context, names, [b"1:*", &spared])
}

fn unset(context: &mut Context, given: Arguments, _: &mut OwnedValue) -> Outcome {
    for name in matching(context, given)? {
        context.variables.set_named(&name, Value::Unset);
    }
    Ok(())
}

fn restore_keeping(context: &mut Context, given: Arguments, out: &mut OwnedValue) -> Outcome {
    let mut kept = Vec::new();
    for name in matching(context, given)? {
        let mut value = OwnedValue::default();
        lookup(context, &name, &mut value)?;
        kept.push((name, value));
    }
    let was_saved = context.variables.restore();
    kept.iter().for_each(|(name, value)| context.variables.set_named(name, value.value()));
    out.give(was_saved)
}
