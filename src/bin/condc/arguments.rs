//! Reading the command line, on which a condition may start with `-`.

use std::ffi::OsString;

use clap::error::{ContextKind, ContextValue, ErrorKind};
use clap::{Arg, CommandFactory, Error, FromArgMatches, Parser};

use crate::Cli;

/// A word that starts with `-` is an option if it can be one, as `-dtcc` can, and otherwise the
/// condition. On its own, clap would take it for the condition at once.
pub fn parse(words: &[OsString]) -> Result<Cli, Error> {
    if words.iter().any(starts_with_operand) {
        return Cli::try_parse_from(words);
    }
    parse_as_options(words).or_else(|as_option| {
        Cli::try_parse_from(words).map_err(|as_condition| {
            if blames_a_condition(&as_option) { as_condition } else { as_option }
        })
    })
}

/// As in `-f == x`, where `-f` only looks like an option.
fn starts_with_operand(word: &OsString) -> bool {
    matches!(word.as_encoded_bytes(), [b'-', _, b' ', ..] | [b'-', _, b'=', b'=', ..])
}

fn parse_as_options(words: &[OsString]) -> Result<Cli, Error> {
    let strict =
        |it: Arg| if it.get_id() == "condition" { it.allow_hyphen_values(false) } else { it };
    let command = Cli::command().mut_subcommands(|subcommand| subcommand.mut_args(strict));
    Cli::from_arg_matches(&command.try_get_matches_from(words)?)
}

/// An unknown long option is more likely a slip of the pen.
fn blames_a_condition(error: &Error) -> bool {
    let blamed = error.get(ContextKind::InvalidArg);
    error.kind() == ErrorKind::UnknownArgument
        && matches!(blamed, Some(ContextValue::String(word)) if !word.starts_with("--"))
}
