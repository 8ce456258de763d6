//! The encodings that users name, and the ones that are guessed.

use std::borrow::Cow;

use condc_vm::fault::Shown;
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use yore::code_pages::{CP437, CP850, CP852};

#[derive(Clone, Copy)]
pub enum Named {
    Standard(&'static Encoding),
    /// One that DOS programs save in, and that the Encoding Standard leaves out.
    Dos(fn(&[u8]) -> Cow<'_, str>),
}

impl Named {
    pub const UTF_8: Self = Self::Standard(UTF_8);
    pub const WESTERN: Self = Self::Standard(WINDOWS_1252);

    pub fn parse(label: &str) -> Result<Self, String> {
        let unknown = || {
            let known = "utf-8, utf-16le, windows-1252, cp437, cp866 or shift_jis";
            format!("unknown encoding {}; name one such as {known}", Shown(label))
        };
        Ok(match label.to_ascii_lowercase().as_str() {
            "cp437" | "ibm437" | "437" => Self::Dos(|bytes| CP437.decode(bytes)),
            "cp850" | "ibm850" | "850" => Self::Dos(|bytes| CP850.decode(bytes)),
            "cp852" | "ibm852" | "852" => Self::Dos(|bytes| CP852.decode(bytes)),
            _ => Self::Standard(
                Encoding::for_label_no_replacement(label.as_bytes()).ok_or_else(unknown)?,
            ),
        })
    }

    pub fn is_utf8(self) -> bool {
        matches!(self, Self::Standard(encoding) if encoding == UTF_8)
    }

    /// For an encoding of one byte a character.
    pub fn encode_by_bytes(self, text: &str) -> Option<Vec<u8>> {
        let byte = |character: char| match u8::try_from(character) {
            Ok(byte @ ..0x80) => Some(byte),
            _ => (0x80..=0xff).find(|&byte| self.decode(&[byte]).starts_with(character)),
        };
        text.chars().map(byte).collect()
    }

    /// What is not valid becomes a replacement character.
    pub fn decode(self, bytes: &[u8]) -> Cow<'_, str> {
        match self {
            Self::Standard(encoding) => encoding.decode_without_bom_handling(bytes).0,
            Self::Dos(decode) => decode(bytes),
        }
    }
}

/// As UTF-8, and each byte that is no part of it as Windows-1252.
pub fn decode_mixed(bytes: &[u8]) -> String {
    bytes.utf8_chunks().flat_map(|chunk| [chunk.valid().into(), western(chunk.invalid())]).collect()
}

pub fn western(bytes: &[u8]) -> Cow<'_, str> {
    WINDOWS_1252.decode_without_bom_handling(bytes).0
}

/// In UTF-16 each ASCII character has a zero byte, always on the same side. Other text has none.
pub fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let (units, _) = bytes.as_chunks::<2>();
    let count = |zero: usize, is_wanted: fn(u8) -> bool| {
        units.iter().filter(|unit| unit[zero] == 0 && is_wanted(unit[1 - zero])).count()
    };
    // Line feeds come first, since `一` and its kin have a zero byte on the other side.
    let [big, little] =
        [0, 1].map(|zero| (count(zero, |it| it == b'\n'), count(zero, |it| it != 0)));
    let (line_feeds, ascii) = big.max(little);
    // In Chinese or Russian, the line ends may be all the ASCII there is.
    let is_other_script = || {
        let is_control = |byte: &&u8| matches!(byte, 1..=8 | 0x0e..=0x1a);
        let is_utf8 = str::from_utf8(bytes).err().is_none_or(|it| it.error_len().is_none());
        (!is_utf8 || bytes.iter().filter(is_control).count() * 10 > bytes.len())
            && !units.contains(&[0, 0])
            && 4 * line_feeds >= memchr::memchr_iter(b'\n', bytes).count()
    };
    let is_utf16 = ascii * 10 > units.len() || ascii > 0 && is_other_script();
    is_utf16.then_some(if big > little { UTF_16BE } else { UTF_16LE })
}
