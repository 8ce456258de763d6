//! The integration tests, as one binary.

mod api;
#[cfg(feature = "arrow")]
mod arrow;
#[cfg(feature = "cli")]
mod batch_files;
#[cfg(feature = "cli")]
mod build;
#[cfg(feature = "cli")]
mod cases;
#[cfg(feature = "cli")]
mod command;
#[cfg(feature = "cli")]
mod command_lines;
mod conversions;
mod datamine;
mod declared;
mod dos9;
mod filter;
mod functions;
mod golf;
mod golf_statements;
mod limits;
mod listing;
#[cfg(all(unix, feature = "cli"))]
mod manual;
#[cfg(feature = "cli")]
mod matching;
mod names;
#[cfg(feature = "cli")]
mod options;
mod pasted;
mod probes;
#[cfg(feature = "cli")]
mod process;
mod properties;
mod regexes;
mod rules;
mod saved;
#[path = "../../benches/workloads/sets.rs"]
mod sets;
mod stx;
mod support;
#[cfg(feature = "cli")]
mod system;
mod tcc;
#[cfg(feature = "cli")]
mod tcc_functions;
mod warnings;
#[path = "../../benches/workloads/mod.rs"]
mod workloads;
