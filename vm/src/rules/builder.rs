//! Making a set, from fresh bytecode or from saved.

use std::sync::Arc;

use foldhash::{HashMap, HashSet};

use super::index::Index;
use super::rule::StoredRule;
use super::saved;
use super::set::{LinkedSet, RuleSet};
use crate::bytecode::saved::{self as saved_program, Envelope, Recipe, damaged};
use crate::bytecode::{Bytecode, Kind, LabelRules, Labels, Listing, Op, Place, Predicate};
use crate::error::{Error, ErrorKind, Fault, Limits, Shown, Source};
use crate::interpret::{Executable, PreparedPredicate};
use crate::link::{Next, Notation, Pool};
use crate::pattern::{CompiledPattern, Pattern};
use crate::row::runner_of;
use crate::value::Fold;
use crate::variable::{Names, Variable};

/// What a set takes while it is built, roughly: for a byte of a saved rule, and for a distinct test.
const BYTES_A_SAVED_BYTE: usize = 6;
const BYTES_A_TEST: usize = 1000;

/// Takes rules one by one. One that it refuses leaves no trace, unless it has passed a limit.
#[doc(hidden)]
pub struct RuleSetBuilder {
    rules: Vec<StoredRule>,
    starts: Vec<Next>,
    taken_names: HashSet<Box<str>>,
    variables: Vec<Variable>,
    /// How variables' names are compared.
    names: Fold,
    compares_types: bool,
    pool: Pool,
    patterns: HashMap<Pattern, Arc<CompiledPattern>>,
    bytes: usize,
    limits: Limits,
}

impl RuleSetBuilder {
    pub fn new(limits: Limits) -> Self {
        let (rules, starts, taken_names, variables, compares_types, pool, patterns, bytes) =
            Default::default();
        Self {
            rules,
            starts,
            taken_names,
            variables,
            names: Fold::None,
            compares_types,
            pool,
            patterns,
            bytes,
            limits,
        }
    }

    /// Whether it has passed a limit, and so takes no more.
    pub fn is_full(&self) -> bool {
        self.check_room().is_err()
    }

    /// `slots` has the set's variable for each of the rule's. A new one takes the next free slot.
    pub fn add(
        &mut self,
        (name, slots): (&str, &[u32]),
        (code, source, recipe): (Bytecode, Arc<Source>, &Recipe),
        patterns: &HashMap<Pattern, Arc<CompiledPattern>>,
    ) -> Result<(), Fault> {
        let program = saved_program::write(&code, recipe, &source).into();
        let executable = Executable::new(code, source, &self.limits, patterns)?;
        self.admit(
            StoredRule { name: name.into(), slots: slots.into(), program },
            &executable,
            recipe,
        )
    }

    fn add_saved(&mut self, rule: StoredRule) -> Result<(), Fault> {
        let envelope = Envelope::open(&rule.program)?;
        let (code, Envelope { source, recipe, .. }) = (envelope.decode(&self.limits)?, envelope);
        let executable = Executable::new(code, Arc::new(source), &self.limits, &self.patterns)?;
        self.admit(rule, &executable, &recipe)
    }

    fn admit(
        &mut self,
        rule: StoredRule,
        program: &Executable,
        recipe: &Recipe,
    ) -> Result<(), Fault> {
        if self.taken_names.contains(&rule.name) {
            let message = format!("an earlier rule has the name {} too", Shown(&*rule.name));
            return Err(
                Fault::new(ErrorKind::Input, message).with_help("give each rule a name of its own")
            );
        }
        self.check_variables(program, &rule.slots)?;
        for (own, &slot) in program.inputs.iter().zip(&rule.slots) {
            match self.variables.get_mut(slot as usize) {
                Some(shared) if shared.ty().is_none() && own.ty().is_some() => {
                    *shared = Variable::new(shared.name().to_owned(), own.ty(), shared.role());
                }
                Some(_) => {}
                None => self.variables.push(own.clone()),
            }
        }
        for pair in program.code.predicates.iter().zip(&program.checks) {
            if let (Predicate::Matches(pattern), PreparedPredicate::Matches(compiled)) = pair
                && !self.patterns.contains_key(pattern)
            {
                self.bytes += compiled.bytes();
                self.patterns.insert(pattern.clone(), Arc::clone(compiled));
            }
        }
        let is_linked = recipe.optimize && !recipe.explain;
        self.starts.push(if is_linked {
            self.pool.add(program, &rule.slots, &self.limits)
        } else {
            Next::SURPRISE
        });
        self.names = program.code.names;
        self.compares_types |= program.compares_types;
        self.bytes += BYTES_A_SAVED_BYTE * (rule.program.len() + rule.name.len());
        self.taken_names.insert(rule.name.clone());
        self.rules.push(rule);
        self.check_room()
    }

