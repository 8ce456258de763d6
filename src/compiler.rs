//! The options, and the way from source to program.

use std::sync::Arc;

use condc_vm::bytecode::Bytecode;
use condc_vm::pattern::{CompiledPattern, Pattern};
use condc_vm::source::Source;
use condc_vm::{Error, Limits, Program, Type};
use foldhash::HashMap;

use crate::dialect::Dialect;
use crate::ir::{Fault, Kind, Span, Unit};
use crate::lines::{one_line, plain_lines};
use crate::lower::{Findings, Options, lower};
use crate::{declared, emit, explain, lint, optimize};

/// Compiles a condition with the default options.
///
/// # Errors
/// As [`Compiler::compile`].
pub fn compile(dialect: Dialect, condition: &str) -> Result<Program, Error> {
    Compiler::new(dialect).compile(condition)
}

/// Compiles conditions and scripts of one dialect.
///
/// ```
/// use condc::{Compiler, Dialect, Type, Value, Vm};
///
/// let program = Compiler::new(Dialect::Golf)
///     .variable("status", Type::Int)
///     .variable("path", Type::Text)
///     .compile(r#"status greater-equal 400 and path contain "/api/""#)?;
/// assert!(Vm::new(&program).eval(&[Value::from(404), Value::from("/api/users")])?);
/// # Ok::<(), condc::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Compiler {
    pub(crate) dialect: Dialect,
    pub(crate) options: Options,
    pub(crate) optimize: bool,
    pub(crate) explain: bool,
    pub(crate) missing_is_false: bool,
    pub(crate) file_name: Option<String>,
}

impl Compiler {
    /// A compiler that optimizes, and takes any variable.
    pub fn new(dialect: Dialect) -> Self {
        Self {
            dialect,
            options: Options::default(),
            optimize: true,
            explain: false,
            missing_is_false: false,
            file_name: None,
        }
    }

    /// Declares the variable of the next slot. Once one is declared, a condition may name no other.
    pub fn variable(mut self, name: impl Into<String>, ty: Type) -> Self {
        self.options.declared.push((name.into(), Some(ty)));
        self
    }

    /// Declares the variables of the next slots, as [`variable`](Self::variable) does, but without
    /// types.
    pub fn variables(mut self, names: impl IntoIterator<Item = impl AsRef<str>>) -> Self {
        let untyped = names.into_iter().map(|name| (name.as_ref().to_owned(), None));
        self.options.declared.extend(untyped);
        self
    }

    /// Makes a condition false, whatever it tests, for a row in which a variable that it reads is
    /// unset. A variable that [has a default](crate::Variable::has_default) is never missing.
    pub fn missing_is_false(mut self, is_false: bool) -> Self {
        self.missing_is_false = is_false;
        self
    }

    /// Lets a condition name undeclared variables too. They take the slots after the declared ones.
    pub fn allow_undeclared(mut self, allow: bool) -> Self {
        self.options.allow_undeclared = allow;
        self
    }

    /// Declares that [`Host::function`](crate::Host::function) supplies a function, so that calling
    /// it earns no warning. In TCC it hides a built-in function of that name.
    pub fn function(mut self, name: &str) -> Self {
        self.options.functions.push(name.to_lowercase());
        self
    }

    /// Gives TCC the user functions in a list with one `name=definition` a line, as its
    /// `FUNCTION /R` reads it. They are inlined into a condition, and saved with any program.
    ///
    /// ```
    /// use condc::{Compiler, Dialect, Vm};
    ///
    /// let compiler = Compiler::new(Dialect::Tcc).user_functions("net=%@eval[%1-%2]")?;
    /// let program = compiler.compile("%@net[%gross,%tare] GT 10")?;
    /// assert!(Vm::new(&program).eval(&[25.into(), 12.into()])?);
    /// # Ok::<(), condc::Error>(())
    /// ```
    ///
    /// # Errors
    /// If a line is no definition, or the dialect is another. A definition itself is read where it
    /// is called.
    pub fn user_functions(mut self, list: &str) -> Result<Self, Error> {
        if list.len() > self.options.limits.source_bytes {
            return Err(Error::new(self.options.limits.source_too_long(), None));
        }
        let source = Arc::new(Source::new(None, plain_lines(list) + "\n"));
        let functions = self.dialect.user_functions(&source.text);
        self.options.user_functions.extend(functions.map_err(|it| Error::new(it, Some(&source)))?);
        Ok(self)
    }

    /// Follows a dialect's manual where its real program differs. In Golf, `contain` then looks for
    /// the left string in the right one.
    pub fn by_the_manual(mut self, follow: bool) -> Self {
        self.options.by_the_manual = follow;
        self
    }

    /// Switches the optimizer, which changes neither results nor errors, except that it may spare
    /// a program a value that would be past [`Limits::value_bytes`].
    pub fn optimize(mut self, optimize: bool) -> Self {
        self.optimize = optimize;
        self
    }

    /// Makes the program tell [`Host::trace`](crate::Host::trace) of each test that it runs or skips.
    /// Such a program is not optimized.
    pub fn explain(mut self, explain: bool) -> Self {
        self.explain = explain;
        self
    }

    /// Sets the limits for compiling, and those that the program will run under.
    pub fn limits(mut self, limits: Limits) -> Self {
        self.options.limits = limits;
        // Spans have 32 bits.
        self.options.limits.source_bytes = limits.source_bytes.min(i32::MAX as usize);
        self
    }

