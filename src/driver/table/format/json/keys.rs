//! Which wanted columns each key serves.
//!
//! Rows mostly have the same keys in the same order. So a key is looked up once, and remembers the key
//! that followed it, which the next row then only has to confirm.

use crate::slug;
use condc_vm::fault::Shown;
use foldhash::{HashMap, HashSet};
use smallvec::SmallVec;

use crate::driver::table::charset::Charset;
use crate::driver::table::record::json::{Scanned, Scanner, everyday_length};
use crate::driver::table::request::{Fit, Request, loose_name};

/// Objects that lie deeper are not searched.
const DEEPEST: usize = 32;

/// When what is remembered takes more, it is forgotten.
const MOST_BYTES: usize = 8 << 20;

/// How well a key fits. One at the top wins over a nested one of the same name.
pub type Rank = (Fit, usize);

pub struct Keys<'r> {
    request: &'r Request,
    charset: Charset,
    /// What the slug of an object's path must be if a wanted key is to lie inside it.
    prefixes: HashSet<String>,
    /// The first stands for the start of an object, and matches no text.
    keys: Vec<Key>,
    /// The first is the row itself.
    scopes: Vec<Scope>,
    bytes: usize,
}

/// An object at some path.
#[derive(Default)]
struct Scope {
    /// With a final dot.
    path: String,
    depth: usize,
    first: usize,
    known: HashMap<Box<[u8]>, usize>,
}

#[derive(Default)]
struct Key {
    /// As it is written, with its quotes.
    label: Box<[u8]>,
    lead: Option<Lead>,
    next: usize,
    inner: Option<usize>,
    fits: SmallVec<[(usize, Rank); 1]>,
}

/// What last stood between the value before a key and the key's own, such as `, "rock": `.
#[derive(Clone, Copy)]
struct Lead {
    /// Its bytes, eight at a time, and which of them there are.
    words: [(u64, u64); 4],
    length: usize,
    is_first: bool,
}

impl<'r> Keys<'r> {
    pub fn new(request: &'r Request, charset: Charset) -> Self {
        let mut prefixes = HashSet::default();
        for slug in request.wanted.iter().map(|wanted| slug(&loose_name(&wanted.name))) {
            prefixes.extend(slug.match_indices('_').take(256).map(|(at, _)| slug[..at].to_owned()));
        }
        let (keys, scopes) = (vec![Key::default()], vec![Scope::default()]);
        Self { request, charset, prefixes, keys, scopes, bytes: 0 }
    }

    /// A wanted column's name, for a message.
    pub fn shown(&self, wanted: usize) -> Shown<&str> {
        Shown(&self.request.wanted[wanted].name)
    }

    /// Passes the object at the scanner, and offers each value that a wanted column could take.
    #[inline]
    pub fn walk<'a>(
        &mut self,
        scanner: &mut Scanner<'a>,
        offer: &mut impl FnMut(usize, Rank, &'a [u8]),
    ) -> Scanned {
        if self.bytes > MOST_BYTES {
            *self = Self::new(self.request, self.charset);
        }
        self.members(0, scanner, offer)
    }

    fn members<'a>(
        &mut self,
        scope: usize,
        scanner: &mut Scanner<'a>,
        offer: &mut impl FnMut(usize, Rank, &'a [u8]),
    ) -> Scanned {
        scanner.at += 1;
        let (mut previous, mut guess) = (None, self.scopes[scope].first);
        loop {
            // With its place in a register, this loop runs twice as fast as the scanner.
            let (text, mut at) = (scanner.text, scanner.at);
            while let key @ Key { lead: Some(lead), .. } = &self.keys[guess]
                && lead.is_first == previous.is_none()
                && lead.starts(&text[at..])
                && let Some(length) = everyday_length(&text[at + lead.length..])
            {
                let value = &text[at + lead.length..][..length];
                key.fits.iter().for_each(|&(wanted, rank)| offer(wanted, rank, value));
                (at, previous, guess) = (at + lead.length + length, Some(guess), key.next);
            }
            scanner.at = at;
            let (is_first, lines) = (previous.is_none(), scanner.lines);
            if !scanner.has_item(b'}', is_first)? {
                return Ok(());
            }
            scanner.sign();
            let label = &self.keys[guess].label;
            let number = if guess > 0 && scanner.rest().starts_with(label) {
                scanner.at += label.len();
                guess
            } else {
                self.find(scope, previous, scanner.key()?)
            };
            scanner.colon()?;
            let (sign, start) = (scanner.sign(), scanner.at);
            if number > 0 && lines == scanner.lines {
                self.keys[number].lead = Lead::new(&text[at..], start - at, is_first);
            }
            match self.keys[number].inner {
                Some(inner) if sign == b'{' => self.members(inner, scanner, offer)?,
                _ => scanner.value()?,
            }
            let key = &self.keys[number];
            for &(wanted, rank) in &key.fits {
                offer(wanted, rank, &scanner.text[start..scanner.at]);
            }
            (previous, guess) = (Some(number), key.next);
        }
    }

