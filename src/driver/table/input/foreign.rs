//! Names the files that are no text, by how they start.

use std::path::Path;

use crate::driver::failure::{Failure, Outcome};

/// No signature is longer.
pub const SIGNATURE_BYTES: usize = 16;

const AS_CSV: &str = "export the table as CSV";

/// A `?` stands for any byte. Where a signature is letters, what follows tells it from a header.
const KINDS: &[(&[u8], &str, &str)] = &[
    (b"PK\x03\x04", "a workbook or a zip archive", "save the sheet as CSV"),
    (b"\xd0\xcf\x11\xe0", "a workbook", "save the sheet as CSV"),
    (b"\x1f\x8b", "compressed with gzip twice", "pipe it through `gzip -dc`"),
    (b"\x28\xb5\x2f\xfd", "compressed with zstd", "pipe it through `zstd -dc`"),
    (b"\xfd7zXZ", "compressed with xz", "pipe it through `xz -dc`"),
    (b"BZh?1AY&SY", "compressed with bzip2", "pipe it through `bzip2 -dc`"),
    (b"BZh?\x17\x72\x45\x38", "compressed with bzip2", "pipe it through `bzip2 -dc`"),
    (b"\x04\x22\x4d\x18", "compressed with LZ4", "pipe it through `lz4 -dc`"),
    (b"7z\xbc\xaf\x27\x1c", "a 7-Zip archive", "unpack it"),
    (b"Rar!\x1a\x07", "a RAR archive", "unpack it"),
    (b"PAR1\x15", "a Parquet file", "export it as CSV, as with DuckDB's `read_parquet` and `COPY`"),
    (b"ARROW1\0\0", "an Arrow file", AS_CSV),
    (b"Obj\x01", "an Avro file", AS_CSV),
    (b"SQLite format 3\0", "an SQLite database", AS_CSV),
    (b"\x89HDF\r\n", "an HDF5 file", AS_CSV),
    (b"%PDF-", "a PDF document", AS_CSV),
    (b"\xff\xfe\0\0", "UTF-32", "save it as UTF-8"),
    (b"\0\0\xfe\xff", "UTF-32", "save it as UTF-8"),
];

pub fn refuse(path: &Path, start: &[u8]) -> Outcome<()> {
    let fits = |signature: &[u8]| {
        start.len() >= signature.len()
            && signature.iter().zip(start).all(|(wanted, found)| wanted == found || *wanted == b'?')
    };
    match KINDS.iter().find(|kind| fits(kind.0)) {
        Some((_, kind, help)) => {
            Err(Failure::reading(path, format_args!("it is {kind}")).help(help))
        }
        None => Ok(()),
    }
}
