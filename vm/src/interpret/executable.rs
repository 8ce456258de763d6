//! Verified bytecode, with its pools made ready for the interpreter.

use std::sync::Arc;

use foldhash::HashMap;

use super::PreparedPredicate;
use super::appends::Appends;
use crate::bytecode::{Bytecode, Facts, Kind, Op, verify};
use crate::error::{Error, ErrorKind, Fault, Limits, Shown, Source};
use crate::pattern::{CompiledPattern, Pattern};
use crate::value::number::Numbers;
use crate::value::{OwnedValue, Value};
use crate::variable::{Directory, Role, Variable};

pub(crate) struct Executable {
    pub code: Bytecode,
    pub facts: Facts,
    pub source: Arc<Source>,
    /// The pool of constants, ready to be copied to the stack.
    pub constants: Box<[OwnedValue]>,
    /// One for each predicate.
    pub checks: Box<[PreparedPredicate]>,
    /// The variables without the temporaries: those for which the caller gives values.
    pub inputs: Box<[Variable]>,
    pub directory: Arc<Directory>,
    pub appends: Appends,
    /// Whether it compares computed values by their types, so that `9` is not like `"9"`.
    pub compares_types: bool,
}

impl Executable {
    /// `matchers` holds patterns that are compiled already.
    pub fn new(
        code: Bytecode,
        source: Arc<Source>,
        limits: &Limits,
        matchers: &HashMap<Pattern, Arc<CompiledPattern>>,
    ) -> Result<Self, Fault> {
        let facts = verify(&code)?;
        let matcher = |pattern: &Pattern| match matchers.get(pattern) {
            Some(matcher) => Ok(Arc::clone(matcher)),
            None => CompiledPattern::new(pattern, limits).map(Arc::new),
        };
        let checks = code.predicates.iter().map(|it| PreparedPredicate::new(it, matcher));
        let checks = checks.collect::<Result<_, _>>()?;
        let constants = code.constants.iter().map(|constant| constant.value().into()).collect();
        let inputs = code.variables.iter().filter(|it| it.role() != Role::Temporary).cloned();
        let inputs = inputs.collect();
        let directory = Arc::new(Directory::new(&code.variables, code.names));
        let appends = Appends::new(&code, &facts);
        Ok(Self {
            compares_types: compares_types(&code),
            code,
            facts,
            source,
            constants,
            checks,
            inputs,
            directory,
            appends,
        })
    }

    /// The instructions that may run from `first`, where the stack is empty, until it is so again.
    pub fn stretch(&self, first: usize) -> impl Iterator<Item = usize> {
        let mut last = first;
        (first..).map_while(move |pc| {
            let mut op = *self.code.ops.get(pc).filter(|_| pc <= last)?;
            let mut reach = |next: usize| {
                if self.facts.depths[next] != Some(0) {
                    last = last.max(next);
                }
            };
            op.targets(|target| reach(target.index()));
            if op.falls_through() {
                reach(pc + 1);
            }
            Some(pc)
        })
    }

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

fn compares_types(code: &Bytecode) -> bool {
    code.ops.iter().any(|op| {
        matches!(op, Op::Compare { rule, .. } | Op::CompareVariables { rule, .. } if rule.numbers == Numbers::Typed)
    })
}
