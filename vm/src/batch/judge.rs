//! Runs one linked test on the rows of a block. An operand's values are one more column, so every
//! kernel takes every operand.

use super::block::{Block, Verdict};
use super::column::{Column, Data};
use super::kernel::{self, settle};
use super::vector::Kernels;
use crate::link::formula::FormulaTest;
use crate::link::operand::{
    AsFloat, AsFraction, AsInt, AsText, AsValue, Frame, Lane, Rows, Sheet, Typed, WORDS,
};
use crate::link::quick::Range;
use crate::link::{Comparison, Input, Question, Test};
use crate::value::{Tidy, Value};
use crate::variable::Slot;

/// The values of an operand that is no fraction.
enum Computed<'a> {
    Text(Lane<'a, AsText>),
    Int(Lane<'a, AsInt>),
    Float(Lane<'a, AsFloat>),
    Any(Lane<'a, AsValue>),
}

impl<'a> Computed<'a> {
    fn new(operand: &'a Typed, sheet: &mut Sheet<'a>, rows: &mut Rows) -> Self {
        match operand {
            Typed::Text(operand) => Computed::Text(operand.lane(sheet, rows)),
            Typed::Int(operand) => Computed::Int(operand.lane(sheet, rows)),
            Typed::Float(operand) => Computed::Float(operand.lane(sheet, rows)),
            Typed::Any(operand) => Computed::Any(operand.lane(sheet, rows)),
            Typed::Fraction(_) => unreachable!("only a range takes a fraction"),
        }
    }

    fn column(&self) -> Column<'_> {
        match self {
            Computed::Text(lane) => Column::from(&lane[..]),
            Computed::Int(lane) => Column::from(&lane[..]),
            Computed::Float(lane) => Column::from(&lane[..]),
            Computed::Any(lane) => Column::from(&lane[..]),
        }
    }

    fn give_back(self, sheet: &mut Sheet<'a>) {
        match self {
            Computed::Text(lane) => sheet.give_back::<AsText>(lane),
            Computed::Int(lane) => sheet.give_back::<AsInt>(lane),
            Computed::Float(lane) => sheet.give_back::<AsFloat>(lane),
            Computed::Any(lane) => sheet.give_back::<AsValue>(lane),
        }
    }
}

pub(super) struct Judge<'a> {
    pub kernels: Kernels,
    pub columns: &'a [Column<'a>],
    pub sheet: Sheet<'a>,
}

impl<'a> Judge<'a> {
    /// `slots` are the variables that it reads.
    pub fn test(&mut self, test: &'a Test, slots: &[Slot], block: &mut Block) {
        match test {
            Test::Variable(input, question) => self.variable(input, question, block),
            Test::Variables(inputs, comparison) => self.variables(inputs, comparison, block),
            _ if self.are_few(block.rows) => self.by_rows(test, slots, block),
            Test::Operand(operand, question) => {
                self.computed([operand], block, |this, [column], block| {
                    let aids = &mut *this.sheet.room.aids;
                    kernel::question(this.kernels, block, &column, (question, Tidy::None), aids);
                    settle(block, |row| question.of_value(&column.value(row), aids));
                })
            }
            Test::Number(Typed::Fraction(operand), range) => {
                let mut rows = *block.rows;
                let lane = operand.lane(&mut self.sheet, &mut rows);
                block.within(&rows, |block| self.fractions(&lane, range, block));
                self.sheet.give_back::<AsFraction>(lane);
            }
            Test::Number(operand, range) => {
                self.computed([operand], block, |this, [column], block| {
                    kernel::range(this.kernels, block, &column, *range);
                })
            }
            Test::Operands([left, right], comparison) => {
                self.computed([left, right], block, |this, [left, right], block| {
                    kernel::comparison(
                        this.kernels,
                        block,
                        [&left, &right],
                        comparison,
                        [Tidy::None; 2],
                    );
                    settle(block, |row| comparison.of_values(&left.value(row), &right.value(row)));
                })
            }
            Test::Formula(quick, rest) => self.formula((quick, rest), slots, block),
            Test::Match(operands, style) => {
                let mut rows = *block.rows;
                let [subjects, patterns] =
                    operands.each_ref().map(|it| it.lane(&mut self.sheet, &mut rows));
                let aids = &mut *self.sheet.room.aids;
                block.within(&rows, |block| {
                    kernel::each_row(block, |row| {
                        aids.is_match(*style, patterns[row], subjects[row])
                    })
                });
                self.sheet.give_back::<AsText>(subjects);
                self.sheet.give_back::<AsText>(patterns);
            }
        }
    }

    /// Whether it costs less to compute these rows one by one than to go over the block.
    fn are_few(&self, rows: &Rows) -> bool {
        let count = |so_far: usize, word: &u64| {
            Some(so_far + word.count_ones() as usize).filter(|it| it * 24 < self.sheet.count)
        };
        rows.iter().try_fold(0, count).is_some()
    }

