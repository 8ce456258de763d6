//! Random columns in every layout, with the values that they stand for.

use condc::{Column, Type, Value};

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
    Slices(Vec<&'static [u8]>),
    Packed(Vec<i32>, Vec<u8>),
    LargePacked(Vec<i64>, Vec<u8>),
    Mixed(Vec<Value<'static>>),
    Repeated(Value<'static>),
}

impl Owned {
    pub fn new(palette: &mut Palette, wanted: Option<Type>, rows: usize) -> Self {
        let (ty, choice) = (palette.ty(wanted), palette.rng.u8(..10));
        let mut value = |_| {
            let ty = if choice == 0 { palette.ty(wanted) } else { ty };
            palette.value_of(ty)
        };
        let mut values: Vec<Value> = (0..rows).map(&mut value).collect();
        macro_rules! all {
            ($variant:ident) => {
                values
                    .iter()
                    .map(|it| if let Value::$variant(it) = *it { it } else { unreachable!() })
                    .collect()
            };
        }
        let layout = match (choice, ty) {
            (0, _) => Layout::Mixed(values.clone()),
            (1, _) => {
                let only = value(0);
                values.fill(only);
                Layout::Repeated(only)
            }
            (_, Type::Int) => Layout::Ints(all!(Int)),
            (_, Type::Float) => Layout::Floats(all!(Float)),
            (_, Type::Bool) => Layout::Bools(all!(Bool)),
            (2 | 3, _) => Layout::Slices(all!(Text)),
            _ => packed(all!(Text), choice == 4),
        };
        let validity = (palette.rng.u8(..4) == 0).then(|| {
            let (offset, rarity) = (palette.rng.usize(..70), palette.rng.usize(2..200));
            let mut bits = vec![0xff; (offset + rows).div_ceil(8)];
            for row in (0..rows).filter(|_| palette.rng.usize(..rarity) == 0) {
                bits[(offset + row) / 8] ^= 1 << ((offset + row) % 8);
                values[row] = Value::Unset;
            }
            (bits, offset)
        });
        Self { values, layout, validity }
    }

    pub fn column(&self) -> Column<'_> {
        let column = match &self.layout {
            Layout::Ints(ints) => ints.into(),
            Layout::Floats(floats) => floats.into(),
            Layout::Bools(bools) => bools.into(),
            Layout::Slices(texts) => texts.into(),
            Layout::Packed(offsets, bytes) => Column::utf8(offsets, bytes).unwrap(),
            Layout::LargePacked(offsets, bytes) => Column::large_utf8(offsets, bytes).unwrap(),
            Layout::Mixed(values) => values.into(),
            Layout::Repeated(value) => Column::repeat(*value, self.values.len()),
        };
        self.validity.as_ref().map_or(column, |(bits, at)| column.with_validity(bits, *at).unwrap())
    }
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
