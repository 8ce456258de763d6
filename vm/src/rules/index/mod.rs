//! Finds the rules that a row could make anything but false. It may wake too many, and never too few.
//!
//! ```text
//! subjects → census (terms, axis) → for each rule: logic → need → filing → watches
//! ```
//!
//! A rule is filed under *triggers*, of which a row must show one; or has a bit in the *matrix*, which
//! each axis may clear; or runs on every row. It also runs if a subject that it relies on has no value,
//! which is how it gets to fail.

mod agenda;
mod axis;
mod cells;
mod lists;
mod logic;
mod matrix;
mod need;
mod scan;
mod terms;

mod subjects;

mod census;

mod filing;
mod watch;

use foldhash::HashMap;

use self::agenda::Agenda;
use self::census::{Census, CountedAxis, CountedLiteral};
use self::filing::Filing;
pub(super) use self::filing::Placement;
use self::lists::Lists;
use self::matrix::Sheaf;
use self::scan::Scanner;
use self::subjects::{Subject, Subjects};
pub(super) use self::watch::Notes;
use self::watch::{Gauge, Origin, Watch};
use crate::error::Limits;
use crate::link::{Next, Notation, Pooled, Workspace};
use crate::row::Runner;
use crate::value::Value;

/// Past this, neighbouring cells share their bits, and the rules that pass are run.
const MATRIX_BYTES: usize = 64 << 20;

pub(super) struct Index {
    pub places: Box<[Placement]>,
    watches: Vec<Watch>,
    literal_triggers: Lists<u32>,
    literals: usize,
    sheaves: Vec<Sheaf>,
    /// By bit of the matrix: its rule, and whether that holds if the bit stays.
    bits: Box<[(u32, bool)]>,
    /// Words of the agenda.
    on_every_row: Vec<(usize, u64)>,
}

impl Index {
    pub fn new(pooled: &Pooled, starts: &[Next], notation: &Notation, limits: &Limits) -> Self {
        let subjects = Subjects::new(pooled);
        let census = Census::new(pooled, &subjects, limits);
        let mut filing = Filing::new(pooled, starts, &subjects, &census);
        let Census { axes, literals, .. } = census;
        let (mut gauges, sheaves) =
            gauges(axes, &mut filing, MATRIX_BYTES.min(limits.rule_set_bytes / 8));
        let literal_triggers = Lists::new(literals.len(), filing.literal_triggers);
        let (mut scanners, mut operand) =
            (scanners(&literals, &literal_triggers), pooled.operands());
        let watch = |(subject, dependents): (Subject, Vec<u32>)| {
            let (source, name) = match subject {
                Subject::Value(id) => (Origin::Value(operand(id, false)), notation.expression(id)),
                Subject::Finite(id) => (Origin::Finite(operand(id, true)), notation.expression(id)),
                Subject::Test(test) => {
                    (Origin::Test(test), notation.ask(pooled.tests[test as usize]))
                }
            };
            let (gauges, scanner) =
                (gauges.remove(&subject).unwrap_or_default(), scanners.remove(&subject));
            Watch { source, gauges, scanner, dependents: dependents.into(), name }
        };
        let word = |places: &[Placement]| {
            places.iter().rfold(0, |bits, &it| bits << 1 | u64::from(it == Placement::EveryRow))
        };
        Self {
            watches: filing.subjects.into_iter().map(watch).collect(),
            on_every_row: filing
                .places
                .chunks(64)
                .map(word)
                .enumerate()
                .filter(|it| it.1 != 0)
                .collect(),
            places: filing.places.into(),
            literal_triggers,
            literals: literals.len(),
            sheaves,
            bits: filing.bits.into(),
        }
    }

    pub fn notes(&self) -> Notes {
        Notes {
            agenda: Agenda::new(self.places.len()),
            picked: Vec::with_capacity(self.sheaves.len()),
            seen: vec![0; self.literals].into(),
            row: 0,
            buffer: Vec::with_capacity(1024),
        }
    }