    /// Names the source in errors. It is also a script's `%0`. A condition from a file may run over
    /// several lines.
    pub fn file_name(mut self, name: impl Into<String>) -> Self {
        self.file_name = Some(name.into());
        self
    }

    /// Compiles a condition.
    ///
    /// # Errors
    /// The first error of syntax, of type or in a pattern, or a limit that was passed.
    pub fn compile(&self, condition: &str) -> Result<Program, Error> {
        self.build(Kind::Condition, condition)
    }

    /// Compiles a script. Its line ends may be of any kind, and a byte-order mark and a final
    /// Ctrl-Z are ignored.
    ///
    /// # Errors
    /// The first of those that [`check_script`](Self::check_script) reports.
    pub fn compile_script(&self, script: &str) -> Result<Program, Error> {
        self.build(Kind::Script, script)
    }

    /// Compiles text that someone pasted: as a script if it is a statement such as
    /// `if %a == 1 echo x`, and otherwise as a condition.
    ///
    /// # Errors
    /// As [`compile`](Self::compile).
    pub fn compile_pasted(&self, text: &str) -> Result<Program, Error> {
        let (compiler, kind) = self.for_pasted(text);
        compiler.build(kind, text)
    }

    pub(crate) fn for_pasted(&self, text: &str) -> (Self, Kind) {
        let fits = text.len() <= self.options.limits.source_bytes;
        let is_statement = fits && (self.dialect.front_end().is_statement)(text);
        let mut compiler = self.clone();
        compiler.options.pasted = true;
        (compiler, if is_statement { Kind::Script } else { Kind::Condition })
    }

    /// A condition as its front end leaves it.
    #[doc(hidden)]
    pub fn lower(&self, condition: &str) -> Result<Unit, Error> {
        self.read_whole(Kind::Condition, condition).map(|(_, unit)| unit)
    }

    pub(crate) fn build(&self, kind: Kind, text: &str) -> Result<Program, Error> {
        let (source, unit) = self.read_whole(kind, text)?;
        self.assemble(&source, unit)
    }

    pub(crate) fn assemble(&self, source: &Arc<Source>, unit: Unit) -> Result<Program, Error> {
        let (code, matchers) = self.emit(unit);
        Program::link(code, Arc::clone(source), self.recipe(), self.options.limits, &matchers)
            .map_err(|fault| Error::new(fault, Some(source)))
    }

    /// Also gives the patterns that are compiled already.
    pub(crate) fn emit(
        &self,
        mut unit: Unit,
    ) -> (Bytecode, HashMap<Pattern, Arc<CompiledPattern>>) {
        let optimize = self.optimize && !self.explain;
        if self.explain {
            explain::instrument(&mut unit);
        } else if optimize {
            optimize::optimize(&mut unit, &self.options.limits);
        }
        let matchers = std::mem::take(&mut unit.matchers);
        (emit::emit(unit, optimize, self.options.called), matchers)
    }

    pub(crate) fn read_whole(&self, kind: Kind, text: &str) -> Result<(Arc<Source>, Unit), Error> {
        let (source, unit, findings) = self.read(kind, text);
        let first = findings.errors.into_iter().min_by_key(|it| it.span().map(|span| span.start));
        match (first, unit) {
            (None, Some(unit)) => Ok((source, unit)),
            (fault, _) => Err(Error::new(fault.unwrap_or_else(|| self.too_long()), Some(&source))),
        }
    }

    /// There is no unit if the source is too long to be read.
    pub(crate) fn read(&self, kind: Kind, text: &str) -> (Arc<Source>, Option<Unit>, Findings) {
        let source = |text| Arc::new(Source::new(self.file_name.clone(), text));
        if text.len() > self.options.limits.source_bytes {
            let findings = Findings { errors: vec![self.too_long()], ..Findings::default() };
            return (source(text.chars().take(200).collect()), None, findings);
        }
        let source = source(if kind == Kind::Script { plain_lines(text) } else { text.to_owned() });
        let text = match (kind, &self.file_name) {
            (Kind::Condition, Some(_)) => one_line(text, self.dialect),
            _ => (&source.text).into(),
        };
        let (mut unit, findings) = self.lower_text(kind, &text);
        if findings.errors.is_empty() {
            declared::compare_ids_as_text(&mut unit);
            if self.missing_is_false && kind == Kind::Condition {
                declared::reject_missing(&mut unit);
            }
        }
        (source, Some(unit), findings)
    }

    /// Where the host's functions cannot be called, a call of one must not pass for text.
    fn lower_text(&self, kind: Kind, text: &str) -> (Unit, Findings) {
        let (front_end, functions) = (self.dialect.front_end(), &self.options.functions);
        match &front_end.spelling.bare_text {
            Some(bare) if bare.call.is_none() && !functions.is_empty() => {
                let options = Options { checking: true, ..self.options.clone() };
                let (unit, mut findings) = lower(front_end, kind, text, &options);
                lint::calls::refuse(functions, bare, &mut findings);
                (unit, findings)
            }
            _ => lower(front_end, kind, text, &self.options),
        }
    }

    fn too_long(&self) -> Fault {
        self.options.limits.source_too_long().at(Span::new(0, 1))
    }
}
