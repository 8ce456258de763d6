//! A saved program in place of a source.

use std::fs::File;
use std::io::Read;
use std::path::PathBuf;

use clap::Args;
use condc::driver::failure::{Failure, Outcome, shown_path};
use condc::{Compiler, Dialect, Error, Program, RuleSet};

use super::compile::CompileOptions;
use condc::driver::variables::Variables;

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
    pub(super) has_new_options: bool,
}

pub enum Loaded {
    Program(Box<Saved>),
    Rules(RuleSet),
}

impl SavedOption {
    pub fn load(&self, options: &CompileOptions) -> Outcome<Option<Saved>> {
        match self.open(options)? {
            Some(Loaded::Program(saved)) => Ok(Some(*saved)),
            Some(Loaded::Rules(_)) => {
                Err(Failure::new("the saved program is a set of rules")
                    .help("use `condc match -p`"))
            }
            None => Ok(None),
        }
    }

    pub fn open(&self, options: &CompileOptions) -> Outcome<Option<Loaded>> {
        let Some(path) = &self.program else { return Ok(None) };
        let (mut bytes, limits) = (Vec::new(), options.limits());
        let most = (limits.source_bytes as u64).saturating_mul(BYTES_A_SOURCE_BYTE).max(1 << 20);
        let read = File::open(path).and_then(|it| it.take(most).read_to_end(&mut bytes));
        read.map_err(|error| Failure::reading(path, error))?;
        let unreadable = |error| Failure::reading(path, error);
        if condc_vm::is_saved_set(&bytes) {
            return Ok(Some(Loaded::Rules(
                RuleSet::from_bytes_with(&bytes, limits).map_err(unreadable)?,
            )));
        }
        let program = condc::load_with(&bytes, limits).map_err(unreadable)?;
        Ok(Some(Loaded::Program(Box::new(self.with_options(program, options)?))))
    }

    pub(super) fn with_options(
        &self,
        program: Program,
        options: &CompileOptions,
    ) -> Outcome<Saved> {
        let path = self.program.as_deref().unwrap_or("".as_ref());
        let mut compiler =
            options.with_functions(Compiler::of(&program)?.limits(options.limits()))?;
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
        Ok(Saved {
            program,
            compiler,
            has_new_options: options.no_optimize
                || options.by_the_manual
                || !options.functions.is_empty(),
        })
    }
}

impl Saved {
    pub fn dialect(&self) -> Dialect {
        self.compiler.dialect()
    }

    /// Also declares the types that the command line gives to variables which have none.
    pub fn compiler(&self, variables: &Variables) -> (Compiler, bool) {
        let (compiler, has_new_types) =
            variables.declare_untyped(&self.compiler, self.program.variables());
        (compiler, has_new_types || self.has_new_options)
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
