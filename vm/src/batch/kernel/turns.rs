//! Feeds the rows that are still open to a DFA, 64 at a time.

use crate::batch::block::{Block, Verdict};
use crate::batch::texts::Texts;
use crate::bytecode::Tidy;
use crate::pattern::Dfa;
use crate::value::bitset::{first_bits, ones};

/// A round costs much the same for few rows as for many, so a word with fewer shares one with others.
const FEWEST_FOR_A_ROUND: u32 = 32;

pub(super) fn in_turns<'a>(block: &mut Block, texts: impl Texts<'a>, dfa: &Dfa, tidy: Tidy) {
    let mut subjects = [&[][..]; 64];
    let mut shared = SharedRound { subjects, rows: [0; 64], count: 0 };
    for index in 0..block.rows.len() {
        let subject = |bit| tidy.within(texts.text(block.first + index * 64 + bit));
        let mut open = block.rows[index] & block.verdicts[index].unsure;
        if open.count_ones() < FEWEST_FOR_A_ROUND {
            for (bit, text) in ones(open).filter_map(|bit| Some((bit, subject(bit)?))) {
                if shared.add(index * 64 + bit, text) {
                    shared.run(dfa, block.verdicts);
                }
            }
            continue;
        }
        for bit in ones(open) {
            match subject(bit) {
                Some(text) => subjects[bit] = text,
                None => open ^= 1 << bit,
            }
        }
        let (holds, fails) = dfa.match_in_turns(&subjects, open);
        block.verdicts[index].replace(holds | fails, Verdict::sure(holds));
    }
    shared.run(dfa, block.verdicts);
}

struct SharedRound<'a> {
    subjects: [&'a [u8]; 64],
    /// The place of each in the block.
    rows: [usize; 64],
    count: usize,
}

impl<'a> SharedRound<'a> {
    /// Says whether it is full.
    #[inline(always)]
    fn add(&mut self, row: usize, subject: &'a [u8]) -> bool {
        (self.subjects[self.count], self.rows[self.count]) = (subject, row);
        self.count += 1;
        self.count == 64
    }

    fn run(&mut self, dfa: &Dfa, verdicts: &mut [Verdict]) {
        let (holds, fails) = dfa.match_in_turns(&self.subjects, first_bits(self.count));
        for at in ones(holds | fails) {
            let (word, bit) = (self.rows[at] / 64, self.rows[at] % 64);
            verdicts[word].replace(1 << bit, Verdict::sure((holds >> at & 1) << bit));
        }
        self.count = 0;
    }
}
