//! The options of compiling.

use std::ffi::c_char;
use std::mem::{self, MaybeUninit};

use condc::{Compiler, Dialect};

use crate::boundary::{output, required, utf8};
use crate::error::{condc_error, guard};
use crate::failure::{Failure, Outcome, condc_status};
use crate::limits::condc_limits;
use crate::variable::{condc_type, type_of};

/// One of `CONDC_DIALECT_*`.
pub type condc_dialect = u32;
/// The batch language of Take Command, 4NT and 4DOS.
pub const CONDC_DIALECT_TCC: condc_dialect = 1;
/// The macro language of the sound analysis program STx.
pub const CONDC_DIALECT_STX: condc_dialect = 2;
/// Datamine Studio's macros.
pub const CONDC_DIALECT_DATAMINE: condc_dialect = 3;
/// The batch language of Dos9 and picobat.
pub const CONDC_DIALECT_DOS9: condc_dialect = 4;
/// Golf, earlier Gliimly and later RimStone.
pub const CONDC_DIALECT_GOLF: condc_dialect = 5;

/// 0, or any of `CONDC_FLAG_*` joined by `|`.
pub type condc_flags = u32;
/// A row is false, whatever the tests are, if a variable that the condition reads is unset.
pub const CONDC_FLAG_MISSING_IS_FALSE: condc_flags = 1;
/// A condition may name undeclared variables too. They take the slots after the declared ones.
pub const CONDC_FLAG_ALLOW_UNDECLARED: condc_flags = 2;
/// Follows a dialect's manual where its real program differs.
pub const CONDC_FLAG_BY_THE_MANUAL: condc_flags = 4;
/// Switches the optimizer off, which changes no result.
pub const CONDC_FLAG_NO_OPTIMIZE: condc_flags = 8;

const ALL_FLAGS: condc_flags = CONDC_FLAG_MISSING_IS_FALSE
    | CONDC_FLAG_ALLOW_UNDECLARED
    | CONDC_FLAG_BY_THE_MANUAL
    | CONDC_FLAG_NO_OPTIMIZE;

/// A dialect and its options.
///
/// Threads: one at a time may change it; any number may compile with it.
pub struct condc_compiler(pub(crate) Compiler);

impl condc_compiler {
    /// Moves the compiler through `change`, since a clone for each declaration would be quadratic.
    fn change(&mut self, change: impl FnOnce(Compiler) -> Compiler) {
        let stand_in = Compiler::new(self.0.dialect());
        self.0 = change(mem::replace(&mut self.0, stand_in));
    }
}

fn dialect_of(number: condc_dialect) -> Outcome<Dialect> {
    match number {
        CONDC_DIALECT_TCC => Ok(Dialect::Tcc),
        CONDC_DIALECT_STX => Ok(Dialect::Stx),
        CONDC_DIALECT_DATAMINE => Ok(Dialect::Datamine),
        CONDC_DIALECT_DOS9 => Ok(Dialect::Dos9),
        CONDC_DIALECT_GOLF => Ok(Dialect::Golf),
        _ => Err(Failure::argument(format!("{number} is no `condc_dialect`"))),
    }
}

/// Makes a compiler. What it compiles also runs under `limits`; null gives the defaults.
#[unsafe(no_mangle)]
pub extern "C" fn condc_compiler_new(
    dialect: condc_dialect,
    flags: condc_flags,
    limits: Option<&condc_limits>,
    compiler: Option<&mut MaybeUninit<Option<Box<condc_compiler>>>>,
    error: Option<&mut condc_error>,
) -> condc_status {
    guard(error, || {
        let compiler = output(compiler, "compiler")?;
        if let unknown @ 1.. = flags & !ALL_FLAGS {
            return Err(Failure::argument(format!("`flags` has the unknown bits {unknown:#x}")));
        }
        let has = |flag| flags & flag != 0;
        let made = Compiler::new(dialect_of(dialect)?)
            .limits(condc_limits::or_default(limits))
            .missing_is_false(has(CONDC_FLAG_MISSING_IS_FALSE))
            .allow_undeclared(has(CONDC_FLAG_ALLOW_UNDECLARED))
            .by_the_manual(has(CONDC_FLAG_BY_THE_MANUAL))
            .optimize(!has(CONDC_FLAG_NO_OPTIMIZE));
        *compiler = Some(Box::new(condc_compiler(made)));
        Ok(())
    })
}

/// Declares the variable of the next slot, named without its sigils. Once one is declared, a
/// condition may name no other. With none, the slots are in the order of first use.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn condc_compiler_declare_variable(
    compiler: Option<&mut condc_compiler>,
    name: *const c_char,
    name_length: usize,
    value_type: condc_type,
    error: Option<&mut condc_error>,
) -> condc_status {
    guard(error, || {
        // SAFETY: the header asks for text of this length.
        let name = unsafe { utf8(name, name_length, "name") }?;
        let ty = type_of(value_type)?;
        required(compiler, "compiler")?.change(|it| match ty {
            Some(ty) => it.variable(name, ty),
            None => it.variables([name]),
        });
        Ok(())
    })
}

/// Declares a function that a `condc_host` answers. In TCC it hides a built-in one of that name.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn condc_compiler_declare_function(
    compiler: Option<&mut condc_compiler>,
    name: *const c_char,
    name_length: usize,
    error: Option<&mut condc_error>,
) -> condc_status {
    guard(error, || {
        // SAFETY: the header asks for text of this length.
        let name = unsafe { utf8(name, name_length, "name") }?;
        required(compiler, "compiler")?.change(|it| it.function(name));
        Ok(())
    })
}

/// Gives TCC the user functions in a list with one `name=definition` a line, as its `FUNCTION /R`
/// reads it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn condc_compiler_add_user_functions(
    compiler: Option<&mut condc_compiler>,
    list: *const c_char,
    list_length: usize,
    error: Option<&mut condc_error>,
) -> condc_status {
    guard(error, || {
        let compiler = required(compiler, "compiler")?;
        // SAFETY: the header asks for text of this length.
        let list = unsafe { utf8(list, list_length, "list") }?;
        compiler.0 = compiler.0.clone().user_functions(list)?;
        Ok(())
    })
}

/// Frees the compiler.
#[unsafe(no_mangle)]
pub extern "C" fn condc_compiler_free(compiler: Option<Box<condc_compiler>>) {
    drop(compiler);
}
