//! IR to bytecode: pools, instructions and jumps.

mod condition;
mod flow;
mod pool;
mod routine;
mod statement;

use condc_vm::Variable;
use condc_vm::bytecode::{Bytecode, Constant, Labels, NamedLabel, Op, Place, Predicate, Target};
use condc_vm::functions::{FunctionRef, variables};

use self::pool::Pool;
use crate::ir::{Fault, Label, Slot, Span, Unit};

/// Until the end, a `Target` is the number of a label.
struct Emitter {
    /// Whether to use the instructions that read a variable and test it in one.
    fuse: bool,
    ops: Vec<Op>,
    places: Vec<Place>,
    /// The instruction at which each label stands.
    positions: Vec<u32>,
    /// For each label of the IR. It keeps its number, unless it lies in a routine.
    targets: Vec<Target>,
    named_labels: Labels<Label>,
    /// The values on the stack after the latest instruction.
    depth: usize,
    variables: Vec<Variable>,
    /// The temporaries for the values that wait for a routine, and how many of them are in use.
    shelves: Vec<Slot>,
    shelved: usize,
    constants: Pool<Constant>,
    predicates: Pool<Predicate>,
    functions: Pool<FunctionRef>,
    faults: Pool<Fault>,
}

/// A script that `is_called` by another may be entered at any label.
pub fn emit(unit: Unit, optimize: bool, is_called: bool) -> Bytecode {
    let mut emitter = Emitter {
        fuse: optimize,
        ops: Vec::new(),
        places: Vec::new(),
        positions: vec![0; unit.label_count as usize],
        targets: (0..unit.label_count).map(Target).collect(),
        named_labels: unit.named_labels,
        depth: 0,
        variables: unit.variables,
        shelves: Vec::new(),
        shelved: 0,
        constants: Pool::default(),
        predicates: Pool::default(),
        functions: Pool::default(),
        faults: Pool::default(),
    };
    unit.statements.into_iter().for_each(|statement| emitter.statement(statement));

    let labels = emitter.labels_for_run_time(is_called);
    let Emitter { mut ops, positions, .. } = emitter;
    ops.iter_mut().for_each(|op| op.targets(|target| target.0 = positions[target.index()]));
    let mut code = Bytecode {
        kind: unit.kind,
        ops,
        places: emitter.places,
        variables: emitter.variables,
        names: unit.names,
        constants: emitter.constants.into_vec(),
        predicates: emitter.predicates.into_vec(),
        functions: emitter.functions.into_vec(),
        faults: emitter.faults.into_vec(),
        labels,
        tests: unit.tests,
    };
    if optimize {
        flow::thread_jumps(&mut code);
        flow::drop_dead_code(&mut code);
    }
    code
}

impl Emitter {
    fn op(&mut self, op: Op, place: impl Into<Place>) {
        let (pops, pushes) = op.stack_effect();
        self.depth = self.depth - pops + pushes;
        self.ops.push(op);
        self.places.push(place.into());
    }

    /// An instruction that stands for no text of its own.
    fn glue(&mut self, op: Op, span: Span) {
        self.op(op, Place { blamed: span, shown: Span::default() });
    }

    fn label(&mut self) -> Target {
        self.positions.push(0);
        Target(self.positions.len() as u32 - 1)
    }

    fn place(&mut self, label: Target) {
        self.positions[label.index()] = self.ops.len() as u32;
    }

    /// A program keeps its labels' names only if one may be looked up.
    fn labels_for_run_time(&self, is_called: bool) -> Labels<Target> {
        let looks_up = is_called
            || self.functions.contains(&FunctionRef(&variables::IS_LABEL))
            || self.ops.iter().any(|op| matches!(op, Op::JumpNamed | Op::CallNamed { .. }));
        let placed = |label: &NamedLabel<Label>| {
            let NamedLabel { name, target, offset, region, scopes } = label.clone();
            let target = Target(self.positions[target.0 as usize]);
            NamedLabel { name, target, offset, region, scopes }
        };
        let kept = self.named_labels.all().iter().filter(|_| looks_up);
        Labels::new(self.named_labels.rules(), kept.map(placed).collect())
    }
}
