//! Searching subdirectories, and the lists of patterns that share a directory.

use std::ops::RangeInclusive;

use foldhash::HashSet;

use super::{Found, Search, joined, list, name_offset, unlisted};
use crate::error::{ErrorKind, Fault, Shown};
use crate::host::FileKind;

/// Ends a loop of links even if the host cannot say where they lead.
const MOST_LEVELS: usize = 256;

/// Where the last name of a pattern is looked for.
#[derive(Clone)]
pub(crate) struct Levels {
    /// The pattern's own directory has the depth 0.
    pub depths: RangeInclusive<usize>,
    /// Whether a wildcard finds `.` and `..`.
    pub has_dots: bool,
}

impl Default for Levels {
    fn default() -> Self {
        Self { depths: 0..=0, has_dots: false }
    }
}

impl Search<'_> {
    pub(crate) fn within(self, reach: Levels) -> Self {
        Self { reach, ..self }
    }

    /// These directories and those below them, at the depths wanted. Links are followed.
    pub(super) fn subdirectories(
        &mut self,
        tops: Vec<Vec<u8>>,
        depths: RangeInclusive<usize>,
    ) -> Result<Vec<Vec<u8>>, Fault> {
        let (mut found, mut seen, mut bytes) = (Vec::new(), HashSet::default(), 0);
        let mut pending: Vec<_> = tops.into_iter().rev().map(|top| (top, 0, false)).collect();
        // From a top down to the directory in hand.
        let mut way = Vec::new();
        while let Some((directory, depth, is_link)) = pending.pop() {
            // One top may lie below another.
            if !seen.insert(directory.clone()) {
                continue;
            }
            way.truncate(depth);
            if is_link && *depths.end() > MOST_LEVELS {
                self.refuse_loop(&directory, &way)?;
            }
            if depth > MOST_LEVELS {
                let message = format!("directories are nested more than {MOST_LEVELS} deep in");
                return Err(endless(format!("{message} {}", Shown(&directory))));
            }
            if depth < *depths.end() {
                for name in list(self.host, &directory).map_err(|it| unlisted(&directory, it))? {
                    let path = joined(&directory, &name);
                    let info = self.describe(&path)?.filter(|it| it.kind == FileKind::Directory);
                    bytes += info.map_or(0, |_| size_of::<Found>() + 2 * path.len());
                    self.limits.check_value(bytes)?;
                    pending.extend(info.map(|info| (path, depth + 1, info.is_link)));
                }
            }
            found.extend(depths.contains(&depth).then(|| directory.clone()));
            way.push(directory);
        }
        Ok(found)
    }

    fn refuse_loop(&mut self, link: &[u8], way: &[Vec<u8>]) -> Result<(), Fault> {
        let mut resolved = |path: &[u8]| {
            let path = self.host.true_path(if path.is_empty() { b"." } else { path }).ok()?;
            Some(joined(&path, b""))
        };
        let Some(target) = resolved(link) else { return Ok(()) };
        if way.iter().filter_map(|it| resolved(it)).any(|above| above.starts_with(&target)) {
            let message = format!("the link {} leads back to a directory above it", Shown(link));
            return Err(endless(message));
        }
        Ok(())
    }

    /// The patterns of an include list such as `dir\*.a;*.b`. Any other text has none.
    pub(super) fn included(&self, written: &[u8]) -> Vec<Vec<u8>> {
        let (directory, names) = written.split_at(name_offset(written));
        if !names.contains(&b';') || self.split_regex(written).1.is_some() {
            return Vec::new();
        }
        let mut is_in_set = false;
        let parts = names.split(|&byte| {
            is_in_set = byte == b'[' || is_in_set && byte != b']';
            byte == b';' && !is_in_set
        });
        let is_named = |part: &&[u8]| part.iter().any(|&byte| byte != b'"');
        parts.filter(is_named).map(|part| [directory, part].concat()).collect()
    }
}

fn endless(message: String) -> Fault {
    Fault::new(ErrorKind::Limit, message)
        .with_help("search a directory without it, or fewer levels")
}
