//! The library as `make install` leaves it, and C programs built against that alone.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

const WARNINGS: &str =
    "-Werror -Wall -Wextra -pedantic -Wconversion -Wshadow -Wcast-qual -Wwrite-strings -Wundef";

pub const C99: &str = "cc -x c -std=c99 -Wstrict-prototypes";

pub fn source(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

pub fn cargo_directory() -> &'static Path {
    Path::new(env!("CARGO_TARGET_TMPDIR")).parent().unwrap()
}

pub fn scratch() -> PathBuf {
    Path::new(env!("CARGO_TARGET_TMPDIR")).join("condc-c")
}

/// What a command prints. It must succeed.
#[track_caller]
pub fn output(command: &mut Command) -> String {
    let done = command.output().unwrap_or_else(|error| panic!("cannot start {command:?}: {error}"));
    let [printed, errors] = [&done.stdout, &done.stderr].map(|it| String::from_utf8_lossy(it));
    assert!(done.status.success(), "{command:?}: {}\n{printed}{errors}", done.status);
    printed.into_owned()
}

pub struct Installation {
    /// `DESTDIR`. The programs go there too.
    root: PathBuf,
}

impl Installation {
    const PREFIX: &str = "opt/condc";

    pub fn new(profile: &str) -> Self {
        let root = scratch().join(profile);
        if root.exists() {
            fs::remove_dir_all(&root).unwrap();
        }
        let mut make = Command::new("make");
        make.current_dir(source("")).arg("install").env("PROFILE", profile);
        make.env("CARGO_TARGET_DIR", cargo_directory());
        output(make.env("DESTDIR", &root).env("PREFIX", format!("/{}", Self::PREFIX)));
        Self { root }
    }

    pub fn path(&self, within: &str) -> PathBuf {
        self.root.join(Self::PREFIX).join(within)
    }

    /// Builds the file at `path` with a compiler's command line, against the shared library unless
    /// that has `-static`.
    pub fn build(&self, name: &str, compiler: &str, path: &str) -> PathBuf {
        let mut query = Command::new("pkg-config");
        query.env("PKG_CONFIG_LIBDIR", self.path("lib/pkgconfig"));
        query.env("PKG_CONFIG_SYSROOT_DIR", ".").args(["--cflags", "--libs", "condc"]);
        let flags = output(query.args(compiler.contains("-static").then_some("--static")));

        let mut words = compiler.split(' ').chain(WARNINGS.split(' '));
        let mut command = Command::new(words.next().unwrap());
        command.current_dir(&self.root).args(words).arg(source(path)).args(["-g", "-o", name]);
        command.arg(format!("-Wl,-rpath,$ORIGIN/{}/lib", Self::PREFIX));
        output(command.args(flags.split_whitespace()));
        self.root.join(name)
    }
}
