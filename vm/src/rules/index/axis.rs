//! Sorts all values into cells, so that the tests of one subject against constants give one answer
//! throughout each cell.

use std::cmp::Ordering;

use foldhash::HashMap;

use super::cells::Cells;
use crate::link::quick::{QuickNumbers, Range};
use crate::value::{Comparand, Constant, Fold, Relation, Rule, Value};

/// The comparisons that an axis serves.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Scale {
    /// With numbers, under a rule that is not typed.
    Numbers(Rule),
    /// For equality with texts that are no numbers.
    Words(Fold),
    /// For order against those. A typed text ends at a NUL.
    Alphabet { fold: Fold, is_typed: bool },
    /// The subject is a test.
    Truth,
}

/// Where constants have an order, the cell `2n + 1` is the constant `n`, and `2n` lies just below it.
pub enum Axis {
    Numbers(Box<NumberLine>),
    /// Cell 0 has all other texts.
    Words(Fold, HashMap<Box<[u8]>, u32>),
    Alphabet {
        fold: Fold,
        is_typed: bool,
        cuts: Vec<Vec<u8>>,
    },
    Truth,
}

impl Axis {
    /// `is_ordered` says that some test asks for more than equality.
    pub fn new(scale: Scale, constants: &[&Constant], is_ordered: bool) -> Self {
        let folded = |fold: Fold| constants.iter().map(move |it| fold.to_vec(&it.value().text()));
        match scale {
            Scale::Numbers(rule) => {
                Axis::Numbers(Box::new(NumberLine::new(rule, constants, is_ordered)))
            }
            Scale::Words(fold) => {
                let mut cells = HashMap::default();
                for word in folded(fold) {
                    let next = cells.len() as u32 + 1;
                    cells.entry(word.into()).or_insert(next);
                }
                Axis::Words(fold, cells)
            }
            Scale::Alphabet { fold, is_typed } => {
                let mut cuts: Vec<_> = folded(fold).collect();
                cuts.sort_unstable();
                cuts.dedup();
                Axis::Alphabet { fold, is_typed, cuts }
            }
            Scale::Truth => Axis::Truth,
        }
    }

    pub fn count(&self) -> u32 {
        (match self {
            Axis::Numbers(line) => 2 * line.cuts.len() + 1,
            Axis::Words(_, cells) => cells.len() + 1,
            Axis::Alphabet { cuts, .. } => 2 * cuts.len() + 1,
            Axis::Truth => 2,
        }) as u32
    }

    /// A value that the tests do not treat as they do any cell has none.
    #[inline]
    pub fn cell(&self, value: Value<'_>, buffer: &mut Vec<u8>) -> Option<u32> {
        match self {
            Axis::Numbers(line) => line.cell(value),
            Axis::Words(fold, cells) => {
                Some(cells.get(folded(*fold, &value.text(), buffer)).copied().unwrap_or(0))
            }
            Axis::Alphabet { fold, is_typed, cuts } => {
                let text = value.text();
                let text = Some(folded(*fold, &text, buffer))
                    .filter(|it| !(*is_typed && it.contains(&0)))?;
                Some(cell_at(cuts.binary_search_by(|cut| cut[..].cmp(text))))
            }
            Axis::Truth => Some(u32::from(value == Value::Bool(true))),
        }
    }

    /// Those whose values stand in this relation to the constant whose cell is `own`.
    pub fn cells(&self, relation: Relation, own: u32) -> Cells {
        let parts = [
            (Ordering::Less, 0..own),
            (Ordering::Equal, own..own + 1),
            (Ordering::Greater, own + 1..self.count()),
        ];
        Cells::union(parts.into_iter().filter(|it| relation.holds(it.0)).map(|it| it.1))
    }
}

#[inline(always)]
fn folded<'a>(fold: Fold, text: &'a [u8], buffer: &'a mut Vec<u8>) -> &'a [u8] {
    if fold == Fold::None {
        return text;
    }
    buffer.clear();
    fold.write(text, buffer);
    buffer
}

fn cell_at(place: Result<usize, usize>) -> u32 {
    place.map_or_else(|below| 2 * below, |at| 2 * at + 1) as u32
}

pub struct NumberLine {
    rule: Rule,
    cuts: Vec<Comparand>,
    /// The cuts again, if each equals a float.
    floats: Option<(QuickNumbers, Vec<f64>)>,
    /// What is no number is ordered as text. These are the first and the last constant in that order.
    text_ends: Option<[Box<[u8]>; 2]>,
}

impl NumberLine {
    fn new(rule: Rule, constants: &[&Constant], is_ordered: bool) -> Self {
        let mut cuts: Vec<_> = constants.iter().map(|it| Comparand::new(rule, it)).collect();
        let texts = || cuts.iter().map(|cut| cut.text.clone()).filter(|_| is_ordered);
        let ends = texts()
            .min_by(|a, b| rule.fold.compare(a, b))
            .zip(texts().max_by(|a, b| rule.fold.compare(a, b)));
        cuts.sort_unstable_by(Comparand::order_numbers);
        cuts.dedup_by(|a, b| a.order_numbers(b).is_eq());
        let float = |cut| {
            Range::new([(Relation::Equal, cut)])
                .filter(|it| it.lowest == it.highest)
                .map(|it| it.lowest)
        };
        let floats = QuickNumbers::new(rule.numbers).zip(cuts.iter().map(float).collect());
        Self { rule, cuts, floats, text_ends: ends.map(Into::into) }
    }

    #[inline]
    fn cell(&self, value: Value<'_>) -> Option<u32> {
        if let Some((numbers, cuts)) = &self.floats
            && let Some(float) = numbers.number(&value).and_then(|it| numbers.float(&it))
        {
            let below = cuts.partition_point(|&cut| cut < float);
            return Some(2 * below as u32 + u32::from(cuts.get(below) == Some(&float)));
        }
        self.cell_of_any(value)
    }

    #[inline(never)]
    fn cell_of_any(&self, value: Value<'_>) -> Option<u32> {
        let (Rule { numbers, fold }, text) = (self.rule, value.text());
        let is_number = if numbers.are_floats() {
            numbers.float(value).is_some()
        } else {
            numbers.accepts(&text)
        };
        match &self.text_ends {
            _ if is_number => {
                Some(cell_at(self.cuts.binary_search_by(|cut| cut.order(value).reverse())))
            }
            None => Some(0),
            Some([first, _]) if fold.compare(&text, first).is_lt() => Some(0),
            Some([_, last]) => {
                fold.compare(&text, last).is_gt().then_some(2 * self.cuts.len() as u32)
            }
        }
    }
}
