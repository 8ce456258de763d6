//! Finds the files that a path with wildcards stands for, by asking the host.

mod tree;

use std::io;

pub(crate) use self::tree::Levels;
use crate::error::{Fault, Limits, Shown};
use crate::host::{FileInfo, FileKind, Host};
use crate::pattern::{self, Cache, Syntax};
use crate::value::{Fold, Value};

/// How a written path is read. In each style both `/` and `\` separate.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PathStyle {
    /// Case is ignored and double quotes are dropped. The wildcards are those of
    /// [`Syntax::FileWildcard`], and `dir\NUL` stands for the directory.
    Dos,
    /// Case counts, and the wildcards are `*` and `?`.
    Unix,
    /// There are no wildcards.
    Plain,
    /// As `Dos`, with include lists such as `*.a;*.b`, and `**` for any number of directories.
    Extended,
}

impl PathStyle {
    /// The value that names this style to a function.
    pub const fn constant(self) -> &'static str {
        match self {
            PathStyle::Dos => "dos",
            PathStyle::Unix => "unix",
            PathStyle::Plain => "plain",
            PathStyle::Extended => "extended",
        }
    }

    pub(crate) fn named(value: Value<'_>) -> Result<Self, Fault> {
        let styles = [PathStyle::Dos, PathStyle::Unix, PathStyle::Plain, PathStyle::Extended];
        let found = styles.into_iter().find(|style| value == style.constant().into());
        found.ok_or_else(|| value.is_not("a style of path"))
    }

    pub(crate) fn is_dos(self) -> bool {
        matches!(self, PathStyle::Dos | PathStyle::Extended)
    }

    /// The path in the form that a host takes.
    pub fn for_host(self, written: &[u8]) -> Vec<u8> {
        let kept = written.iter().filter(|&&byte| !self.is_dos() || byte != b'"');
        kept.map(|&byte| if byte == b'\\' { b'/' } else { byte }).collect()
    }

    fn is_wild(self, byte: u8) -> bool {
        matches!(byte, b'*' | b'?') && self != PathStyle::Plain || byte == b'[' && self.is_dos()
    }

    fn of_names(self) -> pattern::Style {
        match self {
            PathStyle::Dos | PathStyle::Extended => {
                pattern::Style::new(Syntax::FileWildcard, Fold::Upper)
            }
            PathStyle::Unix | PathStyle::Plain => pattern::Style::new(Syntax::Wildcard, Fold::None),
        }
    }
}

pub(crate) fn is_separator(byte: u8) -> bool {
    matches!(byte, b'/' | b'\\')
}

/// The length of the `c:` with which a path starts, or 0.
pub fn drive_length(path: &[u8]) -> usize {
    if matches!(path, [letter, b':', ..] if letter.is_ascii_alphabetic()) { 2 } else { 0 }
}

/// Whether a name is that of the null device.
pub fn is_null(name: &[u8]) -> bool {
    name.eq_ignore_ascii_case(b"nul") || name.eq_ignore_ascii_case(b"nul:")
}

/// Refuses a device or a pipe, since even opening one can wait for ever.
pub(crate) fn refuse_device(host: &mut dyn Host, path: &[u8]) -> io::Result<()> {
    match host.file(path) {
        Ok(Some(FileInfo { kind: FileKind::Device, .. })) => {
            Err(io::Error::other("it is a device or a pipe, not a file"))
        }
        // A host may open files that it cannot describe.
        _ => Ok(()),
    }
}

/// Something that a search found.
pub(crate) struct Found {
    pub path: Vec<u8>,
    pub info: FileInfo,
}

/// Looks for files through a host.
pub struct Search<'a> {
    host: &'a mut dyn Host,
    limits: Limits,
    style: PathStyle,
    reach: Levels,
}

impl<'a> Search<'a> {
    pub fn new(host: &'a mut dyn Host, limits: Limits, style: PathStyle) -> Self {
        Self { host, limits, style, reach: Levels::default() }
    }

