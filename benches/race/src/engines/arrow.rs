//! Arrow's compute kernels, over the same batches.

use std::sync::Arc;

use arrow_arith::boolean::{and, and_not, or};
use arrow_arith::numeric::add_wrapping;
use arrow_array::cast::AsArray;
use arrow_array::{ArrayRef, BooleanArray, Float64Array, Int64Array, StringArray};
use arrow_ord::cmp::{eq, gt, gt_eq, lt, lt_eq, neq};
use arrow_schema::ArrowError;
use arrow_string::like::{contains, ilike, like};
use arrow_string::regexp::regexp_is_match_scalar;

use super::BATCH;
use super::by_hand::{INNER_PATTERN, PATH_PATTERN};
use crate::timing::Pass;
use crate::workloads::{Cells, ROWS, Workload};

type Kernels = fn(&[ArrayRef]) -> Result<BooleanArray, ArrowError>;

fn kernels(workload: &str) -> Option<Kernels> {
    use {Float64Array as Float, Int64Array as Int, StringArray as Text};
    Some(match workload {
        "ints" => |it| {
            let both =
                and(&gt_eq(&it[0], &Int::new_scalar(400))?, &gt(&it[1], &Int::new_scalar(1000))?)?;
            and(&both, &neq(&it[2], &Int::new_scalar(22))?)
        },
        "floats" => |it| {
            let lo = and(
                &gt(&it[0], &Float::new_scalar(0.0))?,
                &lt_eq(&it[0], &Float::new_scalar(210.0))?,
            )?;
            and(&lo, &lt_eq(&it[1], &Float::new_scalar(297.0))?)
        },
        "mixed" => |it| {
            let place =
                or(&eq(&it[0], &Text::new_scalar("VIE"))?, &eq(&it[1], &Text::new_scalar("PT"))?)?;
            and(
                &place,
                &or(&gt_eq(&it[2], &Int::new_scalar(600))?, &eq(&it[3], &Int::new_scalar(1))?)?,
            )
        },
        "any-of" => |it| {
            let is = |day| ilike(&it[0], &Text::new_scalar(day));
            or(&or(&is("Mon")?, &is("Tue")?)?, &or(&is("Wed")?, &is("Thu")?)?)
        },
        "wildcard" => |it| {
            and(
                &ilike(&it[0], &Text::new_scalar("%.wav"))?,
                &gt_eq(&it[1], &Int::new_scalar(44100))?,
            )
        },
        "regex" => |it| regexp_is_match_scalar(it[0].as_string::<i32>(), PATH_PATTERN, None),
        "contains" => |it| contains(&it[0], &Text::new_scalar("bot")),
        "one-test" => |it| eq(&it[0], &Int::new_scalar(443)),
        "flags" => |it| and_not(it[0].as_boolean(), it[1].as_boolean()),
        "ten-tests" => |it| {
            let low = |column| lt(column, &Int::new_scalar(50));
            it[1..].iter().try_fold(low(&it[0])?, |any, column| or(&any, &low(column)?))
        },
        "xor" => |it| {
            let low = |column| lt(column, &Int::new_scalar(500));
            neq(&low(&it[0])?, &and(&low(&it[1])?, &low(&it[2])?)?)
        },
        "ports" => |it| {
            let is = |port| eq(&it[0], &Int::new_scalar(port));
            or(&or(&is(22)?, &is(25)?)?, &is(443)?)
        },
        "long-text" => |it| eq(&it[0], &Text::new_scalar("accounts.internal.example.org")),
        "text-order" => |it| lt(&it[0], &Text::new_scalar("OPTIONS")),
        "substring" => |it| contains(&it[0], &Text::new_scalar("/orders/")),
        "search" => {
            |it| regexp_is_match_scalar(it[0].as_string::<i32>(), "bot|crawler|spider", Some("i"))
        }
        "arithmetic" => |it| gt(&add_wrapping(&it[0], &it[1])?, &Int::new_scalar(1000)),
        "blind" => |it| regexp_is_match_scalar(it[0].as_string::<i32>(), "bot", Some("i")),
        "blind-long" => |it| regexp_is_match_scalar(it[0].as_string::<i32>(), "spider", Some("i")),
        "blind-short" => |it| regexp_is_match_scalar(it[0].as_string::<i32>(), "wav", Some("i")),
        "stars" => |it| like(&it[0], &Text::new_scalar("%compatible%bot%)")),
        "inner" => |it| regexp_is_match_scalar(it[0].as_string::<i32>(), INNER_PATTERN, None),
        _ => return None,
    })
}

pub fn enter<'a>(workload: &'a Workload, table: &'a [Cells]) -> Option<Pass<'a>> {
    let kernels = kernels(workload.name)?;
    let array = |cells: &Cells, rows: std::ops::Range<usize>| -> ArrayRef {
        match cells {
            Cells::Ints(ints) => Arc::new(Int64Array::from(ints[rows].to_vec())),
            Cells::Floats(floats) => Arc::new(Float64Array::from(floats[rows].to_vec())),
            Cells::Bools(bools, _) => Arc::new(BooleanArray::from(bools[rows].to_vec())),
            Cells::Texts(..) => {
                Arc::new(StringArray::from_iter_values(rows.map(|it| cells.text(it))))
            }
        }
    };
    let batch = |first| table.iter().map(|cells| array(cells, first..first + BATCH)).collect();
    let batches: Vec<Vec<ArrayRef>> = (0..ROWS).step_by(BATCH).map(batch).collect();
    Some(Box::new(move || batches.iter().map(|batch| kernels(batch).unwrap().true_count()).sum()))
}
