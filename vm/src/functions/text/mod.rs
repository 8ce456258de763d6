//! Functions on text. Those that count in characters stand together, under this name.

mod build;
pub mod bytes;
pub mod columns;
mod cut;
mod measure;
mod pad;
pub mod paths;
pub mod regexes;
mod trim;
pub mod words;

pub use build::*;
pub use cut::*;
pub use measure::*;
pub use pad::*;
pub use trim::*;

pub(super) static TABLES: &[super::Table] = &[
    build::ALL,
    bytes::ALL,
    columns::ALL,
    cut::ALL,
    measure::ALL,
    pad::ALL,
    paths::ALL,
    regexes::ALL,
    trim::ALL,
    words::ALL,
];
