//! A working directory of the host's own, and the files that paths reach from it.

use std::fs::{self, File, OpenOptions};
use std::io;
use std::path::{self, Component, Path, PathBuf};

use condc_vm::fault::Escaped;
use condc_vm::search::drive_length;
use condc_vm::{FileInfo, FileKind};

use super::platform;

/// Until it is changed it is empty, and so the process's.
#[derive(Clone, Default)]
pub(super) struct Directory(PathBuf);

impl Directory {
    /// The path of the directory, if it is not the process's.
    pub fn changed(&self) -> Option<&Path> {
        Some(&*self.0).filter(|path| !path.as_os_str().is_empty())
    }

    pub fn change(&mut self, path: &[u8]) -> io::Result<()> {
        let target = normalized(&self.resolve(path)?)?;
        if !fs::metadata(&target)?.is_dir() {
            return Err(io::ErrorKind::NotADirectory.into());
        }
        self.0 = target;
        Ok(())
    }

    /// The path to give to the system.
    pub fn resolve(&self, path: &[u8]) -> io::Result<PathBuf> {
        let missing = |why| Err(io::Error::new(io::ErrorKind::NotFound, why));
        match path {
            b"" => missing("the path is empty"),
            _ if has_foreign_drive(path) => missing("this system has no drive letters"),
            _ => Ok(self.join(platform::os_string(path))),
        }
    }

    pub fn join(&self, path: impl AsRef<Path>) -> PathBuf {
        self.0.join(path)
    }

    pub fn describe(&self, path: &[u8]) -> Option<FileInfo> {
        if platform::is_null_device(path) {
            return Some(FileInfo::new(FileKind::File, 0));
        }
        let path = self.resolve(path).ok()?;
        let own = fs::symlink_metadata(&path).ok()?;
        let is_link = own.is_symlink();
        let mut info = match if is_link { fs::metadata(&path) } else { Ok(own) } {
            Ok(target) if target.is_file() => FileInfo::new(FileKind::File, target.len()),
            Ok(target) if target.is_dir() => FileInfo::new(FileKind::Directory, 0),
            Ok(_) => FileInfo::new(FileKind::Device, 0),
            Err(_) => FileInfo::new(FileKind::BrokenLink, 0),
        };
        info.is_link = is_link;
        Some(info)
    }

    pub fn list(&self, path: &[u8]) -> Vec<Vec<u8>> {
        let entries = self.resolve(path).and_then(fs::read_dir).into_iter().flatten();
        entries.map_while(Result::ok).map(|entry| entry.file_name().into_encoded_bytes()).collect()
    }

    /// Opens what is no directory. An error names the path.
    pub fn open(&self, path: &[u8], options: &OpenOptions) -> io::Result<File> {
        let open = || {
            let file = options.open(self.resolve(path)?)?;
            let is_directory = file.metadata().is_ok_and(|it| it.is_dir());
            if is_directory { Err(io::ErrorKind::IsADirectory.into()) } else { Ok(file) }
        };
        open().map_err(|error| about(path, &error))
    }

    /// Whether a drive, or the directory at which one is mounted, can be used.
    pub fn is_ready(&self, drive: &[u8]) -> bool {
        !drive.is_empty() && self.resolve(&[drive, b"/"].concat()).is_ok_and(|root| root.is_dir())
    }

    pub fn absolute(&self, path: &[u8]) -> io::Result<Vec<u8>> {
        if has_foreign_drive(path) {
            let (drive, rest) = path.split_at(drive_length(path));
            let rest = self.absolute(&[b"/", rest].concat())?;
            let rest = rest.into_iter().map(|byte| if byte == b'/' { b'\\' } else { byte });
            return Ok(drive.iter().copied().chain(rest).collect());
        }
        let mut full = normalized(&self.resolve(if path.is_empty() { b"." } else { path })?)?;
        if path.ends_with(b"/") {
            full.push("");
        }
        Ok(full.into_os_string().into_encoded_bytes())
    }

    /// As `absolute`, with the links resolved in as much of the path as exists.
    pub fn canonical(&self, path: &[u8]) -> io::Result<Vec<u8>> {
        let Ok(full) = self.resolve(path).and_then(path::absolute) else {
            return self.absolute(path);
        };
        let resolved = full.ancestors().find_map(|existing| {
            Some(existing.canonicalize().ok()?.join(full.strip_prefix(existing).ok()?))
        });
        let resolved = normalized(&resolved.unwrap_or(full))?.into_os_string().into_encoded_bytes();
        // Windows marks a resolved path as one to be taken literally.
        Ok(match resolved.strip_prefix(br"\\?\") {
            Some(plain) if drive_length(plain) > 0 => plain.to_vec(),
            Some([b'U', b'N', b'C', share @ ..]) => [br"\", share].concat(),
            _ => resolved,
        })
    }
}

/// The same error with the path, of which `Shown` would often cut off the name.
pub(super) fn about(path: &[u8], error: &io::Error) -> io::Error {
    const MOST_BYTES: usize = 300;
    let cut = if path.len() > MOST_BYTES { "…" } else { "" };
    let path = Escaped(&path[..path.len().min(MOST_BYTES)]);
    io::Error::new(error.kind(), format!("`{path}{cut}`: {error}"))
}

fn has_foreign_drive(path: &[u8]) -> bool {
    !cfg!(windows) && drive_length(path) > 0
}

/// The absolute path without `.` and `..`, judged by its text alone.
fn normalized(path: &Path) -> io::Result<PathBuf> {
    let mut full = PathBuf::new();
    for component in path::absolute(path)?.components() {
        if component == Component::ParentDir {
            full.pop();
        } else {
            full.push(component);
        }
    }
    Ok(full)
}
