//! What a function is.

use std::fmt;
use std::hash::{Hash, Hasher};

use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

use super::{Arguments, Context};
use crate::error::{Fault, Limits};
use crate::value::{Constant, OwnedValue, Value};

pub(crate) type Outcome = Result<(), Fault>;

/// A function that bytecode can apply. It displays as `topic.name`.
pub struct Function {
    /// As it is listed and saved.
    pub(super) name: &'static str,
    pub(super) doc: &'static str,
    pub(super) least: usize,
    pub(super) most: usize,
    pub(super) body: Body,
}

/// Each writes its result to the cell, which starts unset.
pub(crate) enum Body {
    /// Depends on its arguments alone, so the optimizer may run it.
    Pure(fn(&Limits, Arguments<'_>, &mut OwnedValue) -> Outcome),
    /// Reads variables or asks the host.
    Query(fn(&mut Context<'_>, Arguments<'_>, &mut OwnedValue) -> Outcome),
    /// Changes variables or streams.
    Action(fn(&mut Context<'_>, Arguments<'_>, &mut OwnedValue) -> Outcome),
}

impl Function {
    pub fn doc(&self) -> &'static str {
        self.doc.trim_start()
    }

    pub fn takes(&self, count: usize) -> bool {
        (self.least..=self.most).contains(&count)
    }

    /// Whether its result depends on its arguments alone.
    pub fn is_pure(&self) -> bool {
        matches!(self.body, Body::Pure(_))
    }

    pub(crate) fn is_action(&self) -> bool {
        matches!(self.body, Body::Action(_))
    }

    #[inline(always)]
    pub(crate) fn apply(
        &self,
        context: &mut Context,
        given: Arguments,
        out: &mut OwnedValue,
    ) -> Outcome {
        out.set(Value::Unset);
        match self.body {
            Body::Pure(body) => body(context.limits, given, out)?,
            Body::Query(body) | Body::Action(body) => body(context, given, out)?,
        }
        context.limits.check_value(out.text_length())
    }

    /// Whether it may read variables that its arguments only name.
    pub(crate) fn reads_variables(&'static self) -> bool {
        !self.is_pure() && self.name.starts_with("variables.")
    }

    /// Other functions than pure ones give `None`.
    pub(crate) fn apply_pure(
        &self,
        limits: &Limits,
        given: Arguments,
        out: &mut OwnedValue,
    ) -> Option<Outcome> {
        let Body::Pure(body) = self.body else { return None };
        out.set(Value::Unset);
        Some(body(limits, given, out).and_then(|()| limits.check_value(out.text_length())))
    }

    /// Runs a pure function outside any program. Other functions give `None`.
    pub fn compute(&self, given: &[Value<'_>], limits: &Limits) -> Option<Result<Constant, Fault>> {
        let cells: Vec<OwnedValue> = given.iter().copied().map(OwnedValue::from).collect();
        let mut out = OwnedValue::default();
        let outcome = self.apply_pure(limits, Arguments::new(&cells), &mut out)?;
        Some(outcome.map(|()| out.value().into()))
    }
}

impl fmt::Display for Function {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name)
    }
}

/// A function in a pool. It is saved by name, so adding functions renumbers none.
#[derive(Clone, Copy)]
pub struct FunctionRef(pub &'static Function);

impl PartialEq for FunctionRef {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self.0, other.0)
    }
}

impl Eq for FunctionRef {}

impl Hash for FunctionRef {
    fn hash<H: Hasher>(&self, state: &mut H) {
        std::ptr::hash(self.0, state);
    }
}

impl fmt::Debug for FunctionRef {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", self.0)
    }
}

impl Serialize for FunctionRef {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(self.0.name)
    }
}

impl<'de> Deserialize<'de> for FunctionRef {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let name = String::deserialize(deserializer)?;
        let function = super::all().find(|function| function.name == name);
        function.map(FunctionRef).ok_or_else(|| de::Error::custom("unknown function"))
    }
}
