//! Reading a whole text file, in whatever encoding it was saved.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use condc::Limits;
use condc_vm::fault::Shown;
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::failure::{Failure, Outcome};

/// Reads a file, or standard input for `-`. `named` is the encoding that the user asked for.
pub fn read(path: &Path, named: Option<&'static Encoding>) -> Outcome<String> {
    let bytes = read_bounded(path).map_err(|error| Failure::reading(path, error))?;
    let (encoding, mark_length) = Encoding::for_bom(&bytes)
        .unwrap_or_else(|| (named.unwrap_or_else(|| unmarked_encoding(&bytes)), 0));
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

fn unmarked_encoding(bytes: &[u8]) -> &'static Encoding {
    unmarked_utf16(bytes).unwrap_or(if str::from_utf8(bytes).is_ok() {
        UTF_8
    } else {
        WINDOWS_1252
    })
}

/// In UTF-16 each ASCII character has a zero byte, always on the same side. Other text has none.
pub fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let (units, _) = bytes.as_chunks::<2>();
    let ascii_units =
        |zero: usize| units.iter().filter(move |it| it[zero] == 0 && it[1 - zero] != 0);
    let [big, little] = [0, 1].map(|zero| ascii_units(zero).count());
    (big.max(little) * 4 > units.len()).then_some(if big > little { UTF_16BE } else { UTF_16LE })
}

/// Parses the value of `--encoding`.
pub fn encoding(label: &str) -> Result<&'static Encoding, String> {
    Encoding::for_label_no_replacement(label.as_bytes()).ok_or_else(|| {
        let known = "utf-8, utf-16le, windows-1252, cp866 or shift_jis";
        format!("unknown encoding {}; name one such as {known}", Shown(label))
    })
}
