//! The instruction set. One table gives the enum, its encoding, its mnemonics and its manual.

use serde::{Deserialize, Serialize};

use super::{Read, Slot};
use crate::host::Stage;
use crate::pattern::Style;
use crate::value::{Relation, Rule};

macro_rules! instructions {
    ($(
        $(#[doc = $doc:literal])+
        $name:ident $mnemonic:literal $({ $($field:ident: $type:ty),* })?
    )*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
        pub enum Op {
            $( $(#[doc = $doc])+ $name $({ $($field: $type),* })?, )*
        }

        impl Op {
            /// Each instruction's mnemonic, operands and effect.
            pub const MANUAL: &[(&str, &[&str], &str)] = &[
                $( ($mnemonic, &[$($(stringify!($field)),*)?], concat!($($doc),+)), )*
            ];

            pub fn mnemonic(&self) -> &'static str {
                match self {
                    $( Op::$name { .. } => $mnemonic, )*
                }
            }

            /// Visits the operands in order, with their names.
            pub(crate) fn operands(&mut self, mut visit: impl FnMut(&'static str, Field<'_>)) {
                match self {
                    $( Op::$name $({ $($field),* })? => {
                        $($( visit(stringify!($field), Field::from($field)); )*)?
                    } )*
                }
            }
        }
    };
}

instructions! {
    /// Pushes a constant.
    Push "push" { constant: ConstantId }
    /// Pushes a variable.
    Load "load" { read: Read }
    /// Pops a value and appends its text to the one below.
    Append "append"
    /// Replaces the top `count` values with the function's result.
    Apply "apply" { function: FunctionId, count: u32 }
    /// Drops the top value.
    Pop "pop"
    /// Pops a value, and jumps by whether the predicate holds for it.
    Test "test" { predicate: PredicateId, yes: Target, no: Target }
    /// Jumps by whether the predicate holds for a variable: `load` and `test` in one.
    TestVariable "test.var" { read: Read, predicate: PredicateId, yes: Target, no: Target }
    /// Pops two values, and jumps by their comparison.
    Compare "compare" { relation: Relation, rule: Rule, yes: Target, no: Target }
    /// Jumps by the comparison of two variables: two `load`s and `compare` in one.
    CompareVariables "compare.vars" {
        left: Read, relation: Relation, right: Read, rule: Rule, yes: Target, no: Target
    }
    /// Pops two values. If both are finite numbers it jumps by their comparison, and otherwise
    /// goes on.
    CompareFinite "compare.finite" { relation: Relation, yes: Target, no: Target }
    /// Pops a pattern and a subject, and jumps by whether they match.
    Match "match" { style: Style, yes: Target, no: Target }
    /// Does nothing. Only saved programs have it: the linker finds the runs of cheap tests itself.
    Table "table" { count: u32 }
    /// Goes on at the target.
    Jump "jump" { to: Target }
    /// Ends a condition with this result.
    Answer "answer" { truth: bool }
    /// Raises an error that was prepared at compile time.
    Fail "fail" { fault: FaultId }
    /// Pops a value into a variable.
    Store "store" { slot: Slot }
    /// Takes the first item off the list in a variable and pushes it. With none left it jumps.
    Next "next" { list: Slot, done: Target }
    /// Pops a name, and jumps to the label of that name. Without one it goes on.
    JumpNamed "jump.named"
    /// Pops an argument, and calls the target, which will return to `resume`.
    Call "call" { to: Target, linkage: Linkage, resume: Target }
    /// Pops a name and an argument, and calls the label of that name. Without one it goes on.
    CallNamed "call.named" { linkage: Linkage, resume: Target }
    /// Pops a number, and returns from that many calls. With fewer pending it goes on.
    Return "return"
    /// Starts a pipe. The next instructions run as a stage on a thread and a copy of the
    /// variables, while this thread goes on at `resume`. It skips to `closed` if it writes to a
    /// stage that has ended.
    Fork "fork" { stage: Stage, resume: Target, closed: Target }
    /// Closes redirections and pipes, and waits for their stages, until `keep` of those that
    /// this call opened remain.
    Unwind "unwind" { keep: u32 }
    /// Pops an exit status, and ends the script or the stage.
    Exit "exit"
}

/// What a call does to the variables.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Linkage {
    /// Variables of `Role::Local` start unset, and get their values back on return.
    pub fresh_locals: bool,
    pub passing: Passing,
}

/// Where a call's argument goes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Passing {
    Dropped,
    /// It is a list, whose items are the arguments from 0 on until the return.
    Arguments,
    /// Into this variable, as the callee sees it.
    Into(Slot),
}

