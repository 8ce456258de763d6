//! The VMs of the rules that linked code has not been enough for.

use foldhash::HashMap;

use super::set::RuleSet;
use crate::error::Error;
use crate::host::Host;
use crate::link::operand::recycle;
use crate::value::Value;
use crate::vm::Vm;

/// A generous guess at one program with its VM.
const BYTES_A_VM: usize = 16 << 10;

#[derive(Default)]
pub(super) struct OwnVms {
    kept: HashMap<usize, Box<Vm>>,
    /// Empty between rules.
    row: Vec<Value<'static>>,
}

impl OwnVms {
    #[inline(never)]
    pub fn eval(
        &mut self,
        rules: &RuleSet,
        rule: usize,
        row: &[Value<'_>],
        host: &mut dyn Host,
    ) -> Result<bool, Error> {
        let mut own: Vec<Value> = recycle(std::mem::take(&mut self.row));
        own.extend(rules.0.rules[rule].slots.iter().map(|&slot| row[slot as usize]));
        let outcome = match self.kept.get_mut(&rule) {
            Some(vm) => vm.eval_with(&own, host),
            None => {
                let mut vm = Vm::new(&rules.program(rule));
                let outcome = vm.eval_with(&own, host);
                if self.kept.len() < rules.0.limits.rule_set_bytes / BYTES_A_VM {
                    self.kept.insert(rule, Box::new(vm));
                }
                outcome
            }
        };
        self.row = recycle(own);
        outcome.map_err(|error| error.in_rule(rule, rules.name(rule)))
    }
}
