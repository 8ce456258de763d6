//! The rules that one row has woken.

use crate::value::bitset::ones;

/// Going through it costs in step with the rules on it, and one look for each 4,096 others.
pub struct Agenda {
    /// The rules that must run, and those that are known to hold unless they must.
    words: Box<[[u64; 2]]>,
    /// A bit for each of `words` that is in use.
    summary: Box<[u64]>,
}

impl Agenda {
    pub fn new(rules: usize) -> Self {
        Self {
            words: vec![[0; 2]; rules.div_ceil(64)].into(),
            summary: vec![0; rules.div_ceil(64 * 64)].into(),
        }
    }

    #[inline]
    pub fn clear(&mut self) {
        for (index, used) in self.summary.iter_mut().enumerate() {
            ones(std::mem::take(used)).for_each(|bit| self.words[64 * index + bit] = [0; 2]);
        }
    }

    #[inline(always)]
    pub fn add(&mut self, rule: u32, is_known: bool) {
        self.add_word(rule as usize / 64, 1 << (rule % 64), is_known);
    }

    #[inline(always)]
    pub fn add_word(&mut self, word: usize, rules: u64, are_known: bool) {
        self.words[word][usize::from(are_known)] |= rules;
        self.summary[word / 64] |= 1 << (word % 64);
    }

    #[inline(always)]
    pub fn wake(&mut self, rules: &[u32]) {
        rules.iter().for_each(|&rule| self.add(rule, false));
    }

    /// In order, each with whether it must run.
    #[inline(always)]
    pub fn try_for_each<E>(
        &self,
        mut visit: impl FnMut(usize, bool) -> Result<(), E>,
    ) -> Result<(), E> {
        for (index, &used) in self.summary.iter().enumerate() {
            for word in ones(used).map(|bit| 64 * index + bit) {
                let [due, known] = self.words[word];
                for bit in ones(due | known) {
                    visit(64 * word + bit, due >> bit & 1 == 1)?;
                }
            }
        }
        Ok(())
    }
}
