//! One thread's scratch space for linked code.

use crate::error::Limits;
use crate::pattern::{Cache, Scratch};
use crate::value::{OwnedValue, Tidy, Value};

/// Text that needs more room than this is built by the interpreter.
const MOST_ROOM: usize = 16 << 20;

pub(crate) struct Workspace {
    /// For the texts that one row or one block of rows builds.
    room: Box<[u8]>,
    pub aids: Aids,
}

/// The scratch space that no result borrows from.
pub(crate) struct Aids {
    pub limits: Limits,
    /// One for each predicate.
    pub scratches: Box<[Scratch]>,
    pub patterns: Cache,
    pub buffers: [Vec<u8>; 2],
    /// For calling a function as the interpreter does: its result, and then its arguments.
    pub call: Vec<OwnedValue>,
    /// Whether a text found no room.
    is_cramped: bool,
}

impl Workspace {
    pub fn new(limits: Limits, predicates: usize) -> Self {
        let aids = Aids {
            limits: limits.for_attempts(),
            scratches: (0..predicates).map(|_| Scratch::default()).collect(),
            patterns: Cache::default(),
            buffers: Default::default(),
            call: Vec::new(),
            is_cramped: false,
        };
        Self { room: Box::default(), aids }
    }

    #[inline(always)]
    pub fn room(&mut self) -> Room<'_> {
        Room { free: &mut self.room, aids: &mut self.aids }
    }

    pub fn reserve(&mut self, bytes: usize) {
        if self.room.len() < bytes {
            self.room = vec![0; bytes].into();
        }
    }

    /// Makes more room if a text found none. That text went to the interpreter, and the next may not.
    #[inline]
    pub fn grow_if_cramped(&mut self) {
        if std::mem::take(&mut self.aids.is_cramped) {
            self.reserve((8 * self.room.len()).clamp(1024, MOST_ROOM));
        }
    }
}

/// Hands out the room piece by piece, so that a built text is a plain slice like a borrowed one.
pub(crate) struct Room<'a> {
    free: &'a mut [u8],
    pub aids: &'a mut Aids,
}

impl<'a> Room<'a> {
    /// What is built in it is free again afterwards.
    pub fn borrowed(&mut self) -> Room<'_> {
        Room { free: self.free, aids: self.aids }
    }

    /// Gives nothing past the limit on values, so that the interpreter raises that error.
    #[inline]
    pub fn take(&mut self, length: usize) -> Option<&'a mut [u8]> {
        if length > self.aids.limits.value_bytes {
            return None;
        }
        let taken = self.free.split_off_mut(..length);
        self.aids.is_cramped |= taken.is_none();
        taken
    }

    #[inline]
    pub fn copy(&mut self, text: &[u8]) -> Option<&'a [u8]> {
        let taken = self.take(text.len())?;
        taken.copy_from_slice(text);
        Some(taken)
    }

    /// For a text whose length is not known beforehand.
    #[inline]
    pub fn build(
        &mut self,
        write: impl FnOnce(&mut Vec<u8>, &Limits) -> Option<()>,
    ) -> Option<&'a [u8]> {
        let mut buffer = std::mem::take(&mut self.aids.buffers[0]);
        buffer.clear();
        let built = write(&mut buffer, &self.aids.limits).and_then(|()| self.copy(&buffer));
        self.aids.buffers[0] = buffer;
        built
    }

    /// The same value, with its text in the room.
    pub fn keep(&mut self, value: Value<'_>) -> Option<Value<'a>> {
        Some(match value {
            Value::Unset => Value::Unset,
            Value::Int(int) => Value::Int(int),
            Value::Float(float) => Value::Float(float),
            Value::Bool(truth) => Value::Bool(truth),
            Value::Text(text) => Value::Text(self.copy(text)?),
        })
    }

    #[inline(always)]
    pub fn tidy(&mut self, tidy: Tidy, text: &'a [u8]) -> Option<&'a [u8]> {
        tidy.within(text).or_else(|| self.squeeze(text))
    }

    #[inline(never)]
    fn squeeze(&mut self, text: &[u8]) -> Option<&'a [u8]> {
        self.build(|out, _| {
            Tidy::Squeeze.write(text, out);
            Some(())
        })
    }

    #[inline(never)]
    pub fn spell(&mut self, value: Value<'_>) -> Option<&'a [u8]> {
        self.copy(&value.text())
    }
}
