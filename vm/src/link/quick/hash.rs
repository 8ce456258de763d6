//! A perfect hash: each key of a fixed set has a cell of its own, so a look-up never branches.

/// A cell without a key of its own repeats some member, so that no cell is a special case.
#[derive(Debug)]
pub(super) enum PerfectHash<T> {
    /// One multiplier parts all the keys.
    Small(u64, Box<[T; SMALL_CELLS]>),
    Large(Buckets<T>),
}

const SMALL_CELLS: usize = 32;
/// One multiplier in ten parts so many keys.
const SMALL_KEYS: usize = 12;

/// Keys are spread over buckets, and each bucket has a pilot that sends its keys to free cells.
#[derive(Debug)]
pub(super) struct Buckets<T> {
    pilots: Box<[u64]>,
    pilot_shift: u32,
    cell_shift: u32,
    cells: Box<[T]>,
}

/// 2^64 divided by the golden ratio: odd, and with well spread bits.
const SPREAD: u64 = 0x9e37_79b9_7f4a_7c15;

#[inline(always)]
pub(super) fn mix(key: u64) -> u64 {
    let product = u128::from(key) * u128::from(SPREAD);
    (product >> 64) as u64 ^ product as u64
}

#[inline(always)]
fn cell(hash: u64, pilot: u64, shift: u32) -> usize {
    (spread(hash ^ pilot) >> shift) as usize
}

/// Only the high bits of the result are well mixed.
#[inline(always)]
fn spread(key: u64) -> u64 {
    key.wrapping_mul(SPREAD)
}

#[inline(always)]
fn small_cell(key: u64, multiplier: u64) -> usize {
    (key.wrapping_mul(multiplier) >> (64 - SMALL_CELLS.ilog2())) as usize
}

impl<T: Clone> PerfectHash<T> {
    /// `filler` is what an empty table holds. Gives up, in linear time, if two members have one
    /// key or the keys were chosen to collide.
    pub fn new(members: &[(u64, T)], filler: T) -> Option<Self> {
        let filler = members.first().map_or(filler, |(_, member)| member.clone());
        let parts_all = |&multiplier: &u64| {
            let cells = members.iter().map(|(key, _)| 1_u64 << small_cell(*key, multiplier));
            cells.fold(0, |taken, cell| taken | cell).count_ones() as usize == members.len()
        };
        let tries = if members.len() <= SMALL_KEYS { 100 } else { 0 };
        let Some(multiplier) = (1..=tries).map(|it| mix(mix(it)) | 1).find(parts_all) else {
            return Buckets::new(members, filler).map(Self::Large);
        };
        let mut cells = Box::new(std::array::from_fn(|_| filler.clone()));
        for (key, member) in members {
            cells[small_cell(*key, multiplier)] = member.clone();
        }
        Some(Self::Small(multiplier, cells))
    }

    /// The only member that can have this key.
    #[inline(always)]
    pub fn candidate(&self, key: u64) -> &T {
        match self {
            Self::Small(multiplier, cells) => &cells[small_cell(key, *multiplier)],
            Self::Large(buckets) => buckets.candidate(key),
        }
    }
}

impl<T: Clone> Buckets<T> {
    fn new(members: &[(u64, T)], filler: T) -> Option<Self> {
        let cell_count = (members.len() * 3 / 2).next_power_of_two().max(4);
        let (cell_shift, pilot_shift) = (64 - cell_count.ilog2(), 65 - cell_count.ilog2());
        let mut buckets = vec![Vec::new(); cell_count / 2];
        for (key, member) in members {
            buckets[(spread(*key) >> pilot_shift) as usize].push((spread(*key), member));
        }
        let mut fullest_first: Vec<usize> = (0..buckets.len()).collect();
        fullest_first.sort_by_key(|&bucket| std::cmp::Reverse(buckets[bucket].len()));

        let (mut pilots, mut cells) = (vec![0; buckets.len()], vec![None; cell_count]);
        let mut patience = 32 * members.len() + 256;
        for index in fullest_first {
            let (bucket, pilot) = (&buckets[index], &mut pilots[index]);
            loop {
                patience = patience.checked_sub(bucket.len())?;
                let claim = |&&(hash, member): &&(u64, &T)| {
                    let cell: &mut Option<T> = &mut cells[cell(hash, *pilot, cell_shift)];
                    cell.is_none() && cell.replace(member.clone()).is_none()
                };
                let placed = bucket.iter().take_while(claim).count();
                if placed == bucket.len() {
                    break;
                }
                bucket[..placed].iter().for_each(|it| cells[cell(it.0, *pilot, cell_shift)] = None);
                *pilot = mix(patience as u64);
            }
        }
        let cells = cells.into_iter().map(|cell| cell.unwrap_or_else(|| filler.clone())).collect();
        Some(Self { pilots: pilots.into(), pilot_shift, cell_shift, cells })
    }

    #[inline(always)]
    fn candidate(&self, key: u64) -> &T {
        let hash = spread(key);
        &self.cells[cell(hash, self.pilots[(hash >> self.pilot_shift) as usize], self.cell_shift)]
    }
}

/// A set of 64-bit keys.
#[derive(Debug)]
pub(super) struct Keys {
    hash: PerfectHash<u64>,
    has_any: bool,
}

impl Keys {
    pub fn new(keys: impl IntoIterator<Item = u64>) -> Option<Self> {
        let mut members: Vec<(u64, u64)> = keys.into_iter().map(|key| (key, key)).collect();
        members.sort_unstable();
        members.dedup();
        Some(Self { hash: PerfectHash::new(&members, 0)?, has_any: !members.is_empty() })
    }

    #[inline(always)]
    pub fn contains(&self, key: u64) -> bool {
        (*self.hash.candidate(key) == key) & self.has_any
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn regular_keys_of_any_number_find_their_cells() {
        for count in (0..300).chain([1000, 5461, 50_000]) {
            for key in [|n| n, |n| n << 40, |n| (n as f64).to_bits(), |n| n * 0x0101] {
                let keys = Keys::new((0..count).map(key)).expect("a perfect hash");
                assert!((0..count + 50).all(|n| keys.contains(key(n)) == (n < count)));
            }
        }
    }
}
