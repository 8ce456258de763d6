//! Reading the JSON object of `--vars`.

use std::fmt;
use std::path::Path;

use crate::{Limits, Type};
use condc_vm::fault::Shown;
use serde::de::{Deserializer, MapAccess, Visitor};
use serde_json::value::RawValue;

use crate::driver::encoding::unmarked_utf16;
use crate::driver::failure::{Failure, Outcome};
use crate::driver::text_file;

/// A value stays text until a type is asked for, so that no digit is lost.
#[derive(Clone, PartialEq)]
pub enum Given {
    Null,
    Truth(bool),
    Text(Vec<u8>),
}

/// A name, its value, and the type that JSON gives it.
pub type Member = (String, Given, Option<Type>);

pub fn read(path: &Path, limits: &Limits) -> Outcome<Vec<Member>> {
    let bytes = text_file::read_bytes(path, limits.source_bytes)?;
    let is_guess = str::from_utf8(&bytes).is_err() && unmarked_utf16(&bytes).is_none();
    let text = text_file::decode(path, bytes, None)?;
    let malformed = |cause: &dyn fmt::Display| {
        Failure::reading(path, cause).help(r#"write one flat JSON object, as in {"n": 7}"#)
    };
    let members = match text.trim_start().chars().next() {
        None => return Err(malformed(&"it is empty")),
        Some('"' | '[' | '-' | '0'..='9') => return Err(malformed(&"it holds no JSON object")),
        _ => members(&text),
    };
    let members = members.map_err(|error| match found(&text, &error) {
        _ if is_guess => Failure::reading(path, format_args!("it is not UTF-8 ({error})"))
            .help("save it as UTF-8"),
        Some(word) => malformed(&format_args!("{error}, where {} stands", Shown(word))),
        None => malformed(&error),
    })?;
    let member = |(name, json): (String, &RawValue)| match scalar(json.get()) {
        Ok((given, ty)) => Ok((name, given, ty)),
        Err(cause) => Err(malformed(&format_args!("the value of {} {cause}", Shown(&name)))),
    };
    members.into_iter().map(member).collect()
}

/// The word at which the parser stopped.
fn found<'t>(text: &'t str, error: &serde_json::Error) -> Option<&'t [u8]> {
    let line =
        text.lines().nth(error.line().checked_sub(1)?).filter(|_| !error.is_eof())?.as_bytes();
    let is_break = |byte: &u8| b" \t,:{}[]".contains(byte);
    let at =
        error.column().checked_sub(1).filter(|&at| line.get(at).is_some_and(|it| !is_break(it)))?;
    line[line[..at].iter().rposition(is_break).map_or(0, |it| it + 1)..].split(is_break).next()
}

/// In order, and with those whose name comes again.
fn members(text: &str) -> serde_json::Result<Vec<(String, &RawValue)>> {
    struct Members;

    impl<'a> Visitor<'a> for Members {
        type Value = Vec<(String, &'a RawValue)>;

        fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
            f.write_str("an object")
        }

        fn visit_map<M: MapAccess<'a>>(self, mut map: M) -> Result<Self::Value, M::Error> {
            std::iter::from_fn(|| map.next_entry().transpose()).collect()
        }
    }

    let mut parser = serde_json::Deserializer::from_str(text);
    let members = parser.deserialize_map(Members)?;
    parser.end().map(|()| members)
}

fn scalar(json: &str) -> Result<(Given, Option<Type>), &'static str> {
    let (text, ty) = match json {
        "null" => return Ok((Given::Null, None)),
        "true" | "false" => return Ok((Given::Truth(json == "true"), Some(Type::Bool))),
        _ if json.starts_with(['[', '{']) => return Err("is an array or an object"),
        _ if json.starts_with('"') => {
            (serde_json::from_str(json).map_err(|_| "is not valid Unicode")?, Type::Text)
        }
        // Not every dialect reads an exponent.
        _ if json.contains(['e', 'E']) => {
            let number = json.parse().ok().filter(|number: &f64| number.is_finite());
            (number.ok_or("is too large")?.to_string(), Type::Float)
        }
        _ => (json.to_owned(), if json.parse::<i64>().is_ok() { Type::Int } else { Type::Float }),
    };
    Ok((Given::Text(text.into_bytes()), Some(ty)))
}
