//! Runs over a frame piece by piece, without the GIL but within reach of Ctrl-C.

use std::time::{Duration, Instant};

use condc::{Column, Error, Host, Value};
use condc_vm::{ArrowInput, with_arrow_columns};
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;

use crate::errors::eval_error;
use crate::host::{PythonHost, Subject};
use crate::inputs::Inputs;
use crate::source::{Given, Piece, Source};
use crate::value::Cell;

/// So many rows of a few columns stay in the cache.
const MOST_ROWS: usize = 16 << 10;

/// Looking for a signal may mean waiting for the GIL, so it is done only this often.
const PATIENCE: Duration = Duration::from_millis(50);

/// Its number of rows, and for each variable the name and content of its column.
type Part<'py> = (usize, Vec<Option<(String, Given<'py>)>>);

/// Gives `judge` all the rows of `parts`, in order. Errors count rows from `first_row`, if that is known.
pub fn sweep(
    inputs: &Inputs,
    parts: &Bound<'_, PyAny>,
    mut first_row: Option<usize>,
    mut judge: impl FnMut(&[Column<'_>], &mut dyn Host) -> Result<(), Error> + Send,
) -> PyResult<()> {
    let py = parts.py();
    for part in parts.try_iter()? {
        py.check_signals()?;
        let (rows, columns): Part = part?.extract()?;
        let mut sources = Vec::new();
        for (column, slot) in columns.into_iter().zip(&inputs.slots) {
            let source = column.map(|(name, given)| Source::new(name, given, slot.reading, rows));
            sources.push(source.transpose()?);
        }
        py.detach(|| sweep_part(inputs, &mut sources, (first_row, rows), &mut judge))?;
        first_row = first_row.map(|it| it + rows);
    }
    Ok(())
}

fn sweep_part(
    inputs: &Inputs,
    sources: &mut [Option<Source>],
    (first_row, rows): (Option<usize>, usize),
    judge: &mut impl FnMut(&[Column<'_>], &mut dyn Host) -> Result<(), Error>,
) -> PyResult<()> {
    let given: Vec<bool> = sources.iter().map(Option::is_some).collect();
    let mut host = PythonHost::new(inputs, Subject::Columns(&given));
    // A row may take a nanosecond or a second, so pieces start small and grow while they are quick.
    let (mut done, mut pace, mut looked) = (0, 8, Instant::now());
    loop {
        let at_hand = sources.iter().flatten().map(Source::rows_at_hand);
        let (length, started) = (at_hand.fold(pace.min(rows - done), usize::min), Instant::now());
        let placed = |error: Error| {
            let row = error.row().zip(first_row).map(|(own, first)| first + done + own);
            eval_error(error.in_row(row))
        };
        match with_columns(sources, done, length, |columns| judge(columns, &mut host)) {
            Ok(outcome) => outcome.map_err(placed)?,
            Err(error) if error.row().is_some() => return Err(placed(error)),
            Err(error) => return Err(PyTypeError::new_err(error.to_string())),
        }
        done += length;
        if done == rows {
            return Ok(());
        }
        sources.iter_mut().flatten().for_each(|source| source.advance(length));
        let now = Instant::now();
        pace = if now - started < PATIENCE / 8 {
            (7 * done).min(8 * pace).min(MOST_ROWS)
        } else {
            length
        };
        if now - looked > PATIENCE {
            Python::attach(|py| py.check_signals())?;
            looked = Instant::now();
        }
    }
}

fn with_columns<T>(
    sources: &[Option<Source>],
    start: usize,
    rows: usize,
    take: impl FnOnce(&[Column<'_>]) -> T,
) -> Result<T, Error> {
    let pieces: Vec<_> =
        sources.iter().map(|it| it.as_ref().map(|it| (it, it.piece(start, rows)))).collect();
    let arrays: Vec<_> = (pieces.iter())
        .map(|piece| match piece {
            Some((Source { name, reading, .. }, Piece::Array(array))) => {
                Some(ArrowInput { array, name, wanted: reading.wanted })
            }
            _ => None,
        })
        .collect();
    with_arrow_columns(&arrays, rows, |columns| {
        let cells: Vec<Option<Vec<Cell>>> = (pieces.iter().zip(columns))
            .map(|(piece, column)| match piece {
                Some((source, Piece::Array(array))) => source.adapted(array.data_type(), column),
                _ => None,
            })
            .collect();
        let adapted: Vec<Option<Vec<Value>>> =
            cells.iter().map(|it| Some(it.as_ref()?.iter().map(Cell::value).collect())).collect();
        let mut columns = columns.to_vec();
        for ((column, piece), adapted) in columns.iter_mut().zip(&pieces).zip(&adapted) {
            match (piece, adapted) {
                (Some((_, Piece::Values(values))), _) | (_, Some(values)) => {
                    *column = values.into()
                }
                (Some((_, Piece::Constant(value))), _) => *column = Column::repeat(*value, rows),
                _ => {}
            }
        }
        take(&columns)
    })
}
