//! The formats. Each binds the wanted columns at an input's start, and turns records into cells.

mod delimited;
mod json;
mod lines;
mod sample;

pub use self::delimited::{Table, header};
pub use self::json::{Json, Keys};
pub use self::lines::Lines;
pub use self::sample::{Rows, Sample, listed};

pub enum Format {
    Table(Box<Table>),
    Json(Json),
    Lines(Lines),
}
