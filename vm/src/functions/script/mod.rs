//! What reaches variables, files, streams and commands. Mostly scripts use these.

pub mod commands;
pub mod definitions;
pub mod environment;
pub mod explain;
pub mod files;
pub mod inspect;
pub mod lists;
pub mod scripts;
pub mod selection;
pub mod streams;
pub mod tokens;
pub mod variables;
pub mod walks;

pub(super) static TABLES: &[super::Table] = &[
    commands::ALL,
    definitions::ALL,
    environment::ALL,
    explain::ALL,
    files::ALL,
    inspect::ALL,
    lists::ALL,
    scripts::ALL,
    selection::ALL,
    streams::ALL,
    tokens::ALL,
    variables::ALL,
    walks::ALL,
];
