//! A request's source, with the compiler and the variables that its options make.

use condc::driver::variables::Variables;
use condc::usage::Input;
use condc::{Compiler, Dialect, Error, Program, Report, Variable};

use crate::message::{Message, Places, Severity};
use crate::options::Options;
use crate::request::{Mode, Request};

pub struct Session<'r> {
    pub request: &'r Request,
    pub options: Options,
    pub variables: Variables,
    pub places: Places,
    compiler: Compiler,
    source: &'r str,
}

impl<'r> Session<'r> {
    pub fn new(request: &'r Request) -> Result<Self, Message> {
        let dialect = request.dialect.parse::<Dialect>();
        let dialect = dialect.map_err(|it| Message::new(Severity::Error, it.to_string()))?;
        let options = Options::from_line(&request.options)?;
        let variables = options.variables.load(dialect, &options.limits());
        let variables = variables.map_err(|it| Message::of_failure(Severity::Error, &it))?;
        // With a file's name, a condition may run over several lines.
        let compiler = Compiler::new(dialect)
            .file_name(if request.mode == Mode::Script { "script" } else { "condition" })
            .limits(options.limits())
            .optimize(request.optimize && !options.no_optimize)
            .by_the_manual(options.by_the_manual);

        let unmarked = request.source.trim_start_matches('\u{feff}');
        let source =
            if request.mode == Mode::Script { unmarked } else { unmarked.trim_end_matches('\n') };
        let (compiler, places) =
            (variables.declare(compiler), Places::new(&request.source, unmarked));
        Ok(Self { request, options, variables, places, compiler, source })
    }

    /// `columns` are the names that rows have.
    pub fn check(&self, columns: &[&str]) -> Report {
        match self.request.mode {
            Mode::Condition => {
                self.compiler.check_against(self.source, &self.variables.names_beside(columns))
            }
            Mode::Script => self.compiler.check_script(self.source),
        }
    }

    pub fn compile(&self) -> Result<Program, Error> {
        match self.request.mode {
            Mode::Condition => self.compiler.compile(self.source),
            Mode::Script => self.compiler.compile_script(self.source),
        }
    }

    /// A condition, with one input for each spelling of a variable.
    pub fn compile_by_spelling(&self, explain: bool) -> Result<(Program, Vec<Input>), Error> {
        let given = |variable: &Variable| self.variables.constant(variable);
        self.compiler.clone().explain(explain).compile_by_spelling(self.source, &given)
    }

    /// The name and the text of the request's value for this variable.
    pub fn field_of(&self, variable: &Variable) -> Option<&'r (String, String)> {
        self.request.values.iter().find(|(name, _)| self.variables.names(name, variable))
    }

    /// Lays the fields over what the options gave.
    pub fn take_fields(&mut self, program: &Program) {
        for variable in program.variables() {
            if let Some((_, text)) = self.field_of(variable) {
                self.variables.set(variable.name(), text.as_bytes());
            }
        }
    }

    pub fn message(&self, severity: Severity, error: &Error) -> Message {
        Message::of_error(severity, error, &self.places)
    }
}
