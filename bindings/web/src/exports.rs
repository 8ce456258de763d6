//! The foreign boundary. The page calls [`reserve`], fills the buffer, calls [`respond`], and reads
//! [`reply_length`] bytes. No pointer comes back from it, so none is trusted.

#![allow(unsafe_code, reason = "an exported name is `unsafe`")]

use std::cell::RefCell;

use crate::respond::reply_to;

thread_local! {
    /// The request, and then its reply.
    static BUFFER: RefCell<Vec<u8>> = const { RefCell::new(Vec::new()) };
}

/// Makes room for a request and, right after it, the bytes of its table.
// SAFETY: no other symbol has this name.
#[unsafe(export_name = "condc_reserve")]
extern "C" fn reserve(length: usize) -> *mut u8 {
    BUFFER.set(vec![0; length]);
    BUFFER.with_borrow_mut(Vec::as_mut_ptr)
}

/// Answers the request in the first bytes of the buffer, and says where the reply lies.
// SAFETY: no other symbol has this name.
#[unsafe(export_name = "condc_respond")]
extern "C" fn respond(request_length: usize) -> *const u8 {
    let mut table = BUFFER.take();
    let request: Vec<u8> = table.drain(..request_length.min(table.len())).collect();
    BUFFER.set(reply_to(&request, table));
    BUFFER.with_borrow(Vec::as_ptr)
}

// SAFETY: no other symbol has this name.
#[unsafe(export_name = "condc_reply_length")]
extern "C" fn reply_length() -> usize {
    BUFFER.with_borrow(Vec::len)
}
