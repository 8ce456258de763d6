//! Running other commands: `CD`, and programs, which are never started through a shell.

use std::collections::BTreeMap;
use std::env;
use std::ffi::{OsStr, OsString};
use std::io;
use std::path::{self, PathBuf};

use condc_vm::fault::Shown;
use condc_vm::{Command, Stream};

use super::directory::about;
use super::{SystemHost, is_shell, platform};

impl SystemHost {
    pub(super) fn run(&mut self, command: &Command<'_>) -> io::Result<i32> {
        match target_of_cd(command) {
            Some(target) if is_shell(self.dialect) => self.change_directory(&target),
            _ => self.start(command),
        }
    }

    /// Without a target, prints where the script is.
    fn change_directory(&mut self, target: &[u8]) -> io::Result<i32> {
        if target.is_empty() {
            let line = [self.directory.absolute(b".")?, b"\n".to_vec()].concat();
            return self.streams.print(Stream::Output, &line).map(|()| 0);
        }
        let path = self.locate(target)?;
        let Err(error) = self.directory.change(&path) else { return Ok(0) };
        let complaint = format!("cannot change to the directory {}\n", about(target, &error));
        self.streams.print(Stream::Errors, complaint.as_bytes()).map(|()| 1)
    }

    fn start(&mut self, command: &Command<'_>) -> io::Result<i32> {
        let environment = self.variables.for_program(command);
        let path = self.find_program(command.name(), &environment)?;
        let mut program = platform::program(&path, &platform::os_string(command.name()))?;
        program.args(command.arguments().map(platform::os_string)).env_clear().envs(&environment);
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
        let in_any_case = || environment.iter().find(|it| it.0.eq_ignore_ascii_case("PATH"));
        let directories = environment.get_key_value(OsStr::new("PATH")).or_else(in_any_case);
        let directories = directories.into_iter().flat_map(|(_, list)| env::split_paths(list));
        let name = platform::os_string(name);
        directories
            .filter(|directory| !directory.as_os_str().is_empty())
            .filter_map(|directory| path::absolute(self.directory.join(directory).join(&name)).ok())
            .find_map(platform::executable)
            .ok_or_else(|| not_found("no program of that name is in PATH"))
    }
}

/// The directory that the command names, if it is a `CD`. Blanks in it need no quotes.
fn target_of_cd(command: &Command<'_>) -> Option<Vec<u8>> {
    let name = command.name();
    let (keyword, glued) =
        name.split_at(name.iter().take_while(|it| it.is_ascii_alphabetic()).count());
    let is_cd = keyword.eq_ignore_ascii_case(b"cd") || keyword.eq_ignore_ascii_case(b"chdir");
    if !is_cd || !matches!(glued, [] | [b'.', b'.', ..] | [b'\\', ..]) {
        return None;
    }
    let glued = Some(glued).filter(|it| !it.is_empty());
    let words: Vec<_> = glued.into_iter().chain(command.arguments()).collect();
    Some(match &words[..] {
        [switch, rest @ ..] if switch.eq_ignore_ascii_case(b"/d") && !rest.is_empty() => {
            rest.join(&b' ')
        }
        all => all.join(&b' '),
    })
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
