//! Reading a whole text file, in whatever encoding it was saved.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use encoding_rs::{DecoderResult, Encoding, UTF_16BE, UTF_16LE};

use crate::driver::encoding::{Named, decode_mixed, unmarked_utf16, western};
use crate::driver::failure::{Failure, Outcome, is_stdin};

/// Reads a file of at most `most` bytes, or standard input for `-`.
pub fn read(path: &Path, named: Option<Named>, most: usize) -> Outcome<String> {
    decode(path, read_bytes(path, most)?, named)
}

/// Stops at the limit, so that an endless device is an error.
pub fn read_bytes(path: &Path, most: usize) -> Outcome<Vec<u8>> {
    read_within(path, most, "source_bytes")
}

/// `limit` is the name of the one that gives `most`.
pub fn read_within(path: &Path, most: usize, limit: &str) -> Outcome<Vec<u8>> {
    let mut bytes = Vec::new();
    let mut take =
        |file: &mut dyn Read| file.take((most as u64).saturating_add(1)).read_to_end(&mut bytes);
    let read = if is_stdin(path) {
        take(&mut io::stdin())
    } else {
        File::open(path).and_then(|mut it| take(&mut it))
    };
    if read.map_err(|error| Failure::reading(path, error))? > most {
        return Err(Failure::reading(
            path,
            format_args!("it is longer than the limit of {most} bytes"),
        )
        .help(format_args!("raise it with `--limit {limit}=BYTES`")));
    }
    Ok(bytes)
}

/// A byte-order mark wins over `named`.
pub fn decode(path: &Path, mut bytes: Vec<u8>, named: Option<Named>) -> Outcome<String> {
    if bytes.starts_with(b"\xff\xfe\0\0") || bytes.starts_with(b"\0\0\xfe\xff") {
        return Err(Failure::reading(path, "it is in UTF-32").help("save it as UTF-8"));
    }
    let (encoding, mark_length) = match (Encoding::for_bom(&bytes), named) {
        (Some(marked), _) => marked,
        (None, Some(Named::Dos(decode))) => return Ok(decode(&bytes).into_owned()),
        (None, Some(Named::Standard(encoding))) => (encoding, 0),
        (None, None) => match unmarked_utf16(&bytes) {
            Some(encoding) => (encoding, 0),
            None => return Ok(decode_unmarked(&bytes)),
        },
    };
    // `COPY` ends a file with the one byte Ctrl-Z, whatever its encoding.
    if [UTF_16LE, UTF_16BE].contains(&encoding) && bytes.len() % 2 == 1 {
        bytes.pop_if(|last| *last == 0x1a);
    }
    // No encoding takes more than three bytes for one.
    let mut text = String::with_capacity(3 * bytes.len() + 16);
    let mut decoder = encoding.new_decoder_without_bom_handling();
    match decoder.decode_to_string_without_replacement(&bytes[mark_length..], &mut text, true).0 {
        DecoderResult::InputEmpty => Ok(text),
        _ => {
            let line = text.replace("\r\n", "\n").matches(['\n', '\r']).count() + 1;
            let cause = format!("line {line} is not valid {}", encoding.name());
            Err(Failure::reading(path, cause).help("save it as UTF-8"))
        }
    }
}

/// A few stray bytes, as another editor leaves them, must not garble the UTF-8 around them. In a
/// legacy file it is the valid sequences that are rare, and accidents.
fn decode_unmarked(bytes: &[u8]) -> String {
    let (mut sequences, mut strays) = (0, 0);
    for chunk in bytes.utf8_chunks() {
        sequences += chunk.valid().chars().filter(|it| !it.is_ascii()).count();
        strays += chunk.invalid().len();
    }
    if strays > sequences { western(bytes).into_owned() } else { decode_mixed(bytes) }
}
