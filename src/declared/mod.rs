//! IR to IR: what the caller has declared about its rows, which means the same in every dialect.

mod ids;
mod missing;

pub use ids::compare_ids_as_text;
pub use missing::reject_missing;
