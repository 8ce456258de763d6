//! The variables that a script starts with, and the environment of the programs that it starts.

use std::collections::BTreeMap;
use std::env;
use std::ffi::{OsStr, OsString};
use std::sync::{Arc, OnceLock};

use condc_vm::bytecode::Role;
use condc_vm::{Command, Value};

use super::{is_shell, platform};
use crate::dialect::Dialect;
use crate::internal;

/// Cheap to clone, as each stage of a pipe does.
#[derive(Clone)]
pub(super) struct Variables {
    dialect: Dialect,
    /// The caller's, each with its spelling, by folded name.
    given: Arc<BTreeMap<Vec<u8>, Given>>,
    /// The process's environment, by folded name, as it was when it was first needed.
    inherited: Arc<OnceLock<BTreeMap<Vec<u8>, Vec<Inherited>>>>,
}

type Given = (String, Option<Vec<u8>>);
type Inherited = (OsString, OsString);

impl Variables {
    pub fn new(dialect: Dialect) -> Self {
        Self { dialect, given: Arc::default(), inherited: Arc::default() }
    }

    pub fn set(&mut self, name: &str, value: Value<'_>) {
        let key = self.key(name.as_ref());
        Arc::make_mut(&mut self.given).insert(key, (name.to_owned(), text_of(value)));
    }

    pub fn get(&self, name: &str) -> Option<Vec<u8>> {
        match self.given.get(&self.key(name.as_ref())) {
            Some((_, value)) => value.clone(),
            None => self.inherited(name).map(|(_, value)| value.as_encoded_bytes().to_vec()),
        }
    }

    pub fn names(&self) -> Vec<String> {
        let given = self.given.values().filter(|it| it.1.is_some()).map(|it| it.0.as_str());
        let inherited = self.environment().iter().filter(|it| !self.given.contains_key(it.0));
        let inherited = inherited.filter_map(|(_, spellings)| spellings.first()?.0.to_str());
        let inherited = inherited.filter(|name| self.inherited(name).is_some());
        given.chain(inherited).map(str::to_owned).collect()
    }

    /// The process's environment, with the caller's variables and then the script's laid over it.
    pub fn for_program(&self, command: &Command<'_>) -> BTreeMap<OsString, OsString> {
        let given = self.given.values().map(|(name, value)| (&**name, value.as_deref().into()));
        let mut laid = BTreeMap::new();
        for (name, value) in given.chain(command.variables()) {
            // A name keeps its first spelling, so that `set path=…` changes `PATH`.
            let first = self.inherited(name).map_or(OsStr::new(name), |(spelling, _)| spelling);
            if self.is_environment_name(name) {
                laid.entry(self.key(name.as_ref())).or_insert((first, None)).1 = text_of(value);
            }
        }

        let inherited = self.environment().values().flatten().cloned();
        let mut environment: BTreeMap<_, _> = inherited.collect();
        for (name, value) in laid.into_values() {
            match value {
                Some(value) => environment.insert(name.to_owned(), platform::os_string(&value)),
                None if is_shell(self.dialect) => environment.remove(name),
                // This script never saw the environment, so it has deleted nothing.
                None => None,
            };
        }
        environment
    }

    /// The entry of the environment that a script sees under this name.
    fn inherited(&self, name: &str) -> Option<&Inherited> {
        if !is_shell(self.dialect) || !self.is_environment_name(name) {
            return None;
        }
        let spellings = self.environment().get(&self.key(name.as_ref()))?;
        spellings.iter().find(|it| it.0 == name).or(spellings.first())
    }

    fn is_environment_name(&self, name: &str) -> bool {
        let role = (self.dialect.front_end().role)(name);
        !name.is_empty()
            && !name.contains(['=', '\0'])
            && !matches!(role, Role::Status | Role::Argument(_))
            && (role != Role::Internal || internal::find(self.dialect, name).is_none())
    }

    fn environment(&self) -> &BTreeMap<Vec<u8>, Vec<Inherited>> {
        self.inherited.get_or_init(|| {
            let mut by_key = BTreeMap::<_, Vec<_>>::new();
            for (name, value) in env::vars_os().collect::<BTreeMap<_, _>>() {
                by_key.entry(self.key(&name)).or_default().push((name, value));
            }
            by_key
        })
    }

    fn key(&self, name: &OsStr) -> Vec<u8> {
        self.dialect.front_end().names.to_vec(name.as_encoded_bytes())
    }
}

fn text_of(value: Value<'_>) -> Option<Vec<u8>> {
    (value != Value::Unset).then(|| value.text().to_vec())
}
