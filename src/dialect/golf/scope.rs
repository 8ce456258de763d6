//! Which variables exist at a place in a script, and of which types.
//!
//! All variables of one name share a slot: none hides another, so at most one is alive.

use std::collections::BTreeSet;

use condc_vm::fault::Shown;
use condc_vm::{Type, Value};
use foldhash::{HashMap, HashSet};

use super::types::{Typed, noun, type_error};
use super::{Pair, Reader, names};
use crate::ir::{Fault, Kind, Operand, Slot, Span};
use crate::lower::BlockKind;
use crate::lower::syntax::unknown;

#[derive(Default)]
pub struct Scopes {
    visible: HashMap<String, Type>,
    /// The visible names, oldest first.
    declared: Vec<String>,
    /// The names in other commands so far, which those may have set.
    mentioned: HashSet<String>,
    /// The slots of the mentioned names that are read.
    pub set_by_host: BTreeSet<Slot>,
    /// Outermost first.
    pub blocks: Vec<Block>,
}

pub struct Block {
    pub kind: &'static BlockKind,
    pub opened_at: Span,
    /// How many `if-true` are open, this block included.
    pub if_depth: usize,
    /// How many variables were declared outside it.
    pub outer_variables: usize,
}

impl Scopes {
    pub fn type_of(&self, name: &str) -> Option<Type> {
        self.visible.get(name).copied()
    }

    pub fn variable_count(&self) -> usize {
        self.declared.len()
    }

    /// Ends the lives of all but the oldest `count` variables.
    pub fn keep_variables(&mut self, count: usize) {
        for name in self.declared.drain(count..) {
            self.visible.remove(&name);
        }
    }

    pub fn end_handler(&mut self) {
        self.keep_variables(0);
        self.blocks.clear();
        self.mentioned = HashSet::default();
    }
}

impl Reader<'_, '_> {
    /// Reads a variable.
    pub(super) fn variable(&mut self, name: &str, span: Span) -> Result<Typed, Fault> {
        names::check_variable(name, span)?;
        let slot = self.builder.variable(name, span)?;
        let ty = match (self.builder.kind, self.scopes.type_of(name)) {
            (Kind::Script, Some(ty)) => Some(ty),
            (Kind::Script, None) if self.scopes.mentioned.contains(name) => {
                self.scopes.set_by_host.insert(slot);
                None
            }
            (Kind::Script, None) if !self.builder.options.pasted => {
                return Err(self.unknown_variable(name, span));
            }
            _ => self.builder.variable_type(slot),
        };
        if ty == Some(Type::Float) {
            let message = format!("{} is a float, a type that Golf lacks", Shown(name));
            return Err(type_error(message, span).with_help("a number is whole, and fits 64 bits"));
        }
        let ty = ty.map(|ty| if ty == Type::Id { Type::Text } else { ty });
        Ok(Typed::variable(slot, ty, span))
    }

    fn unknown_variable(&self, name: &str, span: Span) -> Fault {
        /// So that a script full of such errors still takes linear time.
        const SUGGESTIONS: usize = 100;
        let latest = self.scopes.declared.iter().rev().take(SUGGESTIONS).map(String::as_str);
        let near = latest.filter(|known| known.len().abs_diff(name.len()) <= 2);
        match unknown("variable", name, near, span) {
            fault if fault.help().is_some() && name.len() > 2 => fault,
            fault => fault.with_help("set it first; it lives to the end of the block that sets it"),
        }
    }

    /// The slot of a variable that is assigned to. The first assignment creates it.
    pub(super) fn target(&mut self, pair: &Pair, ty: Type) -> Result<Slot, Fault> {
        let (name, span) = (pair.as_str(), self.span(pair));
        names::check_variable(name, span)?;
        match self.scopes.type_of(name) {
            Some(fixed) if fixed != ty => {
                let (name, fixed, ty) = (Shown(name), noun(fixed), noun(ty));
                return Err(type_error(format!("{name} is {fixed}, and cannot become {ty}"), span)
                    .with_help("the first assignment fixes the type, so use another name"));
            }
            Some(_) => {}
            None => {
                self.scopes.visible.insert(name.to_owned(), ty);
                self.scopes.declared.push(name.to_owned());
            }
        }
        self.builder.variable(name, span)
    }

    /// Lets later statements read a name that is not in scope.
    pub(super) fn mention(&mut self, name: &str) {
        if self.scopes.mentioned.insert(name.to_owned())
            && let Some(dead) = self.builder.find_variable(name)
        {
            self.builder.assign(dead, Operand::constant(Value::Unset));
        }
    }

    /// A variable of the compiler's own, which lives as long as a block opened here.
    pub(super) fn temporary(&mut self, purpose: &'static str) -> Slot {
        self.builder.scratch(purpose, self.scopes.blocks.len())
    }
}
