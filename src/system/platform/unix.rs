//! Paths, handles and processes on Unix.

use std::ffi::{OsStr, OsString};
use std::fs::{self, File};
use std::io;
use std::os::fd::{AsFd, OwnedFd};
use std::os::unix::ffi::OsStrExt;
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::path::{Path, PathBuf};
use std::process::{Command, ExitStatus};

use rustix::event::{PollFd, PollFlags, Timespec, poll};
use rustix::fs::{Access, access};
use rustix::io::Errno;
use rustix::process::Signal;

pub fn os_string(text: &[u8]) -> OsString {
    OsStr::from_bytes(text).to_owned()
}

pub fn into_file(handle: impl Into<OwnedFd>) -> File {
    handle.into().into()
}

pub fn duplicate(handle: impl AsFd) -> io::Result<File> {
    handle.as_fd().try_clone_to_owned().map(into_file)
}

/// The size of a file that is no pipe or device.
pub fn stored_size(file: &File) -> Option<u64> {
    file.metadata().ok().filter(|it| it.is_file()).map(|it| it.len())
}

pub fn is_null_device(path: &[u8]) -> bool {
    path == b"/dev/null"
}

pub fn is_readable(path: &Path) -> bool {
    access(path, Access::READ_OK).is_ok()
}

pub fn is_writable(path: &Path) -> bool {
    access(path, Access::WRITE_OK).is_ok()
}

/// It is false where there is no `/proc`, and for the processes that this user may not inspect.
pub fn is_running(program: &Path) -> bool {
    let (Ok(program), Ok(processes)) = (program.canonicalize(), fs::read_dir("/proc")) else {
        return false;
    };
    processes.flatten().any(|it| fs::read_link(it.path().join("exe")).is_ok_and(|it| it == program))
}

/// The program that this path names, if any.
pub fn executable(path: PathBuf) -> Option<PathBuf> {
    (path.is_file() && access(&path, Access::EXEC_OK).is_ok()).then_some(path)
}

/// Prepares to start the program at `path`, which the script called `name`.
pub fn program(path: &Path, name: &OsStr) -> io::Result<Command> {
    let mut program = Command::new(path);
    program.arg0(name);
    Ok(program)
}

pub fn is_no_program(error: &io::Error) -> bool {
    Errno::from_io_error(error) == Some(Errno::NOEXEC)
}

pub fn exit_code(status: ExitStatus) -> i32 {
    status.code().unwrap_or_else(|| 128 + status.signal().unwrap_or(0))
}

/// A program that is itself a shell reports such a death by its exit code.
pub fn died_of_closed_pipe(status: ExitStatus) -> bool {
    exit_code(status) == 128 + Signal::PIPE.as_raw()
}

pub fn has_lost_reader(pipe: impl AsFd) -> bool {
    let mut watched = [PollFd::new(&pipe, PollFlags::OUT)];
    poll(&mut watched, Some(&Timespec::default())).is_ok()
        && watched[0].revents().intersects(PollFlags::ERR | PollFlags::HUP)
}
