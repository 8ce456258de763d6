//! A verified program, linked into the form in which it runs.

use std::collections::HashMap;
use std::fmt;
use std::sync::Arc;

use crate::bytecode::saved::Recipe;
use crate::bytecode::{Bytecode, Dot, Facts, Kind, Listing, Role, Slot, Variable, verify};
use crate::error::{Error, ErrorKind, Fault, Limits, Shown, Source};
use crate::interpret::PreparedPredicate;
use crate::pattern::{Matcher, Pattern};
use crate::row::Plan;
use crate::value::{OwnedValue, Value};

/// A compiled condition or script.
///
/// It is immutable and cheap to clone, and any number of threads can share it, each with a
/// [`Vm`](crate::Vm) of its own. It displays as its listing, whose text may change between releases.
#[derive(Clone)]
pub struct Program(pub(crate) Arc<Linked>);

pub(crate) struct Linked {
    pub code: Bytecode,
    pub facts: Facts,
    pub source: Arc<Source>,
    pub recipe: Recipe,
    pub limits: Limits,
    /// The pool of constants, ready to be copied to the stack.
    pub constants: Box<[OwnedValue]>,
    /// One for each predicate.
    pub checks: Box<[PreparedPredicate]>,
    pub plan: Plan,
    /// The variables without the temporaries: those for which the caller gives values.
    pub inputs: Box<[Variable]>,
    /// By folded name, for the names that are computed at run time.
    pub slots: HashMap<Vec<u8>, Slot>,
}

impl Program {
    /// Verifies and links bytecode. `matchers` holds patterns that are compiled already.
    #[doc(hidden)]
    pub fn link(
        code: Bytecode,
        source: Arc<Source>,
        recipe: Recipe,
        limits: Limits,
        matchers: &HashMap<Pattern, Arc<Matcher>>,
    ) -> Result<Self, Fault> {
        let facts = verify(&code)?;
        let matcher = |pattern: &Pattern| match matchers.get(pattern) {
            Some(matcher) => Ok(Arc::clone(matcher)),
            None => Matcher::new(pattern, &limits).map(Arc::new),
        };
        let checks =
            code.predicates.iter().map(|predicate| PreparedPredicate::new(predicate, matcher));
        let checks: Box<[PreparedPredicate]> = checks.collect::<Result<_, _>>()?;
        let constants = code.constants.iter().map(|constant| constant.value().into()).collect();
        let plan = Plan::new(&code, &facts, &checks);
        let named = || {
            let variables = (0..).map(Slot).zip(&code.variables);
            variables.filter(|(_, variable)| variable.role() != Role::Temporary)
        };
        let inputs = named().map(|(_, variable)| variable.clone()).collect();
        let slots =
            named().map(|(slot, it)| (code.names.to_vec(it.name().as_bytes()), slot)).collect();
        Ok(Self(Arc::new(Linked {
            code,
            facts,
            source,
            recipe,
            limits,
            constants,
            checks,
            plan,
            inputs,
            slots,
        })))
    }

    /// The variables, in the order in which [`Vm::eval`](crate::Vm::eval) takes their values: those
    /// declared, or else in order of first use.
    pub fn variables(&self) -> &[Variable] {
        &self.0.inputs
    }

    /// Whether this is a script for [`Vm::run`](crate::Vm::run), and not a condition.
    pub fn is_script(&self) -> bool {
        self.0.code.kind == Kind::Script
    }

    /// The text that was compiled. That of a script has plain line feeds and no byte-order mark.
    pub fn source(&self) -> &str {
        &self.0.source.text
    }

    #[doc(hidden)]
    pub fn bytecode(&self) -> &Bytecode {
        &self.0.code
    }

    /// The jumps as a graph in Graphviz's DOT language.
    pub fn dot(&self) -> impl fmt::Display + use<'_> {
        Dot(Listing::new(&self.0))
    }
}

impl Linked {
    #[cold]
    pub fn error(&self, fault: Fault) -> Error {
        Error::new(fault, Some(&self.source))
    }

    /// Checks that this is a condition, and that `given` values or columns are enough for it.
    pub fn check_count(&self, given: usize, noun: &str) -> Result<(), Fault> {
        if self.code.kind == Kind::Script {
            let fault = Fault::new(ErrorKind::Input, "a script cannot be evaluated as a condition");
            return Err(fault.with_help("call `Vm::run`"));
        }
        let Some(missing) = self.inputs.get(given) else { return Ok(()) };
        let (name, wanted) = (Shown(missing.name()), self.inputs.len());
        let message =
            format!("too few {noun}s: {given} for {wanted} variables, so none for {name}");
        let help = format!("give one {noun} for each of `Program::variables`, in that order");
        Err(Fault::new(ErrorKind::Input, message).with_help(help))
    }

    /// Checks a row against the variables' number and types.
    pub fn check_row(&self, row: &[Value<'_>]) -> Result<(), Fault> {
        self.check_count(row.len(), "value")?;
        for (variable, value) in self.inputs.iter().zip(row) {
            if let Some(wanted) = variable.ty().filter(|&ty| !value.fits(ty)) {
                let (name, value) = (Shown(variable.name()), value.describe());
                let message = format!("{name} is of type {wanted}, but was given {value}");
                return Err(Fault::new(ErrorKind::Type, message));
            }
        }
        Ok(())
    }
}

impl fmt::Display for Program {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Listing::new(&self.0).fmt(f)
    }
}

impl fmt::Debug for Program {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Program").field("source", &self.source()).finish_non_exhaustive()
    }
}
