//! What the page asks.

use serde::Deserialize;

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Request {
    pub task: Task,
    pub dialect: String,
    pub mode: Mode,
    /// Its lines end in LF, as an editor gives them.
    pub source: String,
    /// As on a command line.
    pub options: String,
    pub optimize: bool,
    /// What the variables' fields hold, by name. That of a variable which is not read is ignored.
    pub values: Vec<(String, String)>,
    pub now: LocalTime,
    pub seed: u32,
}

#[derive(Deserialize)]
#[serde(tag = "kind", rename_all = "camelCase")]
pub enum Task {
    Compile,
    Run,
    /// The table's bytes come beside the request. The extension of its name may tell its format.
    Filter {
        name: String,
    },
}

#[derive(Clone, Copy, PartialEq, Deserialize)]
#[serde(rename_all = "camelCase")]
pub enum Mode {
    Condition,
    Script,
}

/// Year, month, day, hour, minute, second and nanosecond.
pub type LocalTime = (i16, i8, i8, i8, i8, i8, i32);
