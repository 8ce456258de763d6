//! What one atom may spend on edits.

use crate::pattern::syntax::Edits;

#[derive(Clone, Copy)]
pub(super) enum Edit {
    Insertion,
    Deletion,
    Substitution,
}

/// The count of each kind of edit, their count in all, and their cost. What has no bound stays
/// at zero, so that it keeps no ways apart.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Spent([u32; 5]);

impl Spent {
    pub fn is_within(&self, other: &Self) -> bool {
        self.0.iter().zip(&other.0).all(|(own, other)| own <= other)
    }
}

#[derive(Debug)]
pub(super) struct EditBudget {
    most: Spent,
    /// For each kind of edit.
    prices: [Spent; 3],
}

impl EditBudget {
    /// Gives nothing if not even an exact match is cheap enough.
    pub fn new(edits: &Edits) -> Option<Self> {
        let highest_cost = match edits.cost_below {
            Some(below) => Some(below.checked_sub(1)?),
            None => None,
        };
        let [insertions, deletions, substitutions] = edits.most;
        let bounds = [insertions, deletions, substitutions, edits.most_in_all, highest_cost];
        let price = |kind: usize| {
            let mut price = [0, 0, 0, 1, edits.costs[kind]];
            price[kind] = 1;
            Spent(std::array::from_fn(|it| bounds[it].map_or(0, |_| price[it])))
        };
        let most = Spent(bounds.map(Option::unwrap_or_default));
        Some(Self { most, prices: [0, 1, 2].map(price) })
    }

    /// What is spent with one more edit, if that is allowed.
    pub fn after(&self, edit: Edit, mut spent: Spent) -> Option<Spent> {
        for (sum, price) in spent.0.iter_mut().zip(self.prices[edit as usize].0) {
            *sum = sum.checked_add(price)?;
        }
        spent.is_within(&self.most).then_some(spent)
    }
}
