//! Reading a whole text file, in whatever encoding it was saved.

use std::borrow::Cow;
use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use condc::Limits;
use condc_vm::fault::Shown;
use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};
use yore::code_pages::{CP437, CP850, CP852};

use crate::failure::{Failure, Outcome};

/// An encoding that the user asked for.
#[derive(Clone, Copy)]
pub enum Named {
    Standard(&'static Encoding),
    /// One that batch files are saved in, and that the Encoding Standard leaves out.
    Dos(fn(&[u8]) -> Cow<'_, str>),
}

impl Named {
    pub fn parse(label: &str) -> Result<Self, String> {
        Ok(match label.to_ascii_lowercase().as_str() {
            "cp437" | "ibm437" | "437" => Self::Dos(|bytes| CP437.decode(bytes)),
            "cp850" | "ibm850" | "850" => Self::Dos(|bytes| CP850.decode(bytes)),
            "cp852" | "ibm852" | "852" => Self::Dos(|bytes| CP852.decode(bytes)),
            _ => Self::Standard(encoding(label)?),
        })
    }
}

/// Reads a file, or standard input for `-`. A byte-order mark wins over `named`.
pub fn read(path: &Path, named: Option<Named>) -> Outcome<String> {
    let mut bytes = read_bounded(path).map_err(|error| Failure::reading(path, error))?;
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
    match encoding.decode_without_bom_handling_and_without_replacement(&bytes[mark_length..]) {
        Some(text) => Ok(text.into_owned()),
        None => {
            let (text, _) = encoding.decode_without_bom_handling(&bytes);
            let sound = text.split(char::REPLACEMENT_CHARACTER).next().unwrap_or_default();
            let line = sound.matches('\n').count() + 1;
            let cause = format!("line {line} is not valid {}", encoding.name());
            Err(Failure::reading(path, cause).help("save it as UTF-8"))
        }
    }
}

/// Stops at the limit, so that an endless device is an error.
fn read_bounded(path: &Path) -> io::Result<Vec<u8>> {
    let most = Limits::default().source_bytes;
    let file: Box<dyn Read> =
        if path == Path::new("-") { Box::new(io::stdin()) } else { Box::new(File::open(path)?) };
    let mut bytes = Vec::new();
    if file.take(most as u64 + 1).read_to_end(&mut bytes)? > most {
        return Err(io::Error::other(format!("it is longer than the limit of {most} bytes")));
    }
    Ok(bytes)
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

/// As UTF-8, and each byte that is no part of it as Windows-1252.
pub fn decode_mixed(bytes: &[u8]) -> String {
    bytes.utf8_chunks().flat_map(|chunk| [chunk.valid().into(), western(chunk.invalid())]).collect()
}

fn western(bytes: &[u8]) -> Cow<'_, str> {
    WINDOWS_1252.decode_without_bom_handling(bytes).0
}

/// In UTF-16 each ASCII character has a zero byte, always on the same side. Other text has none.
pub fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let (units, _) = bytes.as_chunks::<2>();
    let ascii_units =
        |zero: usize| units.iter().filter(move |it| it[zero] == 0 && it[1 - zero] != 0);
    let [big, little] = [0, 1].map(|zero| ascii_units(zero).count());
    (big.max(little) * 10 > units.len()).then_some(if big > little { UTF_16BE } else { UTF_16LE })
}

/// The encoding with this label in the Encoding Standard.
pub fn encoding(label: &str) -> Result<&'static Encoding, String> {
    Encoding::for_label_no_replacement(label.as_bytes()).ok_or_else(|| {
        let known = "utf-8, utf-16le, windows-1252, cp866 or shift_jis";
        format!("unknown encoding {}; name one such as {known}", Shown(label))
    })
}
