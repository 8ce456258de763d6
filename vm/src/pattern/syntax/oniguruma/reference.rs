//! Back-references, by number and by name.

use super::name;
use crate::error::Fault;
use crate::pattern::syntax::cursor::Cursor;
use crate::pattern::syntax::node::Reference;
use crate::pattern::syntax::tree::Tree;
use crate::value::Fold;

/// A number may refer to a later group, so the highest is checked at the pattern's end.
#[derive(Default)]
pub(super) struct References<'a> {
    highest: Option<Numbered<'a>>,
}

struct Numbered<'a> {
    group: usize,
    start: usize,
    end: Cursor<'a>,
}

impl<'a> References<'a> {
    /// Reads a reference after the backslash at `start`, and says whether there was one.
    pub fn read(
        &mut self,
        cursor: &mut Cursor<'a>,
        tree: &mut Tree<'_>,
        start: usize,
    ) -> Result<bool, Fault> {
        let quotes = [("k<", ">"), ("k'", "'")];
        if let Some((_, closer)) = quotes.iter().find(|(opener, _)| cursor.eat(opener)) {
            return self.read_through(closer, cursor, tree, start).map(|()| true);
        }
        let mut ahead = *cursor;
        // A greater number than these is an octal code.
        let is_group = |&it: &usize| cursor.peek() != Some('0') && it <= tree.groups.count().max(9);
        let number = ahead.number(10, usize::MAX).map(|number| number as usize);
        let Some(group) = number.filter(is_group) else { return Ok(false) };
        *cursor = ahead;
        self.numbered(group, cursor, tree, start).map(|()| true)
    }

    /// Reads a name, a number or a distance from the latest group, and then `closer`.
    pub fn read_through(
        &mut self,
        closer: &str,
        cursor: &mut Cursor<'a>,
        tree: &mut Tree<'_>,
        start: usize,
    ) -> Result<(), Fault> {
        let (is_back, is_ahead) = (cursor.eat("-"), cursor.eat("+"));
        let number = cursor.number(10, usize::MAX).map(|number| number as usize);
        let name = if number.is_none() { name(cursor) } else { None };
        if cursor.eat("+") || cursor.eat("-") {
            return Err(cursor.refuse(start, "a back-reference with a level of recursion"));
        }
        let count = tree.groups.count();
        let group = match (number.filter(|&number| number > 0), is_back, is_ahead) {
            (Some(number), false, false) => Some(number),
            (Some(number), true, false) => count.checked_sub(number).map(|before| before + 1),
            (Some(number), false, true) => count.checked_add(number),
            _ => None,
        };
        let named = name.filter(|_| !is_back && !is_ahead).and_then(|it| tree.groups.named(it));
        match (cursor.eat(closer), group, named) {
            (true, Some(group), _) => self.numbered(group, cursor, tree, start),
            (true, _, Some(groups)) => add(groups.to_vec(), tree),
            _ => {
                let help = r"write `\k<name>` after a group `(?<name>…)`";
                Err(cursor.error(start, "refers to no group", help))
            }
        }
    }

    fn numbered(
        &mut self,
        group: usize,
        cursor: &Cursor<'a>,
        tree: &mut Tree<'_>,
        start: usize,
    ) -> Result<(), Fault> {
        if self.highest.as_ref().is_none_or(|highest| group > highest.group) {
            self.highest = Some(Numbered { group, start, end: *cursor });
        }
        add(vec![group], tree)
    }

    pub fn check(self, tree: &Tree<'_>) -> Result<(), Fault> {
        let Some(Numbered { group, start, end }) = self.highest else { return Ok(()) };
        if tree.groups.have_names() {
            let help = r"name that group too, and write `\k<name>`";
            Err(end.error(start, "refers by number in a pattern with named groups", help))
        } else if group > tree.groups.count() {
            Err(end.error(start, "refers to no group", r"write `\\` for a backslash"))
        } else {
            Ok(())
        }
    }
}

fn add(groups: Vec<usize>, tree: &mut Tree<'_>) -> Result<(), Fault> {
    let fold = if tree.flags.ignore_case { tree.fold } else { Fold::None };
    tree.reference(Reference { groups, fold, unset_is_empty: false })
}
