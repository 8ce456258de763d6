//! Every bound on what a source or its data may cost.

use super::Error;
use super::fault::{ErrorKind, Fault, Shown};

/// Bounds on compiling and running. The defaults are far above real use.
///
/// ```
/// let limits = condc_vm::Limits::default().with_steps(1_000_000).with_value_bytes(1 << 20);
/// assert_eq!(limits.steps, Some(1_000_000));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Limits {
    /// Bytes in one source text. The default is 16 MiB.
    pub source_bytes: usize,
    /// Levels of groups, negations, calls and blocks inside each other. The default is 128,
    /// which fits a 2 MiB stack in a debug build; more levels need more stack.
    pub nesting: usize,
    /// Bytes in one compiled pattern. The default is 10 MiB.
    pub regex_bytes: usize,
    /// Bytes in one value that a program builds. The default is 64 MiB.
    pub value_bytes: usize,
    /// Pending calls in a script, and likewise its saved variable sets, its open redirections and
    /// its running pipe stages. The default is 1,000.
    pub call_depth: usize,
    /// Backward jumps, calls and started pipe stages in one run of a script, its stages included.
    /// The default is no limit. It does not apply to a condition, which only jumps forward.
    pub steps: Option<u64>,
    /// Steps in one use of a regex that no finite automaton can run, such as one with a
    /// back-reference. The default is 30 million, a fraction of a second.
    pub regex_steps: u64,
    /// Rules in one set. The default is a million.
    pub rules: usize,
    /// Bytes that one set of rules takes, by an estimate. The default is 1 GiB.
    pub rule_set_bytes: usize,
}

impl Default for Limits {
    fn default() -> Self {
        Self {
            source_bytes: 16 << 20,
            nesting: 128,
            regex_bytes: 10 << 20,
            value_bytes: 64 << 20,
            call_depth: 1000,
            steps: None,
            regex_steps: 30_000_000,
            rules: 1_000_000,
            rule_set_bytes: 1 << 30,
        }
    }
}

macro_rules! setters {
    ($($field:ident: $type:ty => $setter:ident;)*) => {
        impl Limits {
            /// The names of the fields, as [`with`](Self::with) takes them.
            pub const NAMES: &'static [&'static str] = &[$(stringify!($field)),*];

            $(
                #[doc = concat!("Sets [`", stringify!($field), "`](Self::", stringify!($field), ").")]
                #[must_use]
                pub fn $setter(self, most: $type) -> Self {
                    Self { $field: most.into(), ..self }
                }
            )*

            /// Sets a field by its name, for options that come as text.
            ///
            /// # Errors
            /// If the name is not among [`NAMES`](Self::NAMES).
            pub fn with(self, name: &str, most: u64) -> Result<Self, Error> {
                match name {
                    $(stringify!($field) => Ok(self.$setter(<$type>::try_from(most).unwrap_or(<$type>::MAX))),)*
                    _ => Err(unknown(name)),
                }
            }
        }
    };
}

setters! {
    source_bytes: usize => with_source_bytes;
    nesting: usize => with_nesting;
    regex_bytes: usize => with_regex_bytes;
    value_bytes: usize => with_value_bytes;
    call_depth: usize => with_call_depth;
    steps: u64 => with_steps;
    regex_steps: u64 => with_regex_steps;
    rules: usize => with_rules;
    rule_set_bytes: usize => with_rule_set_bytes;
}

fn unknown(name: &str) -> Error {
    let fault = Fault::new(ErrorKind::Input, format!("there is no limit {}", Shown(name)));
    Error::new(fault.with_help(format!("the limits are {}", Limits::NAMES.join(", "))), None)
}

impl Limits {
    #[doc(hidden)]
    pub fn source_too_long(&self) -> Fault {
        let what = format!("the source is longer than {} bytes", self.source_bytes);
        Fault::limit(what, "source_bytes")
    }

    /// For work that is done ahead of the interpreter, and left to it on failure. Otherwise each
    /// row of a block could spend all the steps before the first of them is reported.
    #[doc(hidden)]
    #[must_use]
    pub fn for_attempts(self) -> Self {
        Self { regex_steps: self.regex_steps.min(2_000), ..self }
    }

    /// Refuses a value of this many bytes, before it is built.
    #[inline(always)]
    pub(crate) fn check_value(&self, bytes: usize) -> Result<(), Fault> {
        if bytes <= self.value_bytes { Ok(()) } else { Err(self.value_too_large()) }
    }

    /// Refuses one more of `what` when `count` are there already.
    pub(crate) fn check_depth(&self, count: usize, what: &str) -> Result<(), Fault> {
        if count < self.call_depth {
            return Ok(());
        }
        Err(Fault::limit(format_args!("more than {} {what}", self.call_depth), "call_depth"))
    }

    #[cold]
    fn value_too_large(&self) -> Fault {
        Fault::limit(format!("a value grew past {} bytes", self.value_bytes), "value_bytes")
    }
}
