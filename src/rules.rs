//! From many conditions to one set of rules.

use condc_vm::saved::Recipe;
use condc_vm::{Error, RuleSet, RuleSetBuilder};
use foldhash::HashMap;

use crate::compiler::Compiler;
use crate::ir::{Kind, Role};
use crate::report::Report;
use crate::usage::{self, Given, Input, Spelling};

impl Compiler {
    /// Compiles pairs of a name and a condition into a set. A variable that several rules name is one.
    ///
    /// ```
    /// use condc::{Compiler, Dialect, Matcher, Value};
    ///
    /// let rules = Compiler::new(Dialect::Tcc)
    ///     .variables(["size", "file"])
    ///     .compile_rules([("large", "%size gt 1000"), ("sound", r#""%@ext[%file]" == "wav""#)])?;
    /// let mut matcher = Matcher::new(&rules);
    /// assert_eq!(matcher.all(&[Value::from(4000), Value::from("a.WAV")])?, [0, 1]);
    /// assert_eq!(matcher.first(&[Value::from(20), Value::from("a.wav")])?, Some(1));
    /// # Ok::<(), condc::Error>(())
    /// ```
    ///
    /// # Errors
    /// That of the first rule which does not compile, repeats a name, gives a variable a second type,
    /// or takes the set past a limit. [`Error::rule`] names it.
    pub fn compile_rules(
        &self,
        rules: impl IntoIterator<Item = (impl AsRef<str>, impl AsRef<str>)>,
    ) -> Result<RuleSet, Error> {
        let mut set = self.start_rules(None);
        for (name, condition) in rules {
            set.add(name.as_ref(), condition.as_ref())?;
        }
        Ok(set.finish().0)
    }

    /// Finds every error and warning in the rules, each with its [`Error::rule`], and runs nothing.
    #[must_use]
    pub fn check_rules(
        &self,
        rules: impl IntoIterator<Item = (impl AsRef<str>, impl AsRef<str>)>,
    ) -> Report {
        let (mut set, mut report) = (self.start_rules(None), Report::default());
        for (number, (name, condition)) in rules.into_iter().enumerate() {
            let (name, condition) = (name.as_ref(), condition.as_ref());
            report.add_rule((number, name), self.check(condition), set.add(name, condition).err());
            if set.is_full() {
                break;
            }
        }
        report
    }

    /// With `given`, the set has one input for each spelling of a variable.
    #[doc(hidden)]
    pub fn start_rules<'a>(&self, given: Option<Given<'a>>) -> GrowingSet<'a> {
        let (builder, recipe) = (RuleSetBuilder::new(self.options.limits), self.recipe());
        let (slots, origins, inputs, offered) = Default::default();
        GrowingSet {
            compiler: self.clone(),
            recipe,
            given,
            builder,
            slots,
            origins,
            inputs,
            offered,
        }
    }
}

/// Takes rules one by one, and goes on past those that it refuses.
pub struct GrowingSet<'a> {
    compiler: Compiler,
    recipe: Recipe,
    given: Option<Given<'a>>,
    builder: RuleSetBuilder,
    /// By folded name and spelling.
    slots: HashMap<(Vec<u8>, Spelling), u32>,
    /// By folded name, the slot of its first spelling.
    origins: HashMap<Vec<u8>, usize>,
    inputs: Vec<Input>,
    offered: usize,
}

impl GrowingSet<'_> {
    pub fn is_full(&self) -> bool {
        self.builder.is_full()
    }

    pub fn add(&mut self, name: &str, condition: &str) -> Result<(), Error> {
        self.offered += 1;
        self.try_add(name, condition).map_err(|error| error.in_rule(self.offered - 1, name))
    }

    fn try_add(&mut self, name: &str, condition: &str) -> Result<(), Error> {
        let (source, mut unit) = self.compiler.read_whole(Kind::Condition, condition)?;
        let inputs = self.given.map(|given| usage::split(&mut unit, given)).unwrap_or_default();
        let (code, patterns) = self.compiler.emit(unit);
        let own = code.variables.iter().filter(|it| it.role() != Role::Temporary);
        let spellings =
            inputs.iter().map(|it| it.spelling).chain(std::iter::repeat(Spelling::default()));
        let (mut slots, mut new) = (Vec::new(), Vec::new());
        for key in own.map(|it| code.names.to_vec(it.name().as_bytes())).zip(spellings) {
            slots.push(self.slots.get(&key).copied().unwrap_or_else(|| {
                new.push(key);
                (self.slots.len() + new.len() - 1) as u32
            }));
        }
        let added = self.builder.add((name, &slots), (code, source, &self.recipe), &patterns);
        added.map_err(|fault| Error::new(fault, None))?;
        for (name, spelling) in new {
            let origin = *self.origins.entry(name.clone()).or_insert(self.inputs.len());
            self.slots.insert((name, spelling), self.inputs.len() as u32);
            self.inputs.push(Input { origin, spelling, ..Input::default() });
        }
        for (input, &slot) in inputs.into_iter().zip(&slots) {
            self.inputs[slot as usize].absorb(input, |own| slots[own] as usize);
        }
        Ok(())
    }

    /// Also gives one input for each variable.
    pub fn finish(self) -> (RuleSet, Vec<Input>) {
        (self.builder.finish(), self.inputs)
    }
}
