//! Finding every error and warning of a source, without making a program of it.

use crate::compiler::Compiler;
use crate::ir::Kind;
use crate::lint::Lint;
use crate::report::Report;

impl Compiler {
    /// Finds every error and warning in a condition, and runs nothing.
    ///
    /// ```
    /// let report = condc::Compiler::new(condc::Dialect::Datamine).check("$grade#*2 > 5");
    /// assert_eq!(report.warnings()[0].message(), "`$grade#*2` is compared as text, and not computed");
    /// ```
    #[must_use]
    pub fn check(&self, condition: &str) -> Report {
        self.clone().report(Kind::Condition, condition, &[])
    }

    /// As [`check`](Self::check), for rows whose columns, keys and constants have these names. It
    /// also warns where the condition seems to mean one of them, but does not read it.
    #[must_use]
    pub fn check_against(&self, condition: &str, names: &[&str]) -> Report {
        self.clone().report(Kind::Condition, condition, names)
    }

    /// Finds every error and warning in a script, and runs nothing.
    #[must_use]
    pub fn check_script(&self, script: &str) -> Report {
        self.clone().report(Kind::Script, script, &[])
    }

    /// Finds every error and warning in what [`compile_pasted`](Self::compile_pasted) takes.
    #[must_use]
    pub fn check_pasted(&self, text: &str) -> Report {
        let (compiler, kind) = self.for_pasted(text);
        compiler.report(kind, text, &[])
    }

    /// Spares a condition without variables the warning that it is always true or false.
    #[doc(hidden)]
    pub fn may_be_constant(mut self) -> Self {
        self.options.may_be_constant = true;
        self
    }

    fn report(mut self, kind: Kind, text: &str, names: &[&str]) -> Report {
        self.options.checking = true;
        let (source, unit, mut findings) = self.read(kind, text);
        if let Some(unit) = unit {
            let (spelling, limits) = (&self.dialect.front_end().spelling, &self.options.limits);
            let is_constant = self.options.may_be_constant && unit.variables.is_empty();
            Lint { source: &source.text, spelling, limits, names, is_constant }
                .run(unit, &mut findings);
        }
        Report::new(findings, &source)
    }
}
