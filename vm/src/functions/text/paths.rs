//! The parts of a path, taken from its text alone. Double quotes are dropped, and `/`, `\` and a
//! drive's `:` all end the directory.

use std::ops::Range;

use crate::functions::{Arguments, Outcome};
use crate::host::files::name_offset;
use crate::value::OwnedValue;

functions! {
    /// The drive and directory of a path, with the final separator.
    pure DIRECTORY "paths.directory" (1) = |_, given, out| part(given, out, |it| 0..it.name);
    /// The last name of a path.
    pure FILE_NAME "paths.file_name" (1) = |_, given, out| part(given, out, |it| it.name..it.end);
    /// The last name of a path, up to its last dot.
    pure STEM "paths.stem" (1) = |_, given, out| part(given, out, |it| it.name..it.extension);
    /// The last name of a path, from its last dot on. Without a dot it is empty.
    pure EXTENSION "paths.extension" (1) = |_, given, out| part(given, out, |it| it.extension..it.end);
}

/// Where the parts of a path start.
struct Offsets {
    name: usize,
    extension: usize,
    end: usize,
}

fn part(given: Arguments, out: &mut OwnedValue, choose: fn(Offsets) -> Range<usize>) -> Outcome {
    let path = out.write();
    path.extend(given.text(0).iter().filter(|&&byte| byte != b'"'));
    let (name, end) = (name_offset(path), path.len());
    let extension = match &path[name..] {
        b"." | b".." => end,
        last => memchr::memrchr(b'.', last).map_or(end, |dot| name + dot),
    };
    let kept = choose(Offsets { name, extension, end });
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
