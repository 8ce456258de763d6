//! Printing, redirecting, and what else a script hands to its host.

use std::io;

use smallvec::SmallVec;

use super::streams::unreadable;
use crate::error::{Fault, Shown};
use crate::functions::{Arguments, Context, MANY, Outcome};
use crate::host::{Command, Redirection, Stream};
use crate::value::{OwnedValue, Value, list};

functions! {
    /// Writes the text to the output.
    action PRINT "commands.print" (1) = |context, given, _| context.print(Stream::Output, &given.text(0));
    /// Writes the text to the error stream.
    action COMPLAIN "commands.complain" (1) = |context, given, _| context.print(Stream::Errors, &given.text(0));
    /// Of `text, words`, has the host run the command, and gives its exit code. It is an error if
    /// there is no such command.
    action RUN "commands.run" (2) = |context, given, out| out.give(i64::from(run(context, given)??));
    /// As `run`, but if there is no such command it says so on the error stream and gives -1.
    action TRY_RUN "commands.try_run" (2) = |context, given, out| match run(context, given)? {
        Ok(code) => out.give(i64::from(code)),
        Err(unknown) => context.complain(&unknown).and_then(|()| out.give(-1)),
    };
    /// Opens redirections, each given as an operator and a path, until an `unwind`. The operators
    /// are `<`, `>`, `>>`, `2>`, `2>>`, and these, whose paths are ignored: `2>&1`, `1>&2`, `2|` to
    /// pipe only the errors, and `:u`, `:a`, `2:u` and `2:a` for UTF-16 and 8 bits.
    action REDIRECT "commands.redirect" (2, MANY) = |context, given, _| redirect(context, given)?;
    /// As `redirect`, but gives whether it worked. If not, it says why on the error stream.
    action TRY_REDIRECT "commands.try_redirect" (2, MANY) = |context, given, out| match redirect(context, given)? {
        Ok(()) => out.give(true),
        Err(refusal) => context.complain(&refusal).and_then(|()| out.give(false)),
    };
    /// The exit status of the stage of a pipe that ended last.
    query STAGE_STATUS "commands.stage_status" (0) = |context, _, out| out.give(i64::from(context.run.stage_status()));
    /// Of `name, values…`, the result of the host's function.
    query HOST_FUNCTION "commands.host_function" (1, MANY) = host_function;
    /// Of `least, most`, a random integer from the one to the other.
    query RANDOM "commands.random" (2) = random;
    /// Of the lists `switches, items`, the list that the host makes of them for a loop.
    query LOOP_ITEMS "commands.loop_items" (2) = loop_items;
    /// Of `message, value`, writes a line to the error stream that ends with the value.
    action REPORT "commands.report" (2) = |context, given, _| context.complain(&about_value(given));
    /// Of `message, value`, an error whose message ends with the value.
    query RAISE "commands.raise" (2) = |_, given, _| Err(about_value(given));
}

impl Context<'_> {
    pub(super) fn print(&mut self, stream: Stream, text: &[u8]) -> Outcome {
        self.host.print(stream, text).map_err(|error| Fault::host("print", error))
    }

    /// Reports a failure after which the script goes on.
    pub(super) fn complain(&mut self, fault: &Fault) -> Outcome {
        self.print(Stream::Errors, format!("{}\n", fault.message()).as_bytes())
    }
}

fn about_value(given: Arguments) -> Fault {
    let message = String::from_utf8_lossy(&given.text(0)).into_owned();
    Fault::evaluation(format!("{message} {}", Shown(given.text(1))))
}

/// The inner error says that there is no such command.
fn run(context: &mut Context, given: Arguments) -> Result<Result<i32, Fault>, Fault> {
    let (text, words) = (given.text(0), given.text(1));
    let mut command = Command { text: &text, words: &words, variables: context.variables };
    let name = Shown(command.name());
    match context.host.command(&mut command) {
        Ok(code) => Ok(Ok(code)),
        Err(error) => {
            let (kind, fault) = (error.kind(), Fault::host(format_args!("run {name}"), error));
            if kind == io::ErrorKind::NotFound { Ok(Err(fault)) } else { Err(fault) }
        }
    }
}

/// The inner error says that a file could not be opened.
fn redirect(context: &mut Context, given: Arguments) -> Result<Outcome, Fault> {
    let texts: SmallVec<[_; 4]> = given.values().map(Value::text).collect();
    let redirections = texts.chunks_exact(2).map(|pair| match &*pair[0] {
        b"<" => Ok(Redirection::Read(&pair[1])),
        b">" => Ok(Redirection::Write(Stream::Output, &pair[1])),
        b">>" => Ok(Redirection::Append(Stream::Output, &pair[1])),
        b"2>" => Ok(Redirection::Write(Stream::Errors, &pair[1])),
        b"2>>" => Ok(Redirection::Append(Stream::Errors, &pair[1])),
        b"2>&1" => Ok(Redirection::Merge(Stream::Errors)),
        b"1>&2" => Ok(Redirection::Merge(Stream::Output)),
        b"2|" => Ok(Redirection::PipeErrors),
        b":u" => Ok(Redirection::Utf16(Stream::Output)),
        b"2:u" => Ok(Redirection::Utf16(Stream::Errors)),
        b":a" => Ok(Redirection::Latin1(Stream::Output)),
        b"2:a" => Ok(Redirection::Latin1(Stream::Errors)),
        other => Err(Value::Text(other).is_not("a redirection")),
    });
    let redirections: SmallVec<[_; 2]> = redirections.collect::<Result<_, _>>()?;
    for redirection in &redirections {
        if let Redirection::Read(path) = *redirection
            && let Err(error) = context.check_readable(path)
        {
            return Ok(Err(unreadable(Some(path), error)));
        }
    }
    match context.run.redirect(&redirections, context.host)? {
        Ok(()) => Ok(Ok(())),
        Err(error) => {
            let (kind, fault) = (error.kind(), Fault::host("redirect", error));
            match kind {
                io::ErrorKind::Unsupported | io::ErrorKind::BrokenPipe => Err(fault),
                _ => Ok(Err(fault)),
            }
        }
    }
}

fn host_function(context: &mut Context, given: Arguments, out: &mut OwnedValue) -> Outcome {
    let name = given.text(0);
    let values: SmallVec<[Value; 8]> = given.values().skip(1).collect();
    let refused = |error| Fault::host(format_args!("call the function {}", Shown(&name)), error);
    out.give(&*context.host.function(&String::from_utf8_lossy(&name), &values).map_err(refused)?)
}

fn random(context: &mut Context, given: Arguments, out: &mut OwnedValue) -> Outcome {
    let (least, most) = (given.integer(0)?, given.integer(1)?);
    if least > most {
        return Err(Fault::evaluation(format!("there is no number from {least} up to {most}")));
    }
    let refused = |error| Fault::host("draw a random number", error);
    out.give(context.host.random(least..=most).map_err(refused)?)
}

fn loop_items(context: &mut Context, given: Arguments, out: &mut OwnedValue) -> Outcome {
    let (switches, items) = (given.text(0), given.text(1));
    let [switches, items] = [&switches, &items].map(|it| list::items(it).collect::<Vec<_>>());
    let refused = |error| Fault::host("list the items of this loop", error);
    let list = out.write();
    for item in context.host.loop_items(&switches, &items).map_err(refused)? {
        list::push(list, &item);
    }
    Ok(())
}