    /// All that matches, sorted by path.
    pub(crate) fn matches(&mut self, written: &[u8]) -> Result<Vec<Found>, Fault> {
        let mut found = self.matches_of_one(written)?;
        // A file whose name has the `;` wins.
        if found.is_empty() && self.style == PathStyle::Extended {
            for pattern in self.included(written) {
                found.append(&mut self.matches_of_one(&pattern)?);
                self.limits.check_value(found.len() * size_of::<Found>())?;
            }
        }
        let fold = self.style.of_names().fold;
        found.sort_by(|a, b| fold.compare(&a.path, &b.path).then_with(|| a.path.cmp(&b.path)));
        found.dedup_by(|a, b| a.path == b.path);
        Ok(found)
    }

    fn matches_of_one(&mut self, written: &[u8]) -> Result<Vec<Found>, Fault> {
        let (written, regex) = self.split_regex(written);
        let mut path = self.style.for_host(written);
        let name = name_offset(&path);
        if self.style.is_dos() && regex.is_none() && is_null(&path[name..]) {
            path.truncate(name);
            if name == drive_length(&path) {
                path.extend_from_slice(b"./");
            }
        }
        if path.is_empty() && regex.is_none() {
            return Ok(Vec::new());
        }

        let only_directories = regex.is_none() && path.ends_with(b"/");
        if only_directories {
            let end = path.iter().rposition(|&byte| byte != b'/').map_or(0, |last| last + 1);
            path.truncate(end.max(root_length(&path)));
        }
        let mut found = Vec::new();
        for path in self.walk(&path, regex.as_deref(), true)? {
            let is_wanted = |it: &FileInfo| !only_directories || it.kind == FileKind::Directory;
            found.extend(self.describe(&path)?.filter(is_wanted).map(|info| Found { path, info }));
        }
        Ok(found)
    }

    /// The host's path for one written without wildcards. It need not exist.
    pub fn locate(&mut self, written: &[u8]) -> Result<Vec<u8>, Fault> {
        let path = self.style.for_host(written);
        if !self.style.is_dos() || path.is_empty() {
            return Ok(path);
        }
        if let Some(found) = self.walk(&path, None, false)?.into_iter().min() {
            return Ok(found);
        }
        let (directory, name) = path.split_at(name_offset(&path));
        let found = self.walk(directory, None, false)?.into_iter().min();
        Ok(joined(found.as_deref().unwrap_or(directory), name))
    }

