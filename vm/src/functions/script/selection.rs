//! Counting, measuring and naming the files that a pattern and some switches select.
//!
//! `switches` may hold `/S` for all subdirectories, `/Sn` for n levels of them, `/S+n` for those
//! from depth n on, `/H` to leave out `.` and `..`, and `/[smin,max]` for a range of sizes.
//! `attributes` are `d` for directories only, or `-d` for files only.

use std::ops::RangeInclusive;

use super::files::{is_file, size, spelt_like};
use crate::error::{Fault, Shown};
use crate::functions::layout::write_with_commas;
use crate::functions::text::write_quoted;
use crate::functions::{Arguments, Context, Outcome};
use crate::host::FileKind;
use crate::host::files::{Found, Levels};
use crate::value::number::trim_blanks;
use crate::value::{OwnedValue, Value};

functions! {
    /// Of `style, switches, pattern[, attributes]`, the number of entries, with `.` and `..`.
    query COUNT "selection.count" (3, 4) = |context, given, out| {
        let selection = Selection::new(&given.text(1), given.value(3))?;
        out.give(selection.find(context, given)?.len() as i64)
    };
    /// Of `style, switches, pattern[, unit]`, the size of all the files, or -1 if nothing matches.
    /// The unit is `b`, `k` `m` `g` `t` for powers of 1000 or their capitals for powers of 1024,
    /// and then `c` for commas. A half is rounded down.
    query SIZE "selection.size" (3, 4) = total_size;
    /// Of `style, switches, pattern[, attributes]`, the paths with blanks between them, each in
    /// quotes if it holds one.
    query NAMES "selection.names" (3, 4) = names;
}

struct Selection {
    reach: Levels,
    sizes: RangeInclusive<i64>,
    /// Whether the sizes wanted are those outside the range.
    is_outside: bool,
    wants_files: Option<bool>,
}

/// Refuses what no search can answer.
pub fn check_switches(switches: &[u8]) -> Result<(), Fault> {
    Selection::new(switches, Value::Unset).map(drop)
}

impl Selection {
    fn new(switches: &[u8], attributes: Value) -> Result<Self, Fault> {
        let wants_files = match trim_blanks(&attributes.text()) {
            b"" => None,
            [b'd' | b'D'] | [b'+', b'd' | b'D'] => Some(false),
            [b'-', b'd' | b'D'] => Some(true),
            other => {
                let message = format!("files cannot be selected by the attribute {}", Shown(other));
                return Err(Fault::evaluation(message).with_help("write `d` or `-d`"));
            }
        };
        let reach = Levels { has_dots: true, ..Levels::default() };
        let mut selection = Self { reach, sizes: 0..=i64::MAX, is_outside: false, wants_files };
        for switch in String::from_utf8_lossy(switches).split('/').skip(1) {
            let switch = switch.trim_end_matches([' ', '\t', ',']);
            selection.apply(switch).ok_or_else(|| {
                let switch = Shown(format!("/{switch}"));
                Fault::evaluation(format!("files cannot be selected by {switch}")).with_help(
                    "write /S, /Sn, /S+n, /H or /[smin,max], and put a path with blanks in quotes",
                )
            })?;
        }
        Ok(selection)
    }

    fn apply(&mut self, switch: &str) -> Option<()> {
        match switch.as_bytes() {
            [b'h' | b'H'] => self.reach.has_dots = false,
            [b's' | b'S'] => self.reach.depths = 0..=usize::MAX,
            [b's' | b'S', b'+', ..] => self.reach.depths = switch[2..].parse().ok()?..=usize::MAX,
            [b's' | b'S', ..] => self.reach.depths = 0..=switch[1..].parse().ok()?,
            _ => {
                self.is_outside = switch.starts_with('!');
                let range = switch[usize::from(self.is_outside)..].strip_prefix('[')?;
                self.sizes = sizes(range.strip_prefix(['s', 'S'])?.strip_suffix(']')?)?;
            }
        }
        Some(())
    }

    fn without_dots(self) -> Self {
        Self { reach: Levels { has_dots: false, ..self.reach }, ..self }
    }

    /// Of `style, switches, pattern`.
    fn find(self, context: &mut Context, given: Arguments) -> Result<Vec<Found>, Fault> {
        let mut found = context.search(given)?.within(self.reach).matches(&given.text(2))?;
        found.retain(|it| {
            it.info.kind != FileKind::BrokenLink
                && self.sizes.contains(&size(it)) != self.is_outside
                && self.wants_files.is_none_or(|wanted| wanted == is_file(it))
        });
        Ok(found)
    }
}

/// `min`, `min,max` or `min,+more`.
fn sizes(range: &str) -> Option<RangeInclusive<i64>> {
    let bytes = |text: &str| {
        let digits = text.trim_end_matches(|it: char| it.is_ascii_alphabetic());
        digits.parse::<i64>().ok()?.checked_mul(unit(&text.as_bytes()[digits.len()..])?)
    };
    let Some((least, most)) = range.split_once(',') else {
        return Some(bytes(range.trim())?..=i64::MAX);
    };
    let (least, most) = (bytes(least.trim())?, most.trim());
    Some(least..=bytes(most)?.saturating_add(if most.starts_with('+') { least } else { 0 }))
}

/// The bytes in a unit.
fn unit(name: &[u8]) -> Option<i64> {
    let &[letter] = name else { return name.is_empty().then_some(1) };
    let power = b"bkmgtp".iter().position(|it| it.eq_ignore_ascii_case(&letter))?;
    Some(if letter.is_ascii_uppercase() { 1024_i64 } else { 1000 }.pow(power as u32))
}

fn total_size(context: &mut Context, given: Arguments, out: &mut OwnedValue) -> Outcome {
    let written = given.text(3);
    let (name, with_commas) = match trim_blanks(&written) {
        [name @ .., b'c' | b'C'] => (name, true),
        name => (name, false),
    };
    let unit = unit(name).ok_or_else(|| given.value(3).is_not("a unit such as `k` or `Mc`"))?;
    let selection = Selection::new(&given.text(1), Value::Unset)?.without_dots();
    let bytes = selection.find(context, given)?.iter().map(size).reduce(i64::saturating_add);
    let units = bytes.map_or(-1, |bytes| bytes / unit + i64::from(2 * (bytes % unit) > unit));
    if with_commas {
        write_with_commas(&Value::Int(units).text(), out.write());
        return Ok(());
    }
    out.give(units)
}

fn names(context: &mut Context, given: Arguments, out: &mut OwnedValue) -> Outcome {
    let selection = Selection::new(&given.text(1), given.value(3))?.without_dots();
    let names = out.write();
    for found in selection.find(context, given)? {
        names.extend((!names.is_empty()).then_some(b' '));
        write_quoted(&spelt_like(&given.text(2), found.path), names);
    }
    Ok(())
}
