//! The other engines. Their events are made beforehand, outside the timing.

use std::panic::{AssertUnwindSafe, catch_unwind};

use a_tree::{ATree, AttributeDefinition};
use quamina::QuaminaBuilder;
use serde_json::{Map, Value as Json, json};

use crate::timing::Pass;
use crate::workloads::{Clause, Set};

fn number_or_text(text: &str) -> Json {
    text.parse::<i64>().map_or_else(|_| text.into(), Json::from)
}

pub fn a_tree(set: &Set) -> Option<Pass<'_>> {
    let attribute = |(field, cell): (&&str, &String)| match cell.parse::<i64>() {
        Ok(_) => AttributeDefinition::integer(field),
        Err(_) => AttributeDefinition::string(field),
    };
    let mut tree =
        ATree::new(&Vec::from_iter(set.fields.iter().zip(&set.rows[0]).map(attribute))).unwrap();
    let clause = |clause: &Clause| match clause {
        Clause::Among(field, members, true) if members.len() == 1 => {
            Some(format!("{field} = {}", number_or_text(&members[0])))
        }
        Clause::Among(field, members, wanted) => {
            let members = Json::from_iter(members.iter().map(|it| number_or_text(it)));
            Some(format!("{field} {} {members}", if *wanted { "in" } else { "not in" }))
        }
        Clause::Between(field, low, high) => {
            Some(format!("{field} >= {low} and {field} <= {high}"))
        }
        Clause::Matches(..) | Clause::Other(_) => None,
    };
    for (number, rule) in set.rules.iter().enumerate() {
        tree.insert(&number, &rule.iter().map(clause).collect::<Option<Vec<_>>>()?.join(" and "))
            .unwrap();
    }
    let event = |row: &Vec<String>| {
        let mut event = tree.make_event();
        for (field, cell) in set.fields.iter().zip(row) {
            match cell.parse() {
                Ok(number) => event.with_integer(field, number).unwrap(),
                Err(_) => event.with_string(field, cell).unwrap(),
            }
        }
        event.build().unwrap()
    };
    let events: Vec<_> = set.rows.iter().map(event).collect();
    Some(Box::new(move || {
        events.iter().map(|event| tree.search(event).unwrap().matches().len()).sum()
    }))
}

/// quamina takes fields in the order of their names, and is best with the rarest first.
fn key(field: &str) -> String {
    format!("{}{field}", if ["tenant", "country"].contains(&field) { "_" } else { "" })
}

pub fn quamina(set: &Set) -> Option<Pass<'_>> {
    let mut engine =
        QuaminaBuilder::<usize>::new().with_arena_byte_budget(1 << 30).build().unwrap();
    let clause = |clause: &Clause| match clause {
        Clause::Among(field, members, wanted) => {
            let members = Json::from_iter(members.iter().map(|it| number_or_text(it)));
            Some((key(field), if *wanted { members } else { json!([{"anything-but": members}]) }))
        }
        Clause::Between(field, low, high) => {
            Some((key(field), json!([{"numeric": [">=", low, "<=", high]}])))
        }
        Clause::Matches(..) | Clause::Other(_) => None,
    };
    for (number, rule) in set.rules.iter().enumerate() {
        let pattern: Map<_, _> = rule.iter().map(clause).collect::<Option<_>>()?;
        let added = engine.add_pattern(number, &Json::from(pattern).to_string());
        added.inspect_err(|error| eprintln!("quamina refuses rule {number}: {error}")).ok()?;
    }
    let event = |row: &Vec<String>| {
        Json::from_iter(
            set.fields.iter().map(|it| key(it)).zip(row.iter().map(|it| number_or_text(it))),
        )
        .to_string()
    };
    let events: Vec<_> = set.rows.iter().map(event).collect();
    let mut pass: Pass = Box::new(move || {
        events.iter().map(|event| engine.count_matches(event.as_bytes()).unwrap()).sum()
    });
    // It panics if more than 255 rules take one value of their first field.
    catch_unwind(AssertUnwindSafe(&mut pass)).ok().and(Some(pass))
}
