//! The layouts of a column of text.

use std::ops::Range;

use crate::value::scan::pack;

#[derive(Clone, Copy, Debug)]
pub(crate) enum TextColumn<'a> {
    Packed(Packed<'a, i32>),
    LargePacked(Packed<'a, i64>),
    Strs(&'a [&'a str]),
    Slices(&'a [&'a [u8]]),
    #[cfg(feature = "arrow")]
    Views(super::views::Views<'a>),
}

/// Compiles `body` once for each layout, so that no loop over rows asks which it is.
macro_rules! with_texts {
    ($column:expr, $texts:ident => $body:expr) => {
        match $column {
            $crate::batch::texts::TextColumn::Packed($texts) => $body,
            $crate::batch::texts::TextColumn::LargePacked($texts) => $body,
            $crate::batch::texts::TextColumn::Strs($texts) => $body,
            $crate::batch::texts::TextColumn::Slices($texts) => $body,
            #[cfg(feature = "arrow")]
            $crate::batch::texts::TextColumn::Views($texts) => $body,
        }
    };
}
pub(super) use with_texts;

/// The first or last eight bytes of 64 texts, and their lengths. Where a text is shorter, the other
/// bytes of its word are arbitrary.
pub(crate) struct Edges {
    pub words: [u64; 64],
    pub lengths: [u64; 64],
}

pub(crate) trait Texts<'a>: Copy {
    fn text(self, row: usize) -> &'a [u8];

    fn extend(self, rows: Range<usize>, out: &mut Vec<&'a [u8]>) {
        out.extend(rows.map(|row| self.text(row)));
    }

    /// Fills `edges` for `count` rows from `first` on.
    fn gather(self, first: usize, count: usize, from_end: bool, edges: &mut Edges) {
        gather_each(self, first, count, from_end, edges);
    }
}

fn gather_each<'a>(
    texts: impl Texts<'a>,
    first: usize,
    count: usize,
    from_end: bool,
    edges: &mut Edges,
) {
    for (row, (word, length)) in
        (first..first + count).zip(edges.words.iter_mut().zip(&mut edges.lengths))
    {
        let text = texts.text(row);
        let kept = text.len().min(8);
        let edge = if from_end { &text[text.len() - kept..] } else { &text[..kept] };
        let packed = pack(std::hint::select_unpredictable(kept == 0, &[0], edge));
        *word = if from_end { packed << ((64 - 8 * kept) % 64) } else { packed };
        *length = text.len() as u64;
    }
}

impl<'a, T: AsRef<[u8]> + ?Sized> Texts<'a> for &'a [&'a T] {
    #[inline(always)]
    fn text(self, row: usize) -> &'a [u8] {
        self[row].as_ref()
    }
}

/// Texts end to end in one buffer. The offsets never fall, and lie within it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Packed<'a, O> {
    pub offsets: &'a [O],
    pub bytes: &'a [u8],
}

impl<'a, O: Copy + Into<i64>> Texts<'a> for Packed<'a, O> {
    #[inline(always)]
    fn text(self, row: usize) -> &'a [u8] {
        &self.bytes[self.offsets[row].into() as usize..self.offsets[row + 1].into() as usize]
    }

    fn extend(self, rows: Range<usize>, out: &mut Vec<&'a [u8]>) {
        let ends = self.offsets[rows.start..rows.end].iter().zip(&self.offsets[rows.start + 1..]);
        out.extend(
            ends.map(|(&start, &end)| &self.bytes[start.into() as usize..end.into() as usize]),
        );
    }

    #[inline(always)]
    fn gather(self, first: usize, count: usize, from_end: bool, edges: &mut Edges) {
        let at = |offset: O| offset.into() as usize;
        let has_room = |offsets: &&[O; 65]| match from_end {
            true => at(offsets[1]) >= 8,
            false => at(offsets[63]) + 8 <= self.bytes.len(),
        };
        let offsets = self.offsets[first..].first_chunk().filter(has_room);
        let (Some(offsets), Some(last)) = (offsets, self.bytes.len().checked_sub(8)) else {
            return gather_each(self, first, count, from_end, edges);
        };
        for row in 0..64 {
            edges.lengths[row] = (offsets[row + 1].into() - offsets[row].into()) as u64;
        }
        let (anchors, back) = if from_end { (&offsets[1..], 8) } else { (&offsets[..64], 0) };
        for (word, &anchor) in edges.words.iter_mut().zip(anchors) {
            // The bound never bites, but shows the compiler that no check is needed.
            let start = at(anchor).wrapping_sub(back).min(last);
            *word = self.bytes[start..start + 8].try_into().map_or(0, u64::from_le_bytes);
        }
    }
}

impl<'a> Packed<'a, i64> {
    /// Up to 64 rows from `first` on with narrow offsets, if they fit.
    pub fn narrowed(self, first: usize, spare: &'a mut [i32; 65]) -> Option<Packed<'a, i32>> {
        let offsets = &self.offsets[first..self.offsets.len().min(first + 65)];
        i32::try_from(offsets.last()? - offsets[0]).ok()?;
        spare
            .iter_mut()
            .zip(offsets)
            .for_each(|(narrow, wide)| *narrow = (wide - offsets[0]) as i32);
        Some(Packed { offsets: &spare[..offsets.len()], bytes: &self.bytes[offsets[0] as usize..] })
    }
}

#[cfg(feature = "arrow")]
impl<'a> Texts<'a> for super::views::Views<'a> {
    #[inline(always)]
    fn text(self, row: usize) -> &'a [u8] {
        self.get(row)
    }
}
