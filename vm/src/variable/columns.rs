//! Finding the column of a table that a variable stands for.

use foldhash::HashMap;

use super::{Variable, slug};
use crate::error::{ErrorKind, Fault, Shown};
use crate::value::Fold;

/// The same for names that differ just in case or padding.
fn loose(name: &str) -> Vec<u8> {
    Fold::Lower.to_vec(name.trim().as_bytes())
}

impl Variable {
    /// How well a column's name fits, where less is better: it is the exact name, or differs just in
    /// a scope mark, or in case and padding, or the variable is its [`slug`].
    #[doc(hidden)]
    pub fn likeness(&self, column: &str) -> Option<usize> {
        let bare = self.bare_name();
        let tests: [&dyn Fn() -> bool; 4] = [
            &|| column == self.name,
            &|| column == bare,
            &|| loose(column) == loose(bare),
            &|| !self.has_default() && loose(&slug(column)) == loose(bare),
        ];
        tests.iter().position(|fits| fits())
    }

    /// The only column of the best [`likeness`](Self::likeness). A variable with a default needs none.
    #[doc(hidden)]
    pub fn find_column(&self, columns: &[impl AsRef<str>]) -> Result<Option<usize>, Fault> {
        let likenesses: Vec<_> = columns.iter().map(|it| self.likeness(it.as_ref())).collect();
        let best = likenesses.iter().flatten().min().copied();
        let mut found = (0..columns.len()).filter(|&at| best.is_some() && likenesses[at] == best);
        let name = Shown(&self.name);
        match (found.next(), found.next()) {
            (Some(only), None) => return Ok(Some(only)),
            (Some(first), Some(second)) => {
                let message = format!(
                    "columns {} and {} both fit the variable {name}",
                    first + 1,
                    second + 1
                );
                return Err(Fault::new(ErrorKind::Input, message).with_help("rename one of them"));
            }
            (None, _) => {}
        }
        if self.has_default() {
            return Ok(None);
        }
        let shown: Vec<String> =
            columns.iter().take(50).map(|it| Shown(it.as_ref()).to_string()).collect();
        let more = if columns.len() > shown.len() { ", …" } else { "" };
        let fault =
            Fault::new(ErrorKind::Input, format!("there is no column for the variable {name}"));
        Err(fault.with_help(format!("the columns are {}{more}", shown.join(", "))))
    }

    /// As `find_column` for each, in a time that grows with the sum of their numbers.
    #[doc(hidden)]
    pub fn find_columns(variables: &[Self], columns: &[&str]) -> Result<Vec<Option<usize>>, Fault> {
        let mut alike: HashMap<Vec<u8>, Vec<usize>> = HashMap::default();
        for (index, name) in columns.iter().enumerate() {
            for key in [loose(name), loose(&slug(name))] {
                alike.entry(key).or_default().push(index);
            }
        }
        let find = |variable: &Self| {
            let keys = [loose(&variable.name), loose(variable.bare_name())];
            let mut near: Vec<usize> =
                keys.iter().filter_map(|key| alike.get(key)).flatten().copied().collect();
            near.sort_unstable();
            near.dedup();
            match variable
                .find_column(&near.iter().map(|&index| columns[index]).collect::<Vec<_>>())
            {
                Ok(found) => Ok(found.map(|index| near[index])),
                // The error must speak of all the columns.
                Err(_) => variable.find_column(columns),
            }
        };
        variables.iter().map(find).collect()
    }
}
