//! Finding and compiling the script that a CALL names.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use condc_vm::{Command, FileKind, Limits};

use super::programs::search_path;
use super::{SystemHost, platform};
use crate::compiler::Compiler;
use crate::dialect::Dialect;

impl SystemHost {
    pub(super) fn compile_called(&mut self, call: &Command<'_>) -> io::Result<Option<Vec<u8>>> {
        let Some(path) = self.find_script(call)? else { return Ok(None) };
        // The caller may have just written it.
        self.streams.flush_to_file()?;
        let path = platform::os_string(&self.directory.absolute(&path)?);
        let text = (self.read_script)(Path::new(&path))?;
        let mut compiler = Compiler::new(self.dialect).file_name(path.to_string_lossy());
        compiler.options.called = true;
        let program = compiler.compile_script(&text).map_err(|error| {
            io::Error::other(format!("line {}: {}", error.line().unwrap_or(1), error.message()))
        })?;
        Ok(Some(program.to_bytes()))
    }

    /// Looks in the working directory, and for a bare name then in those of `PATH`.
    fn find_script(&mut self, call: &Command<'_>) -> io::Result<Option<Vec<u8>>> {
        let endings: &[&str] = match self.dialect {
            Dialect::Tcc => &[".btm", ".bat", ".cmd"],
            Dialect::Dos9 => &[".bat", ".cmd"],
            _ => &[],
        };
        // TCC leaves the quotes on a script's arguments, and so on its name.
        let name: Vec<_> = call.name().iter().copied().filter(|&byte| byte != b'"').collect();
        let is_whole = endings.iter().any(|it| name.to_ascii_lowercase().ends_with(it.as_bytes()));
        let endings = if is_whole { &[""] } else { endings };
        let mut directories = vec![Vec::new()];
        if !name.contains(&b'/') && !name.contains(&b'\\') {
            let environment = self.variables.for_program(call);
            let listed = search_path(&environment).map(|it| it.join("").into_os_string());
            directories.extend(listed.map(|it| it.into_encoded_bytes()));
        }
        for directory in directories {
            for ending in endings {
                let path = self.locate(&[&directory, &name, ending.as_bytes()].concat())?;
                if self.directory.describe(&path).is_some_and(|it| it.kind == FileKind::File) {
                    return Ok(Some(path));
                }
            }
        }
        Ok(None)
    }
}

/// Reads one byte past the limit, so that the compiler refuses what is too long.
pub(super) fn read_utf8(path: &Path) -> io::Result<String> {
    io::read_to_string(File::open(path)?.take(Limits::default().source_bytes as u64 + 1))
}
