//! What the five front ends share on the way from pest's pairs to the IR. No syntax is known here.

mod blocks;
mod calls;
mod infix;
mod jumps;
mod path_parts;
mod routines;
mod scopes;
mod scratch;
mod spelling;
mod spliced;
pub mod syntax;
mod tokens;
mod variables;
mod words;
mod written;

use std::sync::Arc;

use condc_vm::bytecode::{LabelRules, Labels, Slot};
use condc_vm::fault::Shown;
use condc_vm::fold::Fold;
use condc_vm::functions::{Function, commands};
use condc_vm::pattern::{CompiledPattern, Pattern, Style};
use condc_vm::{ErrorKind, Limits, Type, Variable};
use foldhash::HashMap;

pub use blocks::{BlockKind, Loop};
pub use calls::Callee;
pub use infix::{Infix, float_function};
pub use path_parts::letters_and_variable;
pub use spelling::{BareText, Spelling};
pub use spliced::Spliced;
pub use tokens::{Letter, LineSource, unclosed_source};
pub use words::{Cutting, Fragment};
pub use written::{Operator, QUOTED, Side, VALUE, Written, WrittenCommand, WrittenTest};

use crate::ir::{
    Action, Condition, Fault, Kind, Label, Operand, Predicate, Question, Role, Span, Statement,
    Step, Unit,
};

