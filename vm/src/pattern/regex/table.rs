//! The transitions of a small DFA, in one flat table that takes two bytes a step.

use std::collections::HashMap;

use regex_automata::dfa::{Automaton, dense};
use regex_automata::util::primitives::StateID;

/// The offset of a row in the table, or one of the verdicts below, which lie past its end.
pub(super) type State = u16;
pub(super) const MATCH: State = State::MAX;
pub(super) const NO_MATCH: State = State::MAX - 1;
pub(super) const NOT_ASCII: State = State::MAX - 2;

/// The most cells in a table with pairs, so that it stays near the processor.
const MOST_PAIRED_CELLS: usize = 16 << 10;

/// A row holds the verdict at the end of the subject, then the next state for each column, and
/// then, if there is room, the next state for each pair of columns. The first row is the start.
#[derive(Debug)]
pub(super) struct Table {
    /// The column for each byte, from 1 on.
    columns: [u8; 256],
    /// A pair's cell is at `first * pair_stride + second`. It is 0 if there are no pairs.
    pair_stride: usize,
    cells: Box<[State]>,
}

impl Table {
    /// Copies what `source` reaches from `start`. Unless `only_ascii` says that other characters
    /// can play no part in a match, they lead to [`NOT_ASCII`].
    pub(super) fn new(
        source: &dense::DFA<Vec<u32>>,
        start: StateID,
        only_ascii: bool,
    ) -> Option<Self> {
        let (by_class, ends) = transitions(source, start);
        let mut distinct = vec![ends];
        let foreign = vec![NOT_ASCII; distinct[0].len()];
        let mut columns = [0; 256];
        for byte in 0..=u8::MAX {
            let class = usize::from(source.byte_classes().get(byte));
            let column = if only_ascii || byte.is_ascii() { &by_class[class] } else { &foreign };
            let known = (1..distinct.len()).find(|&index| distinct[index] == *column);
            let index = known.unwrap_or_else(|| {
                distinct.push(column.clone());
                distinct.len() - 1
            });
            columns[usize::from(byte)] = u8::try_from(index).ok()?;
        }

        let (width, rows) = (distinct.len(), foreign.len());
        let pair_stride = if rows * width * width <= MOST_PAIRED_CELLS { width } else { 0 };
        let row_length = width * pair_stride.max(1);
        if rows * row_length > usize::from(NOT_ASCII) {
            return None;
        }
        let steps = |row: State| {
            distinct.iter().map(move |column| column.get(usize::from(row)).copied().unwrap_or(row))
        };
        let offset = |row: State| if row < NOT_ASCII { row * row_length as State } else { row };
        let mut cells = Vec::with_capacity(rows * row_length);
        for row in 0..rows as State {
            let pairs = steps(row).skip(1).flat_map(steps);
            cells.extend(steps(row).chain(pairs).take(row_length).map(offset));
        }
        Some(Self { columns, pair_stride, cells: cells.into() })
    }

    /// Each step waits for the load before it, so pairs halve the time.
    #[inline]
    pub(super) fn forward(&self, subject: &[u8]) -> State {
        let (pairs, rest) =
            if self.pair_stride == 0 { (&[][..], subject) } else { subject.as_chunks() };
        let cell = |&[first, second]: &[u8; 2]| {
            self.column(first) * self.pair_stride + self.column(second)
        };
        let state = self.walk(0, pairs.iter().map(cell));
        self.finish(state, rest.iter())
    }

    #[inline]
    pub(super) fn backward(&self, subject: &[u8]) -> State {
        self.finish(0, subject.iter().rev())
    }

    #[inline]
    fn finish<'a>(&self, state: State, bytes: impl Iterator<Item = &'a u8>) -> State {
        let state = self.walk(state, bytes.map(|&byte| self.column(byte)));
        self.cells.get(usize::from(state)).copied().unwrap_or(state)
    }

    #[inline]
    fn walk(&self, mut state: State, cells: impl Iterator<Item = usize>) -> State {
        for cell in cells {
            // The bounds check doubles as the test for a verdict.
            let Some(&next) = self.cells.get(usize::from(state) + cell) else { break };
            state = next;
        }
        state
    }

    #[inline]
    fn column(&self, byte: u8) -> usize {
        usize::from(self.columns[usize::from(byte)])
    }
}

/// Numbers the states, and lists for each the next one by class of byte, and its final verdict.
fn transitions(source: &dense::DFA<Vec<u32>>, start: StateID) -> (Vec<Vec<State>>, Vec<State>) {
    let samples = source.byte_classes().representatives(..).filter_map(|unit| unit.as_u8());
    let samples: Vec<u8> = samples.collect();
    let (mut by_class, mut ends) = (vec![Vec::new(); samples.len()], Vec::new());
    let (mut states, mut numbers) = (vec![start], HashMap::from([(start, 0)]));
    while let Some(&state) = states.get(ends.len()) {
        let accepts = source.is_match_state(source.next_eoi_state(state));
        ends.push(if accepts { MATCH } else { NO_MATCH });
        for (column, &byte) in by_class.iter_mut().zip(&samples) {
            column.push(match source.next_state(state, byte) {
                next if source.is_match_state(next) => MATCH,
                next if source.is_dead_state(next) => NO_MATCH,
                next => *numbers.entry(next).or_insert_with(|| {
                    states.push(next);
                    (states.len() - 1) as State
                }),
            });
        }
    }
    (by_class, ends)
}
