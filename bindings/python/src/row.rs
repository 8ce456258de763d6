//! A mapping, a dataclass or a named tuple as a row of values.

use condc::{ErrorKind, Value};
use condc_vm::fault::{Fault, Shown};
use foldhash::HashMap;
use pyo3::exceptions::PyTypeError;
use pyo3::intern;
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyString, PyType};
use smallvec::{SmallVec, smallvec};

use crate::errors::{input_error, note_row};
use crate::inputs::Inputs;
use crate::value::{Cell, Reading};

/// Rows whose keys never repeat must not fill the memory.
const MOST_KNOWN_KEYS: usize = 10_000;

/// Looking for a signal costs as much as reading a value.
const ROWS_PER_LOOK: usize = 8;

type PerSlot<T> = SmallVec<[T; 8]>;

/// A variable that a key can stand for.
#[derive(Clone, Copy)]
struct Fit {
    slot: usize,
    likeness: usize,
    /// It differs just in case, in a dialect where that counts.
    is_miscased: bool,
}

/// A dataclass or a named tuple, with the field of each variable.
struct Record {
    class: Py<PyType>,
    fields: Vec<Option<Py<PyString>>>,
}

/// Remembers how the keys and the class of earlier rows fitted the variables.
#[derive(Default)]
pub struct RowReader {
    fits: HashMap<Box<str>, Box<[Fit]>>,
    record: Option<Record>,
}

