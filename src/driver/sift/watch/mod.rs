//! Looks out for cells on which the dialect's answer is probably not what was meant.

mod findings;
mod gaps;
mod notation;

use crate::usage::Input;
use crate::{Type, Value, Variable};
use condc_vm::fault::Shown;
use foldhash::{HashMap, HashSet};

pub use self::findings::Findings;
pub use self::gaps::Gaps;
use self::notation::misordered;
use crate::driver::table::{Batch, Reading, Sighting, Wanted, is_number, is_placeholder};

/// A float holds any integer of fewer digits.
const LONG: usize = 16;

/// What to look for in one lane.
#[derive(Default)]
pub struct Watch {
    role: Role,
    /// The reader has told its numbers from the rest.
    is_numeric: bool,
    /// The missing values that the condition itself provides for. `None` stands for all.
    foreseen: Option<HashSet<Vec<u8>>>,
    /// The texts that it is ordered against, and how a message names the first.
    bounds: Vec<Vec<u8>>,
    bound: String,
    /// The long integers that it is compared with as a float, by the float's bits.
    long_constants: HashMap<u64, Vec<u8>>,
    /// The lanes that it is compared with as a float.
    peers: Vec<usize>,
}

#[derive(Clone, Copy, Default, PartialEq)]
enum Role {
    /// No cell counts as missing.
    #[default]
    Other,
    /// It is ordered against text, or against another variable.
    Ordered,
    /// Whatever is no number is missing.
    Quantity,
}

impl Watch {
    /// `lane` gives the lane of an input, unless that is a constant.
    pub fn all(
        variables: &[Variable],
        inputs: &[Input],
        wanted: &[Wanted],
        lane: &dyn Fn(usize) -> Option<usize>,
    ) -> Vec<Self> {
        let mut foreseen = vec![Some(HashSet::default()); inputs.len()];
        for input in inputs {
            let values = &mut foreseen[input.origin];
            *values = values.take().filter(|_| !input.is_probed);
            if let Some(values) = values {
                values.extend(input.equals.iter().map(|it| it.to_ascii_lowercase()));
                values.extend(input.is_guarded.then(Vec::new));
            }
        }
        let watch = |(number, input): (usize, &Input)| {
            let reading = wanted[lane(number)?].reading;
            let is_numeric = matches!(
                reading,
                Reading::Number { .. } | Reading::Typed { ty: Type::Int | Type::Float, .. }
            );
            let role = match reading {
                Reading::Typed { ty: Type::Id, .. } => return Some(Self::default()),
                _ if input.is_quantity && is_numeric => Role::Quantity,
                _ if input.is_quantity || input.usage.is_ordered => Role::Ordered,
                _ => Role::Other,
            };
            let bound = input.bounds.first().map(|bound| match bound.input {
                Some(it) => {
                    format!("{}, which is {}", Shown(variables[it].name()), Shown(&bound.text))
                }
                None => Shown(&bound.text).to_string(),
            });
            let long = |text: &Vec<u8>| Some((as_float(text)?, text.clone()));
            Some(Self {
                role,
                is_numeric,
                foreseen: foreseen[input.origin].clone(),
                bounds: input.bounds.iter().map(|bound| bound.text.clone()).collect(),
                bound: bound.unwrap_or_default(),
                long_constants: input.float_constants.iter().filter_map(long).collect(),
                peers: input
                    .float_peers
                    .iter()
                    .filter_map(|&peer| lane(peer))
                    .filter(|&it| Some(it) > lane(number))
                    .collect(),
            })
        };
        inputs.iter().enumerate().filter_map(watch).collect()
    }

    /// Notes what a lane of the batch shows, and tells `is_missing` of the rows that lack its value.
    pub fn inspect(
        &self,
        batch: &Batch,
        lane: usize,
        found: &mut Findings,
        is_missing: &mut dyn FnMut(usize),
    ) {
        if !self.long_constants.is_empty() || !self.peers.is_empty() {
            found.collision = found.collision.take().or_else(|| self.collision(batch, lane));
        }
        let mut inspect = |row: usize| {
            let (line, text) = (batch.rows[row].line, text(batch.cells.value(lane, row)));
            if self.role == Role::Quantity || text.is_none_or(is_placeholder) {
                self.note_missing(line, text, found);
                is_missing(row);
            } else if let Some(text) = text {
                self.note_ordered(line, text, found);
            }
        };
        match self.role {
            Role::Other => {}
            _ if self.is_numeric => {
                let rows = batch.cells.non_numbers(lane);
                rows.iter().for_each(|&row| inspect(row));
                found.has_numbers |= rows.len() < batch.rows.len();
            }
            _ => {
                let is_typed = |&row: &usize| {
                    matches!(batch.cells.value(lane, row), Value::Int(_) | Value::Bool(_))
                };
                (0..batch.rows.len()).filter(|row| !is_typed(row)).for_each(inspect);
            }
        }
    }

    fn note_missing(&self, line: u64, text: Option<&[u8]>, found: &mut Findings) {
        let is_foreseen = |values: &HashSet<_>| {
            !values.is_empty() && values.contains(&text.unwrap_or_default().to_ascii_lowercase())
        };
        if self.foreseen.as_ref().is_none_or(is_foreseen) {
            return;
        }
        found.missing_count += 1;
        found.missing.get_or_insert_with(|| match text {
            None => Sighting { line, shown: "a null or absent value".into() },
            Some([]) => Sighting { line, shown: "an empty cell".into() },
            Some(text) => Sighting::new(line, text),
        });
    }

    fn note_ordered(&self, line: u64, text: &[u8], found: &mut Findings) {
        if found.misordered.is_none() {
            found.misordered =
                misordered(text, &self.bounds).map(|kind| (Sighting::new(line, text), kind));
        }
        if found.word.is_some() {
            return;
        }
        // Digits of one length, such as `0700`, are in the same order as numbers and as text.
        let is_in_step = |bound: &Vec<u8>| {
            bound.len() == text.len() && bound.iter().chain(text).all(u8::is_ascii_digit)
        };
        if self.is_numeric || !is_number(text) {
            found.word = Some(Sighting::new(line, text));
        } else if found.number.is_none() && !self.bounds.iter().all(is_in_step) {
            found.number = Some((Sighting::new(line, text), self.bound.clone()));
        }
    }

    /// The first long integer that equals another one as a float, and that other.
    fn collision(&self, batch: &Batch, lane: usize) -> Option<(Sighting, String)> {
        (0..batch.rows.len()).find_map(|row| {
            let own = text(batch.cells.value(lane, row))?;
            let float = as_float(own)?;
            let peers = self.peers.iter().filter_map(|&peer| text(batch.cells.value(peer, row)));
            let mut twins = peers
                .filter(|it| as_float(it) == Some(float))
                .chain(self.long_constants.get(&float).map(Vec::as_slice));
            let other = twins.find(|other| significant(other) != significant(own))?;
            Some((Sighting::new(batch.rows[row].line, own), Shown(other).to_string()))
        })
    }
}

fn text(value: Value<'_>) -> Option<&[u8]> {
    if let Value::Text(text) = value { Some(text) } else { None }
}

/// The bits of the float that a long integer becomes.
#[inline]
fn as_float(text: &[u8]) -> Option<u64> {
    if text.len() < LONG || !significant(text).iter().all(u8::is_ascii_digit) {
        return None;
    }
    str::from_utf8(text).ok()?.parse().ok().map(f64::to_bits)
}

fn significant(integer: &[u8]) -> &[u8] {
    &integer[integer.iter().take_while(|byte| b"+-0".contains(byte)).count()..]
}
