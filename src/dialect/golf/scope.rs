//! Which variables exist at a place in a script, and of which types.
//!
//! Variables of one name share a slot: none hides another, so at most one is alive. Only one of
//! `process-scope` keeps its value while it is out of scope, and so shares with none.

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
    visible: HashMap<String, (Type, Slot)>,
    /// The visible names, oldest first.
    declared: Vec<String>,
    /// The names in other commands so far, which those may have set.
    mentioned: HashSet<String>,
    /// The slots that may be read before they are set. They start unset, or the request's parameter
    /// of the same name would pass for their value.
    pub maybe_unset: BTreeSet<Slot>,
    /// The slots of the variables of `process-scope`.
    lasting: HashSet<Slot>,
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
    pub fn find(&self, name: &str) -> Option<(Type, Slot)> {
        self.visible.get(name).copied()
    }

    /// Counted from the outermost.
    pub fn innermost(&self, kinds: &[&'static BlockKind]) -> Option<usize> {
        self.blocks.iter().rposition(|block| kinds.iter().any(|&it| std::ptr::eq(it, block.kind)))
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

    /// Lets all but the oldest `count` variables live on, though their statements may not have run.
    pub fn doubt_variables(&mut self, count: usize) {
        self.maybe_unset.extend(self.declared[count..].iter().map(|name| self.visible[name].1));
    }

    /// Moves the newest variable to the scope around this block.
    pub fn hoist_out_of(&mut self, block: usize) {
        let mut index = self.declared.len() - 1;
        for block in self.blocks[block..].iter_mut().rev() {
            self.declared.swap(index, block.outer_variables);
            index = block.outer_variables;
            block.outer_variables += 1;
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
        if let Some((ty, slot)) = self.scopes.find(name) {
            return Ok(Typed::variable(slot, Some(ty), span));
        }
        let slot = self.builder.variable(name, span)?;
        let ty = match self.builder.kind {
            Kind::Script if self.scopes.mentioned.contains(name) => {
                self.scopes.maybe_unset.insert(slot);
                None
            }
            Kind::Script if !self.builder.options.pasted => {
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
        match self.scopes.find(name) {
            Some((fixed, _)) if fixed != ty => {
                let (name, fixed, ty) = (Shown(name), noun(fixed), noun(ty));
                Err(type_error(format!("{name} is {fixed}, and cannot become {ty}"), span)
                    .with_help("the first assignment fixes the type, so use another name"))
            }
            Some((_, slot)) => Ok(slot),
            None => self.create(pair, ty, false),
        }
    }

    pub(super) fn create(
        &mut self,
        pair: &Pair,
        ty: Type,
        is_lasting: bool,
    ) -> Result<Slot, Fault> {
        let (name, span) = (pair.as_str(), self.span(pair));
        names::check_variable(name, span)?;
        let slot = match self.builder.find_variable(name) {
            Some(used) if is_lasting || self.scopes.lasting.contains(&used) => {
                self.builder.temporary(name)
            }
            _ => self.builder.variable(name, span)?,
        };
        self.scopes.lasting.extend(is_lasting.then_some(slot));
        self.scopes.visible.insert(name.to_owned(), (ty, slot));
        self.scopes.declared.push(name.to_owned());
        Ok(slot)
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
