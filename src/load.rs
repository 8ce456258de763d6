//! Opening saved programs, and the options that they keep.

use condc_vm::fault::Shown;
use condc_vm::saved::Recipe;
use condc_vm::{Error, ErrorKind, Limits, Program};

use crate::compiler::Compiler;
use crate::dialect::Dialect;
use crate::ir::Fault;
use crate::lower::Options;

/// Opens what [`Program::to_bytes`] saved, in this release or in any earlier one. Its bytecode runs
/// as it was saved, so its answers stay the same.
///
/// ```
/// let saved = condc::compile(condc::Dialect::Tcc, "%a LT 10")?.to_bytes();
/// assert_eq!(condc::load(&saved)?.source(), "%a LT 10");
/// # Ok::<(), condc::Error>(())
/// ```
///
/// # Errors
/// If the bytes are damaged, of a later version, or no valid program.
pub fn load(bytes: &[u8]) -> Result<Program, Error> {
    load_with(bytes, Limits::default())
}

/// As [`load`], for loading and running under other limits.
///
/// # Errors
/// As for `load`, and if the program is past the limits.
pub fn load_with(bytes: &[u8], limits: Limits) -> Result<Program, Error> {
    Program::from_bytes_with(bytes, limits)
}

impl Compiler {
    /// The compiler that made a program, with the default limits: to learn its dialect, or to
    /// compile [`Program::source`] again with another option.
    ///
    /// # Errors
    /// If the program was saved by a release that has a dialect which this one lacks.
    pub fn of(program: &Program) -> Result<Self, Error> {
        let (recipe, file_name) = program.recipe();
        let Recipe {
            dialect,
            by_the_manual,
            pasted,
            optimize,
            explain,
            allow_undeclared,
            missing_is_false,
            declared,
            functions,
            user_functions,
        } = recipe.clone();
        let dialect = dialect.parse().map_err(|_| {
            let message =
                format!("the saved program is in the unknown dialect {}", Shown(&dialect));
            Error::new(Fault::new(ErrorKind::Bytecode, message), None)
        })?;
        let limits = Limits::default();
        let options = Options {
            declared,
            allow_undeclared,
            functions,
            user_functions,
            by_the_manual,
            pasted,
            called: false,
            checking: false,
            may_be_constant: false,
            limits,
        };
        let file_name = file_name.map(str::to_owned);
        Ok(Self { dialect, options, optimize, explain, missing_is_false, file_name })
    }

    /// The dialect that it reads.
    pub fn dialect(&self) -> Dialect {
        self.dialect
    }

    pub(crate) fn recipe(&self) -> Recipe {
        let Options {
            declared,
            allow_undeclared,
            functions,
            user_functions,
            by_the_manual,
            pasted,
            ..
        } = self.options.clone();
        let Self { optimize, explain, missing_is_false, .. } = *self;
        Recipe {
            dialect: self.dialect.to_string(),
            by_the_manual,
            pasted,
            optimize,
            explain,
            allow_undeclared,
            missing_is_false,
            declared,
            functions,
            user_functions,
        }
    }
}
