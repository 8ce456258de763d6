//! Gathers the constants and literals of all tests into axes, and says what each test needs.
//!
//! No rows are at hand, so chances are guessed from the rules: what many of them name is common.

use foldhash::{HashMap, HashSet};

use super::axis::{Axis, Scale};
use super::cells::Cells;
use super::logic::Logic;
use super::need::{ANY_ROW, Need, Sign, SignKind};
use super::scan::LONGEST_LITERAL;
use super::subjects::{Subject, Subjects, operands};
use super::terms::{AxisTerm, terms};
use crate::bytecode::Predicate;
use crate::error::Limits;
use crate::interpret::PreparedPredicate;
use crate::link::{Ask, Pooled};
use crate::pattern::Required;
use crate::value::{Relation, Value};

/// The chance that a text holds a literal, by the literal's length.
const CHANCES: [f64; 9] = [1.0, 0.9, 0.3, 0.06, 0.02, 0.01, 0.006, 0.004, 0.003];

pub struct CountedAxis {
    pub subject: Subject,
    pub axis: Axis,
    pub uses: u32,
    /// The weight of the cells before each one, and then of all.
    weights: Vec<f64>,
}

pub struct CountedLiteral {
    pub subject: Subject,
    pub text: Vec<u8>,
    uses: u32,
}

/// What the index can tell of a test.
enum Meaning<'a> {
    Unknown,
    /// All or else any of these, each on its axis.
    Terms(Vec<(u32, AxisTerm<'a>)>, bool),
    /// It holds only if the subject has these.
    Literals(Subject, Required),
    /// It is an axis of its own.
    Truth(u32),
}

pub struct Census<'a> {
    pooled: &'a Pooled<'a>,
    /// One for each test.
    meanings: Vec<Meaning<'a>>,
    pub axes: Vec<CountedAxis>,
    pub literals: Vec<CountedLiteral>,
    literal_numbers: HashMap<Subject, (HashMap<Vec<u8>, u32>, u32)>,
}

impl<'a> Census<'a> {
    pub fn new(pooled: &'a Pooled<'a>, subjects: &Subjects, limits: &Limits) -> Self {
        let (meanings, axes, literals, literal_numbers) = Default::default();
        let mut census = Self { pooled, meanings, axes, literals, literal_numbers };
        let (mut numbers, mut keys) = (HashMap::default(), Vec::new());
        let mut axis_of = |key: (Subject, Scale)| {
            *numbers.entry(key).or_insert_with(|| {
                keys.push(key);
                keys.len() as u32 - 1
            })
        };
        for (test, &uses) in (0..).zip(&subjects.uses) {
            let meaning = match census.read(test, subjects, limits, &mut axis_of) {
                Meaning::Literals(subject, required) if census.note(subject, &required, uses) => {
                    census.literal_numbers.entry(subject).or_default().1 += uses;
                    Meaning::Literals(subject, required)
                }
                meaning @ Meaning::Terms(..) => meaning,
                _ if subjects.is_watched(Subject::Test(test)) => {
                    Meaning::Truth(axis_of((Subject::Test(test), Scale::Truth)))
                }
                _ => Meaning::Unknown,
            };
            census.meanings.push(meaning);
        }
        let mut mentions: Vec<Vec<(&AxisTerm, u32)>> = vec![Vec::new(); keys.len()];
        for (meaning, &uses) in census.meanings.iter().zip(&subjects.uses) {
            if let Meaning::Terms(terms, _) = meaning {
                terms.iter().for_each(|(axis, term)| mentions[*axis as usize].push((term, uses)));
            }
        }
        let axis = |(&(subject, scale), mentions): (_, &Vec<_>)| {
            CountedAxis::new(subject, scale, mentions, subjects)
        };
        census.axes = keys.iter().zip(&mentions).map(axis).collect();
        census
    }

