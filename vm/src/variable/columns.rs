//! Finding the column of a table that a variable stands for.

use foldhash::HashMap;

use super::Variable;
use crate::error::{ErrorKind, Fault, Shown};
use crate::value::Fold;

/// The same for names that differ just in case or padding.
fn loose(name: &str) -> Vec<u8> {
    Fold::Lower.to_vec(name.trim().as_bytes())
}

impl Variable {
    fn bare_name(&self) -> &str {
        self.name.trim_start_matches(['#', '@', '&'])
    }

    /// The column that it binds to: the one of its exact name, or else the only one that differs
    /// just in case, padding or a scope mark. A variable with a default needs none.
    #[doc(hidden)]
    pub fn find_column(&self, columns: &[impl AsRef<str>]) -> Result<Option<usize>, Fault> {
        let bare = self.bare_name();
        let likenesses: [&dyn Fn(&str) -> bool; 3] =
            [&|it| it == self.name, &|it| it == bare, &|it| loose(it) == loose(bare)];
        let name = Shown(&self.name);
        for is_like in likenesses {
            let mut found = (0..columns.len()).filter(|&index| is_like(columns[index].as_ref()));
            match (found.next(), found.next()) {
                (Some(only), None) => return Ok(Some(only)),
                (Some(first), Some(second)) => {
                    let message = format!(
                        "columns {} and {} both fit the variable {name}",
                        first + 1,
                        second + 1
                    );
                    return Err(
                        Fault::new(ErrorKind::Input, message).with_help("rename one of them")
                    );
                }
                (None, _) => {}
            }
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
        columns
            .iter()
            .enumerate()
            .for_each(|(index, name)| alike.entry(loose(name)).or_default().push(index));
        let find = |variable: &Self| {
            let mut keys = vec![loose(&variable.name), loose(variable.bare_name())];
            keys.dedup();
            let near: Vec<usize> =
                keys.iter().filter_map(|key| alike.get(key)).flatten().copied().collect();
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
