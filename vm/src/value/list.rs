//! Lists of words, held in one text value as `3:one5:three`.
//!
//! Each item carries its length, so no content can pass for a separator. Appending one list's
//! text to another's joins the lists.

/// Adds an item.
pub(crate) fn push(list: &mut Vec<u8>, item: &[u8]) {
    list.extend_from_slice(itoa::Buffer::new().format(item.len()).as_bytes());
    list.push(b':');
    list.extend_from_slice(item);
}

/// Makes an item of the text that was appended from `start` on.
pub(crate) fn seal(list: &mut Vec<u8>, start: usize) {
    let length = list.len() - start;
    list.extend_from_slice(itoa::Buffer::new().format(length).as_bytes());
    list.push(b':');
    list[start..].rotate_left(length);
}

/// The first item and the rest. Text that is no list has no items.
pub(crate) fn split_first(list: &[u8]) -> Option<(&[u8], &[u8])> {
    let colon = list.iter().position(|byte| !byte.is_ascii_digit())?;
    let length = str::from_utf8(&list[..colon]).ok()?.parse().ok()?;
    list[colon..].strip_prefix(b":")?.split_at_checked(length)
}

pub(crate) fn items(mut list: &[u8]) -> impl Iterator<Item = &[u8]> + Clone {
    std::iter::from_fn(move || {
        let (item, rest) = split_first(list)?;
        list = rest;
        Some(item)
    })
}
