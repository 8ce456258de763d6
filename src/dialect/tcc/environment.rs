//! UNSET and ENDLOCAL.

use condc_vm::functions::{environment, variables};

use super::Reader;
use super::arguments::ITEMS;
use super::syntax::{Pair, Rule};
use super::terms::unset;
use crate::ir::{Condition, Fault, Operand};
use crate::lower::syntax::next;

impl<'s> Reader<'_, 's> {
    /// The forms for the registry and for files are the host's.
    pub fn unset(&mut self, rest: &'s str) -> Result<(), Fault> {
        let mut pairs = self.parse(Rule::unset_names, rest)?;
        let spared = next(&mut pairs);
        let names = without_switch(pairs.filter(|it| it.as_rule() == Rule::item), "/q");
        if names.is_empty() || names.iter().any(|it| it.as_str().starts_with('/')) {
            return self.hand_over("UNSET", rest);
        }
        if spared.as_str().is_empty() && !rest.contains(['*', '?', '[', '%', ',']) {
            for name in names {
                let name = self.word(name)?;
                self.assign(name, unset())?;
            }
        } else {
            let lists = [self.list(names, ITEMS)?, self.list(spared.into_inner(), ITEMS)?];
            self.builder.perform(Operand::apply(&environment::UNSET, lists));
        }
        self.succeed();
        Ok(())
    }

    /// `/D` keeps the working directory, which is never restored anyway.
    pub fn end_local(&mut self, rest: &'s str) -> Result<(), Fault> {
        let kept = without_switch(self.items(rest)?, "/d");
        let restored = match kept.is_empty() {
            true => Operand::apply(&variables::RESTORE, []),
            false => self.list(kept, ITEMS)?.then(&environment::RESTORE_KEEPING),
        };
        let fault = Fault::evaluation("`ENDLOCAL` without `SETLOCAL`").at(self.builder.span);
        self.builder.when(!Condition::holds(restored), |it| it.perform(Operand::fail(fault)));
        Ok(())
    }
}

fn without_switch<'s>(items: impl Iterator<Item = Pair<'s>>, switch: &str) -> Vec<Pair<'s>> {
    items.filter(|it| !it.as_str().eq_ignore_ascii_case(switch)).collect()
}
