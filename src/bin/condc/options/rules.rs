//! A set of rules from a file, or saved.

use std::path::{Path, PathBuf};

use condc::driver::failure::{Failure, Outcome, counted, shown_path};
use condc::usage::{Given, Input};
use condc::{Compiler, Dialect, RuleSet, Variable};
use condc_vm::fault::Shown;

use super::compile::CompileOptions;
use super::rules_file::{self, Entries, WrittenRule};
use super::saved::{Loaded, SavedOption};
use crate::output;
use crate::warnings::Warnings;
use condc::driver::variables::Variables;

/// Rules that still wait for the types of their variables.
pub struct RuleSource {
    path: PathBuf,
    compiler: Compiler,
    entries: Entries,
    /// A set may have only so many.
    most: usize,
    /// In a saved set, a rule has no line.
    saved: Option<SavedSet>,
}

struct SavedSet {
    rules: RuleSet,
    has_new_options: bool,
}

impl RuleSource {
    pub fn read(path: &Path, options: &CompileOptions) -> Outcome<Self> {
        let compiler = options.compiler(options.dialect()?)?;
        let entries = rules_file::read(path, &options.limits())?;
        if entries.is_empty() {
            return Err(Failure::reading(path, "it holds no rule")
                .help("write one on each line, as `name: condition`"));
        }
        Ok(Self { path: path.into(), compiler, entries, most: options.limits().rules, saved: None })
    }

    pub fn load(saved: &SavedOption, options: &CompileOptions) -> Outcome<Self> {
        match saved.open(options)? {
            Some(Loaded::Rules(rules)) => Self::of_saved(saved, rules, options),
            _ => {
                Err(Failure::new("the saved program is no set of rules")
                    .help("use `condc filter -p`"))
            }
        }
    }

    pub(super) fn of_saved(
        saved: &SavedOption,
        rules: RuleSet,
        options: &CompileOptions,
    ) -> Outcome<Self> {
        let path = saved.program.clone().unwrap_or_default();
        if rules.is_empty() {
            return Err(Failure::reading(&path, "it holds no rule"));
        }
        let first = saved.with_options(rules.program(0), options)?;
        let entry = |(rule, name): (usize, &str)| {
            Ok(WrittenRule {
                name: name.into(),
                condition: rules.program(rule).source().into(),
                line: 0,
            })
        };
        let entries = rules.names().enumerate().map(entry).collect();
        let saved = Some(SavedSet { rules, has_new_options: first.has_new_options });
        Ok(Self { path, compiler: first.compiler, entries, most: usize::MAX, saved })
    }

    pub fn dialect(&self) -> Dialect {
        self.compiler.dialect()
    }

    /// All the conditions.
    pub fn text(&self) -> String {
        self.entries.iter().flatten().map(|rule| &*rule.condition).collect()
    }

    /// Shows the warnings. `columns` are the names that rows have.
    pub fn check(
        &self,
        variables: &Variables,
        columns: &[&str],
        warnings: &mut Warnings,
    ) -> Outcome<()> {
        if warnings.are_unwanted() {
            return Ok(());
        }
        let (compiler, names) = (self.compiler(variables).0, variables.names_beside(columns));
        let mut found = Vec::new();
        for (number, rule) in self.entries.iter().flatten().enumerate().take(self.most) {
            let report = compiler.check_against(&rule.condition, &names);
            let own = report.warnings().iter().map(|it| it.clone().in_rule(number, &rule.name));
            found.extend(own.map(|it| self.placed(it.into(), rule.line)));
        }
        warnings.warn(found)
    }

    /// The set as it was saved, unless the command line asks for something that it lacks.
    pub fn compile(&self, variables: &Variables) -> Outcome<RuleSet> {
        match &self.saved {
            Some(saved) if !self.compiler(variables).1 => Ok(saved.rules.clone()),
            _ => Ok(self.build(variables, None)?.0),
        }
    }

    /// With one input for each spelling of a variable.
    pub fn compile_by_spelling(&self, variables: &Variables) -> Outcome<(RuleSet, Vec<Input>)> {
        let (rules, inputs) =
            self.build(variables, Some(&|variable: &Variable| variables.constant(variable)))?;
        // The saved bytecode holds even if this release would read its source in another way.
        let is_alike = |saved: &&SavedSet| {
            saved.rules.variables() == rules.variables() && !self.compiler(variables).1
        };
        Ok((
            self.saved
                .as_ref()
                .filter(is_alike)
                .map_or_else(|| rules.clone(), |it| it.rules.clone()),
            inputs,
        ))
    }

    /// Also says whether it differs from the one that made a saved set.
    fn compiler(&self, variables: &Variables) -> (Compiler, bool) {
        let Some(saved) = &self.saved else {
            return (variables.declare(self.compiler.clone()), true);
        };
        let (compiler, has_new_types) =
            variables.declare_untyped(&self.compiler, saved.rules.variables());
        (compiler, has_new_types || saved.has_new_options)
    }

    /// Reports every bad rule.
    fn build(&self, variables: &Variables, given: Option<Given>) -> Outcome<(RuleSet, Vec<Input>)> {
        let compiler = self.compiler(variables).0;
        let (mut set, mut bad) = (compiler.start_rules(given), 0);
        for entry in &self.entries {
            let failure = match entry {
                Err((line, failure)) => self.placed(Failure::new(failure), *line),
                Ok(rule) => match check_name(&rule.name)
                    .and_then(|()| Ok(set.add(&rule.name, &rule.condition)?))
                {
                    Ok(()) => continue,
                    Err(failure) => self.placed(failure, rule.line),
                },
            };
            if set.is_full() {
                return Err(failure);
            }
            output::error(failure);
            bad += 1;
        }
        match bad {
            0 => Ok(set.finish()),
            _ => Err(Failure::new(format_args!(
                "{} has {}",
                shown_path(&self.path),
                counted(bad, "bad rule")
            ))),
        }
    }

    fn placed(&self, failure: Failure, line: u64) -> Failure {
        if self.saved.is_some() { failure } else { failure.at(&self.path, line) }
    }
}

/// A name is printed into other people's tables.
fn check_name(name: &str) -> Outcome<()> {
    let refusal = |why: &str| Failure::new(format_args!("the name {} {why}", Shown(name)));
    if name.trim().is_empty() {
        Err(Failure::new("the rule's name is empty"))
    } else if name.trim_start().starts_with(['=', '+', '-', '@']) {
        Err(refusal("would be a formula to a spreadsheet")
            .help("start it with a letter or a digit"))
    } else if name.contains(char::is_control) {
        Err(refusal("holds a control character, such as a tab or a line break"))
    } else {
        Ok(())
    }
}
