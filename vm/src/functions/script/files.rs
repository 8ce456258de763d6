//! Questions about files, and the other status tests. All are put to the host.
//!
//! A `style` is a [`PathStyle::constant`], and says how the path after it is read.

use std::io::BufRead;

use super::streams::{read_line, unreadable};
use crate::error::{Fault, Shown};
use crate::functions::{Arguments, Context, Outcome};
pub use crate::host::files::PathStyle;
use crate::host::files::{Found, Search, refuse_device};
use crate::host::{FileKind, Host, Status};
use crate::value::{OwnedValue, list};

functions! {
    /// Of `style, pattern`, whether a file or a directory matches.
    query EXISTS "files.exists" (2) = |context, given, out| out.give(!existing(context, given)?.is_empty());
    /// Of `style, pattern`, whether something matches that is no directory.
    query IS_FILE "files.is_file" (2) = |context, given, out| out.give(existing(context, given)?.iter().any(is_file));
    /// Of `style, pattern`, whether a directory matches.
    query IS_DIRECTORY "files.is_directory" (2) = |context, given, out| {
        out.give(!existing(context, given)?.iter().all(is_file))
    };
    /// Of `style, pattern`, whether a symbolic link matches, even a broken one.
    query IS_LINK "files.is_link" (2) = |context, given, out| {
        out.give(context.search(given)?.matches(&given.text(1))?.iter().any(|it| it.info.is_link))
    };
    /// Of `style, pattern`, whether something matches that can be read.
    query IS_READABLE "files.is_readable" (2) = |context, given, out| any_is(Status::Readable, context, given, out);
    /// Of `style, pattern`, whether something matches that can be written.
    query IS_WRITABLE "files.is_writable" (2) = |context, given, out| any_is(Status::Writable, context, given, out);
    /// Of `style, list`, the list with the sorted paths that match in place of each item that has
    /// a `*` or a `?`, or is an include list. Such an item may be in quotes. The styles `dos` and
    /// `extended` leave out directories.
    query EXPAND_WILDCARDS "files.expand_wildcards" (2) = expand_wildcards;
    /// Of `style, pattern`, the number of files and directories that match.
    query COUNT "files.count" (2) = |context, given, out| out.give(existing(context, given)?.len() as i64);
    /// Of `style, pattern`, the bytes in all the files that match, or -1 if nothing does.
    query TOTAL_SIZE "files.total_size" (2) = |context, given, out| {
        out.give(existing(context, given)?.iter().map(size).reduce(i64::saturating_add).unwrap_or(-1))
    };
    /// Of `style, pattern`, the bytes in the first file that matches. It is unset if none does.
    query SIZE "files.size" (2) = |context, given, out| out.give(existing(context, given)?.first().map(size));
    /// Of `style, path, number[, otherwise]`, that line of the file, counted from 0 and without
    /// its line break. Past the last line it is `otherwise`.
    query LINE "files.line" (3, 4) = line;
    /// Of `style, path`, the number of lines in the file.
    query LINE_COUNT "files.line_count" (2) = |context, given, out| {
        out.give(Lines::open(context, given)?.skip(i64::MAX)?)
    };
    /// Of `style, path`, the list of the file's lines.
    query LINES "files.lines" (2) = lines;
    /// Of `style, path`, the absolute form of the path, which need not exist.
    query FULL_PATH "files.full_path" (2) = full_path;
    /// Of `test, subject`, the host's answer to that status test. An empty subject gives false.
    query STATUS "files.status" (2) = status;
}

const STATUS_NAMES: [(Status, &str); 11] = [
    (Status::Readable, "readable"),
    (Status::Writable, "writable"),
    (Status::DriveReady, "drive ready"),
    (Status::Alias, "alias"),
    (Status::Function, "function"),
    (Status::LibraryFunction, "library function"),
    (Status::PluginFeature, "plugin feature"),
    (Status::Plugin, "plugin"),
    (Status::Running, "running"),
    (Status::WindowVisible, "window visible"),
    (Status::WindowHung, "window hung"),
];

/// The value that names a test to [`STATUS`].
pub fn status_constant(test: Status) -> &'static str {
    STATUS_NAMES.iter().find(|it| it.0 == test).map_or("", |it| it.1)
}

impl Context<'_> {
    /// A search in the style that the first argument names.
    pub(super) fn search(&mut self, given: Arguments) -> Result<Search<'_>, Fault> {
        Ok(Search::new(self.host, *self.limits, PathStyle::named(given.value(0))?))
    }

    pub(super) fn full_path(&mut self, path: &[u8]) -> Result<Vec<u8>, Fault> {
        let refused = |error| Fault::host(format_args!("complete the path {}", Shown(path)), error);
        self.host.full_path(path).map_err(refused)
    }

    fn status(&mut self, test: Status, subject: &[u8]) -> Result<bool, Fault> {
        let refused = |error| Fault::host(format_args!("test {}", Shown(subject)), error);
        self.host.status(test, subject).map_err(refused)
    }
}

fn existing(context: &mut Context, given: Arguments) -> Result<Vec<Found>, Fault> {
    existing_for(&given.text(1), context, given)
}

fn existing_for(
    pattern: &[u8],
    context: &mut Context,
    given: Arguments,
) -> Result<Vec<Found>, Fault> {
    let mut found = context.search(given)?.matches(pattern)?;
    found.retain(|it| it.info.kind != FileKind::BrokenLink);
    Ok(found)
}

