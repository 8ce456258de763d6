//! Visiting everything inside an operand, however deep it lies.

use super::{Condition, Constant, Operand, Statement, Step, Test};

pub enum Node<'a> {
    Step(&'a mut Step),
    Test(&'a mut Test),
    Statement(&'a mut Statement),
}

impl Operand {
    pub fn walk(&mut self, visit: &mut dyn FnMut(Node<'_>)) {
        self.own_nodes(visit);
        self.conditions(&mut |condition| condition.walk(visit));
    }

    /// The number of its parts, with each byte of a constant as one.
    pub fn size(&mut self) -> usize {
        let mut size = 0;
        self.walk(&mut |node| match node {
            Node::Step(Step::Constant(Constant::Text(text))) => size += 1 + text.len(),
            _ => size += 1,
        });
        size
    }

    /// Leaves out the conditions inside the operand.
    pub fn own_nodes(&mut self, visit: &mut dyn FnMut(Node<'_>)) {
        for step in &mut self.steps {
            match step {
                Step::Choose(choice) => {
                    choice.then.own_nodes(visit);
                    choice.otherwise.own_nodes(visit);
                }
                Step::Run(routine) => {
                    routine.statements.iter_mut().for_each(|it| visit(Node::Statement(it)));
                    routine.operands().for_each(|operand| operand.own_nodes(visit));
                }
                _ => {}
            }
            visit(Node::Step(step));
        }
    }
}

impl Condition {
    pub fn walk(&mut self, visit: &mut dyn FnMut(Node<'_>)) {
        if let Condition::Test(test) = self {
            test.question.operands().into_iter().for_each(|it| it.own_nodes(visit));
            visit(Node::Test(test));
        }
        self.children(&mut |child| child.walk(visit));
    }
}
