//! Arrow's view layout for text.

use arrow_buffer::Buffer;

/// Each view is a length, and then up to 12 bytes of text, or else its first four bytes,
/// its buffer and its offset there.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Views<'a> {
    pub views: &'a [[u8; 16]],
    pub buffers: &'a [Buffer],
}

impl<'a> Views<'a> {
    #[inline(always)]
    pub fn get(self, row: usize) -> &'a [u8] {
        let view = &self.views[row];
        let field = |index: usize| (u128::from_ne_bytes(*view) >> (32 * index)) as u32 as usize;
        let (length, buffer, offset) = (field(0), field(2), field(3));
        if length <= 12 {
            return &view[4..4 + length];
        }
        // The view of a null may point anywhere.
        let text = self.buffers.get(buffer).and_then(|it| it.get(offset..)?.get(..length));
        text.unwrap_or_default()
    }
}