macro_rules! indexes {
    ($($(#[$doc:meta])* $name:ident)*) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
        pub struct $name(pub u32);

        impl $name {
            #[inline]
            pub fn index(self) -> usize {
                self.0 as usize
            }
        }
    )*};
}

indexes! {
    /// The index of an instruction.
    Target
    ConstantId
    PredicateId
    FunctionId
    FaultId
}

macro_rules! operands {
    ($($name:ident($type:ty))*) => {
        /// Any operand, so that the verifier and the listing need not know each instruction.
        pub(crate) enum Field<'a> {
            $( $name(&'a mut $type), )*
        }

        $(impl<'a> From<&'a mut $type> for Field<'a> {
            fn from(operand: &'a mut $type) -> Self {
                Field::$name(operand)
            }
        })*
    };
}

operands! {
    Target(Target) Constant(ConstantId) Predicate(PredicateId) Function(FunctionId) Fault(FaultId)
    Slot(Slot) Read(Read) Relation(Relation) Rule(Rule) Style(Style) Linkage(Linkage) Stage(Stage)
    Count(u32) Truth(bool)
}

impl Op {
    /// Visits every target, and may change it.
    pub fn targets(&mut self, mut visit: impl FnMut(&mut Target)) {
        self.operands(|_, operand| {
            if let Field::Target(target) = operand {
                visit(target);
            }
        });
    }

    /// Whether the next instruction can run after this one without a jump to it.
    pub fn falls_through(&self) -> bool {
        !matches!(
            self,
            Op::Test { .. }
                | Op::TestVariable { .. }
                | Op::Compare { .. }
                | Op::CompareVariables { .. }
                | Op::Match { .. }
                | Op::Jump { .. }
                | Op::Answer { .. }
                | Op::Fail { .. }
                | Op::Call { .. }
                | Op::Exit
        )
    }

    /// How many values it pops, and how many it then pushes if it does not jump.
    pub fn stack_effect(&self) -> (usize, usize) {
        match *self {
            Op::Push { .. } | Op::Load { .. } | Op::Next { .. } => (0, 1),
            Op::Append => (2, 1),
            Op::Apply { count, .. } => (count as usize, 1),
            Op::Pop | Op::Test { .. } | Op::Store { .. } => (1, 0),
            Op::JumpNamed | Op::Call { .. } | Op::Return | Op::Exit => (1, 0),
            Op::Compare { .. } | Op::CompareFinite { .. } | Op::Match { .. } => (2, 0),
            Op::CallNamed { .. } => (2, 0),
            Op::TestVariable { .. } | Op::CompareVariables { .. } | Op::Table { .. } => (0, 0),
            Op::Jump { .. } | Op::Answer { .. } | Op::Fail { .. } => (0, 0),
            Op::Fork { .. } | Op::Unwind { .. } => (0, 0),
        }
    }

    /// Its size in a saved program.
    pub(crate) fn encoded_size(&self) -> usize {
        postcard::to_slice(self, &mut [0; 64]).map_or(0, |bytes| bytes.len())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_decoded_instruction_is_half_a_cache_line_at_most() {
        assert!(size_of::<Op>() <= 32);
    }
}
