//! `condc build`: saving bytecode.

use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use clap::Args;
use condc::Compiler;
use condc::driver::failure::{Failure, Outcome, shown_path};

use crate::options::{Compiled, SourceOptions};

const EXAMPLES: &str = "\
Examples:
  condc build -d datamine '$au#>=2.5, $rock#<>waste' -o ore.cbc
  condc filter -p ore.cbc assays.csv
  condc build -f backup.btm -o backup.cbc
  condc build -d tcc --rules alerts.rules -o alerts.cbr";

/// Save the bytecode of a condition, a script or a set of rules, for `-p` or for the crate condc-vm
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Build {
    #[command(flatten)]
    source: SourceOptions,

    /// The file to write
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,
}

impl Build {
    pub fn execute(self) -> Outcome {
        let refusal = |cause: &dyn std::fmt::Display| {
            Failure::new(format_args!("cannot write {}: {cause}", shown_path(&self.output)))
        };
        let bytes = match self.source.compile(Compiler::check, Compiler::compile)? {
            Compiled::Program(program) => program.to_bytes(),
            Compiled::Rules(rules) => rules.to_bytes(),
        };
        let values = "a saved program holds types, but no values: give them again with `-p`";
        self.source.warnings().warn(self.source.gives_values().then_some(values))?;
        let target = behind_links(&self.output).map_err(|error| refusal(&error))?;
        if self.source.file().and_then(|it| fs::canonicalize(it).ok()).as_ref() == Some(&target) {
            return Err(refusal(&"it is the script itself"));
        }
        replace(&target, &bytes).map_err(|error| refusal(&error))?;
        Ok(0)
    }
}

/// The file that a path leads to, even if it is yet to be made, so that a link stays one.
fn behind_links(path: &Path) -> io::Result<PathBuf> {
    match (fs::metadata(path), fs::read_link(path)) {
        // A circle of links gives another error, so this ends.
        (Err(error), Ok(next)) if error.kind() == io::ErrorKind::NotFound => {
            behind_links(&path.with_file_name("").join(next))
        }
        (Err(error), Ok(_)) => Err(error),
        _ => Ok(fs::canonicalize(path).unwrap_or_else(|_| path.to_owned())),
    }
}

/// Writes beside the file and then renames, so that a failure leaves an older file whole.
fn replace(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let older = fs::metadata(path).ok();
    if older.as_ref().is_some_and(|older| !older.is_file()) {
        // A device or a pipe has no content to keep, and must not be replaced by a file.
        return fs::write(path, bytes);
    }
    let folder = path.parent().filter(|it| !it.as_os_str().is_empty()).unwrap_or(Path::new("."));
    // Unlike a usual temporary file, this one gets the permissions of any new file.
    let create = |path: &Path| fs::File::create_new(path);
    let mut draft = tempfile::Builder::new().prefix(".condc").make_in(folder, create)?;
    draft.write_all(bytes)?;
    if let Some(older) = older {
        draft.as_file().set_permissions(older.permissions())?;
    }
    draft.as_file().sync_all()?;
    draft.persist(path).map(drop).map_err(|failure| failure.error)
}
