//! A compiled set of rules.

use std::ffi::{CString, c_char, c_void};
use std::mem::MaybeUninit;

use condc::RuleSet;

use crate::boundary::{c_string, items, output, required, utf8};
use crate::bytes::condc_bytes;
use crate::compiler::condc_compiler;
use crate::error::{condc_error, guard};
use crate::failure::{Outcome, condc_status};
use crate::limits::condc_limits;
use crate::variable::{VariableList, condc_variable, give_slot, lend};

/// The source of one rule.
#[repr(C)]
pub struct condc_rule {
    pub name: *const c_char,
    pub name_length: usize,
    pub condition: *const c_char,
    pub condition_length: usize,
}

/// Gives each rule's name and condition.
///
/// # Safety
/// As for [`items`], of the array and of each text in it.
pub(crate) unsafe fn read_sources<'a>(
    sources: *const condc_rule,
    count: usize,
) -> Outcome<Vec<(&'a str, &'a str)>> {
    let read = |(index, rule): (usize, &condc_rule)| {
        // SAFETY: passed on from the caller.
        let text = |start, length, field| unsafe {
            utf8(start, length, &format!("sources[{index}].{field}"))
        };
        let name = text(rule.name, rule.name_length, "name")?;
        Ok((name, text(rule.condition, rule.condition_length, "condition")?))
    };
    // SAFETY: passed on from the caller.
    unsafe { items(sources, count, "sources") }?.iter().enumerate().map(read).collect()
}

/// Named conditions that share one row of variables, with an index that skips those which cannot
/// match. They count from 0, in the order in which they were given.
///
/// Threads: it never changes, so any number may use it, each with a `condc_matcher` of its own.
pub struct condc_rules {
    pub(crate) set: RuleSet,
    variables: VariableList,
    name_pointers: Vec<*const c_char>,
    /// What those point to.
    _names: Vec<CString>,
}

impl condc_rules {
    fn new(set: RuleSet) -> Box<Self> {
        let names: Vec<_> = set.names().map(c_string).collect();
        Box::new(Self {
            variables: VariableList::new(set.variables()),
            name_pointers: names.iter().map(|name| name.as_ptr()).collect(),
            _names: names,
            set,
        })
    }
}

/// Compiles a set, or fails with the error of the first bad rule, which `condc_error_rule` names.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn condc_rules_compile(
    compiler: Option<&condc_compiler>,
    sources: *const condc_rule,
    count: usize,
    rules: Option<&mut MaybeUninit<Option<Box<condc_rules>>>>,
    error: Option<&mut condc_error>,
) -> condc_status {
    guard(error, || {
        let rules = output(rules, "rules")?;
        // SAFETY: the header asks for this many rules, with texts of their lengths.
        let sources = unsafe { read_sources(sources, count) }?;
        *rules = Some(condc_rules::new(required(compiler, "compiler")?.0.compile_rules(sources)?));
        Ok(())
    })
}

/// As `condc_program_load`, for what `condc_rules_save` or `condc build --rules` saved.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn condc_rules_load(
    saved: *const c_void,
    saved_length: usize,
    limits: Option<&condc_limits>,
    rules: Option<&mut MaybeUninit<Option<Box<condc_rules>>>>,
    error: Option<&mut condc_error>,
) -> condc_status {
    guard(error, || {
        let rules = output(rules, "rules")?;
        // SAFETY: the header asks for bytes of this length.
        let saved = unsafe { items(saved.cast(), saved_length, "saved") }?;
        let loaded = RuleSet::from_bytes_with(saved, condc_limits::or_default(limits))?;
        *rules = Some(condc_rules::new(loaded));
        Ok(())
    })
}

/// As `condc_program_save`, for a set.
#[unsafe(no_mangle)]
pub extern "C" fn condc_rules_save(
    rules: Option<&condc_rules>,
    saved: Option<&mut MaybeUninit<Option<Box<condc_bytes>>>>,
    error: Option<&mut condc_error>,
) -> condc_status {
    guard(error, || {
        let saved = output(saved, "saved")?;
        *saved = Some(condc_bytes::new(required(rules, "rules")?.set.to_bytes()));
        Ok(())
    })
}

/// Gives a listing that says where the index put each rule.
#[unsafe(no_mangle)]
pub extern "C" fn condc_rules_listing(
    rules: Option<&condc_rules>,
    listing: Option<&mut MaybeUninit<Option<Box<condc_bytes>>>>,
    error: Option<&mut condc_error>,
) -> condc_status {
    guard(error, || {
        let listing = output(listing, "listing")?;
        *listing = Some(condc_bytes::new(required(rules, "rules")?.set.to_string()));
        Ok(())
    })
}

/// Lends the rules' names, which are UTF-8 and end in a NUL, for as long as the set lasts.
#[unsafe(no_mangle)]
pub extern "C" fn condc_rules_names(
    rules: Option<&condc_rules>,
    names: Option<&mut MaybeUninit<*const *const c_char>>,
    count: Option<&mut MaybeUninit<usize>>,
    error: Option<&mut condc_error>,
) -> condc_status {
    guard(error, || {
        let (names, count) = (output(names, "names")?, output(count, "count")?);
        let pointers = &required(rules, "rules")?.name_pointers;
        (*names, *count) = (pointers.as_ptr(), pointers.len());
        Ok(())
    })
}

/// As `condc_program_variables`, for the variables of all the rules.
#[unsafe(no_mangle)]
pub extern "C" fn condc_rules_variables(
    rules: Option<&condc_rules>,
    variables: Option<&mut MaybeUninit<*const condc_variable>>,
    count: Option<&mut MaybeUninit<usize>>,
    error: Option<&mut condc_error>,
) -> condc_status {
    guard(error, || lend((rules.map(|it| &it.variables), "rules"), variables, count))
}

/// As `condc_program_slot`, for a set.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn condc_rules_slot(
    rules: Option<&condc_rules>,
    name: *const c_char,
    name_length: usize,
    slot: Option<&mut MaybeUninit<usize>>,
    error: Option<&mut condc_error>,
) -> condc_status {
    guard(error, || {
        let find = |name: &str| Ok(required(rules, "rules")?.set.slot(name));
        // SAFETY: the header asks for text of this length.
        unsafe { give_slot(name, name_length, slot, find) }
    })
}

/// Frees the set. Its matchers stay usable.
#[unsafe(no_mangle)]
pub extern "C" fn condc_rules_free(rules: Option<Box<condc_rules>>) {
    drop(rules);
}