impl RowReader {
    #[inline(always)]
    pub fn with_values<T>(
        &mut self,
        inputs: &Inputs,
        row: &Bound<'_, PyAny>,
        mut take: impl FnMut(&[Value<'_>]) -> PyResult<T>,
    ) -> PyResult<T> {
        with_usual_row(inputs, row, &mut take).unwrap_or_else(|| self.with_cells(inputs, row, take))
    }

    #[inline(never)]
    fn with_cells<T>(
        &mut self,
        inputs: &Inputs,
        row: &Bound<'_, PyAny>,
        take: impl FnOnce(&[Value<'_>]) -> PyResult<T>,
    ) -> PyResult<T> {
        let (py, class) = (row.py(), row.get_type());
        let (keys, is_record) = match (&self.record, row.cast_exact::<PyDict>()) {
            (_, Ok(dict)) => (self.bind(inputs, dict.iter().map(|it| Ok(it.0)))?, false),
            (Some(Record { class: known, fields }), _) if class.is(known) => {
                (fields.iter().map(|it| Some(it.as_ref()?.bind(py).clone())).collect(), true)
            }
            _ => {
                let (names, is_record) = names(row)?;
                let keys = self.bind(inputs, names.try_iter()?)?;
                if is_record {
                    let fields = keys.iter().map(|it| it.clone().map(Bound::unbind)).collect();
                    self.record = Some(Record { class: class.unbind(), fields });
                }
                (keys, is_record)
            }
        };
        let mut cells = PerSlot::new();
        for (slot, key) in inputs.slots.iter().zip(keys) {
            cells.push(match key {
                Some(key) => slot.reading.cell(get(row, &key, is_record)?, || place(&key))?,
                None => Cell::Plain(Value::Unset),
            });
        }
        take(&cells.iter().map(Cell::value).collect::<PerSlot<_>>())
    }

    /// The key of each variable.
    fn bind<'py>(
        &mut self,
        inputs: &Inputs,
        keys: impl Iterator<Item = PyResult<Bound<'py, PyAny>>>,
    ) -> PyResult<PerSlot<Option<Bound<'py, PyString>>>> {
        let mut best: PerSlot<Option<(Fit, Bound<PyString>)>> = smallvec![None; inputs.slots.len()];
        let mut rivals = Vec::new();
        for key in keys {
            let Ok(key) = key?.cast_into::<PyString>() else { continue };
            let Ok(name) = key.to_str() else { continue };
            let fits = match self.fits.get(name) {
                Some(fits) => fits,
                None => self.learn(inputs, name),
            };
            for &fit in fits {
                match &best[fit.slot] {
                    Some((other, _)) if other.likeness < fit.likeness => {}
                    Some((other, _)) if other.likeness == fit.likeness => {
                        rivals.push((fit, key.clone()))
                    }
                    _ => best[fit.slot] = Some((fit, key.clone())),
                }
            }
        }
        for (fit, key) in best.iter().flatten() {
            let rival =
                rivals.iter().find(|it| (it.0.slot, it.0.likeness) == (fit.slot, fit.likeness));
            if fit.is_miscased || rival.is_some() {
                return Err(misfit(inputs, fit.slot, key, rival.map(|it| &it.1)));
            }
        }
        Ok(best.into_iter().map(|it| Some(it?.1)).collect())
    }

    #[cold]
    fn learn(&mut self, inputs: &Inputs, key: &str) -> &[Fit] {
        if self.fits.len() == MOST_KNOWN_KEYS {
            self.fits.clear();
        }
        let is_taken = inputs.variables.iter().any(|it| it.name() == key);
        let fits = inputs.variables.iter().enumerate().filter_map(|(slot, variable)| {
            let (likeness, name) = (variable.likeness(key)?, variable.name());
            let is_miscased = name.to_lowercase() == key.to_lowercase()
                && inputs.dialect.fold_name(name) != inputs.dialect.fold_name(key);
            (!(is_miscased && is_taken)).then_some(Fit { slot, likeness, is_miscased })
        });
        self.fits.entry(key.into()).or_insert(fits.collect())
    }
}

/// The usual row: a dict that has each variable under its exact name, with a built-in value.
#[inline(always)]
pub fn with_usual_row<T>(
    inputs: &Inputs,
    row: &Bound<'_, PyAny>,
    take: impl FnOnce(&[Value<'_>]) -> T,
) -> Option<T> {
    let dict = row.cast_exact::<PyDict>().ok()?;
    match inputs.slots.len() {
        ..=3 => with_borrowed::<3, _>(inputs, dict, take),
        4..=16 => with_borrowed::<16, _>(inputs, dict, take),
        _ => None,
    }
}

#[inline(always)]
fn with_borrowed<const MOST: usize, T>(
    inputs: &Inputs,
    dict: &Bound<'_, PyDict>,
    take: impl FnOnce(&[Value<'_>]) -> T,
) -> Option<T> {
    let (mut objects, mut values) = ([const { None }; MOST], [Value::Unset; MOST]);
    for ((slot, object), value) in inputs.slots.iter().zip(&mut objects).zip(&mut values) {
        let found = dict.get_item(slot.key.bind(dict.py())).ok()??;
        *value = slot.reading.borrow(object.get_or_insert(found))?;
    }
    Some(take(&values[..inputs.slots.len()]))
}

/// Visits the items of any iterable, within reach of Ctrl-C. An error says in which row it arose.
#[inline]
pub fn for_each_row<'py>(
    rows: &Bound<'py, PyAny>,
    mut visit: impl FnMut(&Bound<'py, PyAny>) -> PyResult<()>,
) -> PyResult<()> {
    for (number, row) in rows.try_iter()?.enumerate() {
        if number % ROWS_PER_LOOK == 0 {
            rows.py().check_signals()?;
        }
        visit(&row?).map_err(|error| note_row(rows.py(), error, number))?;
    }
    Ok(())
}

/// The value under a name that only the running condition knows, if the row has that name.
pub fn look_up(inputs: &Inputs, row: &Bound<'_, PyAny>, name: &str) -> PyResult<Option<Cell>> {
    let ((keys, is_record), wanted) = (names(row)?, inputs.dialect.fold_name(name));
    for key in keys.try_iter()? {
        if let Ok(key) = key?.cast_into::<PyString>()
            && inputs.dialect.fold_name(&key.to_string_lossy()) == wanted
        {
            return Reading::plain().cell(get(row, &key, is_record)?, || place(&key)).map(Some);
        }
    }
    Ok(None)
}

/// The row's keys, and whether they are attributes.
fn names<'py>(row: &Bound<'py, PyAny>) -> PyResult<(Bound<'py, PyAny>, bool)> {
    let (py, class) = (row.py(), row.get_type());
    if !row.is_instance_of::<PyDict>() {
        for fields in [intern!(py, "_fields"), intern!(py, "__dataclass_fields__")] {
            // Another class may compute `_fields` for each of its objects.
            let fields = class.getattr_opt(fields)?.filter(|it| it.try_iter().is_ok());
            if let Some(fields) = fields {
                return Ok((fields, true));
            }
        }
    }
    if class.hasattr(intern!(py, "keys"))? {
        return Ok((row.call_method0(intern!(py, "keys"))?, false));
    }
    Err(PyTypeError::new_err(format!(
        "a row is a mapping, a dataclass or a named tuple, and not of the type {}",
        Shown(class.name()?.to_string())
    )))
}

fn get<'py>(
    row: &Bound<'py, PyAny>,
    key: &Bound<'py, PyString>,
    is_record: bool,
) -> PyResult<Bound<'py, PyAny>> {
    if is_record { row.getattr(key) } else { row.get_item(key) }
}

fn place(key: &Bound<'_, PyString>) -> String {
    format!("the value of {}", Shown(key.to_string()))
}

#[cold]
fn misfit(
    inputs: &Inputs,
    slot: usize,
    key: &Bound<'_, PyString>,
    rival: Option<&Bound<'_, PyString>>,
) -> PyErr {
    let (name, key) = (Shown(inputs.variables[slot].name()), Shown(key.to_string()));
    let (message, help) = match rival.map(|it| Shown(it.to_string())) {
        Some(rival) => (
            format!("the keys {key} and {rival} both fit the variable {name}"),
            "rename one of them".to_owned(),
        ),
        None => (
            format!("the row has {key}, but the variable is {name}"),
            format!("case counts in {}, so spell them alike", inputs.dialect),
        ),
    };
    input_error(Fault::new(ErrorKind::Input, message).with_help(help))
}
