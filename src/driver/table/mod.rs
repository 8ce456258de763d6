//! Reads CSV, JSON and plain lines into columns. It is told which columns are [wanted](Request), and
//! as what, and knows nothing of conditions.
//!
//! An [`Input`] gives bytes, unpacked and in an encoding that keeps ASCII. Its [`Layout`] is learnt
//! from its start, and the rest is cut into [`Blocks`] of whole records. On any thread, a [`Reader`]
//! turns a block into batches of rows and cells.

// Each uses only those above it.
mod bytes;

mod charset;
mod input;
mod record;

mod request;

mod cell;

mod options;

mod format;

mod layout;

mod blocks;
mod labels;
mod reader;

pub use self::blocks::{BLOCK_BYTES, Blocks};
pub use self::cell::{Sighting, Sightings, has_comma_as_mark, is_number, is_placeholder};
pub use self::charset::Alphabet;
pub use self::input::{GZIP_SIGNATURE, Input, is_stream};
pub use self::labels::Labels;
pub use self::layout::{Layout, Signature};
pub use self::options::ReadOptions;
pub use self::reader::{Batch, Reader, Summary};
pub use self::record::{Broken, Row};
pub use self::request::{Reading, Request, Truths, Wanted};
