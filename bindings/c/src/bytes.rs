//! Bytes that the caller comes to own.

use std::ffi::c_char;

/// A saved program or set, or a listing. A NUL follows it, so a listing is a C string too.
///
/// Threads: any number may read it.
pub struct condc_bytes(Vec<u8>);

impl condc_bytes {
    pub(crate) fn new(content: impl Into<Vec<u8>>) -> Box<Self> {
        let mut bytes = content.into();
        bytes.push(0);
        Box::new(Self(bytes))
    }
}

/// The bytes, which last until they are freed. Null gives "".
#[unsafe(no_mangle)]
pub extern "C" fn condc_bytes_data(bytes: Option<&condc_bytes>) -> *const c_char {
    bytes.map_or(c"".as_ptr(), |it| it.0.as_ptr().cast())
}

/// Their number, without the NUL. Null gives 0.
#[unsafe(no_mangle)]
pub extern "C" fn condc_bytes_length(bytes: Option<&condc_bytes>) -> usize {
    bytes.map_or(0, |it| it.0.len() - 1)
}

/// Frees the bytes.
#[unsafe(no_mangle)]
pub extern "C" fn condc_bytes_free(bytes: Option<Box<condc_bytes>>) {
    drop(bytes);
}