    /// Cuts off a last name of the form `::regex`, in which `\` is no separator.
    fn split_regex<'w>(&self, written: &'w [u8]) -> (&'w [u8], Option<Vec<u8>>) {
        let is_quote = |byte: &u8| *byte == b'"';
        let starts_name = |&at: &usize| {
            written[..at].iter().rfind(|byte| !is_quote(byte)).is_none_or(|&it| is_separator(it))
        };
        match memchr::memmem::find_iter(written, b"::").find(starts_name) {
            Some(at) if self.style.is_dos() => {
                let regex = written[at..].iter().copied().filter(|byte| !is_quote(byte));
                (&written[..at], Some(regex.collect()))
            }
            _ => (written, None),
        }
    }

    /// The paths that may match, found a level at a time so that their size can be bounded.
    fn walk(
        &mut self,
        path: &[u8],
        regex: Option<&[u8]>,
        wildcards: bool,
    ) -> Result<Vec<Vec<u8>>, Fault> {
        let style = self.style;
        let is_wild = |byte: &u8| wildcards && style.is_wild(*byte);
        let Levels { depths, has_dots } = self.reach.clone();
        let is_deep = depths != (0..=0);
        let open = path.iter().position(is_wild).or(is_deep.then_some(path.len()));
        let literal = open.map_or(path.len(), |at| name_offset(&path[..at]));
        // Only a part that does not exist as it is spelt can be in another case.
        let is_misspelt =
            style.is_dos() && literal > 0 && self.describe(&path[..literal])?.is_none();
        let start = if is_misspelt { root_length(path) } else { literal };

        let names = path[start..].split(|&byte| byte == b'/').filter(|name| !name.is_empty());
        let names = names.map(|name| (name, name.iter().any(is_wild)));
        let mut patterns = Cache::default();
        let mut reached = vec![path[..start].to_vec()];
        let mut names = names.chain(regex.map(|regex| (regex, true))).peekable();
        while let Some((name, is_pattern)) = names.next() {
            let is_last = names.peek().is_none();
            if is_last && is_deep {
                reached = self.subdirectories(reached, depths.clone())?;
            } else if !is_last && is_pattern && name == b"**" && style == PathStyle::Extended {
                reached = self.subdirectories(reached, 0..=usize::MAX)?;
                continue;
            }
            let (mut next, mut bytes) = (Vec::new(), 0);
            for directory in &reached {
                let entries = match is_pattern {
                    true => {
                        self.entries_matching(directory, name, is_last && has_dots, &mut patterns)?
                    }
                    false => self.entries_named(directory, name)?,
                };
                for entry in entries {
                    bytes += size_of::<Found>() + directory.len() + entry.len();
                    self.limits.check_value(bytes)?;
                    next.push(joined(directory, &entry));
                }
            }
            reached = next;
        }
        Ok(reached)
    }

    fn entries_matching(
        &mut self,
        directory: &[u8],
        pattern: &[u8],
        has_dots: bool,
        patterns: &mut Cache,
    ) -> Result<Vec<Vec<u8>>, Fault> {
        let style = self.style.of_names();
        let mut is_match = |name: &[u8]| patterns.is_match(style, pattern, name, &self.limits);
        // A bad pattern is an error in an empty directory too.
        is_match(b"")?;
        let mut matching = Vec::new();
        let dots = [".", ".."].into_iter().filter(|_| has_dots).map(Vec::from);
        for entry in
            dots.chain(list(self.host, directory).map_err(|error| unlisted(directory, error))?)
        {
            if is_match(&entry)? {
                matching.push(entry);
            }
        }
        Ok(matching)
    }

    /// The entry that is spelt exactly so, or else those that differ only as the style allows.
    fn entries_named(&mut self, directory: &[u8], name: &[u8]) -> Result<Vec<Vec<u8>>, Fault> {
        if self.describe(&joined(directory, name))?.is_some() {
            return Ok(vec![name.to_vec()]);
        }
        if !self.style.is_dos() {
            return Ok(Vec::new());
        }
        let mut entries = match list(self.host, directory) {
            // A host that lists nothing has said all that it knows.
            Err(error) if error.kind() == io::ErrorKind::Unsupported => Vec::new(),
            listed => listed.map_err(|error| unlisted(directory, error))?,
        };
        entries.retain(|entry| Fold::Upper.compare(entry, name).is_eq());
        Ok(entries)
    }

    fn describe(&mut self, path: &[u8]) -> Result<Option<FileInfo>, Fault> {
        let refused = |error| Fault::host(format_args!("look for {}", Shown(path)), error);
        self.host.file(path).map_err(refused)
    }
}

fn list(host: &mut dyn Host, directory: &[u8]) -> io::Result<Vec<Vec<u8>>> {
    host.directory(match directory {
        b"" => b".",
        [name @ .., b'/'] if name.len() >= root_length(directory) => name,
        _ => directory,
    })
}

fn unlisted(directory: &[u8], error: io::Error) -> Fault {
    let directory = if directory.is_empty() { b"." } else { directory };
    Fault::host(format_args!("list the directory {}", Shown(directory)), error)
}

/// The length of a path's drive and leading separators.
fn root_length(path: &[u8]) -> usize {
    let drive = drive_length(path);
    drive + path[drive..].iter().take_while(|&&byte| is_separator(byte)).count()
}

/// Where the last name of a path starts.
pub(crate) fn name_offset(path: &[u8]) -> usize {
    path.iter().rposition(|&byte| is_separator(byte)).map_or(drive_length(path), |at| at + 1)
}

pub(crate) fn joined(directory: &[u8], name: &[u8]) -> Vec<u8> {
    let separator: &[u8] = if name_offset(directory) == directory.len() { b"" } else { b"/" };
    [directory, separator, name].concat()
}
