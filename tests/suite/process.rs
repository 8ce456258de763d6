//! Running the real command in a directory of its own.

use std::ffi::OsStr;
use std::path::Path;
use std::process::{Command, Stdio};
use std::{env, fs};

use tempfile::TempDir;

pub struct Sandbox(TempDir);

#[derive(Debug)]
pub struct Done {
    /// `None` if a signal ended it.
    pub status: Option<i32>,
    pub output: String,
    pub errors: String,
}

impl Sandbox {
    pub fn new() -> Self {
        Self(TempDir::new().unwrap())
    }

    pub fn path(&self) -> &Path {
        self.0.path()
    }

    /// Adds a file, or a directory if the name ends in `/`.
    pub fn with(self, name: &str, content: impl AsRef<[u8]>) -> Self {
        let path = self.path().join(name);
        if name.ends_with('/') {
            fs::create_dir_all(path).unwrap();
        } else {
            fs::create_dir_all(path.parent().unwrap()).unwrap();
            fs::write(path, content).unwrap();
        }
        self
    }

    /// The command, with no input and only as much environment as it takes to start programs.
    pub fn command(&self, arguments: &[impl AsRef<OsStr>]) -> Command {
        let kept = ["PATH", "SystemRoot"].map(|name| Some((name, env::var_os(name)?)));
        let mut command = Command::new(env!("CARGO_BIN_EXE_condc"));
        command.args(arguments).current_dir(self.path()).stdin(Stdio::null());
        command.env_clear().envs(kept.into_iter().flatten()).env("LC_ALL", "C.UTF-8");
        command
    }

    pub fn condc(&self, arguments: &[&str]) -> Done {
        Done::of(&mut self.command(arguments))
    }
}

impl Done {
    pub fn of(command: &mut Command) -> Self {
        let done = command.output().unwrap();
        let text = |bytes| String::from_utf8_lossy(bytes).into_owned();
        Self { status: done.status.code(), output: text(&done.stdout), errors: text(&done.stderr) }
    }

    #[track_caller]
    pub fn assert_prints(&self, status: i32, output: &str) {
        assert_eq!((self.status, &*self.output), (Some(status), output), "{}", self.errors);
    }

    /// It failed as the command itself does, with a message that holds `cause`.
    #[track_caller]
    pub fn assert_fails(&self, cause: &str) {
        let is_reported = self.errors.starts_with("error") && self.errors.contains(cause);
        assert!(self.status == Some(2) && is_reported, "expected {cause:?} in {self:#?}");
    }
}
