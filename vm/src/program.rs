//! A verified program, linked into the form in which it runs.

use std::fmt;
use std::sync::{Arc, OnceLock};

use foldhash::HashMap;

use crate::bytecode::saved::{self, Envelope, Recipe};
use crate::bytecode::{Bytecode, Dot, Kind, Listing};
use crate::error::{Error, Fault, Limits, Source};
use crate::interpret::{Executable, PreparedPredicate};
use crate::link::{LinkedListing, Plan};
use crate::pattern::{CompiledPattern, Pattern};
use crate::row::Runners;
use crate::variable::{Names, Variable};

/// A compiled condition or script.
///
/// It is immutable and cheap to clone, and any number of threads can share it, each with a
/// [`Vm`](crate::Vm) of its own. It displays as its listing, whose text may change between releases.
#[derive(Clone)]
pub struct Program(pub(crate) Arc<Linked>);

pub(crate) struct Linked {
    pub executable: Arc<Executable>,
    pub plan: Arc<Plan>,
    pub runners: Runners,
    pub limits: Limits,
    recipe: Recipe,
    /// Many programs are never asked by name.
    names: OnceLock<Names>,
}

impl Program {
    /// Verifies and links bytecode. `matchers` holds patterns that are compiled already.
    #[doc(hidden)]
    pub fn link(
        code: Bytecode,
        source: Arc<Source>,
        recipe: Recipe,
        limits: Limits,
        matchers: &HashMap<Pattern, Arc<CompiledPattern>>,
    ) -> Result<Self, Fault> {
        let executable = Arc::new(Executable::new(code, source, &limits, matchers)?);
        let plan = Arc::new(Plan::new(&executable, &limits, recipe.optimize && !recipe.explain));
        let runners = Runners::new(&executable, &plan);
        Ok(Self(Arc::new(Linked {
            executable,
            plan,
            runners,
            limits,
            recipe,
            names: OnceLock::new(),
        })))
    }

    /// The variables, in the order in which [`Vm::eval`](crate::Vm::eval) takes their values: those
    /// declared, or else in order of first use.
    pub fn variables(&self) -> &[Variable] {
        &self.0.executable.inputs
    }

    /// The place in [`variables`](Self::variables) of the one with this name. Case counts only if it
    /// does in the dialect, and STx's scope mark may be left out.
    pub fn slot(&self, name: &str) -> Option<usize> {
        self.names().slot(name)
    }

    pub(crate) fn names(&self) -> &Names {
        self.0.names.get_or_init(|| Names::new(self.variables(), &self.0.executable.directory))
    }

    /// Whether this is a script for [`Vm::run`](crate::Vm::run), and not a condition.
    pub fn is_script(&self) -> bool {
        self.0.executable.code.kind == Kind::Script
    }

    /// The text that was compiled. That of a script has plain line feeds and no byte-order mark.
    pub fn source(&self) -> &str {
        &self.0.executable.source.text
    }

    #[doc(hidden)]
    pub fn bytecode(&self) -> &Bytecode {
        &self.0.executable.code
    }

    /// The jumps as a graph in Graphviz's DOT language.
    pub fn dot(&self) -> impl fmt::Display + use<'_> {
        Dot(self.listing())
    }

    #[doc(hidden)]
    pub fn listing(&self) -> Listing<'_> {
        let Executable { code, facts, source, checks, .. } = &*self.0.executable;
        Listing::new(code, facts, source, checks.iter().map(PreparedPredicate::method).collect())
    }

    /// The comments that end the listing.
    #[doc(hidden)]
    pub fn linked_listing(&self) -> String {
        let Linked { executable, plan, .. } = &*self.0;
        LinkedListing { program: executable, plan, bytecode: &self.listing() }.to_string()
    }

    /// The program in its saved form. One program always gives the same bytes.
    pub fn to_bytes(&self) -> Vec<u8> {
        saved::write(self.bytecode(), &self.0.recipe, &self.0.executable.source)
    }

    /// Loads and verifies a program that this release or an earlier one saved.
    ///
    /// ```no_run
    /// use condc_vm::{Program, Value, Vm};
    ///
    /// let program = Program::from_bytes(&std::fs::read("ore.cbc")?)?;
    /// let is_ore = Vm::new(&program).eval(&[Value::from(3.1), Value::from("basalt")])?;
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// If the bytes are damaged, of a later version, or no valid program.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, Error> {
        Self::from_bytes_with(bytes, Limits::default())
    }

    /// As [`from_bytes`](Self::from_bytes), for loading and running under other limits.
    ///
    /// # Errors
    /// As for `from_bytes`, and if the source or a pattern is past the limits.
    pub fn from_bytes_with(bytes: &[u8], limits: Limits) -> Result<Self, Error> {
        Self::unpack(bytes, limits, &HashMap::default()).map_err(|it| Error::new(it, None))
    }

    pub(crate) fn unpack(
        bytes: &[u8],
        limits: Limits,
        matchers: &HashMap<Pattern, Arc<CompiledPattern>>,
    ) -> Result<Self, Fault> {
        let envelope = Envelope::open(bytes)?;
        let code = envelope.decode(&limits)?;
        Self::link(code, Arc::new(envelope.source), envelope.recipe, limits, matchers)
    }

    #[doc(hidden)]
    pub fn recipe(&self) -> (&Recipe, Option<&str>) {
        (&self.0.recipe, self.0.executable.source.name.as_deref())
    }
}

impl fmt::Display for Program {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}\n\n{}", self.listing(), self.linked_listing())
    }
}

impl fmt::Debug for Program {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Program").field("source", &self.source()).finish_non_exhaustive()
    }
}