    #[inline(never)]
    fn by_rows(&mut self, test: &Test, slots: &[Slot], block: &mut Block) {
        let mut values = self.sheet.empty_lane::<AsValue>();
        values.resize(self.columns.len(), Value::Unset);
        kernel::each_row(block, |row| {
            slots
                .iter()
                .for_each(|slot| values[slot.index()] = self.columns[slot.index()].value(row));
            test.answer(&mut Frame {
                row: &values,
                cells: &[],
                memos: None,
                room: self.sheet.room.borrowed(),
            })
        });
        self.sheet.give_back::<AsValue>(values.into());
    }

    fn formula(
        &mut self,
        (quick, rest): (&FormulaTest, &'a Test),
        slots: &[Slot],
        block: &mut Block,
    ) {
        let holds_integers = |slot: &Slot| matches!(self.columns[slot.index()].data, Data::Ints(_));
        let is_passed_over = match rest {
            // It is an estimate, for the columns that are not whole.
            Test::Formula(..) => !slots.iter().all(holds_integers),
            // Operands on integers have vectors of their own, which need no conversion.
            _ => quick.formula.domain.is_typed && !quick.formula.divides(),
        };
        if is_passed_over {
            return self.test(rest, slots, block);
        }
        kernel::formula(self.kernels, block, self.columns, quick);
        let open: Rows = std::array::from_fn(|word| block.rows[word] & block.verdicts[word].unsure);
        if open.iter().any(|&word| word != 0) {
            let mut verdicts = [Verdict::default(); WORDS];
            self.test(
                rest,
                slots,
                &mut Block { first: block.first, rows: &open, verdicts: &mut verdicts },
            );
            for ((verdict, rows), later) in block.verdicts.iter_mut().zip(open).zip(verdicts) {
                verdict.replace(rows, later);
            }
        }
    }

    fn variable(&mut self, input: &Input, question: &Question, block: &mut Block) {
        let (column, room) = (&self.columns[input.slot], &mut self.sheet.room);
        let unset = self.sheet.columns.unset(input.slot, block.rows);
        let set = unset.map(|unset| std::array::from_fn(|word| block.rows[word] & !unset[word]));
        let own = &mut Block {
            rows: set.as_ref().unwrap_or(block.rows),
            verdicts: block.verdicts,
            ..*block
        };
        match column.data {
            Data::Repeated(value) => {
                own.verdicts.fill(Verdict::of_all(question.settle_variable(input, value, room)))
            }
            _ => {
                kernel::question(self.kernels, own, column, (question, input.tidy), room.aids);
                settle(own, |row| question.settle_variable(input, column.value(row), room));
            }
        }
        if let Some(unset) = unset {
            let verdict = Verdict::of_all(question.of_variable(input, &Value::Unset, room));
            block.verdicts.iter_mut().zip(unset).for_each(|(it, unset)| it.replace(unset, verdict));
        }
    }

    fn variables(&mut self, inputs: &[Input; 2], comparison: &Comparison, block: &mut Block) {
        let columns = inputs.map(|input| &self.columns[input.slot]);
        kernel::comparison(self.kernels, block, columns, comparison, inputs.map(|it| it.tidy));
        for unset in
            inputs.iter().filter_map(|input| self.sheet.columns.unset(input.slot, block.rows))
        {
            block.verdicts.iter_mut().zip(unset).for_each(|(it, unset)| it.unsure |= unset);
        }
        settle(block, |row| {
            comparison.of_variables(inputs, columns.map(|it| it.value(row)), &mut self.sheet.room)
        });
    }

    /// Gives `judge` the operands as columns, and the rows for which all have a value.
    fn computed<const N: usize>(
        &mut self,
        operands: [&'a Typed; N],
        block: &mut Block,
        mut judge: impl FnMut(&mut Self, [Column; N], &mut Block),
    ) {
        let mut rows = *block.rows;
        let lanes = operands.map(|operand| Computed::new(operand, &mut self.sheet, &mut rows));
        block.within(&rows, |block| judge(self, lanes.each_ref().map(Computed::column), block));
        lanes.into_iter().for_each(|lane| lane.give_back(&mut self.sheet));
    }

    fn fractions(&mut self, fractions: &Lane<AsFraction>, range: &Range, block: &mut Block) {
        let mut floats = self.sheet.empty_lane::<AsFloat>();
        floats.extend(fractions.iter().map(|it| it.as_float().unwrap_or(f64::NAN)));
        kernel::range(self.kernels, block, &Column::from(&floats), *range);
        settle(block, |row| range.test_fraction(fractions[row]));
        self.sheet.give_back::<AsFloat>(floats.into());
    }
}
