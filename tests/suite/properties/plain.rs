//! A plain evaluator of the IR, with no bytecode, no optimizer and no fast path.

use condc::ir::{
    Action, Condition, Connective, Constant, Fault, IfUnset, Operand, Predicate, Question, Read,
    Step, Unit,
};
use condc::{Limits, Value};
use condc_vm::pattern::Pattern;

pub fn evaluate(unit: &Unit, row: &[Value]) -> Result<bool, Fault> {
    let [statement] = &unit.statements[..] else { panic!("a plain condition is one statement") };
    let Action::Answer(condition) = &statement.action else { panic!("and that one answers") };
    Plain { unit, row, limits: Limits::default() }.condition(condition)
}

struct Plain<'a> {
    unit: &'a Unit,
    row: &'a [Value<'a>],
    limits: Limits,
}

impl Plain<'_> {
    fn condition(&self, condition: &Condition) -> Result<bool, Fault> {
        Ok(match condition {
            Condition::Constant(truth) => *truth,
            Condition::Not(inner) => !self.condition(inner)?,
            Condition::Test(test) => self.question(&test.question)? != test.negated,
            Condition::Chain(chain) => {
                let mut so_far = self.condition(&chain.first)?;
                for (connective, term) in &chain.rest {
                    so_far = match connective {
                        Connective::And => so_far && self.condition(term)?,
                        Connective::Or => so_far || self.condition(term)?,
                        Connective::Xor => so_far != self.condition(term)?,
                    };
                }
                so_far
            }
        })
    }

    fn question(&self, question: &Question) -> Result<bool, Fault> {
        match question {
            Question::Check { subject, predicate } => {
                predicate.holds_for(self.operand(subject)?.value(), &self.limits)
            }
            Question::Compare { left, relation, right, rule } => {
                rule.test(self.operand(left)?.value(), *relation, self.operand(right)?.value())
            }
            Question::CompareFinite { left, relation, right, otherwise } => {
                let finite =
                    relation.of_finite(self.operand(left)?.value(), self.operand(right)?.value());
                finite.map_or_else(|| self.condition(otherwise), Ok)
            }
            Question::Match { subject, pattern, style } => {
                let (subject, pattern) = (self.operand(subject)?, self.operand(pattern)?);
                let pattern = Pattern { style: *style, text: Box::from(&*pattern.value().text()) };
                Predicate::Matches(pattern).holds_for(subject.value(), &self.limits)
            }
        }
    }

    fn operand(&self, operand: &Operand) -> Result<Constant, Fault> {
        let mut stack: Vec<Constant> = Vec::new();
        for step in &operand.steps {
            let result = match step {
                Step::Constant(constant) => constant.clone(),
                Step::Read(read) => self.read(*read)?,
                Step::Append => {
                    let pair = stack.split_off(stack.len() - 2);
                    Constant::Text(pair.iter().flat_map(|it| it.value().text().to_vec()).collect())
                }
                Step::Apply { function, count, .. } => {
                    let given = stack.split_off(stack.len() - count);
                    let values: Vec<Value> = given.iter().map(Constant::value).collect();
                    function.0.compute(&values, &self.limits).expect("a pure function")?
                }
                Step::Run(_) => unreachable!("no generated condition runs a command"),
                Step::Choose(choice) if self.condition(&choice.condition)? => {
                    self.operand(&choice.then)?
                }
                Step::Choose(choice) => self.operand(&choice.otherwise)?,
                Step::Fail(fault) => return Err(fault.clone()),
            };
            stack.push(result);
        }
        assert_eq!(stack.len(), 1);
        Ok(stack.remove(0))
    }

    fn read(&self, read: Read) -> Result<Constant, Fault> {
        match (self.row[read.slot.index()], read.if_unset) {
            (Value::Unset, IfUnset::Zero) => Ok(Constant::Int(0)),
            (Value::Unset, IfUnset::Fail) => {
                Err(Fault::undefined(self.unit.variables[read.slot.index()].name()))
            }
            (Value::Text(text), _) => {
                let mut tidy = Vec::new();
                read.tidy.write(text, &mut tidy);
                Ok(Constant::Text(tidy))
            }
            (value, _) => Ok(value.into()),
        }
    }
}