    #[inline(never)]
    fn find(&mut self, scope: usize, previous: Option<usize>, label: &[u8]) -> usize {
        let known = self.scopes[scope].known.get(label).copied();
        let number = known.unwrap_or_else(|| self.learn(scope, label));
        match previous {
            None => self.scopes[scope].first = number,
            Some(0) => {}
            Some(previous) => self.keys[previous].next = number,
        }
        number
    }

    fn learn(&mut self, scope: usize, label: &[u8]) -> usize {
        let Scope { path, depth, .. } = &self.scopes[scope];
        let (path, depth) = (format!("{path}{}", name(label, self.charset)), *depth);
        let fits = self.request.fits(&path).into_iter().map(|(wanted, fit)| (wanted, (fit, depth)));
        let fits: SmallVec<_> = fits.collect();
        let prefix = slug(&loose_name(&path));
        let is_searched = depth < DEEPEST && (prefix.is_empty() || self.prefixes.contains(&prefix));
        if self.bytes > MOST_BYTES && fits.is_empty() && !is_searched {
            return 0;
        }
        self.bytes += 2 * label.len() + path.len() + size_of::<Key>();
        let inner = is_searched.then(|| {
            self.scopes.push(Scope { path: path + ".", depth: depth + 1, ..Scope::default() });
            self.scopes.len() - 1
        });
        self.keys.push(Key { label: label.into(), lead: None, next: 0, inner, fits });
        self.scopes[scope].known.insert(label.into(), self.keys.len() - 1);
        self.keys.len() - 1
    }
}

impl Lead {
    fn new(text: &[u8], length: usize, is_first: bool) -> Option<Self> {
        let text = text.first_chunk().filter(|_| length <= 32)?;
        let words = std::array::from_fn(|index| {
            let mask =
                !u64::MAX.checked_shl(8 * length.saturating_sub(8 * index) as u32).unwrap_or(0);
            (word(text, index) & mask, mask)
        });
        Some(Self { words, length, is_first })
    }

    #[inline(always)]
    fn starts(&self, text: &[u8]) -> bool {
        let Some(text) = text.first_chunk() else { return false };
        let fits = |index: usize| word(text, index) & self.words[index].1 == self.words[index].0;
        fits(0) && (self.length <= 8 || fits(1) && (self.length <= 16 || fits(2) && fits(3)))
    }
}

#[inline(always)]
fn word(text: &[u8; 32], index: usize) -> u64 {
    u64::from_le_bytes(text.as_chunks().0[index])
}

/// The name in a key's quotes. One with half a surrogate pair stays as it is written.
fn name(label: &[u8], charset: Charset) -> String {
    let text = charset.decode(label);
    serde_json::from_str(&text).unwrap_or_else(|_| text.trim_matches('"').to_owned())
}

/// Passes an object, and adds the paths of its keys to `paths`, those of nested ones too.
pub fn collect_paths(
    scanner: &mut Scanner,
    above: &str,
    charset: Charset,
    paths: &mut Vec<String>,
) -> Scanned {
    const MOST: usize = 10_000;
    scanner.at += 1;
    let mut is_first = true;
    while scanner.has_item(b'}', std::mem::take(&mut is_first))? {
        let label = scanner.key()?;
        scanner.colon()?;
        let path = (paths.len() < MOST).then(|| format!("{above}{}", name(label, charset)));
        match &path {
            Some(path) if scanner.sign() == b'{' && path.len() < 4 * DEEPEST => {
                collect_paths(scanner, &format!("{path}."), charset, paths)?;
            }
            _ => scanner.value()?,
        }
        paths.extend(path);
    }
    Ok(())
}
