//! A class of characters, as the engines that take one character at a time test it.

use regex_syntax::hir::{ClassUnicode, ClassUnicodeRange};

#[derive(Debug)]
pub(super) struct Set {
    /// A bit for each ASCII character.
    ascii: [u64; 2],
    foreign: Box<[ClassUnicodeRange]>,
}

impl Set {
    pub fn new(class: &ClassUnicode) -> Self {
        let mut ascii = [0; 2];
        for range in class.iter() {
            for code in range.start() as usize..=(range.end() as usize).min(0x7f) {
                ascii[code / 64] |= 1 << (code % 64);
            }
        }
        let foreign = class.iter().filter(|range| !range.end().is_ascii()).copied().collect();
        Self { ascii, foreign }
    }

    #[inline(always)]
    pub fn contains(&self, character: char) -> bool {
        match character as usize {
            code @ ..0x80 => self.ascii[code / 64] >> (code % 64) & 1 == 1,
            _ => self.contains_foreign(character),
        }
    }

    fn contains_foreign(&self, character: char) -> bool {
        let index = self.foreign.partition_point(|range| range.end() < character);
        self.foreign.get(index).is_some_and(|range| range.start() <= character)
    }

    /// The length of the character at `at`, if there is one and it is a member.
    #[inline(always)]
    pub fn takes(&self, text: &str, at: usize) -> Option<usize> {
        match *text.as_bytes().get(at)? {
            byte @ ..0x80 => self.contains(byte as char).then_some(1),
            _ => text[at..].chars().next().filter(|&it| self.contains(it)).map(char::len_utf8),
        }
    }
}
