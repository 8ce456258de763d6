//! Random columns in every layout, with the values that they stand for.

use condc::{Column, Error, Kernels, Mask, Program, Type, Value, Vm};
use fastrand::Rng;

use super::generate::Palette;

pub struct Owned {
    pub values: Vec<Value<'static>>,
    layout: Layout,
    /// With the offset of the first row's bit.
    validity: Option<(Vec<u8>, usize)>,
}

enum Layout {
    Ints(Vec<i64>),
    Floats(Vec<f64>),
    Bools(Vec<bool>),
    Bits((Vec<u8>, usize)),
    Slices(Vec<&'static [u8]>),
    Packed(Vec<i32>, Vec<u8>),
    LargePacked(Vec<i64>, Vec<u8>),
    Mixed,
    Repeated(Value<'static>),
}

impl Owned {
    pub fn new(palette: &mut Palette, wanted: Option<Type>, rows: usize) -> Self {
        let values = palette.column(wanted, rows);
        Self::of(&mut palette.rng, values)
    }

    /// In one of the layouts that can hold the values.
    pub fn of(rng: &mut Rng, values: Vec<Value<'static>>) -> Self {
        let (mut set, choice) = (values.iter().filter(|it| it.ty().is_some()), rng.u8(..9));
        let first = set.next().copied().unwrap_or_default();
        // What lies under a null must not matter, so it is a real value.
        macro_rules! all {
            ($variant:ident($other:ident)) => {
                values.iter().map(|it| if let Value::$variant(it) = *it { it } else { $other })
            };
        }
        let layout = match first {
            _ if set.clone().all(|it| format!("{it:?}") == format!("{first:?}")) && choice < 6 => {
                Layout::Repeated(first)
            }
            _ if choice == 0 || set.any(|it| it.ty() != first.ty()) => Layout::Mixed,
            Value::Int(it) => Layout::Ints(all!(Int(it)).collect()),
            Value::Float(it) => Layout::Floats(all!(Float(it)).collect()),
            Value::Bool(it) if choice < 4 => Layout::Bools(all!(Bool(it)).collect()),
            Value::Bool(it) => Layout::Bits(bits(rng, all!(Bool(it)))),
            Value::Text(it) if choice < 3 => Layout::Slices(all!(Text(it)).collect()),
            Value::Text(it) => packed(all!(Text(it)).collect(), choice == 3),
            _ => Layout::Mixed,
        };
        let needs_bits = values.contains(&Value::Unset) && !matches!(layout, Layout::Mixed);
        let validity = (needs_bits || rng.u8(..8) == 0)
            .then(|| bits(rng, values.iter().map(|it| it.ty().is_some())));
        Self { values, layout, validity }
    }

    pub fn column(&self) -> Column<'_> {
        let column = match &self.layout {
            Layout::Ints(ints) => ints.into(),
            Layout::Floats(floats) => floats.into(),
            Layout::Bools(bools) => bools.into(),
            Layout::Bits((bits, at)) => Column::bits(bits, *at, self.values.len()).unwrap(),
            Layout::Slices(texts) => texts.into(),
            Layout::Packed(offsets, bytes) => Column::utf8(offsets, bytes).unwrap(),
            Layout::LargePacked(offsets, bytes) => Column::large_utf8(offsets, bytes).unwrap(),
            Layout::Mixed => (&self.values).into(),
            Layout::Repeated(value) => Column::repeat(*value, self.values.len()),
        };
        self.validity.as_ref().map_or(column, |(bits, at)| column.with_validity(bits, *at).unwrap())
    }
}

/// Also gives the offset of the first.
fn bits(rng: &mut Rng, truths: impl Iterator<Item = bool>) -> (Vec<u8>, usize) {
    let offset = rng.usize(..70) * rng.usize(..2);
    let all: Vec<bool> = std::iter::repeat_n(true, offset).chain(truths).collect();
    let byte = |eight: &[bool]| eight.iter().rev().fold(0, |byte, &it| byte << 1 | u8::from(it));
    (all.chunks(8).map(byte).collect(), offset)
}

/// As in a slice of a longer array, the first text does not start the buffer.
fn packed(texts: Vec<&[u8]>, is_large: bool) -> Layout {
    let (mut offsets, mut bytes) = (vec![3], b"abc".to_vec());
    for text in texts {
        bytes.extend(text);
        offsets.push(bytes.len() as i32);
    }
    match is_large {
        true => Layout::LargePacked(offsets.into_iter().map(i64::from).collect(), bytes),
        false => Layout::Packed(offsets, bytes),
    }
}

/// An error with its place, but not its row.
pub fn brief<T>(outcome: Result<T, Error>) -> Result<T, String> {
    outcome.map_err(|error| format!("{} at {:?}", error.message(), error.span()))
}

/// Checks rows, and batches on every kernel, against the unoptimized program. A batch ends at a row
/// that fails, so a second one is made of the rows that do not. Gives the number of those.
pub fn check_agreement(
    rng: &mut Rng,
    [optimized, plain]: [&Program; 2],
    table: &[Owned],
    context: &str,
) -> usize {
    let row = |row: usize| table.iter().map(|column| column.values[row]).collect::<Vec<_>>();
    let (mut fast, mut slow) = (Vm::new(optimized), Vm::new(plain));
    let expected: Vec<_> =
        (0..table[0].values.len()).map(|at| brief(slow.eval(&row(at)))).collect();
    for (at, expected) in expected.iter().enumerate() {
        assert_eq!(
            &brief(fast.eval(&row(at))),
            expected,
            "{context} on {:?}\n{optimized}",
            row(at)
        );
    }
    let sound = |column: &Owned| {
        let kept = column.values.iter().zip(&expected).filter(|(_, it)| it.is_ok());
        Owned::of(rng, kept.map(|(value, _)| *value).collect())
    };
    let sound: Vec<Owned> = table.iter().map(sound).collect();
    let answers: Vec<_> = expected.iter().filter(|it| it.is_ok()).cloned().collect();
    let kernels = Kernels::available().into_iter();
    let vms = kernels.map(|(name, it)| (name, Vm::new(optimized).kernels(it)));
    for (name, mut vm) in vms.chain([("unoptimized", slow)]) {
        check_batch(&mut vm, table, &expected, &format!("{name}: {context}"));
        if answers.len() < expected.len() {
            check_batch(&mut vm, &sound, &answers, &format!("{name}: {context}"));
        }
    }
    answers.len()
}

fn check_batch(vm: &mut Vm, table: &[Owned], expected: &[Result<bool, String>], context: &str) {
    let (columns, mut mask) = (table.iter().map(Owned::column).collect::<Vec<_>>(), Mask::new());
    let error = vm.eval_batch(&columns, &mut mask).err();
    let failed = expected.iter().position(Result::is_err);
    assert_eq!(
        error.map(|it| (it.row(), brief(Err(it)))),
        failed.map(|row| (Some(row), expected[row].clone())),
        "{context}"
    );
    let expected = &expected[..failed.unwrap_or(expected.len())];
    let wrong = (0..expected.len()).find(|&row| Ok(mask.get(row)) != expected[row]);
    let values = wrong.map(|row| table.iter().map(|it| it.values[row]).collect::<Vec<_>>());
    assert_eq!(values, None, "{context}");
    let hits = expected.iter().filter(|it| **it == Ok(true)).count();
    assert_eq!((mask.len(), mask.count()), (expected.len(), hits), "{context}");
}
