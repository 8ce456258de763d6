//! Many short lists in one allocation.

pub struct Lists<T> {
    starts: Box<[u32]>,
    items: Box<[T]>,
}

impl<T> Lists<T> {
    /// `count` lists, from items that each name their own.
    pub fn new(count: usize, mut items: Vec<(u32, T)>) -> Self {
        items.sort_by_key(|item| item.0);
        let mut starts = vec![0; count + 1];
        items.iter().for_each(|item| starts[item.0 as usize + 1] += 1);
        (0..count).for_each(|list| starts[list + 1] += starts[list]);
        Self { starts: starts.into(), items: items.into_iter().map(|item| item.1).collect() }
    }

    #[inline(always)]
    pub fn get(&self, list: usize) -> &[T] {
        &self.items[self.starts[list] as usize..self.starts[list + 1] as usize]
    }
}
