//! Questions about one file: its times, its bytes, and where it really is.

use std::io::{self, BufRead};
use std::time::UNIX_EPOCH;

use super::streams::unreadable;
use crate::error::{Fault, Shown};
use crate::functions::calendar::age_after_1970;
use crate::functions::{Arguments, Context, MANY, Outcome};
use crate::host::files::{
    PathStyle, drive_length, is_separator, joined, name_offset, refuse_device,
};
use crate::host::{FileKind, Stamp};
use crate::value::number::trim_blanks;
use crate::value::{OwnedValue, Value};

functions! {
    /// Of `style, pattern[, stamp]`, the local time of the first match, in 100 ns from 1601-01-01.
    /// The stamp is `a` for the last access, `c` for the creation or `w` for the last write, which
    /// is the usual, and then `u` for UTC.
    query AGE "inspect.age" (2, 3) = age;
    /// Of `style, path, base`, the checksum of ZIP, in decimal for the base 10 and otherwise in eight
    /// hex digits. It is -1 if the file cannot be read.
    query CRC32 "inspect.crc32" (3) = crc32;
    /// Of `style, path, path`, 1 if the two files hold the same bytes, or else 0.
    query ARE_SAME "inspect.are_same" (3) = are_same;
    /// Of `style, path`, the absolute form of the path with its links resolved. It need not exist.
    query TRUE_PATH "inspect.true_path" (2) = |context, given, out| {
        let path = context.search(given)?.locate(&given.text(1))?;
        let refused = |error| Fault::host(format_args!("resolve the path {}", Shown(&path)), error);
        out.give(&*context.host.true_path(&path).map_err(refused)?)
    };
    /// Of `style, name, directories, extensions…`, the full path of the first such file in the
    /// working directory or in those, which `;` or `:` separates. A name without an extension is
    /// also tried with each. It is unset if there is none.
    query FIND_PROGRAM "inspect.find_program" (3, MANY) = find_program;
}

fn age(context: &mut Context, given: Arguments, out: &mut OwnedValue) -> Outcome {
    let letters = trim_blanks(&given.text(2)).to_ascii_lowercase();
    let stamp = match letters.strip_suffix(b"u").unwrap_or(&letters) {
        b"a" => Stamp::Accessed,
        b"c" => Stamp::Created,
        b"w" | b"" => Stamp::Written,
        _ => return Err(given.value(2).is_not("`a`, `c` or `w`")),
    };
    let written = given.text(1);
    let found = context.search(given)?.matches(&written)?;
    let mut ask = || {
        let missing = || io::Error::new(io::ErrorKind::NotFound, "there is no such file");
        let time = context.host.file_time(&found.first().ok_or_else(missing)?.path, stamp)?;
        let offset = if letters.ends_with(b"u") { 0 } else { context.host.utc_offset(time)? };
        let nanoseconds = match time.duration_since(UNIX_EPOCH) {
            Ok(after) => after.as_nanos() as i128,
            Err(before) => -(before.duration().as_nanos() as i128),
        };
        age_after_1970(nanoseconds + i128::from(offset) * 1_000_000_000)
            .ok_or_else(|| io::Error::other("it is out of range"))
    };
    let refused = |error| Fault::host(format_args!("read the time of {}", Shown(&written)), error);
    out.give(ask().map_err(refused)?)
}

fn open(context: &mut Context, path: &[u8]) -> io::Result<Box<dyn BufRead>> {
    refuse_device(context.host, path).and_then(|()| context.host.open(path))
}

fn crc32(context: &mut Context, given: Arguments, out: &mut OwnedValue) -> Outcome {
    let path = context.search(given)?.locate(&given.text(1))?;
    let checksum = open(context, &path).and_then(|mut file| {
        let mut hasher = crc32fast::Hasher::new();
        while let chunk @ [_, ..] = file.fill_buf()? {
            hasher.update(chunk);
            let length = chunk.len();
            file.consume(length);
        }
        Ok(hasher.finalize())
    });
    match checksum {
        Ok(checksum) if given.value(2) == Value::Int(10) => out.give(i64::from(checksum)),
        Ok(checksum) => out.give(&format!("{checksum:08X}")),
        Err(error) if error.kind() == io::ErrorKind::Unsupported => {
            Err(unreadable(Some(&path), error))
        }
        Err(_) => out.give(-1),
    }
}

fn are_same(context: &mut Context, given: Arguments, out: &mut OwnedValue) -> Outcome {
    let mut opened = |index| {
        let path = context.search(given)?.locate(&given.text(index))?;
        let file = open(context, &path).map_err(|error| unreadable(Some(&path), error))?;
        Ok::<_, Fault>((path, file))
    };
    let mut files = [opened(1)?, opened(2)?];
    loop {
        let [left, right] = files
            .each_mut()
            .map(|(path, file)| file.fill_buf().map_err(|error| unreadable(Some(path), error)));
        let (left, right) = (left?, right?);
        let length = left.len().min(right.len());
        if length == 0 || left[..length] != right[..length] {
            return out.give(i64::from(left == right));
        }
        files.iter_mut().for_each(|(_, file)| file.consume(length));
    }
}

fn find_program(context: &mut Context, given: Arguments, out: &mut OwnedValue) -> Outcome {
    let style = PathStyle::named(given.value(0))?;
    let (name, list) = (style.for_host(&given.text(1)), style.for_host(&given.text(2)));
    let (own_directory, base) = name.split_at(name_offset(&name));
    let extensions = given.values().skip(3).filter(|_| !base.contains(&b'.'));
    let listed = directories(&list).filter(|_| own_directory.is_empty());
    for directory in [own_directory].into_iter().chain(listed).filter(|_| !base.is_empty()) {
        for extension in [Value::Unset].into_iter().chain(extensions.clone()) {
            let pattern = joined(directory, &[base, &extension.text()].concat());
            let found = context.search(given)?.matches(&pattern)?;
            if let Some(file) = found.iter().find(|it| it.info.kind == FileKind::File) {
                return out.give(&*context.full_path(&file.path)?);
            }
        }
    }
    Ok(())
}

/// A colon separates too, unless it is a drive's.
fn directories(list: &[u8]) -> impl Iterator<Item = &[u8]> {
    let parts = list.split(|&byte| byte == b';').map(trim_blanks).flat_map(|part| {
        let has_drive = drive_length(part) > 0 && part.get(2).is_none_or(|&it| is_separator(it));
        part.split(move |&byte| byte == b':' && !has_drive)
    });
    parts.filter(|directory| !directory.is_empty())
}
