//! Drawing the rows of a workload.

use std::ops::Range;

use condc::{Column, Value};
use fastrand::Rng;

/// Where a variable's values come from, each as likely as another.
#[derive(Clone)]
pub enum Draw {
    IntOf(&'static [i64]),
    IntIn(Range<i64>),
    FloatIn(Range<f64>),
    Bool,
    TextOf(&'static [&'static str]),
    Text(fn(&mut Rng) -> String),
    /// `None` is unset.
    MaybeTextOf(&'static [Option<&'static str>]),
}

#[derive(Clone, Copy, PartialEq)]
pub enum Mode {
    /// Every row is drawn.
    Random,
    /// The first 64 rows repeat, so the branch predictor learns them.
    Steady,
}

pub enum Cells {
    Ints(Vec<i64>),
    Floats(Vec<f64>),
    /// Also packed, as Arrow has them.
    Bools(Vec<bool>, Vec<u8>),
    /// In Arrow's layout, with its bitmap of the rows that are set if some are not.
    Texts(Vec<i32>, String, Option<Vec<u8>>),
}

impl Cells {
    pub fn value(&self, row: usize) -> Value<'_> {
        match self {
            Cells::Ints(ints) => ints[row].into(),
            Cells::Floats(floats) => floats[row].into(),
            Cells::Bools(bools, _) => bools[row].into(),
            Cells::Texts(..) => self.maybe_text(row).into(),
        }
    }

    pub fn text(&self, row: usize) -> &str {
        let Cells::Texts(offsets, text, _) = self else { panic!("not a column of text") };
        &text[offsets[row] as usize..offsets[row + 1] as usize]
    }

    pub fn maybe_text(&self, row: usize) -> Option<&str> {
        let is_unset =
            matches!(self, Cells::Texts(.., Some(bits)) if bits[row / 8] >> (row % 8) & 1 == 0);
        (!is_unset).then(|| self.text(row))
    }

    pub fn column(&self, rows: Range<usize>) -> Column<'_> {
        match self {
            Cells::Ints(ints) => Column::from(&ints[rows]),
            Cells::Floats(floats) => Column::from(&floats[rows]),
            Cells::Bools(_, bits) => Column::bits(bits, rows.start, rows.len()).unwrap(),
            Cells::Texts(offsets, text, validity) => {
                let column = Column::utf8(&offsets[rows.start..=rows.end], text).unwrap();
                validity
                    .as_ref()
                    .map_or(column, |bits| column.with_validity(bits, rows.start).unwrap())
            }
        }
    }
}

/// Row after row.
pub fn values(table: &[Cells], rows: usize) -> Vec<Value<'_>> {
    (0..rows).flat_map(|row| table.iter().map(move |cells| cells.value(row))).collect()
}

impl Draw {
    pub fn cells(&self, rng: &mut Rng, period: usize, rows: usize) -> Cells {
        fn fill<T: Clone>(period: usize, rows: usize, draw: impl FnMut() -> T) -> Vec<T> {
            let drawn: Vec<T> = std::iter::repeat_with(draw).take(period).collect();
            drawn.into_iter().cycle().take(rows).collect()
        }
        let packed = |texts: Vec<String>, validity| {
            let ends = texts.iter().scan(0, |end, text| {
                *end += text.len() as i32;
                Some(*end)
            });
            Cells::Texts([0].into_iter().chain(ends).collect(), texts.concat(), validity)
        };
        match self {
            Draw::IntOf(ints) => Cells::Ints(fill(period, rows, || pick(rng, ints))),
            Draw::IntIn(range) => Cells::Ints(fill(period, rows, || rng.i64(range.clone()))),
            Draw::FloatIn(Range { start, end }) => {
                Cells::Floats(fill(period, rows, || start + rng.f64() * (end - start)))
            }
            Draw::Bool => {
                let bools = fill(period, rows, || rng.bool());
                Cells::Bools(bools.clone(), bits(&bools))
            }
            Draw::TextOf(texts) => packed(fill(period, rows, || pick(rng, texts).to_owned()), None),
            Draw::Text(draw) => packed(fill(period, rows, || draw(rng)), None),
            Draw::MaybeTextOf(texts) => {
                let drawn = fill(period, rows, || pick(rng, texts));
                let validity = bits(&drawn.iter().map(Option::is_some).collect::<Vec<_>>());
                packed(
                    drawn.into_iter().map(|it| it.unwrap_or_default().to_owned()).collect(),
                    Some(validity),
                )
            }
        }
    }
}

fn bits(bools: &[bool]) -> Vec<u8> {
    bools
        .chunks(8)
        .map(|eight| eight.iter().rev().fold(0, |byte, &it| byte << 1 | u8::from(it)))
        .collect()
}

pub fn pick<T: Copy>(rng: &mut Rng, items: &[T]) -> T {
    items[rng.usize(..items.len())]
}