/// All that the compiler knows of a dialect.
pub struct FrontEnd {
    /// How variables' names are compared.
    pub names: Fold,
    /// The role of the variable with this name.
    pub role: fn(&str) -> Role,
    pub labels: LabelRules,
    /// Reads the source as a condition. It may add statements that run before the result.
    pub condition: fn(&mut Builder<'_>) -> Result<Condition, Fault>,
    /// Reads the source as a script. It reports each error and goes on.
    pub script: fn(&mut Builder<'_>),
    /// Whether pasted text is a statement, and not a condition.
    pub is_statement: fn(&str) -> bool,
    pub spelling: Spelling,
}

/// The options that bear on reading a source.
#[derive(Clone, Debug, Default)]
pub struct Options {
    pub declared: Vec<(String, Option<Type>)>,
    pub allow_undeclared: bool,
    /// The host's functions, in lower case.
    pub functions: Vec<String>,
    /// Each name with its definition. Of two with one name, the later counts.
    pub user_functions: Vec<(String, String)>,
    pub by_the_manual: bool,
    /// The source is cut out of a script, so its variables and closers may lie elsewhere.
    pub pasted: bool,
    /// Another script calls this one, perhaps at a label.
    pub called: bool,
    /// Front ends note how things were written, and do the other work that only serves warnings.
    pub checking: bool,
    /// The values may have been written into the source, as by a shell.
    pub may_be_constant: bool,
    pub limits: Limits,
}

/// What was found while reading.
#[derive(Debug, Default)]
pub struct Findings {
    pub errors: Vec<Fault>,
    pub warnings: Vec<Fault>,
    pub written: Written,
}

/// Collects one unit of IR as a front end reads its source.
pub struct Builder<'a> {
    /// A script's has only `\n` between its lines.
    pub source: &'a str,
    pub options: &'a Options,
    pub kind: Kind,
    /// The statement being read: what is added from now on comes from there.
    pub span: Span,
    front_end: &'static FrontEnd,
    findings: Findings,
    statements: Vec<Statement>,
    variables: Vec<Variable>,
    /// By folded name.
    slots: HashMap<Vec<u8>, Slot>,
    /// The shared temporaries, by purpose and index.
    scratch: HashMap<(&'static str, usize), Slot>,
    matchers: HashMap<Pattern, Arc<CompiledPattern>>,
    label_count: u32,
    blocks: blocks::Blocks,
    jumps: jumps::Jumps,
    /// The redirections and pipes that are open here.
    scopes: u32,
    /// The stages of pipes around this place.
    stages: usize,
}

/// Reads a source. The unit is whole only if there are no errors.
pub fn lower(
    front_end: &'static FrontEnd,
    kind: Kind,
    source: &str,
    options: &Options,
) -> (Unit, Findings) {
    let mut builder = Builder::new(front_end, kind, source, options);
    builder.declare_variables();
    match kind {
        Kind::Condition => match (front_end.condition)(&mut builder) {
            Ok(condition) => builder.add(Action::Answer(condition)),
            Err(fault) => builder.error(fault),
        },
        Kind::Script => {
            (front_end.script)(&mut builder);
            builder.end_blocks();
            builder.span = Span::new(source.len(), source.len());
            builder.add(Action::Exit(Operand::constant(0)));
        }
    }
    let named_labels: Labels<Label> = builder.named_labels();
    if let Some(refusal) = syntax::take_refusal() {
        builder.findings = Findings { errors: vec![refusal], ..Findings::default() };
    }
    let Builder { statements, variables, label_count, matchers, findings, .. } = builder;
    let (names, tests) = (front_end.names, Vec::new());
    (
        Unit { kind, statements, variables, names, label_count, named_labels, matchers, tests },
        findings,
    )
}

impl<'a> Builder<'a> {
    fn new(
        front_end: &'static FrontEnd,
        kind: Kind,
        source: &'a str,
        options: &'a Options,
    ) -> Self {
        Self {
            source,
            options,
            kind,
            span: if kind == Kind::Condition {
                Span::new(0, source.len())
            } else {
                Span::default()
            },
            front_end,
            findings: Findings::default(),
            statements: Vec::new(),
            variables: Vec::new(),
            slots: HashMap::default(),
            scratch: HashMap::default(),
            matchers: HashMap::default(),
            label_count: 0,
            blocks: blocks::Blocks::default(),
            jumps: jumps::Jumps::default(),
            scopes: 0,
            stages: 0,
        }
    }

    /// Reads a part of a script that never runs, such as a second macro, with labels and variables
    /// of its own. All that is found there is a warning.
    pub fn only_check(&mut self, read: impl FnOnce(&mut Self)) {
        let mut apart = Self::new(self.front_end, self.kind, self.source, self.options);
        read(&mut apart);
        apart.report_open_blocks();
        apart.named_labels();
        self.findings.written.append(apart.findings.written);
        self.findings
            .warnings
            .extend(apart.findings.errors.into_iter().chain(apart.findings.warnings));
    }

    pub fn add(&mut self, action: Action) {
        self.statements.push(Statement { action, span: self.span });
    }

    /// The place of the next statement, for `insert`.
    pub fn position(&self) -> usize {
        self.statements.len()
    }

    /// Adds statements at an earlier `position`, when it has turned out that they are needed there.
    pub fn insert(&mut self, position: usize, statements: Vec<Statement>) {
        self.statements.splice(position..position, statements);
    }

    pub fn assign(&mut self, slot: Slot, value: Operand) {
        self.add(Action::Assign(slot, value));
    }

    /// Makes these variables start without the value that the host has for their names.
    pub fn start_unset(&mut self, slots: impl IntoIterator<Item = Slot>) {
        let unset = |slot| Action::Assign(slot, Operand::constant(condc_vm::Value::Unset));
        let first = |slot| Statement { action: unset(slot), span: Span::default() };
        self.statements.splice(..0, slots.into_iter().map(first));
    }

    pub fn perform(&mut self, operand: Operand) {
        self.add(Action::Perform(operand));
    }

    pub fn print(&mut self, text: Operand) {
        self.perform(text.then(&commands::PRINT));
    }

    pub fn print_line(&mut self, text: Operand) {
        self.print(Operand::concat([text, Operand::constant("\n")]));
    }

    /// The source does not compile. Reading goes on, to find more.
    pub fn error(&mut self, fault: Fault) {
        self.findings.errors.push(fault.at(self.span));
    }

    pub fn warn(&mut self, fault: Fault) {
        self.findings.warnings.push(fault.at(self.span));
    }

    /// A warning now, and an error if the operand is reached. A limit that was passed is an error
    /// at once.
    pub fn defer(&mut self, fault: Fault) -> Operand {
        let fault = fault.at(self.span);
        match fault.kind() {
            ErrorKind::Limit => self.error(fault.clone()),
            _ => self.warn(fault.clone()),
        }
        Operand::fail(fault)
    }

    /// A warning now, and an error if this place is reached.
    pub fn defer_statement(&mut self, fault: Fault) {
        let failure = self.defer(fault);
        self.perform(failure);
    }

    /// Applies a pure function: now if its arguments are written, so that a bad one is a syntax error.
    pub fn applied(
        &self,
        function: &'static Function,
        arguments: Vec<Operand>,
        span: Span,
    ) -> Result<Operand, Fault> {
        let written: Option<Vec<_>> =
            arguments.iter().map(|it| Some(it.as_constant()?.value())).collect();
        match written.and_then(|values| function.compute(&values, &self.options.limits)) {
            Some(Ok(result)) => Ok(Step::Constant(result).into()),
            Some(Err(fault)) => Err(syntax::moved(&fault, span)),
            None => Ok(Operand::apply(function, arguments).at(span)),
        }
    }

    /// A test of whether the subject matches. A written pattern is compiled now, and `span` is
    /// what an error in it marks.
    pub fn matches(
        &mut self,
        subject: Operand,
        pattern: Operand,
        style: Style,
        span: Span,
    ) -> Result<Condition, Fault> {
        let Some(written) = pattern.as_constant() else {
            return Ok(Question::Match { subject, pattern, style }.into());
        };
        let pattern = Pattern { style, text: Box::from(&*written.value().text()) };
        if !self.matchers.contains_key(&pattern) {
            let matcher =
                CompiledPattern::new(&pattern, &self.options.limits).map_err(|it| it.at(span))?;
            self.matchers.insert(pattern.clone(), Arc::new(matcher));
        }
        Ok(Condition::check(subject, Predicate::Matches(pattern)))
    }

    /// A call of a function that the dialect lacks. Unless it was declared, that earns a warning.
    pub fn host_function(&mut self, name: &str, arguments: Vec<Operand>, span: Span) -> Operand {
        let name = name.to_lowercase();
        if !self.options.functions.contains(&name) {
            let fault = Fault::syntax(format!("unknown function {}", Shown(&name)), span);
            let declared = self.options.functions.iter().filter(|_| self.is_checking());
            let help = match syntax::near(&name, declared.map(String::as_str)) {
                Some(near) => format!("did you mean {}?", Shown(near)),
                None => "it is an error if it is reached, unless the host supplies it".to_owned(),
            };
            self.warn(fault.with_help(help));
        }
        host_call(&name, arguments, span)
    }
}

pub fn host_call(name: &str, arguments: Vec<Operand>, span: Span) -> Operand {
    let name = Operand::constant(&name.to_lowercase());
    Operand::apply(&commands::HOST_FUNCTION, [name].into_iter().chain(arguments)).at(span)
}
