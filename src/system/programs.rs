//! Starting programs, never through a shell.

use std::collections::BTreeMap;
use std::env;
use std::ffi::{OsStr, OsString};
use std::io;
use std::path::{self, PathBuf};

use condc_vm::Command;
use condc_vm::fault::Shown;

use super::{SystemHost, platform};
use crate::dialect::Dialect;

impl SystemHost {
    pub(super) fn start(&mut self, command: &Command<'_>) -> io::Result<i32> {
        let environment = self.variables.for_program(command);
        let mut arguments = command.arguments();
        let is_call = self.dialect == Dialect::Tcc && command.name().eq_ignore_ascii_case(b"call");
        let name = if is_call { arguments.next().unwrap_or_default() } else { command.name() };
        let path = self.find_program(name, &environment)?;
        let mut program = platform::program(&path, &platform::os_string(name))?;
        program.args(arguments.map(platform::os_string)).env_clear().envs(&environment);
        if let Some(directory) = self.directory.changed() {
            program.current_dir(directory);
        }
        self.streams.attach(&mut program)?;

        let status = program.status().map_err(|error| match platform::is_no_program(&error) {
            true => not_found("the file is no program"),
            false => blame_variable(&error, &environment).unwrap_or(error),
        })?;
        // A loop around the program ends as it would if the script itself had printed.
        if platform::died_of_closed_pipe(status) && self.streams.is_output_closed() {
            return Err(io::ErrorKind::BrokenPipe.into());
        }
        Ok(platform::exit_code(status))
    }

    fn find_program(
        &mut self,
        name: &[u8],
        environment: &BTreeMap<OsString, OsString>,
    ) -> io::Result<PathBuf> {
        if name.contains(&b'/') || name.contains(&b'\\') {
            let path = self.locate(name)?;
            let found = platform::executable(path::absolute(self.directory.resolve(&path)?)?);
            return found.ok_or_else(|| not_found("there is no program at that path"));
        }
        let name = platform::os_string(name);
        search_path(environment)
            .filter_map(|directory| path::absolute(self.directory.join(directory).join(&name)).ok())
            .find_map(platform::executable)
            .ok_or_else(|| not_found("no program of that name is in PATH"))
    }
}

/// The directories of the environment's `PATH`.
pub(super) fn search_path(
    environment: &BTreeMap<OsString, OsString>,
) -> impl Iterator<Item = PathBuf> {
    let in_any_case = || environment.iter().find(|it| it.0.eq_ignore_ascii_case("PATH"));
    let list = environment.get_key_value(OsStr::new("PATH")).or_else(in_any_case);
    let directories = list.into_iter().flat_map(|(_, list)| env::split_paths(list));
    directories.filter(|directory| !directory.as_os_str().is_empty())
}

/// The system's refusal of an environment does not say which variable is at fault.
fn blame_variable(
    error: &io::Error,
    environment: &BTreeMap<OsString, OsString>,
) -> Option<io::Error> {
    /// No system refuses a smaller one, so the arguments are too long.
    const LARGE: usize = 4096;
    let mut variables = environment
        .iter()
        .map(|(name, value)| (Shown(name.as_encoded_bytes()), value.as_encoded_bytes()));
    let message = match error.kind() {
        io::ErrorKind::InvalidInput => {
            let (name, _) = variables.find(|(_, value)| value.contains(&0))?;
            format!("the variable {name} holds a NUL, which an environment cannot")
        }
        io::ErrorKind::ArgumentListTooLong => {
            let sizes = variables.map(|(name, value)| (name, value.len()));
            let (name, size) = sizes.max_by_key(|it| it.1).filter(|it| it.1 >= LARGE)?;
            format!(
                "its arguments and variables are too long, and the variable {name} has {size} bytes"
            )
        }
        _ => return None,
    };
    Some(io::Error::new(error.kind(), message))
}

fn not_found(why: &str) -> io::Error {
    io::Error::new(io::ErrorKind::NotFound, why)
}
