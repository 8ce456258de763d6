//! Matching a row against a set of rules.

use std::mem::MaybeUninit;

use condc::Matcher;

use crate::boundary::{CONDC_NONE, output, required};
use crate::error::{condc_error, guard};
use crate::failure::condc_status;
use crate::host::{ForeignHost, condc_host};
use crate::row::RowBuffer;
use crate::rules::condc_rules;
use crate::value::condc_value;

/// Finds the rules of one set that hold for a row. Its answers and errors are those of evaluating
/// each rule in order.
///
/// Threads: one at a time. Make one for each.
pub struct condc_matcher {
    matcher: Matcher,
    row: RowBuffer,
    host: ForeignHost,
}

/// Makes a matcher. It copies `host`, which may be null.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn condc_matcher_new(
    rules: Option<&condc_rules>,
    host: Option<&condc_host>,
    matcher: Option<&mut MaybeUninit<Option<Box<condc_matcher>>>>,
    error: Option<&mut condc_error>,
) -> condc_status {
    guard(error, || {
        let matcher = output(matcher, "matcher")?;
        let set = &required(rules, "rules")?.set;
        // SAFETY: the header says how the host's function must behave.
        let host = unsafe { ForeignHost::new(host, || (!set.is_empty()).then(|| set.program(0))) }?;
        let row = RowBuffer::new(set.variables().len());
        *matcher = Some(Box::new(condc_matcher { matcher: Matcher::new(set), row, host }));
        Ok(())
    })
}

/// Lends the numbers of the rules that hold, ascending, until the next call on this matcher. The
/// row has exactly one value for each variable of the set.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn condc_matcher_all(
    matcher: Option<&mut condc_matcher>,
    values: *const condc_value,
    count: usize,
    matches: Option<&mut MaybeUninit<*const usize>>,
    match_count: Option<&mut MaybeUninit<usize>>,
    error: Option<&mut condc_error>,
) -> condc_status {
    guard(error, || {
        let (matches, match_count) =
            (output(matches, "matches")?, output(match_count, "match_count")?);
        let condc_matcher { matcher, row, host } = required(matcher, "matcher")?;
        // SAFETY: the header asks for this many values, which last for the call.
        let found = matcher.all_with(unsafe { row.read(values, count) }?, host)?;
        (*matches, *match_count) = (found.as_ptr(), found.len());
        Ok(())
    })
}

/// Gives the number of the first rule that holds, or `CONDC_NONE`. No rule after it runs.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn condc_matcher_first(
    matcher: Option<&mut condc_matcher>,
    values: *const condc_value,
    count: usize,
    rule: Option<&mut MaybeUninit<usize>>,
    error: Option<&mut condc_error>,
) -> condc_status {
    guard(error, || {
        let rule = required(rule, "rule")?.write(CONDC_NONE);
        let condc_matcher { matcher, row, host } = required(matcher, "matcher")?;
        // SAFETY: the header asks for this many values, which last for the call.
        let found = matcher.first_with(unsafe { row.read(values, count) }?, host)?;
        *rule = found.unwrap_or(CONDC_NONE);
        Ok(())
    })
}

/// Frees the matcher.
#[unsafe(no_mangle)]
pub extern "C" fn condc_matcher_free(matcher: Option<Box<condc_matcher>>) {
    drop(matcher);
}
