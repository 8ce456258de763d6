//! A host whose functions are closures.

use std::collections::BTreeMap;
use std::{fmt, io};

use super::Host;
use crate::value::Value;

type Closure<'a> = Box<dyn FnMut(&[Value<'_>]) -> io::Result<Vec<u8>> + 'a>;

/// A [`Host`] that answers functions with closures.
///
/// A closure gives anything that a [`Value`] can be made of by reference, such as a number, a
/// `bool`, a `String` or an `Option` of one. The program gets that value's text.
///
/// ```
/// let functions = condc_vm::Functions::new()
///     .with("double", |[n]| n.to_int().map(|n| n * 2))
///     .with("join", |[a, b]| format!("{a}-{b}"));
/// ```
#[derive(Default)]
#[must_use]
pub struct Functions<'a> {
    /// By name in lower case.
    closures: BTreeMap<String, Closure<'a>>,
    fallback: Option<&'a mut dyn Host>,
}

impl<'a> Functions<'a> {
    /// A host with no functions.
    pub fn new() -> Self {
        Self::default()
    }

    /// A host that leaves all but its own functions to another.
    pub fn over(fallback: &'a mut dyn Host) -> Self {
        Self { fallback: Some(fallback), ..Self::default() }
    }

    /// Adds a function of `N` values. A call with another number of them is an error.
    pub fn with<const N: usize, R>(
        self,
        name: &str,
        mut function: impl FnMut([Value<'_>; N]) -> R + 'a,
    ) -> Self
    where
        for<'r> &'r R: Into<Value<'r>>,
    {
        self.with_fallible(name, move |values| {
            let miscounted = |_| {
                let plural = if N == 1 { "" } else { "s" };
                let message = format!("it takes {N} value{plural}, and not {}", values.len());
                io::Error::new(io::ErrorKind::InvalidInput, message)
            };
            Ok(function(values.try_into().map_err(miscounted)?))
        })
    }

    /// Adds a function of any number of values, which may fail.
    pub fn with_fallible<R>(
        mut self,
        name: &str,
        mut function: impl FnMut(&[Value<'_>]) -> io::Result<R> + 'a,
    ) -> Self
    where
        for<'r> &'r R: Into<Value<'r>>,
    {
        let closure = move |values: &[Value<'_>]| Ok((&function(values)?).into().text().to_vec());
        self.closures.insert(name.to_lowercase(), Box::new(closure));
        self
    }
}

impl Host for Functions<'_> {
    fn fallback(&mut self) -> Option<&mut dyn Host> {
        self.fallback.as_deref_mut().map(|host| host as &mut dyn Host)
    }

    fn function(&mut self, name: &str, arguments: &[Value<'_>]) -> io::Result<Vec<u8>> {
        match (self.closures.get_mut(name), &mut self.fallback) {
            (Some(closure), _) => closure(arguments),
            (None, Some(fallback)) => fallback.function(name, arguments),
            (None, None) => {
                Err(io::Error::new(io::ErrorKind::Unsupported, "the host has none of that name"))
            }
        }
    }
}

impl fmt::Debug for Functions<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Functions").field(&self.closures.keys()).finish()
    }
}
