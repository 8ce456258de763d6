//! The compiler as the playground's page sees it: a request in JSON, and a reply in JSON.
//!
//! `page/engine/protocol.ts` has the same types for the other side.

// Each uses only those above it.
mod message;
mod options;
mod request;

mod host;
mod session;

mod compile;
mod filter;
mod run;

mod respond;

mod exports;
