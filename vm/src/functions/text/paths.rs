//! The parts of a path, taken from its text alone. Double quotes are dropped, and `/`, `\` and a
//! drive's `:` all end the directory.

use std::ops::Range;

use fearless_simd::prelude::*;

use crate::functions::{Arguments, Outcome};
use crate::host::files::{drive_length, name_offset};
use crate::value::OwnedValue;
use crate::value::scan::places;

functions! {
    /// The drive and directory of a path, with the final separator.
    pure DIRECTORY "paths.directory" (1) = |_, given, out| give(Part::Directory, given, out);
    /// The drive of a path, such as `c:`. Without one it is empty.
    pure DRIVE "paths.drive" (1) = |_, given, out| {
        let path = given.text(0);
        out.give(&path[..drive_length(&path)])
    };
    /// The path without its drive.
    pure WITHOUT_DRIVE "paths.without_drive" (1) = |_, given, out| {
        let path = given.text(0);
        out.give(&path[drive_length(&path)..])
    };
    /// The last name of a path.
    pure FILE_NAME "paths.file_name" (1) = |_, given, out| give(Part::FileName, given, out);
    /// The last name of a path, up to its last dot.
    pure STEM "paths.stem" (1) = |_, given, out| give(Part::Stem, given, out);
    /// The last name of a path, from its last dot on. Without a dot it is empty.
    pure EXTENSION "paths.extension" (1) = |_, given, out| give(Part::Extension, given, out);
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Part {
    Directory,
    FileName,
    Stem,
    Extension,
}

impl Part {
    /// Its place in a path that has no quotes.
    #[inline]
    pub fn within(self, path: &[u8]) -> Range<usize> {
        self.between(path, name_offset(path), |name| {
            memchr::memrchr(b'.', &path[name..]).map(|at| name + at)
        })
    }

    /// `last_dot` looks from the name's start on.
    #[inline(always)]
    fn between(
        self,
        path: &[u8],
        name: usize,
        last_dot: impl FnOnce(usize) -> Option<usize>,
    ) -> Range<usize> {
        let extension = || match &path[name..] {
            b"." | b".." => path.len(),
            _ => last_dot(name).unwrap_or(path.len()),
        };
        match self {
            Part::Directory => 0..name,
            Part::FileName => name..path.len(),
            Part::Stem => name..extension(),
            Part::Extension => extension()..path.len(),
        }
    }

    /// The part where it lies, if the path's end is enough to tell and no quote is in the way.
    #[inline(always)]
    pub fn borrowed(self, path: &[u8]) -> Option<&[u8]> {
        let start = path.len().saturating_sub(64);
        let [separators, dots, quotes] = places(&path[start..], |it| {
            [it.simd_eq(b'/') | it.simd_eq(b'\\'), it.simd_eq(b'.'), it.simd_eq(b'"')]
        });
        let is_all_seen = start == 0 || separators != 0 && self != Part::Directory;
        let last = |bits: u64| bits.checked_ilog2().map(|bit| start + bit as usize);
        let name = last(separators).map_or(drive_length(path), |at| at + 1);
        let range = self.between(path, name, |name| last(dots).filter(|&at| at >= name));
        (quotes == 0 && is_all_seen).then(|| &path[range])
    }
}

/// The extension, if it is short and plain.
#[inline(always)]
pub(crate) fn short_extension(path: &[u8]) -> Option<&[u8]> {
    let end = &path[path.len().saturating_sub(8)..];
    let [marks] = places(end, |it| {
        [it.simd_eq(b'.') | it.simd_eq(b'/') | it.simd_eq(b'\\') | it.simd_eq(b'"')]
    });
    end.get(marks.checked_ilog2()? as usize..).filter(|rest| matches!(rest, [b'.', _, ..]))
}

fn give(part: Part, given: Arguments, out: &mut OwnedValue) -> Outcome {
    let path = out.write();
    path.extend(given.text(0).iter().filter(|&&byte| byte != b'"'));
    let kept = part.within(path);
    path.truncate(kept.end);
    path.drain(..kept.start);
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::error::Limits;
    use crate::value::Value;

    #[test]
    fn cuts_a_path_into_its_parts() {
        for (path, parts) in [
            (r"c:\d\a.b.c", [r"c:\d\", "a.b.c", "a.b", ".c"]),
            (r#""d.e/a b""#, ["d.e/", "a b", "a b", ""]),
            ("c:.x", ["c:", ".x", "", ".x"]),
            ("../..", ["../", "..", "..", ""]),
            ("", ["", "", "", ""]),
        ] {
            for (function, part) in [&DIRECTORY, &FILE_NAME, &STEM, &EXTENSION].iter().zip(parts) {
                let computed = function.compute(&[path.into()], &Limits::default());
                assert_eq!(computed, Some(Ok(Value::from(part).into())), "{function} of {path}");
            }
        }
    }
}
