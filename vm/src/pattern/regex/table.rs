//! The transitions of a small DFA, in one flat table that takes two bytes a step.

use std::hint::select_unpredictable;

use foldhash::HashMap;
use regex_automata::dfa::{Automaton, dense};
use regex_automata::util::primitives::StateID;

use crate::value::bitset::{ones, those};

/// The offset of a row in the table, or one of the verdicts below.
pub(super) type StateOffset = u16;
pub(super) const MATCH: StateOffset = StateOffset::MAX;
pub(super) const NO_MATCH: StateOffset = StateOffset::MAX - 1;
pub(super) const NOT_ASCII: StateOffset = StateOffset::MAX - 2;

/// The most cells in a table with pairs, so that it stays near the processor.
const MOST_PAIRED_CELLS: usize = 16 << 10;

/// A row holds the verdict at the end of the subject, then the next state for each column, and
/// then, if there is room, the next state for each pair of columns. The first row is the start.
#[derive(Debug)]
pub(super) struct Transitions {
    /// The column for each byte, from 1 on.
    columns: [u8; 256],
    /// A pair's cell is this for its first byte, plus the column of its second.
    pair_starts: Option<[u16; 256]>,
    cells: Box<[StateOffset]>,
    /// Where the last rows begin: one for each verdict, which leads only to itself.
    decided: usize,
    opening: Opening,
}

/// Up to eight bytes that alone leave the start undecided, and where they lead. One comparison
/// stands in for their steps.
#[derive(Debug, Default)]
struct Opening {
    bytes: u64,
    kept: u64,
    length: usize,
    state: StateOffset,
}

