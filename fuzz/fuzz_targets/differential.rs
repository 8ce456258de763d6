//! Optimized rows against unoptimized rows against batches on every kernel. The input is a byte for
//! the dialect, a condition, and values, with NUL between them.

#![no_main]

use condc::{Column, Error, Kernels, Mask, Type, Value, Vm};

/// Past one word of a mask.
const ROWS: usize = 70;

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let Some((choice, compiler, source, texts)) = condc_fuzz::with_values(input) else { return };
    let Ok(optimized) = compiler.compile(source) else { return };
    let plain = compiler.optimize(false).compile(source).unwrap();
    if texts.is_empty() || plain.variables().len() > 8 {
        return;
    }

    let any_type =
        |slot| [Type::Text, Type::Int, Type::Float][((usize::from(choice) / 5) >> slot) % 3];
    let table: Vec<Cells> = (plain.variables().iter().enumerate())
        .map(|(slot, variable)| {
            let cells =
                (0..ROWS).map(|row| texts[(row + slot * (1 + row / texts.len())) % texts.len()]);
            Cells::new(variable.ty().unwrap_or(any_type(slot)), cells.collect())
        })
        .collect();
    let brief = |error: Error| (error.message().to_owned(), error.span());
    let (mut fast, mut slow, mut expected) = (Vm::new(&optimized), Vm::new(&plain), Vec::new());
    let mut failure = None;
    for row in 0..ROWS {
        let values: Vec<Value> = table.iter().map(|cells| cells.values[row]).collect();
        let outcome = slow.eval(&values);
        if outcome.as_ref().is_err_and(condc_fuzz::is_limit) {
            return;
        }
        let outcome = outcome.map_err(brief);
        assert_eq!(fast.eval(&values).map_err(brief), outcome, "{values:?}");
        match outcome {
            Ok(true) if failure.is_none() => expected.push(row),
            Ok(_) => {}
            Err(error) => failure = failure.or(Some((Some(row), error))),
        }
    }
    let columns: Vec<Column> =
        table.iter().map(Cells::column).chain([Column::repeat(0, ROWS)]).collect();
    for (name, kernels) in Kernels::available() {
        let mut mask = Mask::new();
        let outcome = Vm::new(&optimized).kernels(kernels).eval_batch(&columns, &mut mask);
        assert_eq!(outcome.err().map(|error| (error.row(), brief(error))), failure, "{name}");
        assert_eq!(mask.ones().collect::<Vec<_>>(), expected, "{name}");
    }
});

/// Texts read as one type. Those that are not of it are null.
#[derive(Default)]
struct Cells<'a> {
    ty: Option<Type>,
    values: Vec<Value<'a>>,
    validity: [u8; ROWS.div_ceil(8)],
    ints: Vec<i64>,
    floats: Vec<f64>,
    offsets: Vec<i32>,
    bytes: Vec<u8>,
}

impl<'a> Cells<'a> {
    fn new(ty: Type, texts: Vec<&'a [u8]>) -> Self {
        let mut cells = Self { ty: Some(ty), offsets: vec![0], ..Self::default() };
        for (row, text) in texts.into_iter().enumerate() {
            let spelt = str::from_utf8(text).unwrap_or_default();
            let (int, float): (Option<i64>, Option<f64>) = (spelt.parse().ok(), spelt.parse().ok());
            let value = match ty {
                Type::Int => int.into(),
                Type::Float => float.into(),
                Type::Bool => int.map(|int| int != 0).into(),
                _ => Value::from(Some(text).filter(|text| *text != b"null")),
            };
            cells.validity[row / 8] |= u8::from(value.ty().is_some()) << (row % 8);
            cells.values.push(value);
            cells.ints.push(int.unwrap_or_default());
            cells.floats.push(float.unwrap_or_default());
            cells.bytes.extend(text);
            cells.offsets.push(cells.bytes.len() as i32);
        }
        cells
    }

    fn column(&self) -> Column<'_> {
        let column = match self.ty {
            Some(Type::Int) => Column::from(&self.ints),
            Some(Type::Float) => Column::from(&self.floats),
            Some(Type::Text) => Column::utf8(&self.offsets, &self.bytes).unwrap(),
            _ => Column::from(&self.values),
        };
        column.with_validity(&self.validity, 0).unwrap()
    }
}
