//! What TRE allows in braces: the bounds of a repeat, or the settings of approximate matching.

use crate::error::Fault;
use crate::pattern::syntax::cursor::Cursor;
use crate::pattern::syntax::node::Edits;

const MOST_REPEATS: u32 = 255;

/// The marks of the limits and the letters of the costs, by insertion, deletion and substitution.
const MARKS: &str = "+-#";
const LETTERS: &str = "ids";

pub(super) enum Braces {
    Bounds(u32, Option<u32>),
    Edits(Edits),
}

/// The settings as they are written. A limit may lack its number.
#[derive(Default, PartialEq)]
struct Settings {
    limits: [Option<Option<u32>>; 3],
    in_all: Option<Option<u32>>,
    costs: [Option<u32>; 3],
    below: Option<Option<u32>>,
}

/// Reads on after the `{` at `start`.
pub(super) fn read(cursor: &mut Cursor<'_>, start: usize) -> Result<Braces, Fault> {
    let is_open_ended = cursor.peek() == Some(',');
    let is_empty = cursor.peek() == Some('}');
    let bounds = cursor.bounds();
    let Some(settings) = Settings::read(cursor).filter(|_| !is_empty) else {
        let help = "write `{2}`, `{2,}`, `{2,5}` or `{,5}`; `{~1}` or `{ 1i + 2d < 3 }` for edits; \
            or `\\{` for a plain `{`";
        return Err(cursor.error(start, "is not a repeat", help));
    };
    if settings == Settings::default() {
        let (least, most) = bounds.unwrap_or(if is_open_ended { (0, None) } else { (1, Some(1)) });
        cursor.check_bounds(start, (least, most), MOST_REPEATS)?;
        Ok(Braces::Bounds(least, most))
    } else if bounds.is_some() {
        let help = "give each its own braces, as in `(a{2}){~1}`";
        Err(cursor.error(start, "has both a count and settings for edits", help))
    } else {
        Ok(Braces::Edits(settings.edits()))
    }
}

impl Settings {
    /// Reads through the `}`.
    fn read(cursor: &mut Cursor<'_>) -> Option<Self> {
        let mut settings = Self::default();
        loop {
            if let Some((kind, cost)) = term(cursor) {
                settings.costs[kind] = Some(cost);
                skip_plus(cursor);
                continue;
            }
            match cursor.next()? {
                '}' => return Some(settings),
                ' ' | ',' => {}
                '~' => settings.in_all = Some(number(cursor)),
                '<' => {
                    skip_blanks(cursor);
                    settings.below = Some(number(cursor));
                    skip_plus(cursor);
                }
                mark => settings.limits[MARKS.find(mark)?] = Some(number(cursor)),
            }
        }
    }

    fn edits(&self) -> Edits {
        let is_named = [0, 1, 2].map(|it| self.limits[it].is_some() || self.costs[it].is_some());
        let names_none = !is_named.contains(&true);
        let most = |kind: usize| match names_none || is_named[kind] {
            true => self.limits[kind].flatten(),
            false => Some(0),
        };
        Edits {
            most: [0, 1, 2].map(most),
            most_in_all: self.in_all.flatten(),
            costs: self.costs.map(|cost| cost.unwrap_or(names_none.into())),
            cost_below: self.below.flatten(),
        }
    }
}

fn number(cursor: &mut Cursor<'_>) -> Option<u32> {
    cursor.number(10, usize::MAX)
}

fn skip_blanks(cursor: &mut Cursor<'_>) {
    cursor.take_while(|character| character == ' ');
}

/// Reads a term of the cost equation, if one is next, as its kind of edit and its cost.
fn term(cursor: &mut Cursor<'_>) -> Option<(usize, u32)> {
    let mut ahead = *cursor;
    let cost = number(&mut ahead)?;
    let kind = LETTERS.find(ahead.next()?)?;
    *cursor = ahead;
    Some((kind, cost))
}

/// Skips a `+` after which the equation goes on. Any other is the limit on insertions.
fn skip_plus(cursor: &mut Cursor<'_>) {
    skip_blanks(cursor);
    let mut ahead = *cursor;
    if ahead.eat("+") {
        skip_blanks(&mut ahead);
        if ahead.peek() == Some('<') || term(&mut { ahead }).is_some() {
            *cursor = ahead;
        }
    }
}
