//! The running script's own file, and calls of other scripts.

use crate::error::{Fault, Shown};
use crate::functions::{Arguments, Context, Outcome, ScriptCall};
use crate::host::Command;
use crate::value::{OwnedValue, list};

functions! {
    /// The name that the script was compiled under.
    query NAME "scripts.name" (0) = |context, _, out| out.give(context.run.script_name());
    /// The script's full path, as it was when the script started. Without a name it is empty.
    query PATH "scripts.path" (0) = |context, _, out| out.give(context.run.script_path());
    /// The number of scripts that are running. A call with a list of arguments counts as one.
    query DEPTH "scripts.depth" (0) = |context, _, out| out.give(context.run.script_depth() as i64);
    /// How many calls must return to end the latest that has arguments of its own. Without one it is 0.
    query OPEN_CALLS "scripts.open_calls" (0) = |context, _, out| out.give(context.run.open_calls() as i64);
    /// Of `words[, label, failure]`, runs the script that the host has for the first word on this
    /// one's variables, and gives its exit status. It is unset if the host has none. With a label
    /// it starts there, or else reports that there is none and gives `failure`.
    action CALL "scripts.call" (1, 3) = call;
    /// Notes that the scripts which called this one are to end with it.
    action END_CALLERS "scripts.end_callers" (0) = |context, _, _| {
        *context.run.ends_callers() = true;
        Ok(())
    };
    /// Whether a script that this one called has asked it to end.
    query MUST_END "scripts.must_end" (0) = |context, _, out| out.give(*context.run.ends_callers());
}

fn call(context: &mut Context, given: Arguments, out: &mut OwnedValue) -> Outcome {
    let (words, label) = (given.text(0), given.text(1));
    let text = list::items(&words).collect::<Vec<_>>().join(&b' ');
    let command = Command { text: &text, words: &words, variables: context.variables };
    let name = Shown(list::items(&words).next().unwrap_or_default());
    let refused = |error| Fault::host(format_args!("call the script {name}"), error);
    let Some(saved) = context.host.script(&command).map_err(refused)? else { return Ok(()) };
    let label = Some(&*label).filter(|_| given.count() > 1);
    let call =
        ScriptCall { saved: &saved, label, arguments: list::items(&words).skip(1).collect() };
    if let Some(status) = context.run.call_script(call, context.variables, context.host)? {
        return out.give(i64::from(status));
    }
    let missing = format!("{name} has no label {}", Shown(label.unwrap_or_default()));
    context.complain(&Fault::evaluation(missing))?;
    out.give(given.value(2))
}
