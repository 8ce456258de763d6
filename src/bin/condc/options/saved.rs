//! A saved program in place of a source.

use std::fs::File;
use std::io::Read;
use std::path::PathBuf;

use clap::Args;
use condc::{Compiler, Dialect, Error, Program};

use super::compile::CompileOptions;
use super::variables::Variables;
use crate::failure::{Failure, Outcome, shown_path};

/// Far above what a byte of source compiles to. It keeps an endless device from filling memory.
const BYTES_A_SOURCE_BYTE: u64 = 64;

#[derive(Args)]
pub struct SavedOption {
    /// Take the program that `condc build` saved in this file
    #[arg(short, long, value_name = "FILE")]
    pub program: Option<PathBuf>,
}

pub struct Saved {
    pub program: Program,
    /// The one that made it, with any options that were added.
    pub(super) compiler: Compiler,
    has_new_options: bool,
}

impl SavedOption {
    pub fn load(&self, options: &CompileOptions) -> Outcome<Option<Saved>> {
        let Some(path) = &self.program else { return Ok(None) };
        let (mut bytes, limits) = (Vec::new(), options.limits());
        let most = (limits.source_bytes as u64).saturating_mul(BYTES_A_SOURCE_BYTE).max(1 << 20);
        let read = File::open(path).and_then(|it| it.take(most).read_to_end(&mut bytes));
        read.map_err(|error| Failure::reading(path, error))?;
        let program =
            condc::load_with(&bytes, limits).map_err(|error| Failure::reading(path, error))?;
        let mut compiler = options.with_functions(Compiler::of(&program)?.limits(limits))?;
        if let Some(other) = options.dialect.filter(|&it| it != compiler.dialect()) {
            let (path, own) = (shown_path(path), compiler.dialect());
            return Err(Failure::new(format_args!("{path} is in {own}, not {other}"))
                .help("leave out `-d`"));
        }
        if options.no_optimize {
            compiler = compiler.optimize(false);
        }
        if options.by_the_manual {
            compiler = compiler.by_the_manual(true);
        }
        Ok(Some(Saved {
            program,
            compiler,
            has_new_options: options.no_optimize
                || options.by_the_manual
                || !options.functions.is_empty(),
        }))
    }
}

impl Saved {
    pub fn dialect(&self) -> Dialect {
        self.compiler.dialect()
    }

    /// Also declares the types that the command line gives to variables which have none.
    pub fn compiler(&self, variables: &Variables) -> (Compiler, bool) {
        let untyped = self.program.variables().iter().filter(|variable| variable.ty().is_none());
        let mut typed =
            untyped.filter_map(|it| Some((it.name(), variables.ty(it.name())?))).peekable();
        let differs = self.has_new_options || typed.peek().is_some();
        let compiler = self.compiler.clone().allow_undeclared(true);
        (typed.fold(compiler, |compiler, (name, ty)| compiler.variable(name, ty)), differs)
    }

    /// The program as it was saved, unless the command line asks for something that it lacks.
    pub fn program(&self, variables: &Variables, explain: bool) -> Result<Program, Error> {
        let (compiler, differs) = self.compiler(variables);
        match (differs || explain, self.program.is_script()) {
            (false, _) => Ok(self.program.clone()),
            (true, false) => compiler.explain(explain).compile(self.program.source()),
            (true, true) => compiler.explain(explain).compile_script(self.program.source()),
        }
    }
}