    /// Fills the agenda for a row whose values fit their types.
    #[inline]
    pub fn wake(
        &self,
        row: &[Value<'_>],
        tests: &[Box<dyn Runner>],
        workspace: &mut Workspace,
        notes: &mut Notes,
    ) {
        notes.agenda.clear();
        notes.row += 1;
        notes.picked.clear();
        for watch in &self.watches {
            if watch
                .look(row, (tests, &self.literal_triggers, &self.sheaves), workspace, notes)
                .is_none()
            {
                workspace.grow_if_cramped();
                notes.agenda.wake(&watch.dependents);
            }
        }
        matrix::intersect(&self.sheaves, &notes.picked, |bit| {
            let (rule, is_known) = self.bits[bit];
            notes.agenda.add(rule, is_known);
        });
        self.on_every_row
            .iter()
            .for_each(|&(word, rules)| notes.agenda.add_word(word, rules, false));
    }

    /// Each subject, with what is done with it, and how many rules rely on it.
    pub fn subjects(&self) -> impl Iterator<Item = (&str, Vec<&'static str>, usize)> {
        self.watches.iter().map(|watch| {
            let jobs = [
                ("triggers", watch.gauges.iter().any(|it| it.triggers.is_some())),
                ("literals", watch.scanner.is_some()),
                ("matrix", watch.gauges.iter().any(|it| it.sheaf.is_some())),
            ];
            (
                &*watch.name,
                jobs.iter().filter(|it| it.1).map(|it| it.0).collect(),
                watch.dependents.len(),
            )
        })
    }
}

/// The axes that are in use. A rule whose cells had to be widened is no longer decided by its bit.
fn gauges(
    axes: Vec<CountedAxis>,
    filing: &mut Filing,
    mut room: usize,
) -> (HashMap<Subject, Vec<Gauge>>, Vec<Sheaf>) {
    let (rules, mut left) =
        (filing.bits.len(), filing.clauses.iter().filter(|it| !it.is_empty()).count());
    let filed = std::mem::take(&mut filing.cell_triggers).into_iter().zip(&filing.clauses);
    let mut axes: Vec<_> = axes.into_iter().zip(filed).collect();
    // The small ones leave their share to the large.
    axes.sort_by_key(|it| it.0.axis.count());
    let (mut gauges, mut sheaves) = (HashMap::<_, Vec<_>>::default(), Vec::new());
    for (CountedAxis { subject, axis, .. }, (triggers, clauses)) in axes {
        let sheaf = (!clauses.is_empty()).then(|| {
            let sheaf = Sheaf::new(clauses, axis.count(), rules, room / left);
            (room, left) = (room.saturating_sub(sheaf.bytes()), left - 1);
            clauses.iter().for_each(|(bit, _)| filing.bits[*bit as usize].1 &= sheaf.is_exact);
            sheaves.push(sheaf);
            sheaves.len() - 1
        });
        let triggers = (!triggers.is_empty()).then(|| Lists::new(axis.count() as usize, triggers));
        if sheaf.is_some() || triggers.is_some() {
            gauges.entry(subject).or_default().push(Gauge { axis, triggers, sheaf });
        }
    }
    (gauges, sheaves)
}

fn scanners(literals: &[CountedLiteral], triggers: &Lists<u32>) -> HashMap<Subject, Scanner> {
    let mut by_subject = HashMap::<_, Vec<_>>::default();
    for (number, literal) in (0..).zip(literals) {
        by_subject.entry(literal.subject).or_default().push((number, &literal.text[..]));
    }
    let scanner = |(subject, known): (Subject, Vec<(u32, &[u8])>)| {
        let wanted: Vec<_> =
            known.iter().copied().filter(|it| !triggers.get(it.0 as usize).is_empty()).collect();
        (!wanted.is_empty()).then(|| (subject, Scanner::new(&wanted, known.iter().map(|it| it.1))))
    };
    by_subject.into_iter().filter_map(scanner).collect()
}
