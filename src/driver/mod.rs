//! What the command and the playground share: variables as users give them, tables, and sifting
//! their rows. It starts no thread, reads no clock and prints nothing.

// Each uses only those above it.
pub mod encoding;
pub mod failure;
pub mod limits;

pub mod text_file;
mod types;

pub mod table;
mod vars_file;

pub mod variables;

mod evaluate;
pub mod sift;

pub use self::evaluate::evaluate;
