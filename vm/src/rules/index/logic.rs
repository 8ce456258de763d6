//! Finds the ANDs and ORs in a rule's steps again.
//!
//! Two steps are one conjunction if the first is the only way to the second, and both give up to the
//! same place. Merging those pairs undoes what the compiler did to any tree of ANDs and ORs.

use crate::link::{Next, RuleStep};

/// What is built from this recurses. A long chain of ANDs and ORs in turn can be deeper.
const DEEPEST: u8 = 32;

pub enum Logic {
    /// The number of a step.
    Test(u32),
    /// Each part has the outcome that stands beside it.
    All(Vec<(Logic, bool)>),
}

/// What must hold if a rule is to be anything but false, as long as its foreseeable steps answer.
pub struct Outline {
    /// There is none if the rule is always false.
    pub logic: Option<Logic>,
    /// The rule is true just if the logic holds.
    pub is_whole: bool,
    /// The steps that it relies on, each with whether its outcome counts.
    pub steps: Vec<(u32, bool)>,
}

struct Junction {
    logic: Logic,
    depth: u8,
    exits: [Next; 2],
}

impl Outline {
    /// `own` are the rule's steps, from `start` on. After a step that is not foreseeable, anything may happen.
    pub fn new(own: &[RuleStep], start: Next, is_foreseeable: impl Fn(u32) -> bool) -> Self {
        let local =
            |next: Next| next.index().checked_sub(start.index()).filter(|&it| it < own.len());
        let (mut is_reached, mut is_whole) = (vec![false; own.len()], start != Next::SURPRISE);
        is_reached.iter_mut().take(1).for_each(|it| *it = true);
        for (index, step) in own.iter().enumerate() {
            if is_reached[index] && !is_foreseeable(step.test) {
                (is_reached[index], is_whole) = (false, false);
            } else if is_reached[index] {
                is_whole &= !step.ways[..2].contains(&Next::SURPRISE);
                step.ways[..2]
                    .iter()
                    .filter_map(|&it| local(it))
                    .for_each(|it| is_reached[it] = true);
            }
        }

        // A step whose exits are the same stands for that exit.
        let (mut stands_for, mut ways_in) = (vec![Next::TRUE; own.len()], vec![0_u32; own.len()]);
        let target = |stands_for: &[Next], next| match local(next) {
            Some(index) => stands_for[index],
            None if next == Next::FALSE => next,
            None => Next::TRUE,
        };
        let mut nodes: Vec<Option<Junction>> = own.iter().map(|_| None).collect();
        let mut relied = Vec::new();
        for index in (0..own.len()).rev().filter(|&it| is_reached[it]) {
            let number = start.0 + index as u32;
            let exits = [0, 1].map(|way| target(&stands_for, own[index].ways[way]));
            let counts = exits[0] != exits[1];
            relied.push((number, counts));
            stands_for[index] = if counts { Next(number) } else { exits[0] };
            if counts {
                exits.into_iter().filter_map(local).for_each(|it| ways_in[it] += 1);
                nodes[index] = Some(Junction { logic: Logic::Test(number), depth: 0, exits });
            }
        }

        for index in (0..own.len()).rev() {
            let Some(mut node) = nodes[index].take() else { continue };
            while let Some((way, second)) = (0..2).find_map(|way| {
                let second = local(node.exits[way]).filter(|&it| ways_in[it] == 1)?;
                Some((way, nodes[second].take_if(|it| node.can_absorb(way, it))?))
            }) {
                local(node.exits[1 - way]).into_iter().for_each(|shared| ways_in[shared] -= 1);
                node = node.absorb(way, second);
            }
            nodes[index] = Some(node);
        }

        // What did not merge still starts with the parts that the rule cannot do without.
        let (mut parts, mut next) = (Vec::new(), target(&stands_for, start));
        while let Some(node) =
            local(next).and_then(|it| nodes[it].take_if(|it| it.exits.contains(&Next::FALSE)))
        {
            let outcome = node.exits[0] == Next::FALSE;
            parts.push((node.logic, outcome));
            next = node.exits[usize::from(outcome)];
        }
        let logic = (next != Next::FALSE).then_some(Logic::All(parts));
        Self { logic, is_whole: is_whole && next.answer().is_some(), steps: relied }
    }
}

impl Junction {
    fn can_absorb(&self, way: usize, second: &Junction) -> bool {
        second.exits.contains(&self.exits[1 - way]) && self.depth.max(second.depth) < DEEPEST
    }

    /// `second` lies at the exit `way`.
    fn absorb(self, way: usize, second: Junction) -> Junction {
        let shared = self.exits[1 - way];
        let onward = usize::from(second.exits[0] == shared);
        let exits = [shared, second.exits[onward]];
        let [(mut parts, depth), (mut more, other_depth)] =
            [self.parts(way == 1), second.parts(onward == 1)];
        if parts.len() < more.len() {
            std::mem::swap(&mut parts, &mut more);
        }
        parts.append(&mut more);
        Junction { logic: Logic::All(parts), depth: depth.max(other_depth), exits }
    }

    /// What it adds to a conjunction that wants this outcome, and how deep that makes the conjunction.
    fn parts(self, outcome: bool) -> (Vec<(Logic, bool)>, u8) {
        match self.logic {
            Logic::All(parts) if outcome => (parts, self.depth),
            logic => (vec![(logic, outcome)], self.depth + 1),
        }
    }
}
