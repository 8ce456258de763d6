//! Arrow's view layout for text.

use std::hint::select_unpredictable;

use arrow_buffer::Buffer;

const LONGEST_INSIDE: usize = 12;

/// A text up to this long is copied with what follows it, in a time that does not depend on it.
const STRIDE: usize = 64;

/// Each view is a length, and then up to 12 bytes of text, or else its first four bytes,
/// its buffer and its offset there.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Views<'a> {
    pub views: &'a [[u8; 16]],
    pub buffers: &'a [Buffer],
}

/// The length, the buffer and the offset.
#[inline(always)]
fn fields(view: &[u8; 16]) -> [usize; 3] {
    [0, 2, 3].map(|index| (u128::from_ne_bytes(*view) >> (32 * index)) as u32 as usize)
}

impl<'a> Views<'a> {
    #[inline(always)]
    pub fn get(self, row: usize) -> &'a [u8] {
        let view = &self.views[row];
        let [length, buffer, offset] = fields(view);
        if length <= LONGEST_INSIDE {
            return &view[4..4 + length];
        }
        // The view of a null may point anywhere.
        let text = self.buffers.get(buffer).and_then(|it| it.get(offset..)?.get(..length));
        text.unwrap_or_default()
    }

    /// Up to 64 rows from `first` on, end to end: where they lie, or else copied if they fit.
    #[inline(always)]
    pub fn pack<'p>(
        self,
        first: usize,
        offsets: &'p mut [i32; 65],
        bytes: &'p mut [u8],
    ) -> Option<(&'p [i32], &'p [u8])>
    where
        'a: 'p,
    {
        let count = (self.views.len() - first).min(64);
        offsets[0] = 0;
        let bytes = match self.in_place(first, &mut offsets[1..=count]) {
            Some(bytes) => bytes,
            None => self.copied(first, &mut offsets[1..=count], bytes)?,
        };
        Some((&offsets[..=count], bytes))
    }

    #[inline(always)]
    fn in_place(self, first: usize, ends: &mut [i32]) -> Option<&'a [u8]> {
        let ([_, own_buffer, start], mut end) = (fields(self.views.get(first)?), 0);
        for (view, place) in self.views[first..].iter().zip(ends) {
            let [length, buffer, offset] = fields(view);
            if length <= LONGEST_INSIDE || (buffer, offset) != (own_buffer, start + end) {
                return None;
            }
            end += length;
            *place = i32::try_from(end).ok()?;
        }
        self.buffers.get(own_buffer)?.get(start..).filter(|bytes| end <= bytes.len())
    }

    #[inline(always)]
    fn copied<'p>(self, first: usize, ends: &mut [i32], bytes: &'p mut [u8]) -> Option<&'p [u8]> {
        let mut end = 0;
        for (row, place) in (first..).zip(ends) {
            let [length, buffer, offset] = fields(&self.views[row]);
            let is_inside = length <= LONGEST_INSIDE;
            let [buffer, offset] =
                [buffer, offset].map(|it| select_unpredictable(is_inside, 0, it));
            let stored =
                self.buffers.get(buffer).and_then(|it| it.get(offset..)).unwrap_or_default();
            let rest =
                select_unpredictable(is_inside, &self.views[row..].as_flattened()[4..], stored);
            match rest.first_chunk::<STRIDE>().filter(|_| length <= STRIDE) {
                Some(stride) => *bytes[end..].first_chunk_mut()? = *stride,
                None => bytes[end..].get_mut(..length)?.copy_from_slice(rest.get(..length)?),
            }
            end += length;
            *place = end as i32;
        }
        Some(bytes)
    }
}