    fn read(
        &self,
        test: u32,
        subjects: &Subjects,
        limits: &Limits,
        axis_of: &mut impl FnMut((Subject, Scale)) -> u32,
    ) -> Meaning<'a> {
        let (ask, sketch) = (self.pooled.tests[test as usize], &self.pooled.sketch);
        let (Ask::Holds(id, predicate) | Ask::Finite(id, predicate)) = ask else {
            return Meaning::Unknown;
        };
        let subject = operands(ask)[0];
        match (sketch.predicate(predicate), sketch.prepared(predicate)) {
            _ if !subjects.is_watched(subject) => Meaning::Unknown,
            (Predicate::Matches(pattern), PreparedPredicate::Matches(compiled)) => {
                Meaning::Literals(subject, Required::of(pattern, compiled, limits))
            }
            (predicate, _) => terms(predicate, sketch.expressions.sort(id)).map_or(
                Meaning::Unknown,
                |(terms, is_all)| {
                    Meaning::Terms(
                        terms.into_iter().map(|it| (axis_of((subject, it.scale)), it)).collect(),
                        is_all,
                    )
                },
            ),
        }
    }

    /// Counts the literals, and says whether some subject lacks what is required.
    fn note(&mut self, subject: Subject, required: &Required, uses: u32) -> bool {
        match required {
            Required::Literal(text) => {
                let text = &text[..text.len().min(LONGEST_LITERAL)];
                let numbers = &mut self.literal_numbers.entry(subject).or_default().0;
                let number = *numbers.entry(text.to_vec()).or_insert_with(|| {
                    self.literals.push(CountedLiteral { subject, text: text.to_vec(), uses: 0 });
                    self.literals.len() as u32 - 1
                });
                self.literals[number as usize].uses += uses;
                true
            }
            Required::All(parts) => {
                parts.iter().filter(|it| self.note(subject, it, uses)).count() > 0
            }
            Required::Any(parts) => {
                parts.iter().filter(|it| !self.note(subject, it, uses)).count() == 0
            }
        }
    }

    /// What the logic needs to have this outcome. It clears `is_exact` unless that is also enough.
    pub fn need(&self, logic: &Logic, outcome: bool, is_exact: &mut bool) -> Need {
        let step = match logic {
            Logic::Test(step) => *step,
            Logic::All(parts) => {
                return Need::join(
                    outcome,
                    parts
                        .iter()
                        .map(|(part, wanted)| self.need(part, *wanted == outcome, is_exact)),
                );
            }
        };
        let compared = |axis: u32, relation: Relation, value: Value| {
            let own = &self.axes[axis as usize].axis;
            let relation = if outcome { relation } else { relation.negated() };
            let cells = own.cells(relation, cell_of(own, value));
            Need::Sign(Sign { kind: SignKind::Cells { axis, count: own.count(), cells }, step })
        };
        let meaning = &self.meanings[self.pooled.steps[step as usize].test as usize];
        *is_exact &= matches!(meaning, Meaning::Terms(..) | Meaning::Truth(_));
        match meaning {
            Meaning::Terms(terms, is_all) => {
                let parts = terms
                    .iter()
                    .map(|(axis, it)| compared(*axis, it.relation, it.constant.value()));
                Need::join(*is_all == outcome, parts)
            }
            Meaning::Truth(axis) => compared(*axis, Relation::Equal, Value::Bool(true)),
            Meaning::Literals(subject, required) if outcome => {
                self.of_literals(*subject, required, step)
            }
            Meaning::Literals(..) | Meaning::Unknown => ANY_ROW,
        }
    }

    fn of_literals(&self, subject: Subject, required: &Required, step: u32) -> Need {
        let of = |part| self.of_literals(subject, part, step);
        match required {
            Required::Literal(text) => {
                let number =
                    self.literal_numbers[&subject].0[&text[..text.len().min(LONGEST_LITERAL)]];
                Need::Sign(Sign { kind: SignKind::Literal(number), step })
            }
            Required::All(parts) => Need::join(true, parts.iter().map(of)),
            Required::Any(parts) => Need::join(false, parts.iter().map(of)),
        }
    }

    /// A guess at the share of rows that show the sign.
    pub fn chance(&self, sign: &SignKind) -> f64 {
        match sign {
            SignKind::Cells { axis, cells, .. } => self.axes[*axis as usize].chance(cells),
            SignKind::Literal(number) => {
                let CountedLiteral { subject, text, uses } = &self.literals[*number as usize];
                let by_length =
                    CHANCES.get(text.len()).copied().unwrap_or(0.02 / text.len() as f64);
                by_length + f64::from(uses - 1) / f64::from(self.literal_numbers[subject].1 + 8)
            }
        }
    }

    pub fn subject(&self, sign: &SignKind) -> Subject {
        match *sign {
            SignKind::Cells { axis, .. } => self.axes[axis as usize].subject,
            SignKind::Literal(number) => self.literals[number as usize].subject,
        }
    }
}

fn cell_of(axis: &Axis, constant: Value) -> u32 {
    axis.cell(constant, &mut Vec::new()).expect("each constant has a cell")
}

impl CountedAxis {
    fn new(
        subject: Subject,
        scale: Scale,
        mentions: &[(&AxisTerm, u32)],
        subjects: &Subjects,
    ) -> Self {
        let mut seen = HashSet::default();
        let constants: Vec<_> =
            mentions.iter().map(|it| it.0.constant).filter(|&it| seen.insert(it)).collect();
        let axis =
            Axis::new(scale, &constants, mentions.iter().any(|it| !it.0.relation.is_equality()));
        let mut weights = vec![0.0; axis.count() as usize + 1];
        // Some values are named by no rule.
        weights[1] = 1.0;
        let mut uses = 0;
        if let Subject::Test(test) = subject {
            (weights[2], uses) = (1.0, subjects.uses[test as usize]);
        }
        for (term, count) in mentions {
            // A bound tells that values lie near it, and not on it.
            let cell =
                cell_of(&axis, term.constant.value()) + u32::from(!term.relation.is_equality());
            weights[cell as usize + 1] += f64::from(*count);
            uses = count.saturating_add(uses);
        }
        // Rows need not follow the rules, so half of the guess is that all named cells are alike.
        let named = weights.iter().filter(|&&it| it > 0.0).count();
        let even = weights.iter().sum::<f64>() / named as f64;
        weights.iter_mut().filter(|it| **it > 0.0).for_each(|it| *it += even);
        (1..weights.len()).for_each(|cell| weights[cell] += weights[cell - 1]);
        Self { subject, axis, uses, weights }
    }

    pub fn chance(&self, cells: &Cells) -> f64 {
        let weight = cells
            .runs()
            .map(|run| self.weights[run.end as usize] - self.weights[run.start as usize]);
        weight.sum::<f64>() / self.weights[self.weights.len() - 1]
    }
}
