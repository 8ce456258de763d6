//! What the first rows of a table show.

use std::collections::BTreeMap;

use condc_vm::number::trim_blanks;

use super::notation::Notation;
use crate::driver::table::cell::{Convention, Evidence, Mark, is_number, is_placeholder};
use crate::driver::table::record::csv::Scanner;
use crate::driver::table::record::is_blank_row;

/// How many rows tell the columns of numbers from those of words.
const TYPED_ROWS: usize = 100;

pub struct Survey {
    /// That of most rows, if it differs from the header's only by trailing delimiters.
    pub usual_width: Option<usize>,
    /// By column.
    pub holds_numbers: Vec<bool>,
    /// Some files have a blank line after every row.
    pub gaps_are_rare: bool,
    marks: Vec<Evidence>,
}

impl Survey {
    /// The header has `named` columns with names, and `width` in all.
    pub fn of(text: &[u8], notation: Notation, (named, width): (usize, usize)) -> Self {
        let (mut marks, mut balance) = (vec![Evidence::default(); named], vec![(0, 0); named]);
        let (mut scanner, mut widths) = (Scanner::new(text, notation.syntax), BTreeMap::new());
        let (mut rows, mut gaps) = (0, 0);
        while let Some(row) = notation.next(&mut scanner, Some(width)) {
            if is_blank_row(row.text, notation.syntax.delimiter) {
                gaps += 1;
                continue;
            }
            rows += 1;
            if scanner.width() > width
                && scanner.cells().skip(named).all(|it| trim_blanks(it).is_empty())
            {
                *widths.entry(scanner.width()).or_insert(0) += 1;
            }
            for (column, cell) in scanner.cells().take(named).enumerate() {
                let cell = notation.content(cell);
                marks[column].add(&cell);
                if rows <= TYPED_ROWS && !is_placeholder(&cell) {
                    let (numbers, words) = &mut balance[column];
                    *(if is_number(&cell) { numbers } else { words }) += 1;
                }
            }
        }
        Self {
            usual_width: widths.into_iter().find(|(_, count)| 2 * count > rows).map(|it| it.0),
            holds_numbers: balance
                .into_iter()
                .map(|(numbers, words)| numbers >= words.max(1))
                .collect(),
            gaps_are_rare: gaps < 2 || 2 * gaps < rows,
            marks,
        }
    }

    /// How a column writes its numbers.
    pub fn convention(
        &self,
        column: Option<usize>,
        stated: Option<Mark>,
        delimiter: u8,
    ) -> Convention {
        let file = self.marks.iter().fold(Evidence::default(), |all, one| all.join(*one));
        let own = column.and_then(|column| self.marks.get(column)).copied().unwrap_or_default();
        Convention::new(stated, own, file, delimiter)
    }
}
