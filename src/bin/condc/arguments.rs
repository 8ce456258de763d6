//! Reading the command line, on which a condition may start with `-`.

use std::ffi::OsString;

use clap::error::{ContextKind, ContextValue, ErrorKind};
use clap::{Arg, ArgMatches, CommandFactory, Error, FromArgMatches};
use condc_vm::fault::Escaped;

use crate::Cli;

/// clap prints the words that it blames as they are. So they are escaped, and blamed again.
pub fn parse(words: &[OsString]) -> Result<Cli, Error> {
    let matches = read(words).map_err(|error| {
        let escaped = |word: &OsString| match word.to_str() {
            Some(text) => Escaped(text.as_bytes()).to_string().into(),
            None if word.as_encoded_bytes().iter().any(u8::is_ascii_control) => {
                Escaped(word.as_encoded_bytes()).to_string().into()
            }
            None => word.clone(),
        };
        let plain = || Error::raw(error.kind(), format!("{}\n", error.kind()));
        read(&Vec::from_iter(words.iter().map(escaped))).err().unwrap_or_else(plain)
    })?;
    Cli::from_arg_matches(&matches)
}

/// A word that starts with `-` is an option if it can be one, as `-dtcc` can, and otherwise the
/// condition. On its own, clap would take it for the condition at once.
fn read(words: &[OsString]) -> Result<ArgMatches, Error> {
    let as_option = match read_as_options(words) {
        Ok(matches) if !words.iter().any(starts_with_operand) => return Ok(matches),
        other => other.err(),
    };
    match (Cli::command().try_get_matches_from(words), as_option) {
        (Ok(matches), Some(as_option)) if took_an_option(&matches, words) => Err(as_option),
        (Err(_), Some(as_option))
            if !blames_a_condition(&as_option) && !words.iter().any(starts_with_operand) =>
        {
            Err(as_option)
        }
        (as_condition, _) => as_condition,
    }
}

/// Whether the condition is a mistyped option, such as `--cuont`, `--fromat=csv` or `-count`.
fn took_an_option(matches: &ArgMatches, words: &[OsString]) -> bool {
    let condition =
        matches.subcommand().and_then(|(_, it)| it.try_get_one::<String>("condition").ok()?);
    let Some(word) = condition else { return false };
    let name = match word.strip_prefix("--") {
        Some(long) => {
            long.split_once('=').filter(|it| !it.1.starts_with('=')).map_or(long, |it| it.0)
        }
        None => word.strip_prefix('-').unwrap_or_default(),
    };
    name.starts_with(char::is_alphabetic)
        && name.chars().all(|it| it.is_alphanumeric() || "-_".contains(it))
        && words.iter().take_while(|it| *it != "--").any(|it| it == word.as_str())
}

/// As in `-f == x`, where `-f` only looks like an option.
fn starts_with_operand(word: &OsString) -> bool {
    matches!(word.as_encoded_bytes(), [b'-', _, b' ', ..] | [b'-', _, b'=', b'=', ..])
}

fn read_as_options(words: &[OsString]) -> Result<ArgMatches, Error> {
    let strict =
        |it: Arg| if it.get_id() == "condition" { it.allow_hyphen_values(false) } else { it };
    Cli::command()
        .mut_subcommands(|subcommand| subcommand.mut_args(strict))
        .try_get_matches_from(words)
}

/// An unknown long option is more likely a slip of the pen.
fn blames_a_condition(error: &Error) -> bool {
    let blamed = error.get(ContextKind::InvalidArg);
    error.kind() == ErrorKind::UnknownArgument
        && matches!(blamed, Some(ContextValue::String(word)) if !word.starts_with("--"))
}
