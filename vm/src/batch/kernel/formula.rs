//! A formula on 64 rows at a time. NaN stands for a row that has no answer.

use fearless_simd::dispatch;

use crate::batch::block::{Block, each_word};
use crate::batch::column::{Column, Data};
use crate::batch::texts::{Texts, with_texts};
use crate::batch::vector::{self, Kernels};
use crate::link::formula::{Domain, Formula, FormulaTest, Operation, Term, with_operation};
use crate::value::Value;
use crate::value::bitset::ones;

type Floats = [f64; 64];

pub(in crate::batch) fn formula(
    kernels: Kernels,
    block: &mut Block,
    columns: &[Column],
    test: &FormulaTest,
) {
    let (Formula { first: start, steps, domain }, mut buffers) = (&test.formula, [[0.0; 64]; 4]);
    let [so_far, result, saved, spare] = &mut buffers;
    let (mut so_far, mut result) = (so_far, result);
    dispatch!(kernels.0, simd => each_word!(block, |first, rows| {
        let word = Stripe { domain, columns, first, rows };
        let mut ready = word.load(*start, so_far);
        for step in steps {
            let left = ready.take().unwrap_or(so_far);
            if step.operation == Operation::Load {
                *saved = *left;
            }
            let right = match step.term {
                Term::Saved => &*saved,
                term => word.load(term, spare).unwrap_or(spare),
            };
            with_operation!(step.operation, IT => {
                for ((result, &a), &b) in result.iter_mut().zip(left).zip(right) {
                    let computed = IT.apply(a, b).unwrap_or(f64::NAN);
                    *result = if domain.admits_both(a, b) { computed } else { f64::NAN };
                }
            });
            std::mem::swap(&mut so_far, &mut result);
        }
        vector::within(simd, ready.unwrap_or(so_far), test)
    }));
}

/// Some of the 64 rows from `first` on.
struct Stripe<'a> {
    domain: &'a Domain,
    columns: &'a [Column<'a>],
    first: usize,
    rows: u64,
}

impl<'a> Stripe<'a> {
    /// Gives the term's numbers if they lie ready, and else writes them to `out`.
    #[inline(always)]
    fn load(&self, term: Term, out: &mut Floats) -> Option<&'a Floats> {
        let column = match term {
            Term::Variable(slot) => &self.columns[slot],
            Term::Constant(constant) => {
                *out = [constant; 64];
                return None;
            }
            Term::Saved => return None,
        };
        let unset = column.validity.map_or(0, |bits| self.rows & !bits.word(self.first));
        let is_full = self.first + 64 <= column.len();
        match column.data {
            Data::Floats(floats) if is_full && !self.domain.is_whole => {
                let floats = floats[self.first..].first_chunk()?;
                if unset == 0 {
                    return Some(floats);
                }
                *out = *floats;
            }
            Data::Ints(ints) if is_full => {
                for (float, &int) in out.iter_mut().zip(ints[self.first..].first_chunk::<64>()?) {
                    *float = small_float(int);
                }
            }
            _ => self.read(column, out),
        }
        ones(unset).for_each(|bit| out[bit] = f64::NAN);
        None
    }

    #[inline(never)]
    fn read(&self, column: &Column, out: &mut Floats) {
        let number = |value: Value| self.domain.read(&value).unwrap_or(f64::NAN);
        match column.data {
            Data::Texts(texts) => with_texts!(texts, texts => for bit in ones(self.rows) {
                out[bit] = number(Value::Text(texts.text(self.first + bit)));
            }),
            _ => ones(self.rows).for_each(|bit| out[bit] = number(column.value(self.first + bit))),
        }
    }
}

/// As `as`, for which AVX2 has no vector instruction. Past every formula's limit it gives NaN.
#[inline(always)]
fn small_float(int: i64) -> f64 {
    const BIAS: f64 = (3_u64 << 51) as f64;
    let bits = BIAS.to_bits().wrapping_add_signed(int);
    if bits >> 52 == BIAS.to_bits() >> 52 { f64::from_bits(bits) - BIAS } else { f64::NAN }
}
