//! Variables: their declarations, the ways of reading them, and their values while a script runs.

mod columns;
mod definitions;
mod directory;
mod journal;
mod names;
mod slug;
mod store;

use serde::{Deserialize, Serialize};

pub(crate) use self::definitions::{Definition, Definitions};
pub(crate) use self::directory::Directory;
pub(crate) use self::names::Names;
pub use self::slug::slug;
pub(crate) use self::store::{Parameters, Variables};
use crate::value::{Tidy, Type};

/// A variable's place in a row.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
#[doc(hidden)]
pub struct Slot(pub u32);

impl Slot {
    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// A variable of a [`Program`](crate::Program).
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Variable {
    name: String,
    ty: Option<Type>,
    role: Role,
}

impl Variable {
    /// The name as it was declared or first written, without the dialect's sigils.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The type that was declared or, in Golf, that its use demands. With `None` any value fits.
    pub fn ty(&self) -> Option<Type> {
        self.ty
    }

    /// Whether the host or the dialect has a value for it when the caller has none, as for TCC's
    /// `_dow` and for `errorlevel`.
    pub fn has_default(&self) -> bool {
        matches!(self.role, Role::Internal | Role::Status)
    }

    /// Without STx's scope mark.
    fn bare_name(&self) -> &str {
        self.name.trim_start_matches(['#', '@', '&'])
    }

    #[doc(hidden)]
    pub fn new(name: String, ty: Option<Type>, role: Role) -> Self {
        Self { name, ty, role }
    }

    #[doc(hidden)]
    pub fn role(&self) -> Role {
        self.role
    }
}

/// How a variable lives through a script's calls and commands.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Role {
    /// Shared by all calls, and part of the environment of commands.
    Global,
    /// Empty in a call that asks for fresh locals.
    Local,
    /// The script's or the call's argument of this number.
    Argument(u32),
    /// An exit code. It is not in the environment, and no computed name assigns to it.
    Status,
    /// Computed by the host while it is unset.
    Internal,
    /// The compiler's own. Each call has its own, and no caller sees it.
    Temporary,
}

/// A variable, with what reading it involves.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[doc(hidden)]
pub struct Read {
    pub slot: Slot,
    pub if_unset: IfUnset,
    pub tidy: Tidy,
}

impl Read {
    pub fn new(slot: Slot, if_unset: IfUnset) -> Self {
        Self { slot, if_unset, tidy: Tidy::None }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[doc(hidden)]
pub enum IfUnset {
    /// It stays unset, which counts as empty text.
    Empty,
    Zero,
    Fail,
    /// `Host::internal_variable` answers.
    AskHost,
    /// As `AskHost`, but it stays unset if the host computes no variables.
    TryHost,
}

impl IfUnset {
    pub fn asks_host(self) -> bool {
        matches!(self, IfUnset::AskHost | IfUnset::TryHost)
    }
}
