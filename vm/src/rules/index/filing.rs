//! Gives each rule its cheapest place: under triggers, in the matrix, or on every row.

use foldhash::HashMap;

use super::cells::Cells;
use super::census::Census;
use super::logic::Outline;
use super::need::{Need, Sign, SignKind};
use super::subjects::{Guards, Subject, Subjects};
use crate::link::{Next, Pooled};

/// A rule's bit in the matrix, as a share of what running the rule costs.
const BIT_COST: f64 = 1.0 / 400.0;

/// A range of more cells is no trigger, since the rule is filed under each.
const WIDEST_TRIGGER: usize = 64;

#[derive(Clone, Copy, PartialEq)]
pub enum Placement {
    Triggers,
    Matrix,
    EveryRow,
}

#[derive(Default)]
pub struct Filing {
    /// One for each rule.
    pub places: Vec<Placement>,
    /// By axis: a cell, and a rule that it wakes.
    pub cell_triggers: Vec<Vec<(u32, u32)>>,
    /// A literal, and a rule that it wakes.
    pub literal_triggers: Vec<(u32, u32)>,
    /// By axis: a bit of the matrix, and the cells in which it is set.
    pub clauses: Vec<Vec<(u32, Cells)>>,
    /// By bit: its rule, and whether the clauses are all of that.
    pub bits: Vec<(u32, bool)>,
    /// In order of first use, with the rules that must run if the subject has no value or no cell.
    pub subjects: Vec<(Subject, Vec<u32>)>,
    numbers: HashMap<Subject, usize>,
}

impl Filing {
    pub fn new(pooled: &Pooled, starts: &[Next], subjects: &Subjects, census: &Census) -> Self {
        let axes = census.axes.len();
        let mut filing = Self {
            cell_triggers: vec![Vec::new(); axes],
            clauses: vec![Vec::new(); axes],
            ..Self::default()
        };
        let guards: Vec<Option<Guards>> =
            (0..pooled.tests.len() as u32).map(|it| subjects.guards(it)).collect();
        let mut later =
            starts.iter().map(|it| it.index()).filter(|&it| it < pooled.steps.len()).peekable();
        for (rule, &start) in (0..).zip(starts) {
            later.next_if_eq(&start.index());
            let end = later.peek().copied().unwrap_or(pooled.steps.len());
            let mut own = pooled.steps.get(start.index()..end).unwrap_or_default().to_vec();
            own.iter_mut()
                .filter(|it| subjects.is_one_sided(it.test))
                .for_each(|it| it.ways[1] = Next::SURPRISE);
            let outline = Outline::new(&own, start, |test| guards[test as usize].is_some());
            let (place, last_step) = filing.file(rule, &outline, census, starts.len());
            filing.places.push(place);
            // Once the signs rule it out, no later step runs but those that only look for an error.
            let may_run =
                |it: &&(u32, bool)| place != Placement::EveryRow && (it.0 <= last_step || !it.1);
            for (step, _) in outline.steps.iter().filter(may_run) {
                let own = guards[pooled.steps[*step as usize].test as usize].iter().flatten();
                own.for_each(|&subject| filing.rely(rule, subject));
            }
        }
        filing.group_bits(census);
        filing
    }

    /// Orders the bits by each rule's rarest clause, so that a row leaves whole blocks of them empty.
    fn group_bits(&mut self, census: &Census) {
        let mut rarest = vec![(f64::INFINITY, (0, None)); self.bits.len()];
        for (axis, clauses) in self.clauses.iter().enumerate() {
            for (bit, cells) in clauses {
                let chance = census.axes[axis].chance(cells);
                if chance < rarest[*bit as usize].0 {
                    rarest[*bit as usize] =
                        (chance, (axis, cells.runs().next().map(|it| it.start)));
                }
            }
        }
        let mut order: Vec<usize> = (0..self.bits.len()).collect();
        order.sort_by_key(|&bit| rarest[bit].1);
        let mut moved = vec![0; order.len()];
        order.iter().zip(0..).for_each(|(&old, new)| moved[old] = new);
        self.clauses.iter_mut().flatten().for_each(|(bit, _)| *bit = moved[*bit as usize]);
        self.bits = order.iter().map(|&old| self.bits[old]).collect();
    }

    /// Also gives the last step that the signs stand for.
    fn file(
        &mut self,
        rule: u32,
        outline: &Outline,
        census: &Census,
        rules: usize,
    ) -> (Placement, u32) {
        let Some(logic) = &outline.logic else { return (Placement::Triggers, u32::MAX) };
        let mut is_exact = outline.is_whole;
        let need = census.need(logic, true, &mut is_exact);
        let triggers = need.triggers(&|sign| trigger_chance(sign, census));
        // Chances overlap, so even many triggers spare some runs.
        let (triggers, trigger_cost) =
            triggers.map_or((Vec::new(), 1.0), |it| (it.0, it.1.min(0.99)));

        // An axis costs a sweep over all the bits, so it must serve enough of them.
        let is_clause = |sign: &&Sign| matches!(sign.kind, SignKind::Cells { axis, .. } if f64::from(census.axes[axis as usize].uses) >= BIT_COST * rules as f64);
        let signs = need
            .conjuncts()
            .iter()
            .filter_map(|it| if let Need::Sign(sign) = it { Some(sign) } else { None });
        let clauses: Vec<&Sign> = signs.filter(is_clause).collect();
        is_exact &= !clauses.is_empty() && clauses.len() == need.conjuncts().len();
        let passed: f64 = clauses.iter().map(|it| census.chance(&it.kind)).product();
        let matrix_cost = BIT_COST + if is_exact { 0.0 } else { passed };

        let (place, signs) = match trigger_cost.min(matrix_cost) {
            1.0.. => return (Placement::EveryRow, 0),
            _ if trigger_cost <= matrix_cost => (Placement::Triggers, triggers),
            _ => (Placement::Matrix, clauses),
        };
        let bit = self.bits.len() as u32;
        self.bits.extend((place == Placement::Matrix).then_some((rule, is_exact)));
        for sign in &signs {
            self.rely(rule, census.subject(&sign.kind));
            match &sign.kind {
                SignKind::Literal(literal) => self.literal_triggers.push((*literal, rule)),
                SignKind::Cells { axis, cells, .. } if place == Placement::Matrix => {
                    self.clauses[*axis as usize].push((bit, cells.clone()));
                }
                SignKind::Cells { axis, cells, .. } => {
                    self.cell_triggers[*axis as usize]
                        .extend(cells.runs().flatten().map(|cell| (cell, rule)));
                }
            }
        }
        // A rule that is true without running must have passed all its steps.
        let is_whole = is_exact && place == Placement::Matrix;
        (place, signs.iter().map(|it| it.step).max().filter(|_| !is_whole).unwrap_or(u32::MAX))
    }

    fn rely(&mut self, rule: u32, subject: Subject) {
        let number = *self.numbers.entry(subject).or_insert_with(|| {
            self.subjects.push((subject, Vec::new()));
            self.subjects.len() - 1
        });
        let rules = &mut self.subjects[number].1;
        rules.extend(Some(rule).filter(|_| rules.last() != Some(&rule)));
    }
}

fn trigger_chance(sign: &Sign, census: &Census) -> Option<f64> {
    let is_wide = matches!(&sign.kind, SignKind::Cells { cells, .. }
        if cells.runs().map(|run| run.len()).sum::<usize>() > WIDEST_TRIGGER.max(2 * cells.runs().len()));
    (!is_wide).then(|| census.chance(&sign.kind))
}