pub(super) fn is_file(found: &Found) -> bool {
    found.info.kind != FileKind::Directory
}

pub(super) fn size(found: &Found) -> i64 {
    if is_file(found) { found.info.size.try_into().unwrap_or(i64::MAX) } else { 0 }
}

fn any_is(test: Status, context: &mut Context, given: Arguments, out: &mut OwnedValue) -> Outcome {
    for found in existing(context, given)? {
        if context.status(test, &found.path)? {
            return out.give(true);
        }
    }
    out.give(false)
}

fn expand_wildcards(context: &mut Context, given: Arguments, out: &mut OwnedValue) -> Outcome {
    let (items, has_lists) =
        (out.write(), PathStyle::named(given.value(0))? == PathStyle::Extended);
    for item in list::items(&given.text(1)) {
        match item {
            _ if !is_wild(item) => {
                let before = items.len();
                if has_lists && item.contains(&b';') {
                    push_matching(item, context, given, items)?;
                }
                if items.len() == before {
                    list::push(items, item);
                }
            }
            _ => push_matching(unquoted(item), context, given, items)?,
        }
        context.limits.check_value(items.len())?;
    }
    Ok(())
}

/// Whether an item of a loop stands for the names that match it.
pub(super) fn is_wild(item: &[u8]) -> bool {
    memchr::memchr2(b'*', b'?', item).is_some()
}

pub(super) fn unquoted(item: &[u8]) -> &[u8] {
    let ([b'"', inner @ .., b'"'] | [b'\'', inner @ .., b'\''] | inner) = item;
    inner
}

fn push_matching(
    pattern: &[u8],
    context: &mut Context,
    given: Arguments,
    paths: &mut Vec<u8>,
) -> Outcome {
    let with_directories = !PathStyle::named(given.value(0))?.is_dos();
    for found in existing_for(pattern, context, given)? {
        if with_directories || is_file(&found) {
            list::push(paths, &spelt_like(pattern, found.path));
        }
    }
    Ok(())
}

/// The path with the separators that the pattern is written with.
pub(super) fn spelt_like(pattern: &[u8], mut path: Vec<u8>) -> Vec<u8> {
    if pattern.contains(&b'\\') && !pattern.contains(&b'/') {
        path.iter_mut().filter(|byte| **byte == b'/').for_each(|byte| *byte = b'\\');
    }
    path
}

fn full_path(context: &mut Context, given: Arguments, out: &mut OwnedValue) -> Outcome {
    let path = PathStyle::named(given.value(0))?.for_host(&given.text(1));
    out.give(&*context.full_path(&path)?)
}

fn status(context: &mut Context, given: Arguments, out: &mut OwnedValue) -> Outcome {
    let (name, subject) = (given.value(0), given.text(1));
    let named = STATUS_NAMES.iter().find(|it| name == it.1.into());
    let (test, _) = *named.ok_or_else(|| name.is_not("a status test"))?;
    out.give(!subject.is_empty() && context.status(test, &subject)?)
}

fn line(context: &mut Context, given: Arguments, out: &mut OwnedValue) -> Outcome {
    let number = given.integer(2)?;
    if number < 0 {
        return Err(given.value(2).is_not("a line number from 0 on"));
    }
    let mut file = Lines::open(context, given)?;
    file.skip(number)?;
    if file.read(context, out.write())? { Ok(()) } else { out.give(given.value(3)) }
}

fn lines(context: &mut Context, given: Arguments, out: &mut OwnedValue) -> Outcome {
    let mut file = Lines::open(context, given)?;
    let (lines, mut line) = (out.write(), Vec::new());
    while file.read(context, &mut line)? {
        context.limits.check_value(lines.len() + line.len())?;
        list::push(lines, &line);
    }
    Ok(())
}

/// A text file that is being read.
pub(super) struct Lines {
    path: Vec<u8>,
    reader: Box<dyn BufRead>,
}

impl Lines {
    /// Of `style, path`.
    fn open(context: &mut Context, given: Arguments) -> Result<Self, Fault> {
        Self::at(context.search(given)?.locate(&given.text(1))?, context.host)
    }

    pub fn at(path: Vec<u8>, host: &mut dyn Host) -> Result<Self, Fault> {
        const BYTE_ORDER_MARK: &[u8] = "\u{feff}".as_bytes();
        let mut open = || {
            refuse_device(host, &path)?;
            let mut reader = host.open(&path)?;
            if reader.fill_buf()?.starts_with(BYTE_ORDER_MARK) {
                reader.consume(BYTE_ORDER_MARK.len());
            }
            Ok(reader)
        };
        let reader = open().map_err(|error| unreadable(Some(&path), error))?;
        Ok(Self { path, reader })
    }

    /// Passes over at most this many lines, and says how many there were.
    fn skip(&mut self, most: i64) -> Result<i64, Fault> {
        let failed = |error| unreadable(Some(&self.path), error);
        let mut count = 0;
        while count < most && self.reader.skip_until(b'\n').map_err(failed)? > 0 {
            count += 1;
        }
        Ok(count)
    }

    pub fn read(&mut self, context: &Context, line: &mut Vec<u8>) -> Result<bool, Fault> {
        read_line(&mut self.reader, Some(&self.path), context.limits, line)
    }
}