impl Transitions {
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
        let has_pairs = rows * width * width <= MOST_PAIRED_CELLS;
        let row_length = if has_pairs { width * width } else { width };
        if (rows + 3) * row_length > usize::from(NOT_ASCII) {
            return None;
        }
        let steps = |row: StateOffset| {
            distinct.iter().map(move |column| column.get(usize::from(row)).copied().unwrap_or(row))
        };
        let offset = |row: StateOffset| {
            let row =
                row.checked_sub(NOT_ASCII).map_or(row, |verdict| rows as StateOffset + verdict);
            row * row_length as StateOffset
        };
        let mut cells = Vec::with_capacity((rows + 3) * row_length);
        for row in (0..rows as StateOffset).chain(NOT_ASCII..=MATCH) {
            let pairs = steps(row).skip(1).flat_map(steps);
            cells.extend(steps(row).take(1));
            cells.extend(steps(row).chain(pairs).take(row_length).skip(1).map(offset));
        }
        let pair_starts = has_pairs.then(|| columns.map(|it| u16::from(it) * width as u16));
        let (cells, decided, opening) = (cells.into(), rows * row_length, Opening::default());
        let table = Self { columns, pair_starts, cells, decided, opening };
        Some(Self { opening: table.find_opening(), ..table })
    }

    fn find_opening(&self) -> Opening {
        let mut opening = Opening::default();
        while opening.length < 8
            && let Some((byte, state)) = self.only_way(opening.state)
        {
            opening.bytes |= u64::from(byte) << (8 * opening.length);
            opening.kept = opening.kept << 8 | 0xff;
            (opening.length, opening.state) = (opening.length + 1, state);
        }
        opening
    }

    fn only_way(&self, state: StateOffset) -> Option<(u8, StateOffset)> {
        let next = |byte| (byte, self.cells[usize::from(state) + self.column(byte)]);
        let mut ways = (0..=127).map(next).filter(|it| usize::from(it.1) < self.decided);
        ways.next().filter(|_| ways.next().is_none())
    }

    /// Each step waits for the load before it, so pairs halve the time.
    #[inline]
    pub(super) fn forward(&self, subject: &[u8]) -> StateOffset {
        let Some(starts) = &self.pair_starts else { return self.finish(0, subject.iter()) };
        let Opening { bytes, kept, length, state } = self.opening;
        let (state, subject) = match subject.first_chunk() {
            Some(&start) if u64::from_le_bytes(start) & kept == bytes => {
                (state, &subject[length..])
            }
            _ => (0, subject),
        };
        let (pairs, rest) = subject.as_chunks();
        self.finish(
            self.walk(state, pairs.iter().map(|&pair| self.pair(starts, pair))),
            rest.iter(),
        )
    }

    pub(super) fn bytes(&self) -> usize {
        size_of_val(&*self.cells)
    }

    pub(super) fn has_pairs(&self) -> bool {
        self.pair_starts.is_some()
    }

    /// As `forward` for the subjects in `chosen`, which take turns of four bytes. So no step waits
    /// for another, and no branch depends on a verdict. Without pairs there is no verdict.
    pub(super) fn forward_in_turns(
        &self,
        subjects: &[&[u8]; 64],
        chosen: u64,
    ) -> [StateOffset; 64] {
        let (cells, mut states) = (&*self.cells, [0; 64]);
        let Some(starts) = &self.pair_starts else { return states };
        let is_open = |state: StateOffset| usize::from(state) < self.decided;
        let (mut going, mut at) = (those(chosen, |index| subjects[index].len() >= 4), 0);
        while going != 0 {
            going = those(going, |index| {
                let Some(&[a, b, c, d]) = subjects[index].get(at..at + 4) else { return false };
                let state = cells[usize::from(states[index]) + self.pair(starts, [a, b])];
                states[index] = cells[usize::from(state) + self.pair(starts, [c, d])];
                is_open(states[index]) & (subjects[index].len() >= at + 8)
            });
            at += 4;
        }
        for index in ones(those(chosen, |index| is_open(states[index]))) {
            let rest = subjects[index].as_chunks::<4>().1;
            states[index] = (0..3).fold(states[index], |state, at| {
                let byte = select_unpredictable(at < rest.len(), rest, &[0; 3])[at];
                let next = cells[usize::from(state) + self.column(byte)];
                select_unpredictable(at < rest.len(), next, state)
            });
        }
        states.map(|state| cells[usize::from(state)])
    }

    #[inline]
    pub(super) fn backward(&self, subject: &[u8]) -> StateOffset {
        self.finish(0, subject.iter().rev())
    }

    #[inline]
    fn finish<'a>(&self, state: StateOffset, bytes: impl Iterator<Item = &'a u8>) -> StateOffset {
        let state = self.walk(state, bytes.map(|&byte| self.column(byte)));
        self.cells[usize::from(state)]
    }

    #[inline]
    fn walk(&self, mut state: StateOffset, cells: impl Iterator<Item = usize>) -> StateOffset {
        let open = &self.cells[..self.decided];
        for cell in cells {
            // The bounds check doubles as the test for a verdict.
            let Some(&next) = open.get(usize::from(state) + cell) else { break };
            state = next;
        }
        state
    }

    #[inline]
    fn pair(&self, starts: &[u16; 256], [first, second]: [u8; 2]) -> usize {
        usize::from(starts[usize::from(first)]) + self.column(second)
    }

    #[inline]
    fn column(&self, byte: u8) -> usize {
        usize::from(self.columns[usize::from(byte)])
    }
}

/// Numbers the states, and lists for each the next one by class of byte, and its final verdict.
fn transitions(
    source: &dense::DFA<Vec<u32>>,
    start: StateID,
) -> (Vec<Vec<StateOffset>>, Vec<StateOffset>) {
    let samples = source.byte_classes().representatives(..).filter_map(|unit| unit.as_u8());
    let samples: Vec<u8> = samples.collect();
    let (mut by_class, mut ends) = (vec![Vec::new(); samples.len()], Vec::new());
    let (mut states, mut numbers) = (vec![start], HashMap::from_iter([(start, 0)]));
    while let Some(&state) = states.get(ends.len()) {
        let accepts = source.is_match_state(source.next_eoi_state(state));
        ends.push(if accepts { MATCH } else { NO_MATCH });
        for (column, &byte) in by_class.iter_mut().zip(&samples) {
            column.push(match source.next_state(state, byte) {
                next if source.is_match_state(next) => MATCH,
                next if source.is_dead_state(next) => NO_MATCH,
                next => *numbers.entry(next).or_insert_with(|| {
                    states.push(next);
                    (states.len() - 1) as StateOffset
                }),
            });
        }
    }
    (by_class, ends)
}
