//! What `compile`, `compile_rules` and `load` take beside their source.

use condc::{Compiler, Dialect, Limits, Type, Variable};
use condc_vm::fault::Shown;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use crate::errors::compile_error;

#[pyclass(frozen, module = "condc._native")]
pub struct Options {
    pub compiler: Compiler,
    types: Vec<(String, Type)>,
}

#[pymethods]
impl Options {
    #[new]
    fn new(
        dialect: &str,
        missing_is_false: bool,
        types: Vec<(String, String)>,
        functions: Vec<String>,
        user_functions: Option<&str>,
        by_the_manual: bool,
        limits: Vec<(String, u64)>,
    ) -> PyResult<Self> {
        let dialect =
            dialect.parse::<Dialect>().map_err(|it| PyValueError::new_err(it.to_string()))?;
        let mut compiler = Compiler::new(dialect)
            .limits(read_limits(&limits)?)
            .missing_is_false(missing_is_false)
            .by_the_manual(by_the_manual)
            .allow_undeclared(true);
        compiler = functions.iter().fold(compiler, |compiler, name| compiler.function(name));
        if let Some(list) = user_functions {
            compiler = compiler.user_functions(list).map_err(compile_error)?;
        }
        let typed = |(name, ty): (String, String)| match Type::named(&ty) {
            Some(ty) => Ok((name, ty)),
            None => Err(PyValueError::new_err(format!(
                "{} cannot be of the type {}; the types are int, float, bool, str and \"id\"",
                Shown(name),
                Shown(ty)
            ))),
        };
        Ok(Self { compiler, types: types.into_iter().map(typed).collect::<PyResult<_>>()? })
    }
}

impl Options {
    /// The type that was given for a variable, under its name or its column's. So one mapping can
    /// describe a whole table, and adds no variable to a condition.
    pub fn type_of(&self, variable: &Variable) -> Option<Type> {
        let fitting =
            self.types.iter().filter_map(|(name, ty)| Some((variable.likeness(name)?, *ty)));
        fitting.min_by_key(|it| it.0).map(|it| it.1)
    }
}

pub fn read_limits(settings: &[(String, u64)]) -> PyResult<Limits> {
    let default = Limits::default();
    let limits = settings.iter().try_fold(default, |limits, (name, most)| limits.with(name, *most));
    match limits.map_err(|error| PyValueError::new_err(error.to_string()))? {
        // Running out of stack would end the interpreter.
        limits if limits.nesting > default.nesting => Err(PyValueError::new_err(format!(
            "the limit `nesting` cannot be above {}, which is what a thread's stack holds",
            default.nesting
        ))),
        limits => Ok(limits),
    }
}
