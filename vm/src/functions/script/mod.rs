//! What reaches variables, files, streams and commands. Mostly scripts use these.

pub mod commands;
pub mod explain;
pub mod files;
pub mod lists;
pub mod scripts;
pub mod streams;
pub mod tokens;
pub mod variables;

pub(super) static TABLES: &[super::Table] = &[
    commands::ALL,
    explain::ALL,
    files::ALL,
    lists::ALL,
    scripts::ALL,
    streams::ALL,
    tokens::ALL,
    variables::ALL,
];
