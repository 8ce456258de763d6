//! The items of a loop that asks for directories, or searches below one.

use super::files::{PathStyle, is_file, is_wild, spelt_like, unquoted};
use crate::error::Fault;
use crate::functions::{Arguments, Context, Outcome};
use crate::host::FileKind;
use crate::host::files::{Found, Levels, joined, name_offset};
use crate::value::{Fold, OwnedValue, list};

functions! {
    /// Of `style, list, kinds`, the list with the paths that match in place of each item that has a
    /// `*` or a `?`. The kinds are letters: `f` for files, `d` for directories, and `.` for `.` and `..`.
    query FLAT "walks.flat" (3) = flat;
    /// Of `style, patterns, kinds, base`, the list of what matches in that directory or below it.
    /// The patterns take turns, and each path starts with the base as it is written.
    query BY_PATTERN "walks.by_pattern" (4) = by_pattern;
    /// The same with full paths, and all of a directory before its subdirectories.
    query BY_DIRECTORY "walks.by_directory" (4) = by_directory;
}

fn flat(context: &mut Context, given: Arguments, out: &mut OwnedValue) -> Outcome {
    let items = out.write();
    for item in list::items(&given.text(1)) {
        if !is_wild(item) {
            list::push(items, item);
            continue;
        }
        for found in find(context, given, unquoted(item), 0)? {
            list::push(items, &spelt_like(item, found.path));
        }
        context.limits.check_value(items.len())?;
    }
    Ok(())
}

fn by_pattern(context: &mut Context, given: Arguments, out: &mut OwnedValue) -> Outcome {
    let (written, items) = (given.text(3), out.write());
    let base = if written.is_empty() { b"." } else { &*written };
    let start = joined(&PathStyle::named(given.value(0))?.for_host(base), b"");
    for pattern in list::items(&given.text(1)) {
        for found in find(context, given, &[&start, unquoted(pattern)].concat(), usize::MAX)? {
            let below = found.path.strip_prefix(&*start).unwrap_or(&found.path);
            list::push(items, &[base, b"/", below].concat());
        }
        context.limits.check_value(items.len())?;
    }
    Ok(())
}

fn by_directory(context: &mut Context, given: Arguments, out: &mut OwnedValue) -> Outcome {
    let base = PathStyle::named(given.value(0))?.for_host(&given.text(3));
    let (mut paths, mut bytes) = (Vec::new(), 0);
    for pattern in list::items(&given.text(1)) {
        for found in find(context, given, &joined(&base, unquoted(pattern)), usize::MAX)? {
            bytes += found.path.len();
            context.limits.check_value(bytes)?;
            paths.push(found.path);
        }
    }
    paths.sort_by_cached_key(|path| {
        let names = path[..name_offset(path)].split(|&byte| byte == b'/');
        names.map(|name| Fold::Upper.to_vec(name)).collect::<Vec<_>>()
    });
    let items = out.write();
    for path in paths {
        list::push(items, &context.full_path(&path)?);
        context.limits.check_value(items.len())?;
    }
    Ok(())
}

/// What matches and is of the kinds, down to this depth. The name `.` finds each directory.
fn find(
    context: &mut Context,
    given: Arguments,
    pattern: &[u8],
    depth: usize,
) -> Result<Vec<Found>, Fault> {
    let kinds = given.text(2);
    let reach = Levels { depths: 0..=depth, has_dots: kinds.contains(&b'.') };
    let is_own = &pattern[name_offset(pattern)..] == b".";
    let mut found = context.search(given)?.within(reach).matches(pattern)?;
    found.retain(|it| {
        it.info.kind != FileKind::BrokenLink
            && (is_own || kinds.contains(if is_file(it) { &b'f' } else { &b'd' }))
    });
    Ok(found)
}
