//! A set as text: how its rules are woken, and then the listing of each.

use std::fmt;

use super::index::Placement;
use super::set::RuleSet;
use crate::error::Escaped;

fn rules(count: usize) -> String {
    format!("{count} rule{}", if count == 1 { "" } else { "s" })
}

fn describe(place: Placement) -> &'static str {
    match place {
        Placement::Triggers => "under triggers",
        Placement::Matrix => "in the matrix",
        Placement::EveryRow => "on every row",
    }
}

impl fmt::Display for RuleSet {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let index = &self.0.index;
        let named =
            || self.names().map(|name| Escaped(name.as_bytes())).zip(index.places.iter().copied());
        let counts = [Placement::Triggers, Placement::Matrix, Placement::EveryRow].map(|place| {
            format!("{} {}", named().filter(|it| it.1 == place).count(), describe(place))
        });
        write!(f, "; {}: {}", rules(self.len()), counts.join(", "))?;
        for (subject, jobs, dependents) in index.subjects() {
            let jobs = if jobs.is_empty() { "has a value".into() } else { jobs.join(", ") };
            write!(f, "\n; index of {subject}: {jobs}, for {}", rules(dependents))?;
        }
        for (name, _) in named().filter(|it| it.1 == Placement::EveryRow) {
            write!(f, "\n; runs on every row: {name}")?;
        }
        for (rule, (name, place)) in named().enumerate() {
            write!(f, "\n\n; rule {rule}, {}: {name}\n{}", describe(place), self.program(rule))?;
        }
        Ok(())
    }
}
