//! Variables: their declarations, the ways of reading them, and their values while a script runs.

mod store;

use serde::{Deserialize, Serialize};

pub(crate) use self::store::{Directory, Parameters, Variables};
use crate::error::{ErrorKind, Fault, Shown};
use crate::value::{Fold, Tidy, Type};

/// A variable's place in a row.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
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

    /// The column that it binds to: the one of its exact name, or else the only one that differs
    /// just in case, padding or a scope mark. A variable with a default needs none.
    #[doc(hidden)]
    pub fn find_column(&self, columns: &[impl AsRef<str>]) -> Result<Option<usize>, Fault> {
        let bare = self.name.trim_start_matches(['#', '@', '&']);
        let loose = |name: &str| Fold::Lower.to_vec(name.trim().as_bytes());
        let likenesses: [&dyn Fn(&str) -> bool; 3] =
            [&|it| it == self.name, &|it| it == bare, &|it| loose(it) == loose(bare)];
        let name = Shown(&self.name);
        for is_like in likenesses {
            let mut found = (0..columns.len()).filter(|&index| is_like(columns[index].as_ref()));
            match (found.next(), found.next()) {
                (Some(only), None) => return Ok(Some(only)),
                (Some(first), Some(second)) => {
                    let message = format!(
                        "columns {} and {} both fit the variable {name}",
                        first + 1,
                        second + 1
                    );
                    return Err(
                        Fault::new(ErrorKind::Input, message).with_help("rename one of them")
                    );
                }
                (None, _) => {}
            }
        }
        if self.has_default() {
            return Ok(None);
        }
        let shown: Vec<String> =
            columns.iter().take(50).map(|it| Shown(it.as_ref()).to_string()).collect();
        let more = if columns.len() > shown.len() { ", …" } else { "" };
        let fault =
            Fault::new(ErrorKind::Input, format!("there is no column for the variable {name}"));
        Err(fault.with_help(format!("the columns are {}{more}", shown.join(", "))))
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
pub enum IfUnset {
    /// It stays unset, which counts as empty text.
    Empty,
    Zero,
    Fail,
    /// `Host::internal_variable` answers.
    AskHost,
}
