//! What was noticed in one lane, and what is said of it.

use condc_vm::fault::{Escaped, Shown};

use super::notation::Notation;
use crate::driver::failure::{Failure, counted};
use crate::driver::table::{Sighting, Wanted};

const WAYS_OUT: &str =
    "`--missing skip` leaves such rows out, and `--missing keep` accepts the dialect's answer";

/// The first cell of each kind.
#[derive(Default)]
pub struct Findings {
    pub(super) missing: Option<Sighting>,
    pub(super) missing_count: usize,
    pub(super) misordered: Option<(Sighting, Notation)>,
    /// With the integer that it equals as a float.
    pub(super) collision: Option<(Sighting, String)>,
    /// A number that was ordered as text, with what it was ordered against.
    pub(super) number: Option<(Sighting, String)>,
    /// Among the cells that were ordered, one that is no number, and whether any was ordered as one.
    pub(super) word: Option<Sighting>,
    pub(super) has_numbers: bool,
}

impl Findings {
    /// Adds those of the block that starts at `first_line`.
    pub fn merge(&mut self, block: Self, first_line: u64) {
        fn keep_first<T>(
            seen: &mut Option<(Sighting, T)>,
            new: Option<(Sighting, T)>,
            first_line: u64,
        ) {
            *seen = seen.take().or(new.map(|(it, more)| (it.below(first_line), more)));
        }
        Sighting::merge(&mut self.missing, block.missing, first_line);
        Sighting::merge(&mut self.word, block.word, first_line);
        keep_first(&mut self.misordered, block.misordered, first_line);
        keep_first(&mut self.collision, block.collision, first_line);
        keep_first(&mut self.number, block.number, first_line);
        self.missing_count += block.missing_count;
        self.has_numbers |= block.has_numbers;
    }

    /// Each with its line. Some hold only once the input `is_whole`.
    pub fn warnings(
        &self,
        wanted: &Wanted,
        minds_missing: bool,
        is_whole: bool,
    ) -> Vec<(u64, Failure)> {
        let (name, variable) = (Shown(&wanted.name), Escaped(wanted.variable.as_bytes()));
        let mut warnings = Vec::new();
        let mut warn = |cell: &Sighting, cause: &str, help: &str| {
            warnings.push((
                cell.line,
                Failure::new(format_args!("{} in {name} {cause}", cell.shown)).help(help),
            ));
        };
        if let Some(cell) = self.missing.as_ref().filter(|_| minds_missing) {
            let cells = counted(self.missing_count, "such cell");
            warn(cell, &format!("is no number, and was compared as it stands ({cells})"), WAYS_OUT);
        }
        if let Some((cell, other)) = &self.collision {
            let help = format!("`--type {variable}=id` compares it as text");
            warn(
                cell,
                &format!("equals {other}, since both have more digits than a float holds"),
                &help,
            );
        }
        match (&self.misordered, &self.word, &self.number) {
            (Some((cell, notation)), ..) => {
                warn(
                    cell,
                    &format!("is {}, and was ordered as text", notation.noun()),
                    notation.advice(),
                );
            }
            (None, Some(cell), _) if self.has_numbers && minds_missing => {
                let help = "mend or empty it; `--missing keep` accepts the dialect's answer";
                warn(cell, "is no number, as others there are, and was ordered as text", help);
            }
            (None, None, Some((cell, bound))) if is_whole => {
                let help = format!(
                    "compare it with a bare number, or add `--type {variable}=id` if text is meant"
                );
                warn(cell, &format!("is a number, but was ordered as text against {bound}"), &help);
            }
            _ => {}
        }
        warnings
    }
}
