//! Scratch space for each thread, and for each call that a user's function makes inside another.

use crate::row::RowReader;

type Create<T> = Box<dyn Fn() -> (T, RowReader) + Send + Sync>;

/// The first thread gets its own without a lock.
pub type Pool<T> = regex_automata::util::pool::Pool<(T, RowReader), Create<T>>;

pub fn pool<C: Send + Sync + 'static, T: 'static>(compiled: C, runner: fn(&C) -> T) -> Pool<T> {
    Pool::new(Box::new(move || (runner(&compiled), RowReader::default())))
}
