//! Paths, handles and processes on Windows.

use std::ffi::{OsStr, OsString};
use std::fs::{self, File};
use std::io::{self, Write};
use std::os::windows::io::{AsHandle, OwnedHandle};
use std::path::{Path, PathBuf};
use std::process::{Command, ExitStatus};

/// Names here are UTF-16, so bytes that are not UTF-8 name nothing.
pub fn os_string(text: &[u8]) -> OsString {
    String::from_utf8_lossy(text).into_owned().into()
}

pub fn into_file(handle: impl Into<OwnedHandle>) -> File {
    handle.into().into()
}

pub fn duplicate(handle: impl AsHandle) -> io::Result<File> {
    handle.as_handle().try_clone_to_owned().map(into_file)
}

/// The metadata of a pipe is that of a file, as long as what is waiting in it.
pub fn stored_size(file: &File) -> Option<u64> {
    let is_stored = winapi_util::file::typ(file).is_ok_and(|it| it.is_disk());
    file.metadata().ok().filter(|it| is_stored && it.is_file()).map(|it| it.len())
}

pub fn is_null_device(path: &[u8]) -> bool {
    path.eq_ignore_ascii_case(b"//./nul")
}

pub fn is_readable(path: &Path) -> bool {
    if path.is_dir() { fs::read_dir(path).is_ok() } else { File::open(path).is_ok() }
}

pub fn is_writable(path: &Path) -> bool {
    use std::os::windows::fs::OpenOptionsExt;
    // Without it no directory can be opened.
    const FILE_FLAG_BACKUP_SEMANTICS: u32 = 0x0200_0000;
    File::options().write(true).custom_flags(FILE_FLAG_BACKUP_SEMANTICS).open(path).is_ok()
}

/// Safe Rust has no way to list the processes.
pub fn is_running(_: &Path) -> bool {
    false
}

/// The program that this path names, if any. Its extension may be left off.
pub fn executable(path: PathBuf) -> Option<PathBuf> {
    let extended = [".com", ".exe", ".bat", ".cmd"].map(|extension| {
        let mut extended = path.clone().into_os_string();
        extended.push(extension);
        PathBuf::from(extended)
    });
    let as_written = path.extension().is_some().then_some(path);
    as_written.into_iter().chain(extended).find(|it| it.is_file())
}

/// Prepares to start the program at `path`. That is absolute, which has removed any final dots
/// and blanks that could hide its extension.
pub fn program(path: &Path, _: &OsStr) -> io::Result<Command> {
    let name = path.as_os_str().as_encoded_bytes().to_ascii_lowercase();
    if name.ends_with(b".bat") || name.ends_with(b".cmd") {
        let why = "it is a batch file, whose arguments cmd.exe would read as commands";
        return Err(io::Error::new(io::ErrorKind::PermissionDenied, why));
    }
    Ok(Command::new(path))
}

pub fn is_no_program(error: &io::Error) -> bool {
    const ERROR_BAD_EXE_FORMAT: i32 = 193;
    error.raw_os_error() == Some(ERROR_BAD_EXE_FORMAT)
}

pub fn exit_code(status: ExitStatus) -> i32 {
    status.code().unwrap_or(-1)
}

/// There is no signal for it, so any failure may be that.
pub fn died_of_closed_pipe(status: ExitStatus) -> bool {
    !status.success()
}

pub fn has_lost_reader(pipe: impl AsHandle) -> bool {
    let written = duplicate(pipe).and_then(|mut pipe| pipe.write(&[]));
    written.is_err_and(|error| error.kind() == io::ErrorKind::BrokenPipe)
}
