//! The clauses of IFF and SWITCH, and the ends of all blocks.

use super::Reader;
use super::syntax::{Pair, Rule};
use super::terms::{DO, USUAL};
use crate::ir::{Condition, Connective, Fault, IfUnset, Operand, Relation, Slot};
use crate::lower::BlockKind;

static IFF: BlockKind = BlockKind { opener: "IFF", closer: "ENDIFF" };
static SWITCH: BlockKind = BlockKind { opener: "SWITCH", closer: "ENDSWITCH" };

/// Whether `block_statement` reads this keyword.
pub fn is_block_word(word: Rule) -> bool {
    use Rule::{case_word, caseall_word, default_word, switch_word};
    matches!(word, switch_word | case_word | caseall_word | default_word)
        || matches!(word, Rule::endswitch_word | Rule::endiff_word | Rule::enddo_word)
}

impl<'s> Reader<'_, 's> {
    pub fn clause(&mut self, word: Rule, head: Option<Pair<'s>>) {
        match word {
            Rule::do_word => self.open_loop(&DO, head),
            Rule::iff_word => {
                let condition = self.head_condition(head);
                self.builder.open_if(&IFF, condition);
            }
            _ => {
                self.end_skips(self.open_blocks());
                let (name, condition) = match word {
                    Rule::elseiff_word => ("ELSEIFF", Some(self.head_condition(head))),
                    _ => ("ELSE", None),
                };
                let outcome = self.builder.next_branch(&IFF, name, condition);
                self.report(outcome);
            }
        }
    }

    pub fn block_statement(&mut self, word: Rule, rest: &'s str) -> Result<(), Fault> {
        if word == Rule::switch_word {
            return self.switch(rest);
        }
        self.end_skips(self.open_blocks());
        match word {
            Rule::case_word => return self.case(rest),
            Rule::caseall_word => self.case_all(),
            // Not the last branch, since CASEs may follow it, though they are dead.
            Rule::default_word => {
                self.builder.next_branch(&SWITCH, "DEFAULT", Some(Condition::Constant(true)))
            }
            Rule::endswitch_word => self.builder.close(&SWITCH),
            Rule::endiff_word => self.builder.close(&IFF),
            _ => self.builder.close(&DO),
        }?;
        self.parse(Rule::no_arguments, rest).map(drop)
    }

    fn switch(&mut self, rest: &'s str) -> Result<(), Fault> {
        let value = self.value(rest).and_then(|value| {
            let missing = Fault::syntax("`SWITCH` has no value", self.builder.span);
            value.ok_or_else(|| missing.with_help("write `SWITCH %v`"))
        });
        let value = self.report(value).unwrap_or_else(|| Operand::constant(""));
        let (subject, matched) = self.switch_slots(self.level() + 1);
        self.builder.assign(subject, value);
        self.builder.assign(matched, Operand::constant(false));
        // The first branch holds the lines before any CASE, which never run.
        self.builder.open_if(&SWITCH, Condition::Constant(false));
        Ok(())
    }

    fn case(&mut self, rest: &'s str) -> Result<(), Fault> {
        let (subject, matched) = self.switch_slots(self.level());
        let mut tests = Vec::new();
        for pair in self.parse(Rule::case_values, rest)? {
            let span = self.span(&pair);
            match pair.as_rule() {
                Rule::case_value => {
                    let subject = Operand::read(subject, IfUnset::Empty);
                    let value = self.word(pair)?.trimmed();
                    tests.push(
                        Condition::compare(subject, Relation::Equal, value, USUAL).written(span),
                    );
                }
                Rule::and | Rule::xor => {
                    let fault = Fault::syntax("only .OR. can join the values of a `CASE`", span);
                    return Err(fault.with_help("write `CASE a .OR. b`"));
                }
                _ => {}
            }
        }
        self.builder.next_branch(&SWITCH, "CASE", Some(Condition::join(Connective::Or, tests)))?;
        self.builder.assign(matched, Operand::constant(true));
        Ok(())
    }

    /// Ends the chain of CASEs, and starts another in which a DEFAULT is the alternative.
    fn case_all(&mut self) -> Result<(), Fault> {
        let (_, matched) = self.switch_slots(self.level());
        self.builder.next_branch(&SWITCH, "CASEALL", None)?;
        self.builder.close(&SWITCH)?;
        self.builder.open_if(&SWITCH, Condition::holds(Operand::read(matched, IfUnset::Empty)));
        Ok(())
    }

    /// The value of the SWITCH at this depth, and whether a CASE has matched it.
    fn switch_slots(&mut self, depth: usize) -> (Slot, Slot) {
        (self.builder.scratch("switch", depth), self.builder.scratch("matched", depth))
    }
}
