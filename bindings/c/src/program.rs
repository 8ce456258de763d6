//! A compiled condition.

use std::ffi::{c_char, c_void};
use std::mem::MaybeUninit;

use condc::{ErrorKind, Program};
use condc_vm::fault::Fault;

use crate::boundary::{items, output, required, utf8};
use crate::bytes::condc_bytes;
use crate::compiler::condc_compiler;
use crate::error::{condc_error, guard};
use crate::failure::condc_status;
use crate::limits::condc_limits;
use crate::variable::{VariableList, condc_variable, give_slot, lend};

/// A compiled condition.
///
/// Threads: it never changes, so any number may use it, each with a `condc_vm` of its own.
pub struct condc_program {
    pub(crate) program: Program,
    variables: VariableList,
}

impl condc_program {
    fn new(program: Program) -> Box<Self> {
        Box::new(Self { variables: VariableList::new(program.variables()), program })
    }
}

/// Compiles a condition, or fails with its first error.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn condc_program_compile(
    compiler: Option<&condc_compiler>,
    source: *const c_char,
    source_length: usize,
    program: Option<&mut MaybeUninit<Option<Box<condc_program>>>>,
    error: Option<&mut condc_error>,
) -> condc_status {
    guard(error, || {
        let program = output(program, "program")?;
        // SAFETY: the header asks for text of this length.
        let source = unsafe { utf8(source, source_length, "source") }?;
        *program = Some(condc_program::new(required(compiler, "compiler")?.0.compile(source)?));
        Ok(())
    })
}

/// Verifies and loads a condition that `condc_program_save` or `condc build` saved, in this release
/// or an earlier one. It is loaded and runs under `limits`; null gives the defaults.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn condc_program_load(
    saved: *const c_void,
    saved_length: usize,
    limits: Option<&condc_limits>,
    program: Option<&mut MaybeUninit<Option<Box<condc_program>>>>,
    error: Option<&mut condc_error>,
) -> condc_status {
    guard(error, || {
        let program = output(program, "program")?;
        // SAFETY: the header asks for bytes of this length.
        let saved = unsafe { items(saved.cast(), saved_length, "saved") }?;
        let loaded = condc::load_with(saved, condc_limits::or_default(limits))?;
        if loaded.is_script() {
            let message = "this is a saved script, and the C library runs only conditions";
            return Err(Fault::new(ErrorKind::Input, message).into());
        }
        *program = Some(condc_program::new(loaded));
        Ok(())
    })
}

/// Gives the saved form. One program always gives the same bytes.
#[unsafe(no_mangle)]
pub extern "C" fn condc_program_save(
    program: Option<&condc_program>,
    saved: Option<&mut MaybeUninit<Option<Box<condc_bytes>>>>,
    error: Option<&mut condc_error>,
) -> condc_status {
    guard(error, || {
        let saved = output(saved, "saved")?;
        *saved = Some(condc_bytes::new(required(program, "program")?.program.to_bytes()));
        Ok(())
    })
}

/// Gives the listing of the bytecode, whose text may change between releases.
#[unsafe(no_mangle)]
pub extern "C" fn condc_program_listing(
    program: Option<&condc_program>,
    listing: Option<&mut MaybeUninit<Option<Box<condc_bytes>>>>,
    error: Option<&mut condc_error>,
) -> condc_status {
    guard(error, || {
        let listing = output(listing, "listing")?;
        *listing = Some(condc_bytes::new(required(program, "program")?.program.to_string()));
        Ok(())
    })
}

/// Lends the variables, in the order of a row's values, for as long as the program lasts.
#[unsafe(no_mangle)]
pub extern "C" fn condc_program_variables(
    program: Option<&condc_program>,
    variables: Option<&mut MaybeUninit<*const condc_variable>>,
    count: Option<&mut MaybeUninit<usize>>,
    error: Option<&mut condc_error>,
) -> condc_status {
    guard(error, || lend((program.map(|it| &it.variables), "program"), variables, count))
}

/// Gives the place in a row of the variable with this name, or `CONDC_NONE`. Case counts only if it
/// does in the dialect, and STx's scope mark may be left out.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn condc_program_slot(
    program: Option<&condc_program>,
    name: *const c_char,
    name_length: usize,
    slot: Option<&mut MaybeUninit<usize>>,
    error: Option<&mut condc_error>,
) -> condc_status {
    guard(error, || {
        let find = |name: &str| Ok(required(program, "program")?.program.slot(name));
        // SAFETY: the header asks for text of this length.
        unsafe { give_slot(name, name_length, slot, find) }
    })
}

/// Frees the program. Its VMs stay usable.
#[unsafe(no_mangle)]
pub extern "C" fn condc_program_free(program: Option<Box<condc_program>>) {
    drop(program);
}
