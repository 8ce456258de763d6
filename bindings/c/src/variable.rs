//! Variables and their types, as C sees them.

use std::ffi::{CString, c_char};
use std::mem::MaybeUninit;

use condc::{Type, Variable};

use crate::boundary::{CONDC_NONE, c_string, output, required, utf8};
use crate::failure::{Failure, Outcome};

/// What a variable may hold: one of `CONDC_TYPE_*`. A value of another type is an error, even where
/// it is not read.
pub type condc_type = u32;
/// Any value.
pub const CONDC_TYPE_ANY: condc_type = 0;
/// An integer.
pub const CONDC_TYPE_INT: condc_type = 1;
/// A float or an integer.
pub const CONDC_TYPE_FLOAT: condc_type = 2;
/// A truth value.
pub const CONDC_TYPE_BOOL: condc_type = 3;
/// Text, which the dialect may still compare as a number.
pub const CONDC_TYPE_TEXT: condc_type = 4;
/// Text that never compares as a number, or an integer as its digits.
pub const CONDC_TYPE_ID: condc_type = 5;

const TYPES: [(condc_type, Option<Type>); 6] = [
    (CONDC_TYPE_ANY, None),
    (CONDC_TYPE_INT, Some(Type::Int)),
    (CONDC_TYPE_FLOAT, Some(Type::Float)),
    (CONDC_TYPE_BOOL, Some(Type::Bool)),
    (CONDC_TYPE_TEXT, Some(Type::Text)),
    (CONDC_TYPE_ID, Some(Type::Id)),
];

pub(crate) fn type_of(number: condc_type) -> Outcome<Option<Type>> {
    let found = TYPES.iter().find(|it| it.0 == number).map(|it| it.1);
    found.ok_or_else(|| Failure::argument(format!("{number} is no `condc_type`")))
}

/// A variable of a program or a set.
#[repr(C)]
pub struct condc_variable {
    /// Without the dialect's sigils: `day` for `%day`. It is UTF-8 and ends in a NUL.
    pub name: *const c_char,
    /// The bytes before that NUL.
    pub name_length: usize,
    /// The type that was declared or, in Golf, that its use demands.
    pub value_type: condc_type,
    /// Whether the host or the dialect has a value for it when it is unset, as for `errorlevel`.
    pub has_default: bool,
}

/// The array that a handle lends to C.
pub(crate) struct VariableList {
    variables: Vec<condc_variable>,
    /// What they point to.
    _names: Vec<CString>,
}

impl VariableList {
    pub fn new(variables: &[Variable]) -> Self {
        let names: Vec<_> = variables.iter().map(|it| c_string(it.name())).collect();
        let describe = |(variable, name): (&Variable, &CString)| condc_variable {
            name: name.as_ptr(),
            name_length: name.count_bytes(),
            value_type: TYPES
                .iter()
                .find(|it| it.1 == variable.ty())
                .map_or(CONDC_TYPE_ANY, |it| it.0),
            has_default: variable.has_default(),
        };
        Self { variables: variables.iter().zip(&names).map(describe).collect(), _names: names }
    }
}

/// Lends the list of the handle called `name`.
pub(crate) fn lend(
    (list, name): (Option<&VariableList>, &str),
    variables: Option<&mut MaybeUninit<*const condc_variable>>,
    count: Option<&mut MaybeUninit<usize>>,
) -> Outcome {
    let (variables, count) = (output(variables, "variables")?, output(count, "count")?);
    let list = &required(list, name)?.variables;
    (*variables, *count) = (list.as_ptr(), list.len());
    Ok(())
}

/// Gives the slot that `find` has for the name, or else `CONDC_NONE`.
///
/// # Safety
/// As for [`utf8`].
pub(crate) unsafe fn give_slot(
    name: *const c_char,
    name_length: usize,
    slot: Option<&mut MaybeUninit<usize>>,
    find: impl FnOnce(&str) -> Outcome<Option<usize>>,
) -> Outcome {
    let slot = required(slot, "slot")?.write(CONDC_NONE);
    // SAFETY: passed on from the caller.
    let name = unsafe { utf8(name, name_length, "name") }?;
    *slot = find(name)?.unwrap_or(CONDC_NONE);
    Ok(())
}
