//! The dialects. Only in these folders, and in their grammars, is a dialect's syntax known.

mod datamine;
mod dos9;
mod golf;
mod stx;
mod tcc;

use std::fmt;
use std::path::Path;
use std::str::FromStr;

use condc_vm::ErrorKind;
use condc_vm::fault::{Fault, Shown};

use crate::lower::FrontEnd;

/// A source language.
///
/// ```
/// assert_eq!("dos9".parse(), Ok(condc::Dialect::Dos9));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Dialect {
    /// The batch language of Take Command, 4NT and 4DOS.
    Tcc,
    /// The macro language of the sound analysis program STx.
    Stx,
    /// Datamine Studio's macros.
    Datamine,
    /// The batch language of Dos9 and picobat.
    Dos9,
    /// Golf, earlier Gliimly and later RimStone.
    Golf,
}

impl Dialect {
    /// Every dialect.
    pub const ALL: &[Dialect] =
        &[Dialect::Tcc, Dialect::Stx, Dialect::Datamine, Dialect::Dos9, Dialect::Golf];

    /// The name in lower case, as `FromStr` takes it.
    pub fn name(self) -> &'static str {
        self.entry().0
    }

    /// The dialect that a script's extension stands for.
    pub fn from_path(path: impl AsRef<Path>) -> Option<Self> {
        let extension = path.as_ref().extension()?;
        let has_it = |it: &Self| it.entry().1.iter().any(|own| extension.eq_ignore_ascii_case(own));
        Self::ALL.iter().copied().find(has_it)
    }

    /// The same for all spellings of one variable's name.
    #[doc(hidden)]
    pub fn fold_name(self, name: &str) -> Vec<u8> {
        self.front_end().names.to_vec(name.as_bytes())
    }

    /// The names and definitions in a file of user functions.
    pub(crate) fn user_functions(self, list: &str) -> Result<Vec<(String, String)>, Fault> {
        match self {
            Dialect::Tcc => tcc::read_list(list),
            _ => Err(Fault::new(ErrorKind::Input, format!("{self} has no user functions"))),
        }
    }

    pub(crate) fn front_end(self) -> &'static FrontEnd {
        self.entry().2
    }

    fn entry(self) -> (&'static str, &'static [&'static str], &'static FrontEnd) {
        match self {
            Dialect::Tcc => ("tcc", &["btm"], &tcc::FRONT_END),
            Dialect::Stx => ("stx", &["sts", "stx"], &stx::FRONT_END),
            Dialect::Datamine => ("datamine", &["mac"], &datamine::FRONT_END),
            Dialect::Dos9 => ("dos9", &["bat", "cmd"], &dos9::FRONT_END),
            Dialect::Golf => ("golf", &["golf"], &golf::FRONT_END),
        }
    }
}

impl fmt::Display for Dialect {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

impl FromStr for Dialect {
    type Err = UnknownDialect;

    fn from_str(name: &str) -> Result<Self, UnknownDialect> {
        let found = Self::ALL.iter().copied().find(|it| it.name().eq_ignore_ascii_case(name));
        found.ok_or_else(|| UnknownDialect(name.to_owned()))
    }
}

/// A name that is no [`Dialect`]'s.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct UnknownDialect(String);

impl fmt::Display for UnknownDialect {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let names: Vec<_> = Dialect::ALL.iter().map(|dialect| dialect.name()).collect();
        write!(f, "unknown dialect {}; the dialects are {}", Shown(&self.0), names.join(", "))
    }
}

impl std::error::Error for UnknownDialect {}