    fn check_variables(&self, program: &Executable, slots: &[u32]) -> Result<(), Fault> {
        let new =
            slots.iter().map(|&slot| slot as usize).filter(|&slot| slot >= self.variables.len());
        let are_in_turn = new.zip(self.variables.len()..).all(|(slot, free)| slot == free);
        if program.code.kind != Kind::Condition
            || slots.len() != program.inputs.len()
            || !are_in_turn
        {
            return Err(damaged("a rule does not fit the set"));
        }
        let mut types = HashMap::default();
        for (own, &slot) in program.inputs.iter().zip(slots) {
            let shared = self.variables.get(slot as usize).and_then(Variable::ty);
            let Some(ty) = own.ty() else { continue };
            let earlier = *types.entry(slot).or_insert(shared.unwrap_or(ty));
            if ty != earlier {
                let message = format!(
                    "{} is of type {ty} here, but of type {earlier} in an earlier rule",
                    Shown(own.name())
                );
                return Err(Fault::new(ErrorKind::Type, message)
                    .with_help("all rules read one row, so a variable has one type"));
            }
        }
        Ok(())
    }

    fn check_room(&self) -> Result<(), Fault> {
        let Limits { rules, rule_set_bytes, .. } = self.limits;
        // Steps are numbered in 32 bits, and each counts for more than eight bytes.
        let most_bytes = rule_set_bytes.min((u32::MAX as usize).saturating_mul(8));
        if self.rules.len() > rules {
            Err(Fault::limit(format_args!("the set has more than {rules} rules"), "rules"))
        } else if self.bytes + BYTES_A_TEST * self.pool.tests.len() > most_bytes {
            Err(Fault::limit(
                format_args!("the set takes more than {most_bytes} bytes"),
                "rule_set_bytes",
            ))
        } else {
            Ok(())
        }
    }

    pub fn finish(self) -> RuleSet {
        let Self {
            rules, starts, variables, names, compares_types, pool, patterns, limits, ..
        } = self;
        let frame = Executable { compares_types, ..frame(variables, names, &limits) };
        let pooled = pool.finish(&frame, &limits);
        let listing = Listing::new(&frame.code, &frame.facts, &frame.source, Vec::new());
        let index = Index::new(&pooled, &starts, &Notation::of_pool(&pooled, &listing), &limits);
        let (predicate_count, (steps, tests)) =
            (pooled.predicate_count(), pooled.assemble(runner_of));
        let types = frame
            .inputs
            .iter()
            .enumerate()
            .filter_map(|(slot, it)| Some((slot, it.ty()?)))
            .collect();
        let names = Names::new(&frame.inputs, &frame.directory);
        RuleSet(Arc::new(LinkedSet {
            rules,
            frame,
            names,
            types,
            starts,
            steps,
            tests,
            predicate_count,
            patterns,
            index,
            limits,
        }))
    }
}

fn frame(variables: Vec<Variable>, names: Fold, limits: &Limits) -> Executable {
    let code = Bytecode {
        kind: Kind::Condition,
        ops: vec![Op::Answer { truth: false }],
        places: vec![Place::default()],
        variables,
        names,
        constants: Vec::new(),
        predicates: Vec::new(),
        functions: Vec::new(),
        faults: Vec::new(),
        labels: Labels::new(LabelRules { fold: names, search_onward: false }, Vec::new()),
        tests: Vec::new(),
    };
    Executable::new(code, Arc::default(), limits, &HashMap::default())
        .expect("one answer is a valid program")
}

impl RuleSet {
    /// Loads and verifies a set that this release or an earlier one saved.
    ///
    /// # Errors
    /// If the bytes are damaged, of a later version, or no valid set.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, Error> {
        Self::from_bytes_with(bytes, Limits::default())
    }

    /// As [`from_bytes`](Self::from_bytes), for loading and matching under other limits.
    ///
    /// # Errors
    /// As for `from_bytes`, and if the set is past the limits.
    pub fn from_bytes_with(bytes: &[u8], limits: Limits) -> Result<Self, Error> {
        let mut builder = RuleSetBuilder::new(limits);
        saved::read(bytes, |rule| builder.add_saved(rule))
            .map_err(|fault| Error::new(fault, None))?;
        Ok(builder.finish())
    }
}
