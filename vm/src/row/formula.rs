//! A formula as a chain of runners. Each has its operation compiled in, and jumps to the next with
//! the numbers in registers.

use std::sync::Arc;

use super::runner::Runner;
use crate::link::formula::{Domain, FormulaTest, Operation, Step, Term, with_operation};
use crate::link::{Next, Workspace};
use crate::value::Value;

trait Link: Runner {
    /// Takes the number so far, and the one that was saved.
    fn go_on(&self, row: &[Value<'_>], workspace: &mut Workspace, so_far: f64, saved: f64) -> Next;
}

struct Wiring {
    /// Where the number so far comes from, if this is the first link.
    first: Term,
    step: Step,
    domain: Domain,
    /// Without it, the result is judged.
    next: Option<Box<dyn Link>>,
    bounds: (f64, f64),
    exits: [Next; 2],
    otherwise: Arc<dyn Runner>,
}

impl Wiring {
    #[inline(always)]
    fn parsed(&self, term: Term, row: &[Value<'_>]) -> Option<f64> {
        match term {
            Term::Variable(slot) => self.domain.read(row.get(slot)?),
            Term::Constant(constant) => Some(constant),
            Term::Saved => None,
        }
    }

    #[inline(always)]
    fn apply(
        &self,
        operation: Operation,
        (row, workspace): (&[Value<'_>], &mut Workspace),
        [so_far, other, saved]: [f64; 3],
    ) -> Next {
        let admitted = self.domain.admits_both(so_far, other);
        let result = admitted.then(|| operation.apply(so_far, other)).flatten();
        let saved = if operation == Operation::Load { so_far } else { saved };
        match (result, &self.next) {
            (Some(it), Some(next)) => next.go_on(row, workspace, it, saved),
            (Some(it), None) if self.domain.admits(it) => {
                self.exits[usize::from((self.bounds.0 <= it) & (it <= self.bounds.1))]
            }
            _ => self.otherwise.run(row, workspace),
        }
    }

    // Parsing is kept out of line, so that the rest saves no register.

    #[cold]
    #[inline(never)]
    fn start_parsing(&self, row: &[Value<'_>], workspace: &mut Workspace, link: &dyn Link) -> Next {
        match self.parsed(self.first, row) {
            Some(first) => link.go_on(row, workspace, first, 0.0),
            None => self.otherwise.run(row, workspace),
        }
    }

    #[cold]
    #[inline(never)]
    fn go_on_parsing(
        &self,
        row: &[Value<'_>],
        workspace: &mut Workspace,
        so_far: f64,
        saved: f64,
    ) -> Next {
        match self.parsed(self.step.term, row) {
            Some(other) => {
                self.apply(self.step.operation, (row, workspace), [so_far, other, saved])
            }
            None => self.otherwise.run(row, workspace),
        }
    }
}

/// The closure only names the step's operation. `READS` says that its term is a variable.
struct Compiled<F, const IS_WHOLE: bool, const READS: bool>(Wiring, F);

/// A variable's value, if it needs no parser.
#[inline(always)]
fn plain<const IS_WHOLE: bool>(term: Term, row: &[Value<'_>]) -> Option<f64> {
    let Term::Variable(slot) = term else { return None };
    match *row.get(slot)? {
        Value::Float(float) if !IS_WHOLE => Some(float),
        Value::Int(int) => Some(int as f64),
        _ => None,
    }
}

impl<F, const IS_WHOLE: bool, const READS: bool> Runner for Compiled<F, IS_WHOLE, READS>
where
    F: Fn() -> Operation + Send + Sync,
{
    fn run(&self, row: &[Value<'_>], workspace: &mut Workspace) -> Next {
        match plain::<IS_WHOLE>(self.0.first, row) {
            Some(first) => self.go_on(row, workspace, first, 0.0),
            None => self.0.start_parsing(row, workspace, self),
        }
    }
}

impl<F, const IS_WHOLE: bool, const READS: bool> Link for Compiled<F, IS_WHOLE, READS>
where
    F: Fn() -> Operation + Send + Sync,
{
    #[inline(always)]
    fn go_on(&self, row: &[Value<'_>], workspace: &mut Workspace, so_far: f64, saved: f64) -> Next {
        let Self(wiring, operation) = self;
        let other = match wiring.step.term {
            term if READS => plain::<IS_WHOLE>(term, row),
            Term::Constant(constant) => Some(constant),
            _ => Some(saved),
        };
        match other {
            Some(other) => wiring.apply(operation(), (row, workspace), [so_far, other, saved]),
            None => wiring.go_on_parsing(row, workspace, so_far, saved),
        }
    }
}

fn compiled(
    wiring: Wiring,
    operation: impl Fn() -> Operation + Send + Sync + 'static,
) -> Box<dyn Link> {
    match (wiring.domain.is_whole, matches!(wiring.step.term, Term::Variable(_))) {
        (false, false) => Box::new(Compiled::<_, false, false>(wiring, operation)),
        (false, true) => Box::new(Compiled::<_, false, true>(wiring, operation)),
        (true, false) => Box::new(Compiled::<_, true, false>(wiring, operation)),
        (true, true) => Box::new(Compiled::<_, true, true>(wiring, operation)),
    }
}

pub(super) fn build(
    test: &FormulaTest,
    [no, yes]: [Next; 2],
    otherwise: Box<dyn Runner>,
) -> Box<dyn Runner> {
    let (formula, otherwise) = (&test.formula, Arc::<dyn Runner>::from(otherwise));
    let link = |next, step: Step| {
        let wiring = Wiring {
            first: formula.first,
            step,
            domain: formula.domain,
            next,
            bounds: (test.lowest, test.highest),
            exits: if test.is_inverted { [yes, no] } else { [no, yes] },
            otherwise: Arc::clone(&otherwise),
        };
        with_operation!(step.operation, IT => compiled(wiring, || IT))
    };
    let nothing = Step { operation: Operation::Add, term: Term::Constant(0.0) };
    let (&first, rest) = formula.steps.split_first().unwrap_or((&nothing, &[]));
    link(rest.iter().rfold(None, |next, &step| Some(link(next, step))), first)
}
